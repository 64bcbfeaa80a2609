namespace Mortality.IO.Tests;

/// <summary>Tables in the manner of R, pandas, Excel and statistical offices, with invented numbers.</summary>
public sealed class ExportTests : FileTest
{
    private const string Expected = "80-84 85+; 2000; all: 1 2; 10 20", Exposure = "year,sex,age,exposure / 2000,F,80,10 / 2000,F,85,20";

    [Theory]
    [InlineData("\"year\" \"age\" \"deaths\" / \"1\" 2000 80 1 / \"2\" 2000 85 2")]
    [InlineData("year,Kön,age,deaths / 2000,Female,80,1 / 2000,Female,85,2 / 2000,Male,85,9")]
    [InlineData("year,freq,age,deaths / 2000,M,80,1 / 2000,M,85,2")]
    [InlineData("year,X80.84,X85. / 2000,1,2")]
    [InlineData(",Male,Male,Female,Female / year,80-84,85+,80-84,85+ / 2000,9,9,1,2")]
    [InlineData("year,sex,age,deaths / 2000,F,[80-84],1 / 2000,F,[85+],2 / 2000,H,[85+],9 / 2000,F,[All],3")]
    [InlineData("year,sex,age,deaths / 2000,2: Females,=\"80-84\",1 / 2000,FMLE,\"[85.0, inf)\",2 / 2000,MLE,85+,9")]
    [InlineData("REF_DATE;Age at time of death;Characteristics;UOM;VALUE / 2000;Age at time of death, 80 to 84 years;Number of deaths;Number;1 / "
        + "2000;Age at time of death, 85 years and over;Number of deaths;Number;2 / 2000;Age at time of death, all ages;Number of deaths;Number;3 / "
        + "2000;Age at time of death, 85 years and over;Percentage of deaths;Percentage;67 / Footnotes: / 1;Rounded")]
    [InlineData("Year Age Female Male / 2000- 80 7 7 / 2000- 85 7 7 / 2000+ 80 1 9 / 2000+ 85 2 9")]
    public void Read_Deaths_GiveTheSameCells(string text) => Cells(Pair(text, Exposure)).Should().Be(Expected);

    [Theory]
    [InlineData("unit", "Thousands")]
    [InlineData("unit", "THS_PER")]
    [InlineData("SCALAR_FACTOR", "thousands")]
    [InlineData("UNIT_MULT", "3")]
    public void Read_MultipleInAColumn_IsApplied(string name, string unit) =>
        Cells(Pair("year,age,deaths / 2000,80,1 / 2000,85,2", $"year,age,{name},population / 2000,80,{unit},0.01 / 2000,85,{unit},0.02")).Should().Be(Expected);

    [Theory]
    [InlineData("unter 1 Jahr")]
    [InlineData("Moins d'un an")]
    [InlineData("AGELT1")]
    [InlineData("[0]")]
    public void Read_Infants_AreAgeZero(string label) => Cells(Read($"year,age,deaths / 2000,{label},1 / 2000,1+,2")).Should().StartWith("0 1+; 2000; all: 1 2;");

    [Fact]
    public void Read_MatrixFromR_HasAgesForRowNames() =>
        Cells(Read("\"2000\" \"2001\" / \"80\" 21 23 / \"85\" 22 24")).Should().StartWith("80-84 85+; 2000-2001; all: 21 22 23 24;");

    [Fact]
    public void Read_PivotTable_LeavesOutInnerSubtotals()
    {
        MortalityData data = Read("year,cause,age,deaths / 2000,a,80,1 / ,,85,2 / ,a Total,,3 / ,b,80,4 / ,,85,5 / ,b Total,,9");
        Cells(data).Should().StartWith("80-84 85+; 2000; a: 1 2; b: 4 5; ?");
        ShouldNote(data, "Total rows", 2);
    }

