using Mortality.Numerics;

namespace Mortality.IO;

/// <summary>Choices that a file of deaths, exposure or rates leaves open. A refusal names the one that it needs.</summary>
public sealed record ReadOptions : TableReadOptions
{
    /// <summary>The sex to read; required when the file has more than one. <see cref="Mortality.Sex.Both"/> takes the file's total, or else adds the two.</summary>
    public Sex? Sex { get; init => field = value is Sex sex ? Require.Defined(sex, nameof(Sex)) : null; }

    /// <summary>A second file, in any supported format, that holds the exposure. It may have finer ages and more years.</summary>
    public string? ExposurePath { get; init; }

    /// <summary>
    /// The options for the exposure file. By default it takes these, apart from the sheet, entry, delimiter and
    /// content.
    /// </summary>
    public ReadOptions? ExposureOptions { get; init; }

    /// <summary>The year of a file that has no years or pools several; in any other file, the one year to read.</summary>
    public int? Year { get; init => field = value is int year ? Require.Between(year, 0, 9999, nameof(Year)) : null; }

    /// <summary>The columns whose names are not recognised.</summary>
    public ColumnMapping Columns { get; init => field = value ?? throw new ArgumentNullException(nameof(Columns)); } = new();

    /// <summary>Keeps only the rows that have these values in these columns, such as country = France. Letter case does not matter.</summary>
    public IReadOnlyDictionary<string, string> Where
    {
        get;
        init => field = new SettingMap<string>((value ?? throw new ArgumentNullException(nameof(Where))).ToDictionary());
    } = SettingMap<string>.None;

    /// <summary>
    /// Labels and column names to read as others, such as "newborn" as "0". An empty text leaves those rows out.
    /// </summary>
    /// <remarks>
    /// Write "SEXO=0" to map a label in one column only. Letter case does not matter. The deaths of ages or causes that
    /// are
    /// mapped to one label are added.
    /// </remarks>
    public IReadOnlyDictionary<string, string> Labels
    {
        get;
        init =>
            field = new SettingMap<string>((value ?? throw new ArgumentNullException(nameof(Labels))).ToDictionary());
    } = SettingMap<string>.None;

    /// <summary>
    /// The day on which a population was counted. By default the file tells, or else it is taken as mid-year.
    /// </summary>
    public PopulationDate? PopulationDate
    {
        get;
        init => field = value is PopulationDate date ? Require.Defined(date, nameof(PopulationDate)) : null;
    }

    /// <summary>The causes to keep, which the caller knows to exclude each other. By default all but totals and causes nested in others.</summary>
    /// <remarks>If the file has a total, what it leaves over becomes the cause "all other causes".</remarks>
    public IReadOnlyList<string> Causes { get; init => field = [.. value ?? throw new ArgumentNullException(nameof(Causes))]; } = [];

    /// <summary>What the numbers are in columns that do not say, such as Female and Male. By default the title tells.</summary>
    public FileContent? Content { get; init => field = value is FileContent content ? Require.Defined(content, nameof(Content)) : null; }

    /// <summary>The years lived that a rate refers to, such as 100,000. By default what the header or title says, or else 1.</summary>
    public double? RatesPer { get; init => field = value is double per ? Require.Positive(per, nameof(RatesPer)) : null; }

    /// <summary>What to do with several rows for one cell.</summary>
    public DuplicateCells Duplicates { get; init => field = Require.Defined(value, nameof(Duplicates)); }

    /// <summary>Take an absent row, an empty cell or a dash for zero deaths. By default they are missing. A suppressed value is never zero.</summary>
    public bool AbsentAsZero { get; init; }

    /// <summary>Whether a bare last age such as 85 means 85 and over, as it does by default. If not, it is as wide as the group before.</summary>
    public bool LastAgeIsOpen { get; init; } = true;

    /// <summary>Accept deaths on an exposure of 0, as a death on the first day of a cell can give. They have no rate.</summary>
    public bool AllowDeathsWithoutExposure { get; init; }
}

/// <summary>What the numbers in a file are.</summary>
public enum FileContent
{
    /// <summary>Counts of deaths.</summary>
    Deaths,

    /// <summary>Years lived, or a mid-year population.</summary>
    Exposure,

    /// <summary>Central death rates, m.</summary>
    Rates,

    /// <summary>Probabilities of death within each age group, q.</summary>
    Probabilities,

    /// <summary>A life table's survivors to each exact age, l.</summary>
    Survivors,
}

/// <summary>The day of its year on which a population was counted.</summary>
/// <remarks>
/// A count at the turn of the year becomes exposure by the census method: E(t) = (P(t) + P(t + 1)) / 2.
/// </remarks>
public enum PopulationDate
{
    /// <summary>The middle of the year, or an average over it. It is the exposure as it stands.</summary>
    MidYear,

    /// <summary>1 January.</summary>
    StartOfYear,

    /// <summary>31 December.</summary>
    EndOfYear,
}

/// <summary>What to do when several rows have the same age, year, sex and cause.</summary>
public enum DuplicateCells
{
    /// <summary>Stop, and name the two lines.</summary>
    Refuse,

    /// <summary>The rows divide the deaths of one population, as by place of death. Their exposures must be equal, and count once.</summary>
    AddDeaths,

    /// <summary>The rows are separate populations, such as regions or products.</summary>
    AddDeathsAndExposure,
}
