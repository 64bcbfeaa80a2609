using Mortality.Numerics;

namespace Mortality.IO;

/// <summary>Life tables and rates for <see cref="MortalityFile"/> when it is given a standard table in XTbML.</summary>
internal static class XtbmlResults
{
    /// <summary>The table in a file; null unless it is XTbML. A pipe has no length, and is left unread.</summary>
    public static StandardTable? Find(string path, ReadOptions? options)
    {
        if (!File.Exists(path) || new FileInfo(path).Length == 0 || !StartsAsXtbml(path))
        {
            return null;
        }

        return StandardTableFile.Read(path, new() { Limits = options?.Limits ?? new() });
    }

    public static MortalityRates Rates(
        StandardTable table, string path, ReadOptions? options, out IReadOnlyList<DataNote> notes)
    {
        IEnumerable<DataNote> assumed = table.Notes.Select(text => new DataNote(text, 1));
        notes = ValueList.Of([.. assumed, .. table.Warnings.Select(warning => warning.ToNote(1))]);
        return table is GenerationalTable all && options?.Year is null
            ? all.ToRates()
            : OfYear(table, path, options).ToRates(YearOf(path, options));
    }

    /// <summary>Null unless the file is XTbML.</summary>
    public static IReadOnlyDictionary<int, LifeTable>? LifeTables(string path, ReadOptions? options)
    {
        if (Find(path, options) is not StandardTable table)
        {
            return null;
        }

        YearRange years = table is GenerationalTable all && options?.Year is null ? all.Years : YearOf(path, options);
        return years.ToDictionary(year => year, year => WithNotes(OfYear(table, path, new() { Year = year })))
            .AsReadOnly();
    }

    /// <summary>Null unless the file is XTbML.</summary>
    public static LifeTable? LifeTable(string path, ReadOptions? options) =>
        Find(path, options) is StandardTable table ? WithNotes(OfYear(table, path, options)) : null;

    private static LifeTable WithNotes(UltimateTable ultimate)
    {
        LifeTable table = ultimate.ToLifeTable();
        double[] shares = [.. table.Ages.Select((_, i) => table.Share(i, 0))];
        IEnumerable<string> notes = ultimate.Notes.Union(table.Notes);
        return new LifeTable(table.Ages, table.CauseList, table.Steps.ToArray(), shares, table.Convention, notes)
            .WithWarnings(table.Warnings);
    }

    private static bool StartsAsXtbml(string path)
    {
        using var reader = new StreamReader(
            new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete));
        var start = new char[512];
        ReadOnlySpan<char> text = start.AsSpan(0, reader.ReadBlock(start)).TrimStart();
        return text is ['<', ..] && text.Contains("<XTbML", StringComparison.OrdinalIgnoreCase);
    }

    private static UltimateTable OfYear(StandardTable table, string path, ReadOptions? options) => table switch
    {
        UltimateTable ultimate => ultimate,
        GenerationalTable all => options?.Year is int year && all.Years.Contains(year)
            ? all.ForYear(year)
            : throw Error(path, $"there are tables for {all.Years}. Choose one with ReadOptions.Year."),
        _ => throw Error(path, "this is a select table or an improvement scale. Read it with StandardTableFile."),
    };

    private static YearRange YearOf(string path, ReadOptions? options) => options?.Year is int year
        ? new(year, year)
        : throw Error(path, "the table has no year. Give one as ReadOptions.Year, or read it with StandardTableFile.");

    private static MortalityFileException Error(string path, string problem) =>
        new(Path.GetFileName(path), null, null, null, problem);
}
