namespace Mortality.Aggregation;

/// <summary>A VaR and an expected shortfall at one level, or a contribution to each, or a derivative of each.</summary>
/// <param name="ValueAtRisk">The figure for the VaR.</param>
/// <param name="ExpectedShortfall">The figure for the expected shortfall.</param>
public readonly record struct RiskMeasures(double ValueAtRisk, double ExpectedShortfall)
{
    /// <summary>Both figures, to six digits.</summary>
    public override string ToString() => Invariant($"VaR {ValueAtRisk:G6}, expected shortfall {ExpectedShortfall:G6}");

    internal static RiskMeasures Sum(IEnumerable<RiskMeasures> terms) => terms.Aggregate(default(RiskMeasures), (sum, term) => sum.Plus(term));

    internal RiskMeasures Plus(RiskMeasures other) => new(ValueAtRisk + other.ValueAtRisk, ExpectedShortfall + other.ExpectedShortfall);

    internal RiskMeasures Times(double factor) => new(ValueAtRisk * factor, ExpectedShortfall * factor);
}
