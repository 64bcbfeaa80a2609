using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Mortality.Aggregation;

/// <summary>What can be asked about S at a point s.</summary>
internal enum Query
{
    /// <summary>P(S = s).</summary>
    At,

    /// <summary>P(S > s).</summary>
    Above,

    /// <summary>P(S &lt; s).</summary>
    Below,

    /// <summary>E[(S - s)+].</summary>
    ExcessAbove,

    /// <summary>E[(s - S)+].</summary>
    ExcessBelow,
}

/// <summary>A value and a limit on its absolute error.</summary>
internal readonly record struct Estimate(double Value, double Error);

/// <summary>
/// Probabilities at consecutive points above 0, with what is known of their errors. The errors are stated for the tilted distribution
/// that was computed: at the point s they are multiplied by exp(LogScale - Tilt s).
/// </summary>
internal sealed class Window(long start, ArraySegment<double> values)
{
    private const int Stride = 128;

    // For each side, the mass and the excess beyond every 128th boundary, summed from that side's far end so that small
    // tails keep their digits.
    private (double Mass, double Excess)[]? above, below;

    public static Window Empty { get; } = new(1, ArraySegment<double>.Empty) { ExactEnd = long.MaxValue };

    public long Start => start;

    public long End => start + values.Count;

    public ReadOnlySpan<double> Values => values;

    /// <summary>The rounding error at one point.</summary>
    public double Noise { get; init; }

    /// <summary>The root sum of squares of the rounding errors at all points.</summary>
    public double Spread { get; init; }

    /// <summary>The most mass that is missing or misplaced.</summary>
    public double Outside { get; init; }

    /// <summary>Every point before this one has full relative accuracy.</summary>
    public long ExactEnd { get; init; }

    public double Tilt { get; private init; }

    public double LogScale { get; private init; }

    public static int Side(Query query) => query is Query.Above or Query.ExcessAbove ? 1 : query is Query.At ? 0 : -1;

    public Estimate Read(Query query, long point)
    {
        int side = Side(query);
        double scale = Math.Exp(LogScale - Tilt * point);
        if (side == 0)
        {
            return new(point >= start && point < End ? values[(int)(point - start)] : 0, point < ExactEnd ? 0 : (Noise + Outside) * scale);
        }

        // A tilt shrinks the errors on its own side and blows them up on the other.
        (double mass, double excess) = Beyond(side, point);
        double distance = Math.Max(side > 0 ? End - point : point - start, 1), terms = Math.Min(distance, 1 + 1 / Math.Abs(Tilt));
        double rounding = Spread * Math.Sqrt(Math.Min(terms, values.Count)), missing = 2 * Outside;
        scale = side * Tilt < 0 ? double.PositiveInfinity : side < 0 && point <= ExactEnd ? 0 : scale;
        return query is Query.Above or Query.Below
            ? new(mass, (rounding + missing) * scale)
            : new(excess, (rounding * terms + missing * (distance + values.Count)) * scale);
    }

    /// <summary>Turns probabilities in proportion to p(s) exp(tilt s) back into p(s), reusing this window's array.</summary>
    [MethodImpl(Compiled.Hot)]
    public Window Untilt(double tilt, double cumulant)
    {
        Span<double> cells = values;
        for (int i = 0; i < cells.Length; i++)
        {
            cells[i] *= Math.Exp(Math.Min(cumulant - tilt * (start + i), 300));
        }

        return new(start, values) { Noise = Noise, Spread = Spread, Outside = Outside, Tilt = tilt, LogScale = cumulant };
    }

    /// <summary>A multiple of this window, reusing its array.</summary>
    public Window Times(double weight)
    {
        if (weight == 1)
        {
            return this;
        }

        Sums.Scale(values, weight);
        return new(start, values)
        {
            Noise = Noise,
            Spread = Spread,
            Outside = Outside,
            ExactEnd = ExactEnd,
            Tilt = Tilt,
            LogScale = LogScale + Math.Log(weight),
        };
    }

