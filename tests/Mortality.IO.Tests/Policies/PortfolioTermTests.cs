using Mortality.Valuation;

namespace Mortality.IO.Tests.Policies;

/// <summary>Portfolio files with frequencies, growth, guarantees, two lives, expenses and lapses.</summary>
public sealed class PortfolioTermTests : FileTest
{
    private const string Pensions = """
        id,sex,age,product,annual pension,frequency,timing,escalation,guarantee,reversion,spouse age,spouse sex,lapse rate,deferment
        A,M,63.25,pension,12000,monthly,advance,2.5%,5,50%,59.5,F,,
        B,F,55,deferred pension,4000,Q,arrears,0,,,,,0.1|0.05,10

        """;

    private static readonly PortfolioReadOptions Dated = new() { ValuationDate = new(2025, 1, 1) }, Exact = Dated with { ExactAges = true };

    public static TheoryData<string, string, LifeContract> Contracts => new()
    {
        { "product,monthly pension", "pension,100", LifeContract.Annuity(1200).Paid(PaymentFrequency.Monthly) },
        { "product,annual pension,monthly pension", "pension,1200,100", LifeContract.Annuity(1200) },
        { "product,sum assured,quarterly pension", "pension,0,100", LifeContract.Annuity(400).Paid(PaymentFrequency.Quarterly) },
        { "product,pension p.a.,payments per year", "pension,100,2", LifeContract.Annuity(100).Paid(PaymentFrequency.HalfYearly) },
        { "product,amount,frequency", "pension,100,continuous", LifeContract.Annuity(100).Paid(PaymentFrequency.Continuous) },
        { "product,amount,escalation (%)", "pension,100,3", LifeContract.Annuity(100).Escalating(0.03) },
        { "product,amount,escalation", "pension,\"1,000\",2.5%", LifeContract.Annuity(1000).Escalating(0.025) },
        { "product,amount,indexation", "pension,100,0.03", LifeContract.Annuity(100).Escalating(0.03) },
        { "product,amount,increase amount", "pension,100,5", LifeContract.Annuity(100).Increasing(5) },
        { "product,amount,guarantee_months", "pension,100,60", LifeContract.Annuity(100).Guaranteed(5) },
        { "product,amount,guarantee,years in force,issue age", "pension,100,10,4,56", LifeContract.Annuity(100).Guaranteed(6) },
        { "product,amount,guarantee,years in force,issue age", "pension,100,3,4,56", LifeContract.Annuity(100) },
        { "product,amount,guarantee,remaining guarantee", "pension,100,10,2", LifeContract.Annuity(100).Guaranteed(2) },
        { "product,amount,retirement age,guarantee", "deferred pension,100,65,5", LifeContract.Annuity(100, deferment: 5).Guaranteed(5) },
        { "product,amount,retirement age,guarantee", "pension,100,58,5", LifeContract.Annuity(100).Guaranteed(3) },
        { "product,amount,retirement age,status", "pension,100,65,in payment", LifeContract.Annuity(100) },
        { "product,amount,spouse_pct,age2", "joint life annuity,100,60,58", LifeContract.Annuity(100).WithReversion(0.6) },
        { "product,amount,spouse pension,age2", "pension,100,25,58", LifeContract.Annuity(100).WithReversion(0.25) },
        { "product,amount,age2", "reversionary annuity,100,58", LifeContract.ReversionaryAnnuity(100) },
        { "product,amount,age2", "last survivor whole life,100,58", LifeContract.WholeLife(100).OnLastSurvivor() },
        { "product,amount,term,lives covered,age2", "term,100,5,Joint life,58", LifeContract.Term(5, 100).OnJointLives() },
        { "product,amount,term (months),loan rate", "decreasing term,100,240,4%", LifeContract.Term(20, 100).Decreasing(0.04) },
        { "product,amount,term,loan rate", "term,100,20,0", LifeContract.Term(20, 100) },
        { "product,amount,term,schedule", "term,100,3,1|0.8|50%", LifeContract.Term(3, 100).WithSchedule([1, 0.8, 0.5]) },
        { "product,amount,death timing", "whole life,100,at once", LifeContract.WholeLife(100).DeathBenefitPaid(DeathBenefitTiming.AtOnce) },
        { "product,amount,premium,premium mode", "whole life,100,40,single", LifeContract.WholeLife(100) },
        { "product,amount,surrender value", "whole life,100,40", LifeContract.WholeLife(100) },
        {
            "product,amount,annual premium,frequency,premium escalation", "whole life,100,6,12,1%",
            LifeContract.WholeLife(100).WithPremium(6).PremiumsPaid(PaymentFrequency.Monthly).PremiumsEscalating(0.01)
        },
        {
            "product,amount,lapse rates,surrender values", "whole life,100,10%|5%,0|$20",
            LifeContract.WholeLife(100).WithLapses(0.1, 0.05).WithSurrenderValues(0, 20)
        },
        {
            "product,amount,renewal expense,expense share,initial expense,initial commission,claim expense,expense inflation",
            "whole life,100,5,3%,50,120%,7,2%",
            LifeContract.WholeLife(100).WithExpenses(
                new() { PerYear = 5, ShareOfPremium = 0.03, FirstYear = 50, FirstYearShareOfPremium = 1.2, PerDeath = 7, Inflation = 0.02 })
        },
        { "product,amount,expenses,initial expense,issue age", "whole life,100,5,50,57", LifeContract.WholeLife(100).WithExpenses(new() { PerYear = 5 }) },
    };

