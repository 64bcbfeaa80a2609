using Mortality.CompetingRisks;
using Mortality.Valuation;

namespace Mortality.Tests.Valuation;

/// <summary>Notes, warnings and refusals, and that the remedy which each one names works.</summary>
public class ValueFindingsTests
{
    private static readonly MortalityRates Rates = Enumeration.Rates();
    private static readonly ValuationBasis Basis = new(Rates, YieldCurve.Flat(0.02));
    private static readonly LifeContract Pension =
        LifeContract.Annuity(100).Paid(PaymentFrequency.Monthly).WithReversion(0.5);

    [Fact]
    public void Warnings_ReachEveryFigureThatTheyTouch_Once()
    {
        var late = new MortalityWarning("Late ages are a guess.") { FirstAge = 70 };
        var future = new MortalityWarning("The trend runs away.") { FirstYear = 2040 };
        var basis = new ValuationBasis(Rates.WithWarnings(late, future), Basis.Interest);
        IEnumerable<string> Texts(LifeContract contract, double age, double spouse = 30) =>
            basis.Value(contract, new Life(age), new Life(spouse)).Warnings.Select(warning => warning.Text);
        Texts(LifeContract.Term(10), 60).Should().BeEmpty();
        Texts(LifeContract.Term(10), 60.1).Should().Equal(late.Text);
        Texts(LifeContract.Term(16), 40).Should().Equal(future.Text);
        Texts(LifeContract.Term(5).OnJointLives(), 40, spouse: 68).Should().Equal(late.Text);

        var book = new Portfolio(
            [new(new Life(66.5) { Loading = 1 }, LifeContract.Term(10)), new(75, LifeContract.Annuity(years: 5))]);
        Scenario cure = Scenario.Cure("cancer");
        ContractValue one = basis.Value(LifeContract.Term(1), 80);
        (IReadOnlyList<string> Notes, object Result)[] results =
        [
            (one.Notes, one),
            (book.Value(basis).Notes, book.Value(basis)),
            (book.StandardFormula(basis).Notes, book.StandardFormula(basis)),
            (book.Diversification(basis, [cure]).Notes, book.Diversification(basis, [cure])),
        ];
        results.Should().AllSatisfy(result => result.Notes.Should().ContainSingle(note => note == late.Text));
        object[] printed = [.. results.Select(item => item.Result), book.Change(basis, cure), book.CashFlows(basis)];
        foreach (object result in printed)
        {
            result.ToString().Should().Contain(late.Text, Exactly.Once()).And.NotContain(future.Text);
        }
    }

    [Fact]
    public void Notes_OnGroupedAges_NameARemedyThatMendsThePrice()
    {
        static double Force(double age) => 1e-5 * Math.Exp(0.11 * age);
        static double Central(int start)
        {
            double[] alive =
                [.. Enumerable.Range(0, 500).Select(i => Math.Exp(-Force(start + (i + 0.5) / 100) / 0.11))];
            return alive.Select((weight, i) => weight * Force(start + (i + 0.5) / 100)).Sum() / alive.Sum();
        }

        MortalityRates grouped = MortalityRates.Create(
            AgeGrid.Open(Enumerable.Range(12, 9).Select(i => 5 * i)), new(2025, 2025), ["all"], (age, _, _) =>
                Central(age));
        ContractValue Value(MortalityRates rates, int age) =>
            new ValuationBasis(rates, YieldCurve.Flat(0)).Value(LifeContract.Term(1), age);
        double right = 1 - Math.Exp(-(Force(81) - Force(80)) / 0.11);

        Value(grouped, 80).Benefits.Mean.Should().BeGreaterThan(1.15 * right);
        Value(grouped, 80).Notes.Should().ContainMatch("*groups of ages*SplitAges*");
        Value(grouped.SplitAges(), 80).Benefits.Mean.ShouldBeNear(right, 0.02);
        Value(grouped.SplitAges(), 80).Notes.Should().BeEmpty();
        Value(grouped, 100).Notes.Should().BeEmpty();
    }

    [Fact]
    public void Value_RealContractsUnderACopula_FollowTheScenariosTableAndSayHow()
    {
        (Scenario cure, Copula copula) = (Scenario.Cure("cancer"), Copula.Clayton(2));
        LifeTable first = cure.CohortTable(Rates, 70, 2025, copula), spouse = cure.CohortTable(Rates, 66, 2025, copula);
        double expected = Enumerable.Range(0, 12 * 130).Select(month => month / 12.0).Sum(t =>
            100.0 / 12 * Math.Pow(1.02, -t)
            * (first.Survival(70, 70 + t) + 0.5 * first.DeathProbability(70, 70 + t) * spouse.Survival(66, 66 + t)));
        ValuationBasis basis = Basis.Under(cure, copula);
        ContractValue value = basis.Value(Pension, new Life(70), new Life(66));
        value.Benefits.Mean.ShouldBeNear(expected, 1e-12);
        value.Notes.Should().ContainMatch("*Within a year, deaths follow*").And.NotContainMatch("The copula runs*");

        // The value has no jump at a birthday.
        ContractValue before = basis.Value(Pension, new Life(70 - 1e-7), new Life(66 + 1e-7));
        before.Benefits.Mean.ShouldBeNear(expected, 1e-8);
        before.Notes.Should().ContainMatch("The copula runs from whole ages*");
        basis.Value(LifeContract.Term(5), 70).Notes.Should().BeEmpty();
    }

