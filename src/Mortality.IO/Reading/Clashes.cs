namespace Mortality.IO;

/// <summary>Words the refusal of two rows for one cell.</summary>
internal static class Clashes
{
    /// <param name="found">The observations.</param>
    /// <param name="slabs">The slabs, of one sex and population, in which the rows met.</param>
    /// <param name="inCell">Whether an entry has their quantity, year and ages.</param>
    public static MortalityFileException Explain(Observations found, Slab[] slabs, Func<Entry, bool> inCell)
    {
        Slab one = slabs[0];
        bool shared = !Observations.DiffersByCause(one.Quantity);
        List<Sighting> rows = found.Locate(entry => inCell(entry) && entry.Sex == one.Sex
            && (shared || entry.Cause == one.Cause) && Array.Exists(slabs, slab => slab.Extras == entry.Extras));
        if (rows.Count < 2)
        {
            return found.Error("the file changed while it was being read. Read it again.");
        }

        Sighting first = rows.Find(row => !double.IsNaN(row.Entry.Value)) ?? rows[0];
        Sighting? unequal = rows.Find(row => Gap.Disagree(first.Entry.Value, row.Entry.Value));
        bool adding = found.Options.Duplicates == DuplicateCells.AddDeaths;
        if (shared && unequal is not null && (adding || unequal.Entry.Cause != first.Entry.Cause))
        {
            string rule = unequal.Entry.Cause != first.Entry.Cause
                ? $"All causes share one {Observations.NameOf(one.Quantity)}."
                : "Rows that divide the deaths share one exposure. "
                    + "For separate populations use DuplicateCells.AddDeathsAndExposure.";
            return found.Error(
                unequal,
                Invariant($"{found.Describe(unequal.Entry)} is {unequal.Entry.Value}, ")
                    + Invariant($"but line {first.Line} has {first.Entry.Value}. {rule}"));
        }

        return Twice(found, shared && unequal is not null ? [first, unequal, .. rows] : rows);
    }

    private static MortalityFileException Twice(Observations found, List<Sighting> rows)
    {
        (Sighting first, Sighting second) = (rows[0], rows[1]);
        string? column = first.Labels.Keys.FirstOrDefault(
            name => first.Labels[name] != second.Labels.GetValueOrDefault(name));
        string remedy = column is null ? "Keep one row for each cell"
            : $"The rows differ in {Words.Quote(column)}: choose one value with ReadOptions.Where"
                + (column == TableScan.HeadingName ? "" : ", give that column a role with ReadOptions.Columns");
        string adding = first.Entry.Quantity <= Quantity.Exposure ? ", or add them with ReadOptions.Duplicates" : "";
        MortalityFileException error = found.Error(
            second,
            Invariant($"{found.Describe(second.Entry)} appears twice, here and on line {first.Line}. ")
                + Invariant($"{remedy}{adding}."));
        return column is null
            ? error
            : error.Needing(
                nameof(ReadOptions.Where),
                rows.Select(row => row.Labels.GetValueOrDefault(column, "")).Distinct(),
                column);
    }
}
