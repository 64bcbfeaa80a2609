using Mortality.Valuation;

namespace Mortality.Tests.Valuation;

/// <summary>
/// Values on tables of probabilities: their own factors, their last age, their shocks and their selection.
/// </summary>
public class StandardTableValueTests
{
    private static readonly YearRange Years = new(2025, 2030);
    private static readonly YieldCurve NoInterest = YieldCurve.Flat(0);

    public static TheoryData<int> Conventions => [0, 1, 2, 3];

    [Theory]
    [MemberData(nameof(Conventions))]
    public void Value_OnATableThatEndsInCertainDeath_GivesItsOwnFactors(int convention)
    {
        // Neither the years of the rates nor the curve need reach beyond the table's last age.
        var basis = new ValuationBasis(
            new UltimateTable("t", 99, [0.5, 1]).ToRates(new(2025, 2026)), YieldCurve.FromSpotRates([(2, 0)]))
        {
            Convention = Convention(convention),
        };
        ContractValue annuity = basis.Value(LifeContract.Annuity(), 99);
        new[] { annuity.Benefits.Mean, annuity.Benefits.Variance }.ShouldBeNear([1.5, 0.25], 1e-15);
        annuity.Notes.Should().BeEmpty();
        basis.Value(LifeContract.Annuity(), 100).Benefits.Should().Be(new PresentValue(1, 0));
        basis.Value(LifeContract.PureEndowment(2), 99).Benefits.Should().Be(new PresentValue(0, 0));
        basis.Value(LifeContract.Term(30), 99).Benefits.Mean.ShouldBeNear(1, 1e-15);
        basis.Value(LifeContract.PureEndowment(1), new Life(100.4) { Loading = -0.5 }).Benefits.Mean.Should().Be(0);
        basis.Value(LifeContract.WholeLife().DeathBenefitPaid(DeathBenefitTiming.AtOnce), new Life(99.7)).Benefits.Mean
            .ShouldBeNear(1, 1e-14);
    }

    [Fact]
    public void Value_AGuaranteeThatOutlastsTheTable_IsPaidInFull() =>
        new ValuationBasis(new UltimateTable("t", 99, [0.5, 1]).ToRates(Years), NoInterest)
            .Value(LifeContract.Annuity(12).Paid(PaymentFrequency.Monthly).Guaranteed(10), new Life(99.5)).Benefits.Mean
            .ShouldBeNear(120, 1e-14);

    [Theory]
    [MemberData(nameof(Conventions))]
    public void StandardFormula_ShocksTheProbability_UpToOne(int convention)
    {
        var basis = new ValuationBasis(new UltimateTable("t", 90, [0.4, 0.9, 1]).ToRates(Years), NoInterest)
        {
            Convention = Convention(convention),
        };
        StandardFormulaCapital Capital(Life life, LifeContract contract) =>
            new Portfolio([new(life, contract)]).StandardFormula(basis);
        LifeContract term = LifeContract.Term(1, 1000);
        Capital(new(90), term).MortalityRisk.ShouldBeNear(60, 1e-12);
        Capital(new(90), term).CatastropheRisk.ShouldBeNear(1.5, 1e-11);
        Capital(new(91), term).MortalityRisk.ShouldBeNear(100, 1e-12);
        Capital(new(90), LifeContract.PureEndowment(1, 1000)).LongevityRisk.ShouldBeNear(80, 1e-12);
        Capital(new(92), LifeContract.Annuity(1000)).Total.Should().Be(0);

        // The shock acts on the loaded probability, 1 - 0.6^2.
        Capital(new(90) { Loading = 1 }, term).MortalityRisk.ShouldBeNear(0.15 * 640, 1e-12);
    }

    [Fact]
    public void StandardFormula_AtAFractionalAge_HasACatastropheOfTwelveMonths()
    {
        var basis = new ValuationBasis(Enumeration.Rates(), NoInterest);
        StandardFormulaCapital capital =
            new Portfolio([new(new Life(50.8), LifeContract.Term(1, 1e6))]).StandardFormula(basis);
        capital.CatastropheRisk.ShouldBeNear(1500, 1e-6);
        capital.Notes.Should().ContainMatch("*fractional age*nearly*");
    }

    [Fact]
    public void Value_OnASelectTable_ChangesCellOnBirthdaysAndAnniversaries()
    {
        static double Force(int issueAge, int policyYear) => 0.01 * (issueAge - 59) * policyYear;
        var ultimate = new UltimateTable("u", 60, Enumerable.Repeat(1 - Math.Exp(-0.2), 10));
        var table = new SelectTable("s", 60, 62, 2, (age, year) => 1 - Math.Exp(-Force(age, year)), ultimate);
        var basis = new ValuationBasis(table.ToRates(Years), NoInterest);
        double Survival(double age, double since) =>
            basis.Value(LifeContract.PureEndowment(2), new Life(age) { YearsSinceSelection = since }).Benefits.Mean;

        // Aged 60.75 with a quarter of a year gone: birthdays at 0.25 and 1.25, anniversaries at 0.75 and 1.75.
        double hazard = 0.25 * Force(60, 1) + 0.5 * Force(61, 1) + 0.5 * Force(60, 2) + 0.5 * Force(61, 2) + 0.25 * 0.2;
        Survival(60.75, 0.25).ShouldBeNear(Math.Exp(-hazard), 1e-14);

        // There is no row for 63, so a life selected at 62.5 follows that of 62 by attained age.
        Survival(62.5, 0).ShouldBeNear(Math.Exp(-0.5 * Force(62, 1) - Force(62, 2) - 0.5 * 0.2), 1e-14);
        Survival(64, 30).ShouldBeNear(Math.Exp(-0.4), 1e-14);
        FluentActions.Invoking(() => Survival(63, 0))
            .Should().Throw<ArgumentException>().WithMessage("*issue age 63*leave that out*");
        basis.Value(LifeContract.PureEndowment(2), 63).Benefits.Mean.ShouldBeNear(Math.Exp(-0.4), 1e-14);
    }

    [Fact]
    public void Value_ForLifeOnATableThatEndsBelowOne_IsRefusedUntilItIsClosed()
    {
        var table = new UltimateTable("t", 60, [0.5, 0.5]);
        var select = new SelectTable("s", 60, 60, 1, (_, _) => 0.2, table);
        var life = new Life(60) { YearsSinceSelection = 0 };
        double Annuity(ValuationBasis basis) => basis.Value(LifeContract.Annuity(), life).Benefits.Mean;

        FluentActions.Invoking(() => Annuity(new(table.ToRates(Years), NoInterest)))
            .Should().Throw<ArgumentException>().WithMessage("*Use Close on a standard table before ToRates*");
        Annuity(new(table.Close().ToRates(Years), NoInterest)).ShouldBeNear(1.75, 1e-15);
        FluentActions.Invoking(() => Annuity(new(select.ToRates(Years), NoInterest)))
            .Should().Throw<ArgumentException>().WithMessage("*Use Close on the select rates*");
        Annuity(new(select.ToRates(Years).Close(), NoInterest)).ShouldBeNear(2.2, 1e-15);
    }

    private static LifeTableConvention Convention(int number) => number switch
    {
        0 => LifeTableConvention.ConstantForce,
        1 => LifeTableConvention.UniformDeaths,
        2 => LifeTableConvention.Chiang(0.3),
        _ => LifeTableConvention.HumanMortalityDatabase(Sex.Male),
    };
}
