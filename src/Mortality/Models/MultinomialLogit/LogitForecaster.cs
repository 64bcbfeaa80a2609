using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>Carries every series' log-odds past the data, centrally or at random, and turns them into central rates.</summary>
internal sealed class LogitForecaster
{
    private const int Shapes = LogitTerm.TimeShapes;

    /// <summary>A trend through n steps of a random walk is off by one step over root n. Trends change, so no more steps than this count.</summary>
    private const int TrendLife = 10;

    private readonly LogitDesign design;
    private readonly OddsScale[] scales;
    private readonly double[] curves;
    private readonly LogitStart[] starts;
    private readonly BlockCholesky? information;
    private readonly LogitVolatility? volatility;
    private readonly double damping = 1;

    /// <summary>The value of t in the year that forecasts start from.</summary>
    private readonly int origin;

    public LogitForecaster(LogitEstimate estimate, List<FitNote> notes)
    {
        (design, scales, information, origin) = (estimate.Design, estimate.Counts.Scales, estimate.Information, estimate.Counts.LastYear + 1);
        (curves, starts, volatility) = (design.Curves(estimate.Coefficients), LogitStart.Of(estimate, notes), new(estimate, notes));
        damping = estimate.Model.Extrapolation == LogitExtrapolation.Steadied ? estimate.Model.RisingTrendDamping : 1;
    }

    public LogitForecaster(LogitDesign design, OddsScale[] scales, double[] coefficients, double? deviation)
    {
        (this.design, this.scales, curves, origin) = (design, scales, design.Curves(coefficients), design.Years);
        starts = [.. design.Predict(coefficients).Chunk(design.Years).Select(series => new LogitStart(series[^1], 1, 0, null, 0))];
        volatility = deviation is double value ? new(design, value) : null;
    }

    public bool CanSimulate => volatility is not null;

    /// <summary>The central forecast, and about how high one path in 40 lifts each rate.</summary>
    public Outlook Outlook(Layout future)
    {
        double[] central = Cells(future, Central(), null);
        double[] upper = future.Fill((a, t, c) => central[future.At(a, t, c)] * Math.Exp(UpperSpread(a * design.Causes + c, t + 1)));
        return new(future, central, upper);
    }

    public MortalityRates Forecast(Layout future) => Project(future, Central(), null);

    public MortalityRates Simulate(Layout future, RandomStream random)
    {
        Course course = Central();
        if (information is not null)
        {
            AddCoefficientError(course, information, random);
        }

        volatility!.AddStep(random, 1 / Math.Sqrt(Math.Min(volatility.Steps, TrendLife)), course.Drifts);
        if (origin < design.Years)
        {
            volatility.AddStep(random, Math.Sqrt(design.Years - origin), course.Levels);
        }

        return Project(future, course, random);
    }

    /// <summary>About how far, some <paramref name="years"/> after the data, one path in 40 lifts a series' log-odds above the forecast.</summary>
    private double UpperSpread(int series, int years)
    {
        if (volatility is null || !double.IsFinite(starts[series].LogOdds))
        {
            return 0;
        }

        double stepVariance = volatility.Variance(series);
        double trendVariance = Math.Pow(starts[series].TrendError, 2) + stepVariance / Math.Min(volatility.Steps, TrendLife);
        return RunawayCheck.UpperPoint * Math.Sqrt(years * stepVariance + Math.Pow(years * Kept(years), 2) * trendVariance);
    }

    private Course Central() => new(
        Array.ConvertAll(starts, start => start.LogOdds), [.. curves.Select((value, i) => value * starts[i / Shapes].Credibility)], new double[starts.Length]);

    private void AddCoefficientError(Course course, BlockCholesky factor, RandomStream random)
    {
        double[] errors = design.Curves(factor.Correlate(Array.ConvertAll(design.Columns, _ => random.NextNormal())));
        double[] atOrigin = [.. Enumerable.Range(0, Shapes).Select(shape => LogitTerm.TimeValue(shape, origin))];
        for (int series = 0; series < starts.Length; series++)
        {
            double fittedError = 0;
            for (int shape = 0, i = series * Shapes; shape < Shapes; shape++, i++)
            {
                course.Curves[i] += starts[series].ErrorScale * errors[i];
                fittedError += starts[series].ErrorScale * errors[i] * atOrigin[shape];
            }

            course.Levels[series] += starts[series].LevelError is double error ? error * random.NextNormal() : fittedError;
        }
    }

    private MortalityRates Project(Layout future, Course course, RandomStream? random) =>
        MortalityRates.Computed(future, Cells(future, course, random), "The multinomial-logit forecast");

    private double[] Cells(Layout future, Course course, RandomStream? random)
    {
        var cells = new double[future.Size];
        for (int t = 0; t < future.Years.Count; t++)
        {
            if (random is not null)
            {
                volatility!.AddStep(random, 1, course.Levels);
            }

            double[] rates = Rates(course, design.Years + t + 1);
            for (int a = 0, series = 0; a < design.Ages; a++)
            {
                for (int c = 0; c < design.Causes; c++)
                {
                    cells[future.At(a, t, c)] = rates[series++];
                }
            }
        }

        return cells;
    }

    private double[] Rates(Course course, int t)
    {
        int ahead = t - origin;
        double[] changes = [.. Enumerable.Range(0, Shapes).Select(shape => LogitTerm.TimeValue(shape, t) - LogitTerm.TimeValue(shape, origin))];
        double kept = Kept(ahead);
        var values = new double[starts.Length];
        for (int series = 0; series < values.Length; series++)
        {
            double trend = ahead * course.Drifts[series];
            for (int shape = 1; shape < Shapes; shape++)
            {
                trend += course.Curves[series * Shapes + shape] * changes[shape];
            }

            values[series] = course.Levels[series] + (trend > 0 ? kept * trend : trend);
        }

        for (int a = 0; a < design.Ages; a++)
        {
            scales[a].ToRates(values.AsSpan(a * design.Causes, design.Causes));
        }

        return values;
    }

    /// <summary>The mean part of a rising trend that is left over the years <paramref name="ahead"/>.</summary>
    private double Kept(int ahead) => damping == 1 ? 1 : damping * (1 - Math.Pow(damping, ahead)) / (1 - damping) / ahead;

    /// <summary>One future: each series' starting log-odds, its coefficients on the functions of time, and a yearly drift beside them.</summary>
    private sealed record Course(double[] Levels, double[] Curves, double[] Drifts);
}
