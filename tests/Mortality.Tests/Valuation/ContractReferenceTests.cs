using System.Text.Json.Nodes;
using Mortality.Valuation;

namespace Mortality.Tests.Valuation;

/// <summary>The standard ultimate and select survival models at 5%, against contracts.json.</summary>
public class ContractReferenceTests
{
    private const double A = 0.00022, B = 2.7e-6, C = 1.124, Tolerance = 1e-9;

    private static readonly JsonNode Expected = Reference.Load("contracts");

    /// <summary>By 135 the chance of being alive is below 1e-70.</summary>
    private static readonly UltimateTable Ultimate =
        new("Makeham", 20, Enumerable.Range(20, 116).Select(age => age == 135 ? 1 : 1 - Math.Exp(-Hazard(age, 0))));

    private static readonly SelectTable Select = new("Makeham, select", 20, 80, 2, (issueAge, year) =>
        1 - Math.Exp(-Math.Pow(0.9, 3 - year) * Hazard(issueAge + year - 1, -Math.Log(0.9))), Ultimate);

    private static readonly ValuationBasis Basis = new(Select.ToRates(new(2025, 2150)), YieldCurve.Flat(0.05));
    private static readonly ValuationBasis Uniform = Basis with { Convention = LifeTableConvention.UniformDeaths };
    private static readonly ValuationBasis Exact = Basis with { ForceWithinYears = age => A + B * Math.Pow(C, age) };
    private static readonly LifeContract Yearly = LifeContract.Annuity();
    private static readonly LifeContract Monthly = Yearly.Paid(PaymentFrequency.Monthly);

    [Theory]
    [InlineData(40)]
    [InlineData(65)]
    [InlineData(90)]
    public void Value_UltimateLife_MatchesTheReference(int age)
    {
        JsonNode expected = Expected["ultimate"]![Invariant($"{age}")]!;
        PresentValue insurance = Basis.Value(LifeContract.WholeLife(), age).Benefits;
        Check(1.05 * Mean(Basis, LifeContract.Term(1), age), expected["q"]);
        Check(Mean(Basis, Yearly, age), expected["annuityDue"]);
        Check(insurance.Mean, expected["insurance"]);
        Check(insurance.Variance + insurance.Mean * insurance.Mean, expected["insuranceSecondMoment"]);
        Check(Mean(Uniform, LifeContract.PureEndowment(10), age), expected["pureEndowment10"]);
        Check(Math.Pow(1.05, 45) * Mean(Basis, LifeContract.PureEndowment(45, 100_000), 20), Expected["l65"]);
    }

    [Fact]
    public void Value_ABookOfMixedIssueAges_TakesEachRowOfTheSelectTable()
    {
        LifeContract[] contracts = [Yearly, LifeContract.WholeLife(), Monthly, LifeContract.Term(1, 1.05)];
        string[] names = ["annuityDue", "insurance", "monthlyDueUdd", "q0"];
        int[] ages = [40, 65];
        var book = new Portfolio(
        [
            .. ages.SelectMany(
                age => contracts.Select(contract => new Policy(new Life(age) { YearsSinceSelection = 0 }, contract))),
            .. ages.Select(age => new Policy(new Life(age + 1) { YearsSinceSelection = 1 }, contracts[^1])),
            new(new Life(65) { YearsSinceSelection = 2 }, Yearly),
        ]);
        JsonNode Of(int age) => Expected["select"]![Invariant($"{age}")]!;
        PortfolioValue value = book.Value(Uniform);
        value.ByPolicy.ShouldBeNear(
            [
                .. ages.SelectMany(age => names.Select(name => (double)Of(age)[name]!)),
                .. ages.Select(age => (double)Of(age)["q1"]!),
                (double)Expected["ultimate"]!["65"]!["annuityDue"]!,
            ],
            Tolerance);
        value.Notes.Should().BeEmpty();
        Basis.Value(Yearly, 65).Notes
            .Should().ContainMatch("Lives with no YearsSinceSelection are valued on the ultimate rates.*");
    }

