using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Text.RegularExpressions;

namespace Mortality.IO;

/// <summary>What a workbook stored in a cell. Every cell of a text file is <see cref="Text"/>.</summary>
internal enum CellKind
{
    Text,

    /// <summary>A number, given as invariant text.</summary>
    Number,

    /// <summary>A date, given as yyyy-MM-dd.</summary>
    Date,
}

/// <summary>The rows of a text file or a sheet, one at a time, in a buffer that the next row overwrites.</summary>
internal abstract partial class RowSource(InputFile file) : IDisposable
{
    /// <summary>A corner that packs several keys is looked for up to this line.</summary>
    private const int LastCornerLine = 20;

    private char[] text = new char[256];
    private (int Start, int Length, CellKind Kind)[] cells = new (int, int, CellKind)[16];
    private int used, cellStart;

    /// <summary>The column whose cells each hold several keys; -1 if none does.</summary>
    private int packed = -1;

    /// <summary>The line or row on which the current row starts, from 1.</summary>
    public long Line { get; protected set; }

    public int Count { get; private set; }

    /// <summary>The number of cells that are not empty.</summary>
    public int Filled { get; private set; }

    protected InputFile File => file;

    /// <summary>A cell without the space around it; empty beyond the end of the row.</summary>
    public ReadOnlySpan<char> this[int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => column < Count ? text.AsSpan(cells[column].Start, cells[column].Length) : default;
    }

    public CellKind Kind(int column) => column < Count ? cells[column].Kind : CellKind.Text;

    /// <summary>Moves to the next row that is not blank.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Next()
    {
        do
        {
            (Count, Filled, used, cellStart) = (0, 0, 0, 0);
            if (!ReadRow())
            {
                return false;
            }
        }
        while (Filled == 0);

        for (int i = 0; packed < 0 && Line <= LastCornerLine && i < Count; i++)
        {
            packed = this[i].Contains('\\') && PackedCorner().IsMatch(this[i]) ? i : -1;
        }

        if (packed >= 0 && packed < Count)
        {
            UnpackKeys();
        }

        return true;
    }

    public string[] ToArray()
    {
        var row = new string[Count];
        for (int i = 0; i < row.Length; i++)
        {
            row[i] = this[i].ToString();
        }

        return row;
    }

    public StoredRow Store() =>
        new(ToArray(), Line) { Kinds = this is TextRows ? null : [.. Enumerable.Range(0, Count).Select(Kind)] };

    public abstract void Dispose();

    protected abstract bool ReadRow();

    protected void Append(ReadOnlySpan<char> part)
    {
        if (used + part.Length > file.Limits.MaxLineLength)
        {
            throw TooLong(Line);
        }

        if (used + part.Length > text.Length)
        {
            Array.Resize(ref text, 2 * (used + part.Length));
        }

        part.CopyTo(text.AsSpan(used));
        used += part.Length;
    }

    /// <summary>Takes a whole row that has no quotes, and returns where its second field begins, or else its length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected int Split(ReadOnlySpan<char> line, char delimiter)
    {
        Append(line);
        int from = 0, i = 0, second = line.Length;
        ReadOnlySpan<ushort> codes = MemoryMarshal.Cast<char, ushort>(line);
        Vector128<ushort> delimiters = Vector128.Create((ushort)delimiter);

        // Fields are too short to repay a search for each, so eight characters are compared at once.
        for (; i + Vector128<ushort>.Count <= line.Length; i += Vector128<ushort>.Count)
        {
            uint found = Vector128.Equals(Vector128.Create(codes[i..]), delimiters).ExtractMostSignificantBits();
            for (; found != 0; found &= found - 1)
            {
                int at = i + BitOperations.TrailingZeroCount(found);
                AddCell(from, at, CellKind.Text);
                from = at + 1;
                second = Math.Min(second, from);
            }
        }

        for (; i < line.Length; i++)
        {
            if (line[i] == delimiter)
            {
                AddCell(from, i, CellKind.Text);
                from = i + 1;
                second = Math.Min(second, from);
            }
        }

        AddCell(from, line.Length, CellKind.Text);
        return second;
    }

    protected void EndCell(CellKind kind = CellKind.Text)
    {
        AddCell(cellStart, used, kind);
        cellStart = used;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddCell(int from, int to, CellKind kind)
    {
        while (from < to && IsPadding(text[from]))
        {
            from++;
        }

        while (from < to && IsPadding(text[to - 1]))
        {
            to--;
        }

        if (Count == cells.Length)
        {
            Array.Resize(ref cells, 2 * Count);
        }

        cells[Count++] = (from, to - from, kind);
        Filled += to > from ? 1 : 0;
    }

    protected MortalityFileException TooLong(long line) => file.Error(
        Invariant($"the row is longer than {file.Limits.MaxLineLength:N0} characters. Close any open quote, or raise ReadLimits.MaxLineLength."), line);

    /// <summary>Space, and the invisible marks that joined files, web pages and old editors leave behind.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsPadding(char c) =>
        c is <= ' ' or > '~' && (char.IsWhiteSpace(c) || c is '\uFEFF' or '\u200B' or '\u200E' or '\u200F' or '\u001A');

    /// <summary>A name such as unit,sex,age\time, under which each row has its keys joined by commas.</summary>
    [GeneratedRegex(@"^[\w ]+(?:,[\w ]+)+\\[\w ]+$")]
    private static partial Regex PackedCorner();

    /// <summary>Replaces the packed cell by its parts between commas.</summary>
    private void UnpackKeys()
    {
        int after = Count - packed - 1;
        (int start, int length, _) = cells[packed];
        Filled -= length > 0 ? 1 : 0;
        ReadOnlySpan<char> keys = text.AsSpan(start, length);
        int parts = keys.Count(',') + 1;
        if (Count + parts > cells.Length)
        {
            Array.Resize(ref cells, 2 * (Count + parts));
        }

        Array.Copy(cells, packed + 1, cells, packed + parts, after);
        Count = packed;
        foreach (Range key in keys.Split(','))
        {
            AddCell(start + key.Start.Value, start + key.End.Value, CellKind.Text);
        }

        Count += after;
    }
}
