using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>Makes the tests of <see cref="AdditiveChecks"/> for one population.</summary>
internal sealed class AdditiveChecker(AdditiveEstimate estimate, AdditivePopulation population, double level)
{
    private const int FewestYears = 5;

    private readonly AdditivePanel panel = estimate.Panel;
    private readonly double tail = (1 - level) / 2;

    public AdditiveChecks Run(int paths, int seed, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        Require.AtLeast(paths, (int)Math.Min(int.MaxValue, Math.Ceiling(1 / tail - 1e-9)));
        var results = new List<AdditiveCheck>();
        var all = new List<Series>();
        for (int c = 0; c < panel.CauseCount; c++)
        {
            int k = panel.IndexOf(population.Data.Causes[c]);
            Series[] ages = [.. Enumerable.Range(0, population.Data.Ages.Count).Select(a => SeriesOf(a, k))
                .Where(series => series.Years.Length >= FewestYears && series.Deaths.Any(deaths => deaths > 0))];
            results.AddRange(Covariances(k, ages, paths, new RandomStream(seed, k), cancellationToken));
            results.AddRange(ages.Select(SerialCorrelation).Append(FactorDistribution(k)).OfType<AdditiveCheck>());
            all.AddRange(ages);
            progress?.Report((c + 1.0) / panel.CauseCount);
        }

        foreach (Series[] causes in all.GroupBy(series => series.Age).Select(group => group.ToArray()))
        {
            results.AddRange(causes.SelectMany((one, i) => causes.Skip(i + 1).Select(other => CauseCorrelation(one, other))).OfType<AdditiveCheck>());
        }

        return new(level, results);
    }

    private Series SeriesOf(int a, int k)
    {
        int[] cells = [.. Enumerable.Range(0, panel.YearCount).Select(t => panel.Cell(population.FirstStratum + a, t) + k)];
        int[] years = [.. Enumerable.Range(0, panel.YearCount).Where(t => panel.Exposure[cells[t]] > 0)];
        double[] deaths = [.. cells.Select(cell => panel.Deaths[cell])], expected = [.. cells.Select(cell => estimate.Expected[cell])];
        var residuals = new double[cells.Length];
        foreach (int t in years)
        {
            double fitted = expected[t] * estimate.Factors[k][t];
            residuals[t] = (deaths[t] - fitted) / Math.Sqrt(fitted);
        }

        return new(population.Data.Ages[a].Start, panel.Causes[k], years, deaths, expected, residuals);
    }

    private List<AdditiveCheck> Covariances(int k, Series[] ages, int paths, RandomStream random, CancellationToken cancellationToken)
    {
        var histories = new double[paths][][];
        for (int path = 0; path < paths; path++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            double[] factors = [.. panel.RateTimes.Select(_ => GammaFactor.Draw(estimate.Point.Variances[k], random))];
            histories[path] = [.. ages.Select(series => Detrended(series, t => random.NextPoisson(series.Expected[t] * factors[t])))];
        }

        double[][] observed = [.. ages.Select(series => Detrended(series, t => series.Deaths[t]))];
        var results = new List<AdditiveCheck>();
        for (int i = 0; i < ages.Length; i++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            for (int j = i; j < ages.Length; j++)
            {
                double Covariance(double[][] history) =>
                    TensorPrimitives.Dot<double>(history[i], history[j]) / Math.Sqrt((ages[i].Years.Length - 2.0) * (ages[j].Years.Length - 2.0));

                double[] simulated = Array.ConvertAll(histories, Covariance);
                double lower = ArrayStatistics.QuantileInplace(simulated, tail), upper = ArrayStatistics.QuantileInplace(simulated, 1 - tail);
                AdditiveCheckKind kind = i == j ? AdditiveCheckKind.Variance : AdditiveCheckKind.Covariance;
                results.Add(new(kind, ages[i].Cause, Covariance(observed), lower, upper) { Age = ages[i].Age, OtherAge = i == j ? null : ages[j].Age });
            }
        }

        return results;
    }

    /// <summary>(n - rho) / sqrt(rho) less its own line in time, which does to a simulated history what fitting did to the real one.</summary>
    private double[] Detrended(Series series, Func<int, double> deaths)
    {
        var scaled = new double[panel.YearCount];
        var line = default(LineFit);
        foreach (int t in series.Years)
        {
            scaled[t] = (deaths(t) - series.Expected[t]) / Math.Sqrt(series.Expected[t]);
            line.Add(panel.WeightTimes[t], scaled[t]);
        }

        foreach (int t in series.Years)
        {
            scaled[t] -= line.Intercept + line.Slope * panel.WeightTimes[t];
        }

        return scaled;
    }

    private AdditiveCheck? CauseCorrelation(Series one, Series other)
    {
        int[] years = [.. one.Years.Intersect(other.Years)];
        if (years.Length < FewestYears)
        {
            return null;
        }

        // One degree of freedom more than usual is lost, to the fitted trends.
        double freedom = years.Length - 3;
        double critical = StudentQuantile.TwoSided(1 - 2 * tail, freedom);
        double bound = critical / Math.Sqrt(freedom + critical * critical);
        double correlation = Correlation.Pearson(years.Select(t => one.Residuals[t]), years.Select(t => other.Residuals[t]));
        return double.IsNaN(correlation)
            ? null
            : new(AdditiveCheckKind.CauseCorrelation, one.Cause, correlation, -bound, bound) { Age = one.Age, OtherCause = other.Cause };
    }

    private AdditiveCheck? SerialCorrelation(Series series)
    {
        double[] residuals = series.Residuals;
        double n = series.Years.Length, pairs = series.Years.Count(t => series.Years.Contains(t - 1));
        double correlation = TensorPrimitives.Dot<double>(residuals.AsSpan(1), residuals.AsSpan(..^1)) / TensorPrimitives.SumOfSquares<double>(residuals);

        // Residuals from a fitted line are correlated by about -2 / n even when the errors are not.
        double centre = -2 * pairs / (n * (n - 1)), half = Normal.InvCDF(0, 1, 1 - tail) * Math.Sqrt(pairs / (n * (n + 2)));
        return pairs == 0 || double.IsNaN(correlation)
            ? null
            : new(AdditiveCheckKind.SerialCorrelation, series.Cause, correlation, centre - half, centre + half) { Age = series.Age };
    }

    private AdditiveCheck? FactorDistribution(int k)
    {
        double[] sorted = [.. estimate.ObservedFactors(k).Order()];
        double variance = estimate.Point.Variances[k], n = sorted.Length;
        if (variance == 0 || n < FewestYears)
        {
            return null;
        }

        double distance = sorted.Select(factor => GammaFactor.Distribution(variance, factor)).Select((p, i) => Math.Max(p - i / n, (i + 1) / n - p)).Max();

        // The leading term of Kolmogorov's tail, with Stephens's correction for small samples.
        double critical = Math.Sqrt(-Math.Log(tail) / 2) / (Math.Sqrt(n) + 0.12 + 0.11 / Math.Sqrt(n));
        return new(AdditiveCheckKind.FactorDistribution, panel.Causes[k], distance, 0, critical);
    }

    /// <summary>One age and cause. The arrays run over all years, and are 0 outside the observed <paramref name="Years"/>.</summary>
    private sealed record Series(int Age, string Cause, int[] Years, double[] Deaths, double[] Expected, double[] Residuals);
}
