namespace Mortality.Aggregation;

/// <summary>
/// The distribution of a total on 0, 1, 2, ...: a mass at 0 and weighted models, each given that it is above 0.
/// An answer comes from the stored window when its error there is small against the answer itself. Otherwise that part of
/// the distribution is computed again: by an FFT tilted towards it where that pays, and failing that by the recursion.
/// </summary>
internal sealed class LatticeLaw(double zero, LatticeLaw.Part[] parts, Window stored, AggregationMethod method, AggregationOptions options)
{
    // log 1e-315, below which a tail is 0 to a double; and log 1e-20, the margin of a second pass.
    private const double LogUnderflow = -725, LogMargin = -46;

    // A probability this close to a level, relatively, counts as equal to it: 1 - 0.9 is not quite 0.1 in binary.
    private const double Tie = 1e-12;

    private const string Purpose = "An accurate answer this far into the tail";

    private readonly Lock gate = new();
    private readonly List<Window> recent = [];
    private Window? exact;

    public double Zero => zero;

    public Part[] Parts => parts;

    public Window Stored => stored;

    public AggregationMethod Method => method;

    public AggregationOptions Options => options;

    /// <summary>The largest possible total.</summary>
    public double Most { get; } = parts.Length == 0 ? 0 : parts.Max(part => part.Model.Most);

    /// <summary>The least possible total above 0.</summary>
    public double Least { get; } = parts.Length == 0 ? double.PositiveInfinity : parts.Min(part => part.Model.Least);

    /// <summary>The relative error that an answer may have.</summary>
    public double Tolerance { get; } = Math.Max(2.5e-10, Math.Sqrt(options.TailProbability));

    private double PositiveMass { get; } = parts.Sum(part => part.Weight);

    private double Mean { get; } = parts.Sum(part => part.Weight * (part.Model.Moments.Mean / part.Model.PositiveMass));

    /// <summary>Computes a model, with every probability above 0 multiplied by <paramref name="scale"/>.</summary>
    public static LatticeLaw Compute(SectorModel model, Plan? plan, double zero, double scale, AggregationOptions options, Work work)
    {
        double weight = Math.Min(scale * model.PositiveMass, 1);
        return plan is null || weight == 0
            ? new(1, [], Window.Empty, options.Method == AggregationMethod.Fft ? AggregationMethod.Fft : AggregationMethod.Panjer, options)
            : new(zero, [new(weight, model)], plan.Run(model, Math.Log(options.TailProbability), work).Times(weight), plan.Method, options);
    }

    /// <summary>The answer, accurate relative to itself plus <paramref name="floor"/>.</summary>
    public double Answer(Query query, long point, double floor = 0)
    {
        double value = Settle(query, point, estimate => estimate.Error <= Tolerance * (estimate.Value + floor));

        // Only rounding that is within the tolerance can take a value out of range.
        return Math.Clamp(value, 0, query is Query.ExcessAbove or Query.ExcessBelow ? double.PositiveInfinity : 1);
    }

    /// <summary>The first point, going towards <paramref name="side"/>, that has at least <paramref name="level"/> at or before it.</summary>
    public long Quantile(double level, int side)
    {
        // The smaller of the two tails is compared, since it alone is known to full relative accuracy.
        (int tailSide, double target) = level > 0.5 ? (side, (1 - level) * (1 + Tie)) : (-side, level * (1 - Tie));
        bool Reached(long point)
        {
            (Query query, long from) = tailSide > 0 ? (Query.Above, point) : (Query.Below, point + 1);
            double tail = Settle(query, from, estimate => estimate.Error <= Math.Max(Tolerance * estimate.Value, Math.Abs(estimate.Value - target) / 2));
            return tailSide > 0 ? tail <= target : tail >= target;
        }

        (long low, long high) = (-1, stored.End);
        for (long step = Math.Max(stored.Values.Length, 1); !Reached(high); step *= 2)
        {
            (low, high) = (high, high + step);
        }

        while (high - low > 1)
        {
            long middle = low + (high - low) / 2;
            (low, high) = Reached(middle) ? (low, middle) : (middle, high);
        }

        return high;
    }

    private double Settle(Query query, long point, Func<Estimate, bool> isEnough)
    {
        (double known, bool isAll) = Known(query, point);
        double value = known;
        bool Settles(Window? window)
        {
            if (window?.Read(query, point) is not Estimate estimate)
            {
                return false;
            }

            value = known + estimate.Value;
            return estimate.Error < 1e-312 || isEnough(new(value, estimate.Error));
        }

        if (isAll || Settles(stored))
        {
            return value;
        }

        lock (gate)
        {
            if (Settles(exact) || recent.Exists(Settles))
            {
                return value;
            }

            int side = point > Mean / PositiveMass ? 1 : -1;
            (double tilt, double logBound) = Window.Side(query) == -side ? (0, 0) : Bounds().Saddle(side, point);
            return logBound < LogUnderflow ? known : Refine(point, tilt, logBound, Settles) ? value : known + exact!.Read(query, point).Value;
        }
    }

