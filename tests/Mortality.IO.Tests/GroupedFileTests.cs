namespace Mortality.IO.Tests;

/// <summary>The ready groupings on causes as the readers label them.</summary>
public sealed class GroupedFileTests : FileTest
{
    private static readonly CauseGrouping[] Ready =
        [CauseGrouping.Icd10Chapters, CauseGrouping.Valter, CauseGrouping.UlcinaiteTomas, CauseGrouping.Guan];

    [Fact]
    public void GroupCauses_CodesNamesAndTheRemainder_KeepEveryDeath()
    {
        MortalityData data = Read("year,age,cause,deaths / 2021,60,All causes,100 / 2021,60,C00-D48 Neoplasms,30"
            + " / 2021,60,A17.0† Meningitis,2 / 2021,60,COVID-19 (U07.1),8");
        foreach (MortalityData grouped in Ready.Select(data.GroupCauses))
        {
            (grouped.TotalDeaths(2021), grouped.Deaths(60, 2021, "neoplasms")).Should().Be((100, 30));
        }
    }

    [Fact]
    public void GroupCauses_NervousSystemWithTheSenseOrgans_IsNervousWithAWarning()
    {
        MortalityData data = Read("year,age,cause,deaths / 2021,60,Nerves and senses (G00-H95),7 / 2021,60,I21,3");
        foreach (MortalityData grouped in Ready.Take(2).Select(data.GroupCauses))
        {
            grouped.Deaths(60, 2021, "nervous").Should().Be(7);
            grouped.Warnings.Except(data.Warnings).Should().ContainSingle().Which.Text.Should().StartWith("All of \"Nerves");
        }
    }

    [Fact]
    public void GroupCauses_EveryCodeOfAWhoFile_IsPlacedByEveryReadyGrouping()
    {
        var options = new ReadOptions { Sex = Sex.Female, Year = 2021, Where = new Dictionary<string, string> { ["Country"] = "4290" } };
        MortalityData data = MortalityFile.Read(RealData.File("offices/who-morticd10_part6.zip"), options);
        Ready.Select(grouping => data.GroupCauses(grouping).Deaths(65, 2021)).Should().AllBeEquivalentTo(2187.0);
    }

    [Theory]
    [InlineData("infectious", "infectious")]
    [InlineData("neoplasms", "lung_cancer other_neoplasms")]
    [InlineData("blood", "blood")]
    [InlineData("endocrine", "diabetes other_endocrine")]
    [InlineData("mental", "dementia other_mental")]
    [InlineData("nervous", "alzheimer_degenerative other_nervous")]
    [InlineData("heart", "ischaemic_heart other_heart")]
    [InlineData("cerebrovascular", "cerebrovascular")]
    [InlineData("other-circulatory", "other_circulatory")]
    [InlineData("acute-respiratory", "acute_respiratory")]
    [InlineData("other-respiratory", "other_respiratory")]
    [InlineData("digestive", "digestive")]
    [InlineData("skin-musculoskeletal", "skin_musculoskeletal")]
    [InlineData("genitourinary-maternal", "genitourinary_maternal")]
    [InlineData("perinatal-congenital", "perinatal_congenital")]
    [InlineData("external", "external")]
    public void HcdShortList_AgreesWithTheNamedCausesOfTheSameDeaths(string group, string parts)
    {
        (MortalityData numbered, MortalityData named) = American;
        numbered.Deaths(60, 2018, group).Should().BeApproximately(parts.Split(' ').Sum(cause => named.Deaths(60, 2018, cause)), 0.1);
    }

    private static (MortalityData, MortalityData) American => american ??= (
        MortalityFile.Read(RealData.File("hcd/USA_d_short_idr.csv"), Women).GroupCauses(CauseGrouping.HcdShortList),
        MortalityFile.Read(RealData.File("panels/usa-21-causes.csv"), Women));

    private static ReadOptions Women => new() { Sex = Sex.Female, Year = 2018 };

    private static (MortalityData, MortalityData)? american;
}
