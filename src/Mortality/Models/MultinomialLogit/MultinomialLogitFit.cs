using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>A <see cref="MultinomialLogitModel"/> with its coefficients, estimated from data or published.</summary>
public sealed class MultinomialLogitFit : IFittedModel
{
    private const int PrintedCoefficients = 60;

    private readonly LogitDesign design;
    private readonly LogitEstimate? estimate;
    private readonly LogitForecaster forecaster;
    private readonly double[] logOdds;

    /// <summary>Null for published coefficients, which have no data to be judged against.</summary>
    private readonly FitReport? report;
    private readonly IReadOnlyList<FitNote> givenNotes = [];

    internal MultinomialLogitFit(MultinomialLogitModel model, LogitEstimate estimate, List<FitNote> notes)
    {
        (Model, this.estimate, design, logOdds) = (model, estimate, estimate.Design, estimate.LogOdds);
        forecaster = new(estimate, notes);
        TrainingData training = estimate.Counts.Training;
        MortalityRates fitted = Rates(estimate.Counts.Scales);
        report = new(
            training.Source,
            () => [.. training.Notes, .. notes, .. LogitNotes.OnMisfit(training, fitted), .. BreakWarnings.On(training, [])],
            years => RunawayCheck.Warnings(forecaster.Outlook(Projection.After(design.Layout, years)), training.Source));
        FittedRates = report.OnFitted(fitted);
    }

    internal MultinomialLogitFit(MultinomialLogitModel model, LogitDesign design, double?[] given, double? volatility)
    {
        double[] values = Array.ConvertAll(given, value => value ?? 0);
        (Model, this.design, logOdds, Coefficients) = (model, design, design.Predict(values), new(design, given));

        // Conventions with a rule for infants need their rate only roughly, and their odds are close to it.
        var notes = new List<FitNote>();
        double firstOdds = logOdds.Take(design.Causes * design.Years).Sum(Math.Exp) / design.Years;
        OddsScale[] scales = OddsScale.For(design.Layout.Ages, model.Convention, firstOdds, notes);
        FittedRates = Rates(scales);
        forecaster = new(design, scales, values, volatility);
        givenNotes = ValueList.Of(notes);
    }

    /// <inheritdoc/>
    public string Name => Model.Name;

    /// <summary>The specification that was fitted.</summary>
    public MultinomialLogitModel Model { get; }

    /// <inheritdoc/>
    public MortalityRates FittedRates { get; }

    /// <inheritdoc/>
    public IReadOnlyList<FitNote> Notes => report?.Notes ?? givenNotes;

    /// <summary>Whether the coefficients come from data. Published ones have no statistics, diagnostics or tests.</summary>
    public bool IsEstimated => estimate is not null;

    /// <summary>The coefficients with their standard errors and p-values.</summary>
    public LogitCoefficientTable Coefficients => field ??= new(Estimate);

    /// <summary>R squared, deviance, AIC and the dispersion.</summary>
    /// <exception cref="InvalidOperationException">The fit has no data.</exception>
    public LogitStatistics Statistics => field ??= new(Estimate);

    /// <summary>The residuals, and the data for their plots.</summary>
    /// <exception cref="InvalidOperationException">The fit has no data.</exception>
    public LogitDiagnostics Diagnostics => field ??= new(Estimate);

    private LogitEstimate Estimate => estimate ?? throw new InvalidOperationException(
        "This fit was built from coefficients and has no data, so it has no statistics, diagnostics or tests. Fit the model to data for those.");

    /// <summary>The fitted log(q / p) of a cause in one of the fitted years; minus infinity where q is 0.</summary>
    public double LogOdds(int age, int year, string cause) => LogOddsOfCauses(age, year)[design.Layout.Causes.IndexOf(cause)];

    /// <summary>The fitted probability q that a life entering the group which holds <paramref name="age"/> dies in it from <paramref name="cause"/>.</summary>
    public double DeathProbability(int age, int year, string cause)
    {
        double[] shares = LogOddsOfCauses(age, year);
        return Math.Exp(-LogScale.OnePlus(-OddsScale.ToShares(shares))) * shares[design.Layout.Causes.IndexOf(cause)];
    }

