using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Mortality.Aggregation;

/// <summary>
/// The CreditRisk+ recursion: s p(s) = sum over sectors k and sizes y of y a(k, y) g(k, s - y), with
/// g(k, s) = (p(s) + v(k) sum over y of a(k, y) g(k, s - y)) / (1 + v(k) mu(k)). It runs a block at a time, as <see cref="LookAhead"/> explains.
/// </summary>
internal sealed class Recursion : IDisposable
{
    // p(0) underflows in a large book, so values are multiples of 2^exponent. The largest is kept between 2^150 and 2^250:
    // that leaves 1,100 bits above Kernel.Least for small probabilities, and room for a block's growth below overflow.
    private const int UsualBits = 150, MostBits = 250;

    private readonly SectorModel model;
    private readonly Kernel kernel;
    private readonly LookAhead filters;
    private readonly int points;

    // (1 + v mu) g for each gamma sector that keeps pace, then p.
    private readonly Histories histories;
    private readonly TrailingSectors? trailers;

    // For the block in hand: the terms of s p(s) from earlier blocks, and each gamma sector's f.
    private readonly double[] sums, feeds;
    private int next = 1;
    private long exponent;

    private Recursion(SectorModel model, int points, int depth, double logStart, Kernel kernel)
    {
        (this.model, this.points, this.kernel) = (model, points, kernel);
        filters = new(model, points, kernel);
        sums = new double[kernel.Block + Kernel.Spare];
        feeds = new double[filters.Gammas.Length * kernel.Block];

        double log2Start = logStart / Math.Log(2), whole = Math.Floor(log2Start);
        int bits = UsualBits + (int)Math.Clamp(whole, 0, 750);
        exponent = (long)whole - bits;
        double first = Math.ScaleB(Math.Exp(logStart - whole * Math.Log(2)), bits);
        int kept = Math.Max(filters.Reach, depth + kernel.Block + 1);
        histories = new(filters.Gammas.Length + 1, kept, filters.Distant is null ? 512 : DistantLags.Stretch, first);
        trailers = filters.Trailers.Length == 0 ? null : new(filters.Trailers, kernel, kept, first);
    }

    /// <summary>Whether the points before <paramref name="end"/> keep their digits.</summary>
    /// <remarks>
    /// A binomial has v = -1/n, so g subtracts from p(s) the part in which a given trial claims. While at most a third
    /// of the trials can have claimed, that part is at most half of what remains, and an error dies away.
    /// </remarks>
    public static bool IsStable(SectorModel model, double end) =>
        !model.IsBinomial || 3 * end <= model.Sectors[0].Trials * model.Sizes[0];

    /// <summary>P(S = s | S > 0) from 1 on, until at most <paramref name="tail"/> is left. That is known to be so at <paramref name="end"/>.</summary>
    public static Window Run(SectorModel model, int end, double tail, Kernel kernel, Work work)
    {
        double[] values = Fresh.Array(end - 1);
        using var recursion = new Recursion(model, end, 0, model.LogZero - Math.Log(model.PositiveMass), kernel);

        // Rounding in log p(0) and in the coefficients puts nearly the same relative error on every point, in proportion to the
        // number of claims. Where that is more than the tail that was cut off, the known total is the better guide to the scale.
        double rounding = 1e-15 * (4 + model.Sectors.Sum(sector => sector.Total));
        double sum = recursion.Advance(values, enough: tail > 4 * rounding ? 1 - tail + 2 * rounding : double.PositiveInfinity, work);
        if (tail < rounding)
        {
            Sums.Scale(values, 1 / sum);
        }

        end = Math.Min(end, recursion.next);
        return new(1, new(values, 0, end - 1)) { Outside = Math.Min(tail, Math.Max(1 - sum, 0) + 2 * rounding), ExactEnd = end };
    }

    /// <summary>E[L(k) 1{S = point - j}] by sector k and j from 0 to <paramref name="depth"/>.</summary>
    public static double[][] FactorMasses(SectorModel model, int point, int depth, Kernel kernel, Work work)
    {
        using var recursion = new Recursion(model, point + 1, depth, model.LogZero, kernel);
        recursion.Advance([], double.PositiveInfinity, work);
        return [.. Enumerable.Range(0, model.Sectors.Length).Select(k => recursion.Recent(k, point, depth))];
    }

    public void Dispose() => trailers?.Dispose();

