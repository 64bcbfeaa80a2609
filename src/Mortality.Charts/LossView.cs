using Mortality.Aggregation;

namespace Mortality.Charts;

/// <summary>What a chart needs from either kind of loss distribution.</summary>
internal sealed record LossView(
    double LossUnit, double Mean, IEnumerable<(double Loss, double Probability)> Probabilities, Func<double, double> ValueAtRisk, Func<double, double> ExpectedShortfall)
{
    public LossView(LossDistribution loss)
        : this(loss.LossUnit, loss.Mean, loss.Probabilities(), loss.ValueAtRisk, loss.ExpectedShortfall)
    {
    }

    public LossView(NetLossDistribution loss)
        : this(loss.LossUnit, loss.Mean, loss.Probabilities(), loss.ValueAtRisk, loss.ExpectedShortfall)
    {
    }
}
