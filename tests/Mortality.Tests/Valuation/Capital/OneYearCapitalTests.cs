using MathNet.Numerics.Distributions;
using Mortality.Models;
using Mortality.Valuation;

namespace Mortality.Tests.Valuation;

public class OneYearCapitalTests
{
    private const double Rate = 0.02, Many = WalkModel.Many, Z995 = 2.5758293035489;

    private static readonly YieldCurve NoInterest = YieldCurve.Flat(0);
    private static readonly MortalityData Data = WalkModel.Data(Rate);
    private static readonly WalkModel Still = new(Step: 0), Walk = new(Step: 0.05);
    private static readonly Portfolio Pensions =
        new([new(60, LifeContract.Annuity(1 / Many, years: 20)) { Count = Many }]);

    [Theory]
    [InlineData(0.005)]
    [InlineData(0.5)]
    [InlineData(0.995)]
    public void ValueAtRisk_AnnuitiesOnARandomWalk_IsTheValueAtTheShiftedRate(double level)
    {
        OneYearCapital capital = Pensions.OneYearCapital(Walk, Data, NoInterest, new() { Paths = 2000 });
        double exact = Annuity(Rate * Math.Exp(-0.05 * Normal.InvCDF(0, 1, level))) - Annuity(Rate);
        capital.Provisions.ShouldBeNear(Annuity(Rate), 1e-12);
        capital.ValueAtRisk(level).Should().BeApproximately(exact, 3 * capital.StandardError(level));

        // A quantile's error is sqrt(p (1 - p) / n) over the density there.
        double density = Normal.PDF(0, 1, Normal.InvCDF(0, 1, level)) / capital.StandardDeviation;
        capital.StandardError(level).ShouldBeNear(Math.Sqrt(level * (1 - level) / 2000) / density, 0.5);
    }

    [Fact]
    public void ValueAtRisk_AnyLevel_RisesWithTheLevelAndRepeatsWithTheSeed()
    {
        OneYearCapital Run(int seed) =>
            Pensions.OneYearCapital(Walk, Data, NoInterest, new() { Paths = 100, Seed = seed });
        OneYearCapital capital = Run(3);
        Enumerable.Range(0, 101)
            .Select(i => capital.ValueAtRisk(i / 100.0))
            .Should()
            .BeInAscendingOrder().And.OnlyContain(loss => double.IsFinite(loss));
        Run(3).Capital.Should().Be(capital.Capital).And.NotBe(Run(4).Capital);
        capital.Notes.Should().ContainMatch("Fewer than 200 Paths*");
        capital.Invoking(result => result.ValueAtRisk(99.5))
            .Should()
            .Throw<ArgumentOutOfRangeException>()
            .WithMessage("level is 99.5*");
    }

    [Theory]
    [InlineData(300, 0.02, 0)]
    [InlineData(20, 0.9, 0)]
    [InlineData(50_000, 0.02, 1.5)]
    public void RandomDeaths_EqualPolicies_AreBinomial(int lives, double rate, double tolerance)
    {
        double q = 1 - Math.Exp(-rate);
        OneYearCapital capital = Terms(lives).OneYearCapital(Still, WalkModel.Data(rate), NoInterest);
        int deaths = Enumerable.Range(0, lives + 1).First(count => Binomial.CDF(q, lives, count) >= 0.995);
        capital.Capital.Should().BeApproximately(deaths - lives * q, tolerance + 1e-9);
        capital.StandardDeviation.ShouldBeNear(Math.Sqrt(lives * q * (1 - q)), 0.01);
        capital.Warnings.Should().ContainSingle().Which.Text.Should().Contain("all alike");
    }

    [Theory]
    [InlineData(0.004, false)]
    [InlineData(0.006, true)]
    public void Capital_ALargeSumAtRisk_CountsOnlyIfItsChanceIsAboveTheLevel(double rate, bool counts)
    {
        Portfolio book = new([new(50, LifeContract.Term(1, 1e9)), new(50, LifeContract.Term(1, 1)) { Count = 1e6 }]);
        OneYearCapital capital = book.OneYearCapital(new WalkModel(0.02), WalkModel.Data(rate), NoInterest);
        capital.Capital.Should().BeApproximately((counts ? 1e9 : 0) - 1e9 * (1 - Math.Exp(-rate)), 1000);
    }

