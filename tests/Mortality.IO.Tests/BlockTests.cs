namespace Mortality.IO.Tests;

/// <summary>Headers of any depth, and blocks beside or below one another, from no provider in particular.</summary>
public sealed class BlockTests : FileTest
{
    private const string Expected = "80-84 85+; 2000-2001; all: 11 12 13 14; ? ? ? ?";

    private static readonly ReadOptions Women = new() { Sex = Sex.Female };

    [Theory]
    [InlineData("Deaths / ,Males,,Females, / Age,2000,2001,2000,2001 / 80-84,9,9,11,13 / 85+,9,9,12,14")]
    [InlineData("Deaths / ,2000,,2001, / ,Men,Women,Men,Women / 80-84,9,11,9,13 / 85+,9,12,9,14")]
    [InlineData("Deaths / ,,Males,,,Females, / Age,2000,2001,Total,2000,2001,Total / 80-84,9,9,18,11,13,24 / "
        + "85+,9,9,18,12,14,26")]
    [InlineData("Age,Deaths,,, / ,2000,,2001, / ,Male,Female,Male,Female / 80-84,9,11,9,13 / 85+,9,12,9,14")]
    [InlineData("Deaths / Sex,Males,,Females, / Year,2000,2001,2000,2001 / Age,,,, / 80-84,9,9,11,13 / 85+,9,9,12,14")]
    [InlineData("Deaths / Geography,North,,, / Sex,Males,,Females, / Age group 2,2000,2001,2000,2001 / ,Number,,, "
        + "/ 80 to 84 years,9,9,11,13 / 85 years and over 3,9,9,12,14 / Footnotes: / 2,Age at the last birthday. "
        + "/ 3,Includes centenarians.")]
    [InlineData(
        "Deaths / Males,,,,Females / Age,2000,2001,,Age,2000,2001 / 80-84,9,9,,80-84,11,13 / 85+,9,9,,85+,12,14")]
    [InlineData("2000,,,2001 / Age,Deaths,,Age,Deaths / 80-84,11,,80-84,13 / 85+,12,,85+,14")]
    [InlineData("Deaths, males / Age,2000,2001 / 80-84,9,9 / 85+,9,9 /  / Deaths, "
        + "females / Age,2000,2001 / 80-84,11,13 / 85+,12,14")]
    [InlineData("Deaths / Age,2000 / 80-84,11 / 85+,12 / Age,2001 / 80-84,13 / 85+,14")]
    [InlineData("Deaths / ,1999,2000 / 80-84,,11 / 85+,,12 / ,2001,2002 / 80-84,13, / 85+,14,")]
    [InlineData("Age,Deaths / 2000 / 80-84,11 / 85+,12 / 2001 / 80-84,13 / 85+,14")]
    [InlineData(
        "Year,2000 / Sex,Females / Age,Deaths / 80-84,11 / 85+,12 / Year,2001 / Age,Deaths / 80-84,13 / 85+,14")]
    [InlineData("Deaths in 2000 / Age,Male,Female / 80-84,9,11 / 85+,9,12 / Deaths in 2001 / Age,Male,Female / "
        + "80-84,9,13 / 85+,9,14")]
    [InlineData("Deaths / ,,2000,2001 / Males,80-84,9,9 / ,85+,9,9 / Females,80-84,11,13 / ,85+,12,14")]
    [InlineData("Age,2000,,2001, / 80-84,11,p,13,e / 85+,12,,14,p")]
    [InlineData("Kohortti,Ikäluokka,Vuosi,Kuolleet / Naiset,80 - 84,2000,11 / Naiset,85 -,2000,12 / Naiset,80 - "
        + "84,2001,13 / Naiset,85 -,2001,14 / Miehet,85 -,2001,9")]
    [InlineData("Deaths / Name,80-84,85+ / 2000,11,12 / 2001,13,14")]
    [InlineData("Deaths / Year,2000,2001 / 80-84,11,13 / 85+,12,14 / Median age,86.1,86.2")]
    [InlineData("year,age,unit,value / 2000,80,Number,11 / 2000,85,Number,12 / 2001,80,Number,13 / 2001,85,Number,14 "
        + "/ 2001,85,Percent,52")]
    [InlineData("year,quarter,age,deaths / 2000,1,80,11 / 2000,2,80,0 / 2000,3,85,6 / 2000,4,85,6 / 2001,1,80,6 / "
        + "2001,2,80,7 / 2001,3,85,14 / 2001,4,85,0 / 2002,1,80,3")]
    [InlineData("Age,Deaths 2000 [note 1],Deaths 2001 / 80-84,11,13 / 85+,12,14")]
    [InlineData(
        "year,age,type,deaths / 2000,80,Standard,11 / 2000,85,Standard,12 / 2001,80,Standard,13 / 2001,85,Standard,14")]
    [InlineData("year,age,area,a,deaths / 2000,80,X,,11 / 2000,85,X,,12 / 2001,80,X,,13 / 2001,85,X,,14 / "
        + "footnoteSeqID,Footnote / 1,Residents only.")]
    public void Read_AnyArrangement_GivesTheSameCells(string text) => Cells(Read(text, Women)).Should().Be(Expected);