    private double[] Recent(int sector, int point, int depth)
    {
        trailers?.CatchUp();
        int inPace = Array.FindIndex(filters.Gammas, gamma => gamma.Index == sector);
        int trailing = Array.FindIndex(filters.Trailers, gamma => gamma.Index == sector);
        Histories own = trailing < 0 ? histories : trailers!.Histories;
        int index = Math.Max(inPace, trailing), cell = own.At - (next - point);
        (double[] history, double rest) =
            index < 0 ? (own.Arrays[^1], 1) : (own.Arrays[index], model.Sectors[sector].Rest);
        return [.. Enumerable.Range(0, depth + 1).Select(j => Math.ScaleB(history[cell - j] / rest, (int)Math.Max(exponent, -4000)))];
    }

    /// <summary>Writes the points from 1 on to <paramref name="values"/>, unless it is empty, until their sum is <paramref name="enough"/>.</summary>
    [MethodImpl(Compiled.Hot)]
    private double Advance(Span<double> values, double enough, Work work)
    {
        int block = kernel.Block;
        double sum = 0, lost = 0;
        for (; next < points && sum + lost < enough; next += block)
        {
            int ahead = filters.Distant is not null && (next - 1) % DistantLags.Stretch == 0 ? DistantLags.Stretch : block;
            histories.Reserve(ahead);
            filters.Distant?.Supply(
                histories.Arrays, histories.At, (next - 1) % DistantLags.Stretch, feeds, sums, work);
            if ((next & 0x3FFF) == 1)
            {
                work.Report((double)next / points);
            }

            int bits = Math.ILogB(Step(block));
            if (bits > MostBits)
            {
                Shrink(bits - UsualBits);
            }

            if (!values.IsEmpty)
            {
                Sums.Add(ref sum, ref lost, Emit(values.Slice(next - 1, Math.Min(block, points - next))));
            }
        }

        return sum + lost;
    }

    [MethodImpl(Compiled.Hot)]
    private double Step(int block)
    {
        (double[][] arrays, int at) = (histories.Arrays, histories.At);
        double[] p = arrays[^1];
        LookAhead.GammaSector[] gammas = filters.Gammas;

        // The block's own cells are still 0, so the filters add only what lies before it.
        for (int i = 0; i < gammas.Length; i++)
        {
            kernel.ApplyRamp(gammas[i].Sizes, arrays[i], at, feeds.AsSpan(i * block), sums);
        }

        kernel.Apply(filters.Direct, p, at, sums);
        for (int i = 0; i < gammas.Length; i++)
        {
            kernel.ApplyWithin(gammas[i].Echo, feeds.AsSpan(i * block), sums);
        }

        trailers?.Collect(sums);
        double largest = kernel.Solve(filters.Near, sums, next, p.AsSpan(at, block));
        trailers?.Post(p.AsSpan(at, block));
        for (int i = 0; i < gammas.Length; i++)
        {
            kernel.Respond(
                gammas[i].Response, p.AsSpan(at), gammas[i].Variance, feeds.AsSpan(i * block), arrays[i].AsSpan(at));
        }

        histories.At += block;
        return largest;
    }

    [MethodImpl(Compiled.Hot)]
    private double Emit(Span<double> target)
    {
        if (exponent < -1080 - MostBits)
        {
            target.Clear();
            return 0;
        }

        // 2^exponent itself may underflow, so it is applied in halves.
        double half = PowerOfTwo(exponent / 2), rest = PowerOfTwo(exponent - exponent / 2), sum = 0;
        ReadOnlySpan<double> source = histories.Arrays[^1].AsSpan(histories.At - kernel.Block, target.Length);
        Span<Doubles> vectors = MemoryMarshal.Cast<double, Doubles>(target);
        ReadOnlySpan<Doubles> sources = MemoryMarshal.Cast<double, Doubles>(source);
        Doubles total = default;
        for (int j = 0; j < vectors.Length; j++)
        {
            total += vectors[j] = sources[j] * half * rest;
        }

        for (int j = vectors.Length * Doubles.Count; j < target.Length; j++)
        {
            sum += target[j] = source[j] * half * rest;
        }

        return sum + Vector.Sum(total);
    }

    private static double PowerOfTwo(long bits) => BitConverter.Int64BitsToDouble((bits + 1023) << 52);

    private void Shrink(int bits)
    {
        double factor = PowerOfTwo(-bits);
        exponent += bits;
        histories.Scale(factor);
        trailers?.Scale(factor);
        filters.Distant?.Scale(factor);
    }
}
