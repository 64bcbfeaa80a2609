using System.Globalization;
using System.Text;
using System.Xml.Linq;
using Mortality.IO.Tests.Policies;

namespace Mortality.IO.Tests.Standard;

public sealed class StandardTableFileTests : IDisposable
{
    private const string Ultimate = """
        <Table><MetaData><ScalingFactor>0</ScalingFactor><TableDescription>Later</TableDescription>
        <AxisDef id="Age"><MinScaleValue>62</MinScaleValue><MaxScaleValue>64</MaxScaleValue><Increment>1</Increment></AxisDef></MetaData>
        <Values><Axis>
        <Y t="62">0.25</Y><Y t="63">5E-1</Y><Y t="64">1</Y>
        </Axis></Values></Table>
        """;

    private const string Select = """
        <Table><MetaData><AxisDef id="Age"/><AxisDef id="Duration"/></MetaData><Values>
        <Axis t="60"><Axis><Y t="1"/><Y t="2">0.12</Y></Axis></Axis>
        <Axis t="61"><Axis><Y t="1">0.11</Y><Y t="2">0.22</Y></Axis></Axis>
        </Values></Table>
        """;

    private const string ByYear = """
        <Table><MetaData><AxisDef id="Year"/><AxisDef id="Age"/></MetaData><Values>
        <Axis t="2020"><Axis><Y t="60">0.01</Y><Y t="61">0.02</Y></Axis></Axis>
        <Axis t="2021"><Axis><Y t="60">-0.03</Y><Y t="61">0.04</Y></Axis></Axis>
        </Values></Table>
        """;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("utf-8", "utf-8")]
    [InlineData("utf-16", "utf-8")]
    [InlineData("utf-8", "utf-16")]
    [InlineData("windows-1252", "utf-8")]
    [InlineData("windows-1250", "windows-1250")]
    public void ReadUltimate_InAnyEncoding(string actual, string declared)
    {
        string name = actual == "windows-1250" ? "Mężczyźni" : "Invented – Männer";
        File.WriteAllText(
            folder.PathOf("t.xml"),
            $"\n<?xml version=\"1.0\" encoding=\"{declared}\"?>\n" + Document(Ultimate, name: name).Replace("0.25", " 0,25 ", StringComparison.Ordinal),
            CodePagesEncodingProvider.Instance.GetEncoding(actual) ?? Encoding.GetEncoding(actual));
        UltimateTable table = StandardTableFile.ReadUltimate(folder.PathOf("t.xml"));
        table.Name.Should().Be(name);
        table.Ages.Select(age => (age.Start, table.DeathProbability(age.Start))).Should().Equal((62, 0.25), (63, 0.5), (64, 1));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ReadSelect_DurationsFromOneOrZero(bool fromZero)
    {
        string select = fromZero ? Select.Replace("t=\"1\"", "t=\"0\"", StringComparison.Ordinal).Replace("t=\"2\"", "t=\"1\"", StringComparison.Ordinal) : Select;
        SelectTable table = StandardTableFile.ReadSelect(Write(Document(select + Ultimate)));
        Enumerable.Range(1, 4).Select(year => table.DeathProbability(61, year)).Should().Equal(0.11, 0.22, 0.5, 1);
        (table.SelectPeriod, table.HasProbability(60, 1), table.Notes.Count).Should().Be((2, false, 0));
    }

    [Fact]
    public void ReadImprovementScale_ByYearAndAge()
    {
        ImprovementScale scale = StandardTableFile.ReadImprovementScale(Write(Document(ByYear, "Projection Scale")));
        (scale.Improvement(61, 2020), scale.Improvement(60, 2050), scale.Years).Should().Be((0.02, -0.03, new YearRange(2020, 2021)));
        Refused(Document(ByYear), "*is -0.03*improvement scale*Content*");
        StandardTableFile.Read(Write(Document(ByYear)), new() { Content = StandardTableContent.Improvements }).Should().BeOfType<ImprovementScale>();
        Refused(Document(ByYear.Replace("2021", "20210", StringComparison.Ordinal), "Projection Scale"), "*year 20210 is out of range*");
        Refused(Document(ByYear.Replace("0.04", "4", StringComparison.Ordinal), "Projection Scale"), "*age 61, year 2021 is 4*0.015*");
    }

    [Fact]
    public void Read_ReportsWhatItAssumes()
    {
        StandardTable table = StandardTableFile.Read(Write(Document(Ultimate.Replace(">0.25<", "><", StringComparison.Ordinal), "Termination Voluntary", "Male, ALB")));
        table.Notes.Should().SatisfyRespectively(
            note => note.Should().Contain("Termination Voluntary"),
            note => note.Should().Contain("x + 0.5"),
            note => note.Should().Contain("declares Age 62 to 64, but has values for 63 to 64"));
    }

    [Fact]
    public void Read_SeveralTablesNeedAChoice()
    {
        string text = Document(Ultimate + Ultimate.Replace("0.25", "0.3", StringComparison.Ordinal));
        Refused(text, "*1, \"Later\"; 2, \"Later\"*TableNumber*");
        Refused(text, "*no table 3*", new() { TableNumber = 3 });
        StandardTableFile.ReadUltimate(Write(text), new() { TableNumber = 2 }).DeathProbability(62).Should().Be(0.3);
        FluentActions.Invoking(() => StandardTableFile.ReadUltimate(Write(Document(Select)))).Should().Throw<MortalityFileException>().WithMessage("*ReadSelect*");
    }

    [Theory]
    [InlineData("5E-1", "2.5", "t.xml, line 5, column 20: the value for age 63 is 2.5*")]
    [InlineData("5E-1", "half", "t.xml, line 5, column 20: the value is \"half\"*")]
    [InlineData("5E-1", "", "*no value for age 63*")]
    [InlineData("t=\"63\"", "t=\"62\"", "*age 62 appears twice*")]
    [InlineData("t=\"63\"", "t=\"2000000000\"", "*out of range*")]
    [InlineData("t=\"63\"", "", "*t is \"\"*")]
    [InlineData("<ScalingFactor>0", "<ScalingFactor>3", "*ScalingFactor is \"3\"*")]
    [InlineData("<Increment>1", "<Increment>5", "*steps of \"5\"*")]
    [InlineData("id=\"Age\"", "id=\"Month\"", "*axes are (\"Month\")*")]
    [InlineData("</XTbML>", "", "*not well-formed*")]
    [InlineData("XTbML", "html", "*\"html\" does not belong*")]
    public void Read_RefusesWithThePlace(string good, string bad, string message) => Refused(Document(Ultimate).Replace(good, bad, StringComparison.Ordinal), message);

    [Fact]
    public void Read_KeepsToTheLimits()
    {
        Refused(Document(Ultimate), "*MaxFileBytes*", new() { Limits = new() { MaxFileBytes = 100 } });
        Refused(Document(Ultimate), "*MaxCells*", new() { Limits = new() { MaxCells = 10 } });
        Refused(Document(Ultimate), "*MaxLineLength*", new() { Limits = new() { MaxLineLength = 10 } });
        Refused(Document(string.Concat(Enumerable.Repeat("<Axis>", 100))), "*does not belong*");
    }

    [Fact]
    public void Read_ResolvesNoExternalEntity()
    {
        string other = new Uri(folder.Write("other.txt", "Words from another file")).AbsoluteUri;
        string declaration = $"<!DOCTYPE XTbML [<!ENTITY other SYSTEM \"{other}\">]>";
        FluentActions.Invoking(() => StandardTableFile.Read(Write(declaration + Document(Ultimate, name: "&other;"))))
            .Should().Throw<MortalityFileException>().WithMessage("*undeclared entity*").Which.Message.Should().NotContain("Words from");

        // The other file is no document type, so reading it as one would fail.
        StandardTableFile.Read(Write($"<!DOCTYPE XTbML SYSTEM \"{other}\">" + Document(Ultimate))).Name.Should().Be("Invented");
    }

    [Theory]
    [InlineData(Select + Ultimate, "Mortality")]
    [InlineData(ByYear, "Projection Scale")]
    public void Read_MutatedFilesGiveATableOrAClearError(string tables, string content) =>
        Mutations.ShouldReadOrRefuse(Document(tables, content), folder.PathOf("t.xml"), path => StandardTableFile.Read(path), cases: 200);

    [Theory]
    [InlineData("t17", typeof(UltimateTable), 101)]
    [InlineData("t1137", typeof(SelectTable), 2454)]
    [InlineData("t2583", typeof(ImprovementScale), 106)]
    public void Read_EveryValueOfThePublishedTables(string name, Type kind, int count)
    {
        string path = RealData.File($"xtbml/{name}.xml");
        StandardTable table = StandardTableFile.Read(path);
        table.Should().BeOfType(kind);
        table.Notes.Should().BeEmpty();
        XElement[] cells = [.. XDocument.Load(path).Descendants("Y").Where(cell => cell.Value != "")];
        cells.Should().HaveCount(count);
        foreach (XElement cell in cells)
        {
            int t = (int)cell.Attribute("t");
            Assert.Equal(double.Parse(cell.Value, CultureInfo.InvariantCulture), (table, (int?)cell.Parent.Parent.Attribute("t")) switch
            {
                (SelectTable select, int issueAge) => select.ForIssueAge(issueAge).DeathProbability(issueAge + t - 1),
                (SelectTable select, null) => select.Ultimate.DeathProbability(t),
                (ImprovementScale scale, _) => scale.Improvement(t, 2020),
                _ => ((UltimateTable)table).DeathProbability(t),
            });
        }
    }

    private static string Document(string tables, string content = "Insured Lives Mortality", string name = "Invented") =>
        $"<XTbML><ContentClassification><ContentType>{content}</ContentType><TableName>{name}</TableName></ContentClassification>\n{tables}</XTbML>";

    private string Write(string text) => folder.Write("t.xml", text);

    private void Refused(string text, string message, StandardTableReadOptions options = null) =>
        FluentActions.Invoking(() => StandardTableFile.Read(Write(text), options)).Should().Throw<MortalityFileException>().WithMessage(message);
}
