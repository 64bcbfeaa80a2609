using Mortality.Numerics;

namespace Mortality.Exposure;

public sealed partial record ExposureStudy
{
    /// <summary>
    /// One experience for each policy year, the first of which is 1, by age and calendar year. They add up to that of
    /// <see cref="Run"/>.
    /// </summary>
    /// <remarks>
    /// A death on an anniversary of <see cref="LifeRecord.Issue"/> falls in the new policy year. The notes are those of
    /// the whole study.
    /// </remarks>
    /// <inheritdoc cref="Tabulate" path="/param"/>
    public IReadOnlyDictionary<int, Experience> RunByPolicyYear(
        IEnumerable<LifeRecord> records,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => RunByPolicyYear(records, life => life, (_, policyYear) => policyYear, progress, cancellationToken);

    /// <summary>
    /// One experience for each key of a row and a policy year, such as the sex and whether the select period is over.
    /// </summary>
    /// <inheritdoc cref="RunBy" path="/param"/>
    public IReadOnlyDictionary<TKey, Experience> RunByPolicyYear<TRecord, TKey>(
        IEnumerable<TRecord> records,
        Func<TRecord, LifeRecord> life,
        Func<TRecord, int, TKey> key,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default)
        where TKey : notnull
    {
        ArgumentNullException.ThrowIfNull(life);
        ArgumentNullException.ThrowIfNull(key);
        var whole = new Tally(this);
        var tallies = new Dictionary<TKey, Tally>();
        ForEach(records, Add, progress, cancellationToken);
        Layout layout = Tally.CommonLayout([whole], Years);
        return KeyOrder.Sorted(
            tallies,
            (group, tally) => tally.ToExperience(layout, Invariant($"Exposure study, {group}"), group as Sex?, whole));

        void Add(TRecord record, long number)
        {
            LifeRecord entire = life(record);
            whole.Add(entire, number);
            foreach ((int policyYear, LifeRecord part) in PolicyYears(entire))
            {
                TKey group = key(record, policyYear) ?? throw NullKey(number, entire, nameof(key));
                if (!tallies.TryGetValue(group, out Tally? tally))
                {
                    tallies[group] = tally = new(this);
                }

                tally.Add(part, number);
            }
        }
    }

    /// <summary>
    /// Actual against expected deaths for each key, by lives and by amounts, on ultimate or select tables, in one pass.
    /// </summary>
    /// <param name="records">Rows of any type.</param>
    /// <param name="life">A row's life.</param>
    /// <param name="standard">
    /// A row's <see cref="UltimateTable"/> or <see cref="SelectTable"/>, such as that of its sex.
    /// </param>
    /// <param name="key">
    /// The group of a row's exposure in a cell, such as a tuple of the product and the policy year.
    /// </param>
    /// <param name="level">The confidence level of the intervals.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <remarks>
    /// Expected deaths are central exposure times -log(1 - q). An ultimate table is read at the attained age, and a
    /// select table at the issue age and policy year. Exposure that a table lacks is left out of both sides, and
    /// counted in the notes.
    /// </remarks>
    public ExperienceComparison<TKey> Compare<TRecord, TKey>(
        IEnumerable<TRecord> records,
        Func<TRecord, LifeRecord> life,
        Func<TRecord, StandardTable> standard,
        Func<TRecord, ExposureCell, TKey> key,
        double level = 0.95,
        CancellationToken cancellationToken = default)
        where TKey : notnull =>
        Compare(records, life, standard, table => CellRates.Of(table, AgeDefinition), key, level, cancellationToken);

    /// <summary>
    /// The same against all-cause rates by age and calendar year, such as the nation's for each row's sex.
    /// </summary>
    /// <inheritdoc cref="Compare{TRecord, TKey}(IEnumerable{TRecord}, Func{TRecord, LifeRecord}, Func{TRecord, StandardTable}, Func{TRecord, ExposureCell, TKey}, double, CancellationToken)" path="/param"/>
    public ExperienceComparison<TKey> Compare<TRecord, TKey>(
        IEnumerable<TRecord> records,
        Func<TRecord, LifeRecord> life,
        Func<TRecord, MortalityRates> standard,
        Func<TRecord, ExposureCell, TKey> key,
        double level = 0.95,
        CancellationToken cancellationToken = default)
        where TKey : notnull =>
        Compare(
            records,
            life,
            standard,
            rates => CellRates.Of(StandardRates.Of(rates), AgeDefinition),
            key,
            level,
            cancellationToken);

    private ExperienceComparison<TKey> Compare<TRecord, TStandard, TKey>(
        IEnumerable<TRecord> records,
        Func<TRecord, LifeRecord> life,
        Func<TRecord, TStandard> standard,
        Func<TStandard, CellRates> read,
        Func<TRecord, ExposureCell, TKey> key,
        double level,
        CancellationToken cancellationToken)
        where TKey : notnull
    {
        ArgumentNullException.ThrowIfNull(life);
        ArgumentNullException.ThrowIfNull(standard);
        ArgumentNullException.ThrowIfNull(key);
        var whole = new Tally(this with { WeightByAmount = false });
        var sums = new ComparisonTally<TKey>(Require.Level(level));
        ForEach(records, Add, progress: null, cancellationToken);
        return sums.ToComparison(whole.Notes(unexposedCells: 0));

        void Add(TRecord record, long number)
        {
            LifeRecord entire = life(record);
            whole.Add(entire, number);
            CellRates rates = read(
                standard(record)
                    ?? throw new ArgumentException(
                        Invariant($"Record {number} ({entire}) has no standard. Give one for every record, ")
                        + "or leave the record out.",
                        nameof(standard)));
            sums.Note(rates.Notes);
            foreach ((ExposureCell cell, double years, bool dies) in Cells(entire))
            {
                sums.Add(
                    key(record, cell) ?? throw NullKey(number, entire, nameof(key)),
                    rates,
                    cell,
                    years,
                    dies,
                    entire.Amount);
            }
        }
    }

    /// <summary>
    /// The days of a life in the study, and whether it dies at their end; null if it has neither a day nor a death
    /// there.
    /// </summary>
    private (DateOnly From, DateOnly To, bool Dies)? Window(LifeRecord life)
    {
        DateOnly from = life.Entry > Start ? life.Entry : Start;
        DateOnly to = life.Exit < End ? life.Exit.Value : End;
        bool dies = life.Cause is not null && life.Exit < End;
        return from < to || (from == to && dies) ? (from, to, dies) : null;
    }

    /// <summary>A life cut at the anniversaries of its issue.</summary>
    private IEnumerable<(int PolicyYear, LifeRecord Part)> PolicyYears(LifeRecord life)
    {
        if (Window(life) is not (DateOnly from, DateOnly to, bool dies))
        {
            yield break;
        }

        var clock = new Clock(DayCount);
        var anniversaries = new Birthdays(life.Issue, AgeDefinition.LastBirthday, clock);
        int last = anniversaries.Age(clock.Locate(to)) + 1;
        for (int policyYear = anniversaries.Age(clock.Locate(from)) + 1; policyYear <= last; policyYear++)
        {
            DateOnly end = policyYear == last ? to : life.Issue.AddYears(policyYear);
            string? cause = dies && policyYear == last ? life.Cause : null;
            if (end > from || cause is not null)
            {
                yield return (policyYear, new(life.Birth, from, end, cause, life.Amount, life.Id));
            }

            from = end;
        }
    }

    /// <summary>A life cut at birthdays, anniversaries and new years. Its death comes last, with no time.</summary>
    private IEnumerable<(ExposureCell Cell, double Years, bool Dies)> Cells(LifeRecord life)
    {
        if (Window(life) is not (DateOnly from, DateOnly to, bool dies))
        {
            yield break;
        }

        var clock = new Clock(DayCount);
        var birthdays = new Birthdays(life.Birth, AgeDefinition, clock);
        var anniversaries = new Birthdays(life.Issue, AgeDefinition.LastBirthday, clock);
        int issueAge = birthdays.Age(clock.Locate(life.Issue));
        ExposureCell CellAt((int Year, int Tick) time) =>
            new(birthdays.Age(time), time.Year, issueAge, anniversaries.Age(time) + 1);

        (int Year, int Tick) now = clock.Locate(from);
        (int Year, int Tick) end = clock.Locate(to);
        while (now != end)
        {
            bool leap = Clock.IsLeap(now.Year);
            int length = clock.TicksInYear(leap);
            int next = now.Year == end.Year ? end.Tick : length;
            next = birthdays.Change(leap) > now.Tick ? Math.Min(next, birthdays.Change(leap)) : next;
            next = anniversaries.Change(leap) > now.Tick ? Math.Min(next, anniversaries.Change(leap)) : next;
            yield return (CellAt(now), (double)(next - now.Tick) / length, false);
            now = next == length ? (now.Year + 1, 0) : (now.Year, next);
        }

        if (dies)
        {
            yield return (CellAt(end), 0, true);
        }
    }
}