    [Fact]
    public void Value_BeyondTheBasis_IsRefusedWithARemedyThatWorks()
    {
        LifeContract annuity = LifeContract.Annuity();
        var brief = new ValuationBasis(Rates.SelectYears(2025, 2034), Basis.Interest);
        Refused(
            () => brief.Value(Pension, new Life(70.5), new Life(60.5)),
            "from age 70*Forecast 41 more years, or set HoldLastYear");
        (brief with { HoldLastYear = true }).Value(Pension, new Life(70.5), new Life(60.5)).Benefits.Mean
            .Should().BePositive();
        new ValuationBasis(Rates.SelectYears(2025, 2075), Basis.Interest).Value(annuity, 70).Benefits.Mean
            .Should().BePositive();

        MortalityRates closed = Rates.SelectAges(20, 89);
        Refused(
            () => new ValuationBasis(closed, Basis.Interest).Value(LifeContract.Term(10), new Life(80.5)),
            "end at age 90*CloseWithKannisto");
        new ValuationBasis(closed, Basis.Interest).Value(LifeContract.Term(1).Lasting(9.5), new Life(80.5)).Notes
            .Should().BeEmpty();
        new ValuationBasis(closed.CloseWithKannisto(), Basis.Interest).Value(annuity, 80).Benefits.Mean
            .Should().BePositive();

        // At 85+ a tenth die each year, and payments grow faster.
        MortalityRates early = MortalityRates.Create(
            AgeGrid.SingleYears(60, 85, open: true), new(2025, 2025), ["all"], (age, _, _) =>
                age == 85 ? 0.11 : 0.05 * Math.Exp(0.1 * (age - 84)));
        ContractValue Growing(MortalityRates rates, LifeContract contract) =>
            new ValuationBasis(rates, YieldCurve.Flat(0)) { HoldLastYear = true }.Value(contract.Escalating(0.12), 70);
        Refused(() => Growing(early, annuity), "infinite*growth of 0.12*CloseWithKannisto*give the contract a term");
        Growing(early.CloseWithKannisto(), annuity).Benefits.Variance.Should().BePositive();
        Growing(early, annuity.Lasting(50)).Benefits.Variance.Should().BePositive();

        MortalityRates deathless = MortalityRates.Create(
            early.Ages, early.Years, ["all"], (age, _, _) => age == 85 ? 0 : early.Rate(age, 2025));
        Refused(() => Growing(deathless, annuity), "Nobody dies*Give it a term, or use CloseWithKannisto");
        Growing(deathless.CloseWithKannisto(), annuity).Benefits.Mean.Should().BePositive();
    }

    [Fact]
    public void Terms_ThatContradictEachOther_AreRefusedWithTheRemedy()
    {
        LifeContract term = LifeContract.Term(10, 100), annuity = LifeContract.Annuity(100, years: 5);
        Refused(
            () => Basis.Value(Pension, new Life(65)), "50% to the spouse depends on a second life. Give the spouse");
        Refused(
            () => new Portfolio([new(60, term), new(65, Pension) { Id = "P-2" }]),
            "position 1 (P-2: age 65*Set its Spouse");
        Refused(() => annuity.Guaranteed(6), "5-year annuity due of 100*Guarantee at most 5 years");
        Refused(() => annuity.Guaranteed(5).Lasting(4.5), "Guarantee at most 4.5 years");
        Refused(() => term.WithLapses(0.1, 1.5), "Year 2 of the lapse rates is 1.5*0.05 for 5%");
        Refused(() => term.WithLapses(), "no lapse rates");
        Refused(() => annuity.WithLapses(0.1), "in payment cannot lapse");
        Refused(() => term.WithSurrenderValues(5), "WithLapses first");
        Refused(() => term.Paid(PaymentFrequency.Monthly), "PremiumsPaid");
        Refused(() => term.Guaranteed(1), "Only an annuity");
        Refused(() => term.WithReversion(0.5), "OnJointLives");
        Refused(() => annuity.Decreasing(0.05), "Only a term insurance");
        Refused(() => annuity.WithReversion(50), "from 0 to 1");
        Refused(() => Pension.OnJointLives(), "Leave out either");
        Refused(() => term.OnJointLives().OnLastSurvivor(), "Keep one");
        Refused(() => term.Escalating(2.5), "0.025 for 2.5%");
        Refused(() => term.Escalating(0.02).Increasing(1), "two ways");
        Refused(() => term.Increasing(-12), "below 0");
        Refused(() => LifeContract.WholeLife().Increasing(-1e-6), "below 0");
        Refused(() => term.WithSchedule(new double[11]), "at most 10 multiples");
        Refused(() => term.WithPremiumYears(10.5), "at most 10 years");
        Refused(() => term.NextPremiumIn(10), "before the next one");
        Refused(() => term.Lasting(double.NaN), "years is NaN");
        Refused(() => LifeContract.WholeLife().Lasting(5), "LifeContract.Term");
        Refused(() => LifeContract.Endowment(5).DeferredBy(1), "no deferment");
        Refused(() => new Life(double.NaN), "Age is NaN");
        Refused(() => new Life(40) { Loading = 150 }, "0.5 for 50%");
        Refused(() => new Expenses { ShareOfPremium = 3 }, "0.05 for 5%");
        Refused(() => Basis.Value(term, new Life(2) { AgeRating = -5 }), "AgeRating of -2 or more");
        Refused(() => Basis.Value(term, 40).Reserve(1, Survivors.SpouseOnly), "no second life");
        Refused(() => (Basis with { ForceWithinYears = _ => 0 }).Value(term, 40), "ForceWithinYears is 0");

        ContractValue wasteful = Basis.Value(term.WithExpenses(new() { ShareOfPremium = 1 }), 40);
        wasteful.Invoking(value => value.GrossPremium)
            .Should().Throw<InvalidOperationException>().WithMessage("*expenses take all*");
        wasteful.ToString().Should().Contain("net premium").And.NotContain("gross premium");
    }

    private static void Refused(Func<object> call, string words) =>
        call.Should().Throw<ArgumentException>().WithMessage($"*{words}*");
}
