using System.Globalization;

namespace Mortality.IO.Tests;

public sealed class LayoutTests : FileTest
{
    private const string TwoYears = "80-84 85+; 2000-2001; all: 1 2 3 4; 10 20 30 40", TwoCauses = "80-84 85+; 2000; cancer: 1 2; heart: 3 4; 10 20";

    private static readonly ReadOptions Women = new() { Sex = Sex.Female };

    [Theory]
    [InlineData("year,age,deaths,exposure / 2000,80,1,10 / 2000,85,2,20 / 2001,80,3,30 / 2001,85,4,40")]
    [InlineData("Deaths, by age and year / / POPULATION;Number of Deaths;Age Group;Calendar Year / 40;4;85 and over;2001 / 30;3;80–84;2001 / 20;2;85+;2000 / 10;1,0;80-84;2000 / Source: x")]
    [InlineData("Year,Age,Dx,Ex,mx / 2000,80,1,10,0.1 / 2000,85,2,20,0.1 / 2001,80,3,30,0.1 / 2001,85,4,40,0.1 / Note: a, b, and c / (a) rounded,x / Total,330,10,100,")]
    [InlineData("Jahr;Alter;Sterbefälle;Bevölkerung / 2000;80 bis unter 85 Jahre;1;10 / 2000;85 Jahre und älter;2;20 / 2001;80 bis unter 85 Jahre;3;30 / 2001;85 Jahre und älter;4;40")]
    [InlineData(",year,age_from,age_to,deathCount,person_years / 0,2000,80,84,1,10 / 1,2000,85,,2,20 / 2,2001,80,84,3,30 / 3,2001,85,999,4,40")]
    [InlineData("year,age,deaths,Population (thousands) / 2000,80,1,0.01 / 2000,85,2,0.02 / 2001,80,3,0.03 / 2001,85,4,0.04")]
    [InlineData("year,age,deaths,exposure / -,years,count,'000 / 2000,80,1,0.01 / 2000,85,2,0.02 / 2001,80,3,0.03 / 2001,85,4,0.04")]
    [InlineData("year,age,deaths,exposure / 2000,80,1,10 / ,85,2,20 / 2000 Total,,3,30 / 2001,80,3,30 / ,85,4,40 / Grand Total,,10,100")]
    [InlineData("year,age,deaths,exposure / 2000,80,1,10 / 2000,85,2,20 / year,age,deaths,exposure / 2001,80,3,30 / 2001,85,4,40 / 2000-2001,80,4,40")]
    [InlineData("year,age,male_deaths,female_deaths,deaths,pop_m,pop_f / 2000,80,9,1,10,9,10 / 2000,85,9,2,11,9,20 / 2001,80,9,3,12,9,30 / 2001,85,9,4,13,9,40")]
    [InlineData("Year,Age,Males,,Females, / ,,Deaths,Population,Deaths,Population / 2000,80,9,9,1,10 / 2000,85,9,9,2,20 / 2001,80,9,9,3,30 / 2001,85,9,9,4,40")]
    [InlineData(",,Deaths,,Exposure, / Year,Age,Male,Female,Male,Female / 2000,80,9,1,9,10 / 2000,85,9,2,9,20 / 2001,80,9,3,9,30 / 2001,85,9,4,9,40")]
    [InlineData("year,age,deaths,exposure / Males / 2000,80,9,90 / Females / 2000,80,1,10 / 2000,85,2,20 / 2001,80,3,30 / 2001,85,4,40")]
    [InlineData("age,measure,2000,2001,Total / 80,deaths,1,3,4 / 85,deaths,2,4,6 / 80,population,10,30,40 / 85,population,20,40,60 / All ages,deaths,3,7,10")]
    [InlineData("age,deaths_2000,deaths_2001,exposure_2000,exposure_2001 / 80,1,3,10,30 / 85,2,4,20,40")]
    [InlineData("year,sex,variable,All ages,80-84,85+,Not stated / 2000,2,Deaths,4,1,2,1 / 2001,2,Deaths,7,3,4,0 / 2000,2,Exposure,30,10,20, / 2001,2,Exposure,70,30,40,")]
    [InlineData("year,age,race,deaths,exposure / 2000,80,All,1,10 / 2000,80,White,1,7 / 2000,85,All,2,20 / 2001,80,All,3,30 / 2001,85,All,4,40")]
    public void Read_AnyLayout_GivesTheSameCells(string text) => Cells(Read(text, Women)).Should().Be(TwoYears);