    /// <summary>The fitted probability p of surviving the group that holds <paramref name="age"/>, or the step that stands for an open group.</summary>
    public double SurvivalProbability(int age, int year) => Math.Exp(-LogScale.OnePlus(OddsScale.ToShares(LogOddsOfCauses(age, year))));

    /// <summary>The F-test between this fit and another of the same data, of which either holds all the terms of the other.</summary>
    /// <remarks>F is the fall in deviance for each extra parameter, over the larger model's dispersion.</remarks>
    /// <exception cref="ArgumentException">The models are not nested, or differ in more than their terms.</exception>
    public NestedModelTest FTest(MultinomialLogitFit other)
    {
        ArgumentNullException.ThrowIfNull(other);
        return new(Estimate, other.Estimate, isF: true);
    }

    /// <summary>The likelihood-ratio test between this fit and another of the same data, of which either holds all the terms of the other.</summary>
    /// <remarks>Under maximum likelihood the statistic is divided by the larger model's dispersion, where that model allows for it.</remarks>
    /// <exception cref="ArgumentException">The models are not nested, or differ in more than their terms.</exception>
    public NestedModelTest LikelihoodRatioTest(MultinomialLogitFit other)
    {
        ArgumentNullException.ThrowIfNull(other);
        return new(Estimate, other.Estimate, isF: false);
    }

    /// <inheritdoc/>
    public MortalityRates Forecast(int years)
    {
        MortalityRates forecast = forecaster.Forecast(Projection.After(design.Layout, years));
        return report?.OnForecast(forecast) ?? forecast;
    }

    /// <inheritdoc/>
    /// <remarks>
    /// A path holds the error of the coefficients, a random walk around the trend, and the error that such a walk leaves in a
    /// fitted trend. Paths are made as they are read. Path i depends on <paramref name="seed"/> and i alone.
    /// </remarks>
    /// <exception cref="InvalidOperationException">The fit was built from coefficients without a volatility.</exception>
    public IEnumerable<MortalityRates> Simulate(int years, int paths, int seed)
    {
        if (!forecaster.CanSimulate)
        {
            throw new InvalidOperationException(
                "Coefficients do not tell how rates vary from year to year. To simulate, give FromCoefficients a volatility, such as 0.02.");
        }

        IEnumerable<MortalityRates> drawn = Projection.Paths(design.Layout, years, paths, seed, forecaster.Simulate);
        return report?.OnPaths(drawn, years) ?? drawn;
    }

    /// <summary>The summary of the regression: the first 60 coefficients, the statistics and the notes.</summary>
    public override string ToString() => string.Join('\n', (string[])
    [
        IsEstimated ? Model.ToString() : $"{Name}: {Model.Formula}, from given coefficients",
        design.Layout.ToString(),
        Coefficients.ToString(PrintedCoefficients),
        .. IsEstimated ? [Statistics.ToString()] : Array.Empty<string>(),
        .. Notes.Select(note => note.ToString()),
    ]);

    private double[] LogOddsOfCauses(int age, int year)
    {
        int a = design.Layout.Ages.IndexOf(age), t = design.Layout.Years.IndexOf(year);
        return [.. Enumerable.Range(0, design.Causes).Select(c => logOdds[design.Cell(a, t, c)])];
    }

    private MortalityRates Rates(OddsScale[] scales)
    {
        double[] cells = new double[design.Cells], causes = new double[design.Causes];
        for (int row = 0; row < design.Layout.PlaneSize; row++)
        {
            (int a, int t) = Math.DivRem(row, design.Years);
            for (int c = 0; c < causes.Length; c++)
            {
                causes[c] = logOdds[design.Cell(a, t, c)];
            }

            scales[a].ToRates(causes);
            for (int c = 0; c < causes.Length; c++)
            {
                cells[design.Layout.At(a, t, c)] = causes[c];
            }
        }

        return MortalityRates.Computed(design.Layout, cells, "The multinomial-logit fit");
    }
}