    [Fact]
    public void RandomDeaths_RidersAndFractionsOfALife_HaveTheEnumeratedMoments()
    {
        double q = 1 - Math.Exp(-0.1);
        Portfolio book = new([new(50, LifeContract.Term(1, 1).WithRider("accidents", 9)) { Count = 2.5 }]);
        OneYearCapital capital = book.OneYearCapital(Still, WalkModel.Data(0.1), NoInterest);
        double Variance(double chance) => chance * (0.75 + 0.25 * 100) - Math.Pow(chance * (0.75 + 0.25 * 10), 2);
        capital.StandardDeviation.ShouldBeNear(Math.Sqrt(2 * Variance(q) + Variance(q / 2)), 0.02);
        capital.MeanLoss.Should().BeApproximately(0, 4 * capital.StandardDeviation / Math.Sqrt(100_000));
    }

    [Fact]
    public void LevelUncertainty_MovesEveryYear()
    {
        OneYearCapital capital = Pensions.OneYearCapital(Still, Data, NoInterest, new() { LevelUncertainty = 0.1 });
        double exact = Annuity(Rate * Math.Exp(-0.1 * Z995 - 0.005)) - Annuity(Rate);
        capital.Capital.Should().BeApproximately(exact, 3 * capital.StandardError());
        capital.Parts().Contribution(CapitalSource.Level).ShouldBeNear(capital.Capital, 1e-3);
    }

    [Theory]
    [InlineData("", 1)]
    [InlineData("accidents", 3)]
    public void Pandemic_AddsItsQuantileUnderItsCause(string cause, double paid)
    {
        Portfolio book =
            new([new(50, LifeContract.Term(1, 1 / Many).WithRider("accidents", 2 / Many)) { Count = Many }]);
        var pandemic = new Pandemic { Cause = cause == "" ? null : cause, AgeProfile = age => age == 50 ? 2 : 0 };
        OneYearCapital capital = book.OneYearCapital(Still, Data, NoInterest, new() { Pandemic = pandemic });

        // P(Z > z) = 0.04 exp(-z) is 0.005 at log 8.
        double extra = Math.Log(8) * 2 * (0.0005 + 0.1 * Rate);
        capital.Capital.Should()
            .BeApproximately(paid * Math.Exp(-Rate) * (1 - Math.Exp(-extra)), 3 * capital.StandardError());
        capital.StandardError().Should().BeLessThan(0.03 * capital.Capital);
        capital.Parts().OfCause(pandemic.CauseName).ShouldBeNear(capital.Capital, 1e-3);
    }

    [Fact]
    public void Parts_OneCauseMoves_AddUpAndNameIt()
    {
        OneYearCapital capital = Pensions.OneYearCapital(
            new WalkModel(0.05, "illness"), Data, NoInterest, new() { Paths = 400 });
        CapitalParts parts = capital.Parts();
        Enum.GetValues<CapitalSource>().Sum(parts.Contribution).ShouldBeNear(capital.Capital, 1e-10);
        parts.Causes.Sum(parts.OfCause).ShouldBeNear(capital.Capital, 1e-10);
        parts.OfCause("illness").ShouldBeNear(capital.Capital, 1e-3);

        // The payment at time k depends on k years of mortality, of which one is next year.
        double[] payments = [.. Enumerable.Range(1, 19).Select(k => Math.Exp(-Rate * k))];
        double firstYear = payments.Sum() / payments.Select((value, i) => (i + 1) * value).Sum();
        parts.Contribution(CapitalSource.YearlyFactors).ShouldBeNear(firstYear * capital.Capital, 0.03);
        parts.ToString().Should().ContainAll("trend", "standard formula", "illness");
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(0.8)]
    public void BothSexes_MoveTogetherAsInTheData(double correlation)
    {
        // Over whole cycles these steps have exactly that correlation.
        double Level(int year, double phase) => Math.Exp(0.03 * Math.Cos(2 * Math.PI * year / 5 + phase));
        MortalityData female = WalkModel.Data(Rate, year => Level(year, 0), firstYear: 2009);
        MortalityData male = WalkModel.Data(2 * Rate, year => Level(year, Math.Acos(correlation)), firstYear: 2009);
        double Deviation(params Sex[] sexes) =>
            new Portfolio(sexes.Select(sex => Terms(Many).Policies[0] with { Sex = sex }))
            .OneYearCapital(Walk, female, male, NoInterest, new() { Paths = 4000 }).StandardDeviation;

        (double women, double men) = (Deviation(Sex.Female), Deviation(Sex.Male));
        (men / women).Should().BeApproximately(2, 0.2);
        Deviation(Sex.Female, Sex.Male)
            .ShouldBeNear(Math.Sqrt(women * women + men * men + 2 * correlation * women * men), 0.02);
    }

