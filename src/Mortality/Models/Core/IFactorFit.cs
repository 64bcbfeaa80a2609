namespace Mortality.Models;

/// <summary>A fit made of age and period factors: Lee-Carter, the cohort family or the compositional model.</summary>
public interface IFactorFit : IFittedModel
{
    /// <summary>Every pair of an age factor and a period factor.</summary>
    IReadOnlyList<AgePeriodFactor> Factors { get; }

    /// <summary>Observed against fitted deaths, by age, year and cause.</summary>
    CellResiduals Residuals { get; }

    /// <summary>Refits the model to resampled data, on all cores, for simulations that include parameter error.</summary>
    /// <param name="replicates">The number of refits. A few hundred serve a 95% interval.</param>
    /// <param name="seed">Any number. The result does not depend on the number of threads.</param>
    /// <param name="progress">Receives the part of the work done, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ConvergenceException">A refit failed. None is dropped, since that would narrow the intervals.</exception>
    BootstrapFit Bootstrap(int replicates, int seed, IProgress<double>? progress = null, CancellationToken cancellationToken = default);
}
