using System.Buffers.Binary;
using System.IO.Compression;
using System.Text.RegularExpressions;

namespace Mortality.IO;

/// <summary>
/// The file inside a zip or gzip, checked to be whole and within the limits before any of it is used.
/// </summary>
/// <param name="Name">Its name, without a folder.</param>
/// <param name="Open">Opens its unpacked bytes, which are never held in memory.</param>
internal sealed partial record Package(string Name, Func<Stream> Open)
{
    public static Package OfGzip(InputFile file, Func<Stream> packed)
    {
        var package = new Package(
            Path.GetFileNameWithoutExtension(file.ContentName),
            () => new GZipStream(packed(), CompressionMode.Decompress));
        long size = package.Measure(file);
        using Stream stream = packed();
        return StatesSize(stream, size) || EndsCleanly(stream, size) ? package : throw Damaged(file, null);
    }

    /// <summary>The entry that was asked for, or else the only one that is not documentation.</summary>
    public static Package OfZip(InputFile file, Func<Stream> packed, ZipArchive zip, string? wanted)
    {
        string[] entries = [.. zip.Entries.Select(entry => entry.FullName).Where(name => !Clutter().IsMatch(name))];
        string[] chosen = wanted is null
            ? [.. entries.Where(name => entries.Length == 1 || !Documentation().IsMatch(Path.GetFileName(name)))]
            : [.. entries.Where(name => IsNamed(name, wanted))];
        if (chosen is not [string only])
        {
            string problem = wanted is not null ? $"the archive has no one file named {Words.Quote(wanted)}"
                : entries.Length == 0 ? "the archive is empty"
                : "the archive holds several files";
            throw file.Error($"{problem}. Set {file.OptionsName}.Entry to one of: {Words.List(entries)}.")
                .Needing(nameof(TableReadOptions.Entry), chosen.Length > 1 ? chosen : entries);
        }

        var package = new Package(Path.GetFileName(only), () => new EntryStream(new ZipArchive(packed()), only));
        return package.Measure(file) == zip.GetEntry(only)!.Length ? package : throw Damaged(file, null);
    }

    public static MortalityFileException Damaged(InputFile file, Exception? cause) => file.Error(
        "the archive or workbook is damaged, incomplete or locked with a password. Save or download it again.",
        cause: cause);

    public static void CheckUnpacked(InputFile file, double bytes)
    {
        if (bytes > file.Limits.MaxUnpackedBytes)
        {
            throw file.Error(
                Invariant($"the file unpacks to more than the limit of {file.Limits.MaxUnpackedBytes:N0} bytes. ")
                + "Raise ReadLimits.MaxUnpackedBytes to read it.");
        }
    }

    private static bool IsNamed(string entry, string wanted) =>
        entry.Equals(wanted, StringComparison.OrdinalIgnoreCase)
        || Path.GetFileName(entry).Equals(wanted, StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// A gzip ends with its unpacked size, modulo 2^32. The unpacker does not mind if that is cut off.
    /// </summary>
    private static bool StatesSize(Stream packed, long size)
    {
        Span<byte> end = stackalloc byte[sizeof(uint)];
        if (!packed.CanSeek || packed.Length < end.Length)
        {
            return false;
        }

        packed.Seek(-end.Length, SeekOrigin.End);
        packed.ReadExactly(end);
        packed.Position = 0;
        return BinaryPrimitives.ReadUInt32LittleEndian(end) == unchecked((uint)size);
    }

    /// <summary>
    /// Several gzips may be joined end to end. They are whole if one more, added after them, unpacks too.
    /// </summary>
    private static bool EndsCleanly(Stream packed, long size)
    {
        ReadOnlySpan<byte> mark = "end of the members"u8;
        using var joined = new MemoryStream();
        packed.CopyTo(joined);
        using (var member = new GZipStream(joined, CompressionLevel.Fastest, leaveOpen: true))
        {
            member.Write(mark);
        }

        joined.Position = 0;
        using var unpacked = new GZipStream(joined, CompressionMode.Decompress);
        var block = new byte[InputFile.Block];
        for (long left = size; left > 0; left -= block.Length)
        {
            unpacked.ReadExactly(block, 0, (int)Math.Min(left, block.Length));
        }

        int count = unpacked.ReadAtLeast(block, block.Length, throwOnEndOfStream: false);
        return block.AsSpan(0, count).SequenceEqual(mark);
    }

    [GeneratedRegex(@"/$|(?:^|/)(?:__MACOSX/|\.[^/]*$)")]
    private static partial Regex Clutter();

    [GeneratedRegex(
        @"read.?me|citation|meta.?data|licen[cs]e|^(?:notes?|terms|label)|\.(?:pdf|docx?|html?|md|json|png|jpe?g)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Documentation();

    /// <summary>The unpacked size is counted, since the stated one may be false.</summary>
    private long Measure(InputFile file)
    {
        using Stream stream = Open();
        var block = new byte[InputFile.Block];
        long size = 0;
        for (int count; (count = stream.Read(block)) > 0;)
        {
            size += count;
            CheckUnpacked(file, size);
            file.CheckSize(size);
        }

        return size;
    }

    /// <summary>An entry that closes its archive with it.</summary>
    private sealed class EntryStream(ZipArchive zip, string name) : Stream
    {
        private readonly Stream inner = zip.GetEntry(name)!.Open();

        public override bool CanRead => true;

        public override bool CanSeek => false;

        public override bool CanWrite => false;

        public override long Length => throw new NotSupportedException();

        public override long Position
        {
            get => throw new NotSupportedException();
            set => throw new NotSupportedException();
        }

        public override int Read(byte[] buffer, int offset, int count) => inner.Read(buffer, offset, count);

        public override int Read(Span<byte> buffer) => inner.Read(buffer);

        public override void Flush()
        {
        }

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        protected override void Dispose(bool disposing)
        {
            inner.Dispose();
            zip.Dispose();
            base.Dispose(disposing);
        }
    }
}
