using System.Collections;
using Mortality.Exposure;
using Mortality.Numerics;

namespace Mortality.IO;

/// <summary>A text file or workbook with one row for each life or policy. Each enumeration streams it afresh; rows are not kept.</summary>
public sealed class PolicyFile : IEnumerable<PolicyRow>
{
    private readonly InputFile file;
    private readonly PolicyReadOptions options;
    private readonly PolicyHeader header;
    private IReadOnlyList<DataNote>? notes;

    private PolicyFile(string path, PolicyReadOptions options)
    {
        (file, this.options, header) = (InputFile.Open(path, options), options, new(options.Columns));
        using var table = new TableFile(file, options, header.Search);
        _ = new PolicyReader(table, header, options);
        Columns = [.. table.Header.Where(name => name != "")];
    }

    /// <summary>The names in the header.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>The life of each row, for <see cref="ExposureStudy.Tabulate"/>.</summary>
    public IEnumerable<LifeRecord> Lives => this.Select(row => row.Life);

    /// <summary>What was assumed or left out, with counts. If the rows have not yet been read to the end, this reads them.</summary>
    public IReadOnlyList<DataNote> Notes
    {
        get
        {
            if (notes is null)
            {
                _ = this.LongCount();
            }

            return notes!;
        }
    }

    /// <summary>Finds the header and checks its columns. A fault in a row is thrown when that row is reached.</summary>
    /// <exception cref="MortalityFileException">The file is beyond the limits, or lacks a column that is needed.</exception>
    public static PolicyFile Read(string path, PolicyReadOptions? options = null) => new(path, options ?? new());

    /// <inheritdoc/>
    public IEnumerator<PolicyRow> GetEnumerator()
    {
        using var table = new TableFile(file, options, header.Search);
        var reader = new PolicyReader(table, header, options);
        var assumptions = new OrderedDictionary<string, long>();
        foreach (PolicyRow row in reader.Rows())
        {
            foreach (string text in row.Life.Assumptions?.Split('\n') ?? [])
            {
                assumptions[text] = assumptions.GetValueOrDefault(text) + 1;
            }

            yield return row;
        }

        notes = ValueList.Of(assumptions.Select(pair => new DataNote(pair.Key, pair.Value)).Concat(reader.Notes));
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>Reads the file, and gives the number of records in force, dead and otherwise gone, with the notes.</summary>
    public override string ToString()
    {
        var table = new TextTable($"{file.Name}: {string.Join(", ", Columns)}", "outcome", "records");
        foreach ((string outcome, int count) in Lives.CountBy(life => life.Cause is not null ? "death" : life.Exit is null ? "no exit" : "other exit")
            .OrderBy(pair => pair.Key, StringComparer.Ordinal))
        {
            table.Add(outcome, count);
        }

        return table.ToString(Notes.Select(note => note.ToString()));
    }
}
