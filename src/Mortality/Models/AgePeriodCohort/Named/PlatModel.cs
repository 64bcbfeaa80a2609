namespace Mortality.Models;

/// <summary>Plat's model: eta(x, t) = a(x) + k1(t) - u k2(t) + max(-u, 0) k3(t) + g(t - x), where u = x - mean x.</summary>
/// <remarks>The sums of each k, and of g, c g and c^2 g over the cohorts c, are 0. g follows AR(2) with a mean.</remarks>
/// <example><c>new PlatModel { Reduced = true }.Fit(data).Forecast(years: 10)</c></example>
public sealed record PlatModel : AgePeriodCohortModel
{
    /// <inheritdoc/>
    public override string Name => Reduced ? "Reduced Plat" : "Plat";

    /// <summary>Whether to drop k3, which lets the younger ages move on their own; false by default.</summary>
    public bool Reduced { get; init; }

    /// <inheritdoc/>
    protected override IEnumerable<ModelTerm> Terms(IReadOnlyList<double> ages)
    {
        double mean = ages.Average();
        ModelTerm[] younger = Reduced ? [] : [ModelTerm.Period(x => Math.Max(mean - x, 0)).Centred()];
        return
        [
            ModelTerm.Age(),
            ModelTerm.Period().Centred(),
            ModelTerm.Period(x => mean - x).Centred(),
            .. younger,
            ModelTerm.Cohort(RevertingCohorts).WithoutTrend(degree: 2),
        ];
    }
}
