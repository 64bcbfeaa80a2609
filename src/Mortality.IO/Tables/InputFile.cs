using System.Buffers;
using System.IO.Compression;
using System.Text;
using System.Text.Unicode;

namespace Mortality.IO;

/// <summary>A file within the limits, which can be opened any number of times as bytes or as decoded text.</summary>
internal sealed class InputFile
{
    /// <summary>Small enough that its characters stay off the large-object heap, since a file is opened several times.</summary>
    private const int Block = 1 << 14;

    private readonly string path;
    private readonly byte[]? piped;
    private readonly byte[] start = new byte[512];
    private Encoding? encoding;

    static InputFile() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <exception cref="FileNotFoundException">There is no such file.</exception>
    public InputFile(string path, ReadLimits limits, Encoding? encoding = null)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        (this.path, Name, Limits) = (path, Path.GetFileName(Path.TrimEndingDirectorySeparator(path)), limits);
        if (Directory.Exists(path))
        {
            throw Error("this is a folder. Give the path of a file in it.");
        }

        using Stream stream = OpenBytes();
        piped = stream.CanSeek ? null : Drain(stream);
        CheckSize(piped?.Length ?? stream.Length);
        using Stream head = OpenBytes();
        start = start[..head.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        this.encoding = MarkedEncoding() ?? encoding;
        if (IsZip)
        {
            InspectWorkbook();
        }
    }

    /// <summary>The name without the folder, as messages give it.</summary>
    public string Name { get; }

    public ReadLimits Limits { get; }

    public bool IsWorkbook => IsZip || start is [0xD0, 0xCF, 0x11, 0xE0, ..];

    public bool IsMarkup => Encoding.Latin1.GetString([.. start.Where(value => value is > 32 and < 128).Take(9)]).ToUpperInvariant() is string text
        && (text.StartsWith("<?XML", StringComparison.Ordinal) || text.StartsWith("<HTML", StringComparison.Ordinal) || text == "<!DOCTYPE");

    /// <summary>Whether the text is not Unicode and was taken for Windows-1252. Known once it has been opened as text.</summary>
    public bool CodePageAssumed { get; private set; }

    /// <summary>The cells of a workbook that hold an error such as #REF!, which the workbook library gives as empty.</summary>
    public long ErrorCells { get; private set; }

    private bool IsZip => start is [(byte)'P', (byte)'K', 3, 4, ..];

    public Stream OpenBytes() => piped is null
        ? new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 4096)
        : new MemoryStream(piped, writable: false);

    public TextReader OpenText()
    {
        encoding ??= DetectEncoding();
        return new StreamReader(OpenBytes(), encoding, detectEncodingFromByteOrderMarks: false, Block);
    }

    public MortalityFileException Error(string problem, long? line = null, Exception? cause = null) => new(Name, line, null, null, problem, cause);

    private static long CountErrors(ZipArchiveEntry sheet)
    {
        ReadOnlySpan<byte> mark = " t=\"e\""u8;
        using Stream stream = sheet.Open();
        var bytes = new byte[Block];
        long errors = 0;

        // The end of each block is kept before the next, too short to hold a whole mark.
        for (int kept = mark.Length - 1, count; (count = stream.Read(bytes.AsSpan(kept))) > 0;)
        {
            errors += bytes.AsSpan(0, kept + count).Count(mark);
            bytes.AsSpan(count, kept).CopyTo(bytes);
        }

        return errors;
    }

    private void CheckSize(long bytes)
    {
        if (bytes > Limits.MaxFileBytes)
        {
            throw Error(Invariant(
                $"the file has {bytes:N0} bytes, above the limit of {Limits.MaxFileBytes:N0}. Raise ReadLimits.MaxFileBytes to read it."));
        }
    }

    /// <summary>A pipe can be read only once, so it is kept in memory.</summary>
    private byte[] Drain(Stream stream)
    {
        using var copy = new MemoryStream();
        var block = new byte[Block];
        for (int count; (count = stream.Read(block)) > 0;)
        {
            CheckSize(copy.Length + count);
            copy.Write(block, 0, count);
        }

        return copy.ToArray();
    }

    /// <summary>The declared sizes can be trusted, because the unpacker stops at them.</summary>
    private void InspectWorkbook()
    {
        try
        {
            using Stream stream = OpenBytes();
            using var zip = new ZipArchive(stream);
            double bytes = zip.Entries.Sum(entry => (double)(ulong)entry.Length);
            if (bytes > Limits.MaxUnpackedBytes)
            {
                throw Error(Invariant(
                    $"the workbook unpacks to {bytes:N0} bytes, above the limit of {Limits.MaxUnpackedBytes:N0}. ")
                    + "Raise ReadLimits.MaxUnpackedBytes to read it.");
            }

            ErrorCells = zip.Entries.Where(entry => entry.FullName.Contains("worksheets/", StringComparison.OrdinalIgnoreCase)).Sum(CountErrors);
        }
        catch (Exception error) when (error is InvalidDataException or ArgumentException or (IOException and not MortalityFileException))
        {
            throw Error("the workbook is damaged or incomplete. Save or download it again.", cause: error);
        }
    }

    private Encoding? MarkedEncoding() => start switch
    {
        [0xEF, 0xBB, 0xBF, ..] => new UTF8Encoding(true, throwOnInvalidBytes: true),
        [0xFF, 0xFE, 0, 0, ..] => new UTF32Encoding(bigEndian: false, true, throwOnInvalidCharacters: true),
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, true, throwOnInvalidCharacters: true),
        [0xFF, 0xFE, ..] => new UnicodeEncoding(bigEndian: false, true, throwOnInvalidBytes: true),
        [0xFE, 0xFF, ..] => new UnicodeEncoding(bigEndian: true, true, throwOnInvalidBytes: true),
        _ => null,
    };

    private Encoding DetectEncoding()
    {
        if (start is [0x1F, 0x8B, ..])
        {
            throw Error("the file is compressed with gzip. Unpack it first.");
        }

        int even = start.Where((value, i) => value == 0 && i % 2 == 0).Count(), odd = start.Count(value => value == 0) - even;
        if (Math.Abs(even - odd) > start.Length / 8)
        {
            return new UnicodeEncoding(bigEndian: even > odd, false, throwOnInvalidBytes: true);
        }

        CodePageAssumed = !IsUtf8();
        return CodePageAssumed ? Encoding.GetEncoding(1252) : new UTF8Encoding(false, throwOnInvalidBytes: true);
    }

    private bool IsUtf8()
    {
        using Stream stream = OpenBytes();
        var bytes = new byte[Block];
        var characters = new char[Block];
        int kept = 0;
        for (int count; (count = stream.Read(bytes.AsSpan(kept))) > 0;)
        {
            Span<byte> block = bytes.AsSpan(0, kept + count);
            if (Utf8.ToUtf16(block, characters, out int used, out _, replaceInvalidSequences: false, isFinalBlock: false) == OperationStatus.InvalidData)
            {
                return false;
            }

            block[used..].CopyTo(bytes);
            kept = block.Length - used;
        }

        return kept == 0;
    }
}