    [Theory]
    [InlineData("All causes of death (A00-Y89) excluding S00-T98,9 / a,3 / b,4", "a: 3; b: 4; all other causes: 2")]
    [InlineData("A-R_V-Y,9 / C,5 / C50,2 / I,4 / I20_I25,1", "C: 5; I: 4")]
    [InlineData("A,1 / B,2 / A-B,4", "A: 1; B: 2; A-B: 4")]
    public void Read_EurostatCauses_NeverCountTwice(string rows, string expected) =>
        Cells(Read("cause,deaths / " + rows, new() { Year = 2000 })).Should().Be($"0+; 2000; {expected}; ?");

    [Fact]
    public void Read_TotalInAnotherLanguage_IsKnownByItsSums()
    {
        IReadOnlyList<string> Causes(Func<int, int> second) => Read("year,age,cause,deaths" + string.Concat(Enumerable.Range(1, 8)
            .Select(x => Invariant($" / 2000,{x},a,{x} / 2000,{x},b,{second(x)} / 2000,{x},Ogółem,{x + second(x)}")))).Causes;
        Causes(_ => 20).Should().Equal("a", "b");
        Causes(x => 2 * x).Should().Equal("a", "b", "Ogółem");
    }

    [Theory]
    [InlineData("year,age,deaths / 2000,85,NaN", "*line 2, column 3*\"NaN\"*empty*")]
    [InlineData("year,age,deaths / 2000,85,1 / 2000,999,1", "*line 3, column 2*\"999\"*unknown*")]
    [InlineData("year,age,deaths / 2019-01,85,1", "*line 2, column 1*2019-01*")]
    [InlineData("year,sex,age,deaths / 2000,H,85,1 / 2000,M,85,2", "*line 3, column 2*mujer*")]
    [InlineData("year,age,deaths,exposure_days / 2000,85,1,3650", "*column 4*not in years*")]
    [InlineData("year,age,unit,deaths,population / 2000,85,thousands,1,3", "*column 3*more than one column*")]
    [InlineData("year,0,1 do 4,5,10 / 2000,21,22,23,24", "*column 3*\"1 do 4\"*among the ages*")]
    [InlineData("age,deaths,exposure / 1,5,1,234 / 2,6,1,345", "*line 2, column 4*quotes*")]
    public void Read_WhatWouldBeMisread_IsRefused(string text, string message) => ShouldRefuse(() => Read(text), message);

    [Fact]
    public void Read_MenInAnUnnamedColumn_AreNotTakenForWomen() =>
        ShouldRefuse(() => Pair(",year,age,deaths / Male,2000,85,1", Exposure), "*nothing for the sex Female*");

    [Fact]
    public void Read_DeathsGivenAsExposure_IsRefused() =>
        ShouldRefuse(() => Pair("Year Age Female / 2000 80 21 / 2000 85 22", "Year Age Female / 2000 80 21 / 2000 85 22"), "*same numbers*ExposurePath*");

    [Fact]
    public void Read_Assumptions_AreNoted()
    {
        ShouldNote(Pair("year,sex,age,deaths / 2000,F,85,1 / 2000,M,85,2", "year,age,exposure / 2000,85,10"), "names no sex", 1);
        ShouldNote(Read("year,age,what,deaths / 2000,85,cancer,1"), "may name a cause", 1);
        ShouldNote(Read("year,age,Cancer deaths,exposure / 2000,85,1,10"), "\"Cancer deaths\"", 1);
        ShouldNote(Read("year,age,deaths / 2000,80,1 p / 2000,85,2 e"), "have a flag", 2);
        ShouldNote(MortalityFile.Read(Workbook(("a", "year,age,deaths / 2000,80,#REF! / 2000,85,#N/A")), new() { AbsentAsZero = true }), "hold an error", 2);
        ShouldNote(Read("year,cause,deaths / 2000,V01-Y89,5 / 2000,X60-X84,1 / 2000,ACC,3"), "may lie inside others: \"ACC\"", 1);
        ShouldNote(MortalityFile.Read(Workbook(("Deaths", "year,age,deaths / 2000,85,1"), ("Late", "year,age,deaths / 2001,85,1"))), "\"Late\"", 1);
    }

    private MortalityData Pair(string deaths, string exposure) => Read(deaths, new() { Sex = Sex.Female, ExposurePath = Write(exposure, "e.csv") });
}
