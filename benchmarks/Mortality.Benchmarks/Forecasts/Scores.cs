using MathNet.Numerics.Statistics;

namespace Mortality.Benchmarks.Forecasts;

/// <summary>
/// One model's measurements. Every mean is over countries, so that a long history counts no more than a short one.
/// </summary>
internal sealed class Scores(IEnumerable<Measurement> measurements)
{
    private readonly Measurement[] all = [.. measurements];

    public Scores Where(Func<Measurement, bool> condition) => new(all.Where(condition));

    public int Count(string measure) => Of(measure).Count();

    public double Mean(string measure) => Mean(measure, item => item.Value);

    public double MeanAbsolute(string measure) => Mean(measure, item => Math.Abs(item.Value));

    /// <summary>The standard deviation over all countries and origins together.</summary>
    public double Deviation(string measure) => Of(measure).Select(item => item.Value).StandardDeviation();

    /// <summary>The geometric mean of this model's score over the other's on the same case.</summary>
    public double Over(Scores other, string measure)
    {
        Dictionary<Measurement, double> theirs =
            other.Of(measure).ToDictionary(item => item with { Value = 0 }, item => item.Value);
        return Math.Exp(Mean(measure, item => Math.Log(item.Value / theirs[item with { Value = 0 }])));
    }

    private IEnumerable<Measurement> Of(string measure) => all.Where(item => item.Measure == measure);

    private double Mean(string measure, Func<Measurement, double> value) =>
        Of(measure).GroupBy(item => item.Country).Select(country => country.Average(value)).Mean();
}