    /// <summary>What the mass at 0 adds to an answer, and whether the limits of the support leave nothing else to compute.</summary>
    private (double Value, bool IsAll) Known(Query query, long point) => query switch
    {
        Query.At => (point == 0 ? zero : 0, point < Least || point > Most),
        Query.Above => point < 0 || point < Least && zero == 0 ? (1, true) : point < Least ? (PositiveMass, true) : (0, point >= Most),
        Query.Below => point > Most ? (1, true) : (point > 0 ? zero : 0, point <= Least),
        Query.ExcessAbove => point <= 0 ? (Mean - point, true) : (0, point >= Most),
        _ => (Math.Max(point, 0) * zero, point <= Least),
    };

    /// <summary>Computes better windows until one settles the question. False if even the deepest has not, when the answer underflows.</summary>
    private bool Refine(long point, double tilt, double logBound, Func<Window, bool> settles)
    {
        double logTail = Math.Max(Math.Min(logBound, 0) + LogMargin, LogUnderflow);
        Plan[] plans = ExactPlans(point, logTail);
        double exactCost = Array.TrueForAll(plans, plan => plan.Fits(options)) ? plans.Sum(plan => plan.Cost) : double.PositiveInfinity;
        if ((method == AggregationMethod.Fft || double.IsInfinity(exactCost)) && Tilted(tilt, exactCost) is Window tilted)
        {
            recent.Insert(0, tilted);
            recent.RemoveRange(Math.Min(recent.Count, 4), Math.Max(recent.Count - 4, 0));
            if (settles(tilted))
            {
                return true;
            }
        }

        return settles(exact = Exact(point, logTail))
            || logTail > LogUnderflow && settles(exact = Exact(point, LogUnderflow));
    }

    private Plan[] ExactPlans(long point, double logTail)
    {
        double[] ends = Array.ConvertAll(parts, part => Plan.EndOf(part.Model, logTail));
        double end = Math.Max(ends.Max(), point + 1);
        return Array.ConvertAll(parts, part => Plan.Exact(part.Model, logTail, end, options));
    }

    private Window Exact(long point, double logTail)
    {
        // A refusal names the limits of the deepest pass, which the question may turn out to need.
        static Demand Largest(Plan[] plans) => new(
            plans.Max(plan => plan.Points),
            plans.Max(plan => Math.Max(plan.Bytes, plans.Length > 1 ? 16 * plan.Points : 0)));
        Plan[] plans = ExactPlans(point, logTail);
        Largest(plans).Check(options, Purpose, atWorst: Largest(ExactPlans(point, LogUnderflow)));
        return Sum(i => plans[i].Run(parts[i].Model, logTail, default));
    }

    /// <summary>Null if it would not fit, or would cost more than <paramref name="budget"/>.</summary>
    private Window? Tilted(double tilt, double budget)
    {
        SectorModel[] models = Array.ConvertAll(parts, part => part.Model.Tilt(tilt));
        if (Array.Exists(models, model => !(model.PositiveMass > 1e-290)))
        {
            return null;
        }

        Plan[] plans = Array.ConvertAll(models, model => Plan.Transform(model, LogMargin, Plan.EndOf(model, LogMargin)));
        return Array.TrueForAll(plans, plan => plan.Fits(options)) && plans.Sum(plan => plan.Cost) < budget
            ? Sum(i => plans[i].Run(models[i], LogMargin, default).Untilt(tilt, parts[i].Model.PositiveCumulant(tilt)))
            : null;
    }

    private Window Sum(Func<int, Window> compute)
    {
        Window sum = compute(0).Times(parts[0].Weight);
        for (int i = 1; i < parts.Length; i++)
        {
            sum = Window.Mix(new(sum), new(compute(i), parts[i].Weight), options);
        }

        return sum;
    }

    private Chernoff Bounds()
    {
        double Cumulant(double t)
        {
            double[] logs = Array.ConvertAll(parts, part => Math.Log(part.Weight) + part.Model.PositiveCumulant(t));
            double largest = logs.Max();
            return largest + Math.Log(logs.Sum(log => Math.Exp(log - largest)));
        }

        return new(Cumulant, stored.Values.Length / 20.0 + 1, parts.Min(part => part.Model.Sizes[0]), parts.Max(part => part.Model.Sizes[^1]));
    }

    /// <summary>A model, and the probability that the total comes from it and is above 0.</summary>
    internal readonly record struct Part(double Weight, SectorModel Model);
}
