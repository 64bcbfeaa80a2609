using Mortality.Numerics;

namespace Mortality.Aggregation;

/// <summary>One call to <c>RiskPortfolio.Add</c>. The amount is fixed unless there is a severity.</summary>
internal sealed record Policy(double Intensity, double Amount, Severity? Severity, double[] Weights, long Count);

/// <summary>Draws the factors and then each life's death. The time per path follows the number of deaths, not of lives.</summary>
internal sealed class BernoulliSimulation
{
    private const int Batch = 256;

    private readonly Factor[] factors;
    private readonly IntensityKind kind;

    // Groups that expect a death or more get a binomial draw each. The others form bands of intensities within a factor of 2.
    private readonly Policy[] crowds;
    private readonly Band[] bands;
    private readonly Dictionary<Severity, double[]> cumulative;

    public BernoulliSimulation(Factor[] factors, List<Policy> policies, IntensityKind kind)
    {
        (this.factors, this.kind) = (factors, kind);
        if (kind == IntensityKind.Probability && policies.Find(policy => policy.Intensity > 1) is Policy certain)
        {
            throw new ArgumentException(Invariant(
                $"A policy has intensity {certain.Intensity}, which is not a probability. Add equal lives with count, or use IntensityKind.Force."));
        }

        ILookup<bool, Policy> groups = policies.Where(policy => policy.Intensity * policy.Count > 0).ToLookup(policy => policy.Intensity * policy.Count >= 1);
        crowds = [.. groups[true]];
        bands = [.. groups[false].GroupBy(policy => Math.ILogB(policy.Intensity)).Select(band => new Band([.. band]))];
        cumulative = policies.Select(policy => policy.Severity).OfType<Severity>().Distinct()
            .ToDictionary(severity => severity, severity => RunningSums(severity.Masses));
    }

    public SimulatedLosses Run(int paths, int seed, Work work)
    {
        work.Report(0);
        var losses = new double[paths];
        int capped = 0;
        work.ForReporting((paths - 1) / Batch + 1, batch =>
        {
            var random = new RandomStream(seed, batch);
            for (int i = batch * Batch; i < Math.Min(paths, (batch + 1L) * Batch); i++)
            {
                work.Token.ThrowIfCancellationRequested();
                bool wasCapped = false;
                losses[i] = Path(random, ref wasCapped);
                _ = wasCapped ? Interlocked.Increment(ref capped) : 0;
            }
        });
        return new(losses, capped);
    }

    /// <summary>An exact binomial draw. The median of the trials' uniforms is a beta draw, and settles half of them at a time.</summary>
    internal static long Binomial(RandomStream random, long trials, double probability)
    {
        long successes = 0;
        while (trials * probability > 16 && probability < 1)
        {
            long rank = (trials + 1) / 2;
            double left = random.NextGamma(rank), median = left / (left + random.NextGamma(trials + 1 - rank));
            (successes, trials, probability) = median <= probability
                ? (successes + rank, trials - rank, (probability - median) / (1 - median))
                : (successes, rank - 1, probability / median);
        }

        if (probability is <= 0 or >= 1)
        {
            return successes + (probability >= 1 ? trials : 0);
        }

        double logMiss = Accurate.Log1p(-probability);
        for (double trial = Gap(random, logMiss); trial <= trials; trial += Gap(random, logMiss))
        {
            successes++;
        }

        return successes;
    }

    /// <summary>The number of trials up to and including the next success.</summary>
    private static double Gap(RandomStream random, double logMiss) => Math.Floor(Math.Log(random.NextDouble()) / logMiss) + 1;

    private static double[] RunningSums(IEnumerable<double> values)
    {
        double sum = 0;
        return [.. values.Select(value => sum += value)];
    }

    /// <summary>The first index whose running sum is at least <paramref name="value"/>.</summary>
    private static int Find(double[] sums, double value) => Array.BinarySearch(sums, value) is int index && index >= 0 ? index : ~index;

    private double Path(RandomStream random, ref bool capped)
    {
        double[] levels = Array.ConvertAll(factors,
            factor => factor.Variance < 1e-100 ? factor.Level : random.NextGamma(1 / factor.Variance) * factor.Variance);
        double loss = 0, highest = levels.Max();
        foreach (Policy policy in crowds)
        {
            loss += Claims(random, policy, Binomial(random, policy.Count, Chance(policy, levels, ref capped)));
        }

        foreach (Band band in bands)
        {
            // Candidates are drawn at a rate that no life in the band exceeds, and each is then accepted with its own share of that rate.
            double rate = Math.Min(band.Intensity * highest, 1), logMiss = rate < 1 ? Accurate.Log1p(-rate) : double.NegativeInfinity;
            for (double life = Gap(random, logMiss); rate > 0 && life <= band.Lives[^1]; life += Gap(random, logMiss))
            {
                Policy policy = band.Policies[Find(band.Lives, life)];
                loss += random.NextDouble() * rate < Chance(policy, levels, ref capped) ? Claims(random, policy, 1) : 0;
            }
        }

        return loss;
    }

    private double Chance(Policy policy, double[] levels, ref bool capped)
    {
        double intensity = policy.Intensity * Sums.Dot(policy.Weights, levels);
        capped |= kind == IntensityKind.Probability && intensity > 1 + 1e-9;
        return kind == IntensityKind.Force ? -Accurate.ExpM1(-intensity) : Math.Min(intensity, 1);
    }

    private double Claims(RandomStream random, Policy policy, long deaths)
    {
        if (policy.Severity is not Severity severity)
        {
            return deaths * policy.Amount;
        }

        double[] sums = cumulative[severity];
        double total = 0;
        for (long i = 0; i < deaths; i++)
        {
            total += severity.Values[Find(sums, random.NextDouble() * sums[^1])];
        }

        return total;
    }

    private sealed record Band(Policy[] Policies)
    {
        public double Intensity { get; } = Policies.Max(policy => policy.Intensity);

        /// <summary>The number of lives up to the end of each policy.</summary>
        public double[] Lives { get; } = RunningSums(Policies.Select(policy => (double)policy.Count));
    }
}
