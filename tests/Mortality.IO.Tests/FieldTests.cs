namespace Mortality.IO.Tests;

/// <summary>Invented numbers in real providers' layouts, each of which was once misread or refused.</summary>
public sealed class FieldTests : FileTest
{
    private const string Rest = "all other causes";

    private static readonly ReadOptions Women = new() { Sex = Sex.Female };

    [Theory]
    [InlineData("eurostat-labels.csv", 1, 2005, Rest, 440)]
    [InlineData("eurostat-bulk.tsv", 80, 2019, Rest, 260)]
    [InlineData("eurostat-sdmx.csv", 80, 2019, Rest, 260)]
    [InlineData("gbd-nested.csv", 60, 2019, null, 611)]
    [InlineData("parent-missing.csv", 0, 2006, "K85", 3000)]
    [InlineData("grim.xlsx", 85, 2015, null, 410)]
    [InlineData("destatis-ages.csv", 1, 2019, null, 21)]
    [InlineData("destatis-causes.csv", 85, 2019, null, 550)]
    [InlineData("destatis-causes.csv", 0, 2019, "Ursache A", 0)]
    [InlineData("eurostat-open-class.csv", 100, 2016, null, 800)]
    [InlineData("eurostat-y-open.tsv", 100, 2019, null, 800)]
    [InlineData("eurostat.xlsx", 0, 2013, null, 85)]
    [InlineData("hcd-negative.csv", 1, 2002, "2", 0)]
    [InlineData("hcd-cause-not-given.csv", 85, 2010, null, 300)]
    [InlineData("hcd-excess.csv", 85, 2010, null, 300)]
    [InlineData("who-portal.csv", 80, 2019, null, 300)]
    [InlineData("stmf.csv", 85, 2019, null, 263)]
    [InlineData("packed.zip", 60, 2019, null, 100)]
    [InlineData("packed.csv.gz", 60, 2019, null, 100)]
    [InlineData("czech.csv", 85, 2006, null, 5000)]
    public void Read_GivesTheDeaths(string file, int age, int year, string? cause, double deaths)
    {
        MortalityData data = MortalityFile.Read(Field(file), Women);
        data.Ages.Select(group => group.Start).Should().Contain(age);
        (cause is null ? data.Deaths(age, year) : data.Deaths(age, year, cause)).Should().BeApproximately(deaths, 1e-9);
    }

    [Theory]
    [InlineData("hcd-negative.csv", 2003, 2090)]
    [InlineData("czech.csv", 2006, 15_149)]
    [InlineData("grim.xlsx", 2015, 1133)]
    [InlineData("wonder-codes.txt", 2019, 148)]
    public void Read_GivesTheYearsTotal(string file, int year, double deaths) =>
        MortalityFile.Read(Field(file), Women).TotalDeaths(year).Should().Be(deaths);

    [Theory]
    [InlineData("hcd-negative.csv", "negative", false)]
    [InlineData("hcd-cause-not-given.csv", "have no values", false)]
    [InlineData("hcd-excess.csv", "exceed its total at some of the ages 0 in 2010", true)]
    [InlineData("stmf.csv", "2019 in stmf.csv is partial", true)]
    [InlineData("wonder-partial-year.txt", "Partial years, 2025", false)]
    [InlineData("wonder-partial-year.txt", "only the causes \"Firearm\"", true)]
    [InlineData("wonder-open-ended.txt", "2018-2025", true)]
    [InlineData("parent-missing.csv", "in 2006, so it is the sum of its parts", true)]
    [InlineData("eurostat-open-class.csv", "ReadOptions.Content", true)]
    public void Read_SaysWhatItAssumed(string file, string words, bool warns) =>
        MortalityFile.Read(Field(file), Women).Info.Notes
            .Should().Contain(note =>
                note.Text.Contains(words, StringComparison.Ordinal) && (note.Warning != null) == warns);

