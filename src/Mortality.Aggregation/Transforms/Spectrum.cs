using System.Numerics;
using System.Runtime.CompilerServices;

namespace Mortality.Aggregation;

/// <summary>
/// A generating function G at z = exp(2 pi i j / size), for the frequencies j at which it is not negligible.
/// </summary>
internal sealed class Spectrum : IDisposable
{
    // Rough processor cycles that one sector's transform takes for each point, and a number too small to matter.
    private const double TransformCost = 4, SlightCost = 12_000;

    // Where a transform leaves these errors in both log G and G, the deficits are summed directly instead.
    private const double NotableLogError = 2e-15, NotableError = 1e-16;

    // This error in G is that of 40 Poisson claims. With fewer, direct sums gain less than a factor of 4.
    // To mend it, so many terms for each point of the grid may be summed.
    private const double SeriousError = 2e-14, TermsPerPoint = 4;

    private readonly double[] sizes;
    private readonly Work work;

    // The runs of frequencies whose deficits are summed directly.
    private readonly int[] summed;

    /// <summary>The <paramref name="sizes"/> are whole numbers of either sign but not 0, in increasing order.</summary>
    /// <remarks>
    /// A caller that knows which runs of frequencies it needs of a single sector gives them as <paramref name="only"/>.
    /// </remarks>
    public Spectrum(double[] sizes, Sector[] sectors, int size, Work work, int[]? only = null)
    {
        (this.sizes, this.work) = (sizes, work);

        // A steep tilt can leave no sector any claims. One of them then stands for all.
        sectors = Array.FindAll(sectors, sector => sector.Total > 0) is [_, ..] active ? active : sectors[..1];
        LogNegligible = Screen.LogNegligible(size);
        var grid = new FourierGrid(size, sizes[^1] - sizes[0] + 1);
        Frequencies = new(new(size), grid, only ?? Screen.Runs(sizes, sectors, size));
        Logs = Scratch.OfCells(Frequencies.Cells);
        Errors = new(Frequencies.Cells * ComplexLanes.Count);

        // So many runs can be summed directly in the time of the transforms.
        double runCost = DirectSums.Cost(sizes, sectors.Length);
        double affordable = TransformCost * sectors.Length * size / runCost;
        KeptDeficits = only is null ? null : Scratch.OfCells(Frequencies.Cells);
        if (Frequencies.Runs is int[] runs && runs.Length <= Math.Max(affordable, 2))
        {
            summed = runs;
        }
        else
        {
            Transform(sectors);
            summed = Inaccurate(
                sectors,
                ifNotable: Math.Max(affordable / 3, runCost < SlightCost ? 1 : 0),
                ifSerious: Math.Max(affordable, 2 + TermsPerPoint * size / (sizes.Length * (double)Frequencies.Run)));
        }

        if (summed.Length > 0)
        {
            var direct = new DirectSums(sizes, sectors, Frequencies.Circle);
            work.InRanges(summed.Length, (int)Math.Min(runCost / TransformCost, int.MaxValue), (from, to) =>
                SumDirectly(direct, sectors, from, to));
        }
    }

    public Frequencies Frequencies { get; }

    /// <summary>A frequency is dropped when log |G| is provably below this.</summary>
    public double LogNegligible { get; }

    /// <summary>log G.</summary>
    public Scratch Logs { get; }

    /// <summary>The rounding error to expect in each of <see cref="Logs"/>.</summary>
    public Scratch Errors { get; }

    /// <summary>The single sector's deficits, if the caller chose the frequencies.</summary>
    public Scratch? KeptDeficits { get; }

    private static int RunCells => Frequencies.Run / ComplexLanes.Count;

    /// <summary>
    /// The sum over sizes y of a(y) (1 - z^y), at each frequency. The lowest keep their relative accuracy.
    /// </summary>
    public Scratch Deficits(Sector sector)
    {
        Scratch deficits = Scratch.OfCells(Frequencies.Cells);
        if (summed.Length != Frequencies.Runs?.Length)
        {
            Transform(sector, deficits);
        }

        var direct = new DirectSums(sizes, [sector], Frequencies.Circle);
        Span<ComplexLanes> run = stackalloc ComplexLanes[RunCells];
        Span<Doubles> terms = stackalloc Doubles[RunCells];
        foreach (int first in summed.Union([0]))
        {
            direct.Sum(first, run, terms);
            Frequencies.Put(first, run, [], deficits.Cells, []);
        }

        return deficits;
    }

    /// <summary>E[L 1{S = s}] for a sector's factor L, from the point <paramref name="start"/> on.</summary>
    /// <remarks>Its generating function is G / (1 + v u). With no variance it is P(S = s).</remarks>
    public double[] FactorMasses(Sector sector, long start, int length)
    {
        using Scratch values = sector.Variance == 0 ? Scratch.OfCells(Frequencies.Cells) : Deficits(sector);
        InRanges((from, to) => Weigh(sector.Variance, values.Cells, from, to));
        return Invert(values, start, length);
    }

    /// <summary>
    /// The sequence with this transform, from the point <paramref name="start"/> on. The values are spent.
    /// </summary>
    public double[] Invert(Scratch values, long start, int length)
    {
        double[] points = GC.AllocateUninitializedArray<double>(length);
        Frequencies.Invert(values, start, points, work);
        return points;
    }

    /// <summary>Runs over ranges that make up all cells, on several threads if there are many.</summary>
    public void InRanges(Action<int, int> body) => work.InRanges(Frequencies.Cells, 2 * ComplexLanes.Count, body);

    public void Dispose()
    {
        Logs.Dispose();
        Errors.Dispose();
        KeptDeficits?.Dispose();
    }

