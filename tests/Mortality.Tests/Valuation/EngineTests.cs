using Mortality.Valuation;

namespace Mortality.Tests.Valuation;

/// <summary>Random combinations of all the terms, against direct enumeration.</summary>
public class EngineTests
{
    private static readonly ValuationBasis Basis =
        new(PathEnumeration.Rates(Sex.Female), PathEnumeration.Rates(Sex.Male), PathEnumeration.Interest);

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 60)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Value_RandomTerms_MatchesEnumeration(int seed)
    {
        var terms = new RandomPolicy(seed);
        ValuationBasis basis = Basis with { Convention = terms.Convention };
        List<PolicyPath> paths = PathEnumeration.Paths(terms);
        ContractValue value = basis.Value(terms.Contract(), terms.First, terms.Spouse);

        // The enumeration's six-point rule, and not the engine, limits the agreement where there is an integral.
        double tolerance = PathEnumeration.IsSmooth(terms) || terms.HasSpouse ? 1e-8 : 1e-11;
        void Same(double found, double expected, string what, double scale = 1) =>
            found.Should().BeApproximately(expected, tolerance * (scale + Math.Abs(expected)), $"{what} of {terms}");
        void Check(PresentValue found, Func<PolicyPath, double> x, string what)
        {
            Same(found.Mean, Mean(paths, x), $"the mean {what}");
            Same(found.Variance, Covariance(paths, x, x), $"the variance of the {what}");
        }

        Same(paths.Sum(path => path.Chance), 1, "the total chance");
        Check(value.MainBenefit, path => path.Main, "main benefit");
        Check(value.Riders, path => path.Rider, "rider");
        Check(value.Expenses, path => path.Expenses, "expenses");
        Check(value.Loss, path => path.Loss, "loss");
        Same(value.RiderCovariance, Covariance(paths, path => path.Main, path => path.Rider), "the covariance");

        double premiums = Mean(paths, path => path.Premiums);
        Same(
            value.NetPremium,
            RandomPolicy.Premium * Mean(paths, path => path.Main + path.Rider) / premiums,
            "the net premium");
        Same(value.CashFlows().Of(CashFlowKind.Premiums).PresentValue, premiums, "the premiums' flows");
        Same(value.CashFlows().Net.PresentValue, Mean(paths, path => path.Loss), "the net flows");

        var book = new Portfolio([terms.Policy with { Count = 2 }]);
        Same(book.Value(basis).ByPolicy[0], 2 * Mean(paths, path => path.Loss), "the provision");
        Same(book.Variance(basis), 2 * Covariance(paths, path => path.Loss, path => path.Loss), "the book's variance");

        GroupYear[] lives = book.NextYear(basis);
        double PerLife(double[] perPart) => book.Groups[0].PerLife(0, perPart);
        double Strain(GroupYear life) => life.Deaths.Zip(life.AtRisk, (q, atRisk) => q * PerLife(atRisk)).Sum();
        Same(PerLife(lives[0].IfAlive) + lives.Sum(Strain), 0, "next year's mean loss", scale: 100);
        foreach ((int i, GroupYear life) in lives.Index())
        {
            bool Dies(PolicyPath path) => (i == 0 ? path.First : path.Spouse).Time < 1;
            double dying = Mean(paths, path => Dies(path) ? 1 : 0);
            Same(life.Deaths.Sum(), dying, "next year's deaths");

            // Riders on two lives are shared between them by a rule of thumb, so only their total above is exact.
            double Paid(PolicyPath path) => terms.HasSpouse ? path.Loss - path.Rider : path.Loss;
            double atRisk = Covariance(paths, Paid, path => Dies(path) ? 1 : 0) / (dying * (1 - dying));
            double[] withoutRiders =
                [.. life.AtRiskWithoutRiders.Select((x, part) => terms.Rider > 0 && part == 2 ? 0 : x)];
            Same(
                terms.HasSpouse ? PerLife(withoutRiders) : Strain(life) / dying, atRisk, "the sum at risk", scale: 100);
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Reserve_InEachState_AddsUpToWhatIsStillToBePaid(int seed)
    {
        var terms = new RandomPolicy(1000 + seed);
        ValuationBasis basis = Basis with { Convention = terms.Convention, Interest = YieldCurve.Flat(0) };
        LifeContract contract = terms.Contract();
        ContractValue value = basis.Value(contract, terms.First, terms.Spouse);

        // With no interest, all that is paid after the first year is the reserves then, times the chances of the
        // states.
        double Survives(Life life) => basis.Value(LifeContract.PureEndowment(1), life).Benefits.Mean;
        double first = Survives(terms.First), spouse = terms.HasSpouse ? Survives(terms.Spouse) : 0;
        double lapseEnd = terms.Kind == ContractKind.Annuity ? terms.Deferment : terms.End;
        double staying = terms.Lapses is null || lapseEnd <= 1 ? 1 : 1 - terms.Lapses[0];
        double reserves = first * spouse * value.Reserve(1, Survivors.All)
            + first * (1 - spouse) * value.Reserve(1, Survivors.FirstOnly)
            + (terms.HasSpouse ? (1 - first) * spouse * value.Reserve(1, Survivors.SpouseOnly) : 0)
            + (1 - first) * (1 - spouse) * value.Reserve(1, Survivors.None);

        CashFlows flows = value.CashFlows();
        double later = flows.Years.Skip(1).Sum(flows.NetAmount);
        if (terms.Kind == ContractKind.Annuity && terms.Deferment is > 0 and < 1)
        {
            // These reserves take every death as after the deferment, and so hold at least what is paid.
            (staying * reserves).Should().BeGreaterThan(later - 1e-10, terms.ToString());
        }
        else
        {
            (staying * reserves).Should().BeApproximately(later, 1e-10, terms.ToString());
        }
    }

    [Theory]
    [InlineData(PaymentFrequency.Monthly, 90.3)]
    [InlineData(PaymentFrequency.Continuous, 104)]
    [InlineData(PaymentFrequency.Yearly, 121.5)]
    public void Value_ForLife_IsTheLimitOfALongTerm(PaymentFrequency frequency, double age)
    {
        // The open group's rate is low, so that much of the value lies in the part that is summed in closed form.
        MortalityRates rates = MortalityRates.Create(
            AgeGrid.SingleYears(85, 95, open: true), new(2025, 2030), ["cancer", "other"], (x, year, _) =>
                0.0016 * x - 0.002 * (year - 2025));
        var basis = new ValuationBasis(rates, PathEnumeration.Interest) { HoldLastYear = true };
        LifeContract pension = LifeContract.Annuity(100, timing: AnnuityTiming.Immediate).Paid(frequency);
        Func<LifeContract, LifeContract> cover = plain => plain.DeathBenefitPaid(DeathBenefitTiming.AtOnce)
            .WithRider("cancer", 30).WithPremium(5).PremiumsPaid(frequency).WithExpenses(RandomPolicy.Costs)
            .WithLapses(0.1, 0.05).WithSurrenderValues(3, 8);
        (LifeContract ForLife, LifeContract Long)[] pairs =
        [
            .. new[]
            {
                pension.DeferredBy(1.4).Escalating(0.05).Guaranteed(3).WithReversion(0.6),
                pension.Increasing(10).OnLastSurvivor(),
                pension.WithSchedule([3, 1, 2]).OnJointLives(),
            }.Select(annuity => (annuity, annuity.Lasting(190))),
            (cover(LifeContract.WholeLife(100).Increasing(5)), cover(LifeContract.Term(190, 100).Increasing(5))),
        ];
        foreach ((LifeContract forLife, LifeContract longTerm) in pairs)
        {
            ContractValue found = basis.Value(forLife, new Life(age), new Life(88.6));
            ContractValue expected = basis.Value(longTerm, new Life(age), new Life(88.6));
            found.Loss.Mean.ShouldBeNear(expected.Loss.Mean, 1e-12, forLife.ToString());
            found.Loss.Variance.ShouldBeNear(expected.Loss.Variance, 1e-12, forLife.ToString());
            found.Reserve(40).ShouldBeNear(expected.Reserve(40), 1e-12, forLife.ToString());
            found.CashFlows().Outgo.Convexity!.Value.ShouldBeNear(expected.CashFlows().Outgo.Convexity!.Value, 1e-12);
        }
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(0.3)]
    [InlineData(40)]
    [InlineData(1e5)]
    public void Value_ContinuousOnOneConstantForce_IsTheClosedForm(double force)
    {
        MortalityRates rates = MortalityRates.Create(AgeGrid.Open([0]), new(2025, 2025), ["all"], (_, _, _) => force);
        var basis = new ValuationBasis(rates, YieldCurve.Flat(0.25)) { HoldLastYear = true };
        double delta = Math.Log(1.25), mean = force / (force + delta);
        PresentValue cover =
            basis.Value(LifeContract.WholeLife().DeathBenefitPaid(DeathBenefitTiming.AtOnce), new Life(118.3)).Benefits;
        PresentValue annuity =
            basis.Value(LifeContract.Annuity().Paid(PaymentFrequency.Continuous), new Life(118.3)).Benefits;
        double variance = force * delta * delta / ((force + 2 * delta) * Math.Pow(force + delta, 2));
        new[] { cover.Mean, annuity.Mean }.ShouldBeNear([mean, 1 / (force + delta)], 1e-11);
        new[] { cover.Variance, annuity.Variance }.ShouldBeNear([variance, variance / (delta * delta)], 1e-9);
    }

    private static double Mean(List<PolicyPath> paths, Func<PolicyPath, double> x) =>
        paths.Sum(path => path.Chance * x(path));

    private static double Covariance(List<PolicyPath> paths, Func<PolicyPath, double> x, Func<PolicyPath, double> y)
    {
        double meanX = Mean(paths, x), meanY = Mean(paths, y);
        return Mean(paths, path => (x(path) - meanX) * (y(path) - meanY));
    }
}
