using Mortality.Aggregation;
using Mortality.Numerics;

namespace Mortality.Valuation;

/// <summary>Next year's loss on a portfolio under the additive model, as a present value, and the capital that covers it.</summary>
/// <remarks>
/// The loss is the year's benefits less its premiums, plus the survivors' provisions at its end, less today's provisions. It varies with who dies and with
/// each cause's factor. With parameter draws it also varies with the change of basis: a draw is taken as the truth and as fully known a year from now.
/// Without them the basis stays, so the mean is 0. Interest, lapses and expenses add no risk.
/// </remarks>
public sealed class OneYearLoss
{
    private const double SolvencyLevel = 0.995, NotableShare = 0.05;
    private const int PilotDraws = 16, FewestDraws = 200;

    private readonly OneYearModel model;

    internal OneYearLoss(OneYearModel model, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        this.model = model;
        GroupYear[] first = model.Groups(0);
        double rareFrom = BookSketch.RareFrom(first);
        BookSketch[] pilot = [.. Enumerable.Range(0, Math.Min(model.BookCount, PilotDraws)).Select(draw =>
        {
            cancellationToken.ThrowIfCancellationRequested();
            return BookSketch.Of(draw == 0 ? first : model.Groups(draw), model.Variances(draw), rareFrom);
        })];
        double unit = model.Options.LossUnit ?? BookSketch.LossUnit(pilot);
        Distribution = NetLossDistribution.Mixture(model.BookCount, draw => model.Book(draw, model.Groups(draw), unit), progress, cancellationToken);
        StandardFormula = new(model.Portfolio, model.Basis);
        Notes =
        [
            .. StandardFormula.Notes, .. FirstYear.Approximations(model.Portfolio), .. Findings(), .. Approximations(pilot, BookSketch.RoundingVariance(first, rareFrom, unit)),
            .. model.FitNotes.Select(note => $"From the fit: {note}"),
        ];
    }

    /// <summary>The distribution of the loss. A gain is negative.</summary>
    public NetLossDistribution Distribution { get; }

    /// <summary>The 99.5% value at risk of the loss.</summary>
    public double Capital => Distribution.ValueAtRisk(SolvencyLevel);

    /// <summary>The error in <see cref="Capital"/> from mixing only so many parameter draws; 0 without them.</summary>
    public double CapitalStandardError => Distribution.StandardError(SolvencyLevel);

    /// <summary>Today's provisions, on <see cref="Basis"/>.</summary>
    public double Provisions => StandardFormula.Provisions;

    /// <summary>The fit's central forecast, after any adjustment, with the interest. Fixed factors do not change it.</summary>
    public ValuationBasis Basis => model.Basis;

    /// <summary>The standard formula for the same portfolio on <see cref="Basis"/>.</summary>
    public StandardFormulaCapital StandardFormula { get; }

    /// <summary>What the loss assumes or leaves out, and any approximation that matters for this portfolio.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>The warnings of the rates that bear on the ages and years used.</summary>
    public IReadOnlyList<MortalityWarning> Warnings => StandardFormula.Warnings;

    /// <summary>The exact shares of causes and policies in the VaR and expected shortfall. It builds each draw's book again.</summary>
    public LossContributions Contributions(double level = SolvencyLevel, IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
        new(model, Distribution, level, progress, cancellationToken);

    /// <summary>The loss and its capital, beside the standard formula.</summary>
    public override string ToString() => new TextTable($"One-year loss: {Basis}")
        .Add("provisions", Money.Show(Provisions))
        .Add("mean loss", Money.Show(Math.Abs(Distribution.Mean) < 1e-6 * Distribution.LossUnit ? 0 : Distribution.Mean))
        .Add("standard deviation", Money.Show(Distribution.StandardDeviation))
        .Add("expected shortfall 99%", Money.Show(Distribution.ExpectedShortfall(0.99)))
        .Add("capital (VaR 99.5%)", Money.Show(Capital))
        .Add(Invariant($"  standard error, {model.Options.ParameterDraws:N0} draws"), Money.Show(CapitalStandardError))
        .Add("standard formula", Money.Show(StandardFormula.Total))
        .Add("  mortality", Money.Show(StandardFormula.MortalityRisk))
        .Add("  longevity", Money.Show(StandardFormula.LongevityRisk))
        .Add("  catastrophe", Money.Show(StandardFormula.CatastropheRisk))
        .ToString([.. Notes, .. Warnings.Lines()]);

    private IEnumerable<string> Findings()
    {
        yield return model.Options.ParameterDraws == 0 || !model.Options.ChangeBasis
            ? "The basis does not change during the year, so the risk that later rates are wrong is left out."
            : "The basis changes by estimation error only. A break in the trend, or a catastrophe unlike the data, is not in the model.";

        foreach ((string cause, double factor) in model.Options.FixedFactors)
        {
            yield return Invariant($"The factor of \"{cause}\" is fixed at {factor}.");
        }

        if (Capital < 0)
        {
            yield return "The capital is negative, because the chance of any loss is below 0.5%. Look at the expected shortfall too.";
        }
    }

    private IEnumerable<string> Approximations(BookSketch[] pilot, double roundingVariance)
    {
        double variance = BookSketch.MixedVariance(pilot), excess = pilot.Average(book => book.PoissonExcess), worst = pilot.Max(book => book.Worst);
        if (excess > NotableShare * variance)
        {
            yield return Invariant(
                $"About {100 * excess / variance:F0}% of the variance arises because Poisson deaths let a life die twice, which overstates the risk.");
        }

        if (pilot[0].Largest > 0 && Capital > worst + pilot[0].Largest / 2)
        {
            yield return $"The capital counts some lives as dying twice. The book cannot lose more than about {Money.Show(worst)}.";
        }

        if (roundingVariance > 0.01 * variance)
        {
            yield return Invariant($"Rounding to the loss unit adds {100 * roundingVariance / variance:F0}% to the variance of the usual losses, ")
                + Invariant($"which distorts the capital. Use a LossUnit below {Distribution.LossUnit}.");
        }

        if (CapitalStandardError > NotableShare * Math.Abs(Capital))
        {
            yield return Invariant($"The capital has a sampling error of about {Money.Show(CapitalStandardError)}. Use more ParameterDraws.");
        }
        else if (model.BookCount is > 1 and < FewestDraws && variance > 0)
        {
            yield return Invariant($"Fewer than {FewestDraws} ParameterDraws seldom reach the worst 0.5% of parameters, ")
                + "so the capital and its standard error may be too low.";
        }
    }
}
