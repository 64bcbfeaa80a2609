using Mortality.TimeSeries;

namespace Mortality.Models;

/// <summary>All that the fits made of factors do alike: fitted rates, forecasts and paths for the data's causes, with their warnings.</summary>
internal sealed class FactorFuture
{
    private readonly string name;
    private readonly CauseSplit split;
    private readonly Func<double[]> modelledRates;

    /// <param name="name">The model's name, for messages.</param>
    /// <param name="data">The data as given.</param>
    /// <param name="training">What was modelled: the causes, or their total.</param>
    /// <param name="estimate">The result of the fit.</param>
    /// <param name="told">The events that the period indices allow for.</param>
    public FactorFuture(string name, MortalityData data, TrainingData training, FactorEstimate estimate, IReadOnlyList<Intervention> told)
    {
        this.name = name;
        Data = data;
        modelledRates = estimate.Rates;
        split = new(data, training);
        Projection = new(name, data.Layout, training.Surfaces, estimate.Factors, estimate.Cohorts, split.Future(estimate.Future));
        Report = new(
            data,
            () => [.. training.Notes, .. estimate.Notes, .. BreakWarnings.On(training, told)],
            years => Projection.Warnings(years, data));
    }

    public MortalityData Data { get; }

    public FactorProjection Projection { get; }

    public FitReport Report { get; }

    public MortalityRates FittedRates =>
        field ??= Report.OnFitted(MortalityRates.Computed(Data.Layout, split.Past(modelledRates()), $"The {name} fit"));

    public MortalityRates Forecast(int years) => Report.OnForecast(Projection.Forecast(years));

    public IEnumerable<MortalityRates> Simulate(int years, int paths, int seed) => Report.OnPaths(Projection.Simulate(years, paths, seed), years);
}

/// <summary>What a family hands to a <see cref="FactorFuture"/>.</summary>
/// <param name="Rates">The fitted rates of the modelled causes.</param>
/// <param name="Factors">The period factors, in the order that <paramref name="Future"/> takes their changes.</param>
/// <param name="Cohorts">The cohort indices, likewise.</param>
/// <param name="Future">The future rates of the modelled causes.</param>
/// <param name="Notes">The treatments that the estimate needed. They are read only when the fit's notes are.</param>
internal sealed record FactorEstimate(
    Func<double[]> Rates, AgePeriodFactor[] Factors, CohortIndex[] Cohorts, FutureCells Future, IEnumerable<FitNote> Notes);
