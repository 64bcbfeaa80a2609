using Mortality.Aggregation;
using Mortality.Numerics;

namespace Mortality.Valuation;

/// <summary>The Euler allocation of a <see cref="OneYearLoss"/>: each part's expected loss given that the total is the VaR, or among the
/// worst outcomes.</summary>
/// <remarks>
/// The causes and <see cref="ParameterRisk"/> add up to <see cref="Total"/>, and so do the policies; with parameter draws, to within one loss unit.
/// A negative contribution is a hedge.
/// </remarks>
public sealed class LossContributions
{
    private readonly CauseList causes;
    private readonly RiskMeasures[] byCause, byPolicy;

    internal LossContributions(OneYearModel model, NetLossDistribution loss, double level, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        (Level, Total, causes) = (level, new(loss.ValueAtRisk(level), loss.ExpectedShortfall(level)), model.Causes);
        (byCause, byPolicy) = (new RiskMeasures[causes.Count], new RiskMeasures[model.Portfolio.Policies.Count]);
        for (int draw = 0; draw < model.BookCount; draw++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            GroupYear[] groups = model.Groups(draw);
            NetContributions shares = loss.Contributions(level, model.Book(draw, groups, loss.LossUnit));
            if (shares.OfConstant(1) != default)
            {
                Array.ForEach(groups, group => Allocate(group, shares));
            }

            progress?.Report((draw + 1.0) / model.BookCount);
        }

        ParameterRisk = model.Options.ParameterDraws == 0 ? default : ParameterRisk;
    }

    /// <summary>The level of both measures, such as 0.995.</summary>
    public double Level { get; }

    /// <summary>The VaR and expected shortfall that are shared out.</summary>
    public RiskMeasures Total { get; }

    /// <summary>The causes of death.</summary>
    public IReadOnlyList<string> Causes => causes;

    /// <summary>The contribution of the loss that is expected once the parameters are drawn, the change of basis included; 0 without draws.</summary>
    public RiskMeasures ParameterRisk { get; private set; }

    /// <summary>The contribution of each policy, for all its lives, in the portfolio's order.</summary>
    public IReadOnlyList<RiskMeasures> ByPolicy => field ??= byPolicy.AsReadOnly();

    /// <summary>The contribution of one cause's deaths, beyond those expected with its factor at 1.</summary>
    public RiskMeasures OfCause(string cause) => byCause[causes.IndexOf(cause)];

    /// <summary>The contributions by cause, as a table.</summary>
    public override string ToString()
    {
        var table = new TextTable(Invariant($"Contributions to the one-year loss at level {Level}"), "cause", "VaR", "expected shortfall");
        foreach ((string name, RiskMeasures row) in causes.Zip(byCause).Append(("parameter risk", ParameterRisk)).Append(("total", Total)))
        {
            table.Add(name, Money.Show(row.ValueAtRisk), Money.Show(row.ExpectedShortfall));
        }

        return table.ToString();
    }

    private static RiskMeasures Add(RiskMeasures sum, RiskMeasures term, double times = 1) =>
        new(sum.ValueAtRisk + times * term.ValueAtRisk, sum.ExpectedShortfall + times * term.ExpectedShortfall);

    private void Allocate(GroupYear year, NetContributions shares)
    {
        (PolicyGroup group, RiskMeasures certain) = (year.Group, shares.OfConstant(1));
        for (int member = 0; member < group.Size; member++)
        {
            double lives = group.Lives(member), mean = lives * group.PerLife(member, year.IfAlive);
            RiskMeasures own = Add(byPolicy[group.IndexOf(member)], certain, mean);
            for (int c = 0; c < byCause.Length; c++)
            {
                double amount = group.PerLife(member, year.AtRisk[c]), expected = lives * year.Expected[c] * amount;
                RiskMeasures claims = shares.OfClaims(c + 1, lives * year.Deaths[c], amount);
                (own, byCause[c], mean) = (Add(own, claims), Add(byCause[c], Add(claims, certain, -expected)), mean + expected);
            }

            (byPolicy[group.IndexOf(member)], ParameterRisk) = (own, Add(ParameterRisk, certain, mean));
        }
    }
}
