using Mortality.Models;
using Mortality.Numerics;

namespace Mortality.Charts;

public static partial class Chart
{
    private static readonly double[] FanLevels = [0.5, 0.8, 0.95];

    /// <summary>A fan chart of any quantity: its past, and the median and central intervals of its simulated future.</summary>
    /// <param name="forecast">The quantity by year, from <c>QuantilesByYear</c> on any model's paths.</param>
    /// <param name="label">The quantity and its unit, for the vertical axis and the default title.</param>
    /// <param name="observed">The quantity in past years. A year that is absent or NaN is a gap. Years inside the fan are drawn over it.</param>
    /// <param name="options">Size, title and caption.</param>
    /// <param name="levels">The part of the paths inside each band; 0.5, 0.8 and 0.95 by default.</param>
    /// <remarks>If the past ends in the year before the forecast, the fan opens from its last value.</remarks>
    public static string Fan(
        QuantileTable<int> forecast, string label, IEnumerable<(int Year, double Value)>? observed = null, ChartOptions? options = null, IEnumerable<double>? levels = null)
    {
        ArgumentNullException.ThrowIfNull(forecast);
        ArgumentException.ThrowIfNullOrWhiteSpace(label);
        double[] bands = BandLevels(levels);
        var figure = new Figure(label, options);
        return DrawFans(figure, [("", forecast)], label, Past(figure, observed), bands);
    }

    /// <summary>Fan charts of one quantity on one scale, a panel for each named forecast: a comparison of models or scenarios.</summary>
    /// <param name="forecasts">Each panel's title, and its quantity by year.</param>
    /// <param name="label">The quantity and its unit, for the vertical axis and the default title.</param>
    /// <param name="observed">The quantity in past years, drawn in every panel.</param>
    /// <param name="options">Size, title and caption.</param>
    /// <param name="levels">The part of the paths inside each band; 0.5, 0.8 and 0.95 by default.</param>
    /// <param name="firstAge">The youngest age that the quantity depends on. Warnings on younger ages alone are not shown.</param>
    public static string Fans(
        IEnumerable<(string Name, QuantileTable<int> Forecast)> forecasts, string label,
        IEnumerable<(int Year, double Value)>? observed = null, ChartOptions? options = null, IEnumerable<double>? levels = null,
        int firstAge = 0)
    {
        ArgumentNullException.ThrowIfNull(forecasts);
        ArgumentException.ThrowIfNullOrWhiteSpace(label);
        (string Name, QuantileTable<int> Forecast)[] fans = [.. forecasts];
        if (fans.Length == 0 || fans.Any(fan => fan.Name is null || fan.Forecast is null))
        {
            throw new ArgumentException("Give one forecast or more, each with a name.", nameof(forecasts));
        }

        var figure = new Figure(label, options);
        return DrawFans(figure, fans, label, Past(figure, observed), BandLevels(levels), firstAge);
    }

    /// <summary>A fan chart of period life expectancy, simulated from any fitted model.</summary>
    /// <param name="fit">The model, fitted.</param>
    /// <param name="observed">The past rates. Years after the fit are drawn over the fan.</param>
    /// <param name="age">The exact age.</param>
    /// <param name="years">The number of years to forecast.</param>
    /// <param name="seed">Any number. The same seed gives the same chart.</param>
    /// <param name="options">Size, title and caption.</param>
    /// <param name="paths">The number of paths.</param>
    /// <param name="levels">The part of the paths inside each band; 0.5, 0.8 and 0.95 by default.</param>
    /// <param name="convention">Constant force by default.</param>
    /// <param name="progress">Receives the part of the paths drawn, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the simulation.</param>
    /// <exception cref="InvalidOperationException">The last age group is closed, so there is no life expectancy.</exception>
    public static string LifeExpectancyFan(
        IFittedModel fit, MortalityRates observed, int age, int years, int seed, ChartOptions? options = null, int paths = 1000,
        IEnumerable<double>? levels = null, LifeTableConvention? convention = null, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(fit);
        ArgumentNullException.ThrowIfNull(observed);
        double[] bands = BandLevels(levels);
        var figure = new Figure($"{ExpectancyTitle(age)}: {fit.Name} forecast", options);
        (double X, double Y)[] past = [.. ByYear(PeriodTables(figure, "observed", observed, age, convention), table => table.LifeExpectancy(age))];
        double Expectancy(MortalityRates path, int year) =>
            convention is null ? path.LifeExpectancy(age, year) : path.PeriodTable(year, convention).LifeExpectancy(age);

        QuantileTable<int> forecast = fit.Simulate(years, paths, seed).QuantilesByYear(Expectancy, progress, cancellationToken);
        return DrawFans(figure, [("", forecast)], ExpectancyLabel(age), past, bands, age);
    }

