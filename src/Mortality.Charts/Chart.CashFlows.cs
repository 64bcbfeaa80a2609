using Mortality.Valuation;
using OxyPlot;

namespace Mortality.Charts;

public static partial class Chart
{
    /// <summary>The chart of cash flows stops when this part of the payments is left, too little to see.</summary>
    private const double UnseenCashFlow = 1e-4;

    /// <summary>
    /// Expected cash flows by year: benefits and expenses stacked above 0, premiums below, and a line for the net
    /// outgo.
    /// </summary>
    /// <param name="flows">From a contract's value or from a portfolio.</param>
    /// <param name="options">Size, title and caption.</param>
    /// <param name="currency">The unit of the amounts, such as "EUR", for the vertical axis.</param>
    /// <remarks>
    /// Late years that together hold a ten-thousandth of the payments are left out, and a note says so.
    /// </remarks>
    public static string CashFlows(CashFlows flows, ChartOptions? options = null, string? currency = null)
    {
        ArgumentNullException.ThrowIfNull(flows);
        var figure = new Figure("Expected cash flows", options);
        int[] years = VisibleYears(flows);
        Panel panel = new Panel().Reaching(0).StartingAt(years[0] - 0.5).StartingAt(years[^1] + 0.5);
        var outgo = new double[years.Length];
        foreach (CashFlowKind kind in flows.Kinds)
        {
            List<(double X, double Low, double High)> bars = [];
            foreach ((int i, int year) in years.Index())
            {
                double amount = flows.Amount(year, kind);
                double low = kind == CashFlowKind.Premiums ? -amount : outgo[i];
                bars.AddRange([(year - 0.5, low, low + amount), (year + 0.5, low, low + amount)]);
                outgo[i] += kind == CashFlowKind.Premiums ? 0 : amount;
            }

            OxyColor colour = kind == CashFlowKind.Premiums ? Palette.Grey : Palette.Fills[1 + (int)kind];
            figure.Legend.Add(Mortality.Valuation.CashFlows.NameOf(kind), colour);
            panel.Band(bars, colour);
        }

        if (flows.Kinds.Contains(CashFlowKind.Premiums))
        {
            figure.Legend.Add("net outgo", new Pen(Palette.Ink));
            panel.Line(years.Select(year => ((double)year, flows.NetAmount(year))), new Pen(Palette.Ink));
        }

        figure.Warn(flows.Warnings);
        figure.Note($"Outgo: {flows.Outgo}.", flows.Outgo.Duration is not null);
        figure.Note("Nothing is paid.", flows.Kinds.Count == 0);
        figure.Note(
            Invariant($"Payments after {years[^1]} are too small to show on this scale."),
            years[^1] < flows.Years.Last);
        string unit = string.IsNullOrWhiteSpace(currency) ? "in the unit of the amounts" : currency;
        return figure.ToSvg(new PanelGrid(YearLabel, $"Expected payments, {unit}", [panel]));
    }

    private static int[] VisibleYears(CashFlows flows)
    {
        double[] paid = [.. flows.Years.Select(year => flows.Kinds.Sum(kind => flows.Amount(year, kind)))];
        double spare = UnseenCashFlow * paid.Sum();
        int count = paid.Length;
        while (count > 1 && paid[count - 1] <= spare)
        {
            count--;
            spare -= paid[count];
        }

        return [.. flows.Years.Take(count)];
    }
}
