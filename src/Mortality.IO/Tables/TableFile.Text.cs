using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace Mortality.IO;

/// <summary>Tells lines of text from rows of data, and checks that a row is whole.</summary>
internal sealed partial class TableFile
{
    [GeneratedRegex("^(?:foot)?(?:notes?|remarks?|comments?|flags?)$")]
    private static partial Regex RemarkName();

    [GeneratedRegex(
        @"^(?:#+ |\*+ |©|[(\[]\w[)\]] |(?:data )?(?:sources?|notes?|footnotes?|quelle|fuente)(?: [0-9]+)? ?:)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex RemarkStart();

    private static bool IsRule(string cell) => cell is ['-', '-', '-', ..] or ['_', '_', '_', ..];

    private void Keep(StoredRow text, bool isRemark)
    {
        if (headings.Count == HeadingsKept)
        {
            headings.RemoveAt(0);
        }

        headings.Add(text);
        if (isRemark && remarkCount++ < RemarksKept)
        {
            remarks.Add(text.ToString());
        }
    }

    private bool OpensNotes() => rows[0] is [> '9', ..] && RemarkName().IsMatch(Words.Key(rows[rows.Filled - 1]));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool IsRemark()
    {
        // Below a rule of dashes, or the word Notes, notes may stand in any column and start with a digit.
        if (rows.Filled <= 2 && 2 * rows.Filled < width && (belowRule || OpensNotes() || rows.ToArray().Any(IsRule)))
        {
            return belowRule = true;
        }

        ReadOnlySpan<char> first = rows[0].IsEmpty ? rows[firstColumn] : rows[0];
        if (first.IsEmpty || (char.IsAsciiDigit(first[0]) && (first.Length <= 10 || NumberText.Parse(first, '.') is not null)))
        {
            return false;
        }

        if (rows.Filled == 1)
        {
            return true;
        }

        if (location.Delimiters == TextRows.Spaces)
        {
            return rows.Count != width
                ? rows.ToArray().Count(cell => NumberText.Parse(cell, '.') is not null) * 2 < rows.Count
                : !rows.ToArray().Any(Words.HasDigit);
        }

        // A sentence falls into fields at its commas.
        return (rows is TextRows { ReadsAsProse: true } && !paddedHeader && rows.Count < RequiredFields && !EndsInNumbers())
            || ((first.Contains(':') || (first[0] is '#' or '*' or '©' or '(' or '[' && 2 * rows.Filled <= width)) && RemarkStart().IsMatch(first));
    }

    private bool EndsInNumbers() => rows.Count > 2 && rows.ToArray()[^2..].All(cell => NumberText.Parse(cell, '.') is not null);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool RepeatsHeader()
    {
        int same = firstColumn;
        while (same < width && rows[same].Equals(location.Header[same], StringComparison.OrdinalIgnoreCase))
        {
            same++;
        }

        return same == width;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CheckWidth()
    {
        if (rows is TextRows text && (rows.Count < RequiredFields || text.IsCutShort))
        {
            throw RowError(Invariant($"the row {Words.Quote(string.Join(' ', rows.ToArray()))} stops short: it has {rows.Count} fields and the header has {width}. ")
                + "Complete or remove it; if it is the last, the file may have been cut off.");
        }

        for (int i = width; rows is TextRows && i < rows.Count; i++)
        {
            // The last value may have a flag after it, in a column with no name.
            bool flag = Follower is not null && i == width && i < Header.Count && rows[i] is [not (>= '0' and <= '9')];
            if (!rows[i].IsEmpty && !flag)
            {
                throw Error(i, Invariant($"The header has only {width} columns. Name this one, or put quotes around a value that holds the delimiter."));
            }
        }
    }
}