    private void Transform(Sector[] sectors)
    {
        using Scratch? spare = sectors.Length > 1 ? Scratch.OfCells(Frequencies.Cells) : null;
        for (int k = 0; k < sectors.Length; k++)
        {
            work.Report(k / (sectors.Length + 1.0));
            Scratch deficits = KeptDeficits ?? (k == 0 ? Logs : spare!);
            var own = new SectorLogs(sectors[k], LogNegligible, isFirst: k == 0);
            Transform(sectors[k], deficits, (from, to) =>
                own.AddTransformed(deficits.Cells[from..to], Logs.Cells[from..to], Errors.Vectors[from..to]));
        }
    }

    /// <summary>
    /// <paramref name="use"/> gets each range of cells as it is finished, while it is still in the cache.
    /// </summary>
    private void Transform(Sector sector, Scratch deficits, Action<int, int>? use = null)
    {
        if (Frequencies.Runs is null)
        {
            Frequencies.Grid.Deficits(sizes, sector.Intensities, deficits, work, use);
            return;
        }

        using Scratch whole = Scratch.OfCells(Frequencies.Grid.Cells);
        Frequencies.Grid.Deficits(sizes, sector.Intensities, whole, work);
        Frequencies.Pick(whole.Cells, deficits.Cells);
        use?.Invoke(0, Frequencies.Cells);
    }

    /// <summary>The runs where the transform's rounding shows most, up to a number that depends on how much.</summary>
    [MethodImpl(Compiled.Hot)]
    private int[] Inaccurate(Sector[] sectors, double ifNotable, double ifSerious)
    {
        // No error in log G is much above that of the sum of all intensities, so a small G needs no closer look.
        double positive = Math.Min(-sectors.Sum(sector => sector.LogZero), 1);
        double most = 4 * SectorLogs.Epsilon * sectors.Sum(sector => sector.Total) / positive;
        if (ifNotable < 1 && most < SeriousError)
        {
            return [];
        }

        var least = new Doubles(Math.Log(NotableError / most));
        Dictionary<int, double> worst = [];
        ReadOnlySpan<ComplexLanes> logs = Logs.Cells;
        ReadOnlySpan<Doubles> logErrors = Errors.Vectors;
        for (int cell = 0; cell < logs.Length; cell++)
        {
            // Direct sums do nothing for the rounding of the logarithm itself.
            Doubles curable = logErrors[cell] - logs[cell].Magnitude() * (4 * SectorLogs.Epsilon);
            if (Vector.LessThanAll(logs[cell].Real, least)
                || Vector.LessThanAll(curable, new(NotableLogError * positive)))
            {
                continue;
            }

            double error =
                Vector.Sum(LaneMath.Exp(logs[cell].Real, out _) * logErrors[cell]) / (ComplexLanes.Count * positive);
            for (int lane = 0; error > NotableError && lane < ComplexLanes.Count; lane += ComplexLanes.Count - 1)
            {
                int frequency = Frequencies.At(cell * ComplexLanes.Count + lane);
                int mirror = Frequencies.Runs is null ? Frequencies.Circle.Size - frequency : frequency;
                int run = Math.Min(frequency, mirror) & -Frequencies.Run;
                worst[run] = Math.Max(worst.GetValueOrDefault(run), error);
            }
        }

        return [.. worst.OrderByDescending(run => run.Value)
            .TakeWhile((run, taken) => taken + 1 <= (run.Value > SeriousError ? ifSerious : ifNotable))
            .Select(run => run.Key)];
    }

    [MethodImpl(Compiled.Hot)]
    private void SumDirectly(DirectSums direct, Sector[] sectors, int from, int to)
    {
        using Scratch deficits = Scratch.OfCells(sectors.Length * RunCells);
        using var terms = new Scratch(sectors.Length * Frequencies.Run);
        using Scratch logs = Scratch.OfCells(RunCells), errors = new(Frequencies.Run);
        foreach (int first in summed.AsSpan(from..to))
        {
            direct.Sum(first, deficits.Cells, terms.Vectors);
            for (int k = 0; k < sectors.Length; k++)
            {
                Range own = (k * RunCells)..((k + 1) * RunCells);
                new SectorLogs(sectors[k], LogNegligible, isFirst: k == 0)
                    .AddSummed(deficits.Cells[own], terms.Vectors[own], logs.Cells, errors.Vectors);
            }

            Frequencies.Put(first, logs.Cells, errors.Values, Logs.Cells, Errors.Values);
            if (KeptDeficits is not null)
            {
                Frequencies.Put(first, deficits.Cells, [], KeptDeficits.Cells, []);
            }
        }
    }

    /// <summary>Turns deficits u into G / (1 + v u). They are not read if v is 0.</summary>
    [MethodImpl(Compiled.Hot)]
    private void Weigh(double variance, Span<ComplexLanes> values, int from, int to)
    {
        ReadOnlySpan<ComplexLanes> logs = Logs.Cells;
        ComplexLanes one = ComplexLanes.Broadcast(1, 0);
        for (int i = from; i < to; i++)
        {
            Doubles dropped = Vector.LessThan<double>(logs[i].Real, new(LogNegligible));
            Doubles modulus = Vector.AndNot(LaneMath.Exp(logs[i].Real, out _), dropped);
            ComplexLanes value = (one - LaneMath.OneLessTurn(logs[i].Imaginary)) * modulus;
            if (variance != 0)
            {
                ComplexLanes divisor = one.Plus(new(variance), values[i]);
                value *= divisor.Conjugate() * (Doubles.One / divisor.SquaredModulus());
            }

            values[i] = value;
        }
    }
}
