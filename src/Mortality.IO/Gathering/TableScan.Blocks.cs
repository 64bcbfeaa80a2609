using System.Runtime.CompilerServices;

namespace Mortality.IO;

/// <summary>Blocks one below another, each under a heading or a header of its own.</summary>
internal sealed partial class TableScan : IBlockFollower
{
    private readonly string firstHeading;
    private KeyColumn[]? leads;
    private int firstValue;

    /// <summary>Whether the headings between the blocks are causes.</summary>
    public bool HasCauseHeadings { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool IsHeading(RowSource row, bool afterText)
    {
        int lead = 0;
        while (row[lead].IsEmpty)
        {
            lead++;
        }

        if (row.Filled == 1)
        {
            return IsLoneHeading(row[lead].ToString(), lead);
        }

        if (afterText && (IsFootnote(row, lead) || UnitLabel.IsRowOfUnits(row.Store())))
        {
            return true;
        }

        if (lead >= firstValue && firstValue > 0)
        {
            return IsTier(row.Store());
        }

        if (char.IsAsciiDigit(row[lead][0]) || lead >= Table.Header.Count)
        {
            return false;
        }

        leads = leads?.Length == Table.Header.Count ? leads : [.. Table.Header.Select((_, i) => Lead(i))];
        return leads[lead].Current() switch
        {
            0 => false,
            1 => AxisRow.IsAxis(row.ToArray()),
            _ => 2 * row.Filled <= Table.Header.Count
                && row.Store().Filled.All(cell => Caption.SexIn(cell) is not null),
        };
    }

    public void Begin(IReadOnlyList<StoredRow> headings, StoredRow first)
    {
        string before = Caption.Heading;
        TableLocation? next = headings.Any(row => row.Filled.Length > 1)
            ? new HeaderFinder(header).Find([.. headings, first, first], Table.Location.Delimiters == TextRows.Spaces)
            : null;
        if (next is { Score.HasRows: true } && next.Line < first.Line && IsHeader(next.Header))
        {
            Caption.ReadTitle(next.Above);
            Caption.ReadHeadings(headings.Where(row => row.Line > (next.Units?.Line ?? next.Line)));
            IEnumerable<string> lowest = Table.Header.Select(name => name.Split(TableLocation.TierBreak)[^1]);
            if (!next.Header.SequenceEqual(Table.Header) && !next.Header.SequenceEqual(lowest))
            {
                Table.UseHeader(Table.Location with
                {
                    Header = next.Header,
                    Line = next.Line,
                    Tiers =
                    next.Tiers,
                    Units = next.Units
                });
                leads = null;
                ReadHeader();
            }
        }
        else
        {
            Caption.ReadHeadings(headings);
        }

        if (Caption.Heading != before)
        {
            FollowCauseHeading();
        }

        FollowCaption();
    }

    /// <summary>A mark and its sentence, below the word Footnotes or a legend's title.</summary>
    private static bool IsFootnote(RowSource row, int lead)
    {
        if (row.Filled != 2 || row[lead].Length > 3)
        {
            return false;
        }

        string text = row.Store().Filled[1];
        return text.Count(char.IsLetter) > 3 && !(char.IsAsciiDigit(row[lead][0]) && NumberText.IsMissing(text));
    }

    private static bool IsCauseHeading(string line) =>
        (HeaderWords.CauseName().IsMatch(Words.Plain(line)) || Icd10Set.OfCause(line) is not null)
        && line.Length <= 100 && !line.Contains(" by ", StringComparison.OrdinalIgnoreCase) && !line.Contains(':');

    /// <summary>
    /// Sorts the first cell of a row: 1 for a name in a header, 2 for a sex over a block, and 0 for a label.
    /// </summary>
    private KeyColumn Lead(int column) => new(Table, column, fillsDown: false, text =>
        text == Table.Header[column].Split(TableLocation.TierBreak)[^1]
            || (text.Length < 40 && HeaderName.Parse(text).IsDimension) ? 1
        : blocks[0].Schema[Role.Sex] is null && Caption.SexIn(text) is not null ? 2
        : 0);

    /// <summary>A year on a row of its own, or a label that spans the values.</summary>
    private bool IsLoneHeading(string text, int column) => AxisRow.IsYear(text) && !NumberText.IsMissing(text)
        ? blocks.All(block => block.Schema[Role.Year] is null)
            && (column < firstValue || !NumberText.IsNumber(text) || firstValue == 0)
        : column >= firstValue && firstValue > 0 && !NumberText.IsNumber(text) && !NumberText.IsMissing(text);

    /// <summary>
    /// A row with nothing under the keys is a row of a header if it holds words, years or the same ages again.
    /// </summary>
    private bool IsTier(StoredRow row)
    {
        if (!HeaderFinder.HasNumbers(row))
        {
            return row.Filled.Any(cell => !NumberText.IsMissing(cell));
        }

        IEnumerable<ValueColumn> values = blocks.SelectMany(block => block.Schema.Values);
        return (row.Filled.All(cell => AxisRow.IsYear(cell) || !NumberText.IsNumber(cell))
            && values.Any(column => column.Year is not null))
            || values.Where(column => column.Age is not null)
                .All(column => row[column.Index] == column.Age || column.Age == "total")
                && values.Any(column => column.Age is not null);
    }

    /// <summary>"Year, 2020" between two blocks is no header.</summary>
    private bool IsHeader(string[] names)
    {
        IEnumerable<Role> Keys(IEnumerable<string> row) =>
            row.Select(header.Name).Where(name => name.IsDimension).Select(name => name.Role);
        return names.Count(name => name != "") > 2 || Keys(names).SequenceEqual(Keys(Table.Header));
    }

    private void FollowCauseHeading()
    {
        bool undivided = blocks.All(
            block => block.Schema[Role.Cause] is null && block.Schema.Values.All(column => column.Cause is null));
        if (!undivided || !(HasCauseHeadings || IsCauseHeading(Caption.Heading)))
        {
            return;
        }

        // The first block's heading may stand above the header, where it passed for a title.
        if (!HasCauseHeadings && Tally.RowsKept > 0 && Caption[Role.Cause] is null && IsCauseHeading(firstHeading))
        {
            Found.Causes[Observations.Undivided] = new(firstHeading);
        }

        HasCauseHeadings = true;
        Caption.Fix(Role.Cause, Caption.Heading);
        Request.Notes.Add($"The headings between the rows of {Table.Name} were read as causes.", 1);
    }
}
