namespace Mortality.IO;

/// <summary>
/// The dates in the current row of a policy file, whether it gives them as dates, years, ages or a duration.
/// </summary>
internal sealed class Timeline
{
    /// <summary>The middle of a year can lie this many days before another date in that year.</summary>
    private const int HalfAYear = 183;

    private readonly TableFile table;
    private readonly PolicyLayout layout;
    private readonly Dictionary<int, TimeColumn> events;
    private readonly TimeColumn entries;
    private readonly BirthReader? births;
    private readonly DateOnly assumedEntry;
    private readonly TimeUnit durationUnit;

    public Timeline(TableFile table, PolicyLayout layout, Units units, PolicyReadOptions options)
    {
        this.table = table;
        this.layout = layout;
        assumedEntry = options.AssumedEntry;
        var columns = new TimeColumns(table, units, options);
        events = columns.Events(layout);
        entries = events[layout.Entry];
        TimeColumn? born = layout.Birth is int birth ? columns.Birth(birth) : null;
        TimeColumn? aged = layout.IssueAge is int age && entries.Kind != TimeKind.Age ? columns.Age(age) : null;
        births = born is null && aged is null ? null : new(born, aged, events[layout.AgeDate]);
        durationUnit = layout.Duration is int span
            ? options.DurationUnit ?? units.TimeOf(span) ?? TimeUnit.Years
            : default;
        Check(columns);

        int[] dates =
            [.. events.Values.Append(born).Where(each => each?.Kind == TimeKind.Date).Select(each => each!.Index)];
        table.ExpectDates(options.DateOrder ?? units.OrderOf(dates), dates);
        table.ExpectNumbers(layout.Times.Except(dates));
        Assumption = Assumptions().ToArray() is [_, ..] sentences ? string.Join('\n', sentences) : null;
    }

    /// <summary>What is assumed of every row, one sentence to a line.</summary>
    public string? Assumption { get; }

    public DateOnly Birth { get; private set; }

    public DateOnly Entry { get; private set; }

    /// <summary>Reads the birth and entry of the current row, and gives what was assumed about its birth.</summary>
    public string? Start()
    {
        MortalityFileException NoEntry() => table.Error(layout.Entry, "Every life needs a date of entry.");
        if (births is null)
        {
            Entry = assumedEntry;
            Birth = entries.BirthOf(entries.ExactAge() ?? throw NoEntry(), Entry);
            return null;
        }

        DateOnly? dated = entries.Kind == TimeKind.Age ? null : entries.Read(default) ?? throw NoEntry();
        (Birth, string? assumption) = births.Read();
        Entry = dated ?? entries.Read(Birth) ?? throw NoEntry();
        return assumption;
    }

    /// <summary>
    /// The date from which policy years count: the issue, unless the row has none from its birth to its entry.
    /// </summary>
    public (DateOnly Date, string? Assumption) Issue()
    {
        if (layout.Issue is not int column || column == layout.Entry)
        {
            return (Entry, null);
        }

        return events[column].Read(Birth) is DateOnly issue && issue >= Birth && issue <= Entry
            ? (issue, null)
            : (Entry, "Policy years count from the entry where the date of issue is missing, "
                + "or not between birth and entry.");
    }

    /// <summary>The date in a column of exits, deaths or durations; null if it is empty or has not come.</summary>
    public DateOnly? End(int column)
    {
        if (column == layout.Duration)
        {
            return AfterDuration(column);
        }

        TimeColumn times = events[column];
        if (times.Read(Birth) is not { Year: < TimeColumn.Never } date)
        {
            return null;
        }

        // An exit that is known only to the year, or rounded to the day, is no earlier than an entry at the same time.
        int slack = times.Kind == TimeKind.Date ? 0 : times.IsWhole ? HalfAYear : 1;
        return date < Entry && Entry.DayNumber - date.DayNumber <= slack ? Entry : date;
    }

    private DateOnly? AfterDuration(int column)
    {
        if (table.Number(column) is not double duration)
        {
            return null;
        }

        DateOnly start = layout.DurationStart == layout.Entry ? Entry
            : events[layout.DurationStart].Read(Birth)
                ?? throw table.Error(layout.DurationStart, "The duration counts from this date. Fill it in.");
        double years = duration / durationUnit.PerYear();
        double age = (start.DayNumber - Birth.DayNumber) / LifeDates.DaysInAYear + years;
        if (years is < 0 or > LifeDates.OldestAge || age > LifeDates.OldestAge || start.Year > TimeColumn.LastYear)
        {
            throw table.Error(
                column, Invariant($"It is read as {years:G4} years from {start:O}, which end at age {age:F0}. ")
                + "Correct it, or if durations are in months or days, set PolicyReadOptions.DurationUnit.");
        }

        return durationUnit is TimeUnit.Days or TimeUnit.Weeks
            ? start.AddDays((int)Math.Round(years * LifeDates.DaysInAYear))
            : LifeDates.After(start, years);
    }

    private void Check(TimeColumns columns)
    {
        if (entries.Kind != TimeKind.Age)
        {
            if (births is null)
            {
                throw layout.Lacks("the date of birth or the age at issue", "Birth or IssueAge");
            }
        }
        else if (births is null && layout.Ends.Any(column => events[column].Kind != TimeKind.Age))
        {
            throw layout.Lacks("the date of birth or of entry, which exits by date need", "Birth or Entry");
        }

        layout.RequireExits();
        if (layout.IssueAge is not int age)
        {
            return;
        }

        // Beside an age at issue, small numbers may as well be times since issue.
        foreach (TimeColumn column in events.Values.Where(each => each.Kind == TimeKind.Age && each.Index != age))
        {
            if (!columns.IsNamedAsAge(column.Index) && !layout.IsGiven(column.Index) && layout.Birth is null)
            {
                throw table.HeaderError(column.Index, $"{column.Name} could hold ages, or times since the age in "
                    + $"{Words.Quote(table.Header[age])}. Name columns of ages in PolicyReadOptions.Columns.Entry "
                    + "and Exit, or name the age as Columns.Entry and the time to the exit as Columns.Duration.");
            }
        }
    }

    private IEnumerable<string> Assumptions()
    {
        foreach (string sentence in events.Values.Select(column => column.Assumption).OfType<string>())
        {
            yield return sentence;
        }

        if (layout.Duration is int column)
        {
            yield return $"{Words.Quote(table.Header[column])} is taken as the "
                + $"{durationUnit.ToString().ToLowerInvariant()} "
                + $"from {events[layout.DurationStart].Name} to the exit.";
        }

        if (births is null)
        {
            yield return Invariant($"The file has no dates, so every life is taken to enter on {assumedEntry:O}. ")
                + "Results by age are right if the study covers every exit; calendar years mean nothing. "
                + "See PolicyReadOptions.AssumedEntry.";
        }
    }
}