    [Theory]
    [InlineData("exact")]
    [InlineData("udd")]
    [InlineData("constantForce")]
    public void Value_WithinTheYear_MatchesTheReference(string convention)
    {
        ValuationBasis basis = convention switch { "exact" => Exact, "udd" => Uniform, _ => Basis };
        JsonNode expected = Expected["age65"]![convention]!;
        LifeContract arrears = LifeContract.Annuity(timing: AnnuityTiming.Immediate);
        LifeContract insurance = LifeContract.WholeLife();
        Check(Mean(basis, Monthly, 65), expected["monthlyDue"]);
        Check(Mean(basis, arrears.Paid(PaymentFrequency.Monthly), 65), expected["monthlyArrears"]);
        Check(Mean(basis, Monthly.Lasting(10), 65), expected["monthlyDue10Years"]);
        Check(Mean(basis, Yearly.Paid(PaymentFrequency.Continuous), 65), expected["continuousAnnuity"]);
        Check(
            Mean(basis, insurance.DeathBenefitPaid(DeathBenefitTiming.EndOfMonth), 65),
            expected["insuranceEndOfMonth"]);
        Check(Mean(basis, insurance.DeathBenefitPaid(DeathBenefitTiming.AtOnce), 65), expected["continuousInsurance"]);
    }

    [Fact]
    public void Value_GuaranteesAndIncreases_MatchTheReference()
    {
        JsonNode expected = Expected["age65"]!["variants"]!;
        Check(Mean(Basis, Yearly.Guaranteed(10), 65), expected["guaranteed10"]);
        Check(Mean(Uniform, Monthly.Guaranteed(10), 65), expected["guaranteed10MonthlyUdd"]);
        Check(Mean(Basis, Yearly.Increasing(1), 65), expected["increasing1PerYear"]);
        Check(Mean(Basis, Yearly.Escalating(0.02), 65), expected["escalating2Percent"]);
        Check(Mean(Uniform, Monthly.Escalating(0.02), 65), expected["escalating2PercentMonthlyUdd"]);
        Check(Mean(Basis, LifeContract.WholeLife().Increasing(1), 65), expected["increasingInsurance"]);
        Check(Mean(Uniform, Monthly, 65.25), Expected["age65point25MonthlyDueUdd"]);
        Mean(Uniform, Monthly, 40)
            .ShouldBeNear(
                (double)Expected["alpha12"]! * Mean(Basis, Yearly, 40) - (double)Expected["beta12"]!, Tolerance);
    }

    [Fact]
    public void Value_OnTheLawAtAFractionalAge_IsTheSumOfItsSurvival()
    {
        const double Age = 71.37;
        static double Survival(double t) =>
            Math.Exp(-A * t - B * Math.Pow(C, Age) * (Math.Pow(C, t) - 1) / Math.Log(C));
        double first = 0, second = 0;
        for (int month = 0; month < 12 * 60; month++)
        {
            double dying = Survival(month / 12.0) - Survival((month + 1) / 12.0);
            double paid = (1 - Math.Pow(1.05, -(month + 1) / 12.0)) / (12 * (1 - Math.Pow(1.05, -1.0 / 12)));
            first += dying * paid;
            second += dying * paid * paid;
        }

        ContractValue value = Exact.Value(Monthly, new Life(Age));
        value.Benefits.Mean.ShouldBeNear(first, 1e-8);
        value.Benefits.Variance.ShouldBeNear(second - first * first, 1e-7);
        value.Notes.Should().ContainMatch("*exactly at each whole month of age*");
    }

    [Fact]
    public void CashFlows_OfAnAnnuityDue_HaveTheReferenceDuration()
    {
        JsonNode expected = Expected["age65"]!["duration"]!;
        CashFlowValue outgo = Basis.Value(Yearly, 65).CashFlows().Outgo;
        Check(outgo.Duration!.Value, expected["macaulay"]);
        Check(outgo.ModifiedDuration!.Value, expected["modified"]);
        Check(outgo.Convexity!.Value, expected["convexity"]);
    }

