using Mortality.Models;

namespace Mortality.Valuation;

/// <summary>
/// The capital for a <see cref="Portfolio"/>: by the standard formula, by simulation under any model, or exactly under
/// the additive model.
/// </summary>
public static class PortfolioCapital
{
    /// <summary>Solvency II capital for mortality, longevity and catastrophe risk, on any basis.</summary>
    public static StandardFormulaCapital StandardFormula(this Portfolio portfolio, ValuationBasis basis)
    {
        ArgumentNullException.ThrowIfNull(portfolio);
        return new(portfolio, basis);
    }

    /// <summary>
    /// Next year's loss and its capital under any model, with provisions on its central forecast for every life.
    /// </summary>
    /// <param name="portfolio">Any contracts.</param>
    /// <param name="model">
    /// It is fitted once, and again on each path: quickly for Lee-Carter and the ensemble, otherwise in full.
    /// </param>
    /// <param name="data">The population. The valuation date is the start of the year after it.</param>
    /// <param name="interest">Taken as certain.</param>
    /// <param name="options">By default 1,000 paths, a known level and no pandemic.</param>
    /// <param name="progress">Receives the part of the work done, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ArgumentException">The model cannot be fitted, or a policy cannot be valued.</exception>
    /// <exception cref="InvalidOperationException">Half or more of the refits failed.</exception>
    public static OneYearCapital OneYearCapital(
        this Portfolio portfolio,
        IMortalityModel model,
        MortalityData data,
        YieldCurve interest,
        CapitalOptions? options = null,
        IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
        new CapitalRequest(portfolio, model, data).On(interest, options, progress, cancellationToken);

    /// <summary>
    /// The same with each sex on its own data and fit, and their years as alike as in the data. Every life needs a sex.
    /// </summary>
    public static OneYearCapital OneYearCapital(
        this Portfolio portfolio, IMortalityModel model, MortalityData female, MortalityData male, YieldCurve interest,
        CapitalOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default) =>
        new CapitalRequest(portfolio, model, female, male).On(interest, options, progress, cancellationToken);

    /// <summary>
    /// The same with provisions on any <paramref name="basis"/>, such as one from the book's own experience.
    /// </summary>
    /// <remarks>
    /// On each path its rates change in the same proportion as the population's, by age, cause and year from its start.
    /// </remarks>
    public static OneYearCapital OneYearCapital(
        this Portfolio portfolio,
        IMortalityModel model,
        MortalityData data,
        ValuationBasis basis,
        CapitalOptions? options = null,
        IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
        new CapitalRequest(portfolio, model, data).On(basis, options, progress, cancellationToken);

    /// <summary>
    /// The same on a <paramref name="basis"/> with rates for each sex, which move with that sex's data.
    /// </summary>
    public static OneYearCapital OneYearCapital(
        this Portfolio portfolio, IMortalityModel model, MortalityData female, MortalityData male, ValuationBasis basis,
        CapitalOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default) =>
        new CapitalRequest(portfolio, model, female, male).On(basis, options, progress, cancellationToken);

    /// <summary>The exact distribution of next year's loss, and the 99.5% capital, with one population's rates for every life.</summary>
    /// <param name="portfolio">Insurances, annuities or both.</param>
    /// <param name="fit">Gives the rates, the factor variances and the parameter draws. It is forecast for as long as the contracts need.</param>
    /// <param name="interest">Taken as certain.</param>
    /// <param name="options">By default the basis changes during the year, and there is no pandemic.</param>
    /// <param name="progress">Receives the part of the work done, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ArgumentException">A policy cannot be valued on the fit's ages and causes, or a fixed factor names an unknown cause.</exception>
    public static OneYearLoss OneYearLoss(
        this Portfolio portfolio, AdditiveFit fit, YieldCurve interest, OneYearOptions? options = null,
        IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(fit);
        return new(new(portfolio, [fit], interest, options ?? new(), cancellationToken), progress, cancellationToken);
    }

    /// <summary>The same with each sex on its own rates, and both on the same factors. Every policy needs a sex.</summary>
    /// <inheritdoc cref="OneYearLoss(Portfolio, AdditiveFit, YieldCurve, OneYearOptions?, IProgress{double}?, CancellationToken)" path="/param"/>
    public static OneYearLoss OneYearLoss(
        this Portfolio portfolio, AdditiveJointFit fit, YieldCurve interest, OneYearOptions? options = null,
        IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(fit);
        return new(
            new(portfolio, [fit.Female, fit.Male], interest, options ?? new(), cancellationToken),
            progress,
            cancellationToken);
    }
}