    [Theory]
    [InlineData("Age,2000,2001 / Cancer / 80-84,1,2 / 85+,3,4 / Heart disease / 80-84,5,6 / 85+,7,8")]
    [InlineData("Cancer / Age,2000,2001 / 80-84,1,2 / 85+,3,4 / Heart disease / Age,2000,2001 / 80-84,5,6 / 85+,7,8")]
    [InlineData(",Cancer,,Heart disease, / Age,2000,2001,2000,2001 / 80-84,1,2,5,6 / 85+,3,4,7,8")]
    [InlineData(",,80-84,85+ / 2000,Cancer,1,3 / 2000,Heart disease,5,7 / 2001,Cancer,2,4 / 2001,Heart disease,6,8")]
    public void Read_CausesInAnyArrangement_GiveTheSameCells(string text) =>
        Cells(Read(text)).Should().StartWith("80-84 85+; 2000-2001; Cancer: 1 3 2 4; Heart disease: 5 7 6 8;");

    [Fact]
    public void Read_SheetsThatDifferInYearOrSex_AreOneTable()
    {
        Cells(MortalityFile.Read(
            Workbook(("2000", "age,deaths / 80-84,11 / 85+,12"), ("2001", "age,deaths / 80-84,13 / 85+,14"))))
            .Should().Be(Expected);
        string sexes = Workbook(("Males", "year,age,deaths / 2000,85,9"), ("Females", "year,age,deaths / 2000,85,2"));
        MortalityFile.Read(sexes, new() { Sex = Sex.Both }).Deaths(85, 2000).Should().Be(11);
        ShouldRefuse(() => MortalityFile.Read(
            Workbook(("North 2000", "year,deaths / 2000,1"), ("South 2001", "year,deaths / 2001,1"))), "*Sheet*");
    }

    [Theory]
    [InlineData("Population on 1 January / age,2000,2001,2002 / 85,10,20,40", "15 30", 0)]
    [InlineData("Population / age,31.12.1999,31.12.2000,31.12.2001 / 85,10,20,40", "15 30", 0)]
    [InlineData("year,age,Population (31 December) / 2000,85,20 / 2001,85,40", "20 30", 1)]
    [InlineData("Mid-year population / age,2000,2001,2002 / 85,10,20,40", "10 20", 0)]
    public void Read_PopulationAtTheTurnOfTheYear_IsAveraged(string population, string exposure, int warnings)
    {
        var options = new ReadOptions { ExposurePath = Write(population, "e.csv") };
        MortalityData data = Read("year,age,deaths / 2000,85,1 / 2001,85,2", options);
        Cells(data).Should().EndWith($"; {exposure}");
        data.Warnings.Select(warning => (warning.FirstYear, warning.LastYear)).Should()
            .Equal(Enumerable.Repeat<(int?, int?)>((2000, 2000), warnings));
        Read("year,age,deaths / 2000,85,1 / 2001,85,2", options with { Year = 2001 }).Exposure(85, 2001).Should()
            .Be(data.Exposure(85, 2001));
    }

