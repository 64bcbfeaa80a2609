namespace Mortality.Models;

/// <summary>Cairns, Blake and Dowd's model: eta(x, t) = k1(t) + (x - mean x) k2(t).</summary>
/// <remarks>It needs no constraint, and suits ages from about 55, where mortality is close to a line in age.</remarks>
/// <example><c>new CbdModel { Link = ModelLink.Logit }.Fit(data.SelectAges(55, 89)).Forecast(years: 10)</c></example>
public sealed record CbdModel : AgePeriodCohortModel
{
    /// <inheritdoc/>
    public override string Name => "CBD";

    /// <inheritdoc/>
    protected override IEnumerable<ModelTerm> Terms(IReadOnlyList<double> ages)
    {
        double mean = ages.Average();
        return [ModelTerm.Period(), ModelTerm.Period(x => x - mean)];
    }
}
