using Mortality;
using Mortality.Models;

namespace Study;

/// <summary>The data as read, and the part of it that the models are given.</summary>
internal sealed class Population
{
    public const int MostYears = 40;

    private const int YoungestUnobserved = 60;

    public Population(MortalityData read, StudyOptions options)
    {
        Source = Group(NameCauses(Select(read, options)), options);
        if (!Source.Years.Any(year => Source.Ages.Any(group => Source.HasExposure(group.Start, year))))
        {
            throw new ArgumentException(
                $"{Source.Info.Name} has deaths but no exposure, so it gives no rates. "
                + "Name a file of exposure with --exposure.");
        }

        RequirePlausibleRates(Source);
        Complete = Bridge(WithoutUnobservedTop(Source).PoolOldestAges(), options).AddOpenGroup();
        Data = options.Years?.First is null ? Latest(Complete, MostYears) : Complete;
        Ages = Source.Ages.Start < 65 && Source.Ages.Covers(65) ? [Source.Ages.Start, 65] : [Source.Ages.Start];
    }

    public Sex? Sex => Source.Info.Sex;

    public MortalityData Source { get; }

    /// <summary>Every year, with an open group that can close a life table.</summary>
    public MortalityData Complete { get; }

    /// <summary>The years of <see cref="Complete"/> that are modelled.</summary>
    public MortalityData Data { get; }

    /// <summary>The ages at which life expectancy is reported, youngest first.</summary>
    public int[] Ages { get; }

    public static MortalityData Latest(MortalityData data, int years) =>
        data.SelectYears(Math.Max(data.Years.First, data.Years.Last - years + 1), data.Years.Last);

    public static string AgeName(int age) => age == 0 ? "at birth" : Invariant($"at {age}");

    /// <summary>
    /// The modelled data from the group that holds <paramref name="age"/>, or from the first if that is older.
    /// </summary>
    public MortalityData From(int age) =>
        Data.SelectAges(Math.Max(age, Data.Ages.Start), Math.Max(age, Data.Ages[^1].Start));

    /// <summary>
    /// The year's table from the ages as read, or else from the pooled ones; null if cells are missing.
    /// </summary>
    public LifeTable? ObservedTable(int year) => Table(Source, year) ?? Table(Complete, year);

    private static MortalityData Select(MortalityData data, StudyOptions options)
    {
        if (options.Years is var (firstYear, lastYear))
        {
            (int first, int last) = (firstYear ?? data.Years.First, lastYear ?? data.Years.Last);
            data = data.Years.Contains(first) && data.Years.Contains(last)
                ? data.SelectYears(first, last)
                : throw new ArgumentException(
                    $"--years is {options.Arguments["--years"]}, but {data.Info.Name} has the years {data.Years}.");
        }

        if (options.Ages is var (firstAge, lastAge))
        {
            int first = firstAge ?? data.Ages.Start, last = lastAge ?? Math.Max(first, data.Ages[^1].Start);
            data = data.Ages.Covers(first) && data.Ages.Covers(last)
                ? data.SelectAges(first, last)
                : throw new ArgumentException(
                    $"--ages is {options.Arguments["--ages"]}, but {data.Info.Name} has the ages {data.Ages}.");
        }

        return options.ExcludedYears.Where(year => !data.Years.Contains(year)).ToArray() is [int outside, ..]
            ? throw new ArgumentException(Invariant($"--exclude-years has {outside}, but the years are {data.Years}."))
            : data;
    }

    /// <summary>
    /// Old ages that have a rate in no year are left out, since Kannisto's curve is a better guess at them than a
    /// model's.
    /// </summary>
    private static MortalityData WithoutUnobservedTop(MortalityData data)
    {
        bool IsObserved(AgeGroup group) =>
            data.Years.Any(year => data.Causes.Any(cause => data.Rates.HasRate(group.Start, year, cause)));
        AgeGroup last = data.Ages.LastOrDefault(IsObserved, data.Ages[^1]);
        return last.End >= YoungestUnobserved ? data.SelectAges(data.Ages.Start, last.Start) : data;
    }