    [Fact]
    public void Read_EachTerm_GivesItsContract()
    {
        foreach ((string header, string cells, LifeContract expected) in Contracts.Select(row => row.Data))
        {
            One($"age,{header} / 60,{cells}").Contract.Should().Be(expected, header);
        }
    }

    [Fact]
    public void Read_Pensions_RoundAgesUnlessAskedNotTo()
    {
        LifeContract pension = LifeContract.Annuity(12_000).Paid(PaymentFrequency.Monthly).Escalating(0.025).Guaranteed(5).WithReversion(0.5);
        LifeContract deferred = LifeContract.Annuity(4000, null, 10, AnnuityTiming.Immediate).Paid(PaymentFrequency.Quarterly).WithLapses(0.1, 0.05);
        var second = new Policy(new Life(55, Sex.Female), deferred) { Id = "B" };
        Book(Pensions).Policies.Should().Equal(new Policy(new Life(63, Sex.Male), pension) { Id = "A", Spouse = new(60, Sex.Female) }, second);
        Book(Pensions, Exact).Policies.Should().Equal(
            new Policy(new Life(63.25, Sex.Male), pension) { Id = "A", Spouse = new(59.5, Sex.Female) }, second);
    }

    [Fact]
    public void Read_ExactAges_CountCalendarMonths()
    {
        const string Header = "dob,issue date,product,amount,term,annual premium,frequency / ";
        Policy policy = One(Header + "1980-10-01,2015-04-01,term,1000,20,12,yearly", Exact with { SelectedAtIssue = true });
        double[] times = [policy.Life.Age, policy.Life.YearsSinceSelection.Value, policy.Contract.ExactYears.Value];
        times.ShouldBeNear([44.25, 9.75, 10.25], 1e-14);

        // With no deaths and no interest, the premiums are those of 1 April 2025 to 2034.
        var immortal = MortalityRates.Create(AgeGrid.Open([0]), new(2025, 2040), ["all"], (_, _, _) => 0);
        double Premiums(string row) => Book(Header + row, Exact).Value(new(immortal, YieldCurve.Flat(0))).Premiums;
        Premiums("1980-10-01,2015-04-01,term,1000,20,12,yearly").ShouldBeNear(10 * 12, 1e-12);
        Premiums("1980-10-01,2015-04-15,term,1000,20,12,monthly").ShouldBeNear(123, 1e-12);
        Premiums("1980-10-01,2015-01-01,term,1000,20,12,yearly").ShouldBeNear(10 * 12, 1e-12);
        Premiums("1980-10-01,2015-04-01,term,1000,20,12,monthly").ShouldBeNear(123, 1e-12);
        Premiums("1980-10-01,2005-04-01,term,1000,20,12,yearly").Should().Be(0);
    }

