using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Years = System.Numerics.Vector<double>;

namespace Mortality.Valuation;

/// <summary>
/// Arithmetic on several consecutive years at once, one to a lane. Arrays by year have spare cells at the end.
/// </summary>
internal static class Lanes
{
    /// <summary>
    /// For loops over vectors. Compiled in stages, they run a hundred times slower until the last stage.
    /// </summary>
    public const MethodImplOptions Kernel = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    /// <summary>An array for this many years, from which two whole vectors can be read at the last of them.</summary>
    public static double[] Array(int years) => new double[years + 2 * Years.Count];

    /// <summary>Whether it is as long as an <see cref="Array"/> for this many years.</summary>
    public static bool Holds(this double[] byYear, int years) => byYear.Length >= years + 2 * Years.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Years Load(this double[] byYear, int year) => Vector.LoadUnsafe(ref Cells(byYear, year));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(this double[] byYear, int year, Years amounts) =>
        amounts.StoreUnsafe(ref Cells(byYear, year));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(this double[] byYear, int year, Years amounts)
    {
        ref double cells = ref Cells(byYear, year);
        (Vector.LoadUnsafe(ref cells) + amounts).StoreUnsafe(ref cells);
    }

    /// <summary>Multiplies two arrays over their first years.</summary>
    [MethodImpl(Kernel)]
    public static void Multiply(double[] first, double[] second, double[] product, int years)
    {
        int count = Blocks.For(years);
        Blocks left = new(first, count), right = new(second, count), result = new(product, count);
        for (nint block = 0; block < count; block++)
        {
            result[block] = left[block] * right[block];
        }
    }

    /// <summary>
    /// Writes for each year the start times the factors of the years before it, and returns the whole product.
    /// </summary>
    [MethodImpl(Kernel)]
    public static double RunningProduct(double start, double[] factors, double[] products, int first, int years)
    {
        // Two years at a time halve the chain of multiplications that wait for each other.
        int year = first;
        for (; year + 1 < years; year += 2)
        {
            products[year] = start;
            products[year + 1] = start * factors[year];
            start *= factors[year] * factors[year + 1];
        }

        products[year] = start;
        return year < years ? start * factors[year] : start;
    }

    /// <summary>a b + c.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Years MultiplyAdd(Years a, Years b, Years c) => Vector.MultiplyAddEstimate(a, b, c);

    /// <summary>
    /// The first of a vector's cells, with one check of the bounds where the library's constructor makes two.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref double Cells(double[] byYear, int year) =>
        ref MemoryMarshal.GetReference(new Span<double>(byYear, year, Years.Count));
}
