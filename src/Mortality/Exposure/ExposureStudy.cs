using Mortality.Numerics;

namespace Mortality.Exposure;

/// <summary>Exact deaths and central exposure, by age and calendar year, from dated lives.</summary>
/// <remarks>
/// Every event happens at the start of its day, and a death is counted in the cell that the life would have been exposed in that day.
/// So a death on a birthday, on 1 January or on <see cref="Start"/> falls in the new cell, and a death on <see cref="End"/> is outside.
/// Records are enumerated once and are not kept.
/// </remarks>
public sealed partial record ExposureStudy
{
    private const int RecordsBetweenReports = 1 << 16;

    /// <summary>A study of the days from <paramref name="start"/> up to, but not including, <paramref name="end"/>.</summary>
    public ExposureStudy(DateOnly start, DateOnly end) => (Start, End) = end > start
        ? (start, end)
        : throw new ArgumentException(Invariant($"The study ends on {end:O} and starts on {start:O}. The end is excluded, so it must be later."), nameof(end));

    /// <summary>The first day.</summary>
    public DateOnly Start { get; }

    /// <summary>The day after the last.</summary>
    public DateOnly End { get; }

    /// <summary>The age of deaths and exposure alike. Last birthday by default.</summary>
    public AgeDefinition AgeDefinition { get; init => field = Require.Defined(value, nameof(AgeDefinition)); }

    /// <summary>Actual days by default: 1 January to 27 February 2019, both included, is 58/365.</summary>
    public DayCount DayCount { get; init => field = Require.Defined(value, nameof(DayCount)); }

    /// <summary>Whether each life's death and exposure are multiplied by its <see cref="LifeRecord.Amount"/>.</summary>
    public bool WeightByAmount { get; init; }

    internal YearRange Years => new(Start.Year, End.AddDays(-1).Year);

    /// <summary>Deaths and central exposure at single ages from 0 to 120+, or to one past the oldest reached. Cells that nobody passed through are 0.</summary>
    /// <param name="records">The lives.</param>
    /// <param name="progress">The part done. A sequence that does not know its length reports only the end.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <remarks>
    /// The last group is open and empty, and can be widened, such as to 90+.
    /// Causes are in alphabetical order; with no deaths there is the one cause <see cref="MortalityData.AllCauses"/>.
    /// </remarks>
    public MortalityData Tabulate(IEnumerable<LifeRecord> records, IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
        Run(records, progress, cancellationToken).Data;

    /// <summary>The data of <see cref="Tabulate"/>, with initial exposure, estimates and their intervals, and actual against expected.</summary>
    /// <inheritdoc cref="Tabulate" path="/param"/>
    public Experience Run(IEnumerable<LifeRecord> records, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        var tally = new Tally(this);
        ForEach(records, tally.Add, progress, cancellationToken);
        return tally.ToExperience(Tally.CommonLayout([tally], Years), "Exposure study");
    }

    /// <summary>One experience for each key, such as sex, product or a tuple of both, in one pass. All have the same ages, years and causes.</summary>
    /// <param name="records">Rows of any type.</param>
    /// <param name="life">A row's life.</param>
    /// <param name="key">A row's group. A key that is a <see cref="Sex"/> becomes the sex of its data.</param>
    /// <param name="progress">The part done. A sequence that does not know its length reports only the end.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public IReadOnlyDictionary<TKey, Experience> RunBy<TRecord, TKey>(
        IEnumerable<TRecord> records,
        Func<TRecord, LifeRecord> life,
        Func<TRecord, TKey> key,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default)
        where TKey : notnull
    {
        ArgumentNullException.ThrowIfNull(life);
        ArgumentNullException.ThrowIfNull(key);
        var tallies = new Dictionary<TKey, Tally>();
        ForEach(records, Add, progress, cancellationToken);
        Layout layout = Tally.CommonLayout(tallies.Values, Years);
        return tallies
            .ToDictionary(pair => pair.Key, pair => pair.Value.ToExperience(layout, Invariant($"Exposure study, {pair.Key}"), pair.Key as Sex?))
            .AsReadOnly();

        void Add(TRecord record, long number)
        {
            TKey group = key(record) ?? throw NullKey(number, life(record), nameof(key));
            if (!tallies.TryGetValue(group, out Tally? tally))
            {
                tallies[group] = tally = new(this);
            }

            tally.Add(life(record), number);
        }
    }

    /// <summary>The period and the rules.</summary>
    public override string ToString() =>
        Invariant($"Exposure study from {Start:O} until {End:O}, age {AgeDefinition.Words()}, {DayCount}, by {(WeightByAmount ? "amount" : "lives")}");

    private static ArgumentException NullKey(long number, LifeRecord life, string parameter) =>
        new(Invariant($"Record {number} ({life}) has a null key. Give such records a key of their own, such as \"unknown\"."), parameter);

    private static void ForEach<T>(IEnumerable<T> records, Action<T, long> add, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(records);
        bool knowsLength = records.TryGetNonEnumeratedCount(out int length);
        long number = 0;
        foreach (T record in records)
        {
            cancellationToken.ThrowIfCancellationRequested();
            add(record ?? throw Tally.NullRecord(number + 1), ++number);
            if (number % RecordsBetweenReports == 0 && knowsLength)
            {
                progress?.Report((double)number / length);
            }
        }

        progress?.Report(1);
    }
}
