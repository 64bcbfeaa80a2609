using Mortality.Numerics;

namespace Mortality.Aggregation;

/// <summary>A book of policies whose claims are Poisson given independent gamma factors with mean 1: extended CreditRisk+.</summary>
/// <remarks>
/// Sector 0 is idiosyncratic, and sector k has the k-th factor. Policies are summed by amount and sector as they are added, so memory does not
/// grow with their number. One thread at a time may add to a book; fill one for each thread and <see cref="Merge"/> them.
/// </remarks>
public sealed class RiskPortfolio
{
    internal const int DefaultMaxPaths = 100_000_000;

    private readonly Factor[] factors;
    private readonly IntensityTable table;
    private readonly List<Policy> policies = [];

    /// <summary>An empty book with an idiosyncratic sector and one further sector for each of <paramref name="factorVariances"/>.</summary>
    public RiskPortfolio(IEnumerable<double> factorVariances)
    {
        ArgumentNullException.ThrowIfNull(factorVariances);
        factors = [new(0), .. factorVariances.Select((variance, i) => new Factor(Require.NonNegative(variance, Invariant($"factorVariances[{i}]"))))];
        table = new(factors.Length);
    }

    private RiskPortfolio(Factor[] factors, RiskPortfolio[] sources)
    {
        (this.factors, table) = (factors, new(factors.Length));
        (Resolution, KeepPolicies) = (sources[0].Resolution, Array.TrueForAll(sources, source => source.KeepPolicies));
        MaxPaths = sources.Max(source => source.MaxPaths);
        foreach (RiskPortfolio source in sources)
        {
            table.Add(source.table);
            policies.AddRange(KeepPolicies ? source.policies : []);
            PolicyCount = checked(PolicyCount + source.PolicyCount);
        }
    }

    /// <summary>Whether each call to <c>Add</c> is also remembered, which <see cref="Simulate"/> needs and which takes memory.</summary>
    public bool KeepPolicies { get; init; }

    /// <summary>
    /// If set, amounts are rounded stochastically to its multiples as they are added. That bounds the memory of a book in which nearly every
    /// amount is different, and changes nothing under stochastic rounding to a loss unit that is a multiple of it.
    /// </summary>
    public double? Resolution { get; init => field = value is double unit ? Require.Positive(unit, nameof(Resolution)) : null; }

    /// <summary>
    /// The most paths that <see cref="Simulate"/> takes on. The default is 100 million, which need 1.6 GB.
    /// </summary>
    public int MaxPaths
    {
        get;
        set => field = Require.Between(value, 2, Array.MaxLength, nameof(MaxPaths));
    } = DefaultMaxPaths;

    /// <summary>The number of weights that a policy has: the factors and one more.</summary>
    public int SectorCount => factors.Length;

    /// <summary>The number of policies added.</summary>
    public long PolicyCount { get; private set; }

    /// <summary>A new book with the policies of both. They share their factors, so those and the resolution must be the same.</summary>
    public static RiskPortfolio Merge(RiskPortfolio first, RiskPortfolio second)
    {
        ArgumentNullException.ThrowIfNull(first);
        ArgumentNullException.ThrowIfNull(second);
        return first.factors.SequenceEqual(second.factors) && first.Resolution == second.Resolution
            ? new(first.factors, [first, second])
            : throw new ArgumentException($"One book has {first.Settings()} and the other {second.Settings()}. Build both alike.", nameof(second));
    }

    /// <summary>Adds <paramref name="count"/> equal policies.</summary>
    /// <param name="intensity">The expected number of claims of each: q keeps a life's mean, and -log(1 - q) its chance of survival.</param>
    /// <param name="amount">The amount of one claim, in money.</param>
    /// <param name="weights">Each sector's share of the intensity, the idiosyncratic one first. They add up to 1.</param>
    /// <param name="count">The number of such policies.</param>
    public void Add(double intensity, double amount, ReadOnlySpan<double> weights, long count = 1)
    {
        Require.NonNegative(amount);
        Tabulate(amount, Admit(intensity, weights, count), weights);
        if (KeepPolicies)
        {
            policies.Add(new(intensity, amount, null, weights.ToArray(), count));
        }
    }

    /// <summary>Adds <paramref name="count"/> equal policies, each of whose claims has an independent random amount.</summary>
    /// <inheritdoc cref="Add(double, double, ReadOnlySpan{double}, long)" path="/param"/>
    public void Add(double intensity, Severity amount, ReadOnlySpan<double> weights, long count = 1)
    {
        ArgumentNullException.ThrowIfNull(amount);
        double expected = Admit(intensity, weights, count);
        for (int i = 0; i < amount.Values.Length; i++)
        {
            Tabulate(amount.Values[i], expected * amount.Masses[i], weights);
        }

        if (KeepPolicies)
        {
            policies.Add(new(intensity, amount.Mean, amount, weights.ToArray(), count));
        }
    }

