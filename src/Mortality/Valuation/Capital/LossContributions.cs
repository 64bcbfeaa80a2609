using Mortality.Aggregation;
using Mortality.Numerics;

namespace Mortality.Valuation;

/// <summary>The Euler allocation of a <see cref="OneYearLoss"/>: each part's expected loss given that the total is the VaR, or among the
/// worst outcomes.</summary>
/// <remarks>
/// The causes, <see cref="ParameterRisk"/> and <see cref="Catastrophe"/> add up to <see cref="Total"/>, and so do the
/// policies; when draws are mixed, to within one loss unit. A negative contribution is a hedge.
/// </remarks>
public sealed class LossContributions
{
    private readonly CauseList causes;
    private readonly RiskMeasures[] byCause, byPolicy;

    internal LossContributions(OneYearModel model, NetLossDistribution loss, double level, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        Level = level;
        Total = new(loss.ValueAtRisk(level), loss.ExpectedShortfall(level));
        causes = model.Causes;
        byCause = new RiskMeasures[causes.Count];
        byPolicy = new RiskMeasures[model.Portfolio.Policies.Count];
        RiskMeasures ofDraws = default;
        RiskMeasures ofRevision = default;
        for (int draw = 0; draw < model.BookCount; draw++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            GroupYear[] groups = model.Groups(draw);
            NetContributions shares = loss.Contributions(level, model.Book(draw, groups, loss.LossUnit));
            if (shares.OfConstant(1) != default)
            {
                ofDraws = groups.Aggregate(ofDraws, (sum, group) => Add(sum, Allocate(model, group, shares)));
                ofRevision = Add(
                    ofRevision, Sum(shares, model.RevisionSector, model.Revision?.Claims(loss.LossUnit) ?? []));
                Catastrophe = Add(Catastrophe, Sum(shares, OneYearModel.PandemicSector, model.Pandemics));
            }

            progress?.Report((draw + 1.0) / model.BookCount);
        }

        ParameterRisk = model.BookCount > 1 ? ofDraws : ofRevision;
        ShareAmongPolicies(ofRevision, model.Revision?.Shares() ?? []);
        if (model.PandemicRisk is BookRisk risk && risk.PandemicLoss(severity: 1) is not 0 and double average)
        {
            ShareAmongPolicies(
                Catastrophe, OverPolicies(model, (year, member) => risk.PandemicLoss(year, member) / average));
        }

        if (model.Variation is AgeVariation variation && loss.Variance > 0)
        {
            // As in a normal law, a covariance with the loss earns the total's excess over the mean in proportion.
            RiskMeasures excess = new(Total.ValueAtRisk - loss.Mean, Total.ExpectedShortfall - loss.Mean);
            ShareAmongPolicies(
                excess,
                OverPolicies(model, (year, member) => variation.MissedCovariance(year, member) / loss.Variance));
        }
    }

    /// <summary>The level of both measures, such as 0.995.</summary>
    public double Level { get; }

    /// <summary>The VaR and expected shortfall that are shared out.</summary>
    public RiskMeasures Total { get; }

    /// <summary>The causes of death.</summary>
    public IReadOnlyList<string> Causes => causes;

    /// <summary>
    /// The contribution of the change of basis, and in the pure form of all that the parameter draws change; 0 without
    /// them.
    /// </summary>
    public RiskMeasures ParameterRisk { get; }

    /// <summary>The contribution of the <see cref="OneYearOptions.Pandemic"/>; 0 without one.</summary>
    public RiskMeasures Catastrophe { get; }

    /// <summary>The contribution of each policy, for all its lives, in the portfolio's order.</summary>
    public IReadOnlyList<RiskMeasures> ByPolicy => field ??= byPolicy.AsReadOnly();

    /// <summary>The contribution of one cause's deaths, beyond those expected with its factor at 1.</summary>
    public RiskMeasures OfCause(string cause) => byCause[causes.IndexOf(cause)];

    /// <summary>The contributions by cause, as a table.</summary>
    public override string ToString()
    {
        var table = new TextTable(Invariant($"Contributions to the one-year loss at level {Level}"), "cause", "VaR", "expected shortfall");
        IEnumerable<(string, RiskMeasures)> pandemic = Catastrophe == default ? [] : [("catastrophe", Catastrophe)];
        foreach ((string name, RiskMeasures row)
            in causes.Zip(byCause).Append(("parameter risk", ParameterRisk)).Concat(pandemic).Append(("total", Total)))
        {
            table.Add(name, Money.Show(row.ValueAtRisk), Money.Show(row.ExpectedShortfall));
        }

        return table.ToString();
    }

    private static RiskMeasures Add(RiskMeasures sum, RiskMeasures term, double times = 1) =>
        new(sum.ValueAtRisk + times * term.ValueAtRisk, sum.ExpectedShortfall + times * term.ExpectedShortfall);

    private static RiskMeasures Sum(NetContributions shares, int sector, (double Intensity, double Amount)[] claims) =>
        claims.Aggregate(
            default(RiskMeasures), (sum, claim) => Add(sum, shares.OfClaims(sector, claim.Intensity, claim.Amount)));

    /// <summary>A quantity of each life's year, summed for each policy.</summary>
    private static double[] OverPolicies(OneYearModel model, Func<GroupYear, int, double> quantity)
    {
        var sums = new double[model.Portfolio.Policies.Count];
        foreach (GroupYear year in model.Groups(0))
        {
            for (int member = 0; member < year.Group.Size; member++)
            {
                sums[year.Group.IndexOf(member)] += quantity(year, member);
            }
        }

        return sums;
    }

    private void ShareAmongPolicies(RiskMeasures amount, double[] parts)
    {
        for (int i = 0; i < parts.Length; i++)
        {
            byPolicy[i] = Add(byPolicy[i], amount, parts[i]);
        }
    }

    /// <summary>
    /// Adds a group's claims to its policies and the causes, and returns the contribution of its expected loss.
    /// </summary>
    private RiskMeasures Allocate(OneYearModel model, GroupYear year, NetContributions shares)
    {
        PolicyGroup group = year.Group;
        RiskMeasures certain = shares.OfConstant(1);
        double mean = 0;
        for (int member = 0; member < group.Size; member++)
        {
            double lives = group.Lives(member);
            double ifAlive = lives * group.PerLife(member, year.IfAlive);
            RiskMeasures own = Add(byPolicy[group.IndexOf(member)], certain, ifAlive);
            mean += ifAlive;
            for (int c = 0; c < byCause.Length; c++)
            {
                double amount = group.PerLife(member, year.AtRisk[c]);
                double deaths = lives * year.Deaths[c];
                double expected = lives * year.Expected[c] * amount;
                (int sector, double weight) = model.AgeSector(c, amount);
                RiskMeasures claims = Add(
                    shares.OfClaims(c + 1, (1 - weight) * deaths, amount),
                    shares.OfClaims(sector, weight * deaths, amount));
                own = Add(own, claims);
                byCause[c] = Add(byCause[c], Add(claims, certain, -expected));
                mean += expected;
            }

            byPolicy[group.IndexOf(member)] = own;
        }

        return Add(default, certain, mean);
    }
}
