namespace Mortality.Models;

/// <summary>Lee-Carter with a cohort effect: eta(x, t) = a(x) + b(x) k(t) + g(t - x).</summary>
/// <remarks>b sums to 1, and k and g to 0. g follows ARIMA(1,1,0) with drift.</remarks>
/// <example><c>new RenshawHabermanModel().Fit(data).Forecast(years: 10)</c></example>
public sealed record RenshawHabermanModel : AgePeriodCohortModel
{
    /// <inheritdoc/>
    public override string Name => "Renshaw-Haberman";

    /// <summary>Whether g has no linear trend, as Hunt and Villegas propose; true by default.</summary>
    /// <remarks>It costs one parameter. Without it the likelihood is nearly flat along that trend, and forecasts can be far off.</remarks>
    public bool HuntVillegas { get; init; } = true;

    /// <inheritdoc/>
    protected override IEnumerable<ModelTerm> Terms(IReadOnlyList<double> ages) =>
    [
        ModelTerm.Age(),
        ModelTerm.FreePeriod().Centred(),
        ModelTerm.Cohort(DriftingCohorts).WithoutTrend(degree: HuntVillegas ? 1 : 0),
    ];
}
