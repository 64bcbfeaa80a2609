using System.Globalization;
using System.Text;

namespace Mortality.IO.Tests;

public sealed class TableFileTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("id,value\na,1234.5\n", 2)]
    [InlineData("Report, final\r\n\r\nID;Value\r\n\r\na;1.234,5\r\nSource: an office; 2020\r\n", 5)]
    [InlineData("sep=|\rid|value|\r\"a\"|\"1,234.5\"|\r||\r", 3)]
    [InlineData("The id and value\n\n  id\u00A0  value\n   a  1234.5\n", 4)]
    [InlineData("\"two\nlines\"\nid\tvalue\na\t1\u00A0234,5", 4)]
    public void Read_FindsTheTableAndCountsLines(string text, int line)
    {
        using TableFile table = Open(text);
        table.Read().Should().BeTrue();
        (table.Text(0), table.Number(1), table.Line).Should().Be(("a", 1234.5, line));
        table.Read().Should().BeFalse();
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("windows-1252", false)]
    public void Read_Decodes(string name, bool marked)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        File.WriteAllBytes(folder.PathOf("t.csv"), [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes("id,value\nCœur 1–4,1\n")]);
        using TableFile table = Open(null);
        table.Read();
        (table.Header[0], table.Text(0), table.Notes.Count()).Should().Be(("id", "Cœur 1–4", name == "windows-1252" ? 1 : 0));
    }

    [Theory]
    [InlineData("1,234", "2,5", 1.234)]
    [InlineData("1,234", "2.5", 1234)]
    [InlineData("1,234", "1,000,000", 1234)]
    [InlineData("1.234", "1.000.000", 1234)]
    [InlineData("1.234", "0.125", 1.234)]
    [InlineData("12,34,567", "1", 1234567)]
    [InlineData("1'234.5", "1", 1234.5)]
    [InlineData("1,5E+03", "1", 1500)]
    [InlineData("１２ p", "1", 12)]
    public void Number_IsSettledByLaterRows(string first, string second, double expected)
    {
        using TableFile table = Open($"id;value\na;{first}\nb;{second}\n");
        table.Read();
        table.Number(1).Should().Be(expected);
    }

    [Theory]
    [InlineData("03/04/2010", "13/04/2010")]
    [InlineData("4/3/2010 0:00", "4/13/2010")]
    [InlineData("03.04.2010", "")]
    [InlineData("2010-04-03T10:00:00Z", "")]
    [InlineData("20100403", "")]
    [InlineData("03APR2010", "")]
    [InlineData("3rd April 2010", "")]
    [InlineData("Apr 3, 2010 1:00 PM", "")]
    public void Date_ReadsTheUsualSpellings(string first, string second)
    {
        using TableFile table = Open($"id;value\na;{first}\n1b;{second}\n");
        table.Read();
        table.Date(1).Should().Be(new DateOnly(2010, 4, 3));
    }

    [Theory]
    [InlineData("a;1,234\n", false, "t.csv, line 2, column 2: \"value\" is \"1,234\"*1234 or 1.234*ReadOptions.DecimalSeparator*")]
    [InlineData("a;1.5\nb;2,5\n", false, "*line 3*\"2,5\"*decimal mark is '.'*")]
    [InlineData("a;1e999\n", false, "*\"1e999\"*finite*")]
    [InlineData("a;1;2\n", false, "*line 2, column 3*only 2 columns*")]
    [InlineData("1;1\n2", false, "*line 3*stops short*")]
    [InlineData("a;1\nb;\"2\n", false, "*line 3*never closes*")]
    [InlineData("a;03/04/2010\n", true, "*2010-04-03 or 2010-03-04*DateOrder*")]
    [InlineData("a;13/04/2010\nb;04/13/2010\n", true, "*line 3*DayFirst*")]
    [InlineData("a;31/12/10\n", true, "*four digits*")]
    [InlineData("a;2010-02-30\n", true, "*must be a date*")]
    public void Read_Fault_IsNamed(string rows, bool dates, string message) => FluentActions.Invoking(() =>
    {
        using TableFile table = Open("id;value\n" + rows);
        while (table.Read())
        {
            _ = dates ? table.Date(1)?.DayNumber : table.Number(1);
        }
    }).Should().Throw<MortalityFileException>().WithMessage(message);

    [Theory]
    [InlineData("40|40.0|Y40|age 40|40 years|X40", "40 ")]
    [InlineData("<1|< 1 year|Under 1|Y_LT1|less than 1 year|Infants|0-0", "0 1")]
    [InlineData("1-4|1–4|01-04|1 to 4 years|Y1-4|Y1T4|age_1_4|[1,5)|1 bis unter 5 Jahre|De 1 à 4 ans|Aged 1 - 4", "1 5")]
    [InlineData("85+|85 +|85 years and over|85 and older|Y_GE85|>=85|≥85|85plus|85+ years|85 ans ou plus|>84|85 & over|85 y más", "85 2147483647")]
    [InlineData("4-Jan|-3|9-5|1.5|forty|7 days|", " ")]
    public void AgeLabel_ReadsTheUsualSpellings(string labels, string expected)
    {
        foreach (string text in labels.Split('|'))
        {
            AgeLabel? label = AgeLabel.Parse(text);
            string.Create(CultureInfo.InvariantCulture, $"{label?.Start} {label?.End}").Should().Be(expected, text);
        }
    }

    private TableFile Open(string text) => new(
        text is null ? folder.PathOf("t.csv") : folder.Write("t.csv", text),
        new ReadOptions(),
        new(row => row.Count(name => Words.Key(name) is "id" or "value"), "It needs id and value."));
}
