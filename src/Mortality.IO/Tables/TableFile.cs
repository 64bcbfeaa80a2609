using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Mortality.IO;

/// <summary>Tells the headings and headers of further blocks from rows of data, and acts on them.</summary>
internal interface IBlockFollower
{
    /// <param name="row">The current row.</param>
    /// <param name="afterText">Whether the row before it held no data.</param>
    bool IsHeading(RowSource row, bool afterText);

    /// <summary>Receives the rows of text that stand before a row of data, and that row.</summary>
    void Begin(IReadOnlyList<StoredRow> headings, StoredRow first);
}

/// <summary>
/// The table in a text file or workbook, streamed a row at a time in constant memory. It passes over titles, blank rows, notes and
/// repeated headers, and refuses a row of the wrong width. Columns count from 0 here and from 1 in messages.
/// </summary>
internal sealed partial class TableFile : IDisposable
{
    private const int RemarksKept = 500, HeadingsKept = 40;

    private readonly InputFile file;
    private readonly TableReadOptions options;
    private readonly RowSource rows;
    private readonly List<string> remarks = [];
    private readonly List<StoredRow> headings = [];
    private readonly bool paddedHeader;
    private TableLocation location;
    private int firstColumn, width;
    private long remarkCount, flagCount;
    private bool belowRule;

    public TableFile(string path, TableReadOptions options, TableSearch search)
        : this(InputFile.Open(path, options), options, search)
    {
    }

    public TableFile(InputFile file, TableReadOptions options, TableSearch search)
        : this(file, options, new TableLocator(file, options, search).Find())
    {
    }

    public TableFile(InputFile file, TableReadOptions options, TableLocation location)
    {
        (this.file, this.options, decimalMark) = (file, options, options.DecimalSeparator);
        rows = location.Open(file);
        paddedHeader = rows is TextRows { ReadsAsProse: true };
        UseHeader(location);
    }

    public string Name => file.Name;

    /// <summary>The name of the file, or of the one inside an archive.</summary>
    public string ContentName => file.ContentName;

    public string? SheetName => location.SheetName;

    public TableLocation Location => location;

    /// <summary>Follows a table that is made of blocks, one below another.</summary>
    public IBlockFollower? Follower { get; set; }

    public IReadOnlyList<string> Header => location.Header;

    /// <summary>The names of the header as <see cref="Words.Key"/> gives them.</summary>
    public string[] Keys { get; private set; }

    public long HeaderLine => location.Line;

    /// <summary>The rows above the header that are not blank.</summary>
    public IReadOnlyList<string[]> Above => location.Above;

    /// <summary>The first few hundred lines of text met so far among or below the rows.</summary>
    public IReadOnlyList<string> Remarks => remarks;

    /// <summary>The line of the current row, from 1.</summary>
    public long Line => rows.Line;

    /// <summary>A row of text with fewer fields is refused. Lower it where writers leave off empty fields at the end.</summary>
    public int RequiredFields { get; set; }

    /// <summary>What was assumed or passed over so far.</summary>
    public IEnumerable<DataNote> Notes => new DataNote[]
    {
        new(
            $"{Name} is not Unicode and was read as Windows-1252. If names look wrong, set {Option(nameof(options.Encoding))}.",
            file.CodePageAssumed ? 1 : 0),
        new($"Lines of text among or below the rows of {Name} were left out, the first being {Words.Quote(remarks.FirstOrDefault())}.", remarkCount),
        new(
            $"Numbers in {Name} such as 1,234 were read as thousands. If they are decimals, "
                + $"set {Option(nameof(options.DecimalSeparator))}.",
            thousandsAssumed ? 1 : 0),
        new($"Numbers in {Name} have a flag, such as p for provisional or e for estimated, and were read without it.", flagCount),
        new(
            $"Cells in the sheets of {Name} hold an error such as #REF! or #N/A. Any in the table were read as empty.",
            file.Workbook.ErrorCells),
    }.Where(note => note.Count > 0);

    /// <summary>A cell of the current row, trimmed. It is valid until the next <see cref="Read"/>.</summary>
    public ReadOnlySpan<char> this[int column] => rows[column];

    public CellKind Kind(int column) => rows.Kind(column);

    /// <summary>The first of <paramref name="names"/> that the header has, compared by <see cref="Words.Key"/>; null if it has none.</summary>
    public int? Find(params IEnumerable<string> names)
    {
        foreach (string name in names)
        {
            int[] found = [.. Enumerable.Range(0, Header.Count).Where(i => Header[i] != "" && Words.Key(Header[i]) == Words.Key(name))];
            if (found.Length > 0)
            {
                return found.Length == 1
                    ? found[0]
                    : throw HeaderError(
                        found[1],
                        Invariant($"{Words.Quote(Header[found[1]])} is also the name of column {found[0] + 1}. Rename or remove one."));
            }
        }

        return null;
    }

    /// <summary>The first rows with two or more cells, padded to the header's width, without moving on.</summary>
    public List<string[]> Peek(int count)
    {
        var sample = new List<string[]>();
        using RowSource ahead = location.Open(file);
        while (sample.Count < count && ahead.Next())
        {
            if (ahead.Filled > 1 && (ahead is not TextRows || ahead.Count >= RequiredFields))
            {
                sample.Add([.. Enumerable.Range(0, Header.Count).Select(i => ahead[i].ToString())]);
            }
        }

        return sample;
    }

    /// <summary>Moves to the next row of data.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Read()
    {
        headings.Clear();
        while (rows.Next())
        {
            bool heading = Follower?.IsHeading(rows, afterText: headings.Count > 0) ?? false;
            if (heading || IsRemark())
            {
                Keep(rows.Store(), isRemark: !heading || belowRule);
            }
            else if (!RepeatsHeader())
            {
                belowRule = false;
                if (headings.Count > 0)
                {
                    Follower?.Begin(headings, rows.Store());
                }

                CheckWidth();
                return true;
            }
        }

        return false;
    }

    /// <summary>Reads the rows from here on under this header.</summary>
    [MemberNotNull(nameof(location), nameof(Keys), nameof(numberColumns), nameof(dateColumns))]
    public void UseHeader(TableLocation next)
    {
        location = next;
        Keys = Array.ConvertAll(next.Header, name => Words.Key(name));
        firstColumn = Array.FindIndex(next.Header, name => name != "");
        width = Array.FindLastIndex(next.Header, name => name != "") + 1;
        RequiredFields = Array.FindLastIndex(
            next.Header, name => name != "" && !RemarkName().IsMatch(Words.Key(name))) + 1;
        numberColumns = new bool[next.Header.Length];
        dateColumns = new bool[next.Header.Length];
    }

    /// <summary>A refusal of a cell in the current row: its place, its column's name and its value, then <paramref name="remedy"/>.</summary>
    public MortalityFileException Error(int column, string remedy) => new(
        Name,
        Line,
        column + 1,
        this[column].ToString(),
        (column < Header.Count && Header[column] != "" ? Words.Quote(Header[column]) : "the cell")
            + $" is {(this[column].IsEmpty ? "empty" : Words.Quote(this[column]))}. {remedy}");

    /// <summary>A refusal of the current row.</summary>
    public MortalityFileException RowError(string problem) => file.Error(problem, Line);

    public MortalityFileException HeaderError(int column, string problem) => new(Name, HeaderLine, column + 1, Header[column], problem);

    /// <summary>A refusal of the file as a whole.</summary>
    public MortalityFileException FileError(string problem) => file.Error(problem);

    public void Dispose() => rows.Dispose();

    private string Option(string name) => $"{options.GetType().Name}.{name}";
}
