namespace Mortality.Tests.Data;

public class CauseGroupingTests
{
    [Theory]
    [InlineData("G30.9", "nervous", "nervous", "dementia", "miscellaneous")]
    [InlineData("i214", "circulatory", "circulatory", "circulatory", "cardiovascular")]
    [InlineData("I80-I99", "circulatory", "circulatory", "circulatory", "miscellaneous")]
    [InlineData("D10", "neoplasms", "neoplasms", "other", "miscellaneous")]
    [InlineData("Diabetes mellitus (E10–E14)", "endocrine", "other", "other", "diabetes")]
    [InlineData("N13.6", "genitourinary", "other", "other", "genitourinary")]
    [InlineData("N13.5", "genitourinary", "other", "other", "miscellaneous")]
    [InlineData("*U01.4", "special", "other", "external", "miscellaneous")]
    [InlineData("G20-21", "nervous", "nervous", "dementia", "miscellaneous")]
    [InlineData("C00-D48 Neoplasms", "neoplasms", "neoplasms", "neoplasms", "neoplasms")]
    [InlineData("J00–J99: Diseases of the respiratory system", "respiratory", "respiratory", "respiratory", "respiratory")]
    [InlineData("Circulatory diseases I00 - I99", "circulatory", "circulatory", "circulatory", "cardiovascular")]
    [InlineData("#Salmonella (A01-A02) (GR113-001)", "infectious", "other", "other", "infectious")]
    [InlineData("Lung (ICD-10 C33 to C34), all sites", "neoplasms", "neoplasms", "neoplasms", "neoplasms")]
    [InlineData("A17.0†", "infectious", "other", "other", "infectious")]
    [InlineData("A17.0+ G01* Meningitis", "infectious", "other", "other", "infectious")]
    [InlineData("Dementia (G30.1†, F00.1*)", "nervous", "nervous", "dementia", "miscellaneous")]
    [InlineData("G01*", "nervous", "nervous", "other", "miscellaneous")]
    [InlineData("I10X", "circulatory", "circulatory", "circulatory", "cardiovascular")]
    [InlineData("I21.-", "circulatory", "circulatory", "circulatory", "cardiovascular")]
    [InlineData("A_B", "infectious", "other", "other", "infectious")]
    [InlineData("C33_C34", "neoplasms", "neoplasms", "neoplasms", "neoplasms")]
    [InlineData("N13", "genitourinary", "other", "other", "genitourinary")]
    [InlineData("G00-G99 excluding G20-G30", "nervous", "nervous", "other", "miscellaneous")]
    [InlineData("U071", "special", "other", "other", "miscellaneous")]
    [InlineData("U00-U99", "special", "other", "other", "miscellaneous")]
    [InlineData("Suicide (*U03,X60-X84,Y87.0)", "external", "external", "external", "miscellaneous")]
    [InlineData("Other acute (J20-J22,U04)", "respiratory", "respiratory", "respiratory", "respiratory")]
    [InlineData("Diabetes (*U01,E10-E14)", "endocrine", "other", "other", "diabetes")]
    [InlineData("all other causes", "all other causes", "other", "other", "miscellaneous")]
    public void GroupOf_StandardGroupings(string cause, string chapter, string valter, string ulcinaite, string guan) =>
        new[] { CauseGrouping.Icd10Chapters, CauseGrouping.Valter, CauseGrouping.UlcinaiteTomas, CauseGrouping.Guan }
            .Select(grouping => grouping.GroupOf(cause)).Should().Equal(chapter, valter, ulcinaite, guan);

    [Theory]
    [InlineData("F00-F99", "*only partly*dementia*")]
    [InlineData("Lack of vitamin B12", "*not an ICD-10 code*")]
    [InlineData("Cancers excluding C33-C34", "*not an ICD-10 code*")]
    [InlineData("I", "*not an ICD-10 code*")]
    [InlineData("C00-E90", "*only partly*neoplasms*")]
    [InlineData("cancer", "*not an ICD-10 code*")]
    public void GroupOf_CannotBePlaced_Refused(string cause, string message) =>
        CauseGrouping.UlcinaiteTomas.Invoking(g => g.GroupOf(cause)).Should().Throw<ArgumentException>().WithMessage(message);

    [Theory]
    [InlineData("F00-F99")]
    [InlineData("senility")]
    public void With_PlacesACauseThatWasRefused(string cause)
    {
        CauseGrouping grouping = CauseGrouping.UlcinaiteTomas.With(cause, "Dementia");
        Grouped(grouping, cause, "G30", "I21").Should().Equal(("circulatory", 4), ("dementia", 3));
        grouping.With("I21", "heart").GroupOf("I21").Should().Be("heart");
    }

