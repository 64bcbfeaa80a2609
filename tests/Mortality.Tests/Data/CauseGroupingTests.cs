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
    public void GroupOf_StandardGroupings(string cause, string chapter, string valter, string ulcinaite, string guan) =>
        new[] { CauseGrouping.Icd10Chapters, CauseGrouping.Valter, CauseGrouping.UlcinaiteTomas, CauseGrouping.Guan }
            .Select(grouping => grouping.GroupOf(cause)).Should().Equal(chapter, valter, ulcinaite, guan);

    [Theory]
    [InlineData("F00-F99", "*only partly*dementia*")]
    [InlineData("cancer", "*not an ICD-10 code*")]
    public void GroupOf_CannotBePlaced_Refused(string cause, string message) =>
        CauseGrouping.UlcinaiteTomas.Invoking(g => g.GroupOf(cause)).Should().Throw<ArgumentException>().WithMessage(message);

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
}
