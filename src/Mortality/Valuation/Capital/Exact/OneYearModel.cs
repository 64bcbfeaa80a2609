using Mortality.Aggregation;
using Mortality.Models;
using Mortality.Numerics;

namespace Mortality.Valuation;

/// <summary>
/// Turns a portfolio and an additive fit into CreditRisk+ books: one, or in the pure form one for each parameter draw.
/// </summary>
/// <remarks>
/// Sector 0 holds a pandemic, and cause c is sector c + 1. From the observed level, three more follow: the two of the
/// <see cref="AgeVariation"/>, and that of the <see cref="BasisRevision"/>.
/// </remarks>
internal sealed class OneYearModel
{
    public const int PandemicSector = 0;

    /// <summary>The latest year at risk, in years after the data.</summary>
    private const int FurthestYear = 500;

    private readonly YieldCurve interest;
    private readonly AdditiveFit[] fits;
    private readonly double[]? fixedFactors;
    private readonly int year, forecastYears;

    /// <summary>By fit, the parameters of each book; null for the one book of the estimate.</summary>
    private readonly AdditiveParameters[][]? draws;

    /// <summary>The provisions on the central basis.</summary>
    private readonly PortfolioValue opening;

    /// <summary>Next year on the central basis.</summary>
    private readonly GroupYear[] central;

    public OneYearModel(
        Portfolio portfolio,
        AdditiveFit[] fits,
        YieldCurve interest,
        OneYearOptions options,
        CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(portfolio);
        ArgumentNullException.ThrowIfNull(interest);
        options.Limits.CheckDraws(options.ParameterDraws, nameof(options.ParameterDraws));
        Portfolio = portfolio;
        Options = options;
        this.fits = fits;
        this.interest = interest;
        int last = fits[0].Past.Years.Last;
        year = Require.Between(options.Year ?? last + 1, last + 1, last + FurthestYear, nameof(options.Year));
        fixedFactors = FixedFactors();

        // An adjustment may move the open group up, and so lengthen the forecast that a contract for life needs.
        int YearsFor(AgeGrid ages) => year - last - 1 + portfolio.YearsNeeded(ages);
        forecastYears = fits.Max(fit => YearsFor(fit.Past.Ages));
        forecastYears = Math.Max(forecastYears, fits.Max(fit => YearsFor(Adjusted(fit.Forecast(forecastYears)).Ages)));

        MortalityRates[] forecasts = Array.ConvertAll(fits, fit => fit.Forecast(forecastYears));
        Basis = BasisOn(forecasts);
        opening = portfolio.Value(Basis);
        central = NextYear(Basis);
        if (fits[0].Estimate.Levels is ObservedLevels levels)
        {
            var strata = new Strata(fits, levels, year);
            Variation = new(strata, central);
            Revision = options is { ParameterDraws: > 0, ChangeBasis: true }
                ? new(
                    strata,
                    Variation.Strain,
                    forecasts,
                    revised => portfolio.Value(BasisOn(revised)),
                    cancellationToken)
                : null;
        }
        else if (options.ParameterDraws > 0)
        {
            long values = (long)options.ParameterDraws * fits.Length * fits[0].ParameterCount;
            options.Limits.CheckValues(
                values, Invariant($"{options.ParameterDraws:N0} draws"), nameof(options.ParameterDraws));
            draws = Array.ConvertAll(fits, fit => fit.DrawParameters(options.ParameterDraws, options.Seed).ToArray());
        }

        if (options.Pandemic is Pandemic pandemic)
        {
            pandemic.RequireCauseAmong(Causes);
            PandemicRisk = new(portfolio, Basis, pandemic);
            Pandemics = PandemicClaims.Of(pandemic, PandemicRisk);
        }
    }

    public Portfolio Portfolio { get; }

    public OneYearOptions Options { get; }

    public AdditiveFit Fit => fits[0];

    public CauseList Causes => Fit.Past.Causes;

    /// <summary>The basis of the estimate, on which the opening provisions stand.</summary>
    public ValuationBasis Basis { get; }

    public int BookCount => draws?[0].Length ?? 1;

    /// <summary>Null in the pure form.</summary>
    public AgeVariation? Variation { get; }

