using Mortality.CompetingRisks;
using Mortality.Valuation;

namespace Mortality.Tests.Valuation;

public class PortfolioTests
{
    private static readonly MortalityRates Rates = Enumeration.Rates();
    private static readonly ValuationBasis Basis = new(Rates, YieldCurve.Flat(0.02));

    /// <summary>The first two differ only in their amounts, and the shocks move their provisions in opposite directions.</summary>
    private static readonly Portfolio Book = new(
    [
        new(50, LifeContract.PureEndowment(15, 1000).WithRider("heart", 10)) { Count = 3 },
        new(50, LifeContract.PureEndowment(15, 10).WithRider("heart", 5000)),
        new(50, LifeContract.PureEndowment(15, 10).WithRider("accident", 5000)),
        new(40, LifeContract.Term(20, 100_000).WithPremium(400)) { Count = 2.5 },
        new(40, LifeContract.Term(20, 70_000).WithPremium(100, years: 5)),
        new(55, LifeContract.WholeLife(20_000).WithPremium(300)),
        new(75, LifeContract.Annuity(1200, timing: AnnuityTiming.Immediate)) { Count = 4 },
    ]);

    [Fact]
    public void Value_EachPolicy_MatchesEnumeration()
    {
        PortfolioValue value = Book.Value(Basis);
        double[] expected = Provisions(Rates.Rate);
        value.ByPolicy.ShouldBeNear(expected, 1e-11);
        value.Provisions.ShouldBeNear(expected.Sum(), 1e-11);
        value.MortalityBusiness.ShouldBeNear(expected[3..6].Sum(), 1e-11);
        value.Premiums.ShouldBeNear(
            Book.Policies.Sum(policy => policy.Count * policy.Contract.Premium
                * Basis.Value(LifeContract.Annuity(years: policy.Contract.PremiumYears), policy.Age).Benefits.Mean), 1e-13);
    }

    [Fact]
    public void Value_BySex_TakesEachLifesOwnRates()
    {
        MortalityRates men = Enumeration.Rates(1.6);
        Policy woman = new(60, LifeContract.Annuity()) { Sex = Sex.Female }, man = woman with { Sex = Sex.Male };
        var couple = new Portfolio([man, woman]);
        couple.Value(new(Rates, men, Basis.Interest)).ByPolicy.ShouldBeNear(
            [Enumeration.Provision(man, 2025, men.Rate, men.Causes, 0.02), Enumeration.Provision(woman, 2025, Rates.Rate, Rates.Causes, 0.02)], 1e-11);
        couple.Value(Basis).Notes.Should().Contain("Women and men are valued on the same rates.");
    }

    [Fact]
    public void StandardFormula_ShocksOnlyThePoliciesThatItRaises()
    {
        double[] central = Provisions(Rates.Rate);
        double Rise(Func<int, int, double> factor) =>
            Provisions((age, year, cause) => factor(age, year) * Rates.Rate(age, year, cause)).Zip(central, (after, before) => Math.Max(after - before, 0)).Sum();
        double OnProbability(double factor) => Rise((age, year) =>
            -Math.Log(1 - factor * (1 - Math.Exp(-Rates.Rate(age, year)))) / Rates.Rate(age, year));
        double mortality = OnProbability(1.15), longevity = OnProbability(0.8);
        double catastrophe = Rise((age, year) => year > 2025 ? 1 : -Math.Log(Math.Exp(-Rates.Rate(age, year)) - 0.0015) / Rates.Rate(age, year));

        StandardFormulaCapital capital = Book.StandardFormula(Basis);
        new[] { capital.MortalityRisk, capital.LongevityRisk, capital.CatastropheRisk }.ShouldBeNear([mortality, longevity, catastrophe], 1e-9);
        double[] risks = [mortality, longevity, catastrophe];
        double[,] correlations = { { 1, -0.25, 0.25 }, { -0.25, 1, 0 }, { 0.25, 0, 1 } };
        capital.Total.ShouldBeNear(Math.Sqrt(Enumerable.Range(0, 9).Sum(i => risks[i / 3] * correlations[i / 3, i % 3] * risks[i % 3])), 1e-9);
    }

    [Fact]
    public void StandardFormula_InTheOpenGroup_HasACatastropheOfOneYear()
    {
        MortalityRates rates = MortalityRates.Create(AgeGrid.Open([85]), new(2025, 2025), ["all"], (_, _, _) => 0.2);
        double p = Math.Exp(-0.2), v = 1 / 1.02, insurance = v * (1 - p) / (1 - v * p);
        new Portfolio([new(90, LifeContract.WholeLife())]).StandardFormula(new(rates, Basis.Interest) { HoldLastYear = true }).CatastropheRisk
            .ShouldBeNear(0.0015 * v * (1 - insurance), 1e-9);
    }

    [Fact]
    public void Change_UnderIndependence_MatchesEnumeration()
    {
        double[] changes = [.. Provisions((age, year, cause) =>
            (cause == "cancer" ? 0.5 : 1) * Rates.Rate(age, year, cause)).Zip(Provisions(Rates.Rate), (a, b) => a - b)];
        ValueChange change = Book.Change(Basis, Scenario.Multiply("cancer", 0.5));
        change.MortalityBusiness.ShouldBeNear(changes[3..6].Sum(), 1e-10);
        change.Total.ShouldBeNear(changes.Sum(), 1e-9);
    }

    [Fact]
    public void Diversification_ScaledModelPoints_OffsetAndShrinkWithDependence()
    {
        Policy insured = new(55, LifeContract.Term(40)), annuitant = new(75, LifeContract.Annuity(years: 40));
        Scenario cure = Scenario.Cure("cancer");
        DiversificationTable table = new Portfolio([insured, annuitant])
            .Diversification(Basis, [cure], [Copula.Independence, Copula.Clayton(1), Copula.Clayton(4)], scaleTo: 2000);

        double Relative(Policy policy) => Basis.Under(cure, Copula.Clayton(1))
            .Value(policy.Contract, policy.Age).Benefits.Mean / Basis.Value(policy.Contract, policy.Age).Benefits.Mean - 1;
        (double lower, double higher) = (2000 * Relative(insured), 2000 * Relative(annuitant));
        new[] { table.Rows[1].MortalityBusiness, table.Rows[1].LongevityBusiness }.ShouldBeNear([lower, higher], 1e-11);
        table.Rows[1].Offset.ShouldBeNear(2 * Math.Min(-lower, higher) / (higher - lower), 1e-10);
        table.Rows.Select(row => row.LongevityBusiness).Should().BeInDescendingOrder().And.OnlyContain(change => change > 0);
        table.ToString().Should().Contain("2,000").And.Contain(cure.Name);
        new Portfolio([insured]).Invoking(book => book.Diversification(Basis, [cure], scaleTo: 1))
            .Should().Throw<ArgumentException>().WithMessage("*longevity business*");
    }

    [Fact]
    public void Value_APolicyBeyondTheBasis_IsNamed() =>
        new Portfolio([.. Book.Policies, new(10, LifeContract.Term(5)) { Id = "P-17" }]).Invoking(book => book.Value(Basis))
            .Should().Throw<ArgumentException>().WithMessage("*position 7 (P-17: age 10*No age 10*");

    private static double[] Provisions(Func<int, int, string, double> rate) =>
        [.. Book.Policies.Select(policy => Enumeration.Provision(policy, 2025, rate, Rates.Causes, 0.02))];
}
