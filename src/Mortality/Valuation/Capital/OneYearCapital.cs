using Mortality.Numerics;

namespace Mortality.Valuation;

/// <summary>Next year's loss on a portfolio under any model, by simulation, and the capital that covers it.</summary>
/// <remarks>
/// Each path draws next year's death rates and the population's deaths, refits the model with that year, and values the
/// book again (after Richards, Currie and Ritchie). The book's own deaths are then drawn many times on each path. The
/// loss is a present value: the year's payments, plus the survivors' provisions on the refit, less today's provisions.
/// Interest, lapses and expenses add no risk.
/// </remarks>
public sealed class OneYearCapital
{
    internal const double SolvencyLevel = 0.995;

    /// <summary>With fewer paths than this, not even one is expected beyond the 99.5% level.</summary>
    private const int FewestPaths = 200;

    /// <summary>A sampling error above this part of the capital gets a note.</summary>
    private const double NotableError = 0.1;

    private readonly CapitalRun run;

    internal OneYearCapital(CapitalRun run)
    {
        this.run = run;
        Notes = ValueList.Of([.. run.Book.Opening.Assumptions, .. Assumptions(), .. Precision()]);
    }

    /// <summary>Today's provisions, on <see cref="Basis"/>.</summary>
    public double Provisions => run.Book.Opening.Provisions;

    /// <summary>The basis of today's provisions: the one given, or else the model's central forecast.</summary>
    public ValuationBasis Basis => run.Book.Basis;

    /// <summary>The 99.5% value at risk of the loss.</summary>
    public double Capital => ValueAtRisk(SolvencyLevel);

    /// <summary>
    /// The mean loss. It is near 0 unless a pandemic is included, for which the provisions hold nothing.
    /// </summary>
    public double MeanLoss => run.Losses.Mean;

    /// <summary>The standard deviation of the loss.</summary>
    public double StandardDeviation => run.Losses.StandardDeviation;

    /// <summary>The number of paths that the figures rest on.</summary>
    public int Paths => run.Losses.Paths;

    /// <summary>
    /// The number of further paths, which were left out because their refit failed. A warning says why.
    /// </summary>
    public int FailedRefits => run.Options.Paths - Paths;

    /// <summary>The standard formula for the same portfolio on <see cref="Basis"/>.</summary>
    public StandardFormulaCapital StandardFormula => field ??= run.Book.Portfolio.StandardFormula(Basis);

    /// <summary>What the loss assumes or leaves out.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>
    /// What the data, the fit, the basis or the refits warned of, at the ages and years that the book uses.
    /// </summary>
    public IReadOnlyList<MortalityWarning> Warnings => field ??= run.Book.Warnings.Concat(run.Futures.Warnings).Once();

    /// <summary>The loss that is not exceeded with probability <paramref name="level"/>. A gain is negative.</summary>
    /// <remarks>
    /// It is the mean of that quantile over resamples of the paths, which is Harrell and Davis's estimate when the
    /// book's own deaths do not matter. Levels 0 and 1 give the least and the greatest loss that was drawn.
    /// </remarks>
    public double ValueAtRisk(double level) => run.Losses.Quantile(level).Value;

    /// <summary>The sampling error of <see cref="ValueAtRisk"/>: its standard deviation over those resamples.</summary>
    public double StandardError(double level = SolvencyLevel) => run.Losses.Quantile(level).StandardError;

    /// <summary>The mean of the worst outcomes, which together have probability 1 - <paramref name="level"/>.</summary>
    public double ExpectedShortfall(double level) => run.Losses.ExpectedShortfall(level);

    /// <summary>The value at risk by source and by cause, beside the standard formula.</summary>
    /// <remarks>For the causes it refits up to 64 of the worst paths again.</remarks>
    public CapitalParts Parts(double level = SolvencyLevel, CancellationToken cancellationToken = default) =>
        new CapitalAllocation(run, Require.Level(level)).Parts(this, cancellationToken);

    /// <summary>The present value of the book over whole paths of the same fit, with the same options.</summary>
    /// <param name="progress">Receives the part of the work done, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public RunOff RunOff(IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
        new(run.Book, run.Futures, progress, cancellationToken);

    /// <summary>The loss and its capital, beside the standard formula.</summary>
    public override string ToString() => new TextTable($"One-year capital, {run.Futures.ModelName}: {Basis}")
        .Add("provisions", Money.Show(Provisions))
        .Add("mean loss", Money.Show(MeanLoss))
        .Add("standard deviation", Money.Show(StandardDeviation))
        .Add("expected shortfall 99%", Money.Show(ExpectedShortfall(0.99)))
        .Add("capital (VaR 99.5%)", Money.Show(Capital))
        .Add(Invariant($"  standard error, {Paths:N0} paths"), Money.Show(StandardError()))
        .Add("  failed refits", FailedRefits)
        .Add("standard formula", Money.Show(StandardFormula.Total))
        .ToString(Notes.Concat(Warnings.Lines()));

    private IEnumerable<string> Assumptions()
    {
        yield return run.Options.Pandemic is Pandemic pandemic
            ? $"The loss includes {pandemic}."
            : "No pandemic is included. Set Pandemic in the options to add one.";

        if (run.Options.LevelUncertainty == 0)
        {
            yield return "The book's level of mortality is taken as known. Set LevelUncertainty if it is not.";
        }

        IEnumerable<string> ofContracts = FirstYear.Approximations(run.Book.Portfolio);
        foreach (string note in ofContracts.Concat(run.Futures.Notes).Concat(run.Book.Notes))
        {
            yield return note;
        }
    }

    private IEnumerable<string> Precision()
    {
        if (Capital < 0)
        {
            yield return "The capital is negative, because the chance of any loss is below 0.5%. "
                + "Look at the expected shortfall too.";
        }

        if (Paths < FewestPaths)
        {
            yield return Invariant($"Fewer than {FewestPaths} Paths seldom reach the worst 0.5% of years, ")
                + "so the capital and its standard error may be too low.";
        }
        else if (StandardError() > NotableError * Math.Abs(Capital))
        {
            yield return $"The capital has a sampling error of about {Money.Show(StandardError())}. Use more Paths.";
        }
    }
}
