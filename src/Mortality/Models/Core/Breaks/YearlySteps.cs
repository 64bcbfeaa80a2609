using MathNet.Numerics.Statistics;

namespace Mortality.Models;

/// <summary>The changes in the log level of mortality from each year with data to the next, with the age structure held still.</summary>
internal sealed class YearlySteps
{
    /// <summary>The yearly standard deviation of a typical cause's log level.</summary>
    public const double TypicalVolatility = 0.02;

    /// <summary>The steps around one that give its trend, and those that give its noise.</summary>
    private const int TrendNeighbours = 8, NoiseNeighbours = 30;

    /// <summary>A normal variable's standard deviation over its median absolute deviation.</summary>
    public const double DeviationPerMedian = 1.4826;

    /// <summary>Added to both sides of a step, so that a year without deaths has a logarithm.</summary>
    private const double HalfADeath = 0.5;

    private YearlySteps(Step[] steps) => Steps = steps;

    public Step[] Steps { get; }

    /// <summary>The steps of some causes together. Only cells known in both years count.</summary>
    public static YearlySteps Of(params CauseSurface[] causes)
    {
        int[] years = [.. causes.SelectMany(cause => cause.KnownYears).Distinct().Order()];
        return new([.. years.Zip(years.Skip(1), (from, to) => Between(causes, from, to))]);
    }

    /// <summary>Each step less the median trend of its neighbours, and its robust standard deviation.</summary>
    /// <param name="floor">The least standard deviation for one year.</param>
    public (double Size, double Noise)[] Surprises(double floor)
    {
        double[] sizes = [.. Steps.Select((step, i) => step.Change - step.Years * TrendAround(i))];
        return [.. Steps.Select((step, i) =>
        {
            double median = Around(i, NoiseNeighbours).Select(j => Math.Abs(sizes[j])).Median();
            double spread = Math.Max(floor, DeviationPerMedian * median);
            double variance = Math.Max(spread * spread * step.Years, step.PoissonVariance);
            return (sizes[i], Math.Sqrt(variance));
        })];
    }

    private static Step Between(CauseSurface[] causes, int from, int to)
    {
        double before = HalfADeath;
        double after = HalfADeath;
        foreach (CauseSurface cause in causes)
        {
            for (int x = 0, old = from * cause.Ages, now = to * cause.Ages; x < cause.Ages; x++, old++, now++)
            {
                double exposure = Math.Min(cause.Exposure[old], cause.Exposure[now]);
                if (exposure > 0)
                {
                    before += cause.Deaths[old] / cause.Exposure[old] * exposure;
                    after += cause.Deaths[now] / cause.Exposure[now] * exposure;
                }
            }
        }

        return new(from, to, before, after);
    }

    private double TrendAround(int i) => Around(i, TrendNeighbours)
        .Where(j => j != i)
        .Select(j => Steps[j].Change / Steps[j].Years)
        .DefaultIfEmpty()
        .Median();

    private IEnumerable<int> Around(int i, int neighbours)
    {
        int first = Math.Max(0, Math.Min(i - neighbours / 2, Steps.Length - neighbours - 1));
        return Enumerable.Range(first, Math.Min(Steps.Length, neighbours + 1));
    }

    /// <summary>Two positions on the year axis, and the deaths that each year's rates give on the same exposure.</summary>
    public readonly record struct Step(int From, int To, double Before, double After)
    {
        private const double Tenfold = 10;

        /// <summary>The low side of a step counts as at least this, so that ten deaths against none are tenfold and nine are not.</summary>
        private const double UnderOneDeath = 0.99;

        public int Years => To - From;

        public double Change => Math.Log(After / Before);

        public double PoissonVariance => 1 / Before + 1 / After;

        /// <summary>Whether deaths rise or fall more than tenfold: a disease has arrived or gone, or its code has.</summary>
        public bool IsTenfold
        {
            get
            {
                double high = Math.Max(Before, After) - HalfADeath;
                double low = Math.Min(Before, After) - HalfADeath;
                return high > Tenfold * Math.Max(low, UnderOneDeath);
            }
        }
    }
}
