using Mortality.Aggregation;
using Mortality.Models;
using Mortality.Numerics;

namespace Mortality.Valuation;

/// <summary>Turns a portfolio and an additive fit into one CreditRisk+ book for each parameter draw. Cause c is sector c + 1.</summary>
internal sealed class OneYearModel
{
    private readonly YieldCurve interest;
    private readonly AdditiveParameters[] estimate;
    private readonly AdditiveParameters[][] draws;
    private readonly double[]? fixedFactors;
    private readonly int year, forecastYears;

    /// <summary>The provisions on the central basis.</summary>
    private readonly PortfolioValue opening;

    public OneYearModel(Portfolio portfolio, AdditiveFit[] fits, YieldCurve interest, OneYearOptions options)
    {
        ArgumentNullException.ThrowIfNull(portfolio);
        ArgumentNullException.ThrowIfNull(interest);
        Layout past = fits[0].Past;
        (Portfolio, this.interest, Options, Causes) = (portfolio, interest, options, past.Causes);
        year = Require.Between(options.Year ?? past.Years.Last + 1, past.Years.Last + 1, past.Years.Last + 500, nameof(options.Year));
        if (options.FixedFactors.Count > 0)
        {
            fixedFactors = [.. Causes.Select(_ => 1.0)];
            foreach ((string cause, double factor) in options.FixedFactors)
            {
                fixedFactors[Causes.IndexOf(cause)] = factor;
            }
        }

        // An adjustment may move the open group up, and so lengthen the forecast that a contract for life needs.
        int YearsFor(AgeGrid ages) => year - past.Years.Last - 1 + portfolio.YearsNeeded(ages);
        estimate = Array.ConvertAll(fits, fit => fit.Parameters);
        forecastYears = fits.Max(fit => YearsFor(fit.Past.Ages));
        forecastYears = Math.Max(forecastYears, estimate.Max(parameters => YearsFor(Forecast(parameters).Ages)));

        Basis = BasisOf(estimate);
        opening = portfolio.Value(Basis);
        draws = Array.ConvertAll(fits, fit =>
            options.ParameterDraws == 0 ? [fit.Parameters] : fit.DrawParameters(options.ParameterDraws, options.Seed).ToArray());
        FitNotes = fits[0].Notes;
    }

    public Portfolio Portfolio { get; }

    public OneYearOptions Options { get; }

    public CauseList Causes { get; }

    public IReadOnlyList<FitNote> FitNotes { get; }

    /// <summary>The basis of the estimate, on which the opening provisions stand.</summary>
    public ValuationBasis Basis { get; }

    public int BookCount => draws[0].Length;

    /// <summary>Next year's variance of each cause's factor in a draw.</summary>
    public double[] Variances(int draw) =>
        [.. Causes.Select(cause => Options.FixedFactors.ContainsKey(cause) ? 0 : draws[0][draw].FactorVariance(cause, year))];

    public GroupYear[] Groups(int draw)
    {
        ValuationBasis drawn = Options.ParameterDraws == 0 ? Basis : BasisOf(Array.ConvertAll(draws, sex => sex[draw]));
        GroupYear[] groups = Portfolio.NextYear(drawn, opening, later: Options.ChangeBasis ? null : Basis);
        return fixedFactors is null ? groups : Array.ConvertAll(groups, group => group.WithFactors(fixedFactors));
    }

    public NetRiskPortfolio Book(int draw, GroupYear[] groups, double lossUnit)
    {
        var book = new NetRiskPortfolio(Variances(draw), lossUnit);
        foreach ((PolicyGroup group, double[] ifAlive, double[][] atRisk, double[] deaths, _) in groups)
        {
            double constant = 0;
            for (int member = 0; member < group.Size; member++)
            {
                double lives = group.Lives(member);
                constant += lives * group.PerLife(member, ifAlive);
                for (int c = 0; c < deaths.Length; c++)
                {
                    book.Add(c + 1, lives * deaths[c], group.PerLife(member, atRisk[c]));
                }
            }

            book.Constant += constant;
        }

        return book;
    }

    private ValuationBasis BasisOf(AdditiveParameters[] parameters) => parameters is [AdditiveParameters female, AdditiveParameters male]
        ? new(Forecast(female), Forecast(male), interest) { Year = year }
        : new(Forecast(parameters[0]), interest) { Year = year };

    private MortalityRates Forecast(AdditiveParameters parameters)
    {
        MortalityRates rates = parameters.Forecast(forecastYears);
        MortalityRates? adjusted = Options.AdjustRates is null ? rates : Options.AdjustRates(rates);
        return adjusted is not null && adjusted.Years == rates.Years && adjusted.Layout.Causes.SameNamesAs(Causes)
            ? adjusted
            : throw new ArgumentException(
                $"AdjustRates turned rates for {rates.Layout} into {adjusted?.Layout.ToString() ?? "null"}. It must keep the years and causes.");
    }
}