    [Theory]
    [InlineData("year,age,cause,deaths,exposure / 2000,80,cancer,1,10 / 2000,80,heart,3,10 / 2000,85,Cancer,2,20 / 2000,85,HEART,4,")]
    [InlineData("year,age,Cause of death,deaths,exposure / 2000,80,All causes,4,10 / 2000,80,cancer,1,10 / 2000,80,heart,3,10 / 2000,85,cancer,2,20 / 2000,85,heart,4,20")]
    [InlineData("year,age,exposure,cancer,heart,Total / 2000,80,10,1,3,4 / 2000,85,20,2,4,6")]
    [InlineData("year,age,deaths,deaths_cancer,deaths_heart,population / 2000,80,4,1,3,10 / 2000,85,6,2,4,20")]
    [InlineData("year,age,Deaths (cancer),Deaths (heart),exposure,lower CI / 2000,80,1,3,10,7 / 2000,85,2,4,20,7")]
    public void Read_CausesInAnyLayout_GiveTheSameCells(string text) => Cells(Read(text)).Should().Be(TwoCauses);

    [Fact]
    public void Read_CodesBesideNames_AreKeptAndNested() => Cells(Read(
        "year,age,icd,cause,deaths,exposure / 2000,80,C00-C97,cancer,1,10 / 2000,80,C34,lung,1,10 / 2000,80,I20,heart,3,10 / "
        + "2000,85,C00-C97,cancer,2,20 / 2000,85,I20,heart,4,20")).Should().Be("80-84 85+; 2000; cancer (C00-C97): 1 2; heart (I20): 3 4; 10 20");

    [Theory]
    [InlineData("age,2000,2001 / 80,1,3 / 85,2,4", "year,age,population / 2000,80,4 / 2000,82,6 / 2000,85,5 / 2000,90,15 / 2001,80,14 / 2001,82,16 / 2001,85,39 / 2001,90,1 / 1999,80,1")]
    [InlineData(",2000,2001 / 80,1,3 / 85,2,4", ",75,80,85 / 2000,7,10,20 / 2001,7,30,40")]
    [InlineData("Age\\Year;X2000;X2001 / 80-84;1;3 / 85+;2;4", "Year  Age  Female  Male  Total / 2000  80-84  10.00  1.00  11.00 / 2000  85+  20.00  1.00  21.00 / 2001  80-84  30.00  1.00  31.00 / 2001  85+  40.00  1.00  41.00")]
    [InlineData("year,age,count / 2000,80,1 / 2000,85,1 / 2000,90,1 / 2001,80,3 / 2001,85,1 / 2001,90,3", "year,age,value / 2000,80,10 / 2000,85+,20 / 2001,80,30 / 2001,85+,40")]
    [InlineData("Death rates per 1,000 population / age,2000,2001 / 80,100,100 / 85,100,100", "age,2000,2001 / 80,10,30 / 85,20,40")]
    [InlineData("unit,sex,age,geo\\TIME_PERIOD\t2000 \t2001 / NR,F,Y80-84,FR\t1 \t3 p / NR,F,Y_GE85,FR\t2 \t4 / NR,F,TOTAL,FR\t3\t7 / NR,F,UNK,FR\t: \t: ", "age,2000,2001 / 80,10,30 / 85,20,40")]
    public void Read_ExposureInASecondFile_IsPutOnTheSameGrid(string deaths, string exposure) =>
        Cells(Read(deaths, Women with { ExposurePath = Write(exposure, "e.csv") })).Should().Be(TwoYears);

