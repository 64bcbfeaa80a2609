using System.Numerics;
using System.Runtime.CompilerServices;
using Years = System.Numerics.Vector<double>;

namespace Mortality.Valuation;

/// <summary>Arithmetic on several consecutive years at once, one to a lane. Arrays by year have spare cells at the end.</summary>
internal static class Lanes
{
    /// <summary>For loops over vectors. Compiled in stages, they run a hundred times slower until the last stage.</summary>
    public const MethodImplOptions Kernel = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    /// <summary>An array for this many years, from which a whole vector can be read at the last of them.</summary>
    public static double[] Array(int years) => new double[years + Years.Count];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Years Load(this double[] byYear, int year) => new(byYear, year);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(this double[] byYear, int year, Years amounts) => (byYear.Load(year) + amounts).CopyTo(byYear, year);

    /// <summary>Multiplies two arrays over their first years.</summary>
    [MethodImpl(Kernel)]
    public static void Multiply(double[] first, double[] second, double[] product, int years)
    {
        for (int k = 0; k < years; k += Years.Count)
        {
            (first.Load(k) * second.Load(k)).CopyTo(product, k);
        }
    }

    /// <summary>a b + c.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Years MultiplyAdd(Years a, Years b, Years c) => Vector.MultiplyAddEstimate(a, b, c);
}