    [Theory]
    [InlineData("unnamed-probabilities.csv", 95, 2019, 0.356674943938732)]
    [InlineData("XXX_m_short_idr.csv", 85, 2010, 0.16)]
    [InlineData("gbd-rates.csv", 60, 2019, 0.000145)]
    [InlineData("gbd-standardised.csv", 60, 2019, 0.000145)]
    [InlineData("gbd-overlap.csv", 0, 2019, 0.000035)]
    [InlineData("gbd-overlap.csv", 4, 2019, 0.000035)]
    public void ReadRates_GivesTheRate(string file, int age, int year, double rate) =>
        MortalityFile.ReadRates(Field(file), Women).Rate(age, year).ShouldBeNear(rate, 1e-12);

    [Theory]
    [InlineData("statcan-survivors.csv", null, 0, 0.01)]
    [InlineData("statcan-survivors.csv", null, 1, 500.0 / 99_000)]
    [InlineData("statcan-displayed.csv", null, 0, 0.01)]
    [InlineData("ssa.csv", Sex.Female, 1, 0.2)]
    [InlineData("ons.xlsx", Sex.Female, 0, 0.004)]
    [InlineData("ons.xlsx", Sex.Male, 0, 0.005)]
    [InlineData("statcan.xlsx", Sex.Female, 0, 0.004)]
    [InlineData("destatis-life-table.csv", Sex.Female, 0, 0.004)]
    [InlineData("destatis-life-table.csv", Sex.Male, 1, 0.0004)]
    public void ReadLifeTable_GivesTheProbability(string file, Sex? sex, int age, double q) =>
        MortalityFile.ReadLifeTable(Field(file), new() { Sex = sex }).DeathProbability(age, age + 1)
            .ShouldBeNear(q, 1e-12);

    [Theory]
    [InlineData("ssa.csv", 2017)]
    [InlineData("ons.xlsx", 2019)]
    [InlineData("statcan.xlsx", 2017)]
    [InlineData("destatis-life-table.csv", 2023)]
    public void ReadLifeTables_FindsTheYear(string file, int year) =>
        MortalityFile.ReadLifeTables(Field(file), Women).Keys.Should().Equal(year);

    [Theory]
    [InlineData("life-table-with-years-lived.csv", 60, 23.5)]
    [InlineData("ssa.csv", 0, 2.12)]
    public void ReadLifeTable_KeepsTheYearsLived(string file, int age, double expectancy) =>
        MortalityFile.ReadLifeTable(Field(file), Women).LifeExpectancy(age).ShouldBeNear(expectancy, 1e-6);

    [Fact]
    public void ReadLifeTables_RatesNamedByTheirFile_AreNoProbabilities() =>
        MortalityFile.ReadLifeTables(Field("mxF.txt"))[2017].DeathProbability(65, 66)
            .ShouldBeNear(1 - Math.Exp(-0.02), 1e-12);

    [Fact]
    public void ReadRates_UnnamedNumbers_NameTheOptionThatSettlesThem()
    {
        string file = Write(File.ReadAllText(Field("unnamed-probabilities.csv")));
        MortalityFile.ReadRates(file).Warnings.Should().ContainSingle().Which.Text.Should()
            .Contain("ReadOptions.Content");
        MortalityFile.ReadRates(file, new() { Content = FileContent.Probabilities }).Warnings.Should().BeEmpty();
        MortalityFile.ReadRates(file, new() { Content = FileContent.Rates }).Rate(95, 2019).Should().Be(0.3);
    }

    [Theory]
    [InlineData("eurostat-life-expectancy.tsv", "*unit \"YR\"*")]
    [InlineData("gbd-prevalence.csv", "*measure \"Prevalence\"*")]
    public void Read_OtherMeasure_IsRefusedByName(string file, string message)
    {
        ShouldRefuse(() => MortalityFile.Read(Field(file), Women), message);
        ShouldRefuse(() => MortalityFile.ReadRates(Field(file), Women), message);
        ShouldRefuse(() => MortalityFile.Read(Field(file), Women with { Content = FileContent.Deaths }), message);
    }