    [Theory]
    [InlineData("Life expectancy by age / age,2000,2001 / 60,22.1,22.3", "*life expectancy*")]
    [InlineData("Unit,Years / age,2000,2001 / 60,22.1,22.3", "*unit \"Years\"*")]
    [InlineData("year,age,unit,value / 2000,60,per 100000,812", "*holds rates*")]
    [InlineData("year,age,indicator,value / 2000,60,Live births,812", "*Live births*")]
    [InlineData("age,deaths / 60,1 / 2001 / 60,2", "*line 2*no year*")]
    public void Read_NumbersThatAreSomethingElse_AreRefused(string text, string message) =>
        ShouldRefuse(() => Read(text), message);

    [Theory]
    [InlineData("ALL  CAUSES")]
    [InlineData("All\u00A0causes of death")]
    [InlineData("Total, all causes of death [A00-Y89]")]
    [InlineData("001-102 I-XXII.Todas las causas")]
    [InlineData("All causes*")]
    public void Read_TotalInAnySpelling_IsNotCountedAgain(string total) =>
        Cells(Read($"year;cause;deaths / 2000;{total};9 / 2000;a;3 / 2000;b;4")).Should()
            .Contain("; a: 3; b: 4; all other causes: 2;");

    [Theory]
    [InlineData("1 Infections,5 / 1.1 Tuberculosis,2 / 2 Neoplasms,4", "1 Infections: 5; 2 Neoplasms: 4")]
    [InlineData("001-008 Infections,5 / 002 Tuberculosis,2 / 009 Other,4", "001-008 Infections: 5; 009 Other: 4")]
    [InlineData("Infections,5 / ..Tuberculosis,2 / Neoplasms,4", "Infections: 5; Neoplasms: 4")]
    [InlineData("A09,2 / A09.0,7 / C34,4", "A09: 2; A09.0: 7; C34: 4")]
    [InlineData("Total,13 / A09,7 / A09.0,2 / C34,4", "A09: 7; A09.0: 2; C34: 4")]
    public void Read_ListedCauses_NestOnlyWhereTheyDo(string rows, string expected) =>
        Cells(Read("cause,deaths / " + rows, new() { Year = 2000 })).Should().Be($"0+; 2000; {expected}; ?");

    [Fact]
    public void Read_OutlineWithoutCodes_KeepsTheCausesThatMakeUpTheTotal()
    {
        var random = new Random(1);
        string Year(int year)
        {
            (int a, int b, int c) = (random.Next(900, 2000), random.Next(900, 2000), random.Next(50, 90));
            return Invariant($" / {year},All causes,{a + b + c} / {year},a,{a} / {year},in a,{a / 3} / {year},b,{b} ")
                + Invariant($"/ {year},in b,{b / 2} / {year},c,{c}");
        }

        Read("year,cause,deaths" + string.Concat(Enumerable.Range(2000, 8).Select(Year))).Causes.Should()
            .Equal("a", "b", "c");
    }

    [Fact]
    public void Read_CodesFilledDownWithTheirNames_StillNest() => Read(
        "Deaths in 2019 / ICD-10,Cause,,0-49,50+ / A00-B99,Infections,M,5,9 / ,,F,4,8 / A15-19,Tuberculosis,M,1,2 "
            + "/ ,,F,1,1", Women)
        .Causes.Should().Equal("Infections (A00-B99)");

    [Fact]
    public void Read_AccentWrittenInTwoWays_IsOneCause() =>
        Read("year,cause,deaths / 2000,d\u00E9mence,1 / 2001,de\u0301mence,2").Causes.Should().ContainSingle();

    [Fact]
    public void Read_Dashes_AreZeroOnlyIfTheTotalsSaySo()
    {
        Cells(Read("year,0-49,50+,Total / 2000,-,7,7")).Should().Contain("all: 0 7;");
        Cells(Read("year,0-49,50+,Total / 2000,-,7,9")).Should().Contain("all: ? 7;");
    }

    [Fact]
    public void Read_ManyDeathsOfUnknownAge_AreWarnedOfInTheirYear() =>
        Read("year,age,deaths / 2000,85,100 / 2000,unknown,25 / 2001,85,1000 / 2001,unknown,1").Warnings
            .Should().ContainSingle().Which.Should()
            .Match<MortalityWarning>(warning => warning.LastYear == 2000 && warning.Text.Contains("20%"));
}