    /// <summary>Null in the pure form, and if the basis stays.</summary>
    public BasisRevision? Revision { get; }

    public int RevisionSector => Causes.Count + 3;

    /// <summary>Null without a pandemic.</summary>
    public BookRisk? PandemicRisk { get; }

    public (double Intensity, double Amount)[] Pandemics { get; } = [];

    /// <summary>Next year's variance of each cause's factor in a draw.</summary>
    public double[] Variances(int draw)
    {
        AdditiveParameters parameters = draws?[0][draw] ?? Fit.Parameters;
        return [.. Causes
            .Select(cause => Options.FixedFactors.ContainsKey(cause) ? 0 : parameters.FactorVariance(cause, year))];
    }

    public GroupYear[] Groups(int draw) =>
        draws is null ? central : NextYear(BasisOn(Array.ConvertAll(draws, sex => sex[draw].Forecast(forecastYears))));

    /// <summary>
    /// The sector that shares cause c's claims of this amount, and the part of their intensity that it has.
    /// </summary>
    public (int Sector, double Weight) AgeSector(int c, double amount) =>
        Variation is null ? (c + 1, 0) : (Causes.Count + 1 + AgeVariation.Side(amount), Variation.WeightOf(c));

    public NetRiskPortfolio Book(int draw, GroupYear[] groups, double lossUnit)
    {
        double[] variances = Variances(draw);
        if (Variation is not null)
        {
            IEnumerable<double> ofCauses = variances.Select((variance, c) => variance * Variation.ScaleOf(c));
            variances = [.. ofCauses, Variation.Variance, Variation.Variance, BasisRevision.FactorVariance];
        }

        var book = new NetRiskPortfolio(variances, lossUnit);
        Array.ForEach(groups, group => Add(book, group));
        Array.ForEach(Pandemics, claim => book.Add(PandemicSector, claim.Intensity, claim.Amount));
        Array.ForEach(
            Revision?.Claims(lossUnit) ?? [], claim => book.Add(RevisionSector, claim.Intensity, claim.Amount));
        return book;
    }

    private void Add(NetRiskPortfolio book, GroupYear group)
    {
        double constant = 0;
        for (int member = 0; member < group.Group.Size; member++)
        {
            double lives = group.Group.Lives(member);
            constant += lives * group.Group.PerLife(member, group.IfAlive);
            for (int c = 0; c < group.Deaths.Length; c++)
            {
                double amount = group.Group.PerLife(member, group.AtRisk[c]);
                (int sector, double weight) = AgeSector(c, amount);
                book.Add(c + 1, (1 - weight) * lives * group.Deaths[c], amount);
                book.Add(sector, weight * lives * group.Deaths[c], amount);
            }
        }

        book.Constant += constant;
    }

    private double[]? FixedFactors()
    {
        double[] factors = [.. Causes.Select(_ => 1.0)];
        foreach ((string cause, double factor) in Options.FixedFactors)
        {
            factors[Causes.IndexOf(cause)] = factor;
        }

        return Options.FixedFactors.Count > 0 ? factors : null;
    }

    private GroupYear[] NextYear(ValuationBasis basis)
    {
        GroupYear[] groups = Portfolio.NextYear(basis, opening, later: Options.ChangeBasis ? null : Basis);
        return fixedFactors is null ? groups : Array.ConvertAll(groups, group => group.WithFactors(fixedFactors));
    }

    private ValuationBasis BasisOn(MortalityRates[] forecasts) =>
        forecasts is [MortalityRates female, MortalityRates male]
            ? new(Adjusted(female), Adjusted(male), interest) { Year = year }
            : new(Adjusted(forecasts[0]), interest) { Year = year };

    private MortalityRates Adjusted(MortalityRates rates)
    {
        MortalityRates? adjusted = Options.AdjustRates is null ? rates : Options.AdjustRates(rates);
        return adjusted is not null && adjusted.Years == rates.Years && adjusted.Layout.Causes.SameNamesAs(Causes)
            ? RateChanges.InOrderOf(Causes, adjusted)
            : throw new ArgumentException(
                $"AdjustRates turned rates for {rates.Layout} into {adjusted?.Layout.ToString() ?? "null"}. It must keep the years and causes.");
    }
}