    [Fact]
    public void Read_Wonder_KeepsCodesYearsAndFiltersApart()
    {
        MortalityData partial = MortalityFile.Read(Field("wonder-partial-year.txt"));
        Cells(partial).Should().Be("0+; 2023-2024; Firearm: 1900 1890; 1000000 1000000");
        MortalityFile.Read(Field("wonder-partial-year.txt"), new() { Year = 2025 }).Warnings
            .Should().Contain(warning =>
                warning.Text.Contains("is partial", StringComparison.Ordinal) && warning.FirstYear == 2025);
        MortalityFile.Read(Field("wonder-open-ended.txt")).Years.Should().Equal(2021);
        MortalityData codes = MortalityFile.Read(Field("wonder-codes.txt"));
        codes.Causes.Should().Equal(
            "Cause one (A09)", "Cause one, other (A09.0)", "Same name (Y06.1)", "Same name (Y07.1)");
        (codes.Deaths(0, 2019, "A09.0"), codes.Deaths(0, 2019, "cause one")).Should().Be((70, 40));
        codes.Causes.Select(CauseGrouping.Icd10Chapters.GroupOf).Should()
            .Equal("infectious", "infectious", "external", "external");
    }

    [Fact]
    public void Read_AgesWithNoPopulation_AreWarnedOf()
    {
        MortalityData data = MortalityFile.Read(Field("wonder-single-ages.txt"));
        MortalityWarning warning = data.Warnings.Should().ContainSingle().Subject;
        (warning.FirstAge, warning.LastAge, warning.FirstYear, warning.LastYear).Should().Be((85, null, 2014, 2019));
        data.SelectAges(83, 84).Warnings.Should().BeEmpty();
    }

    [Fact]
    public void Read_WhoFiles_FollowTheFormatOfEachRow()
    {
        MortalityData data = MortalityFile.Read(
            Field("who-deaths.csv"), Women with { ExposurePath = Field("who-pop.csv") });
        (data.Deaths(65, 2021), data.Exposure(65, 2021), data.Deaths(85, 2021), data.Deaths(85, 2020)).Should()
            .Be((57, 19_000, 216, 69));
        data.Ages.Should().Equal(AgeGrid.Abridged(85));
        data.Causes.Should().Equal("C349", "I219");
    }

    [Fact]
    public void Read_PopulationWithAMedianAge_LeavesItOut()
    {
        MortalityData data = Read(
            "year,age,deaths / 2019,0,1 / 2019,1,1 / 2019,2+,1",
            Women with { ExposurePath = Field("statcan-population.csv") });
        Cells(data).Should().EndWith("; 2010 2110 2210");
        MortalityFile.Read(Field("statcan-population.csv")).Exposure(0, 2019).Should().Be(2010);
    }

    [Fact]
    public void Read_AgesWithASortPrefix_AreGroups()
    {
        var options = new ReadOptions
        {
            Year = 2020,
            Columns = new() { Age = "GRUPEDAD", Deaths = "CUENTA" },
            Duplicates = DuplicateCells.AddDeaths,
        };
        Cells(MortalityFile.Read(Field("sort-prefix.csv"), options)).Should().Be("75-79 80+; 2020; C34: 12 9; ? ?");
    }

    [Fact]
    public void Read_PeriodsAcrossTheTop_StandUnderTheirMiddleYears()
    {
        var north = new Dictionary<string, string> { ["Region, subregion, country or area"] = "Northland" };
        MortalityFile.Read(Field("wpp-periods.xlsx"), new() { Where = north }).TotalDeaths(2017).Should().Be(120.5);
    }

    [Theory]
    [InlineData("eurostat-labels.csv")]
    [InlineData("eurostat-bulk.tsv")]
    [InlineData("czech.csv")]
    [InlineData("who-deaths.csv")]
    public void Read_CodedCauses_FitAReadyGrouping(string file)
    {
        MortalityData data = MortalityFile.Read(Field(file), Women);
        data.GroupCauses(CauseGrouping.Valter).TotalDeaths(data.Years.Last).Should()
            .Be(data.TotalDeaths(data.Years.Last));
    }
}