    [Fact]
    public void Read_Underwriting_AndASpouseWithNoSex()
    {
        Portfolio book = Book(
            "sex,age,product,amount,reversion,spouse dob,loading,age rating,spouse loading,years since selection / M,60,pension,5,50,1967-01-01,0.5,-2,25%,3", Dated);
        book.Policies[0].Life.Should().Be(new Life(60, Sex.Male) { Loading = 0.5, AgeRating = -2, YearsSinceSelection = 3 });
        book.Policies[0].Spouse.Should().Be(new Life(58, Sex.Female) { Loading = 0.25, YearsSinceSelection = 3 });
        book.Notes.Should().Contain(note => note.Text.Contains("other sex")).And.Contain(note => note.Text.Contains("\"reversion\" is taken to be in percent"));
    }

    [Fact]
    public void Read_RowOfUnits_IsApplied() =>
        One("age,product,amount,term / years,,EUR thousands,months / 40,term,2.5,120").Contract.Should().Be(LifeContract.Term(10, 2500));

    [Fact]
    public void Read_TheRemedyOfEachRefusal_Works()
    {
        void Mends(string text, string message, PortfolioReadOptions remedy, LifeContract expected)
        {
            ShouldRefuse(() => Book(text), message);
            One(text, remedy).Contract.Should().Be(expected);
        }

        LifeContract level = LifeContract.Annuity(100), monthly = level.Paid(PaymentFrequency.Monthly);
        const string Start = "age,product,amount,", Row = " / 60,pension,100,", Monthly = $"{Start}frequency{Row}monthly";
        Mends(Monthly, "*one instalment*AmountsAre*", new() { AmountsAre = AmountPeriod.PerYear }, monthly);
        Mends(Monthly, "*PerPayment*", new() { AmountsAre = AmountPeriod.PerPayment }, LifeContract.Annuity(1200).Paid(PaymentFrequency.Monthly));
        var weekly = new Dictionary<string, PaymentFrequency> { ["w"] = PaymentFrequency.Continuous };
        Mends($"{Start}frequency{Row}W", "*Frequencies*", new() { Frequencies = weekly }, level.Paid(PaymentFrequency.Continuous));
        Mends($"{Start}escalation{Row}0.5", "*read as 50%*RatesInPercent*", new() { RatesInPercent = true }, level.Escalating(0.005));
        Mends($"{Start}escalation %{Row}0.03", "*as small as fractions*RatesInPercent*", new() { RatesInPercent = false }, level.Escalating(0.03));
        Mends($"{Start}lapse{Row}1", "*flag or a rate*IgnoredColumns*", new() { IgnoredColumns = ["lapse"] }, level);
        Mends($"{Start}reversion,x{Row}0.5,58", "*SpouseAge*", new() { Columns = new() { SpouseAge = "x" } }, level.WithReversion(0.5));
        Mends(
            $"{Start}spouse pension,age2{Row}0.5,58", "*Columns.Reversion*", new() { Columns = new() { Reversion = "spouse pension" } },
            level.WithReversion(0.5));
        const string Falling = $"{Start}term,i / 60,decreasing term,100,10,0.04";
        Mends(Falling, "*LoanRate*", new() { Columns = new() { LoanRate = "i" } }, LifeContract.Term(10, 100).Decreasing(0.04));
        var products = new Dictionary<string, ContractKind> { ["decreasing term"] = ContractKind.Term };
        Mends(Falling, "*Products*", new() { Products = products }, LifeContract.Term(10, 100));
        Mends($"{Start}x / 60,deferred annuity,100,65", "*StartAge*", new() { Columns = new() { StartAge = "x" } }, LifeContract.Annuity(100, null, 5));
        Mends($"{Start}x / 60,term,100,5", "*RemainingTerm*", new() { Columns = new() { RemainingTerm = "x" } }, LifeContract.Term(5, 100));
        Mends(
            $"{Start}term,premium / 60,whole life,100,5,2", "*PremiumTerm*", new() { Columns = new() { PremiumTerm = "term" } },
            LifeContract.WholeLife(100).WithPremium(2, 5));
        Mends($"{Start}benefit{Row}7", "*Columns.Amount*", new() { Columns = new() { Amount = "amount" } }, level);
        Mends($"{Start}issue date{Row}2020-01-01", "*IssueAge or*Age*", Dated with { Columns = new() { Age = "age" } }, level);
        Mends($"{Start}adb{Row}7", "*RiderCause*", new() { RiderCause = "external" }, level.WithRider("external", 7));
        One($"age,product,amount{Row.TrimEnd(',')}", new() { Frequency = PaymentFrequency.Monthly }).Contract.Should().Be(monthly);
    }