    private static double[] BandLevels(IEnumerable<double>? levels) =>
        (levels ?? FanLevels).Select(level => Require.Level(level, nameof(levels))).Distinct().Order().ToArray() is { Length: > 0 } bands
            ? bands
            : throw new ArgumentException("There are no levels. Give one or more, such as 0.95, or null for the usual three.", nameof(levels));

    /// <summary>The observed points. The figure gets a note of their gaps.</summary>
    private static (double X, double Y)[] Past(Figure figure, IEnumerable<(int Year, double Value)>? observed)
    {
        (double X, double Y)[] past = EveryYear(observed ?? []);
        int[] gaps = [.. past.Where(point => double.IsNaN(point.Y)).Select(point => (int)point.X)];
        figure.Note($"Gaps in observed: there is no value for {Runs(gaps)}.", gaps.Length > 0);
        return past;
    }

    /// <summary>A point for every year from the first to the last, with NaN for those that are absent.</summary>
    private static (double X, double Y)[] EveryYear(IEnumerable<(int Year, double Value)> observed)
    {
        Dictionary<int, double> values = [];
        foreach ((int year, double value) in observed)
        {
            if (double.IsInfinity(value) || !values.TryAdd(year, value))
            {
                throw new ArgumentException(Invariant($"The observed value {value} for {year} is infinite or repeats its year. Give one finite value a year."), nameof(observed));
            }
        }

        return values.Count == 0 ? [] : [.. new YearRange(values.Keys.Min(), values.Keys.Max()).Select(year => ((double)year, values.GetValueOrDefault(year, double.NaN)))];
    }

    /// <summary>Draws the fans, with the warnings of their paths from <paramref name="firstAge"/> on.</summary>
    private static string DrawFans(
        Figure figure, (string Name, QuantileTable<int> Forecast)[] fans, string label, (double X, double Y)[] past, double[] levels,
        int firstAge = 0)
    {
        Pen history = new(Palette.Ink), median = new(OxyPlot.OxyColor.Parse("#003D61"), Dashes: [4, 1.5]);
        OxyPlot.OxyColor Fill(int band) => Palette.Tint(0.16 + 0.42 * (levels.Length - 1 - band) / Math.Max(2, levels.Length - 1));
        if (past.Length > 0)
        {
            figure.Legend.Add("observed", history);
        }

        figure.Legend.Add("median", median);
        foreach ((int i, double level) in levels.Index())
        {
            figure.Legend.Add($"{Percent(level)} interval", Fill(i));
        }

        var panels = new List<Panel>();
        foreach ((string name, QuantileTable<int> forecast) in fans)
        {
            (double X, SimulatedValues Values)[] future = [.. forecast.OrderBy(row => row.Key).Select(row => ((double)row.Key, row.Values))];
            if (future.Length == 0)
            {
                throw new ArgumentException("The forecast has no years. Give one or more.", nameof(fans));
            }

            (double X, double Y)[] start = [.. past.Where(point => point.X == future[0].X - 1 && !double.IsNaN(point.Y))];
            if (start.Length == 0 && future is [var only])
            {
                future = [(only.X - 0.5, only.Values), (only.X + 0.5, only.Values)];
            }

            var panel = new Panel(name);
            panel.Line(start.Concat(future.Select(row => (row.X, row.Values.Median))), median).Line(past, history);
            foreach ((int i, double level) in levels.Index().Reverse())
            {
                IEnumerable<(double, double, double)> band =
                    future.Select(row => (row.X, row.Values.Interval(level).Lower, row.Values.Interval(level).Upper));
                panel.Band(start.Select(point => (point.X, point.Y, point.Y)).Concat(band), Fill(i));
            }

            panels.Add(panel);
        }

        // A warning that not every panel has is marked with the names of those that have it.
        figure.Warn(fans.SelectMany(fan => fan.Forecast.Warnings
                .Where(warning => warning.BearsOnAges(firstAge, null)).Select(warning => (warning.Text, warning.Cause, fan.Name)))
            .GroupBy(item => new MortalityWarning(item.Text) { Cause = item.Cause }, item => item.Name)
            .Select(names => names.Count() == fans.Length ? names.Key : names.Key with { Text = $"{names.Key.Text} ({string.Join(", ", names)})" }));
        IEnumerable<string> paths = fans.Select(fan => Invariant($"{fan.Forecast.First().Values.Paths:N0}")).Distinct();
        figure.Note($"The bands are each year's central intervals over {string.Join(" or ", paths)} simulated paths.");
        return figure.ToSvg(new PanelGrid(YearLabel, label, panels) { SharedY = true, MostColumns = 2 });
    }
}
