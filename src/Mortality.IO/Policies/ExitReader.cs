namespace Mortality.IO;

/// <summary>How and when a row's observation ends, from its exit dates, date of death, statuses and cause. Cells that contradict each other are refused.</summary>
internal sealed class ExitReader(TableFile table, PolicyLayout layout, Timeline timeline, StatusWords words)
{
    private const string UnknownCause = "unknown";

    private readonly int[] exitColumns = layout.Duration is int duration ? [.. layout.Exits, duration] : layout.Exits;
    private readonly int[] statusColumns = layout.Statuses;
    private readonly int? deathColumn = layout.Death, causeColumn = layout.Cause;
    private readonly bool[] isFlag = [.. table.Header.Select(name => PolicyHeader.FlagNames.Split(' ').Contains(Words.Key(name)))];

    /// <summary>The exit with its column, the cause if it is a death, and what was assumed.</summary>
    public (DateOnly? Date, int Column, string? Cause, string? Assumption) Read()
    {
        (DateOnly? exit, int exitColumn) = EarliestExit();
        (PolicyStatus? status, int statusColumn) = Status();
        string? cause = Cause(ref status, ref statusColumn);
        if (deathColumn is int column && timeline.End(column) is DateOnly death)
        {
            return status == PolicyStatus.InForce ? throw table.Error(statusColumn, Invariant($"The row also has a date of death, {death:O}. Correct one of them."))
                : exit < death && status != PolicyStatus.Death ? (exit, exitColumn, null, "Deaths after the date of exit are not counted.")
                : exit < death ? Death(death, column, cause) with { Assumption = "Where the status is death, observation runs to the date of death, past an earlier date of exit." }
                : status == PolicyStatus.OtherExit && exit is null ? throw NoExit(statusColumn)
                : Death(death, column, cause);
        }

        if (cause is not null && status is PolicyStatus.InForce or PolicyStatus.OtherExit)
        {
            throw table.Error(causeColumn!.Value, $"It is a cause of death, but the status is {Words.Quote(table[statusColumn])}. Correct one of them.");
        }

        if (status == PolicyStatus.Death || cause is not null)
        {
            return Death(exit ?? throw NoExit(status is null ? causeColumn!.Value : statusColumn), exitColumn, cause);
        }

        if (exit is not null && status is null && deathColumn is null && causeColumn is null && !statusColumns.Any(each => isFlag[each]))
        {
            throw table.Error(statusColumns[0], "The row has an exit, which may be a death. Fill it in, or give \"\" as InForce in PolicyReadOptions.Statuses.");
        }

        if (status != PolicyStatus.OtherExit)
        {
            return (exit, exitColumn, null, null);
        }

        string? assumption = words.IsVague(table[statusColumn])
            ? "The status \"other\" is taken to mean no death."
            : null;
        return (exit ?? throw NoExit(statusColumn), exitColumn, null, assumption);
    }

    private (DateOnly? Date, int Column, string? Cause, string? Assumption) Death(DateOnly date, int column, string? cause) => cause is null && causeColumn is not null
        ? (date, column, UnknownCause, $"Deaths with no cause are given the cause \"{UnknownCause}\".")
        : (date, column, cause ?? MortalityData.AllCauses, null);

    private MortalityFileException NoExit(int column) => table.Error(column, "The row has no date for that exit. Fill it in, or set PolicyColumns.Exit.");

    private (DateOnly? Date, int Column) EarliestExit()
    {
        (DateOnly? Date, int Column) earliest = default;
        foreach (int column in exitColumns)
        {
            earliest = timeline.End(column) is DateOnly date && !(earliest.Date <= date) ? (date, column) : earliest;
        }

        return earliest;
    }

    /// <summary>Of several columns, such as a status "terminated" and a reason "death", the most telling.</summary>
    private (PolicyStatus? Status, int Column) Status()
    {
        int? death = null, other = null, inForce = null;
        foreach (int column in statusColumns)
        {
            (PolicyStatus? status, bool isBlank) = words.Meaning(table.Text(column), isFlag[column]);
            if (status is null && !isBlank)
            {
                throw table.Error(column, "Say in PolicyReadOptions.Statuses whether that is in force, a death or another exit.");
            }

            death = status == PolicyStatus.Death ? column : death;
            other = status == PolicyStatus.OtherExit ? column : other;
            inForce = status == PolicyStatus.InForce ? column : inForce;
        }

        return (death, other, inForce) switch
        {
            (int died, _, int alive) => throw table.Error(died, $"It is a death, but {Words.Quote(table.Header[alive])} is {Words.Quote(table[alive])}. Correct one of them."),
            (int died, _, _) => (PolicyStatus.Death, died),
            (_, int left, _) => (PolicyStatus.OtherExit, left),
            (_, _, int alive) => (PolicyStatus.InForce, alive),
            _ => (null, 0),
        };
    }

    /// <summary>The cause of death, if any. A column of causes often holds statuses too, such as "lapse", or 0 for no death.</summary>
    private string? Cause(ref PolicyStatus? status, ref int statusColumn)
    {
        if (causeColumn is not int column)
        {
            return null;
        }

        string text = table.Text(column);
        (PolicyStatus? meaning, bool isBlank) = words.Meaning(text, flag: false);
        if (isBlank || NumberText.Whole(text) == 0)
        {
            return null;
        }

        // Causes and statuses are often both numbered from 1, and "other" is as good a cause as any.
        bool isOwnCode = status == PolicyStatus.Death && StatusWords.IsCode(text);
        if (meaning is not PolicyStatus named || named == PolicyStatus.Death || isOwnCode || IsOtherCause(text, status))
        {
            return text;
        }

        (status, statusColumn) = status == PolicyStatus.Death
            ? throw table.Error(column, $"It is no cause of death, but the status is {Words.Quote(table[statusColumn])}. Correct one of them.")
            : (named, column);
        return null;
    }

    private bool IsOtherCause(string text, PolicyStatus? status) =>
        words.IsVague(text) && status != PolicyStatus.OtherExit;
}
