using System.Runtime.CompilerServices;
using System.Text;

namespace Mortality.IO;

/// <summary>Splits delimited text as RFC 4180 does, with any line ends, and counts physical lines so that messages can name them.</summary>
/// <remarks>
/// A CSV library splits on one fixed delimiter. These files also need runs of spaces, under the same line limit and
/// line numbers, so a library would be a second splitter beside this one. The tests check it against one.
/// </remarks>
/// <param name="file">The file.</param>
/// <param name="delimiters">The characters that end a field, or <see cref="Spaces"/>.</param>
internal sealed class TextRows(InputFile file, string delimiters) : RowSource(file)
{
    /// <summary>Fields set apart by runs of spaces or tabs.</summary>
    public const string Spaces = " \t\u00A0";

    private readonly TextReader reader = file.OpenText();
    private readonly bool spaced = delimiters == Spaces;
    private readonly string padding = delimiters == Spaces ? Spaces + "\uFEFF" : " \uFEFF";
    private char[] buffer = new char[1 << 14];
    private int position, end, lastLength, equalLengths;
    private long lines;
    private bool exhausted;

    /// <summary>Whether the buffer holds a quote or a NUL. One search of it spares one for each line.</summary>
    private bool hasQuoteOrNul;

    /// <summary>Whether the file stops inside this line: it has no line end, and is shorter than the aligned lines before it.</summary>
    public bool IsCutShort { get; private set; }

    /// <summary>Whether a space follows the first delimiter, as it does after a comma in a sentence.</summary>
    public bool ReadsAsProse { get; private set; }

    /// <summary>Whether the first field is in quotes.</summary>
    public bool StartsQuoted { get; private set; }

    public override void Dispose() => reader.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override bool ReadRow()
    {
        if (!ReadLine(out ReadOnlySpan<char> rest))
        {
            return false;
        }

        Line = lines;
        rest = spaced ? rest.TrimEnd(Spaces) : rest;
        StartsQuoted = rest is ['"', ..];
        if (delimiters.Length == 1 && !(hasQuoteOrNul && rest.Contains('"')))
        {
            ReadsAsProse = rest[Split(rest, delimiters[0])..] is [' ', ..];
            return true;
        }

        while (true)
        {
            rest = rest.TrimStart(padding);
            if (rest is ['"', ..])
            {
                rest = ReadQuoted(rest[1..]);
            }

            int stop = delimiters.Length == 1 ? rest.IndexOf(delimiters[0]) : rest.IndexOfAny(delimiters);
            Append(stop < 0 ? rest : rest[..stop]);
            EndCell();
            if (stop < 0)
            {
                return true;
            }

            rest = rest[(stop + 1)..];
            ReadsAsProse = Count == 1 ? rest is [' ', ..] : ReadsAsProse;
        }
    }

    /// <summary>Takes a quoted field, over several lines if need be, and returns what follows its closing quote.</summary>
    private ReadOnlySpan<char> ReadQuoted(ReadOnlySpan<char> rest)
    {
        while (true)
        {
            int quote = rest.IndexOf('"');
            Append(quote < 0 ? rest : rest[..quote]);
            if (quote < 0)
            {
                Append("\n");
                if (!ReadLine(out rest))
                {
                    throw File.Error("a quote opens here and never closes. Close it, or get the whole file if it was cut short.", Line);
                }
            }
            else if (rest[(quote + 1)..] is ['"', ..])
            {
                Append("\"");
                rest = rest[(quote + 2)..];
            }
            else
            {
                rest = rest[(quote + 1)..];
                return lines == Line || rest.TrimStart(' ').IsEmpty || delimiters.Contains(rest.TrimStart(' ')[0], StringComparison.Ordinal)
                    ? rest
                    : throw File.Error(Invariant($"a quote opens here and runs into line {lines}. Close it on its own line."), Line);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool ReadLine(out ReadOnlySpan<char> line)
    {
        while (true)
        {
            ReadOnlySpan<char> waiting = buffer.AsSpan(position, end - position);
            int stop = waiting.IndexOfAny('\r', '\n');
            line = stop < 0 ? waiting : waiting[..stop];
            if (line.Length > File.Limits.MaxLineLength)
            {
                throw TooLong(lines + 1);
            }

            // Three characters of look-ahead keep CR LF, and the CR CR LF of a twice-converted file, in one piece.
            if (!exhausted && (stop < 0 || stop + 3 > waiting.Length))
            {
                Fill();
                continue;
            }

            position += line.Length + waiting[line.Length..] switch { [] => 0, ['\r', '\r', '\n', ..] => 3, ['\r', '\n', ..] => 2, _ => 1 };
            IsCutShort = spaced && stop < 0 && equalLengths >= 2 && line.Length < lastLength;
            bool aligned = spaced && line.Length == lastLength && line.Contains("  ", StringComparison.Ordinal);
            equalLengths = aligned ? equalLengths + 1 : 0;
            lastLength = line.Length;
            lines++;
            return hasQuoteOrNul && line.Contains('\0')
                ? throw File.Error("this is not text. Give a CSV, a text table or an Excel workbook.", lines)
                : !waiting.IsEmpty;
        }
    }

    private void Fill()
    {
        Array.Copy(buffer, position, buffer, 0, end - position);
        (position, end) = (0, end - position);
        if (end == buffer.Length)
        {
            Array.Resize(ref buffer, 2 * end);
        }

        try
        {
            int count = reader.Read(buffer.AsSpan(end));
            (end, exhausted) = (end + count, count == 0);
            hasQuoteOrNul = buffer.AsSpan(0, end).ContainsAny('"', '\0');
        }
        catch (DecoderFallbackException error)
        {
            throw File.Error("some bytes do not belong to the file's encoding. Save it again as UTF-8.", cause: error);
        }
    }
}
