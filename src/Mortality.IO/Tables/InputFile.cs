using System.Buffers;
using System.IO.Compression;
using System.Text;
using System.Text.Unicode;

namespace Mortality.IO;

/// <summary>
/// A file within the limits, unpacked if need be, which can be opened any number of times as bytes or as decoded text.
/// </summary>
internal sealed class InputFile
{
    /// <summary>Small enough that its characters stay off the large-object heap, since a file is opened several times.</summary>
    public const int Block = 1 << 14;

    /// <summary>A gzip inside a zip is opened. A deeper nest may have been made never to end.</summary>
    private const int MostWrappings = 2;

    private Func<Stream> open;
    private byte[] start = [];
    private Encoding? encoding;

    static InputFile() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <exception cref="FileNotFoundException">There is no such file.</exception>
    public InputFile(string path, ReadLimits limits, TableReadOptions? options = null)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        Name = ContentName = Path.GetFileName(Path.TrimEndingDirectorySeparator(path));
        Limits = limits;
        OptionsName = options?.GetType().Name ?? nameof(ReadOptions);
        string? entry = options?.Entry;
        if (Directory.Exists(path))
        {
            throw Error("this is a folder. Give the path of a file in it.");
        }

        open = () => new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 4096);
        MakeSeekable();
        ReadStart();
        try
        {
            for (int depth = 0; Unwrap(depth == 0 ? entry : null) is Package package; depth++)
            {
                open = depth < MostWrappings
                    ? package.Open
                    : throw Error("archives lie inside archives. Unpack it first.");
                ContentName = package.Name;
                Name = entry is null ? Name : package.Name;
                ReadStart();
            }
        }
        catch (Exception error) when (error is InvalidDataException or ArgumentException or NotSupportedException
            or (IOException and not MortalityFileException))
        {
            throw Package.Damaged(this, error);
        }

        encoding = MarkedEncoding() ?? options?.Encoding;
    }

    /// <summary>The type of the options, as messages name it.</summary>
    public string OptionsName { get; }

    /// <summary>The name of the file inside an archive; otherwise <see cref="Name"/>.</summary>
    public string ContentName { get; }

    /// <summary>The name without the folder, as messages give it.</summary>
    public string Name { get; }

    public ReadLimits Limits { get; }

    public bool IsWorkbook => IsZip || start is [0xD0, 0xCF, 0x11, 0xE0, ..];

    public bool IsMarkup => Encoding.Latin1.GetString([.. start.Where(value => value is > 32 and < 128).Take(9)]).ToUpperInvariant() is string text
        && (text.StartsWith("<?XML", StringComparison.Ordinal) || text.StartsWith("<HTML", StringComparison.Ordinal) || text == "<!DOCTYPE");

    /// <summary>Whether the text is not Unicode and was taken for Windows-1252. Known once it has been opened as text.</summary>
    public bool CodePageAssumed { get; private set; }

    public WorkbookFacts Workbook { get; private set; } = new();

    private bool IsZip => start is [(byte)'P', (byte)'K', 3, 4, ..];

    public static InputFile Open(string path, TableReadOptions options) =>
        new(path, options.Limits, options);

    public Stream OpenBytes() => open();

    public TextReader OpenText()
    {
        encoding ??= DetectEncoding();
        return new StreamReader(OpenBytes(), encoding, detectEncodingFromByteOrderMarks: false, Block);
    }

    public MortalityFileException Error(string problem, long? line = null, Exception? cause = null) => new(Name, line, null, null, problem, cause);

    public void CheckSize(long bytes)
    {
        if (bytes > Limits.MaxFileBytes)
        {
            throw Error(Invariant(
                $"the file has {bytes:N0} bytes, above the limit of {Limits.MaxFileBytes:N0}. Raise ReadLimits.MaxFileBytes to read it."));
        }
    }

    /// <summary>
    /// A pipe can be read only once, and a packed workbook only forwards, so they are kept in memory.
    /// </summary>
    private void MakeSeekable()
    {
        using Stream stream = open();
        if (stream.CanSeek)
        {
            CheckSize(stream.Length);
            return;
        }

        using var copy = new MemoryStream();
        var block = new byte[Block];
        for (int count; (count = stream.Read(block)) > 0;)
        {
            CheckSize(copy.Length + count);
            copy.Write(block, 0, count);
        }

        byte[] bytes = copy.ToArray();
        open = () => new MemoryStream(bytes, writable: false);
    }

    private void ReadStart()
    {
        using Stream stream = open();
        var head = new byte[512];
        start = head[..stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
    }

    /// <summary>The file inside a zip or gzip; null for text and workbooks.</summary>
    private Package? Unwrap(string? entry)
    {
        if (start is [0x1F, 0x8B, ..])
        {
            return Package.OfGzip(this, open);
        }

        if (IsWorkbook)
        {
            MakeSeekable();
        }

        if (!IsZip)
        {
            return null;
        }

        using var zip = new ZipArchive(open());
        if (zip.GetEntry("content.xml") is not null && zip.GetEntry("mimetype") is not null)
        {
            throw Error("this is an OpenDocument file. Save it as xlsx or CSV.");
        }

        if (!WorkbookFacts.IsWorkbook(zip))
        {
            return Package.OfZip(this, open, zip, entry);
        }

        Workbook = WorkbookFacts.Of(this, zip);
        return null;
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
