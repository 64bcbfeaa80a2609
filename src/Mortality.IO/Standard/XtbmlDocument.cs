using System.Text;
using System.Text.RegularExpressions;
using System.Xml;

namespace Mortality.IO;

/// <summary>A number in an XTbML file, with the values of its one or two axes and its place. A blank has no value.</summary>
internal readonly record struct XtbmlCell(int? Outer, int Inner, double? Value, int Line, int Column);

/// <summary>One Table element: the text of its metadata and of each axis definition, by element name, and its cells.</summary>
internal sealed record XtbmlPart(int Line)
{
    public Dictionary<string, string> Fields { get; } = [];

    public List<Dictionary<string, string>> Axes { get; } = [];

    public List<XtbmlCell> Cells { get; } = [];
}

/// <summary>The contents of an XTbML file, streamed within the limits and not yet interpreted. Element names are held in lower case.</summary>
internal sealed partial class XtbmlDocument
{
    private const int Deepest = 32;

    private readonly XmlReader xml;
    private readonly StringBuilder text = new();
    private readonly Stack<(string Name, int? Key, int Line, int Column)> open = new();
    private long held;

    private XtbmlDocument(InputFile file, XmlReader xml) => (File, this.xml) = (file, xml);

    public InputFile File { get; }

    /// <summary>The text of the elements outside any table, such as the name and the content type.</summary>
    public Dictionary<string, string> Fields { get; } = [];

    public List<XtbmlPart> Parts { get; } = [];

    /// <summary>Whether the first character that is not blank opens a tag, in any encoding.</summary>
    public static bool IsXml(InputFile file)
    {
        using Stream stream = file.OpenBytes();
        int next;
        do
        {
            next = stream.ReadByte();
        }
        while (next is (>= 0 and <= ' ') or 0xEF or 0xBB or 0xBF or 0xFE or 0xFF);
        return next == '<';
    }

    public static XtbmlDocument Load(InputFile file)
    {
        int linesSkipped = 0;
        try
        {
            using TextReader reader = DeclaredCodePage(file) is Encoding declared
                ? new StreamReader(file.OpenBytes(), declared)
                : file.OpenText();
            while (reader.Peek() is ' ' or '\t' or '\r' or '\n' or '\uFEFF')
            {
                linesSkipped += reader.Read() == '\n' ? 1 : 0;
            }

            // A document type is passed over unread, so no entity is ever defined, let alone fetched.
            using var xml = XmlReader.Create(reader, new() { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null, LineNumberOffset = linesSkipped });
            var document = new XtbmlDocument(file, xml);
            document.ReadAll();
            return document;
        }
        catch (XmlException error)
        {
            throw new MortalityFileException(
                file.Name, error.LineNumber > 0 ? error.LineNumber : null, error.LinePosition > 0 ? error.LinePosition : null, null,
                $"this is not well-formed XML. {error.Message} Download the table again as XTbML.", error);
        }
        catch (DecoderFallbackException error)
        {
            throw file.Error("the bytes are not valid in the file's own encoding. Download the table again, or save it as UTF-8.", cause: error);
        }
    }

    /// <summary>Editors change an encoding and leave the declaration, so a claim of Unicode is left to the bytes to prove.</summary>
    private static Encoding? DeclaredCodePage(InputFile file)
    {
        using Stream stream = file.OpenBytes();
        var start = new byte[200];
        Match declared = Declaration().Match(Encoding.Latin1.GetString(start, 0, stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)));
        return declared.Success ? CodePagesEncodingProvider.Instance.GetEncoding(declared.Groups[1].Value) : null;
    }

    [GeneratedRegex("""^\s*<\?xml[^>]*encoding\s*=\s*["']([\w-]+)""")]
    private static partial Regex Declaration();

    private void ReadAll()
    {
        var block = new char[1024];
        while (xml.Read())
        {
            if (xml.NodeType == XmlNodeType.Element)
            {
                Open();
            }

            if (xml.NodeType == XmlNodeType.EndElement || xml.IsEmptyElement)
            {
                Close();
            }

            for (int count; xml.NodeType is XmlNodeType.Text or XmlNodeType.CDATA && (count = xml.ReadValueChunk(block, 0, block.Length)) > 0;)
            {
                if (text.Append(block, 0, count).Length > File.Limits.MaxLineLength)
                {
                    throw Error(null, Invariant($"the text is longer than {File.Limits.MaxLineLength:N0} characters. Raise ReadLimits.MaxLineLength to read it."));
                }
            }
        }
    }

    private void Open()
    {
        string name = xml.LocalName.ToLowerInvariant();
        var place = (IXmlLineInfo)xml;
        open.Push((name, null, place.LineNumber, place.LinePosition));
        text.Clear();
        if (open.Count == 1 ? name != "xtbml" : open.Count > Deepest)
        {
            throw Error(xml.LocalName, $"the element {Words.Quote(xml.LocalName)} does not belong here in XTbML. Download the table as XTbML.");
        }

        if (++held > File.Limits.MaxCells)
        {
            throw Error(null, Invariant($"the file has more than {File.Limits.MaxCells:N0} elements. Raise ReadLimits.MaxCells to read it."));
        }

        if (name is "y" or "axis" && (xml.GetAttribute("t") ?? xml.GetAttribute("T")) is var label && (label is not null || name == "y"))
        {
            int key = NumberText.Whole(label.AsSpan().Trim()) ?? throw Error(label, $"t is {Words.Quote(label)}. It must be a whole age, duration or year.");
            open.Push(open.Pop() with { Key = key });
        }
        else if (name == "table")
        {
            Parts.Add(new(place.LineNumber));
        }
        else if (name == "axisdef")
        {
            Part().Axes.Add(new() { ["id"] = xml.GetAttribute("id") ?? "" });
        }
        else if (name == "contenttype")
        {
            Fields["contentcode"] = xml.GetAttribute("tc")?.Trim() ?? "";
        }
    }

    private void Close()
    {
        string value = text.ToString().Trim();
        text.Clear();
        if (open.Peek() is ("y", int key, int line, int column))
        {
            int[] outer = [.. open.Skip(1).Select(element => element.Key).OfType<int>()];
            Part().Cells.Add(outer.Length <= 1
                ? new(outer is [int only] ? only : null, key, Number(value), line, column)
                : throw Error(null, "the table has three or more axes. Only tables by age, age and duration, or age and year can be read."));
        }
        else if (value != "")
        {
            (IsWithin("axisdef") ? Part().Axes.LastOrDefault([]) : IsWithin("table") ? Part().Fields : Fields)[open.Peek().Name] = value;
        }

        open.Pop();
    }

    /// <summary>No probability or improvement reaches 1,000, so a comma can only be the decimal mark.</summary>
    private double? Number(string value) => NumberText.Parse(value.Replace(',', '.'), '.')
        ?? (NumberText.IsMissing(value) ? null : throw Error(value, $"the value is {Words.Quote(value)}. It must be a number, or empty where the table has none."));

    private bool IsWithin(string name) => open.Any(element => element.Name == name);

    private XtbmlPart Part() => IsWithin("table") ? Parts[^1] : throw Error(null, "this element is outside any Table. Download the table again as XTbML.");

    private MortalityFileException Error(string? value, string problem) => new(File.Name, open.Peek().Line, open.Peek().Column, value, problem);
}