    [Theory]
    [InlineData("75-79,1 / 80-84,2", "75-79 80-84", "1 2")]
    [InlineData("75-79,1 / 80,2", "75-79 80+", "1 2")]
    [InlineData("0,1 / 1,2 / 5,3 / 10,4", "0 1-4 5-9 10+", "1 2 3 4")]
    [InlineData("0,1 / 5-9,3", "0 1-4 5-9", "1 ? 3")]
    [InlineData("60,1 / 61,2 / 63,3 / 64,4", "60 61 62 63 64+", "1 2 ? 3 4")]
    [InlineData("0-5,1 / 5-10,2 / 10+,3", "0-4 5-9 10+", "1 2 3")]
    [InlineData("80-84,1 / over 85,2", "80-84 85+", "1 2")]
    [InlineData("80-84,1 / >84,2", "80-84 85+", "1 2")]
    [InlineData("0-1,1 / 1-4,2 / 5-9,3", "0 1-4 5-9", "1 2 3")]
    [InlineData("<1,1 / 0-4,3 / 1-4,2 / 5+,4 / 0+,7", "0 1-4 5+", "1 2 4")]
    [InlineData("<1,1 / 0-4,3 / 5+,4", "0-4 5+", "3 4")]
    [InlineData("80-84,1 / 85+,5 / 85-89,2 / 90+,3 / unknown,8", "80-84 85-89 90+", "1 2 3")]
    public void Read_AgeLabels_MakeOneGrid(string rows, string ages, string deaths) =>
        Cells(Read("age,deaths / " + rows, new() { Year = 2000 })).Should().StartWith($"{ages}; 2000; all: {deaths};");

    [Theory]
    [InlineData("All causes,10 / a,3 / b,4", "a: 3; b: 4; all other causes: 3")]
    [InlineData("Total,7.01 / a,3.00 / b,4.00", "a: 3; b: 4")]
    [InlineData("A00-Y89,9 / I20-I25 Ischaemic,2 / I00-I99 Circulatory,5 / I21.4,1 / C00-C97,4", "I00-I99 Circulatory: 5; C00-C97: 4")]
    [InlineData("140-239,5 / 162,2 / 001,1 / 1,3", "140-239: 5; 001: 1; 1: 3")]
    [InlineData("0,7 / 1,3 / 2,4", "1: 3; 2: 4")]
    [InlineData("0,1 / 1,3 / 2,4", "0: 1; 1: 3; 2: 4")]
    [InlineData("cancer,5 / of which lung,2 / All other causes,3 / unknown,1", "cancer: 5; All other causes: 3; unknown: 1")]
    [InlineData("a,Suppressed / b,<5 / c,- / d,0", "a: ?; b: ?; c: ?; d: 0")]
    public void Read_Causes_NeverCountTwice(string rows, string expected) =>
        Cells(Read("cause,deaths / " + rows, new() { Year = 2000 })).Should().Be($"0+; 2000; {expected}; ?");

    [Theory]
    [InlineData("2000,f,85,a,-3,100", "t.csv, line 2, column 5: deaths for age 85, 2000, \"a\" is -3. *negative*")]
    [InlineData("2000,f,85,a,3,100 / 2000,f,85,b,3,101", "*line 3, column 6*101*line 2 has 100*")]
    [InlineData("2000,f,85,a,3,100 / 2000,f,85,a,3,100", "*line 3*twice*line 2*ReadOptions.Duplicates*")]
    [InlineData("2000,f,85,a,3,0", "*line 2*age 85*2000*exposure is 0*")]
    [InlineData("2000,f,85,a,3,100 / 2000,m,85,a,3,100", "*Female, Male*ReadOptions.Sex*")]
    [InlineData("2000,0,85,a,3,100", "*line 2, column 2*\"0\"*")]
    [InlineData("2019,f,85,a,3,100 / 20190,f,85,a,3,100", "*line 3, column 1*20190*")]
    [InlineData("2019,f,85,a,3,100 / 2018,f,85,a,3,100 / 219,f,85,a,3,100", "*line 4*219*")]
    [InlineData("2000,f,4-Jan,a,3,100", "*line 2, column 3*4-Jan*into a date*")]
    [InlineData("2000,f,Oct-14,a,3,100", "*Oct-14*into a date*")]
    [InlineData("2000,f,40-49,a,3,100 / 2000,f,45-54,a,3,100", "*40-49 and 45-54 overlap*")]
    [InlineData("2000,f,85,,3,100", "*column 4*needs a cause*")]
    [InlineData("2000,f,85,a,\"1,234\",9000", "*1,234*DecimalSeparator*")]
    [InlineData("2000,f,85,a,1,234,9000", "*column 7*quotes*")]
    [InlineData("2000,f,85,a,3,100 / 2000,f,85,b,3", "*line 3*cut off*")]
    [InlineData("2000,f,85,C00-C50,3,100 / 2000,f,85,C40-C97,3,100", "*share codes*ReadOptions.Causes*")]
    [InlineData("2000,f,85,all,10,100 / 2000,f,85,cancer,9,100 / 2000,f,85,lung,5,100", "*add up to 14*ReadOptions.Causes*")]
    [InlineData("", "*no rows*")]
    public void Read_BadRow_NamesIt(string rows, string message) => ShouldRefuse(() => Read("year,sex,age,cause,deaths,exposure / " + rows), message);

