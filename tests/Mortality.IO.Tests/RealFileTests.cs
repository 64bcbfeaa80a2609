using System.Globalization;

namespace Mortality.IO.Tests;

/// <summary>Every real file against its own totals, which are taken from it by plain splitting.</summary>
public sealed class RealFileTests
{
    [Theory]
    [InlineData("usa-21-causes", 2018, 1_380_735.86, 81.468519)]
    [InlineData("usa-single-ages", 2019, 1_380_065, 81.500880)]
    [InlineData("australia", 2011, 71_601, 84.603283)]
    public void Read_Panel_MatchesTheReference(string name, int year, double deaths, double expectancy)
    {
        MortalityData data = Read($"panels/{name}.csv", Sex.Female);
        data.TotalDeaths(year).ShouldBeNear(deaths, 1e-8);
        data.Rates.PeriodTable(year).LifeExpectancy(0).ShouldBeNear(expectancy, 1e-8);
        data.Info.Notes.Should().BeEmpty();
    }

    [Fact]
    public void Read_PanelForBothSexes_HoldsEveryRow()
    {
        MortalityData data = Read("panels/usa-6-causes.csv", Sex.Both);
        data.Years.Sum(data.TotalDeaths).ShouldBeNear(Rows("panels/usa-6-causes.csv", ',').Skip(1).Sum(row => Number(row[4])), 1e-12);
    }

    [Theory]
    [InlineData("AUS.Deaths_1x1", "AUS")]
    [InlineData("USA.Deaths_1x1.notitle", "USA")]
    public void Read_HmdPair_AddsUpToItsTotalColumn(string deaths, string country)
    {
        string exposure = $"hmd/{country}.Exposures_1x1.txt";
        MortalityData both = Read($"hmd/{deaths}.txt", Sex.Female, exposure).CombineSexes(Read($"hmd/{deaths}.txt", Sex.Male, exposure));
        Hmd($"hmd/{deaths}.txt").Max(row => Math.Abs(both.Deaths(row.Age, row.Year) - row.Values[2])).Should().BeLessThan(0.011);
        Hmd(exposure).Max(row => Math.Abs(both.Exposure(row.Age, row.Year) - row.Values[2])).Should().BeLessThan(0.011);
        both.Ages.Should().Equal(AgeGrid.SingleYears(0, 110, open: true));
    }

    [Fact]
    public void Read_FrenchRatesAndExposure_GiveBackTheRates()
    {
        MortalityData data = Read("hmd/FRATNP.Mx_1x1.txt", Sex.Female, "hmd/FRATNP.Exposures_1x1.txt");
        var rows = Hmd("hmd/FRATNP.Mx_1x1.txt").Where(row => row.Age <= 100).ToArray();
        rows.Select(row => data.Rates.Rate(row.Age, row.Year)).ShouldBeNear(rows.Select(row => row.Values[0]), 1e-15);
        Read("hmd/FRATNP.Exposures_1x1.txt", Sex.Female).Exposure(65, 2000).Should().Be(data.Exposure(65, 2000));
    }

    [Theory]
    [InlineData("FRATNP.fltper_1x1", 206)]
    [InlineData("ITA.fltper_5x1", 150)]
    public void ReadLifeTables_Hmd_MatchesItsOwnColumns(string name, int years)
    {
        IReadOnlyDictionary<int, LifeTable> tables = MortalityFile.ReadLifeTables(RealData.File($"hmd/{name}.txt"));
        var rows = Hmd($"hmd/{name}.txt").ToArray();
        tables.Should().HaveCount(years);
        rows.Where(row => row.Age == 0).Max(row => Math.Abs(tables[row.Year].LifeExpectancy(0) - row.Values[7])).Should().BeLessThan(0.01);
        rows.Max(row => Math.Abs(tables[row.Year].DeathProbability(row.Age, row.Age + tables[row.Year].Ages[tables[row.Year].Ages.IndexOf(row.Age)].Width) - row.Values[1]))
            .Should().BeLessThan(1e-14);
    }

    [Theory]
    [InlineData(Sex.Male, "1")]
    [InlineData(Sex.Both, "3")]
    public void Read_HcdPair_AddsUpToItsTotalColumn(Sex sex, string code)
    {
        MortalityData data = Read("hcd/USA_d_short_idr.csv", sex, "hcd/USA_e.csv");
        (data.Causes.Count, data.MissingCells).Should().Be((16, 0));
        data.Ages.Should().Equal(AgeGrid.Abridged(100));
        string[][] deaths = [.. Rows("hcd/USA_d_short_idr.csv", ',').Where(row => row[2] == code)], lived = [.. Rows("hcd/USA_e.csv", ',').Where(row => row[2] == code)];
        deaths.Max(row => Math.Abs((row[5] == "0" ? data.TotalDeaths((int)Number(row[1])) : data.TotalDeaths((int)Number(row[1]), row[5])) - Number(row[6]))).Should().BeLessThan(0.5);
        lived.Select(row => data.Ages.Sum(age => data.Exposure(age.Start, (int)Number(row[1])))).ShouldBeNear(lived.Select(row => Number(row[4])), 1e-8);
    }

