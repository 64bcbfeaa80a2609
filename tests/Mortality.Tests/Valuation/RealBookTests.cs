using Mortality.Models;
using Mortality.Valuation;

namespace Mortality.Tests.Valuation;

/// <summary>Books of mixed terms: that sharing work between policies changes nothing, and their cash flows.</summary>
public class RealBookTests
{
    private static readonly ValuationBasis Basis =
        new(PathEnumeration.Rates(Sex.Female), PathEnumeration.Rates(Sex.Male), PathEnumeration.Interest);

    private static readonly LifeContract Pension = LifeContract.Annuity(12_000)
        .Paid(PaymentFrequency.Monthly).Escalating(0.025).Guaranteed(years: 5).WithReversion(share: 0.5);

    /// <summary>Enough for several batches. Contracts and lives recur, alone and together.</summary>
    private static readonly Policy[] Policies = [.. Enumerable.Range(0, 700).Select(i =>
    {
        RandomPolicy lives = new(i % 211);
        LifeContract contract = i % 7 == 0
            ? Pension.Escalating(0.001 * (i % 11))
            : new RandomPolicy(i / 2 % 150).Contract();
        contract = i % 3 == 0 ? contract.WithPremium(0) : contract;
        return new Policy(lives.First, contract) { Spouse = lives.Spouse, Count = 1 + i % 4 };
    })];

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Value_OfEachPolicy_IsItsValueAlone(bool uniform)
    {
        ValuationBasis basis = uniform ? Basis with { Convention = LifeTableConvention.UniformDeaths } : Basis;
        var book = new Portfolio(Policies);
        PortfolioValue value = book.Value(basis);
        ContractValue[] alone =
            [.. Policies.Select(policy => basis.Value(policy.Contract, policy.Life, policy.Spouse))];
        value.ByPolicy.Should().Equal(
            Policies.Zip(alone, (policy, own) => policy.Count * own.Reserve(0)),
            (found, expected) => Math.Abs(found - expected) <= 1e-13 * (1000 + Math.Abs(expected)));
        value.Provisions.ShouldBeNear(value.ByPolicy.Sum(), 1e-13);

        CashFlows flows = book.CashFlows(basis);
        flows.Net.PresentValue.ShouldBeNear(value.Provisions, 1e-13);
        flows.Of(CashFlowKind.Expenses).PresentValue.ShouldBeNear(value.Expenses, 1e-13);
        flows.Of(CashFlowKind.Premiums).PresentValue.ShouldBeNear(value.Premiums, 1e-13);
        flows.Years.Sum(flows.NetAmount)
            .ShouldBeNear(book.Value(basis with { Interest = YieldCurve.Flat(0) }).Provisions, 1e-13);
    }

    [Fact]
    public void CashFlows_DurationAndConvexity_AreTheValuesDerivatives()
    {
        const double Shift = 1e-4;
        var book = new Portfolio(Policies.Take(100));
        double Value(double shift, double force = 0)
        {
            double[] forwards =
                [.. new[] { 0.01, 0.05, 0.02, 0.03 }.Select(rate => (1 + rate + shift) * Math.Exp(force))];
            double Spot(int years) =>
                Math.Pow(forwards.Take(years).Aggregate((product, next) => product * next), 1.0 / years) - 1;
            var curve = YieldCurve.FromSpotRates([(1, Spot(1)), (2, Spot(2)), (3, Spot(3))], forwards[3] - 1);
            return shift == 0 && force == 0 ? Flows(curve) : book.Value(Basis with { Interest = curve }).Provisions;
        }

        CashFlowValue net = null;
        double Flows(YieldCurve curve) => (net = book.CashFlows(Basis with { Interest = curve }).Net).PresentValue;
        double value = Value(0);
        net.ModifiedDuration!.Value.ShouldBeNear((Value(-Shift) - Value(Shift)) / (2 * Shift * value), 1e-6);
        net.Convexity!.Value.ShouldBeNear((Value(-Shift) - 2 * value + Value(Shift)) / (Shift * Shift * value), 1e-5);
        net.Duration!.Value.ShouldBeNear((Value(0, -Shift) - Value(0, Shift)) / (2 * Shift * value), 1e-6);
    }

