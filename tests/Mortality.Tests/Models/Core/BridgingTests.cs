using CsCheck;
using Mortality.IO;
using Mortality.Models;

namespace Mortality.Tests.Models;

public class BridgingTests
{
    private static readonly SimulatedPopulation Adults = new() { Years = new(1995, 2024), Ages = AgeGrid.Open([50, 60, 70, 80, 90]) };

    [Fact]
    public void BridgeBreaks_GivenRatios_RestatesEarlierYearsAndKeepsTotals()
    {
        MortalityData bridged = Cells(("a", 60), ("b", 40)).BridgeBreaks(2002, new Dictionary<string, double> { ["B"] = 1.5 });
        new[] { bridged.Deaths(60, 2001, "a"), bridged.Deaths(60, 2001, "b"), bridged.Deaths(60, 2002, "a") }.ShouldBeNear([50, 50, 60], 1e-14);
        bridged.Info.Notes.Should().ContainSingle().Which.Text.Should().Contain("before 2002").And.Contain("b times 1.25");
    }

    [Fact]
    public void BridgeBreaks_DeathsMovedBetweenCauses_RecoversTheLaterCodingAndItsForecast() =>
        Gen.Select(Gen.Int[1, 1000], Gen.Int[2000, 2018], Gen.Double[0.4, 0.7], Gen.Bool).ForAll(drawn =>
        {
            // Before the break, a part of the respiratory deaths was coded as "other".
            (int seed, int from, double moved, bool isTold) = drawn;
            MortalityData truth = Adults.Generate(seed), coded = MortalityData.Create(truth.Ages, truth.Years, truth.Causes, (age, year, cause) =>
                truth.Deaths(age, year, cause) + (year < from ? moved * truth.Deaths(age, year, "respiratory") : 0) * (cause == "other" ? 1 : cause == "respiratory" ? -1 : 0),
                (age, year) => truth.Exposure(age, year));
            MortalityData bridged = isTold ? coded.BridgeBreaks(from) : coded.BridgeBreaks();
            bridged.Layout.FillPlane((a, t) => bridged.Layout.SumCauses(bridged.DeathCells, bridged.Layout.At(a, t)))
                .ShouldBeNear(truth.GroupCauses(CauseGrouping.AllCauses).DeathCells, 1e-12);
            bridged.TotalDeaths(1995, "respiratory").ShouldBeNear(truth.TotalDeaths(1995, "respiratory"), 0.12);
            LeeCarterFit fit = new LeeCarterModel().Fit(bridged);
            fit.Forecast(20).Rate(80, 2044, "respiratory").ShouldBeNear(new LeeCarterModel().Fit(truth).Forecast(20).Rate(80, 2044, "respiratory"), 0.1);
            fit.Notes.Should().NotContain(note => note.Text.Contains("breaks"));
        }, cases: 20);

    [Fact]
    public void BridgeBreaks_NewCauseAndMissingCell_TakesItsFirstShareAndStaysMissing()
    {
        var data = MortalityData.Create(AgeGrid.Open([60]), new(2001, 2010), ["old", "new"],
            (_, year, cause) => (year, cause) == (2002, "old") ? null : year < 2006 ? (cause == "old" ? 1e5 : 0) : (cause == "old" ? 75e3 : 25e3), (_, _) => 1e7);
        MortalityData bridged = data.BridgeBreaks(2006);
        bridged.Deaths(60, 2001, "new").ShouldBeNear(25e3, 1e-3);
        bridged.HasDeaths(60, 2002, "old").Should().BeFalse();
    }

    [Theory]
    [InlineData("panels/australia", new[] { 1979, 1997 })]
    [InlineData("countries/sweden", new[] { 1969, 1987, 1997 })]
    [InlineData("countries/denmark", new[] { 1969, 1994 })]
    public void BridgeBreaks_RealRevisions_LeavesNoBreakInThoseYears(string file, int[] years)
    {
        MortalityData data = MortalityFile.Read(RealData.File($"{file}.csv"), new ReadOptions { Sex = Sex.Female }), bridged = data.BridgeBreaks(years);
        Disruptions.Find(data).Breaks.Should().Contain(shift => years.Contains(shift.Year));
        Disruptions.Find(bridged).Breaks.Should().NotContain(shift => years.Contains(shift.Year));
        data.Years.Select(bridged.TotalDeaths).ShouldBeNear(data.Years.Select(data.TotalDeaths), 1e-12);
    }

    [Fact]
    public void BridgeBreaks_BadInput_IsRefused()
    {
        MortalityData data = Cells(("a", 60), ("b", 40));
        data.Invoking(d => d.BridgeBreaks(2001)).Should().Throw<ArgumentOutOfRangeException>().WithMessage("*2001*from 2002 to 2003*");
        data.Invoking(d => d.BridgeBreaks(2002, new Dictionary<string, double> { ["b"] = 0 })).Should().Throw<ArgumentOutOfRangeException>().WithMessage("*\"b\" is 0*");
        Cells(("a", 60)).Invoking(d => d.BridgeBreaks()).Should().Throw<ArgumentException>().WithMessage("*one cause*");
    }

    [Fact]
    public void RedistributeDeaths_SharesInProportion_AndSparesTheExcepted()
    {
        MortalityData shared = Cells(("a", 30), ("ill", 10), ("b", 20), ("external", 7)).RedistributeDeaths("ill", except: "external");
        shared.Causes.Select(cause => shared.Deaths(60, 2001, cause)).ShouldBeNear([36, 24, 7], 1e-14);
    }

    [Fact]
    public void RedistributeDeaths_NoReceiverInTheCell_UsesOtherYears_AndAGapIsNoted()
    {
        var data = MortalityData.Create(AgeGrid.Open([60]), new(2001, 2003), ["a", "b", "ill"],
            (_, year, cause) => cause == "ill" ? (year == 2003 ? null : 8) : year == 2001 ? 0 : cause == "a" ? 30 : 10, (_, _) => 1000);
        MortalityData shared = data.RedistributeDeaths("ill");
        shared.Deaths(60, 2001, "a").ShouldBeNear(6, 1e-14);
        shared.HasDeaths(60, 2003, "a").Should().BeFalse();
        shared.Info.Notes.Should().Contain(note => note.Text.StartsWith("Cells became missing") && note.Count == 2);
        data.Invoking(d => d.RedistributeDeaths("ill", "a", "b")).Should().Throw<ArgumentException>().WithMessage("*Except fewer*");
    }

    private static MortalityData Cells(params (string Cause, double Deaths)[] causes) => MortalityData.Create(
        AgeGrid.Open([60]), new(2001, 2003), causes.Select(item => item.Cause), (_, _, cause) => causes.Single(item => item.Cause == cause).Deaths, (_, _) => 1000);
}