    [Theory]
    [InlineData("year,age,foo,bar / 2000,85,1,10", "*\"foo\", \"bar\"*ReadOptions.Columns*")]
    [InlineData("year,age,foo,exposure / 2000,85,1,10", "*no column of deaths*ReadOptions.Columns*")]
    [InlineData("age,deaths,exposure / 85,1,10", "*ReadOptions.Year*")]
    [InlineData("year,age,deaths,deaths / 2000,85,1,2", "*column 4*same thing*")]
    [InlineData("year,age,country,deaths / 2000,85,FR,1 / 2001,85,DE,1", "*\"country\"*\"FR\", \"DE\"*ReadOptions.Where*")]
    [InlineData("year,age,cohort,deaths / 2000,85,1914,1 / 2000,85,1915,1", "*differ in \"cohort\"*")]
    [InlineData("age,2000,2001 / 60,0.01,0.02", "*like rates*ReadOptions.Content*")]
    [InlineData("year,age,mx / 2000,60,0.01", "*ExposurePath*ReadRates*")]
    [InlineData("year,age,rate,exposure / 2000,60,812.5,1000", "*812.5*RatesPer*")]
    [InlineData("year,<1,4-Jan,9-May / 2000,1,2,3", "*line 1, column 3*into a date*")]
    [InlineData("<?xml version='1.0'?> / <a>year age deaths</a>", "*XML*StandardTableFile*")]
    [InlineData("Land, Deaths (cohort 1x1) / Year Age Female / 1900 0 1.00", "*cohort*calendar year*")]
    public void Read_AmbiguousFile_NamesTheOption(string text, string message) => ShouldRefuse(() => Read(text), message);

    [Fact]
    public void Read_PooledYears_TakeTheExposureOfAllThoseYears()
    {
        const string Pooled = "year,age,deaths / 2000-2002,85,6", Single = "year,age,exposure / 2000,85,10 / 2001,85,20 / 2002,85,40 / 2003,85,80";
        Cells(Read(Pooled, new() { ExposurePath = Write(Single, "e.csv") })).Should().Be("85+; 2001; all: 6; 70");
        Cells(Read(Pooled, new() { ExposurePath = Write(Single, "e.csv"), Year = 2002 })).Should().Be("85+; 2002; all: 6; 70");
        string pooledExposure = Write("year,age,exposure / 2000-2002,85,70", "e.csv");
        Cells(Read(Pooled, new() { ExposurePath = pooledExposure })).Should().Be("85+; 2001; all: 6; 70");
        Cells(Read(Pooled, new() { ExposurePath = pooledExposure, Year = 2002 })).Should().Be("85+; 2002; all: 6; 70");
        ShouldRefuse(() => Read("year,age,deaths / 2001,85,6", new() { ExposurePath = pooledExposure }), "*pools years*2000-2002*");
    }

