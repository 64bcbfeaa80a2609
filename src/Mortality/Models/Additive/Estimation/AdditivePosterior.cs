using MathNet.Numerics.Statistics;
using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>A sample from the additive model's posterior, from parallel chains that start scattered about the mode.</summary>
internal sealed class AdditivePosterior
{
    /// <summary>Chains start wider than the posterior, so that R-hat can show a failure to mix.</summary>
    private const double Scatter = 1.5;

    private readonly AdditivePanel panel;
    private readonly Chain[] chains;

    public AdditivePosterior(AdditivePanel panel, AdditiveSearch search, Action<double> progress, CancellationToken cancellationToken)
    {
        this.panel = panel;
        Centring = [.. search.Tracks.Select(track => Array.ConvertAll(track.Multipliers(), multiplier => multiplier * multiplier))];
        chains = Sample(search, progress, cancellationToken);
        Draws = [.. chains.SelectMany(chain => chain.Draws)];
        int[] factors = [.. Enumerable.Range(0, panel.CauseCount).Where(k => panel.HasFactor[k])];
        McmcParameter[] parameters =
        [
            .. Enumerable.Range(0, panel.Size).Select(i => Summarise(panel.NameOf(i), draw => draw.Theta[i])),
            .. factors.Select(k => Summarise($"factor sd, {panel.Causes[k]}", draw => Math.Sqrt(draw.Variances[k]))),
        ];
        Mean = new(
            [.. parameters.Take(panel.Size).Select(parameter => parameter.Mean)],
            [.. Enumerable.Range(0, panel.CauseCount).Select(k => Draws.Average(draw => draw.Variances[k]))]);

        var surface = new AdditiveSurface(panel);
        surface.MoveTo(Mean.Theta);
        double atMean = AdditiveLikelihood.Kernel(panel, surface, Mean.Variances);
        double dic = 2 * atMean - 4 * chains.Average(chain => chain.MeanKernel) - 2 * AdditiveLikelihood.Constant(panel);
        Diagnostics = new(parameters, Draws.Length, chains.Average(chain => chain.Acceptance), dic);
    }

    /// <summary>By cause and constraint, the precision of the normal prior that takes the constraint's place.</summary>
    /// <remarks>
    /// A hard constraint would deny that the factors' true mean over the years is itself random, and the intervals would be too short.
    /// The square of its multiplier is near 0 when the model holds, and otherwise just enough to keep the drift under half a standard error.
    /// </remarks>
    public double[][] Centring { get; }

    public AdditivePoint[] Draws { get; }

    public AdditivePoint Mean { get; }

    public McmcDiagnostics Diagnostics { get; }

    private Chain[] Sample(AdditiveSearch search, Action<double> progress, CancellationToken cancellationToken)
    {
        McmcOptions options = panel.Model.Mcmc;
        (AdditivePoint centre, AdditiveCurvature precision) = search.Approximate(Centring);
        AdditiveDensity Density() => new(panel, search, centre, precision, Centring);

        var sampled = new Chain[options.Chains];
        var gate = new Lock();
        double moves = 0, allMoves = options.Chains * ((double)options.Warmup + options.Draws);
        void Moved()
        {
            cancellationToken.ThrowIfCancellationRequested();
            lock (gate)
            {
                if (++moves % 20 == 0)
                {
                    progress(moves / allMoves);
                }
            }
        }

        ParallelLoop.For(sampled.Length, c => sampled[c] = Run(Density(), new(options.Seed, c), options, Moved), cancellationToken);
        return sampled;
    }

    private static Chain Run(AdditiveDensity density, RandomStream random, McmcOptions options, Action moved)
    {
        var chain = new HamiltonianChain(density.Evaluate, [.. Enumerable.Range(0, density.Dimension).Select(_ => Scatter * random.NextNormal())], random);
        for (int i = 0; i < options.Warmup; i++)
        {
            chain.Tune();
            moved();
        }

        var draws = new AdditivePoint[options.Draws];
        double accepted = 0, kernels = 0;
        for (int i = 0; i < draws.Length; i++)
        {
            accepted += chain.Advance();
            (draws[i], double kernel) = density.Read(chain.Position);
            kernels += kernel;
            moved();
        }

        return accepted > 0
            ? new(draws, accepted / draws.Length, kernels / draws.Length)
            : throw new ConvergenceException("An MCMC chain never moved. Give a longer Warmup, or group sparse ages or causes.");
    }

    private McmcParameter Summarise(string name, Converter<AdditivePoint, double> parameter)
    {
        double[][] values = [.. chains.Select(chain => Array.ConvertAll(chain.Draws, parameter))];
        (double mean, double deviation) = ArrayStatistics.MeanStandardDeviation(values.SelectMany(chain => chain).ToArray());
        (double rHat, double effective) = ChainMixing.Of(values);
        return new(name, mean, deviation, rHat, effective);
    }

    private sealed record Chain(AdditivePoint[] Draws, double Acceptance, double MeanKernel);
}
