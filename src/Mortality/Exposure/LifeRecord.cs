namespace Mortality.Exposure;

/// <summary>One life's time under observation: from the start of the day of entry to the start of the day of exit.</summary>
public sealed record LifeRecord
{
    /// <summary>Checks that the dates are in order. Any two may be equal.</summary>
    /// <param name="birth">The date of birth.</param>
    /// <param name="entry">The first day at risk.</param>
    /// <param name="exit">The day of death or of leaving; null for a life that is still observed.</param>
    /// <param name="cause">The cause of death, or <see cref="MortalityData.AllCauses"/> if causes are not recorded; null for any other exit.</param>
    /// <param name="amount">The sum assured or pension, for <see cref="ExposureStudy.WeightByAmount"/>.</param>
    /// <param name="id">A policy number or the like, by which messages name the record.</param>
    /// <exception cref="ArgumentException">The dates are out of order, a cause is blank or has no exit, or the amount is negative.</exception>
    public LifeRecord(DateOnly birth, DateOnly entry, DateOnly? exit = null, string? cause = null, double amount = 1, string? id = null)
    {
        (Birth, Entry, Exit, Cause, Amount, Id) = (birth, entry, exit, cause?.Trim(), amount, id);
        if (entry < birth)
        {
            throw Refusal("enters before its birth. Correct one of the two dates.", nameof(entry));
        }

        Issue = entry;
        if (exit < entry)
        {
            throw Refusal("exits before it enters. Correct one of the two dates, or give a null exit for a life that is still observed.", nameof(exit));
        }

        if (Cause is "")
        {
            throw Refusal($"has a blank cause. Give null if it did not die, or \"{MortalityData.AllCauses}\" if causes are not recorded.", nameof(cause));
        }

        if (cause is not null && exit is null)
        {
            throw Refusal("has a cause of death but no exit. Give the date of death as the exit.", nameof(exit));
        }

        if (amount is not (>= 0 and < double.PositiveInfinity))
        {
            throw Refusal(Invariant($"has the amount {amount}. It must be finite and not negative."), nameof(amount));
        }
    }

    /// <summary>The date of birth. For 29 February, the birthday in a common year is 28 February.</summary>
    public DateOnly Birth { get; }

    /// <summary>The first day at risk.</summary>
    public DateOnly Entry { get; }

    /// <summary>The day from which policy years are counted; by default <see cref="Entry"/>. Give it if observation began after the issue.</summary>
    /// <exception cref="ArgumentException">It is before the birth or after the entry.</exception>
    public DateOnly Issue
    {
        get;
        init => field = value >= Birth && value <= Entry
            ? value
            : throw Refusal(Invariant($"has the issue date {value:O}. It must be from the birth to the entry."), nameof(Issue));
    }

    /// <summary>The day of death or of leaving, which adds no exposure; null for a life that is still observed.</summary>
    public DateOnly? Exit { get; }

    /// <summary>The cause of death; null if the life did not die under observation.</summary>
    public string? Cause { get; }

    /// <summary>The weight of the life in a study by amount.</summary>
    public double Amount { get; }

    /// <summary>The name of the record in messages.</summary>
    public string? Id { get; }

    /// <summary>What was assumed to make the record, one sentence to a line. A study counts the records of each sentence in its notes.</summary>
    /// <remarks>Word it the same for all such records: every different text is kept until the study ends.</remarks>
    public string? Assumptions { get; init; }

    /// <summary>The id, the dates and the cause.</summary>
    public override string ToString() =>
        (Id is null ? "" : $"\"{Id}\", ") + Invariant($"born {Birth:O}, entry {Entry:O}, ")
        + (Exit is null ? "no exit" : Invariant($"exit {Exit:O}")) + (Cause is null ? "" : $", cause \"{Cause}\"");

    private ArgumentException Refusal(string fault, string parameter) => new($"The record ({this}) {fault}", parameter);
}