    [Fact]
    public void Read_CauseSpelledWithOtherSpaces_IsOneCause() =>
        Cells(Read("year,cause,deaths / 2000,lung cancer,1 / 2001,lung\u00A0cancer,2 / 2002,lung  cancer,3")).Should().Contain("; lung cancer: 1 2 3; ?");

    [Fact]
    public void Read_CauseColumns_KeepWordsForSexDeathAndExposure() =>
        Read("year,age,population,Lung cancer,Female genital,Sudden infant death,Exposure to fire / 2000,0,100,1,2,3,4", Women)
            .Causes.Should().Equal("Lung cancer", "Female genital", "Sudden infant death", "Exposure to fire");

    [Fact]
    public void Read_MultipleInTheTitle_IsAppliedOnlyWhereItClearlyBelongs()
    {
        const string Rows = " / year,age,deaths,population / 2000,85,7,2";
        Cells(Read("Deaths by age (population in thousands)" + Rows)).Should().EndWith("7; 2000");
        MortalityData unclear = Read("Deaths and population (thousands)" + Rows);
        ShouldNote(unclear, "multiple of 1,000", 1);
        ShouldNote(unclear, "more deaths than years lived", 1);
    }

    [Fact]
    public void Read_Fault_CarriesItsPlace()
    {
        MortalityFileException error = Assert.Throws<MortalityFileException>(() => Read("Title / year,age,deaths / 2000,85,lots"));
        (error.FileName, error.Line, error.Column, error.Value).Should().Be(("t.csv", 3, 3, "lots"));
    }

    [Fact]
    public void Read_WhatIsLeftOut_IsCounted()
    {
        MortalityData data = Read("year,sex,age,deaths / 2000,f,85,1 / 2000,f,unknown,7 / 2001,f,NS,2 / 2000,f,total,8 / 2000,u,85,1 / 2002,f,85,1", Women);
        ShouldNote(data, "unknown age in t.csv were left out; they hold 9 deaths", 2);
        ShouldNote(data, "Totals over ages", 1);
        ShouldNote(data, "unknown sex", 1);
        ShouldNote(data, "no rows for the years \"2001\"", 1);
        ShouldNote(data, "has no exposure", 3);
    }

    [Theory]
    [InlineData("2000,m,85,1,10 / 2000,f,85,2,20 / 2001,f,85,2,20", "3 ?; 30 ?")]
    [InlineData("2000,m,85,1,10 / 2000,f,85,2,20 / 2000,total,85,4,31", "4; 31")]
    public void Read_BothSexes_TakesTheTotalOrAdds(string rows, string expected) =>
        Cells(Read("year,sex,age,deaths,exposure / " + rows, new() { Sex = Sex.Both })).Should().EndWith("all: " + expected);

    [Fact]
    public void Read_SexThatTheFileLacks_IsRefused()
    {
        ShouldRefuse(() => Read("year,sex,age,deaths / 2000,m,85,1", new() { Sex = Sex.Both }), "*nothing for the sex Both*Male*");
        ShouldRefuse(() => Read("Deaths of men / year,age,deaths / 2000,85,1", Women), "*nothing for the sex Female*");
    }

