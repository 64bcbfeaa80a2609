using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Mortality.Aggregation;

/// <summary>
/// The outcomes with few claims of a widely spread count, taken out of its transform like the mass at 0.
/// </summary>
/// <remarks>
/// With one sector, G = sum over n of P(N = n) f^n, where f is the transform of one claim. The high frequencies of G
/// come from small n alone. The terms up to n = m reach no further than m times the largest size, so a short grid gives
/// them exactly. The rest is at most a multiple of |f|^(m + 1), which leaves only a few frequencies on the long grid.
/// </remarks>
internal sealed class FewClaims : IDisposable
{
    private const int LeastClaims = 12, MostClaims = 160, LeastSize = 1 << 15;

    // The short grid holds at most this share of the points, and the frequencies that are left this share of them.
    private const double ShortShare = 1.0 / 16, KeptShare = 1.0 / 32;

    // With so many cells to a claim's standard deviation, |f| between two cells is within 0.05 of the nearer one's.
    private const double CellsPerDeviation = 64;

    // The error in f, and the rounding that a term takes on for each of its claims.
    private const double ErrorPerClaim = 6 * SectorLogs.Epsilon;

    // Those errors add up over the sum of n P(N = n). Up to this sum they are small against the transform's own.
    private const double MostMeanTakenOut = 0.05;

    private readonly Sector sector;
    private readonly FourierGrid grid;
    private readonly Scratch values;
    private readonly int shortSize, reach;

    // P(N = n | N > 0) for n from 1 to m, at index n.
    private readonly double[] chances;

    private FewClaims(SectorModel model, int size, double[] chances, Work work)
    {
        sector = Array.Find(model.Sectors, sector => sector.Total > 0)!;
        this.chances = chances;
        int claims = chances.Length - 1;
        double mean = Sums.Dot(sector.Intensities, model.Sizes) / sector.Total;
        double deviation =
            Math.Sqrt(Sums.SquaresAndCubes(sector.Intensities, model.Sizes, mean).Squares / sector.Total);
        reach = claims * (int)model.Sizes[^1];
        shortSize = (int)FourierGrid.SizeFor(Math.Max(reach + 1, CellsPerDeviation * deviation));
        grid = new(shortSize, model.Sizes[^1] - model.Sizes[0] + 1);
        values = Scratch.OfCells(grid.Cells);
        grid.Deficits(model.Sizes, sector.Intensities, values, work);

        // Beyond m no ratio of chances exceeds q, so the rest is at most P(m + 1) |f|^(m + 1) / (1 - q |f|).
        const double MostDecay = 0.9;
        double q = Math.Max(Ratio(sector, claims + 2), sector.Variance * sector.Total / sector.Rest);
        double logFirst = Math.Log(chances[^1] * Ratio(sector, claims + 1) / (1 - MostDecay));
        double harmless = Math.Min(Math.Exp((Screen.LogNegligible(size) - logFirst) / (claims + 1)), MostDecay / q);

        // The slope of |f| in the angle is at most the claim's standard deviation.
        using var moduli = new Scratch(grid.Cells * ComplexLanes.Count);
        Moduli(moduli.Vectors);
        Runs = Screen.Keep(grid, shortSize, moduli.Values, harmless - deviation * Math.PI / shortSize - 1e-14, size);
    }

    /// <summary>The frequencies of the long grid that the other outcomes need.</summary>
    public int[]? Runs { get; }

    /// <summary>Null if it would not pay, or would cost accuracy.</summary>
    public static FewClaims? TakeOut(SectorModel model, int size, Work work)
    {
        if (size < LeastSize || model.Sizes.Length <= 2 || model.LogZero < Screen.LogNegligible(size)
            || Array.FindAll(model.Sectors, sector => sector.Total > 0) is not [{ Variance: > 0 } only])
        {
            return null;
        }

        List<double> chances = [0];
        double chance = Math.Exp(only.LogZero) / model.PositiveMass, mean = 0;
        for (int n = 1; n <= Math.Min(ShortShare * size / model.Sizes[^1], MostClaims); n++)
        {
            chance *= Ratio(only, n);
            mean += n * chance;
            if (mean > MostMeanTakenOut)
            {
                break;
            }

            chances.Add(chance);
        }

        if (chances.Count <= LeastClaims)
        {
            return null;
        }

        var few = new FewClaims(model, size, [.. chances], work);
        if (few.Runs is int[] runs && runs.Length * Frequencies.Run <= KeptShare * size)
        {
            return few;
        }

        few.Dispose();
        return null;
    }

