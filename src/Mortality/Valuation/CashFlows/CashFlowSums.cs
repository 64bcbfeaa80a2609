namespace Mortality.Valuation;

/// <summary>Adds up contracts' expected payments by kind and year, and the sums from which durations come.</summary>
internal sealed class CashFlowSums
{
    public const int Kinds = (int)CashFlowKind.Premiums + 1;

    /// <summary>Contracts for life are followed until this part of them is left, which is below rounding.</summary>
    private const double Negligible = 1e-17;

    /// <summary>Payments that fade more slowly than their value are followed for this many years at most.</summary>
    private const int LongestTable = 5000;

    private readonly double[][] scratch = [[], [], [], []];

    /// <summary>For each kind, the expected payments of each year.</summary>
    public List<double>[] Payments { get; } = [.. Enumerable.Range(0, Kinds).Select(_ => new List<double>())];

    /// <summary>For each kind, the present value and its weighted sums.</summary>
    public TimeWeights[] Values { get; } = new TimeWeights[Kinds];

    /// <summary>Whether some payments go on, with no value left, after the years that were followed.</summary>
    public bool IsCutShort { get; private set; }

    /// <summary>Adds the contract that the engine has taken up, with these amounts of its parts.</summary>
    public void Add(Projector projector, ReadOnlySpan<double> amounts)
    {
        // The mean comes first, so that a value that is infinite is refused as such.
        projector.AddValues(new double[amounts.Length]);
        double fade = projector.YearsToFade(power: 0, Negligible);
        IsCutShort |= fade > LongestTable;
        int years = Math.Max(projector.YearsToConverge(moment: 1, Negligible), (int)Math.Min(fade, LongestTable));
        projector.Restart(default, years);
        foreach (Flow flow in projector.Plan.Flows)
        {
            // Premiums are shown as received.
            double amount = flow.Kind == CashFlowKind.Premiums ? -amounts[flow.Part] : amounts[flow.Part];
            if (amount != 0)
            {
                AddPayments(projector, flow, amount);
                Values[(int)flow.Kind] += amount * Weigh(projector, flow);
            }
        }
    }

    /// <summary>Adds other sums to these, and returns these.</summary>
    public CashFlowSums Add(CashFlowSums other)
    {
        for (int kind = 0; kind < Kinds; kind++)
        {
            Values[kind] += other.Values[kind];
            foreach ((int year, double amount) in other.Payments[kind].Index())
            {
                Add(Payments[kind], year, amount);
            }
        }

        IsCutShort |= other.IsCutShort;
        return this;
    }

    private static void Add(List<double> byYear, int year, double amount)
    {
        while (byYear.Count <= year)
        {
            byYear.Add(0);
        }

        byYear[year] += amount;
    }

    private Span<double> Scratch(int which, int years)
    {
        if (scratch[which].Length < years)
        {
            scratch[which] = new double[2 * years];
        }

        Span<double> byYear = scratch[which].AsSpan(0, years);
        byYear.Clear();
        return byYear;
    }

    private void AddPayments(Projector projector, Flow flow, double amount)
    {
        Span<double> paid = Scratch(3, projector.Years);
        projector.AddPayments(flow, paid);

        // A maturity on an anniversary is shown in the year that it ends.
        int shift = flow is { Kind: CashFlowKind.Maturities, Offset: 0 } ? 1 : 0;
        for (int year = shift; year < paid.Length; year++)
        {
            if (paid[year] != 0)
            {
                Add(Payments[(int)flow.Kind], year - shift, amount * paid[year]);
            }
        }
    }

    private TimeWeights Weigh(Projector projector, Flow flow)
    {
        // The value in each year, and the same times u and u^2, where u is the time of payment within the year.
        Span<double> value = Scratch(0, projector.Years);
        Span<double> once = Scratch(1, projector.Years);
        Span<double> twice = Scratch(2, projector.Years);
        projector.Value(flow, value);
        projector.Value(flow, once, power: 1);
        projector.Value(flow, twice, power: 2);

        // If every forward rate rises by e, the log of the discount to k + u falls by (a + u v) e - (b + u v^2) e^2 /
        // 2, where v is year k's discount factor, and a and b are the sums of v and v^2 over the years before.
        TimeWeights sums = default;
        double a = 0, b = 0;
        for (int k = 0; k < value.Length; k++)
        {
            double v = projector.Interest.Factor[k];
            sums += new TimeWeights(
                Value: value[k],
                Time: k * value[k] + once[k],
                Slope: a * value[k] + v * once[k],
                Curvature: (a * a + b) * value[k] + (2 * a + v) * v * once[k] + v * v * twice[k]);
            a += v;
            b += v * v;
        }

        return sums;
    }
}

/// <summary>A present value and its weighted sums, all of which add up over payments.</summary>
/// <param name="Value">The present value.</param>
/// <param name="Time">The sum of time times present value.</param>
/// <param name="Slope">Minus the derivative of the value in a parallel shift of the forward rates.</param>
/// <param name="Curvature">The second derivative.</param>
internal readonly record struct TimeWeights(double Value, double Time, double Slope, double Curvature)
{
    public static TimeWeights operator +(TimeWeights a, TimeWeights b) =>
        new(a.Value + b.Value, a.Time + b.Time, a.Slope + b.Slope, a.Curvature + b.Curvature);

    public static TimeWeights operator *(double factor, TimeWeights a) =>
        new(factor * a.Value, factor * a.Time, factor * a.Slope, factor * a.Curvature);
}