    private static MortalityData Bridge(MortalityData data, StudyOptions options) => options.Breaks switch
    {
        null => data,
        [] => data.BridgeBreaks(),
        int[] years => Wording.Using("--bridge-breaks", () => data.BridgeBreaks(years)),
    };

    /// <summary>Joins the causes that --group-causes lists. Every other stays as it is.</summary>
    private static MortalityData Group(MortalityData data, StudyOptions options)
    {
        (string Name, string[] Causes)[] groups = options.CauseGroups;
        return groups.Length == 0 ? data : Wording.Using("--group-causes", () =>
        {
            // The library matches a cause by its name or by its code, so it is asked where each belongs.
            const string Unlisted = "(not listed)";
            var listed = CauseGrouping.ByName(groups.Select(one => (one.Name, one.Causes.AsEnumerable())), Unlisted);
            _ = data.GroupCauses(listed);
            string GroupOf(string cause) => listed.GroupOf(cause) is var group and not Unlisted ? group : cause;
            return data.GroupCauses(CauseGrouping.ByName(
                data.Causes.GroupBy(GroupOf).Select(causes => (causes.Key, causes.AsEnumerable()))));
        });
    }

    /// <summary>
    /// No population loses more than one life for each year lived, so such a file has its exposure in other units.
    /// </summary>
    private static void RequirePlausibleRates(MortalityData data)
    {
        (int Age, int Year)[] cells =
        [
            .. from year in data.Years
               from ages in data.Ages
               where data.Rates.HasRate(ages.Start, year)
               select (ages.Start, year),
        ];
        double deaths = cells.Sum(cell => data.Deaths(cell.Age, cell.Year));
        double exposure = cells.Sum(cell => data.Exposure(cell.Age, cell.Year));
        if (deaths > exposure)
        {
            throw new ArgumentException(
                Invariant($"{data.Info.Name} has {deaths:N0} deaths in only {exposure:N0} person-years. ")
                + "If the exposure is in thousands, multiply it by 1,000.");
        }
    }

    private static LifeTable? Table(MortalityData data, int year) =>
        data.Ages.All(group => data.Rates.HasRate(group.Start, year))
            && data.Rates.PeriodTable(year) is { IsComplete: true } table
            ? table
            : null;

    /// <summary>
    /// Makes bare codes readable in a sentence: 7 becomes "cause 7", and I00-I99 "circulatory (I00-I99)".
    /// </summary>
    private static MortalityData NameCauses(MortalityData data)
    {
        // The longer lists of the Human Cause-of-Death Database use the same numbers for other causes.
        if (data.Info.Name.Contains("_d_short", StringComparison.Ordinal)
            && data.Causes.All(cause => cause.All(char.IsAsciiDigit)))
        {
            return data.GroupCauses(CauseGrouping.HcdShortList);
        }

        string[]? names = data.Causes.All(cause => cause.All(char.IsAsciiDigit))
            ? [.. data.Causes.Select(cause => "cause " + cause)]
            : ChapterNames(data.Causes);
        return names is null
            ? data
            : data.GroupCauses(
                CauseGrouping.ByName(names.Zip(data.Causes, (name, cause) => (name, (IEnumerable<string>)[cause]))));
    }

    /// <summary>
    /// Null unless the causes are a list of ICD-10 chapters: many bare ranges, each in a chapter of its own.
    /// </summary>
    private static string[]? ChapterNames(IReadOnlyList<string> causes)
    {
        try
        {
            string[] chapters = [.. causes.Select(CauseGrouping.Icd10Chapters.GroupOf)];
            return chapters.Length >= 10 && chapters.Distinct().Count() == chapters.Length
                && causes.All(cause => cause.Length == "A00-B99".Length)
                ? [.. chapters.Zip(causes, (chapter, cause) => $"{chapter} ({cause})")]
                : null;
        }
        catch (ArgumentException)
        {
            return null;
        }
    }
}
