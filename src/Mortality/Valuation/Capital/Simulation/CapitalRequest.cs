using Mortality.Models;

namespace Mortality.Valuation;

/// <summary>Checks the arguments of a one-year capital, and runs it.</summary>
internal sealed class CapitalRequest
{
    private readonly Portfolio portfolio;
    private readonly IMortalityModel model;
    private readonly MortalityData[] data;

    public CapitalRequest(Portfolio portfolio, IMortalityModel model, MortalityData data)
    {
        ArgumentNullException.ThrowIfNull(portfolio);
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(data);
        this.portfolio = portfolio;
        this.model = model;
        this.data = [data];
    }

    public CapitalRequest(Portfolio portfolio, IMortalityModel model, MortalityData female, MortalityData male)
        : this(portfolio, model, female ?? throw new ArgumentNullException(nameof(female)))
    {
        ArgumentNullException.ThrowIfNull(male);
        if (female.Info.Sex == Sex.Male || male.Info.Sex == Sex.Female)
        {
            throw new ArgumentException(
                "One population is marked as the other sex. Give the women's data first and the men's second.");
        }

        if (female.Years.Last != male.Years.Last || !female.Layout.Causes.SameNamesAs(male.Layout.Causes))
        {
            throw new ArgumentException(
                $"The women's data has {female.Years} and {female.Layout.Causes}; "
                + $"the men's has {male.Years} and {male.Layout.Causes}. "
                + "Give them the same last year, with SelectYears, and the same causes, with GroupCauses.",
                nameof(male));
        }

        data = [female, male];
    }

    public OneYearCapital On(
        YieldCurve interest, CapitalOptions? options, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(interest);
        var futures = new Futures(
            model, data, data.Max(sex => portfolio.YearsNeeded(sex.Ages)), options ?? new(), cancellationToken);
        return Run(futures.CentralBasis(interest), futures, progress, cancellationToken);
    }

    public OneYearCapital On(
        ValuationBasis basis, CapitalOptions? options, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(basis);
        if (data.Length > 1 && !basis.IsBySex)
        {
            throw new ArgumentException(
                "There is data for each sex, but the basis has one set of rates. "
                + "Give it rates for each sex, or give one population.",
                nameof(basis));
        }

        int years = Math.Max(
            portfolio.YearsNeeded(basis.RatesOf(Sex.Female).Ages), portfolio.YearsNeeded(basis.RatesOf(Sex.Male).Ages));
        return Run(basis, new(model, data, years, options ?? new(), cancellationToken), progress, cancellationToken);
    }

    private OneYearCapital Run(
        ValuationBasis basis, Futures futures, IProgress<double>? progress, CancellationToken cancellationToken) =>
        new(CapitalRun.Of([new(portfolio, basis, futures)], futures, progress, cancellationToken)[0]);
}