    [Theory]
    [InlineData("product,reversion", "pension,0.5", "*line 2: Policy \"P7\" depends on a second life*spouse's age*")]
    [InlineData("product,term,guarantee", "pension,5,10", "*column 6*Policy \"P7\"*guarantee is longer than the term*at most 5*")]
    [InlineData("product,lapse rate", "whole life,1.5", "*column 5*Policy \"P7\"*150%*from 0% to 100%*")]
    [InlineData("product,lapse rate", "pension,0.1", "*Policy \"P7\"*in payment cannot lapse*leave it empty*")]
    [InlineData("product,reversion,age2", "pension,1.5,58", "*Policy \"P7\"*150%*")]
    [InlineData("product,reversion,age2", "whole life,0.5,58", "*Policy \"P7\"*Only an annuity has a reversion*")]
    [InlineData("product,guarantee", "whole life,5", "*Policy \"P7\"*Only an annuity has a guarantee*")]
    [InlineData("product,escalation,increase amount", "pension,2%,5", "*Policy \"P7\"*changes in two ways*")]
    [InlineData("product,loan rate", "pension,4%", "*Policy \"P7\"*Only a term insurance*")]
    [InlineData("product,term,schedule", "term,2,1|1|1", "*Policy \"P7\"*outlasts*")]
    [InlineData("product,term,schedule", "term,2,9000|8000", "*Policy \"P7\"*multiples*")]
    [InlineData("product,timing", "annuity due,arrears", "*Policy \"P7\"*opposite*")]
    [InlineData("product,lives covered", "whole life,reversionary", "*Policy \"P7\"*Only an annuity*")]
    [InlineData("product,age rating", "pension,-70", "*Policy \"P7\"*rated age of -10*")]
    [InlineData("product,term,premium,premium term", "term,5,1,10", "*Policy \"P7\"*after the contract ends*")]
    public void Read_ContradictoryTerms_AreRefusedWithThePolicy(string header, string cells, string message) =>
        ShouldRefuse(() => Book($"id,age,amount,{header} / P7,60,100,{cells}"), message);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Read_MutatedFiles_GivePoliciesOrAClearError(bool exact) =>
        Mutations.ShouldReadOrRefuse(Pensions, Folder.PathOf("p.csv"), path => PortfolioFile.Read(path, exact ? Exact : Dated), cases: 150);

    private Portfolio Book(string text, PortfolioReadOptions options = null) => PortfolioFile.Read(Write(text), options);

    private Policy One(string text, PortfolioReadOptions options = null) => Book(text, options).Policies.Single();
}
