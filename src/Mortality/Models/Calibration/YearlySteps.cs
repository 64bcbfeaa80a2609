using MathNet.Numerics.Statistics;

namespace Mortality.Models;

/// <summary>The changes in the log level of mortality from each year with data to the next, with the age structure held still.</summary>
internal sealed class YearlySteps
{
    /// <summary>The yearly standard deviation of a typical cause's log level.</summary>
    public const double TypicalVolatility = 0.02;

    private const int TrendNeighbours = 8, NoiseNeighbours = 30;

    private YearlySteps(Step[] steps) => Steps = steps;

    public Step[] Steps { get; }

    /// <summary>The steps of one cause, or of all together if <paramref name="cause"/> is null. Only cells known in both years count.</summary>
    public static YearlySteps Of(MortalityData data, int? cause)
    {
        Layout layout = data.Layout;
        int[] causes = cause is int one ? [one] : [.. Enumerable.Range(0, layout.Causes.Count)];
        int[] years = [.. Enumerable.Range(0, layout.Years.Count).Where(t => causes.Any(c => HasYear(data, t, c)))];
        return new([.. years.Zip(years.Skip(1), (from, to) => Between(data, from, to, causes))]);
    }

    public static bool HasYear(MortalityData data, int t, int c) =>
        data.Rates.RateCells.AsSpan(data.Layout.At(0, t, c), data.Ages.Count).ContainsAnyExcept(double.NaN);

    /// <summary>The recent standard deviation of the steps beyond Poisson noise, shrunk to the typical one, as a multiple of that.</summary>
    public double RelativeVolatility()
    {
        const double Typical = TypicalVolatility * TypicalVolatility;
        Step[] recent = [.. Steps.TakeLast(NoiseNeighbours)];
        if (recent.Length < 2)
        {
            return 1;
        }

        double poisson = recent.Average(step => step.PoissonVariance), excess = Math.Max(recent.Select(step => step.Change).Variance() - poisson, 0);
        double weight = recent.Length / 2.0 * Math.Pow(Typical / (Typical + poisson), 2);
        return Math.Sqrt((weight * excess / Typical + 1) / (weight + 1));
    }

    /// <summary>
    /// Each step less the median trend of its neighbours, with a robust standard deviation of at least
    /// <paramref name="floor"/> a year.
    /// </summary>
    public (double Size, double Noise)[] Surprises(double floor)
    {
        double[] sizes = [.. Steps.Select((step, i) => step.Change
            - step.Years * Around(i, TrendNeighbours).Where(j => j != i).Select(j => Steps[j].Change / Steps[j].Years).DefaultIfEmpty().Median())];
        return [.. Steps.Select((step, i) =>
        {
            double spread = Math.Max(floor, 1.4826 * Around(i, NoiseNeighbours).Select(j => Math.Abs(sizes[j])).Median());
            return (sizes[i], Math.Sqrt(Math.Max(spread * spread * step.Years, step.PoissonVariance)));
        })];
    }

    private static Step Between(MortalityData data, int from, int to, int[] causes)
    {
        Layout layout = data.Layout;
        double[] rates = data.Rates.RateCells;
        double before = 0.5, after = 0.5;
        foreach (int c in causes)
        {
            for (int a = 0; a < layout.Ages.Count; a++)
            {
                double old = rates[layout.At(a, from, c)], now = rates[layout.At(a, to, c)];
                if (!double.IsNaN(old + now))
                {
                    double exposure = Math.Min(data.ExposureCells[layout.At(a, from)], data.ExposureCells[layout.At(a, to)]);
                    (before, after) = (before + old * exposure, after + now * exposure);
                }
            }
        }

        return new(from, to, before, after);
    }

    private IEnumerable<int> Around(int i, int neighbours) =>
        Enumerable.Range(Math.Max(0, Math.Min(i - neighbours / 2, Steps.Length - neighbours - 1)), Math.Min(Steps.Length, neighbours + 1));

    /// <summary>Two positions on the year axis, and the deaths that each year's rates give on the same exposure.</summary>
    public readonly record struct Step(int From, int To, double Before, double After)
    {
        public int Years => To - From;

        public double Change => Math.Log(After / Before);

        public double PoissonVariance => 1 / Before + 1 / After;
    }
}