    [Fact]
    public void Read_Options_SettleWhatIsOpen()
    {
        const string Regions = "year,age,region,cause,deaths,exposure / 2000,85,N,a,1,10 / 2000,85,N,b,2,10 / 2000,85,S,a,4,30";
        Cells(Read(Regions, new() { Duplicates = DuplicateCells.AddDeathsAndExposure })).Should().EndWith("a: 5; b: 2; 40");
        Cells(Read(Regions, new() { Where = new Dictionary<string, string> { ["Region"] = "s" } })).Should().EndWith("2000; a: 4; 30");
        ShouldRefuse(() => Read(Regions, new() { Where = new Dictionary<string, string> { ["region"] = "W" } }), "*\"W\"*\"N\", \"S\"*");
        Cells(Read("year,age,deaths,exposure / 2000,85,1,10 / 2000,85,2,10", new() { Duplicates = DuplicateCells.AddDeaths })).Should().EndWith("3; 10");
        Cells(Read("year,age,cause,deaths / 2000,80,a,- / 2000,85,a,x / 2000,85,b,1", new() { AbsentAsZero = true })).Should().EndWith("a: 0 ?; b: 0 1; ? ?");
        Cells(Read("year,age,deaths / 2000,75,1 / 2000,80,1", new() { LastAgeIsOpen = false })).Should().StartWith("75-79 80-84;");
        Cells(Read("cause,deaths / all,10 / cancer,9 / lung,5", new() { Year = 2000, Causes = ["Lung"] })).Should().EndWith("lung: 5; all other causes: 5; ?");
        Cells(Read("when,how old,k,n,deaths / 2000,85,1,10,7", new() { Columns = new() { Year = "when", Age = "How_Old", Deaths = "k", Exposure = "n" } }))
            .Should().Be("85+; 2000; all: 1; 10");
        Cells(Read("year,age,u,v,w / 2000,85,1,2,3", new() { Columns = new() { CauseColumns = ["u", "w"] } })).Should().EndWith("u: 1; w: 3; ?");
        ShouldRefuse(() => Read(Regions, new() { Columns = new() { Deaths = "dead" } }), "*no column \"dead\"*Columns.Deaths*");
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    [InlineData("ar-SA")]
    public void Read_AnyCulture_GivesTheSame(string culture)
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = new(culture);
            Cells(Read("PERIOD,AGE,DIED,POPULATION / 2000,85,1.5,1234.5")).Should().Be("85+; 2000; all: 1.5; 1234.5");
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void Read_Workbook_FindsItsSheets()
    {
        (string, string) notes = ("Read me", "Deaths by age / 2024"), deaths = ("Deaths", " / ,age,2000,2001 / ,80-84,1,3 / ,85+,2,4");
        Cells(MortalityFile.Read(Workbook(notes, ("Population", "age,2000,2001 / 80,10,30 / 85,20,40"), deaths))).Should().Be(TwoYears);
        string sexes = Workbook(("Males", "year,age,deaths / 2000,85,9"), ("Females", "year,age,deaths / 2000,85,1.234"));
        MortalityFile.Read(sexes, Women).Deaths(85, 2000).Should().Be(1.234);
        MortalityFile.Read(sexes, new() { Sheet = "males" }).Info.Sex.Should().Be(Sex.Male);
        ShouldRefuse(() => MortalityFile.Read(sexes), "*\"Males\", \"Females\"*ReadOptions.Sheet*");
        ShouldRefuse(() => MortalityFile.Read(Workbook(("A", "year,age,deaths / 2000,0,1 / 2000,@43469,1"))), "*line 3, column 2*into a date*");
    }

    [Fact]
    public void Read_WorkbookWithAnExternalEntity_DoesNotResolveIt()
    {
        string secret = new Uri(Folder.Write("secret.txt", "hidden words")).AbsoluteUri;
        string book = Workbook(("A", $"<!DOCTYPE worksheet [<!ENTITY e SYSTEM \"{secret}\">]><worksheet>&e;</worksheet>"));
        Assert.Throws<MortalityFileException>(() => MortalityFile.Read(book)).Message.Should().Contain("DTD").And.NotContain("hidden words");
    }

    [Fact]
    public void Read_BeyondALimit_NamesIt()
    {
        const string Text = "year,age,deaths / 1950,85,1 / 2000,85,1";
        ShouldRefuse(() => Read(Text, new() { Limits = new() { MaxFileBytes = 20 } }), "*MaxFileBytes*");
        ShouldRefuse(() => Read(Text, new() { Limits = new() { MaxLineLength = 12 } }), "*line 1*MaxLineLength*");
        ShouldRefuse(() => Read(Text, new() { Limits = new() { MaxCells = 50 } }), "*1950-2000*MaxCells*");
        ShouldRefuse(() => Read(Text, new() { Limits = new() { MaxCells = 1 } }), "*line 3*MaxCells*");
        ShouldRefuse(() => MortalityFile.Read(Workbook(("A", Text)), new() { Limits = new() { MaxUnpackedBytes = 500 } }), "*MaxUnpackedBytes*");
    }
}
