namespace Mortality.Validation;

/// <summary>The sums behind a <see cref="BacktestScore"/>. They add over cells, years and origins.</summary>
internal readonly record struct Tally(
    int Cells, double Deaths, double Misallocated, double Excess, double SquaredLogError, int Intervals, double IntervalScore, int Counted, int Covered,
    int Tables, double ExpectancyError, int TableIntervals, int TablesCovered)
{
    public static Tally OfCell(double expected, double deaths, (double Lower, double Upper)? interval, Backtest settings)
    {
        double logError = Math.Log((expected + 0.5) / (deaths + 0.5));
        Tally tally = default(Tally) with
        {
            Cells = 1,
            Deaths = deaths,
            Misallocated = Math.Abs(expected - deaths),
            Excess = expected - deaths,
            SquaredLogError = logError * logError,
        };
        if (interval is not var (lower, upper))
        {
            return tally;
        }

        double miss = Math.Max(0, Math.Max(lower - deaths, deaths - upper));
        int counted = deaths >= settings.CoverageMinimumDeaths ? 1 : 0;
        return tally with
        {
            Intervals = 1,
            IntervalScore = upper - lower + 2 / (1 - settings.Level) * miss,
            Counted = counted,
            Covered = miss == 0 ? counted : 0,
        };
    }

    public static Tally OfExpectancy(double expected, double observed, (double Lower, double Upper)? interval) => default(Tally) with
    {
        Tables = 1,
        ExpectancyError = Math.Abs(expected - observed),
        TableIntervals = interval is null ? 0 : 1,
        TablesCovered = observed >= interval?.Lower && observed <= interval?.Upper ? 1 : 0,
    };

    public static Tally operator +(Tally x, Tally y) => new(
        x.Cells + y.Cells, x.Deaths + y.Deaths, x.Misallocated + y.Misallocated, x.Excess + y.Excess, x.SquaredLogError + y.SquaredLogError,
        x.Intervals + y.Intervals, x.IntervalScore + y.IntervalScore, x.Counted + y.Counted, x.Covered + y.Covered,
        x.Tables + y.Tables, x.ExpectancyError + y.ExpectancyError, x.TableIntervals + y.TableIntervals, x.TablesCovered + y.TablesCovered);
}

/// <summary>The tallies of one run, by position on each axis.</summary>
internal sealed class Tallies(Layout layout)
{
    public Layout Layout => layout;

    public Tally[] ByHorizon { get; } = new Tally[layout.Years.Count];

    public Tally[] ByCause { get; } = new Tally[layout.Causes.Count];

    public Tally[] ByAge { get; } = new Tally[layout.Ages.Count];

    public Tally Overall => ByHorizon.Aggregate((sum, tally) => sum + tally);

    public void AddCell(int place, Tally tally)
    {
        (int a, int t, int c) = layout.Positions(place);
        ByAge[a] += tally;
        ByHorizon[t] += tally;
        ByCause[c] += tally;
    }

    /// <summary>Life expectancy counts for its own age, and at the first age for its year too.</summary>
    public void AddExpectancy(int place, Tally tally)
    {
        (int a, int t, _) = layout.Positions(place);
        ByAge[a] += tally;
        ByHorizon[t] += a == 0 ? tally : default;
    }
}
