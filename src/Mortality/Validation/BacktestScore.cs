using Mortality.Numerics;

namespace Mortality.Validation;

/// <summary>The errors of forecasts over a set of cells. Forecast deaths are the forecast rate times the observed exposure.</summary>
/// <remarks>A measure is null where there is nothing to measure: no deaths, no paths, no cell large enough, or no life table.</remarks>
public sealed class BacktestScore
{
    private readonly Tally tally;

    internal BacktestScore(Tally tally) => this.tally = tally;

    /// <summary>The cells scored, by age, year and cause, each counted once for every origin that forecast it.</summary>
    public int Cells => tally.Cells;

    /// <summary>The sum of the absolute errors in deaths, over the observed deaths.</summary>
    /// <remarks>Forecasts of 90 and 110 for 100 and 100 deaths misallocate 0.1.</remarks>
    public double? Misallocated => Ratio(tally.Misallocated, tally.Deaths);

    /// <summary>Forecast deaths over observed deaths, less 1: positive if the forecast was too high.</summary>
    public double? Bias => Ratio(tally.Excess, tally.Deaths);

    /// <summary>The root mean square of log((forecast deaths + 1/2) / (observed deaths + 1/2)). Every cell counts alike, the empty ones too.</summary>
    public double? LogRateError => Ratio(tally.SquaredLogError, tally.Cells) is double mean ? Math.Sqrt(mean) : null;

    /// <summary>
    /// The mean absolute error of period life expectancy, in years: at the data's first age, or at the group's in a
    /// score by age. Null in a score by cause.
    /// </summary>
    /// <remarks>It assumes a constant force in each group. If the last group is closed, only the years up to its end count.</remarks>
    public double? LifeExpectancyError => Ratio(tally.ExpectancyError, tally.Tables);

    /// <summary>The share of the <see cref="CoverageCells"/> whose deaths fell inside the interval of the paths, with Poisson noise added.</summary>
    public double? Coverage => Ratio(tally.Covered, tally.Counted);

    /// <summary>The cells that had an interval and at least <see cref="Backtest.CoverageMinimumDeaths"/>.</summary>
    public int CoverageCells => tally.Counted;

    /// <summary>The share of observed life expectancies that fell inside their intervals.</summary>
    public double? LifeExpectancyCoverage => Ratio(tally.TablesCovered, tally.TableIntervals);

    /// <summary>The interval's width plus 2 / (1 - level) times any miss, summed over all cells, over the observed deaths. Lower is better.</summary>
    /// <remarks>Unlike coverage, it cannot be improved by intervals that are wider than the truth.</remarks>
    public double? IntervalScore => tally.Intervals > 0 ? Ratio(tally.IntervalScore, tally.Deaths) : null;

    /// <summary>The measures as a table of one row.</summary>
    public override string ToString() => Table("Backtest score", "", [("all", this)]).ToString();

    /// <summary>A table with one score to a row; a null score is shown as failed.</summary>
    internal static TextTable Table(string title, string heading, IEnumerable<(object Label, BacktestScore? Score)> rows)
    {
        static string Percent(double? share) => share is null ? "-" : Invariant($"{100 * share:F1}%");
        static string Number(double? value) => value is null ? "-" : Invariant($"{value:F3}");
        var table = new TextTable(title, heading, "misallocated", "bias", "log-rate error", "e error", "coverage", "e coverage", "interval score");
        foreach ((object label, BacktestScore? score) in rows)
        {
            table.Add(score is null
                ? [label, "failed"]
                : [label, Percent(score.Misallocated), Percent(score.Bias), Number(score.LogRateError), Number(score.LifeExpectancyError),
                    Percent(score.Coverage), Percent(score.LifeExpectancyCoverage), Number(score.IntervalScore)]);
        }

        return table;
    }

    private static double? Ratio(double sum, double count) => count > 0 ? sum / count : null;
}
