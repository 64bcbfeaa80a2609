using MathNet.Numerics.Distributions;
using Mortality.Models;
using Mortality.Valuation;

namespace Mortality.Tests.Valuation;

public class CapitalBacktestTests
{
    private static readonly CapitalBacktest Backtest = new() { FitYears = 3, Interest = YieldCurve.Flat(0) };
    private static readonly CapitalOptions Few = new() { Paths = 200 };
    private static readonly BacktestBook Pensions = BacktestBook.OfPopulation(
        "pensions", LifeContract.Annuity(1, years: 3), 100, 100);

    [Theory]
    [InlineData(0, 5.025167927, 0.02498150)]
    [InlineData(6, 3.555354771, 0.05935362)]
    public void Kupiec_TwoHundredAndFiftyYearsAt99Percent_HasTheClosedForm(
        int exceeded, double statistic, double pValue)
    {
        IEnumerable<CapitalYear> years = Enumerable.Range(0, 250)
            .Select(i => new CapitalYear("book", i, 0, 1, -1, 0.5, i < exceeded ? 2 : 0));
        var record = new CapitalRecord(0.99, 0.9, years, [], []);
        record.KupiecStatistic.ShouldBeNear(statistic, 1e-8);
        record.KupiecPValue.ShouldBeNear(pValue, 1e-5);
        (record.Exceedances, record.Coverage).Should().Be((exceeded, (250 - exceeded) / 250.0));
    }

    [Fact]
    public void Loss_IsTheValueOnTheObservedYearAndTheRefit()
    {
        MortalityData data = WalkModel.Data(0.2, year => year == 2019 ? 0.5 : 1);
        CapitalRecord record = Backtest.OneYearCapital([Pensions], new WalkModel(0.05), data, Few);
        double Annuity(double rate) => WalkModel.Many * (1 + Math.Exp(-rate) + Math.Exp(-2 * rate));

        record.Years.Select(year => (year.Year, year.IsExceeded, year.IsCovered))
            .Should()
            .Equal((2018, false, true), (2019, true, false));
        record.Years[1].Provisions.ShouldBeNear(Annuity(0.2), 1e-12);
        record.Years[1].Loss.ShouldBeNear(Annuity(0.1) - Annuity(0.2), 1e-12);
        CapitalRecord.Pool(record, record).Where(year => year.Year == 2019).ToString().Should().Contain("100.0%");
    }

    [Theory]
    [InlineData(0.05, 0.8, 0.98)]
    [InlineData(0.015, 0.2, 0.6)]
    public void Coverage_OnASimulatedWalk_TellsTheRightStepFromAWrongOne(double step, double least, double most)
    {
        var random = new Random(5);
        double level = 0;
        double[] levels = [.. Enumerable.Range(0, 63).Select(_ => level += Normal.Sample(random, 0, 0.05))];
        MortalityData data = WalkModel.Data(0.1, year => Math.Exp(levels[year - 1957]), firstYear: 1957);
        Backtest.OneYearCapital([Pensions], new WalkModel(step), data, Few).Coverage.Should().BeInRange(least, most);
    }

    [Fact]
    public void SmallBook_GetsItsOwnRandomDeaths()
    {
        var book = BacktestBook.Of("small", new([new(50, LifeContract.Term(1)) { Count = 10_000 }]));
        CapitalRecord record = Backtest.OneYearCapital(
            [book], new WalkModel(0), WalkModel.Data(0.02, firstYear: 1977), Few);
        double q = 1 - Math.Exp(-0.02);
        Math.Sqrt(record.Years.Average(year => year.Loss * year.Loss))
            .ShouldBeNear(Math.Sqrt(10_000 * q * (1 - q)), 0.3);
        record.Notes.Should().ContainMatch("*own random deaths are simulated*");
    }

    [Fact]
    public void Years_ThatCannotBeTested_AreNamedOrRefused()
    {
        MortalityData data = WalkModel.Data(0.2);
        (Backtest with { Years = new(2017, 2020) }).OneYearCapital([Pensions], new WalkModel(0.05), data, Few)
            .Notes.Should().ContainMatch("Left out*2017, 2020.");
        FluentActions.Invoking(() => new CapitalBacktest().OneYearCapital([Pensions], new WalkModel(0.05), data))
            .Should().Throw<ArgumentException>().WithMessage("*Lower FitYears*");
        Backtest.OneYearCapital([Pensions], new WalkModel(0.05) { Fails = past => past.Years.First == 2015 }, data, Few)
            .Warnings.Should().ContainSingle().Which.Text.Should().StartWith("2018 is left out");
    }

    [Fact]
    public void OneYearLoss_AmericanMenAged60_SurvivesTheYearsThatThePureFormFails()
    {
        MortalityData data = Panels.Read("usa-6-causes", Sex.Male).SelectAges(35, 100);
        BacktestBook[] books = [BacktestBook.OfPopulation("term", LifeContract.Term(1), 60, 60)];
        var backtest = new CapitalBacktest { Years = new(2013, 2017) };
        backtest.OneYearLoss(books, new AdditiveModel(), data).Exceedances.Should().Be(0);
        backtest.OneYearLoss(
            books,
            new AdditiveModel { JumpOff = JumpOff.Fitted },
            data,
            new() { ParameterDraws = 50 }).Exceedances.Should().Be(5);
    }
}
