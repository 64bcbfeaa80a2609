using System.Numerics;
using System.Runtime.CompilerServices;
using FftFlat;
using Mortality.Numerics;

namespace Mortality.Aggregation;

/// <summary>
/// One net book on the points origin + s x unit. Its generating function is that of CreditRisk+ with negative powers allowed, so one transform
/// round a circle that holds both tails gives the distribution.
/// </summary>
internal sealed class NetLattice
{
    public const int MostPoints = 1 << 24;

    private const double LogTail = -37, LogNegligible = -60;

    private readonly double[] sizes;
    private readonly Sector[] sectors;
    private readonly long first;
    private readonly int length, circle;

    /// <summary>The share of each point's mass that moves up one point, because the constant lies between two.</summary>
    private readonly double up;

    public NetLattice(NetRiskPortfolio book, double origin)
    {
        (sizes, sectors) = book.Read();
        Moments claims = sectors.Aggregate(default(Moments), (sum, sector) => sum.Plus(sector.Moments(sizes)));
        double shift = (book.Constant - origin) / book.LossUnit, low = Edge(-1, claims), high = Edge(1, claims);
        double needed = Math.Max(high - low + 1, Math.Abs(shift));
        if (!(needed <= MostPoints))
        {
            throw TooFine(book.LossUnit, needed, MostPoints, "The distribution");
        }

        (first, length, up) = ((long)low, (int)(high - low + 1), shift - Math.Floor(shift));
        circle = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(length, 16));
        Start = first + (long)Math.Floor(shift);
        Moments = claims.Plus(new(shift, up * (1 - up), up * (1 - up) * (1 - 2 * up)));
    }

    /// <summary>The point of the first mass.</summary>
    public long Start { get; }

    /// <summary>The point of the last mass.</summary>
    public long End => Start + length;

    /// <summary>In points from the origin.</summary>
    public Moments Moments { get; }

    public int SectorCount => sectors.Length;

    /// <summary>The expected number of claims, with which the transform's rounding error grows.</summary>
    public double Claims => sectors.Sum(sector => sector.Total);

    public static AggregationLimitException TooFine(double unit, double points, int most, string what)
    {
        double fitting = Math.Pow(10, Math.Ceiling(Math.Log10(2 * unit * points / most)));
        return new(Invariant($"{what} spans {points:G3} points with a loss unit of {unit}, and the limit is {most:N0}. Use a loss unit of {fitting}."), fitting);
    }

    /// <summary>P(S > s) at each point, summed from the far end.</summary>
    public static double[] Tails(double[] masses)
    {
        var tails = new double[masses.Length];
        for (int i = masses.Length - 2; i >= 0; i--)
        {
            tails[i] = tails[i + 1] + masses[i + 1];
        }

        return tails;
    }

    /// <summary>P(S = s), from <see cref="Start"/> to <see cref="End"/>.</summary>
    public double[] Masses()
    {
        var transform = new RealFourierTransform(circle);
        return Invert(transform, Generating(transform));
    }

    /// <summary>E[L(k) 1{S = s}] for each sector k, whose generating function is G / (1 + v u). That of sector 0 is P(S = s).</summary>
    public double[][] FactorMasses()
    {
        var transform = new RealFourierTransform(circle);
        Complex[] whole = Generating(transform);
        double[] plain = Invert(transform, [.. whole]);
        return Array.ConvertAll(sectors, sector =>
        {
            if (sector.Variance == 0)
            {
                return plain;
            }

            Span<Complex> sums = Forward(transform, sector, new double[circle + 2]);
            var biased = new Complex[whole.Length];
            for (int j = 0; j < biased.Length; j++)
            {
                biased[j] = whole[j] == 0 ? 0 : whole[j] / (1 + sector.Variance * (sums[0].Real - sums[j]));
            }

            return Invert(transform, biased);
        });
    }

    /// <summary>The point beyond which Chernoff's bound leaves less than 1e-16 on one side.</summary>
    private double Edge(int side, Moments claims)
    {
        if (sizes.Length == 0)
        {
            return 0;
        }

        double largest = sizes.Max(Math.Abs), bound = new Chernoff(Cumulant, Math.Sqrt(claims.Variance + 1), largest, largest).Edge(side, LogTail);
        return side * bound <= 0 || Array.Exists(sizes, size => size * side > 0) ? bound : 0;
    }

    /// <summary>log E[exp(t S)]; not finite where it does not exist.</summary>
    private double Cumulant(double t)
    {
        double[] excesses = Array.ConvertAll(sizes, size => Accurate.ExpM1(t * size));
        return sectors.Sum(sector => sector.LogGenerating(-Sums.Dot(sector.Intensities, excesses)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Complex[] Generating(RealFourierTransform transform)
    {
        var values = new Complex[circle / 2 + 1];
        var buffer = new double[circle + 2];
        foreach (Sector sector in sectors.Where(sector => sector.Total > 0).OrderByDescending(sector => sector.Total))
        {
            Span<Complex> sums = Forward(transform, sector, buffer);
            double v = sector.Variance, total = sums[0].Real;
            for (int j = 0; j < values.Length; j++)
            {
                // No sector raises |G|, so a frequency that is already negligible needs no more logarithms.
                if (values[j].Real >= LogNegligible)
                {
                    values[j] -= v == 0 ? total - sums[j] : ComplexMath.Log1p(v * (total - sums[j])) / v;
                }
            }
        }

        for (int j = 0; j < values.Length; j++)
        {
            values[j] = values[j].Real < LogNegligible ? 0 : Complex.Exp(values[j]);
        }

        return values;
    }

    private Span<Complex> Forward(RealFourierTransform transform, Sector sector, double[] buffer)
    {
        Array.Clear(buffer);
        for (int i = 0; i < sizes.Length; i++)
        {
            buffer[(int)sizes[i] & circle - 1] += sector.Intensities[i];
        }

        return transform.Forward(buffer);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Invert(RealFourierTransform transform, Complex[] values)
    {
        Span<double> wrapped = transform.Inverse(values);
        var masses = new double[length + 1];
        for (int i = 0; i < length; i++)
        {
            // Only rounding can make a mass negative.
            double mass = Math.Max(wrapped[(int)(first + i & circle - 1)], 0);
            masses[i] += (1 - up) * mass;
            masses[i + 1] = up * mass;
        }

        return masses;
    }
}
