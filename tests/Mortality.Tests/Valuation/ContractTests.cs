using CsCheck;
using Mortality.CompetingRisks;
using Mortality.Valuation;
using Outcome = (double Chance, double Main, double Riders, double Premiums);

namespace Mortality.Tests.Valuation;

public class ContractTests
{
    private static readonly MortalityRates Rates = Enumeration.Rates();
    private static readonly ValuationBasis Basis = new(Rates, YieldCurve.Flat(0.05));

    private static readonly Gen<LifeContract> Contracts = Gen.Select(Gen.Int[0, 7], Gen.Int[1, 30], Gen.Int[0, 2], (kind, years, wait) => kind switch
    {
        0 => LifeContract.Term(years, 100, 4 * wait),
        1 => LifeContract.WholeLife(100, 4 * wait),
        2 => LifeContract.Endowment(years, 100),
        3 => LifeContract.PureEndowment(years, 100),
        _ => LifeContract.Annuity(7, kind < 6 ? years : null, 4 * wait, (AnnuityTiming)(kind % 2)),
    });

    [Fact]
    public void Value_TermWithAnAccidentRider_MatchesGuansSums()
    {
        double alive = 1, first = 0, second = 0, riderSecond = 0, riderFirst = 0;
        for (int k = 0; k < 20; k++)
        {
            double m = Rates.Rate(40 + k, 2025 + k), dies = alive * (1 - Math.Exp(-m)), v = Math.Pow(1.05, -k - 1);
            double accident = dies * Rates.Rate(40 + k, 2025 + k, "accident") / m, other = dies - accident;
            (first, second) = (first + v * (2 * accident + other), second + v * v * (4 * accident + other));
            (riderFirst, riderSecond, alive) = (riderFirst + v * accident, riderSecond + v * v * accident, alive - dies);
        }

        ContractValue value = Basis.Value(LifeContract.Term(20).WithRider("Accident", 1), age: 40);
        value.Benefits.Mean.ShouldBeNear(first, 1e-12);
        value.Benefits.Variance.ShouldBeNear(second - first * first, 1e-12);
        value.Riders.Variance.ShouldBeNear(riderSecond - riderFirst * riderFirst, 1e-12);
        value.RiderCovariance.ShouldBeNear(riderSecond - riderFirst * (first - riderFirst), 1e-12);
        value.Notes.Should().BeEmpty();
        value.ToString().Should().Contain("twice their covariance").And.Contain("20-year term insurance of 1");
    }

    [Fact]
    public void Value_AnyContractAndCurve_MatchesEnumeration() => Gen.Select(Contracts, Gen.Int[20, 104], Gen.Int[0, 3]).ForAll(item =>
    {
        (LifeContract plain, int age, int curve) = item;
        LifeContract contract = plain.WithRider("accident", 50).WithRider("cancer", 20, Math.Min(plain.Years ?? 9, 9)).WithPremium(3);
        double flat = new[] { 0.04, 0, -0.01, 0 }[curve];
        YieldCurve interest = curve < 3 ? YieldCurve.Flat(flat) : YieldCurve.FromSpotRates([(1, -0.005), (11, 0.02)], ultimateForwardRate: 0.035);
        double Discount(int k) => curve < 3 ? Math.Pow(1 + flat, -k)
            : k == 0 ? 1
            : k <= 11 ? Math.Pow(0.995, (k - 11) / 10.0) * Math.Pow(1.02, -11 * (k - 1) / 10.0)
            : Math.Pow(1.02, -11) * Math.Pow(1.035, 11 - k);

        List<Outcome> outcomes = Enumeration.Outcomes(contract, age, 2027, Rates.Rate, Rates.Causes, Discount);
        double Mean(Func<Outcome, double> x) => outcomes.Sum(o => o.Chance * x(o));
        double Covariance(Func<Outcome, double> x, Func<Outcome, double> y) => (Mean(x), Mean(y)) is var (a, b) ? Mean(o => (x(o) - a) * (y(o) - b)) : 0;
        void Check(PresentValue found, Func<Outcome, double> x)
        {
            found.Mean.Should().BeApproximately(Mean(x), 1e-11 * (1 + Math.Abs(Mean(x))));
            found.Variance.Should().BeApproximately(Covariance(x, x), 1e-11 * (1 + Covariance(x, x)));
        }

        // A term that runs past age 120 is followed no further than a whole-life contract is.
        ContractValue value = new ValuationBasis(Rates, interest) { Year = 2027 }.Value(contract, age);
        Check(value.MainBenefit, o => o.Main);
        Check(value.Riders, o => o.Riders);
        Check(value.Benefits, o => o.Main + o.Riders);
        Check(value.Loss, o => o.Main + o.Riders - 3 * o.Premiums);
        value.RiderCovariance.Should().BeApproximately(Covariance(o => o.Main, o => o.Riders), 1e-9);
        value.NetPremium.ShouldBeNear(Mean(o => o.Main + o.Riders) / Mean(o => o.Premiums), 1e-11);
    }, cases: 80);

