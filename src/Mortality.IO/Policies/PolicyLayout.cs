namespace Mortality.IO;

/// <summary>
/// Which columns of a policy file tell of birth, entry and exit, where it offers a choice. It refuses a file that lacks
/// one.
/// </summary>
internal sealed class PolicyLayout
{
    private readonly TableFile table;
    private readonly int[] given;

    public PolicyLayout(TableFile table, PolicyHeader header)
    {
        int? Find(ColumnRole role) => role.Find(table, header.All);
        this.table = table;
        given = [.. header.All.Where(role => role.IsGiven).Select(Find).OfType<int>()];
        Id = Find(header.Id);
        Sex = Find(header.Sex);
        Amount = Find(header.Amount);
        Birth = Find(header.Birth);
        IssueAge = Find(header.IssueAge);
        Cause = Find(header.Cause);
        Death = Find(header.DeathDate);
        Statuses = header.Status.FindAll(table, header.All);
        if (Statuses is [] && Death is null && Find(header.Outcome) is int outcome)
        {
            Statuses = [outcome];
        }

        Exits = header.Duration.IsGiven && !header.Exit.IsGiven ? [] : header.Exit.FindAll(table, header.All);
        if (Exits is [] && !header.Duration.IsGiven && Find(header.ExitAge) is int exitAge)
        {
            Exits = [exitAge];
        }

        // Beside a date of death and no exit, a "duration" may as well be the policy's term.
        int? duration = Find(header.Duration);
        Duration = header.Duration.IsGiven || (Exits is [] && Death is null) ? duration : null;
        UnusedDuration = Exits is [] && Duration is null ? duration : null;
        if (Death is null && (!HasExit || !TellsDeaths))
        {
            Death = Find(header.DeathAge);
        }

        // With no entry of its own a life enters at its issue age, unless a bare "age" may be the age now.
        int? entry = Find(header.Entry);
        bool ageIsEntry = IssueAge is int age && (header.IssueAge.IsGiven || Duration is not null || !IsBareAge(age));
        Entry = entry ?? (ageIsEntry ? IssueAge : null) ?? throw Lacks("the date of entry", nameof(header.Entry));
        Issue = table.Find(PolicyHeader.IssueDateNames.Split(' '));
        AgeDate = (IssueAge is int named && !Mentions(named, "entry") ? Issue : null) ?? Entry;
        DurationStart = (Duration is int span && Mentions(span, "duration") ? Issue : null) ?? Entry;
    }

    public int? Id { get; }

    public int? Sex { get; }

    public int? Amount { get; }

    public int? Birth { get; }

    public int? IssueAge { get; }

    /// <summary>The date on which the life had its <see cref="IssueAge"/>.</summary>
    public int AgeDate { get; }

    public int Entry { get; }

    /// <summary>The date of issue, which may be earlier than the entry into observation.</summary>
    public int? Issue { get; }

    public int[] Exits { get; }

    public int? Duration { get; }

    public int DurationStart { get; }

    public int? UnusedDuration { get; }

    public int? Death { get; }

    public int[] Statuses { get; }

    public int? Cause { get; }

    /// <summary>The columns that say when observation ends, as a date, a year or an age.</summary>
    public int[] Ends => Death is int death ? [.. Exits, death] : Exits;

    /// <summary>The columns that hold a date, a year, an age or a duration.</summary>
    public IEnumerable<int> Times =>
        new[] { Birth, IssueAge, Issue, Entry, Duration }.OfType<int>().Union(Ends);

    private bool HasExit => Exits is not [] || Duration is not null;

    private bool TellsDeaths => Statuses is not [] || Cause is not null;

    /// <summary>Whether the caller named the column.</summary>
    public bool IsGiven(int column) => given.Contains(column);

    public MortalityFileException Lacks(string what, string option) => table.FileError(
        $"no column gives {what}. The columns are {Words.List(table.Header)}. "
        + $"Name it in PolicyReadOptions.Columns.{option}.");

    public void RequireExits()
    {
        if (Death is null && !HasExit)
        {
            throw Lacks("the date of exit or of death", "Exit, Duration or DeathDate");
        }

        if (Death is null && !TellsDeaths)
        {
            throw Lacks("which exits are deaths", "Status, Cause or DeathDate");
        }
    }

    private bool IsBareAge(int column) =>
        Units.Stem(table.Header[column], anyTime: true) == "age" || PolicyHeader.IsPlainAge(table.Header[column]);

    private bool Mentions(int column, string word) =>
        Words.Key(table.Header[column]).Contains(word, StringComparison.Ordinal);
}
