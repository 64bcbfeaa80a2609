namespace Mortality.Models;

/// <summary>The age-period-cohort model: eta(x, t) = a(x) + k(t) + g(t - x).</summary>
/// <remarks>The sums of k, of g and of c g over the cohorts c are 0. g follows ARIMA(1,1,0) with drift.</remarks>
/// <example><c>new ApcModel().Fit(data).Forecast(years: 10)</c></example>
public sealed record ApcModel : AgePeriodCohortModel
{
    /// <inheritdoc/>
    public override string Name => "APC";

    /// <inheritdoc/>
    protected override IEnumerable<ModelTerm> Terms(IReadOnlyList<double> ages) =>
    [
        ModelTerm.Age(),
        ModelTerm.Period().Centred(),
        ModelTerm.Cohort(DriftingCohorts).WithoutTrend(degree: 1),
    ];
}
