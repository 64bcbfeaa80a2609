using Mortality.Models;

namespace Mortality.Valuation;

/// <summary>The capital for a <see cref="Portfolio"/>: by the standard formula, or from the additive model.</summary>
public static class PortfolioCapital
{
    /// <summary>Solvency II capital for mortality, longevity and catastrophe risk, on any basis.</summary>
    public static StandardFormulaCapital StandardFormula(this Portfolio portfolio, ValuationBasis basis)
    {
        ArgumentNullException.ThrowIfNull(portfolio);
        return new(portfolio, basis);
    }

    /// <summary>The exact distribution of next year's loss, and the 99.5% capital, with one population's rates for every life.</summary>
    /// <param name="portfolio">Insurances, annuities or both.</param>
    /// <param name="fit">Gives the rates, the factor variances and the parameter draws. It is forecast for as long as the contracts need.</param>
    /// <param name="interest">Taken as certain.</param>
    /// <param name="options">By default 1,000 parameter draws, with the liabilities revalued on each.</param>
    /// <param name="progress">Receives the part of the work done, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ArgumentException">A policy cannot be valued on the fit's ages and causes, or a fixed factor names an unknown cause.</exception>
    public static OneYearLoss OneYearLoss(
        this Portfolio portfolio, AdditiveFit fit, YieldCurve interest, OneYearOptions? options = null,
        IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(fit);
        return new(new(portfolio, [fit], interest, options ?? new()), progress, cancellationToken);
    }

    /// <summary>The same with each sex on its own rates, and both on the same factors. Every policy needs a sex.</summary>
    /// <inheritdoc cref="OneYearLoss(Portfolio, AdditiveFit, YieldCurve, OneYearOptions?, IProgress{double}?, CancellationToken)" path="/param"/>
    public static OneYearLoss OneYearLoss(
        this Portfolio portfolio, AdditiveJointFit fit, YieldCurve interest, OneYearOptions? options = null,
        IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(fit);
        return new(new(portfolio, [fit.Female, fit.Male], interest, options ?? new()), progress, cancellationToken);
    }
}