    [Theory]
    [InlineData(65, 65)]
    [InlineData(60, 70)]
    public void Value_TwoLives_MatchesTheReference(int first, int second)
    {
        JsonNode expected = Expected["twoLives"]![Invariant($"{first},{second}")]!;
        Check(Mean(Basis, Yearly.OnJointLives(), first, second), expected["jointDue"]);
        Check(Mean(Basis, Yearly.OnLastSurvivor(), first, second), expected["lastSurvivorDue"]);
        Check(Mean(Basis, LifeContract.WholeLife().OnJointLives(), first, second), expected["jointInsurance"]);
        Check(Mean(Basis, LifeContract.WholeLife().OnLastSurvivor(), first, second), expected["lastSurvivorInsurance"]);
        Check(Mean(Basis, LifeContract.ReversionaryAnnuity(), second, first), expected["reversionaryToFirst"]);
        Check(Mean(Exact, Monthly.OnJointLives(), first, second), expected["jointMonthlyExact"]);
        Check(Mean(Uniform, Monthly.OnJointLives(), first, second), expected["jointMonthlyUddEachLife"]);
        Check(Mean(Uniform, Monthly.WithReversion(0.5), second, first), expected["secondWithHalfToFirstMonthlyUdd"]);
    }

    [Theory]
    [InlineData("endowment", "noLapses")]
    [InlineData("endowment", "withLapses")]
    [InlineData("term", "noLapses")]
    [InlineData("term", "withLapses")]
    public void GrossPremium_WithExpensesAndLapses_MatchesTheReference(string kind, string lapses)
    {
        var life = new Life(40) { YearsSinceSelection = 0 };
        LifeContract contract = kind == "term" ? LifeContract.Term(20, 100_000) : LifeContract.Endowment(20, 100_000);
        var renewal = new Expenses { PerYear = 50, ShareOfPremium = 0.03, PerDeath = 200 };
        contract = contract.WithExpenses(renewal with { FirstYear = 500, FirstYearShareOfPremium = 0.4 });
        Check(Basis.Value(contract, life).NetPremium, Expected[kind]!["netPremium"]);
        if (lapses == "withLapses")
        {
            contract = contract.WithLapses(0.1, 0.05)
                .WithSurrenderValues(
                    Enumerable.Range(1, 19).Select(n => kind == "term" ? 0 : 4000.0 * Math.Max(n - 2, 0)));
        }

        JsonNode expected = Expected[kind]![lapses]!;
        ContractValue value = Basis.Value(contract, life);
        ContractValue sold = Basis.Value(contract.WithPremium(value.GrossPremium), life);
        Check(value.GrossPremium, expected["grossPremium"]);
        foreach (int years in new[] { 1, 10, 19 })
        {
            Check(value.GrossPremiumReserve(years), expected[Invariant($"reserve{years}")]);
            Check(sold.Reserve(years), expected[Invariant($"reserve{years}")]);
        }

        sold.CashFlows().Net.Duration.Should().BeNull();
    }

    /// <summary>The integral over a year of age of the force times exp(growth s).</summary>
    private static double Hazard(int age, double growth)
    {
        static double Integral(double rate) => rate == 0 ? 1 : (Math.Exp(rate) - 1) / rate;
        return A * Integral(growth) + B * Math.Pow(C, age) * Integral(growth + Math.Log(C));
    }

    private static double Mean(ValuationBasis basis, LifeContract contract, double age, double spouse = 0) =>
        basis.Value(contract, new Life(age), new Life(spouse)).Reserve(0);

    private static void Check(double found, JsonNode? expected) =>
        found.ShouldBeNear((double)expected!, Tolerance, expected!.GetPath());
}