    /// <summary>
    /// The weighted sum of two windows with the same tilt, on a lattice that is finer than each by its stride.
    /// An empty window adds nothing, not even error.
    /// </summary>
    public static Window Mix(Term first, Term second, AggregationOptions options)
    {
        Term[] terms = Array.FindAll([first, second], term => term.Window.Values.Length > 0 && term.Weight > 0);
        if (terms.Length == 0)
        {
            return Empty;
        }

        double from = terms.Min(term => term.Window.Start * term.Stride), length = terms.Max(term => (term.Window.End - 1) * term.Stride) + 1 - from;
        new Demand(length, 16 * length).Check(options, "The mixture");
        var sum = new double[(int)length];
        foreach (Term term in terms)
        {
            term.AddTo(sum, (long)from);
        }

        double logScale = terms.Max(term => term.LogScale);
        double Total(Func<Window, double> error) => terms.Sum(term => error(term.Window) * Math.Exp(term.LogScale - logScale));
        return new((long)from, sum)
        {
            Noise = Total(window => window.Noise),
            Spread = Total(window => window.Spread),
            Outside = Total(window => window.Outside),
            ExactEnd = terms.Min(term => term.Window.ExactEnd * (long)term.Stride),
            Tilt = terms[0].Window.Tilt,
            LogScale = logScale,
        };
    }

    private (double Mass, double Excess) Beyond(int side, long point)
    {
        // Counted from the side's far end, the first `count` values lie beyond the point, and the last of them lies `gap` beyond it.
        long reach = side > 0 ? End - 1 - point : point - start;
        int count = (int)Math.Clamp(reach, 0, values.Count);
        (double mass, double excess) = (side > 0 ? above ??= Accumulate(1) : below ??= Accumulate(-1))[count / Stride];
        for (int i = count / Stride * Stride; i < count; i++)
        {
            mass += values[side > 0 ? values.Count - 1 - i : i];
            excess += mass;
        }

        return (mass, excess + mass * Math.Max(reach - count, 0));
    }

    [MethodImpl(Compiled.Hot)]
    private (double Mass, double Excess)[] Accumulate(int side)
    {
        var totals = new (double Mass, double Excess)[values.Count / Stride + 1];
        int blocks = totals.Length - 1, skipped = side > 0 ? values.Count % Stride : 0;
        default(Work).InRanges(blocks, Stride / 4, (from, to) =>
            SumBlocks(values.AsSpan(skipped), side, totals, from, to));
        double mass = 0, lost = 0, excess = 0;
        for (int block = 1; block < totals.Length; block++)
        {
            (double blockMass, double blockExcess) = totals[block];
            excess += Stride * (mass + lost) + blockExcess;
            Sums.Add(ref mass, ref lost, blockMass);
            totals[block] = (mass + lost, excess);
        }

        return totals;
    }

    /// <summary>
    /// Each block's own mass and excess. They are read upwards on either side, as memory is quickest.
    /// </summary>
    [MethodImpl(Compiled.Hot)]
    private static void SumBlocks(ReadOnlySpan<double> cells, int side, (double, double)[] totals, int from, int to)
    {
        // A point counts towards the excess by its distance from the block's inner end, from 1 to Stride.
        Span<double> distances = stackalloc double[Stride];
        for (int i = 0; i < Stride; i++)
        {
            distances[i] = side > 0 ? i + 1 : Stride - i;
        }

        ReadOnlySpan<Doubles> weights = MemoryMarshal.Cast<double, Doubles>(distances);
        for (int block = from; block < to; block++)
        {
            ReadOnlySpan<Doubles> points = MemoryMarshal.Cast<double, Doubles>(cells.Slice(block * Stride, Stride));
            Doubles masses = default, excesses = default;
            for (int i = 0; i + 1 < points.Length; i += 2)
            {
                masses += points[i] + points[i + 1];
                excesses += Vector.MultiplyAddEstimate(points[i], weights[i], points[i + 1] * weights[i + 1]);
            }

            totals[side > 0 ? totals.Length - 1 - block : block + 1] = (Vector.Sum(masses), Vector.Sum(excesses));
        }
    }

    /// <summary>One part of a mixture.</summary>
    internal readonly record struct Term(Window Window, double Weight = 1, double Stride = 1)
    {
        public double LogScale => Window.LogScale + Math.Log(Weight);

        [MethodImpl(Compiled.Hot)]
        public void AddTo(double[] sum, long from)
        {
            long stride = (long)Stride, index = Window.Start * stride - from;
            foreach (double value in Window.Values)
            {
                sum[index] += Weight * value;
                index += stride;
            }
        }
    }
}