    [Fact]
    public void CashFlows_ByYearAndKind_AreThoseWorkedByHand()
    {
        var basis = new ValuationBasis(
            new UltimateTable("t", 60, [0.1, 0.2, 1]).ToRates(new(2025, 2027)), YieldCurve.Flat(0.05));
        LifeContract contract = LifeContract.Endowment(2, 1000).WithPremium(400).WithLapses(0.5)
            .WithSurrenderValues(200).WithExpenses(new() { PerYear = 10 });
        CashFlows flows = basis.Value(contract, 60).CashFlows();
        flows.Years.Should().Equal(2025, 2026);
        flows.Kinds.Should().Equal(
            CashFlowKind.DeathBenefits, CashFlowKind.Maturities, CashFlowKind.Surrenders,
            CashFlowKind.Expenses, CashFlowKind.Premiums);
        flows.Kinds.Select(kind => flows.Amount(2025, kind)).ShouldBeNear([100, 0, 90, 10, 400], 1e-14);
        flows.Kinds.Select(kind => flows.Amount(2026, kind)).ShouldBeNear([90, 360, 0, 4.5, 180], 1e-14);
        flows.ToString().Should().Contain("death benefits").And.Contain("modified duration");
    }

    [Fact]
    public void Value_OfAPensionWithASpouse_IsTheSumOverItsMonths()
    {
        static double Force(int age, bool male) => (male ? 1.5 : 1) * 2e-5 * Math.Exp(0.1 * Math.Min(age, 110));
        static MortalityRates Rates(bool male) => MortalityRates.Create(
            AgeGrid.SingleYears(50, 110, open: true), new(2025, 2100), ["all"], (age, _, _) => Force(age, male));
        double first = 1, spouse = 1, expected = 0;
        for (int month = 0; month < 12 * 100; month++)
        {
            double share = month < 60 ? 1 : first + 0.5 * (1 - first) * spouse;
            expected += 1000 * Math.Pow(1.025, month / 12) * Math.Pow(1.03, -month / 12.0) * share;
            first *= Math.Exp(-Force(63 + (month + 3) / 12, male: true) / 12);
            spouse *= Math.Exp(-Force(59 + (month + 6) / 12, male: false) / 12);
        }

        var basis = new ValuationBasis(Rates(male: false), Rates(male: true), YieldCurve.Flat(0.03));
        ContractValue value = basis.Value(Pension, new Life(63.25, Sex.Male), spouse: new Life(59.5, Sex.Female));
        value.Benefits.Mean.ShouldBeNear(expected, 1e-13);
        double guaranteed = Enumerable.Range(0, 24)
            .Sum(month => 1000 * Math.Pow(1.025, 3 + month / 12) * Math.Pow(1.03, -month / 12.0));
        value.Reserve(3, Survivors.None).ShouldBeNear(guaranteed, 1e-13);
        value.Reserve(5, Survivors.None).Should().Be(0);
    }

    [Fact]
    public void OneYearLoss_OfRealContracts_HasMeanZeroAndSaysWhatItAverages()
    {
        AdditiveFit fit = new AdditiveModel().Fit(new SimulatedPopulation().Generate(seed: 1).SelectAges(60, 100));
        LifeContract cover = LifeContract.Term(7.5, 90_000).DeathBenefitPaid(DeathBenefitTiming.AtOnce)
            .OnJointLives().WithRider("external", 50_000).WithLapses(0.1);
        var book = new Portfolio(
        [
            new(new Life(73.25), Pension) { Spouse = new Life(69.5), Count = 3000 },
            new(new Life(64.6) { Loading = 0.5 }, cover) { Spouse = new Life(62.1), Count = 5000 },
        ]);
        OneYearLoss loss = book.OneYearLoss(fit, YieldCurve.Flat(0.02), new() { ParameterDraws = 0 });
        loss.Distribution.Mean.Should().BeApproximately(0, 1e-10 * loss.Provisions);
        loss.Capital.Should().BePositive();
        loss.Notes.Should().ContainMatch("On two lives*").And.ContainMatch("Lapses are taken*");
    }

    [Fact]
    public void Lasting_KeepsARiderForTheWholeTerm_AndDiscountsWithinTheYear()
    {
        LifeContract.Term(5).WithRider("cancer", 1).WithRider("other", 1, years: 2).Lasting(7.5).Riders
            .Select(rider => rider.Years).Should().Equal(8, 2);
        PathEnumeration.Interest.DiscountFactor(2.4).ShouldBeNear(PathEnumeration.Discount(2.4), 1e-15);
    }

    [Fact]
    public void Value_WithSeveralRefusals_NamesTheFirst()
    {
        Policy tooYoung = new(new Life(30.5, Sex.Male), LifeContract.Term(1));
        var book = new Portfolio([.. Policies[..300], tooYoung, .. Policies[300..], tooYoung with { Age = 20 }]);
        book.Invoking(portfolio => portfolio.Value(Basis))
            .Should().Throw<ArgumentException>().WithMessage("*position 300*No age 30*");
    }
}
