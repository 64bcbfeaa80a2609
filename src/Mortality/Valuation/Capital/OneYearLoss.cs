using Mortality.Aggregation;
using Mortality.Models;
using Mortality.Numerics;

namespace Mortality.Valuation;

/// <summary>Next year's loss on a portfolio under the additive model, as a present value, and the capital that covers it.</summary>
/// <remarks>
/// The loss is the year's benefits less its premiums, plus the survivors' provisions at its end, less today's
/// provisions. It varies with who dies, with each cause's factor, with the variation by age that the factors leave, and
/// with the change of basis that the year's rates bring. In the pure form there is no variation by age, and the basis
/// changes to a parameter draw. Interest, lapses and expenses add no risk.
/// </remarks>
public sealed class OneYearLoss
{
    private const double SolvencyLevel = OneYearCapital.SolvencyLevel, NotableShare = 0.05;

    /// <summary>The largest pandemic spans at most this many loss units, which keeps the lattice short.</summary>
    private const double PandemicUnits = 20_000;

    private const int PilotDraws = 16, FewestDraws = 200;

    private readonly OneYearModel model;
    private readonly string[] assumptions;

    internal OneYearLoss(OneYearModel model, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        this.model = model;
        GroupYear[] first = model.Groups(0);
        double rareFrom = BookSketch.RareFrom(first);
        double added = (model.Variation?.Added ?? 0) + (model.Revision?.Variance ?? 0);
        BookSketch[] pilot = [.. Enumerable.Range(0, Math.Min(model.BookCount, PilotDraws)).Select(draw =>
        {
            cancellationToken.ThrowIfCancellationRequested();
            BookSketch sketch = BookSketch.Of(draw == 0 ? first : model.Groups(draw), model.Variances(draw), rareFrom);

            // The added variance includes rare sums at risk, which the sketch leaves out, so a cut in it is not passed
            // on.
            return sketch with { Variance = sketch.Variance + Math.Max(0, added) };
        })];
        double unit = model.Options.LossUnit ?? Math.Max(BookSketch.LossUnit(pilot), PandemicUnit());
        Distribution = NetLossDistribution.Mixture(model.BookCount, draw => model.Book(draw, model.Groups(draw), unit), progress, cancellationToken);
        StandardFormula = new(model.Portfolio, model.Basis);
        assumptions =
        [
            .. StandardFormula.Assumptions,
            .. FirstYear.Approximations(model.Portfolio),
            .. OnOptions(),
            .. OnEstimator(),
            .. Approximations(pilot, BookSketch.RoundingVariance(first, rareFrom, unit)),
            .. model.Fit.Notes.Where(note => note.Kind != FitNoteKind.Warning).Select(note => $"From the fit: {note}"),
        ];
    }

    /// <summary>The distribution of the loss. A gain is negative.</summary>
    public NetLossDistribution Distribution { get; }

    /// <summary>The 99.5% value at risk of the loss.</summary>
    public double Capital => Distribution.ValueAtRisk(SolvencyLevel);

    /// <summary>
    /// The error in <see cref="Capital"/> from mixing only so many parameter draws. Only the pure form mixes any;
    /// otherwise it is 0.
    /// </summary>
    public double CapitalStandardError => Distribution.StandardError(SolvencyLevel);

    /// <summary>Today's provisions, on <see cref="Basis"/>.</summary>
    public double Provisions => StandardFormula.Provisions;

    /// <summary>The fit's central forecast, after any adjustment, with the interest. Fixed factors do not change it.</summary>
    public ValuationBasis Basis => model.Basis;

    /// <summary>The standard formula for the same portfolio on <see cref="Basis"/>.</summary>
    public StandardFormulaCapital StandardFormula { get; }

    /// <summary>
    /// What the loss assumes or leaves out, any approximation that matters, and the text of each warning.
    /// </summary>
    public IReadOnlyList<string> Notes => field ??= Findings.Join(assumptions, Warnings);

    /// <summary>The warnings of the rates that bear on the ages and years used.</summary>
    public IReadOnlyList<MortalityWarning> Warnings => StandardFormula.Warnings;

    /// <summary>
    /// The shares of causes and policies in the VaR and expected shortfall. It builds each book again.
    /// </summary>
    public LossContributions Contributions(double level = SolvencyLevel, IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
        new(model, Distribution, level, progress, cancellationToken);

    /// <summary>The loss and its capital, beside the standard formula.</summary>
    public override string ToString() => new TextTable($"One-year loss: {Basis}")
        .Add("provisions", Money.Show(Provisions))
        .Add("mean loss", Money.Show(Math.Abs(Distribution.Mean) < 1e-6 * Distribution.LossUnit ? 0 : Distribution.Mean))
        .Add("standard deviation", Money.Show(Distribution.StandardDeviation))
        .Add("expected shortfall 99%", Money.Show(Distribution.ExpectedShortfall(0.99)))
        .Add("capital (VaR 99.5%)", Money.Show(Capital))
        .Add(
            model.BookCount > 1 ? Invariant($"  standard error, {model.BookCount:N0} draws") : "  standard error",
            Money.Show(CapitalStandardError))
        .Add("standard formula", Money.Show(StandardFormula.Total))
        .Add("  mortality", Money.Show(StandardFormula.MortalityRisk))
        .Add("  longevity", Money.Show(StandardFormula.LongevityRisk))
        .Add("  catastrophe", Money.Show(StandardFormula.CatastropheRisk))
        .ToString([.. assumptions, .. Warnings.Lines()]);

    private double PandemicUnit() =>
        model.Pandemics.Select(claim => Math.Abs(claim.Amount)).DefaultIfEmpty().Max() is > 0 and double largest
            ? RoundNumber.AtMost(largest / PandemicUnits)
            : 0;

    /// <summary>In the pure form the estimators disagree, because capital rests on their variances and draws.</summary>
    private IEnumerable<string> OnEstimator()
    {
        const string Remedy = " With JumpOff set to Observed the estimators agree.";
        AdditiveEstimator estimator = model.Fit.Estimate.Panel.Model.Estimator;
        if (model.Variation is null && estimator == AdditiveEstimator.Mcmc && model.BookCount > 1)
        {
            yield return "Under MCMC a prior holds each factor's level and trend where misfit pulls on them. "
                + "That narrows the draws, so the capital can be far below that under maximum likelihood, "
                + "whose draws leave them free." + Remedy;
        }

        if (model.Variation is null && estimator == AdditiveEstimator.MaximumAPosteriori && model.BookCount == 1)
        {
            yield return "The joint mode understates weak factors' variances, "
                + "so the capital is below that under maximum likelihood." + Remedy;
        }
    }

    private IEnumerable<string> OnOptions()
    {
        if (model.Options.ParameterDraws == 0 || !model.Options.ChangeBasis)
        {
            yield return "The basis does not change during the year, "
                + "so the risk that later rates are wrong is left out.";
        }

        if (model.Variation is null)
        {
            yield return "In the pure form rates start from the trend, "
                + "and vary only by the factors and by estimation error. "
                + "Real years exceed its capital far too often. Set JumpOff to Observed in the model.";
        }

        yield return model.Options.Pandemic is Pandemic pandemic
            ? $"The loss includes {pandemic}."
            : "No pandemic is included, beyond any in the data. Set Pandemic in the options to add one.";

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

        bool isFromDeaths = (model.Revision?.Variance ?? 0) < NotableShare * variance;
        if (isFromDeaths && pilot[0].Largest > 0 && Capital > worst + pilot[0].Largest / 2)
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