    [Theory]
    [InlineData(0.05)]
    [InlineData(-0.02)]
    public void Value_InsuranceAndAnnuityDue_ObeyTheUsualIdentities(double rate)
    {
        ValuationBasis basis = Basis with { Interest = YieldCurve.Flat(rate) };
        double d = rate / (1 + rate);
        foreach (int? years in new int?[] { null, 15 })
        {
            ContractValue insurance = basis.Value(years is int n ? LifeContract.Endowment(n) : LifeContract.WholeLife(), 60);
            PresentValue annuity = basis.Value(LifeContract.Annuity(years: years), 60).Benefits;
            insurance.Benefits.Mean.ShouldBeNear(1 - d * annuity.Mean, 1e-13);
            insurance.Benefits.Variance.ShouldBeNear(d * d * annuity.Variance, 1e-12);
            insurance.NetPremium.ShouldBeNear(1 / annuity.Mean - d, 1e-12);
        }
    }

    [Fact]
    public void Value_NoInterest_GivesCertaintyAndTheCurtateExpectation()
    {
        ValuationBasis basis = Basis with { Interest = YieldCurve.Flat(0) };
        PresentValue insurance = basis.Value(LifeContract.WholeLife(), 50).Benefits;
        insurance.Mean.ShouldBeNear(1, 1e-14);
        insurance.Variance.Should().BeInRange(0, 1e-28);
        basis.Value(LifeContract.Annuity(timing: AnnuityTiming.Immediate), 50).Benefits.Mean
            .ShouldBeNear(Rates.CohortTable(50, 2025).CurtateLifeExpectancy(50), 1e-13);
    }

    [Fact]
    public void Value_InAnOpenGroupWithLowMortality_IsTheGeometricSum()
    {
        MortalityRates rates = MortalityRates.Create(AgeGrid.Open([85]), new(2025, 2025), ["all"], (_, _, _) => 0.01);
        var basis = new ValuationBasis(rates, YieldCurve.Flat(0.001)) { HoldLastYear = true };
        double p = Math.Exp(-0.01), v = 1 / 1.001, mean = v * (1 - p) / (1 - v * p);
        ContractValue value = basis.Value(LifeContract.WholeLife(), 90);
        value.Benefits.Mean.ShouldBeNear(mean, 1e-12);
        value.Benefits.Variance.ShouldBeNear(v * v * (1 - p) / (1 - v * v * p) - mean * mean, 1e-10);
        value.Notes.Should().Equal("The rates of 2025 are held for all later years.", "All ages in the open group 85+ share one death rate.");

        Refusal(() => (basis with { Interest = YieldCurve.Flat(-0.02) }).Value(LifeContract.Annuity(), 90), "value of a contract for life is infinite");
        Refusal(() => (basis with { Interest = YieldCurve.Flat(-0.007) }).Value(LifeContract.Annuity(), 90), "variance of a contract for life is infinite");
    }

    [Fact]
    public void NetPremiumReserve_FollowsTheRecursionAndEndsAtTheSumAssured()
    {
        var interest = YieldCurve.FromSpotRates([(5, 0.01), (20, 0.03)]);
        ContractValue value = new ValuationBasis(Rates, interest).Value(LifeContract.Endowment(20, 1000).WithRider("accident", 500).WithPremiumYears(12), 45);
        double reserve = 0;
        for (int k = 0; k < 20; k++)
        {
            double m = Rates.Rate(45 + k, 2025 + k), claims = (1 - Math.Exp(-m)) * (1000 + 500 * Rates.Rate(45 + k, 2025 + k, "accident") / m);
            reserve = ((reserve + (k < 12 ? value.NetPremium : 0)) * interest.DiscountFactor(k) / interest.DiscountFactor(k + 1) - claims) / Math.Exp(-m);
            value.NetPremiumReserve(k + 1).ShouldBeNear(reserve, 1e-12);
        }

        value.NetPremiumReserve(20).Should().Be(1000);
        value.Reserve(0).Should().Be(value.Benefits.Mean);
        Refusal(() => value.Reserve(21), "from 0 to 20");
    }

    [Fact]
    public void Reserve_OfAnAnnuity_IsBeforeAPaymentDueAndAfterOneInArrears()
    {
        ValuationBasis later = Basis with { Year = 2030 };
        foreach (AnnuityTiming timing in Enum.GetValues<AnnuityTiming>())
        {
            Basis.Value(LifeContract.Annuity(timing: timing), 65).Reserve(5)
                .ShouldBeNear(later.Value(LifeContract.Annuity(timing: timing), 70).Benefits.Mean, 1e-14);
        }
    }

