using Mortality.Models;
using OxyPlot;

namespace Mortality.Charts;

public static partial class Chart
{
    /// <summary>Deviance residuals by year and age, one panel for each cause. Red is more deaths than fitted and blue is fewer.</summary>
    /// <param name="residuals">A fit's <see cref="IFactorFit.Residuals"/>.</param>
    /// <param name="options">Size, title and caption.</param>
    /// <param name="causes">The causes to draw, in order; all by default.</param>
    /// <remarks>
    /// The colours change at 1, 2 and 3 either side of 0, or at a round multiple of those if over a tenth of the cells would be beyond the last.
    /// Cells that the fit left out are grey.
    /// </remarks>
    public static string ResidualHeatMap(CellResiduals residuals, ChartOptions? options = null, IEnumerable<string>? causes = null)
    {
        ArgumentNullException.ThrowIfNull(residuals);
        string[] chosen = Choose(residuals.Causes, causes);
        double?[] cells = [.. from cause in chosen from year in residuals.Years from ages in residuals.Ages select residuals.Deviance(ages.Start, year, cause)];
        double[] sizes = [.. cells.OfType<double>().Where(double.IsFinite).Select(Math.Abs).Order()];
        double step = Scale.RoundStep(Math.Max(1, sizes.ElementAtOrDefault(sizes.Length * 9 / 10) / 3));

        var figure = new Figure("Deviance residuals by year and age", options);
        string Edge(int steps) => Scale.Amount(steps * step, 1);
        string[] names = [$"below {Edge(-3)}", $"{Edge(-3)} to {Edge(-2)}", $"{Edge(-2)} to {Edge(-1)}", $"{Edge(-1)} to {Edge(1)}",
            $"{Edge(1)} to {Edge(2)}", $"{Edge(2)} to {Edge(3)}", $"above {Edge(3)}"];
        foreach ((string name, OxyColor colour) in names.Zip(Palette.Diverging))
        {
            figure.Legend.Add(name, colour);
        }

        int leftOut = cells.Count(cell => cell is null);
        if (leftOut > 0)
        {
            figure.Legend.Add("left out", Palette.Grey);
        }

        figure.Note("Red is more deaths than fitted, blue fewer. Poisson noise alone keeps about 95% of residuals between -2 and 2.");
        figure.Note(Invariant($"Cells that the fit left out are grey gaps: {leftOut:N0} of {cells.Length:N0}."), leftOut > 0);
        return figure.ToSvg(new PanelGrid(YearLabel, AgeLabel, [.. chosen.Select(cause => HeatPanel(residuals, cause, step))]) { YKind = ScaleKind.Whole });
    }

    /// <summary>A multinomial logit's residuals against fitted values, normal quantiles, and scale against location.</summary>
    /// <param name="diagnostics">A fit's <see cref="MultinomialLogitFit.Diagnostics"/>.</param>
    /// <param name="options">Size, title and caption.</param>
    /// <remarks>Points that are farther from the middle 98% than five times its span are left off the scale. A note counts them and gives the farthest.</remarks>
    public static string RegressionDiagnostics(LogitDiagnostics diagnostics, ChartOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(diagnostics);
        var figure = new Figure("Regression diagnostics", options);
        int cells = diagnostics.Residuals.Count, exact = diagnostics.Residuals.Count(cell => cell.Standardised is null);
        figure.Note(Invariant($"One dot for each of {cells:N0} cells. The curves are LOWESS smooths; the straight line passes through the quartiles."));
        figure.Note(Invariant($"Cells that are fitted exactly have no standardised residual and appear in the first panel only: {exact:N0}."), exact > 0);
        return figure.ToSvg(Scatter(figure, diagnostics.ResidualsAgainstFitted), Scatter(figure, diagnostics.NormalQuantiles), Scatter(figure, diagnostics.ScaleLocation));
    }

    private static PanelGrid Scatter(Figure figure, DiagnosticPlot plot)
    {
        // One death where almost none is expected has a residual in the millions, which would flatten all the others into a line.
        double[] sorted = [.. plot.Points.Select(point => point.Y).Where(double.IsFinite).Order()];
        double low = sorted.ElementAtOrDefault(sorted.Length / 100), high = sorted.ElementAtOrDefault(sorted.Length - 1 - sorted.Length / 100);
        double reach = high > low ? 5 * (high - low) : double.MaxValue / 2;
        ILookup<bool, (double X, double Y)> drawn = plot.Points.ToLookup(point => point.Y >= low - reach && point.Y <= high + reach);
        if (drawn[false].Any())
        {
            double farthest = drawn[false].MaxBy(point => Math.Abs(point.Y)).Y;
            string where = double.IsFinite(farthest) ? $"at {Scale.Amount(farthest, Math.Abs(farthest) / 100)}" : "unbounded";
            figure.Note(Invariant($"{plot.Title}: {drawn[false].Count():N0} off the scale, the farthest {where}."));
        }

        Panel panel = new Panel(plot.Title).Dots(drawn[true], Palette.Tint(0.7), sorted.Length > 500 ? 1 : 2).Line(plot.Line, new(Palette.Vermilion));
        return new(Capital(plot.XLabel), Capital(plot.YLabel), [panel]) { XKind = ScaleKind.Number };
    }

    private static Panel HeatPanel(CellResiduals residuals, string cause, double step)
    {
        // Neighbouring ages of one colour are joined, which keeps single-age maps small.
        List<(OxyColor Colour, int Year, int From, int To)> runs = [];
        foreach (int year in residuals.Years)
        {
            foreach (AgeGroup group in residuals.Ages)
            {
                OxyColor colour = residuals.Deviance(group.Start, year, cause) is double value
                    ? Palette.Diverging[3 + (int)Math.Clamp(value / step, -3, 3)]
                    : Palette.Grey;
                if (group.Start == residuals.Ages.Start || runs[^1].Colour != colour)
                {
                    runs.Add((colour, year, group.Start, group.Start));
                }

                runs[^1] = runs[^1] with { To = DrawnEnd(residuals.Ages, group) };
            }
        }

        var panel = new Panel(CauseTitle(cause));
        foreach (IGrouping<OxyColor, (int Year, int From, int To)> cells in runs.GroupBy(run => run.Colour, run => (run.Year, run.From, run.To)))
        {
            panel.Columns([.. cells], cells.Key);
        }

        return panel;
    }
}