    [Fact]
    public void Read_WonderByYear_HoldsEveryRow()
    {
        MortalityData data = Read("cdc-wonder/mcd-sex-age10-year.txt", Sex.Both);
        string[][] rows = [.. Rows("cdc-wonder/mcd-sex-age10-year.txt", '\t').Skip(1)];
        (data.Years, data.Ages.Start, data.MissingCells).Should().Be((new YearRange(2011, 2020), 25, 0));
        data.Years.Sum(data.TotalDeaths).Should().Be(rows.Sum(row => Number(row[7])));
        data.Years.Sum(year => data.Ages.Sum(age => data.Exposure(age.Start, year))).Should().Be(rows.Sum(row => Number(row[8])));
    }

    [Fact]
    public void Read_WonderCauseList_KeepsOnlyTheOutermostCauses()
    {
        MortalityData data = Read("cdc-wonder/cod113-gender-5yr.txt", Sex.Female);

        // The outermost causes by their numbers in the published list; 8, 12 and 14 have too few deaths to show.
        int[] outermost = [1, 2, 3, 4, 7, 9, 10, 11, 13, 15, 16, 17, 18, 19, 44, 45, 46, 47, 50, 51, 52, 53, 75, 76, 79, 82, 87, 88, 89, 90, 91, 92, 93, 96, 97, 102, 103, 104, 105,
            108, 109, 110, 111, 112, 124, 127, 130, 131, 134, 135];
        string[][] rows = [.. Rows("cdc-wonder/cod113-gender-5yr.txt", '\t').Where(row => row[6] == "F" && row[4] != "NS" && outermost.Contains((int)Number(row[2][6..])))];
        data.Causes.Should().BeEquivalentTo(rows.Select(row => row[1].Trim('#', ' ')).Distinct());
        (from cause in data.Causes from age in data.Ages where data.HasDeaths(age.Start, 2009, cause) select data.Deaths(age.Start, 2009, cause))
            .Sum().Should().Be(rows.Sum(row => Number(row[7])));
        (data.HasExposure(80, 2009), data.HasExposure(85, 2009)).Should().Be((true, false));
    }

    [Theory]
    [InlineData(Sex.Female, "F")]
    [InlineData(Sex.Male, "M")]
    public void Read_WonderByRace_AddsPopulationsAndNeverTakesSuppressedForZero(Sex sex, string code)
    {
        MortalityData data = Read("cdc-wonder/2019-cancer-suppressed.txt", sex);
        foreach (IGrouping<string, string[]> age in Rows("cdc-wonder/2019-cancer-suppressed.txt", '\t').Where(row => row[2] == code && row[6] != "NS").GroupBy(row => row[6]))
        {
            int start = age.Key == "1" ? 0 : (int)Number(age.Key.Split('-', '+')[0]);
            (data.HasDeaths(start, 2019) ? data.Deaths(start, 2019) : double.NaN).Should().Be(age.Sum(row => Number(row[9])));
            (data.HasExposure(start, 2019) ? data.Exposure(start, 2019) : double.NaN).Should().Be(age.Where(row => row[4] != "NS").Sum(row => Number(row[10])));
        }

        data.Ages.Should().HaveCount(22);
    }

    private static MortalityData Read(string name, Sex sex, string exposure = null) =>
        MortalityFile.Read(RealData.File(name), new() { Sex = sex, ExposurePath = exposure is null ? null : RealData.File(exposure) });

    private static double Number(string text) => double.TryParse(text, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;

    private static IEnumerable<string[]> Rows(string name, char delimiter) =>
        File.ReadLines(RealData.File(name)).Select(line => line.Replace("\"", "", StringComparison.Ordinal).Split(delimiter)).Where(row => row.Length > 4);

    private static IEnumerable<(int Year, int Age, double[] Values)> Hmd(string name) =>
        from line in File.ReadLines(RealData.File(name))
        let row = line.Split(' ', StringSplitOptions.RemoveEmptyEntries)
        where row.Length > 0 && Number(row[0]) > 0
        select ((int)Number(row[0]), (int)Number(row[1].Split('-', '+')[0]), row[2..].Select(Number).ToArray());
}
