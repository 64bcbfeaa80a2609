using Mortality;

namespace Study;

/// <summary>The data as read, and the part of it that the models are given.</summary>
internal sealed class Population
{
    private const int MostYears = 40, OldestOpenAge = 100;

    public Population(MortalityData source)
    {
        Source = source = NameCauses(source);
        if (!source.Years.Any(year => source.Ages.Any(group => source.HasExposure(group.Start, year))))
        {
            throw new ArgumentException($"{source.Info.Name} has deaths but no exposure, so it gives no rates. Name a file of exposure with --exposure.");
        }

        RequirePlausibleRates(source);
        Complete = source.Ages.IsOpen ? PoolOldest(source) : AddOpenGroup(source);
        Data = Latest(Complete, MostYears);
        Ages = source.Ages.Start < 65 && source.Ages.Covers(65) ? [source.Ages.Start, 65] : [source.Ages.Start];
        if (Data.Years != source.Years)
        {
            Changes.Add($"The models are fitted to {Data.Years}; earlier years are only described.");
        }
    }

    public MortalityData Source { get; }

    /// <summary>Every year, with an open group that can close a life table.</summary>
    public MortalityData Complete { get; }

    /// <summary>The years of <see cref="Complete"/> that are modelled.</summary>
    public MortalityData Data { get; }

    /// <summary>The ages at which life expectancy is reported, youngest first.</summary>
    public int[] Ages { get; }

    /// <summary>How <see cref="Data"/> differs from <see cref="Source"/>.</summary>
    public List<string> Changes { get; } = [];

    public static MortalityData Latest(MortalityData data, int years) => data.SelectYears(Math.Max(data.Years.First, data.Years.Last - years + 1), data.Years.Last);

    public static string AgeName(int age) => age == 0 ? "at birth" : Invariant($"at {age}");

    /// <summary>The modelled data from the group that holds <paramref name="age"/>, or from the first if that is older.</summary>
    public MortalityData From(int age) => Data.SelectAges(Math.Max(age, Data.Ages.Start), Math.Max(age, Data.Ages[^1].Start));

    /// <summary>The year's table from the ages as read, or else from the pooled ones; null if cells are missing.</summary>
    public LifeTable? ObservedTable(int year) => Table(Source, year) ?? Table(Complete, year);

    /// <summary>No population loses more than one life for each year lived, so such a file has its exposure in other units.</summary>
    private static void RequirePlausibleRates(MortalityData data)
    {
        (int Age, int Year)[] cells =
            [.. from year in data.Years from ages in data.Ages where data.Rates.HasRate(ages.Start, year) select (ages.Start, year)];
        double deaths = cells.Sum(cell => data.Deaths(cell.Age, cell.Year)), exposure = cells.Sum(cell => data.Exposure(cell.Age, cell.Year));
        if (deaths > exposure)
        {
            throw new ArgumentException(Invariant($"{data.Info.Name} has {deaths:N0} deaths in only {exposure:N0} person-years. ")
                + "If the exposure is in thousands, multiply it by 1,000.");
        }
    }

    private static LifeTable? Table(MortalityData data, int year) =>
        data.Ages.All(group => data.Rates.HasRate(group.Start, year)) && data.Rates.PeriodTable(year) is { IsComplete: true } table ? table : null;

    /// <summary>Makes bare codes readable in a sentence: 7 becomes "cause 7", and I00-I99 "circulatory (I00-I99)".</summary>
    private static MortalityData NameCauses(MortalityData data)
    {
        string[]? names = data.Causes.All(cause => cause.All(char.IsAsciiDigit)) ? [.. data.Causes.Select(cause => "cause " + cause)] : ChapterNames(data.Causes);
        return names is null ? data : data.GroupCauses(CauseGrouping.ByName(names.Zip(data.Causes, (name, cause) => (name, (IEnumerable<string>)[cause]))));
    }

    /// <summary>Null unless the causes are a list of ICD-10 chapters: many bare ranges, each in a chapter of its own.</summary>
    private static string[]? ChapterNames(IReadOnlyList<string> causes)
    {
        try
        {
            string[] chapters = [.. causes.Select(CauseGrouping.Icd10Chapters.GroupOf)];
            return chapters.Length >= 10 && chapters.Distinct().Count() == chapters.Length && causes.All(cause => cause.Length == "A00-B99".Length)
                ? [.. chapters.Zip(causes, (chapter, cause) => $"{chapter} ({cause})")]
                : null;
        }
        catch (ArgumentException)
        {
            return null;
        }
    }

    /// <summary>Opens the last group at 100, or as much earlier as it takes for every year to have deaths there.</summary>
    private MortalityData PoolOldest(MortalityData data)
    {
        MortalityData pooled = data;
        bool IsEmpty(int age) => pooled.Years.Any(year => pooled.HasDeaths(age, year) && pooled.Deaths(age, year) == 0);
        while (pooled.Ages.Count > 1 && pooled.Ages[^1].Start is int open && (open > OldestOpenAge || (open > 80 && IsEmpty(open))))
        {
            pooled = pooled.GroupAges(AgeGrid.Open(pooled.Ages.SkipLast(1).Select(group => group.Start)));
        }

        if (pooled != data)
        {
            Changes.Add($"The oldest ages are thinly observed, so the models pool them as {pooled.Ages[^1]}.");
        }

        return pooled;
    }

    /// <summary>Adds the open group that a stationary population would have under Kannisto's curve.</summary>
    private MortalityData AddOpenGroup(MortalityData data)
    {
        (int last, int end) = (data.Ages[^1].Start, data.Ages.End!.Value);
        int fitFrom = Math.Min(last - 10, Math.Min(80, end - 20));
        if (end < 60)
        {
            throw new ArgumentException(Invariant($"The ages of {data.Info.Name} end at {end}, too young for a life expectancy. Add the older ages."));
        }

        Dictionary<int, LifeTable> tables = data.Years.Where(year => data.Ages.All(group => group.Start < fitFrom || data.Rates.HasRate(group.Start, year)))
            .ToDictionary(year => year, year => data.SelectYears(year, year).CloseWithKannisto(fitFrom, openAge: Math.Max(110, end)).SelectAges(last, 200).PeriodTable(year));
        double? Scaled(int year, Func<LifeTable, double> perLife) =>
            tables.TryGetValue(year, out LifeTable? table) ? data.Exposure(last, year) / table.YearsLived(last) * table.Survivors(end) * perLife(table) : null;

        Changes.Add(Invariant($"The data ends at age {end}. Older ages are extrapolated with a Kannisto curve, so life expectancies rest partly on that curve."));
        return MortalityData.Create(
            AgeGrid.Open([.. data.Ages.Select(group => group.Start), end]),
            data.Years,
            data.Causes,
            (age, year, cause) => age == end ? Scaled(year, table => table.LifetimeProbability(cause, end)) : data.HasDeaths(age, year, cause) ? data.Deaths(age, year, cause) : null,
            (age, year) => age == end ? Scaled(year, table => table.LifeExpectancy(end)) : data.HasExposure(age, year) ? data.Exposure(age, year) : null,
            data.Info,
            allowDeathsWithoutExposure: true);
    }
}
