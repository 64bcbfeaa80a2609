using Mortality.Exposure;

namespace Mortality.IO;

/// <summary>One pass through a policy file.</summary>
internal sealed class PolicyReader
{
    private readonly TableFile table;
    private readonly PolicyLayout layout;
    private readonly Units units;
    private readonly Timeline timeline;
    private readonly ExitReader exits;
    private readonly RowHeader rowHeader;
    private readonly double amountScale;
    private long totalRows, rows;

    public PolicyReader(TableFile table, PolicyHeader header, PolicyReadOptions options)
    {
        this.table = table;
        layout = new(table, header);
        units = new(table, layout.Amount is int amount ? layout.Times.Append(amount) : layout.Times);
        amountScale = layout.Amount is int column ? units.ScaleOf(column) : 1;
        timeline = new(table, layout, units, options);
        exits = new(table, layout, timeline, new(options.Statuses));
        rowHeader = new(table, layout.Sex);
    }

    /// <summary>What was assumed or passed over so far, apart from what each record carries.</summary>
    public IEnumerable<DataNote> Notes => table.Notes.Concat(units.Notes).Concat(new DataNote[]
    {
        new($"Rows of totals in {table.Name} were left out.", totalRows),
        new(
            $"No column of {table.Name} was taken as the amount, so every amount is 1. For a study by amount, "
            + "set PolicyColumns.Amount.",
            layout.Amount is null ? rows : 0),
        new(
            $"{Words.Quote(table.Header[layout.UnusedDuration ?? 0])} was not used, so lives leave only by death. "
            + "If it is the time observed, set PolicyColumns.Duration.",
            layout.UnusedDuration is null ? 0 : rows),
    }.Where(note => note.Count > 0));

    public IEnumerable<PolicyRow> Rows()
    {
        while (units.Read())
        {
            if (IsTotal())
            {
                totalRows++;
                continue;
            }

            rows++;
            yield return new(rowHeader, table, Life());
        }
    }

    private static string? Join(string? first, string? second) => first is null || second is null ? first ?? second : $"{first}\n{second}";

    /// <summary>A row of totals has no entry, though a spreadsheet may have added up its ages.</summary>
    private bool IsTotal()
    {
        bool SaysTotal(int column) => table[column] is [> '9', ..] && Labels.IsTotal(table[column]);
        if (layout.Id is int id && !table[id].IsEmpty)
        {
            return SaysTotal(id) && DateText.Parse(table[layout.Entry]) is (null, null);
        }

        // "All" in the first column may be a cause or a product.
        return table[layout.Entry].IsEmpty ? Enumerable.Range(0, table.Header.Count).Any(SaysTotal)
            : SaysTotal(0) && Words.Key(table[0]) != "all" && DateText.Parse(table[layout.Entry]) is (null, null);
    }

    private LifeRecord Life()
    {
        string? aboutBirth = timeline.Start();
        DateOnly birth = timeline.Birth, entry = timeline.Entry;
        (DateOnly? exit, int exitColumn, string? cause, string? aboutExit) = exits.Read();
        double? amount = layout.Amount is int column ? amountScale * table.Money(column) : 1;
        if (entry < birth)
        {
            throw table.Error(
                layout.Entry,
                Invariant($"It is read as {entry:O}, before the birth on {birth:O}. Correct one of them."));
        }

        if (exit < entry)
        {
            throw table.Error(exitColumn, Invariant($"It is read as {exit:O}, before the entry on {entry:O}. Correct one of them, or leave it empty if there is no exit."));
        }

        if (amount < 0)
        {
            throw table.Error(layout.Amount!.Value, "An amount cannot be negative.");
        }

        string id = layout.Id is int ids && !table[ids].IsEmpty ? table.Text(ids) : Invariant($"line {table.Line}");
        string? aboutAmount = amount is null ? "Records with no amount have no weight in a study by amount." : null;
        (DateOnly issue, string? aboutIssue) = timeline.Issue();
        string? aboutDates = Join(Join(timeline.Assumption, aboutBirth), aboutIssue);
        return new(birth, entry, exit, cause, amount ?? 0, id)
        {
            Issue = issue,
            Assumptions = Join(aboutDates, Join(aboutExit, aboutAmount)),
        };
    }
}