    /// <summary>A copy of the book in the scenario that a sector's factor equals <paramref name="value"/>, which makes that sector Poisson.</summary>
    /// <param name="sector">The index among the weights: 1 for the first factor. 0 scales the idiosyncratic intensities.</param>
    /// <param name="value">1.2 is 20% more claims than expected from that sector; 0 is none.</param>
    public RiskPortfolio WithFixedFactor(int sector, double value)
    {
        Factor[] changed = [.. factors];
        changed[Require.Between(sector, 0, factors.Length - 1)] = new(0, Require.NonNegative(value), IsFixed: true);
        return new(changed, [this]);
    }

    /// <summary>The distribution of the total loss. Policies added later do not change it.</summary>
    /// <exception cref="AggregationLimitException">It would need too many points or too much memory.</exception>
    public LossDistribution Aggregate(AggregationOptions? options = null, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        options ??= new();
        var work = new Work(progress, cancellationToken);
        work.Report(0);
        SectorModel model = Model();
        (RoundedModel rounded, Plan? plan) = LossUnits.Settle(model, options);
        LatticeLaw law = LatticeLaw.Compute(rounded.Model, plan, Math.Exp(rounded.Model.LogZero), 1, options, work);
        work.Report(1);
        return new(law, new(rounded.Rounder.Unit, rounded.Step), rounded.Moments, model.Moments, [new(1, rounded, factors, Resolution, options)]);
    }

    /// <summary>
    /// Simulates the book with lives that die at most once and with unrounded amounts, to show the error of the Poisson approximation.
    /// It needs <see cref="KeepPolicies"/>. A seed gives the same losses on any number of threads.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">There are more paths than <see cref="MaxPaths"/>.</exception>
    public SimulatedLosses Simulate(
        int paths, int seed, IntensityKind intensity = IntensityKind.Probability,
        IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        if (!KeepPolicies)
        {
            throw new InvalidOperationException("This book kept only sums, and a simulation needs each life. Create it with { KeepPolicies = true }.");
        }

        if (paths > MaxPaths)
        {
            string raise = paths <= Array.MaxLength ? ", or raise the book's MaxPaths" : "";
            throw new ArgumentOutOfRangeException(
                nameof(paths),
                Invariant($"{paths:N0} paths are more than the limit of {MaxPaths:N0}. Ask for fewer{raise}."));
        }

        var simulation = new BernoulliSimulation(factors, policies, Require.Defined(intensity));
        return simulation.Run(Require.AtLeast(paths, 2), seed, new(progress, cancellationToken));
    }

    /// <summary>The factor, expected claims and expected loss of each sector, as a table.</summary>
    public override string ToString()
    {
        SectorModel model = Model();
        var text = new TextTable(Invariant($"Portfolio of {PolicyCount:N0} policies"), "sector", "factor", "claims", "expected loss");
        foreach ((int k, Sector sector) in model.Sectors.Index())
        {
            text.Add(k, factors[k], sector.Total, Sums.Dot(sector.Intensities, model.Sizes));
        }

        return text.ToString();
    }

    private double Admit(double intensity, ReadOnlySpan<double> weights, long count)
    {
        double expected = Require.Finite(Require.NonNegative(intensity) * Require.NonNegative(count), "intensity x count");
        Shares.CheckWeights(weights, factors.Length);
        PolicyCount = checked(PolicyCount + count);
        return expected;
    }

    private void Tabulate(double amount, double expected, ReadOnlySpan<double> weights)
    {
        if (Resolution is not double resolution)
        {
            table.Add(amount, expected, weights);
            return;
        }

        var rounder = new Rounder(resolution);
        (double size, double share, double nextShare) = rounder.Split(amount);
        table.Add(rounder.Money(size), expected * share, weights);
        table.Add(rounder.Money(size + 1), expected * nextShare, weights);
    }

    private SectorModel Model()
    {
        (double[] amounts, double[][] intensities) = table.Read(Array.ConvertAll(factors, factor => factor.Level));
        return new(amounts, [.. factors.Select((factor, k) => new Sector(factor.Variance, intensities[k]))]);
    }

    private string Settings() => Invariant($"factors ({string.Join(", ", factors)}) with resolution {(object?)Resolution ?? "none"}");
}

/// <summary>A sector's factor: gamma with mean 1, or fixed at a level.</summary>
internal readonly record struct Factor(double Variance, double Level = 1, bool IsFixed = false)
{
    public override string ToString() => IsFixed ? Invariant($"fixed at {Level}") : Invariant($"variance {Variance}");
}
