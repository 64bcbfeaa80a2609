using Mortality.Numerics;
using Mortality.Validation;

namespace Mortality.Charts;

public static partial class Chart
{
    /// <summary>A backtest's score by the number of years ahead, one line for each model.</summary>
    /// <param name="result">The backtest.</param>
    /// <param name="options">Size, title and caption.</param>
    /// <param name="measure">The score to draw. A coverage is drawn with the level that the intervals claim.</param>
    /// <remarks>A model that failed has no line, and a note names it.</remarks>
    public static string BacktestByHorizon(BacktestResult result, ChartOptions? options = null, BacktestMeasure measure = BacktestMeasure.Misallocated)
    {
        ArgumentNullException.ThrowIfNull(result);
        (string label, Func<BacktestScore, double?> read) = Measure(Require.Defined(measure));
        bool coverage = measure is BacktestMeasure.Coverage or BacktestMeasure.LifeExpectancyCoverage;
        var figure = new Figure($"Backtest: {(coverage ? "coverage of the intervals" : "forecast error")} by horizon", options);
        figure.Note($"Last fitted year{(result.Origins.Count > 1 ? " of each run" : "")}: {Runs(result.Origins)}.");
        Panel panel = new Panel().Reaching(0);

        // A model keeps its pen whether or not the others fail.
        foreach ((ModelScores model, Pen pen) in result.Models.Zip(Palette.Pens(result.Models.Count, nameof(result))))
        {
            figure.Note($"{model.Name} failed and has no line.", model.Failed);
            if (!model.Failed)
            {
                (double X, double Y)[] points = [.. Enumerable.Range(1, model.Horizon).Select(years => ((double)years, read(model.AtHorizon(years)) ?? double.NaN))];
                int[] gaps = [.. points.Where(point => double.IsNaN(point.Y)).Select(point => (int)point.X)];
                figure.Note($"Gaps in {model.Name}: there was nothing to measure at horizon {Runs(gaps)}.", gaps.Length > 0);
                figure.Legend.Add(model.Name, pen);
                panel.Line(points, pen);
            }
        }

        if (coverage && panel.X.Length >= 0)
        {
            var claimed = new Pen(Palette.Grey, 1.2);
            figure.Legend.Add($"claimed, {Percent(result.Settings.Level)}", claimed);
            panel.Line([(panel.X.Low, 100 * result.Settings.Level), (panel.X.High, 100 * result.Settings.Level)], claimed);
        }

        return figure.ToSvg(new PanelGrid("Years ahead", label, [panel]));
    }

    private static (string Label, Func<BacktestScore, double?> Read) Measure(BacktestMeasure measure) => measure switch
    {
        BacktestMeasure.Misallocated => ("Misallocated deaths, % of observed", score => 100 * score.Misallocated),
        BacktestMeasure.Bias => ("Forecast less observed deaths, % of observed", score => 100 * score.Bias),
        BacktestMeasure.LogRateError => ("Root mean square error of log rates", score => score.LogRateError),
        BacktestMeasure.LifeExpectancyError => ("Mean absolute error of life expectancy, years", score => score.LifeExpectancyError),
        BacktestMeasure.Coverage => ("Cells inside their interval, %", score => 100 * score.Coverage),
        BacktestMeasure.LifeExpectancyCoverage => ("Life expectancies inside their interval, %", score => 100 * score.LifeExpectancyCoverage),
        _ => ("Interval score per observed death", score => score.IntervalScore),
    };
}
