using System.Runtime.CompilerServices;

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

    // The claims alone lie on `length` points from `first` on.
    private readonly long first;
    private readonly int length;

    public NetLattice(NetRiskPortfolio book, double origin)
    {
        (sizes, sectors) = book.Read();
        Moments claims = sectors.Aggregate(default(Moments), (sum, sector) => sum.Plus(sector.Moments(sizes)));
        double[] moves = [.. book.Shifts.Select(shift => (book.Constant - origin + shift) / book.LossUnit)];
        double low = Edge(-1, claims), high = Edge(1, claims), least = Math.Floor(moves.Min()), most = Math.Floor(moves.Max());
        double needed = Math.Max(high - low + 1 + (most - least), Math.Max(most, -least));
        if (!(needed <= MostPoints))
        {
            throw TooFine(book.LossUnit, needed, MostPoints, "The distribution");
        }

        first = (long)low;
        length = (int)(high - low + 1);
        Start = first + (long)least;
        End = first + length + (long)most;
        Moves = Array.ConvertAll(moves, move => new Move((int)(Math.Floor(move) - least), move - Math.Floor(move)));

        Moments constant = default;
        for (int i = 0; i < moves.Length; i++)
        {
            double up = Moves[i].Up;
            constant = constant.Mix(new(moves[i], up * (1 - up), up * (1 - up) * (1 - 2 * up)), 1.0 / (i + 1));
        }

        Moments = claims.Plus(constant);
    }

    /// <summary>The point of the first mass.</summary>
    public long Start { get; }

    /// <summary>The point of the last mass.</summary>
    public long End { get; }

    /// <summary>Where the constant puts the claims under each of the book's shifts.</summary>
    public Move[] Moves { get; }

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
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Tails(double[] masses)
    {
        var tails = new double[masses.Length];
        double tail = 0;
        for (int i = masses.Length - 1; i >= 0; i--)
        {
            tails[i] = tail;
            tail += masses[i];
        }

        return tails;
    }

    /// <summary>The probabilities of the claims' total alone, before any move.</summary>
    public double[] ClaimMasses()
    {
        using Spectrum? spectrum = Transform();
        return ClaimMasses(spectrum, sectors[0]);
    }

    /// <summary>
    /// The same, and E[L(k) 1{S = s}] for each sector k from <see cref="Start"/> to <see cref="End"/>.
    /// That of sector 0 is P(S = s).
    /// </summary>
    public (double[] Claims, double[][] Factors) FactorMasses()
    {
        using Spectrum? spectrum = Transform();
        double[] claims = ClaimMasses(spectrum, sectors[0]), plain = Moved(claims);
        return (claims, Array.ConvertAll(sectors, sector =>
            sector.Variance == 0 || sector.Total == 0 ? plain : Moved(ClaimMasses(spectrum, sector))));
    }

    /// <summary>The point beyond which Chernoff's bound leaves less than 1e-16 on one side.</summary>
    private double Edge(int side, Moments claims)
    {
        if (sizes.Length == 0)
        {
            return 0;
        }

        double largest = Math.Max(-sizes[0], sizes[^1]), bound = new Chernoff(Cumulant, Math.Sqrt(claims.Variance + 1), largest, largest).Edge(side, LogTail);
        return side * bound <= 0 || (side > 0 ? sizes[^1] > 0 : sizes[0] < 0) ? bound : 0;
    }

    /// <summary>log E[exp(t S)]; not finite where it does not exist.</summary>
    private double Cumulant(double t)
    {
        using var exponentials = new Exponentials(sizes, t);
        return sectors.Sum(sector => sector.LogGenerating(-Sums.Dot(sector.Intensities, exponentials.Excesses)));
    }

    /// <summary>Null if there are no claims.</summary>
    private Spectrum? Transform() => sizes.Length == 0 ? null : new(sizes, sectors, (int)FourierGrid.SizeFor(length), default);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] ClaimMasses(Spectrum? spectrum, Sector sector)
    {
        double[] masses = spectrum?.FactorMasses(sector, first, length) ?? [1];
        foreach (ref double mass in masses.AsSpan())
        {
            // Only rounding can make a mass negative.
            mass = double.MaxNative(mass, 0);
        }

        return masses;
    }

    /// <summary>The mean over the moves.</summary>
    private double[] Moved(double[] claims)
    {
        var masses = new double[End - Start + 1];
        foreach (Move move in Moves)
        {
            Sums.AddMultiple(masses.AsSpan(move.Offset), (1 - move.Up) / Moves.Length, claims);
            Sums.AddMultiple(masses.AsSpan(move.Offset + 1), move.Up / Moves.Length, claims);
        }

        return masses;
    }

    /// <summary>A place for the claims' total.</summary>
    /// <param name="Offset">The points from <see cref="Start"/> to its first mass.</param>
    /// <param name="Up">The share of each mass that goes one point further, because the constant lies between two.</param>
    internal readonly record struct Move(int Offset, double Up);
}
