namespace Mortality.IO.Tests;

/// <summary>Whole downloads from statistical offices, against values that were read off them.</summary>
public sealed class OfficeTests : FileTest
{
    private static readonly ReadOptions Women = new() { Sex = Sex.Female };

    [Fact]
    public void Read_GrimBook_TakesItsDeathsAndItsPopulations()
    {
        MortalityData data = MortalityFile.Read(Office("aihw-grim-neoplasms.xlsx"), Women);
        (data.Deaths(65, 2015), data.TotalDeaths(2015), data.Years).Should()
            .Be((2228, 20_428, new YearRange(1907, 2016)));
        data.Causes.Should().Equal("All neoplasms (C00-D48)");
        MortalityFile.ReadRates(Office("aihw-grim-neoplasms.xlsx"), Women).Rate(65, 2015)
            .ShouldBeNear(data.Rates.Rate(65, 2015), 1e-6);
    }

    [Fact]
    public void Read_DestatisCauses_KeepsTheChapters()
    {
        MortalityData data = MortalityFile.Read(Office("destatis-causes.csv"), Women);
        (data.Deaths(85, 2019), data.Deaths(85, 2019, "Neubildungen")).Should().Be((228_796, 25_526));
        data.Causes.Should().HaveCountLessThan(21);
    }

    [Fact]
    public void Read_DatedPopulations_BecomeExposureByTheCensusMethod()
    {
        MortalityData counts = MortalityFile.Read(Office("destatis-population.csv"));
        counts.Exposure(65, 2019).Should().Be(1_021_046);
        MortalityData data = Read(
            "year,age,deaths / 2019,65-65,1", new() { ExposurePath = Office("destatis-population.csv") });
        data.Exposure(65, 2019).Should().Be((counts.Exposure(65, 2018) + 1_021_046) / 2);
        MortalityFile.Read(Office("eurostat-demo_pjan.csv"), Women).Exposure(100, 2016).Should().Be(79_824);
    }

    [Fact]
    public void Read_GlobalBurdenOfDisease_CountsDiabetesOnce() =>
        MortalityFile.Read(Office("ihme-gbd.csv"), Women).Deaths(70, 2019).Should().BeApproximately(8401.48, 0.005);

    [Fact]
    public void ReadLifeTables_Ons_ReadsASheetForEachPeriod()
    {
        IReadOnlyDictionary<int, LifeTable> tables =
            MortalityFile.ReadLifeTables(Office("ons-life-tables.xlsx"), Women);
        tables.Keys.Should().Equal(Enumerable.Range(1981, 39));
        tables[2019].DeathProbability(65, 66).ShouldBeNear(0.008113, 1e-12);
        tables[2019].LifeExpectancy(0).Should().BeApproximately(82.86, 0.02);
    }

    [Fact]
    public void ReadLifeTable_StatisticsCanada_ReadsTheChosenSheet()
    {
        LifeTable table = MortalityFile.ReadLifeTable(
            Office("statcan-life-tables.xlsx"), new() { Sheet = "Canada - Females" });
        table.DeathProbability(65, 66).ShouldBeNear(0.00721, 1e-12);
        table.LifeExpectancy(0).Should()
            .BeApproximately(8_404_818 / 1e5, 0.005, "that is T0 over l0, and the qx have five decimals");
    }

    [Fact]
    public void Read_WhoArchive_GivesOneCountry()
    {
        ReadOptions sweden = Women with { Where = new Dictionary<string, string> { ["Country"] = "4290" } };
        MortalityData data = MortalityFile.Read(Office("who-morticd10_part6.zip"), sweden);
        (data.Deaths(65, 2021), data.TotalDeaths(2021)).Should().Be((2187, 45_523));
        MortalityFile.Read(Office("who-pop.csv"), sweden).Exposure(65, 2010).Should().Be(266_773);
    }

    [Fact]
    public void Read_WonderSingleAges_WarnsOfTheAgesWithoutPopulation()
    {
        MortalityData data = MortalityFile.Read(RealData.File("cdc-wonder/single-ages.txt"), Women);
        (data.Deaths(65, 2019), data.Exposure(65, 2019)).Should().Be((19_046, 1_991_169));
        data.Warnings.Should().ContainSingle().Which.FirstAge.Should().Be(85);
    }

    private static string Office(string name) => RealData.File($"offices/{name}");
}
