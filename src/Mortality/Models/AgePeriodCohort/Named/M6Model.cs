namespace Mortality.Models;

/// <summary>CBD with a cohort effect: eta(x, t) = k1(t) + (x - mean x) k2(t) + g(t - x).</summary>
/// <remarks>The sums of g and of c g over the cohorts c are 0. g follows AR(2) with a mean.</remarks>
/// <example><c>new M6Model().Fit(data.SelectAges(55, 89)).Forecast(years: 10)</c></example>
public sealed record M6Model : AgePeriodCohortModel
{
    /// <inheritdoc/>
    public override string Name => "M6";

    /// <inheritdoc/>
    protected override IEnumerable<ModelTerm> Terms(IReadOnlyList<double> ages)
    {
        double mean = ages.Average();
        return [ModelTerm.Period(), ModelTerm.Period(x => x - mean), ModelTerm.Cohort(RevertingCohorts).WithoutTrend(degree: 1)];
    }
}
