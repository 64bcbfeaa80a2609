namespace Mortality.IO.Tests;

/// <summary>Neither a part of a year nor several years pass for one whole year.</summary>
public sealed class PartialYearTests : FileTest
{
    [Theory]
    [InlineData("{0}-W{1:D2}", 52)]
    [InlineData("{0}M{1:D2}", 12)]
    [InlineData("{0}-{1:D2}", 12)]
    [InlineData("{0} Q{1}", 4)]
    public void Read_Seasons_AreAddedAndAPartialYearLeftOut(string format, int count)
    {
        string[] labels =
        [
            .. from year in (int[])[2001, 2002]
               from part in Enumerable.Range(1, year == 2001 ? count : count - 1)
               select string.Format(System.Globalization.CultureInfo.InvariantCulture, format, year, part),
        ];
        MortalityData down = Read("period,age,deaths" + string.Concat(labels.Select(label => $" / {label},85+,2")));
        Cells(down).Should().Be(Invariant($"85+; 2001; all: {2 * count}; ?"));
        ShouldNote(down, "Partial years, 2002,", count - 1);
        if (format != "{0}-{1:D2}")
        {
            string across = $"Deaths / age,{string.Join(',', labels)} / 85+{string.Concat(labels.Select(_ => ",2"))}";
            Cells(Read(across)).Should().Be(Cells(down));
        }
    }

    [Theory]
    [InlineData("Perioden,Overledenen / 2020KW01,1 / 2020KW02,2 / 2020KW03,3 / 2020KW04,4 / 2020JJ00,10")]
    [InlineData("year,quarter,deaths / 2020,,10 / 2020,1,1 / 2020,2,2 / 2020,3,3 / 2020,4,4")]
    public void Read_YearBesideItsSeasons_CountsOnce(string text)
    {
        MortalityData data = Read(text);
        data.TotalDeaths(2020).Should().Be(10);
        data.Warnings.Should().BeEmpty();
    }

    [Fact]
    public void Read_YearWithOnlyATotal_IsKeptBesideYearsOfSeasons() => Cells(Read(
        "period,deaths / 2019Q1,1 / 2019Q2,2 / 2019Q3,3 / 2019Q4,4 / 2020,12 / 2021,14 / 2021Q1,3"))
        .Should().StartWith("0+; 2019-2021; all: 10 12 14;");

    [Fact]
    public void Read_MonthsInTheTitleOfSeveralYears_AreWarnedOf() =>
        Read("Deaths from January to June / year,deaths / 2019,10 / 2020,11").Warnings
            .Should().ContainSingle().Which.Text.Should().Contain("names a part of a year");

    [Theory]
    [InlineData("2019 / Released in the first quarter of 2021", false)]
    [InlineData("January to June 2023", true)]
    [InlineData("first quarter 2023", true)]
    [InlineData("January to December 2023", false)]
    public void Read_MonthsInTheTitle_TellAPartialYear(string months, bool partial) =>
        Read($"Deaths by age in {months} / Age,Deaths / 65-84,30 / 85+,12").Warnings
            .Any(warning => warning.Text.Contains("is partial", StringComparison.Ordinal)).Should().Be(partial);

    [Fact]
    public void Read_DatesThatDoNotSpanTheirYear_AreLeftOut() => Cells(Read(
        "date,deaths / 2020-03-31,1 / 2020-06-30,2 / 2020-09-30,3 / 2020-12-31,4 / 2021-03-31,5",
        new() { Duplicates = DuplicateCells.AddDeaths })).Should().Be("0+; 2020; all: 10; ?");

    [Fact]
    public void Read_ProvisionalCountsThatEndEarly_AreLeftOut() => Cells(Read(
        "Data As Of,Start Date,End Date,Year,Month,Age Group,Total Deaths / "
        + "09/27/2023,01/01/2022,12/31/2022,2022,,85 years and over,200 / "
        + "09/27/2023,01/01/2023,09/23/2023,2023,,85 years and over,140")).Should().Be("85+; 2022; all: 200; ?");

    [Theory]
    [InlineData("Average annual number of deaths", 1100)]
    [InlineData("Number of deaths", 3300)]
    public void Read_PooledDeaths_GetTheExposureThatMatches(string title, double exposure)
    {
        string lived = Write("year,age,exposure / 2017,85+,1000 / 2018,85+,1100 / 2019,85+,1200", "lived.csv");
        Read($"{title} in 2017-2019 / Age,Deaths / 85+,150", new() { ExposurePath = lived }).Exposure(85, 2018)
            .Should().Be(exposure);
    }

    [Fact]
    public void Read_PooledDeathsBesideAPopulation_AreWarnedOf() =>
        Read("period,age,deaths,average population / 2017-2019,85+,4500,10000").Warnings.Should()
            .Contain(warning => warning.Text.Contains("3 times too high", StringComparison.Ordinal));
}