    [Fact]
    public void Basis_OfOtherAgesYearsAndCauses_MovesWithThePopulation()
    {
        var own = MortalityRates.Create(
            AgeGrid.SingleYears(20, 110, open: true), new(2023, 2023), ["all"], (_, _, _) => 0.01);
        var basis = new ValuationBasis(own, NoInterest) { HoldLastYear = true };
        OneYearCapital capital = Pensions.OneYearCapital(Walk, Data, basis);
        capital.Provisions.ShouldBeNear(Annuity(0.01), 1e-12);
        capital.Capital.Should()
            .BeApproximately(Annuity(0.01 * Math.Exp(-0.05 * Z995)) - Annuity(0.01), 3 * capital.StandardError());
        capital.Notes.Should().ContainMatch("The basis starts in 2023*");
        capital.Parts().OfCause("illness").ShouldBeNear(0.75 * capital.Capital, 1e-3);
    }

    [Fact]
    public void RealContract_RandomDeaths_MatchTheFourOutcomesOfTwoLives()
    {
        // With no interest and a constant force, a pension of 1 with half to the spouse has closed forms in every
        // state.
        const double Force = 0.05, Couples = 1000;
        double p = Math.Exp(-Force), single = 1 / (1 - p), both = single + 0.5 * (single - 1 / (1 - p * p));
        (double Chance, double Value)[] outcomes =
            [(p * p, both), (p * (1 - p), single), ((1 - p) * p, 0.5 * single), ((1 - p) * (1 - p), 0)];
        double variance = outcomes.Sum(outcome => outcome.Chance * Math.Pow(1 + outcome.Value - both, 2));

        LifeContract pension = LifeContract.Annuity().WithReversion(0.5);
        var policy = new Policy(65, pension) { Spouse = new Life(62), Count = Couples };
        OneYearCapital capital = new Portfolio([policy])
            .OneYearCapital(Still, WalkModel.Data(Force), NoInterest, new() { Paths = 50 });
        capital.Provisions.ShouldBeNear(Couples * both, 1e-9);
        capital.StandardDeviation.ShouldBeNear(Math.Sqrt(Couples * variance), 0.015);
    }

    [Fact]
    public void FailedRefits_AreCountedAndWarnedOf()
    {
        WalkModel FailingAbove(double ratio) =>
            Walk with { Fails = data => data.Years.Last == 2020 && data.Rates.Rate(60, 2020) > ratio * Rate };
        OneYearCapital capital = Pensions.OneYearCapital(FailingAbove(1.05), Data, NoInterest, new() { Paths = 200 });
        int high = Walk.Fit(Data).Simulate(1, 200, seed: 1).Count(path => path.Rate(60, 2020) > 1.05 * Rate);
        (capital.FailedRefits, capital.Paths).Should().Be((high, 200 - high));
        capital.ToString().Should().Contain(Invariant($"Warning: {high} of 200 refits")).And.Contain("No maximum.");
        capital.Parts().Causes.Sum(capital.Parts().OfCause).ShouldBeNear(capital.Capital, 1e-10);
        Pensions.Invoking(book => book.OneYearCapital(FailingAbove(0.9), Data, NoInterest, new() { Paths = 20 }))
            .Should().Throw<InvalidOperationException>().WithMessage("*of 20 refits*No maximum.");
    }

    [Fact]
    public void Warnings_OfTheData_ReachCapitalPartsAndRunOff()
    {
        MortalityData data = Data.WithWarnings(new MortalityWarning("The exposure is a guess."));
        var given = new ValuationBasis(Walk.Fit(Data).Forecast(20), NoInterest);
        var options = new CapitalOptions { Paths = 20 };
        OneYearCapital onForecast = Pensions.OneYearCapital(Walk, data, NoInterest, options);
        foreach (OneYearCapital capital in new[] { onForecast, Pensions.OneYearCapital(Walk, data, given, options) })
        {
            new[] { capital.Warnings, capital.Parts().Warnings, capital.RunOff().Warnings }
                .Should().AllSatisfy(
                    warnings => warnings.Should().ContainSingle().Which.Text.Should().Be("The exposure is a guess."));
        }
    }

    [Fact]
    public void Warnings_NextYearIsExcluded_SayThatTrendRiskIsMissing()
    {
        MortalityData data = new SimulatedPopulation { Years = new(2010, 2019) }.Generate(seed: 1).SelectAges(60, 89);
        Pensions.OneYearCapital(new NoChangeModel { ExcludedYears = [2020] }, data, NoInterest, new() { Paths = 4 })
            .Warnings.Should().Contain(warning => warning.Text.Contains("no trend risk"));
    }