    [Fact]
    public void Value_BeyondTheForecast_IsRefusedUnlessTheLastYearIsHeld()
    {
        var brief = new ValuationBasis(Rates.SelectYears(2025, 2034), YieldCurve.Flat(0.05));
        brief.Value(LifeContract.Term(10), 40).Benefits.Should().Be(Basis.Value(LifeContract.Term(10), 40).Benefits);
        brief.Value(LifeContract.Annuity(years: 11), 40).Benefits.Should().Be(Basis.Value(LifeContract.Annuity(years: 11), 40).Benefits);
        Refusal(() => brief.Value(LifeContract.Term(12), 40), "until 2036. Forecast 2 more years, or set HoldLastYear");

        // This cohort reaches the open group within the forecast, so its table is complete, but the later years are still unknown.
        Refusal(() => brief.Value(LifeContract.Annuity(), 95), "HoldLastYear");

        LifeContract contract = LifeContract.Annuity();
        (brief with { HoldLastYear = true }).Value(contract, 70).Benefits.Mean.ShouldBeNear(
            Enumeration.Provision(new(70, contract), 2025, (age, year, cause) => Rates.Rate(age, Math.Min(year, 2034), cause), Rates.Causes, 0.05), 1e-12);
    }

    [Fact]
    public void Under_ACopula_ValuesOnTheScenariosCohortTable()
    {
        (Scenario cure, Copula copula) = (Scenario.Cure("cancer"), Copula.Clayton(1));
        LifeTable table = cure.CohortTable(Rates, 70, 2025, copula);
        ContractValue value = Basis.Under(cure, copula).Value(LifeContract.Annuity().WithRider("heart", 1), 70);
        IEnumerable<int> years = Enumerable.Range(0, 250);
        value.MainBenefit.Mean.ShouldBeNear(years.Sum(k => Math.Pow(1.05, -k) * table.Survival(70, 70 + k)), 1e-12);
        value.Riders.Mean
            .ShouldBeNear(years.Sum(k => Math.Pow(1.05, -k - 1) * table.Survival(70, 70 + k) * table.DeathProbability(70 + k, 71 + k, "heart")), 1e-12);
        value.MainBenefit.Mean.Should().BeLessThan(Basis.Under(cure).Value(LifeContract.Annuity(), 70).Benefits.Mean);
    }

    [Fact]
    public void Under_TwoScenarios_AppliesBoth() =>
        Basis.Under(Scenario.MultiplyAll(1.5)).Under(Scenario.MultiplyAll(1.2)).Value(LifeContract.WholeLife(), 50).Benefits.Mean
            .ShouldBeNear(new ValuationBasis(Enumeration.Rates(1.8), Basis.Interest).Value(LifeContract.WholeLife(), 50).Benefits.Mean, 1e-13);

    [Fact]
    public void Convention_UniformDeaths_ChangesTheProbability() =>
        (Basis with { Convention = LifeTableConvention.UniformDeaths }).Value(LifeContract.Term(1), 90).Benefits.Mean
            .ShouldBeNear(Rates.Rate(90, 2025) / (1 + Rates.Rate(90, 2025) / 2) / 1.05, 1e-14);

    [Fact]
    public void Equals_ComparesRidersByValue()
    {
        LifeContract contract = LifeContract.Term(5).WithRider("accident", 2);
        contract.Should().Be(LifeContract.Term(5).WithRider("accident", 2)).And.NotBe(LifeContract.Term(5).WithRider("accident", 3));
    }

    [Fact]
    public void BadInput_IsRefusedWithTheRemedy()
    {
        var closed = new ValuationBasis(Rates.SelectAges(20, 89), Basis.Interest);
        closed.Value(LifeContract.Term(10), 80).Benefits.Should().Be(Basis.Value(LifeContract.Term(10), 80).Benefits);
        Refusal(() => closed.Value(LifeContract.Term(11), 80), "end at age 90");
        Refusal(() => closed.Value(LifeContract.WholeLife(), 80), "CloseWithKannisto");
        Refusal(() => Basis.Value(LifeContract.Term(5), 19), "No age 19");
        Refusal(() => Basis.Value(LifeContract.Term(5).WithRider("acident", 1), 40), "accident, cancer, heart");
        Refusal(() => (Basis with { Interest = YieldCurve.FromSpotRates([(10, 0.02)]) }).Value(LifeContract.Term(11), 40), "ultimateForwardRate");
        Refusal(() => new ValuationBasis(Rates, Rates, Basis.Interest).Value(LifeContract.Term(5), 40), "Female or Male");
        Refusal(() => Basis with { Year = 2024 }, "from 2025");
        Refusal(() => YieldCurve.Flat(5), "0.05 for 5%");
        Refusal(() => YieldCurve.FromSpotRates([(5, 0.01), (5, 0.02)]), "from 6");
        Refusal(() => LifeContract.Term(0), "years is 0");
        Refusal(() => LifeContract.Term(5, double.NaN), "sumAssured");
        Refusal(() => LifeContract.Term(5).WithPremium(1, years: 6), "from 1 to 5");
        Refusal(() => LifeContract.Term(5).WithRider("accident", 1, years: 6), "from 1 to 5");
    }

    private static void Refusal(Func<object> call, string words) => call.Should().Throw<ArgumentException>().WithMessage($"*{words}*");
}
