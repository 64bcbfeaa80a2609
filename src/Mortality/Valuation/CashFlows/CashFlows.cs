using Mortality.Numerics;

namespace Mortality.Valuation;

/// <summary>
/// The expected payments of a contract or a portfolio by calendar year and kind, and how their value moves with
/// interest.
/// </summary>
/// <remarks>
/// A payment on an anniversary of the valuation date counts in the year that it begins if it is in advance, and
/// otherwise in the year that it ends. The last year also holds the little that a contract for life pays after it.
/// </remarks>
public sealed class CashFlows
{
    /// <summary>The table ends when what is left of each kind is at most this part of it, or at its longest.</summary>
    private const double Remainder = 1e-9;
    private const int MostYears = 300;

    /// <summary>A printed table has a row for each of its first years, and then one for each band.</summary>
    private const int SingleRows = 10, Band = 5;

    private readonly string title;
    private readonly double[][] payments;
    private readonly TimeWeights[] values;
    private readonly Findings findings;

    internal CashFlows(string title, CashFlowSums sums, CohortSource source)
    {
        this.title = title;
        values = sums.Values;
        findings = source.Findings;
        int needed = sums.Payments.Max(YearsWorthShowing);
        int years = Math.Min(needed, MostYears);
        Years = new(source.Basis.Year, source.Basis.Year + years - 1);
        payments = Array.ConvertAll(sums.Payments, byYear => Shortened(byYear, years));
        Kinds = ValueList.Of(
            Enum.GetValues<CashFlowKind>().Where(kind => Array.Exists(payments[(int)kind], paid => paid != 0)));

        string[] late = needed > years || sums.IsCutShort
            ? [Invariant($"Payments go on long after {Years.Last}. That year holds those with any value.")]
            : [];
        Notes = ValueList.Of([.. findings.Notes, .. late]);
    }

    /// <summary>The calendar years, from that of the valuation.</summary>
    public YearRange Years { get; }

    /// <summary>The kinds of which something is paid.</summary>
    public IReadOnlyList<CashFlowKind> Kinds { get; }

    /// <summary>The value and duration of all that is paid out: benefits and expenses.</summary>
    public CashFlowValue Outgo => new(OutgoWeights, scale: 0);

    /// <summary>The value and duration of the outgo less the premiums. Its present value is the provisions.</summary>
    public CashFlowValue Net => new(OutgoWeights + -1 * values[(int)CashFlowKind.Premiums], scale: OutgoWeights.Value);

    /// <summary>The assumptions and approximations that the payments rest on.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>The warnings of the rates that bear on the ages and years used.</summary>
    public IReadOnlyList<MortalityWarning> Warnings => field ??= findings.Warnings;

    private TimeWeights OutgoWeights => values[..(int)CashFlowKind.Premiums].Aggregate((sum, next) => sum + next);

    /// <summary>A kind's heading in a table or a chart, such as "death benefits".</summary>
    public static string NameOf(CashFlowKind kind) =>
        kind == CashFlowKind.DeathBenefits ? "death benefits" : Require.Defined(kind).ToString().ToLowerInvariant();

    /// <summary>
    /// The expected payments of one kind in a calendar year, undiscounted. Premiums are positive too.
    /// </summary>
    public double Amount(int year, CashFlowKind kind) => payments[(int)Require.Defined(kind)][Years.IndexOf(year)];

    /// <summary>The expected outgo less the premiums in a calendar year, undiscounted.</summary>
    public double NetAmount(int year) =>
        Kinds.Sum(kind => kind == CashFlowKind.Premiums ? -Amount(year, kind) : Amount(year, kind));

    /// <summary>The value and duration of one kind.</summary>
    public CashFlowValue Of(CashFlowKind kind) => new(values[(int)Require.Defined(kind)], scale: 0);

    /// <summary>
    /// The first ten years singly and the rest in fives, with each kind's value, duration and convexity.
    /// </summary>
    public override string ToString()
    {
        var table = new TextTable($"Expected cash flows: {title}", ["year", .. Kinds.Select(NameOf), "net outgo"]);
        for (int first = Years.First, last; first <= Years.Last; first = last + 1)
        {
            last = Math.Min(first - Years.First < SingleRows ? first : first + Band - 1, Years.Last);
            var band = new YearRange(first, last);
            table.Add(
            [
                first == last ? Invariant($"{first}") : Invariant($"{first}-{last}"),
                .. Kinds.Select(kind => Money.Show(band.Sum(year => Amount(year, kind)))),
                Money.Show(band.Sum(NetAmount)),
            ]);
        }

        CashFlowValue[] columns = [.. Kinds.Select(Of), Net];
        void Row(string name, Func<CashFlowValue, double?> figure) =>
            table.Add(
                [name, .. columns.Select(column => figure(column) is double value ? Invariant($"{value:F2}") : "-")]);
        table.Add(["present value", .. columns.Select(column => Money.Show(column.PresentValue))]);
        Row("duration", column => column.Duration);
        Row("modified duration", column => column.ModifiedDuration);
        Row("convexity", column => column.Convexity);
        return table.ToString([.. Notes, .. Warnings.Lines()]);
    }

    private static int YearsWorthShowing(List<double> byYear)
    {
        double spare = Remainder * byYear.Sum(Math.Abs);
        int years = byYear.Count;
        while (years > 1 && Math.Abs(byYear[years - 1]) <= spare)
        {
            years--;
            spare -= Math.Abs(byYear[years]);
        }

        return Math.Max(years, 1);
    }

    private static double[] Shortened(List<double> byYear, int years)
    {
        var shortened = new double[years];
        foreach ((int year, double amount) in byYear.Index())
        {
            shortened[Math.Min(year, years - 1)] += amount;
        }

        return shortened;
    }
}

/// <summary>The present value of some cash flows, and how it moves with interest.</summary>
/// <remarks>The ratios are null if the present value is 0, as that of a policy on its own gross premium is.</remarks>
public sealed class CashFlowValue
{
    /// <summary>A net value below this part of the outgo is 0 but for rounding.</summary>
    private const double Cancelled = 1e-12;

    internal CashFlowValue(TimeWeights sums, double scale)
    {
        PresentValue = sums.Value;
        if (Math.Abs(sums.Value) > Cancelled * scale)
        {
            Duration = sums.Time / sums.Value;
            ModifiedDuration = sums.Slope / sums.Value;
            Convexity = sums.Curvature / sums.Value;
        }
    }

    /// <summary>The expected present value.</summary>
    public double PresentValue { get; }

    /// <summary>
    /// Macaulay's duration: the mean time of the payments in years, weighted by their present values.
    /// </summary>
    public double? Duration { get; }

    /// <summary>
    /// The relative fall in value for a rise in every yearly forward rate. At a flat rate i it is Duration / (1 + i).
    /// </summary>
    public double? ModifiedDuration { get; }

    /// <summary>
    /// The second derivative in the same shift, over the value. At a flat rate, the mean of t (t + 1) / (1 + i)^2.
    /// </summary>
    public double? Convexity { get; }

    /// <summary>The value and the three ratios.</summary>
    public override string ToString() => $"present value {Money.Show(PresentValue)}" + (Duration is null
        ? ""
        : Invariant($", duration {Duration:F2}, modified duration {ModifiedDuration:F2}, convexity {Convexity:F2}"));
}