    [Fact]
    public void RunOff_TwoYearsOfARandomWalk_HasTheVarianceOfBothSteps()
    {
        // The claims are about m (2 + 2 e1 + e2) for steps e1 and e2, and the lifetimes add n q (1 - q).
        const double Low = 1e-4, Lives = 2e6;
        Portfolio book = new([new(50, LifeContract.Term(2)) { Count = Lives }]);
        RunOff runOff = book.OneYearCapital(Walk, WalkModel.Data(Low), NoInterest, new() { Paths = 2000 }).RunOff();
        double deviation = Math.Sqrt(5 * Math.Pow(0.05 * Lives * Low, 2) + 2 * Lives * Low);
        runOff.StandardDeviation.ShouldBeNear(deviation, 0.03);
        runOff.ValueAtRisk(0.95).ShouldBeNear(1.645 * deviation, 0.07);
    }

    [Fact]
    public void RunOff_AVariedBook_SamplesTheVarianceOfItsLifetimes()
    {
        Policy[] policies = [.. Enumerable.Range(0, 2000)
            .Select(i => new Policy(new Life(50 + i / 100.0), LifeContract.Term(1 + i % 3, 1 + i % 97)))];
        double Variance(Policy policy) =>
            Math.Pow(policy.Contract.Amount, 2) * (1 - Math.Exp(-Rate * policy.Contract.Years.Value)) * Math.Exp(
                -Rate * policy.Contract.Years.Value);
        RunOff runOff = new Portfolio(policies).OneYearCapital(Still, Data, NoInterest, new() { Paths = 4 }).RunOff();
        runOff.StandardDeviation.ShouldBeNear(Math.Sqrt(policies.Sum(Variance)), 0.03);
        runOff.Notes.Should().ContainMatch("*from a sample*");
    }

    [Fact]
    public void RunOff_Pandemics_AddTheirMeanInEveryYear()
    {
        Portfolio book =
            new([new(50, LifeContract.Term(10, 1 / Many).WithRider("accidents", 1 / Many)) { Count = Many }]);
        var options = new CapitalOptions { Pandemic = new() { Frequency = 1, AddedRate = 1e-4, RelativeRise = 0 } };
        RunOff runOff = book.OneYearCapital(Still, WalkModel.Data(1e-4), NoInterest, options).RunOff();
        (runOff.Mean - runOff.Provisions).ShouldBeNear(10 * 1e-4, 0.04);
        runOff.StandardDeviation.ShouldBeNear(Math.Sqrt(10) * 1e-4, 0.08);
    }

    [Fact]
    public void Refusals_NameTheValueAndARemedyThatWorks()
    {
        OneYearCapital Run(CapitalOptions options) => Pensions.OneYearCapital(Walk, Data, NoInterest, options);
        var limited = new CapitalOptions { Paths = 20, Limits = new() { MaxPaths = 10 } };
        FluentActions.Invoking(() => Run(new() { Paths = 2_000_000_000 }))
            .Should()
            .Throw<ArgumentOutOfRangeException>()
            .WithMessage("2,000,000,000 paths*");
        FluentActions.Invoking(() => Run(limited))
            .Should()
            .Throw<ArgumentOutOfRangeException>()
            .WithMessage("*SizeLimits.MaxPaths*");
        Run(limited with { Limits = new() { MaxPaths = 20 } }).Paths.Should().Be(20);
        FluentActions.Invoking(() => Run(new() { Pandemic = new() { Cause = "flu" } }))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("No cause \"flu\"*");
        FluentActions.Invoking(() => Run(new() { Pandemic = new() { AgeProfile = _ => -1 } }))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*-1 at age 60*");
        Pensions.Invoking(book => book.OneYearCapital(Walk, Data, Data.SelectYears(2015, 2018), NoInterest))
            .Should().Throw<ArgumentException>().WithMessage("*2019*2018*");
        Pensions.Invoking(book => book.OneYearCapital(Walk, Data, NoInterest, cancellationToken: new(canceled: true)))
            .Should().Throw<OperationCanceledException>();
    }

    [Fact]
    public void EmptyBook_NeedsNoCapital()
    {
        OneYearCapital capital = new Portfolio([]).OneYearCapital(Walk, Data, NoInterest, new() { Paths = 10 });
        (capital.Capital, capital.Parts().OfCause("illness"), capital.RunOff().PresentValue(0.9))
            .Should()
            .Be((0, 0, 0));
    }

    private static Portfolio Terms(double lives) => new([new(50, LifeContract.Term(1)) { Count = lives }]);

    /// <summary>Twenty payments in advance at no interest, under a constant force.</summary>
    private static double Annuity(double rate) => (1 - Math.Exp(-20 * rate)) / (1 - Math.Exp(-rate));
}
