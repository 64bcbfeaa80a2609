namespace Mortality.Models;

/// <summary>M6 with a curve in age: eta(x, t) = k1(t) + u k2(t) + (u^2 - mean u^2) k3(t) + g(t - x), where u = x - mean x.</summary>
/// <remarks>The sums of g, of c g and of c^2 g over the cohorts c are 0. g follows AR(2) with a mean.</remarks>
/// <example><c>new M7Model().Fit(data.SelectAges(55, 89)).Forecast(years: 10)</c></example>
public sealed record M7Model : AgePeriodCohortModel
{
    /// <inheritdoc/>
    public override string Name => "M7";

    /// <inheritdoc/>
    protected override IEnumerable<ModelTerm> Terms(IReadOnlyList<double> ages)
    {
        double mean = ages.Average();
        double variance = ages.Average(x => (x - mean) * (x - mean));
        return
        [
            ModelTerm.Period(),
            ModelTerm.Period(x => x - mean),
            ModelTerm.Period(x => (x - mean) * (x - mean) - variance),
            ModelTerm.Cohort(RevertingCohorts).WithoutTrend(degree: 2),
        ];
    }
}
