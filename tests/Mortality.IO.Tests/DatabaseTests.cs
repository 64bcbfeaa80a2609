namespace Mortality.IO.Tests;

/// <summary>Invented numbers in the layouts of the public databases.</summary>
public sealed class DatabaseTests : FileTest
{
    internal const string Hmd = " (period 1x1), \tLast modified: 01 Jan 2020;  Methods Protocol: v6 (2017) /  /   Year   Age   Female   Male   Total / ";

    internal const string Tables = "Ruritania, Life tables (period 5x1), Females\tLast modified: 01 Jan 2020 /  / Year Age mx qx ax lx dx Lx Tx ex / "
        + "2000 0 0.10870 0.10000 0.20 100000 10000 92000 452000 4.52 / 2000 1-4 0.20000 0.50000 1.00 90000 45000 225000 360000 4.00 / "
        + "2000 5+ 0.33333 1.00000 3.00 45000 45000 135000 135000 3.00";

    internal const string Hcd = "country,year,sex,list,agf,cause,total,d80,d85p,d85,d90p,d90,d95p / X,2000,2,short,3,0,10,1,9,2,7,3,4 / X,2000,2,short,3,1,4,0,4,1,3,1,2 / "
        + "X,2000,2,short,3,2,6,1,5,1,4,2,2 / X,2001,2,short,1,0,9,3,6,.,.,.,. / X,2001,2,short,1,1,3,1,2,.,.,.,. / X,2001,2,short,1,2,6,2,4,.,.,.,.";

    internal const string Wonder = "\"Notes\"\t\"Ten-Year Age Groups\"\t\"Ten-Year Age Groups Code\"\t\"Race\"\t\"Race Code\"\tDeaths\tPopulation\tCrude Rate / "
        + "\t\"< 1 year\"\t\"1\"\t\"A\"\t\"1-1\"\t10\t100\tUnreliable / \t\"< 1 year\"\t\"1\"\t\"B\"\t\"2-2\"\t20\t200\t9.5 / \"Total\"\t\"< 1 year\"\t\"1\"\t\t\t30\t300\t9.5 / "
        + "\t\"1-4 years\"\t\"1-4\"\t\"A\"\t\"1-1\"\tSuppressed\t400\tSuppressed / \t\"1-4 years\"\t\"1-4\"\t\"B\"\t\"2-2\"\t15\t500\t1.5 / "
        + "\t\"5-14 years\"\t\"5-14\"\t\"B\"\t\"2-2\"\t12\t600\t1.5 / \t\"Not Stated\"\t\"NS\"\t\"B\"\t\"2-2\"\t11\tNot Applicable\tNot Applicable / "
        + "\"---\" / \"Dataset: Invented, 1999-2020\" / \"Query Parameters:\" / \"Gender: Male\" / \"Year/Month: 2016; 2017;\" / \"2018\" / \"Show Zero Values: False\" / ";

    private static readonly ReadOptions Women = new() { Sex = Sex.Female };

    [Fact]
    public void Read_HmdRatesAndExposure_GiveDeaths()
    {
        string rates = Write("Ruritania, Total Population, Death rates" + Hmd + "2000 109 0.500000 . 0.500000 / 2000 110+ . . .", "m.txt");
        string exposure = Write("Ruritania, Total Population, Exposure to risk" + Hmd + "2000 109 3.00 0.00 3.00 / 2000 110+ 0.00 0.00 0.00", "e.txt");
        Cells(MortalityFile.Read(rates, Women with { ExposurePath = exposure })).Should().Be("109 110+; 2000; all: 1.5 0; 3 0");
        MortalityRates alone = MortalityFile.ReadRates(rates, Women, out IReadOnlyList<DataNote> notes);
        (alone.Rate(109, 2000), alone.HasRate(110, 2000), notes.Single().Count).Should().Be((0.5, false, 1));
        ShouldRefuse(() => MortalityFile.Read(exposure, Women with { ExposurePath = rates }), "e.txt*no column of deaths*");
        ShouldRefuse(() => MortalityFile.Read(rates, Women with { ExposurePath = rates }), "*given as the exposure*");
    }

    [Fact]
    public void Read_HmdCutInsideItsLastNumber_IsRefused() => ShouldRefuse(
        () => MortalityFile.Read(Folder.Write("d.txt", "Year  Age  Female\n" + string.Join('\n', Enumerable.Range(1, 5).Select(age => $"2000  {age}  123.45"))[..^4])),
        "*line 6*cut off*");

    [Fact]
    public void ReadLifeTables_KeepsTheFilesOwnColumns()
    {
        LifeTable table = MortalityFile.ReadLifeTables(Write(Tables))[2000];
        new[] { table.DeathProbability(0, 1), table.DeathProbability(1, 5), table.YearsLived(1), table.Rate(5) }.ShouldBeNear([0.1, 0.5, 2.25, 0.33333], 1e-12);
        table.LifeExpectancy(0).ShouldBeNear(4.52, 1e-5);
        MortalityFile.ReadRates(Write(Tables)).Rate(0, 2000).Should().Be(0.1087);
        MortalityData stationary = Read(Tables);
        stationary.Exposure(1, 2000).ShouldBeNear(225_000, 1e-12);
        stationary.Info.Sex.Should().Be(Sex.Female);
        ShouldNote(stationary, "100,000 births", 1);
    }

    [Theory]
    [InlineData("age,qx / 60,0.1 / 61,0.5 / 62,1", true)]
    [InlineData("x,lx / 60,1000 / 61,900 / 62,450 / 63,0", true)]
    [InlineData("Age,qx (per 1000) / 60,100 / 61,500", false)]
    [InlineData("age,qx / 60,0.1 / 61,0.5 / 62+,1", false)]
    public void ReadLifeTable_NeedsNoYear(string text, bool complete)
    {
        LifeTable table = MortalityFile.ReadLifeTable(Write(text));
        table.Survival(60, 62).ShouldBeNear(0.45, 1e-14);
        table.IsComplete.Should().Be(complete);
    }

    [Fact]
    public void Read_HcdWithAChangingOpenGroup_TakesTheAgesThatAllYearsShare()
    {
        string exposure = Write("country,year,sex,agf,total,e80,e85p,e85,e90p / X,2000,2,2,30,10,20,15,5 / X,2001,2,2,70,30,40,35,5", "e.csv");
        MortalityData data = Read(Hcd, new() { ExposurePath = exposure });
        Cells(data).Should().Be("80-84 85+; 2000-2001; 1: 0 4 1 2; 2: 1 5 2 4; 10 20 30 40");
        ShouldNote(data, "change from year to year", 1);
        Cells(Read(Hcd, new() { Year = 2000 })).Should().StartWith("80-84 85-89 90-94 95+; 2000; 1: 0 1 1 2;");
    }

    [Theory]
    [InlineData("False", "?")]
    [InlineData("True", "12")]
    public void Read_Wonder_TakesAHiddenRowForZeroOnlyIfSuppressedRowsAreShown(string shown, string deaths)
    {
        MortalityData data = Read(Wonder + $"\"Show Suppressed: {shown}\" / \"---\"");
        Cells(data).Should().Be($"0 1-4 5-14; 2017; all: 30 ? {deaths}; 300 900 ?");
        data.Info.Sex.Should().Be(Sex.Male);
        ShouldNote(data, "Total rows", 1);
        ShouldNote(data, "unknown age", 1);
        ShouldNote(data, "2016-2018", 1);
    }
}