    /// <summary>
    /// Subtracts these outcomes from the transform on the long grid, and returns the error that this adds.
    /// </summary>
    public TransformError Subtract(Spectrum spectrum, Scratch transform)
    {
        Scratch deficits = spectrum.KeptDeficits!;
        TransformError error = TransformError.Over(spectrum, (from, to) => Evaluate(deficits.Cells[from..to]));
        Sums.AddMultiple(transform.Values, -1, deficits.Values);
        return error;
    }

    /// <summary>
    /// Adds them to the points from <paramref name="start"/> on, and returns the error that this adds.
    /// </summary>
    public TransformError AddTo(double[] points, long start, Work work)
    {
        (double sum, double squares) = Evaluate(values.Cells);
        var own = new double[Math.Clamp(reach + 1 - start, 0, points.Length)];
        grid.Invert(values, start, own, work);
        Sums.AddMultiple(points, 1, own);
        return TransformError.Of(sum, squares, shortSize);
    }

    public void Dispose() => values.Dispose();

    /// <summary>P(N = n) / P(N = n - 1).</summary>
    private static double Ratio(Sector sector, int n) =>
        (1 + sector.Variance * (n - 1)) / n * sector.Total / sector.Rest;

    /// <summary>f = 1 - u / mu.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ComplexLanes OneClaim(ComplexLanes deficit) =>
        ComplexLanes.Broadcast(1, 0).Plus(new(-1 / sector.Total), deficit);

    [MethodImpl(Compiled.Hot)]
    private void Moduli(Span<Doubles> moduli)
    {
        ReadOnlySpan<ComplexLanes> deficits = values.Cells;
        for (int i = 0; i < moduli.Length; i++)
        {
            moduli[i] = Vector.SquareRoot(OneClaim(deficits[i]).SquaredModulus());
        }
    }

    /// <summary>
    /// Turns deficits into the sum of P(N = n) f^n, and returns the sum of its errors and of their squares.
    /// </summary>
    [MethodImpl(Compiled.Hot)]
    private (double Sum, double Squares) Evaluate(Span<ComplexLanes> cells)
    {
        Doubles sum = default, squares = default;
        Span<Pair> pairs = MemoryMarshal.Cast<ComplexLanes, Pair>(cells);
        foreach (ref Pair pair in pairs)
        {
            // Horner's scheme for two cells at once, and beside it for the slope, the sum of n P(N = n) |f|^(n - 1).
            ComplexLanes f = OneClaim(pair.First), g = OneClaim(pair.Second), first = default, second = default;
            Doubles modulus = Vector.SquareRoot(Vector.MaxNative(f.SquaredModulus(), g.SquaredModulus()));
            Doubles slope = default;
            for (int n = chances.Length - 1; n > 0; n--)
            {
                var chance = new Doubles(chances[n]);
                first = new ComplexLanes(first.Real + chance, first.Imaginary) * f;
                second = new ComplexLanes(second.Real + chance, second.Imaginary) * g;
                slope = Vector.MultiplyAddEstimate(slope, modulus, chance * n);
            }

            pair = new(first, second);
            Doubles error = slope * (ErrorPerClaim + Fourier.Rounding);
            sum += error;
            squares += error * error;
        }

        return (2 * Vector.Sum(sum), 2 * Vector.Sum(squares));
    }

    /// <summary>Two neighbouring cells. Grids, runs and their ranges all have an even number.</summary>
    private readonly record struct Pair(ComplexLanes First, ComplexLanes Second);
}
