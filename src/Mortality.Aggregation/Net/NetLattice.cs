using System.Runtime.CompilerServices;
using Mortality.Numerics;

namespace Mortality.Aggregation;

/// <summary>
/// One net book on the points origin + s x unit. Its generating function is that of CreditRisk+ with negative powers allowed, so one transform
/// round a circle that holds both tails gives the distribution.
/// </summary>
internal sealed class NetLattice
{
    public const int MostPoints = 1 << 24;

    private const double LogTail = -37;

    private readonly double[] sizes;
    private readonly Sector[] sectors;
    private readonly long first;
    private readonly int length;

    /// <summary>The share of each point's mass that moves up one point, because the constant lies between two.</summary>
    private readonly double up;

    public NetLattice(NetRiskPortfolio book, double origin)
    {
        (sizes, sectors) = book.Read();
        Moments claims = sectors.Aggregate(default(Moments), (sum, sector) => sum.Plus(sector.Moments(sizes)));
        (double low, double high) = sizes.Length == 0 ? default : Edges(claims);
        double shift = (book.Constant - origin) / book.LossUnit;
        Low = low + shift;
        High = high + shift;
        Points = Math.Max(high - low + 1, Math.Abs(shift));
        if (!Fits)
        {
            return;
        }

        (first, length, up) = ((long)low, (int)(high - low + 1), shift - Math.Floor(shift));
        Start = first + (long)Math.Floor(shift);
        Moments = claims.Plus(new(shift, up * (1 - up), up * (1 - up) * (1 - 2 * up)));
    }

    /// <summary>The length of its own range, or its distance from the origin if that is more.</summary>
    public double Points { get; }

    /// <summary>If not, only <see cref="Low"/>, <see cref="High"/> and <see cref="FittingUnit"/> may be used.</summary>
    public bool Fits => Points <= MostPoints;

    /// <summary>The lower end of its range, in points from the origin.</summary>
    public double Low { get; }

    /// <summary>The upper end.</summary>
    public double High { get; }

    /// <summary>The point of the first mass.</summary>
    public long Start { get; }

    /// <summary>The point of the last mass.</summary>
    public long End => Start + length;

    /// <summary>In points from the origin.</summary>
    public Moments Moments { get; }

    public int SectorCount => sectors.Length;

    /// <summary>The expected number of claims, with which the transform's rounding error grows.</summary>
    public double Claims => sectors.Sum(sector => sector.Total);

    /// <summary>
    /// The power of ten, as a loss unit, with which so many points shrink to half of <paramref name="most"/>.
    /// </summary>
    public static double UnitFor(double unit, double points, int most) =>
        Math.Pow(10, Math.Ceiling(Math.Log10(2 * unit * points / most)));

    /// <summary>A refusal that names the unit <paramref name="fitting"/>, if there is one.</summary>
    public static AggregationLimitException TooFine(double unit, double points, int most, string what, double fitting)
    {
        string remedy = double.IsFinite(fitting)
            ? Invariant($"Use a loss unit of {fitting}")
            : "Lower the intensities or variances";
        return new(
            Invariant(
                $"{what} spans {points:G3} points with a loss unit of {unit}, and the limit is {most:N0}. {remedy}."),
            double.IsFinite(fitting) ? fitting : null);
    }

    /// <summary>P(S > s) at each point, summed from the far end.</summary>
    [MethodImpl(Compiled.Hot)]
    public static double[] Tails(double[] masses)
    {
        double[] tails = GC.AllocateUninitializedArray<double>(masses.Length);
        double tail = 0;
        for (int i = masses.Length - 1; i >= 0; i--)
        {
            tails[i] = tail;
            tail += masses[i];
        }

        return tails;
    }

    /// <summary>A loss unit with which the book fits; infinity if none is found.</summary>
    /// <remarks>
    /// Each is tried, since claims smaller than the unit are rounded to whole units, and their range shrinks slowly.
    /// </remarks>
    public double FittingUnit(double unit)
    {
        double fitting = UnitFor(unit, Points, MostPoints);
        for (int tries = 0; tries < 40 && double.IsFinite(fitting); tries++, fitting = RoundNumber.AtLeast(9 * fitting))
        {
            var coarse =
                new NetRiskPortfolio(sectors.Skip(1).Select(sector => sector.Variance), Math.Max(fitting, unit));
            foreach ((int k, Sector sector) in sectors.Index())
            {
                for (int i = 0; i < sizes.Length; i++)
                {
                    coarse.Add(k, sector.Intensities[i], sizes[i] * unit);
                }
            }

            if (new NetLattice(coarse, 0).Points <= MostPoints / 2)
            {
                return fitting;
            }
        }

        return double.PositiveInfinity;
    }

    /// <summary>P(S = s), from <see cref="Start"/> to <see cref="End"/>.</summary>
    public double[] Masses()
    {
        using Spectrum? spectrum = Transform();
        return Masses(spectrum, sectors[0]);
    }

    /// <summary>E[L(k) 1{S = s}] for each sector k. That of sector 0 is P(S = s).</summary>
    public double[][] FactorMasses()
    {
        using Spectrum? spectrum = Transform();
        double[] plain = Masses(spectrum, sectors[0]);
        return Array.ConvertAll(
            sectors, sector => sector.Variance == 0 || sector.Total == 0 ? plain : Masses(spectrum, sector));
    }

    /// <summary>The points beyond which Chernoff's bound leaves less than 1e-16 on each side.</summary>
    private (double Low, double High) Edges(Moments claims)
    {
        (double[] fewSizes, Sector[] spread) = Envelope.Of(sizes, sectors);
        double Cumulant(double t)
        {
            using var exponentials = new Exponentials(fewSizes, t);
            return spread.Sum(sector => sector.LogGenerating(-Sums.Dot(sector.Intensities, exponentials.Excesses)));
        }

        double largest = Math.Max(-sizes[0], sizes[^1]);
        var bounds = new Chernoff(Cumulant, Math.Sqrt(claims.Variance + 1), largest, largest);
        double low = bounds.Edge(-1, LogTail), high = bounds.Edge(1, LogTail);

        // Without gains the total is never below 0, and without losses never above.
        return (sizes[0] < 0 ? low : Math.Max(low, 0), sizes[^1] > 0 ? high : Math.Min(high, 0));
    }

    /// <summary>Null if there are no claims.</summary>
    private Spectrum? Transform() =>
        sizes.Length == 0 ? null : new(sizes, sectors, (int)FourierGrid.SizeFor(length + 1), default);

    [MethodImpl(Compiled.Hot)]
    private double[] Masses(Spectrum? spectrum, Sector sector)
    {
        double[] masses = spectrum?.FactorMasses(sector, first, length + 1) ?? [1, 0];
        double risen = 0;
        for (int i = 0; i < length; i++)
        {
            // Only rounding can make a mass negative.
            double mass = double.MaxNative(masses[i], 0);
            masses[i] = (1 - up) * mass + risen;
            risen = up * mass;
        }

        masses[length] = risen;
        return masses;
    }
}
