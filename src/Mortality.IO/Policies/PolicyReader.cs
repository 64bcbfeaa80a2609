using Mortality.Exposure;

namespace Mortality.IO;

/// <summary>One pass through a policy file.</summary>
internal sealed class PolicyReader
{
    private readonly TableFile table;
    private readonly int? idColumn, amountColumn;
    private readonly int entryColumn;
    private readonly BirthReader births;
    private readonly ExitReader exits;
    private readonly RowHeader rowHeader;
    private long totalRows, rows;

    public PolicyReader(TableFile table, PolicyHeader header, PolicyReadOptions options)
    {
        int? Find(ColumnRole role) => role.Find(table, header.All);
        MortalityFileException Lacks(string what, string option) =>
            table.FileError($"no column gives {what}. The columns are {Words.List(table.Header)}. Name it in PolicyReadOptions.Columns.{option}.");

        (this.table, idColumn, amountColumn) = (table, Find(header.Id), Find(header.Amount));
        (int? birth, int? age, int? death, int? cause) = (Find(header.Birth), Find(header.IssueAge), Find(header.DeathDate), Find(header.Cause));
        int[] exit = header.Exit.FindAll(table, header.All), status = header.Status.FindAll(table, header.All);
        entryColumn = Find(header.Entry) ?? throw Lacks("the date of entry", nameof(header.Entry));
        if (birth is null && age is null)
        {
            throw Lacks("the date of birth or the age at issue", $"{nameof(header.Birth)} or {nameof(header.IssueAge)}");
        }

        if (death is null && (exit is [] || (status is [] && cause is null)))
        {
            throw exit is [] ? Lacks("the date of exit or of death", "Exit or DeathDate") : Lacks("which exits are deaths", "Status, Cause or DeathDate");
        }

        bool ageAtEntry = age is int named && Words.Key(table.Header[named]).Contains("entry", StringComparison.Ordinal);
        int ageDate = (age is null || ageAtEntry ? null : table.Find(PolicyHeader.IssueDateNames.Split(' '))) ?? entryColumn;
        births = new(table, birth, age, ageDate, options.IssueAgeDefinition);
        exits = new(table, exit, death, status, cause, new(options.Statuses));
        rowHeader = new(table, Find(header.Sex));
        table.ExpectDates(options.DateOrder, [entryColumn, ageDate, .. exit, .. new[] { birth, death }.OfType<int>()]);
    }

    /// <summary>What was assumed or passed over so far, apart from what each record carries.</summary>
    public IEnumerable<DataNote> Notes => table.Notes.Concat(new DataNote[]
    {
        new($"Rows of totals in {table.Name} were left out.", totalRows),
        new($"No column of {table.Name} was taken as the amount, so every amount is 1. For a study by amount, set PolicyColumns.Amount.", amountColumn is null ? rows : 0),
    }.Where(note => note.Count > 0));

    public IEnumerable<PolicyRow> Rows()
    {
        while (table.Read())
        {
            if (table[entryColumn].IsEmpty && Enumerable.Range(0, table.Header.Count).Any(column => Labels.IsTotal(table[column])) && !HasOwnId())
            {
                totalRows++;
                continue;
            }

            rows++;
            yield return new(rowHeader, table, Life());
        }
    }

    private static string? Join(string? first, string? second) => first is null || second is null ? first ?? second : $"{first}\n{second}";

    private bool HasOwnId() => idColumn is int id && !table[id].IsEmpty && !Labels.IsTotal(table[id]);

    private LifeRecord Life()
    {
        DateOnly entry = table.Date(entryColumn) ?? throw table.Error(entryColumn, "Every life needs a date of entry.");
        (DateOnly birth, string? aboutBirth) = births.Read();
        (DateOnly? exit, int exitColumn, string? cause, string? aboutExit) = exits.Read();
        double? amount = amountColumn is int column ? table.Money(column) : 1;
        if (entry < birth)
        {
            throw table.Error(entryColumn, Invariant($"It is read as {entry:O}, before the birth on {birth:O}. Correct one of them."));
        }

        if (exit < entry)
        {
            throw table.Error(exitColumn, Invariant($"It is read as {exit:O}, before the entry on {entry:O}. Correct one of them, or leave it empty if there is no exit."));
        }

        if (amount < 0)
        {
            throw table.Error(amountColumn!.Value, "An amount cannot be negative.");
        }

        string id = idColumn is int ids && !table[ids].IsEmpty ? table.Text(ids) : Invariant($"line {table.Line}");
        return new(birth, entry, exit, cause, amount ?? 0, id)
        {
            Assumptions = Join(Join(aboutBirth, aboutExit), amount is null ? "Records with no amount have no weight in a study by amount." : null),
        };
    }
}
