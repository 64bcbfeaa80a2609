using Mortality.Numerics;

namespace Mortality.TimeSeries;

/// <summary>The means and central intervals of a series' future values.</summary>
public sealed class SeriesForecast
{
    private readonly string model;
    private readonly double[] means, errors;
    private readonly double width;

    internal SeriesForecast(string model, int firstYear, double level, double[] means, double[] errors, double width) =>
        (this.model, Years, Level, this.means, this.errors, this.width) = (model, [.. Enumerable.Range(firstYear, means.Length)], level, means, errors, width);

    /// <summary>The years forecast, in order.</summary>
    public IReadOnlyList<int> Years { get; }

    /// <summary>The probability that a year's value falls within its interval.</summary>
    public double Level { get; }

    /// <summary>The expected value.</summary>
    public double Mean(int year) => means[Position(year)];

    /// <summary>The standard deviation of the forecast's error.</summary>
    public double StandardError(int year) => errors[Position(year)];

    /// <summary>The interval's lower end.</summary>
    public double Lower(int year) => Mean(year) - width * StandardError(year);

    /// <summary>The interval's upper end.</summary>
    public double Upper(int year) => Mean(year) + width * StandardError(year);

    /// <summary>One row for each year.</summary>
    public override string ToString() => Years.Aggregate(
        new TextTable(Invariant($"Forecast by {model}, with {100 * Level:G6}% intervals"), "year", "mean", "lower", "upper"),
        (table, year) => table.Add(year, Mean(year), Lower(year), Upper(year))).ToString();

    private int Position(int year) => Require.Between(year, Years[0], Years[^1]) - Years[0];
}
