using System.Globalization;
using System.Xml.Linq;

namespace Mortality.IO.Tests.Standard;

/// <summary>XTbML with age steps, by age and year, with the opposite sign, and with factors.</summary>
public sealed class TableKindTests : FileTest
{
    private static readonly string Abridged = Table(1, (0, 0.1), (1, 0.04)) + Table(5, (5, 0.01), (10, 0.5), (15, 1));

    [Fact]
    public void ReadUltimate_Abridged_KeepsSurvivalOverEachGroupAndWarnsOfTheLast()
    {
        string path = Xml("Abridged table", "Population Mortality", Abridged);
        foreach (LifeTable table in new[] { StandardTableFile.ReadUltimate(path).ToLifeTable(), MortalityFile.ReadLifeTable(path) })
        {
            new[] { table.Survival(0, 1), table.Survival(1, 5), table.Survival(5, 10), table.Survival(10, 11) }
                .ShouldBeNear([0.9, 0.96, 0.99, Math.Pow(0.5, 0.2)], 1e-14);
            table.Warnings.Should().ContainSingle().Which.FirstAge.Should().Be(15);
        }
    }

    [Fact]
    public void ReadUltimate_StepsOfUnknownMeaning_NeedTheOption()
    {
        string path = Xml("Invented", "Population Mortality", Table(2, (60, 0.19), (62, 0.76)));
        ShouldRefuse(() => StandardTableFile.Read(path), "*Content to AbridgedProbabilities*DeathProbabilities*");
        Probabilities(StandardTableFile.ReadUltimate(path, As(StandardTableContent.DeathProbabilities))).ShouldBeNear([0.19, 0.38, 0.76], 1e-15);
        double second = 1 - Math.Sqrt(0.24);
        Probabilities(StandardTableFile.ReadUltimate(path, As(StandardTableContent.AbridgedProbabilities)))
            .ShouldBeNear([0.1, 0.1, second, second], 1e-15);
    }

    [Theory]
    [InlineData("Duration")]
    [InlineData("Duation")]
    [InlineData("Duratoin")]
    public void ReadSelect_IssueAgesInStepsAndAMisspeltAxis(string axis)
    {
        SelectTable table = StandardTableFile.ReadSelect(Xml("Invented", "Insured Lives Mortality", Grid(2, axis, 1, (40, [0.01, 0.02]), (42, [0.04, 0.18]))));
        new[] { table.DeathProbability(41, 1), table.DeathProbability(41, 2) }.ShouldBeNear([0.02, 0.06], 1e-15);
        table.Notes.Should().ContainSingle().Which.Should().Contain("interpolated");
    }

    [Fact]
    public void ReadGenerational_GivesEachYearAndEachCohort()
    {
        string path = Xml("Invented", "Generational Mortality", Grid(1, "Year", 2020, (60, [0.1, 0.05]), (61, [0.3, 0.2]), (62, [1, 1])));
        GenerationalTable table = StandardTableFile.ReadGenerational(path);
        Probabilities(table.ForYear(2021)).Should().Equal(0.05, 0.2, 1);
        foreach (MortalityRates rates in new[] { table.ToRates(), MortalityFile.ReadRates(path) })
        {
            rates.FinalAge.Should().Be(62);
            rates.CohortTable(60, 2020, LifeTableConvention.UniformDeaths).Survival(60, 62).ShouldBeNear(0.9 * 0.8, 1e-15);
        }

        MortalityFile.ReadLifeTables(path)[2020].Survival(60, 62).ShouldBeNear(0.9 * 0.7, 1e-15);
        ShouldRefuse(() => StandardTableFile.ReadUltimate(path), "*ReadGenerational*ForYear*");
        ShouldRefuse(() => MortalityFile.ReadLifeTable(path), "*ReadOptions.Year*");
        MortalityFile.ReadLifeTable(path, new() { Year = 2021 }).Survival(60, 61).ShouldBeNear(0.95, 1e-15);
    }

    [Theory]
    [InlineData("Values are negative reflecting rate of decrease in the mortality rate.", true)]
    [InlineData("Negative values indicate a reduction.", true)]
    [InlineData("Negative values indicate an increase.", false)]
    [InlineData("There was negative improvement at some ages.", false)]
    [InlineData("", false)]
    public void ReadImprovementScale_MostlyNegative_IsTurnedOnlyOnTheFilesWord(string comments, bool turned)
    {
        string path = Xml("Invented", "Projection Scale", Table(1, (60, -0.02), (61, -0.01), (62, 0.005)), comments);
        if (turned)
        {
            ImprovementScale scale = StandardTableFile.ReadImprovementScale(path);
            (scale.Improvement(60, 2020), scale.Improvement(62, 2020), scale.Notes.Count).Should().Be((0.02, -0.005, 1));
        }
        else
        {
            ShouldRefuse(() => StandardTableFile.Read(path), "*Content to Changes*Improvements*");
        }

        StandardTableFile.ReadImprovementScale(path, As(StandardTableContent.Changes)).Improvement(60, 2020).Should().Be(0.02);
        StandardTableFile.ReadImprovementScale(path, As(StandardTableContent.Improvements)).Improvement(60, 2020).Should().Be(-0.02);
    }