    [Fact]
    public void GroupCauses_WhatIsNotWhollyInItsGroup_IsWarnedOf()
    {
        MortalityData data = Data("C00-D48 Neoplasms", "I21", "all other causes");
        data.GroupCauses(CauseGrouping.Guan).Warnings.Select(warning => warning.Text).Should().SatisfyRespectively(
            text => text.Should().StartWith("All of \"C00-D48 Neoplasms\" was put in \"neoplasms\""),
            text => text.Should().StartWith("\"all other causes\" has no codes and was put in \"miscellaneous\""));
        data.Rates.GroupCauses(CauseGrouping.Valter).Warnings.Should().ContainSingle();
        data.GroupCauses(CauseGrouping.Icd10Chapters).Causes.Should().Equal("neoplasms", "circulatory", "all other causes");
    }

    [Fact]
    public void ByIcd10_OwnGroups_AllowNoStrayCodes() => CauseGrouping.ByIcd10([("infectious", "A00-B99"), ("covid", "U07")])
        .Invoking(grouping => grouping.GroupOf("A00-B99, U07.1")).Should().Throw<ArgumentException>().WithMessage("*only partly*");

    [Fact]
    public void GroupCauses_LettersAndNumerals_AreToldApartByTheOtherCauses()
    {
        Grouped(CauseGrouping.Valter, "I", "C00-D48").Should().Equal(("circulatory", 1), ("neoplasms", 2));
        Grouped(CauseGrouping.Valter, "One (I)", "IX. Nine", "XX").Should().Equal(("circulatory", 2), ("external", 4), ("other", 1));
        FluentActions.Invoking(() => Grouped(CauseGrouping.Valter, "I", "VII", "C34")).Should().Throw<ArgumentException>();
    }

    [Fact]
    public void ByName_FindsACauseByItsCodeOrItsName() =>
        new[] { "Lung (C34)", "Colon (C18)", "Stroke (I64)" }.Select(CauseGrouping.ByName([("cancer", ["lung", "C18"])], "other").GroupOf)
            .Should().Equal("cancer", "cancer", "other");

    [Fact]
    public void HcdShortList_NamesItsNumbersAndNoOthers()
    {
        Grouped(CauseGrouping.HcdShortList, "16", "2", "all other causes").Should().Equal(("neoplasms", 2), ("external", 1), ("all other causes", 4));
        FluentActions.Invoking(() => CauseGrouping.HcdShortList.GroupOf("17")).Should().Throw<ArgumentException>().WithMessage("*1 to 16*ByName*");
    }

    [Fact]
    public void ByIcd10_OverlappingGroups_Refused() =>
        FluentActions.Invoking(() => CauseGrouping.ByIcd10([("a", "I00-I25"), ("b", "I25.1")])).Should().Throw<ArgumentException>().WithMessage("*share codes*");

    [Fact]
    public void GroupCauses_MisspeltOrUnplacedCause_Refused()
    {
        MortalityData data = new SimulatedPopulation().Generate(1);
        data.Invoking(d => d.GroupCauses(CauseGrouping.ByName([("brain", ["dementa"])], "other"))).Should().Throw<ArgumentException>().WithMessage("No cause \"dementa\"*");
        data.Invoking(d => d.GroupCauses(CauseGrouping.ByName([("brain", ["dementia"])]))).Should().Throw<ArgumentException>().WithMessage("*none of the groups*");
    }

    [Theory]
    [InlineData("australia")]
    [InlineData("usa-single-ages")]
    public void GroupCauses_RealChapters_KeepEveryDeath(string panel)
    {
        MortalityData data = Panels.Read(panel, Sex.Male), grouped = data.GroupCauses(CauseGrouping.Valter);
        grouped.Causes.Should().HaveCount(7);
        grouped.TotalDeaths(2005).ShouldBeNear(data.TotalDeaths(2005), 1e-14);
        grouped.Deaths(70, 2005, "circulatory").Should().Be(data.Deaths(70, 2005, "I00-I99"));
    }

    /// <summary>Causes with 1, 2, 4 and so on deaths, so that a sum shows its parts.</summary>
    private static MortalityData Data(params string[] causes) => MortalityData.Create(
        AgeGrid.Open([0]), new(2020, 2020), causes, (_, _, cause) => 1 << Array.IndexOf(causes, cause), (_, _) => 100);

    private static IEnumerable<(string, double)> Grouped(CauseGrouping grouping, params string[] causes)
    {
        MortalityData grouped = Data(causes).GroupCauses(grouping);
        return grouped.Causes.Select(cause => (cause, grouped.Deaths(0, 2020, cause)));
    }
}
