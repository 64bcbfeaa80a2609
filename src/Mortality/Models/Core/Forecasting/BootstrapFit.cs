using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>A fit whose simulations include the error in its parameters. Its fitted rates and central forecast are the original's.</summary>
/// <remarks>
/// Each replicate draws Poisson deaths around the observed ones and refits the age factors and the jump-off. It also simulates histories of the
/// period factors and re-estimates their drifts, variances and ARMA coefficients; in a large population that is most of the error.
/// </remarks>
public sealed class BootstrapFit : IFittedModel
{
    private readonly IFittedModel original;
    private readonly FitReport report;
    private readonly FactorProjection[] replicates;

    private BootstrapFit(IFittedModel original, FitReport report, FactorProjection[] replicates)
    {
        this.original = original;
        this.report = report;
        this.replicates = replicates;
    }

    /// <inheritdoc/>
    public string Name => original.Name;

    /// <inheritdoc/>
    public MortalityRates FittedRates => original.FittedRates;

    /// <inheritdoc/>
    public IReadOnlyList<FitNote> Notes => original.Notes;

    /// <summary>The number of sets of parameters. Paths take them in turn.</summary>
    public int Replicates => replicates.Length;

    /// <inheritdoc/>
    public MortalityRates Forecast(int years) => original.Forecast(years);

    /// <inheritdoc/>
    public IEnumerable<MortalityRates> Simulate(int years, int paths, int seed)
    {
        Layout future = Projection.After(replicates[0].Past, years);
        MortalityRates Path(int path) => replicates[path % Replicates].Draw(future, new RandomStream(seed, path));
        return report.OnPaths(Enumerable.Range(0, Require.AtLeast(paths, 1)).Select(Path), years);
    }

    /// <summary>The original fit, and the number of replicates.</summary>
    public override string ToString() => Invariant($"{original}\nSimulations include parameter error, from {Replicates} bootstrap replicates.");

    internal static BootstrapFit Run(
        IFittedModel original, FactorFuture future, Func<MortalityData, FactorProjection> refit,
        int replicates, int seed, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        var results = new FactorProjection[Require.AtLeast(replicates, 2)];
        var reporting = new Lock();
        int done = 0;
        ParallelLoop.For(replicates, Replicate, cancellationToken);
        return new(original, future.Report, results);

        void Replicate(int i)
        {
            // Paths use the streams from 0 up and simulated populations those just below, perhaps with the same seed.
            var random = new RandomStream(seed, long.MinValue + i);
            results[i] = future.Projection.Resampled(refit(Resample(future.Data, random)), random);
            lock (reporting)
            {
                progress?.Report(++done / (double)replicates);
            }
        }
    }

    private static MortalityData Resample(MortalityData data, RandomStream random) => new(
        data.Layout, Array.ConvertAll(data.DeathCells, deaths => deaths > 0 ? random.NextPoisson(deaths) : deaths), data.ExposureCells, data.Info);
}