    [Theory]
    [InlineData("Adjustment factors", "Annuitant Mortality", 0.8, "*holds factors*not probabilities of death*", StandardTableContent.DeathProbabilities)]
    [InlineData("Invented", "Selection Factors", 0.2, "*holds factors*", StandardTableContent.DeathProbabilities)]
    [InlineData("Invented", "Projection Scale", 0.98, "*holds factors*not yearly improvements*", StandardTableContent.Improvements)]
    [InlineData("Scale Z", "Annuitant Mortality", 0.01, "*named as an improvement scale*", StandardTableContent.Improvements)]
    public void Read_OtherQuantities_AreRefusedUnlessTheCallerKnowsBetter(
        string name, string type, double value, string message, StandardTableContent content)
    {
        string path = Xml(name, type, Table(1, (60, value), (61, value)));
        ShouldRefuse(() => StandardTableFile.Read(path), message);
        StandardTableFile.Read(path, As(content)).Name.Should().Be(name);
    }

    [Theory]
    [InlineData("t17")]
    [InlineData("t1041")]
    [InlineData("t1137")]
    [InlineData("t1439")]
    [InlineData("t1441")]
    [InlineData("t1501")]
    [InlineData("t2581")]
    [InlineData("t2583")]
    [InlineData("t3265")]
    [InlineData("t23004")]
    public void Read_PublishedTables_GiveEveryValue(string name)
    {
        string path = RealData.File($"xtbml/{name}.xml");
        StandardTable table = StandardTableFile.Read(path);
        XElement[] cells = [.. XDocument.Load(path).Descendants("Y").Where(cell => cell.Value != "")];
        double Found(XElement cell, int i) => (table, (int?)cell.Parent.Parent.Attribute("t"), (int)cell.Attribute("t")) switch
        {
            (SelectTable select, int issueAge, int year) => select.DeathProbability(issueAge, year),
            (SelectTable select, null, int age) => select.Ultimate.DeathProbability(age),
            (GenerationalTable all, int age, int year) => all.DeathProbability(age, year),
            (ImprovementScale scale, _, int age) => scale.Improvement(age, 2020) * (name == "t1441" ? -1 : 1),
            (_, _, int age) => 1 - Enumerable.Range(age, i + 1 < cells.Length ? (int)cells[i + 1].Attribute("t") - age : 1)
                .Aggregate(1.0, (alive, x) => alive * (1 - ((UltimateTable)table).DeathProbability(x))),
        };
        cells.Length.Should().BeGreaterThan(17);
        cells.Select((cell, i) => Math.Abs(Found(cell, i) - double.Parse(cell.Value, CultureInfo.InvariantCulture))).Max().Should().BeLessThan(1e-15);
    }

    [Fact]
    public void Improve_AustralianTableByItsOwnScale_LowersMortality() =>
        StandardTableFile.ReadUltimate(RealData.File("xtbml/t1439.xml"))
            .Improve(StandardTableFile.ReadImprovementScale(RealData.File("xtbml/t1441.xml")), 2006, 2026)
            .DeathProbability(65).Should().BeApproximately(0.0061, 0.00005);

    [Fact]
    public void Read_PublishedFactors_AreRefused()
    {
        string path = RealData.File("xtbml/t3139.xml");
        ShouldRefuse(() => StandardTableFile.Read(path), "*holds factors*");
    }

    private static StandardTableReadOptions As(StandardTableContent content) => new() { Content = content };

    private static IEnumerable<double> Probabilities(UltimateTable table) => table.Ages.Select(age => table.DeathProbability(age.Start));

    private static string Values(IEnumerable<(int Key, double Value)> cells) =>
        $"<Axis>{string.Concat(cells.Select(cell => Invariant($"<Y t=\"{cell.Key}\">{cell.Value}</Y>")))}</Axis>";

    private static string Table(int step, params (int Age, double Value)[] cells) => Part(step, "", Values(cells));

    private static string Grid(int step, string axis, int first, params (int Age, double[] Values)[] rows) => Part(
        step,
        $"<AxisDef id=\"{axis}\"/>",
        string.Concat(rows.Select(row => Invariant($"<Axis t=\"{row.Age}\">{Values(row.Values.Select((value, i) => (first + i, value)))}</Axis>"))));

    private static string Part(int step, string secondAxis, string values) => Invariant(
        $"<Table><MetaData><AxisDef id=\"Age\"><Increment>{step}</Increment></AxisDef>{secondAxis}</MetaData><Values>{values}</Values></Table>");

    private string Xml(string name, string type, string tables, string comments = "") => Write(
        $"<XTbML><ContentClassification><ContentType>{type}</ContentType><TableName>{name}</TableName>"
        + $"<Comments>{comments}</Comments></ContentClassification>{tables}</XTbML>",
        "t.xml");
}
