using Mortality.Numerics;

namespace Mortality;

/// <summary>Deaths by age, calendar year and cause, with the central exposure that they came from.</summary>
/// <remarks>
/// Deaths may be fractional. A cell may be missing, which is not the same as zero: reading it throws
/// <see cref="MissingDataException"/>, and any sum that includes it is missing too. An age names the group that holds it.
/// </remarks>
public sealed class MortalityData
{
    /// <summary>The name of the one cause in data that is not split by cause.</summary>
    public const string AllCauses = "all";

    /// <summary>Takes the arrays as they are, unchecked. See <see cref="Mortality.Layout"/> for their order.</summary>
    internal MortalityData(Layout layout, double[] deaths, double[] exposure, DataInfo info) =>
        (Layout, DeathCells, ExposureCells, Info) = (layout, deaths, exposure, info);

    /// <summary>The age groups.</summary>
    public AgeGrid Ages => Layout.Ages;

    /// <summary>The calendar years. A year that was not observed has missing cells.</summary>
    public YearRange Years => Layout.Years;

    /// <summary>The causes, which exclude each other and together make up all deaths. Names are matched in any letter case.</summary>
    public IReadOnlyList<string> Causes => Layout.Causes;

    /// <summary>The name, the sex, and what was left out.</summary>
    public DataInfo Info { get; }

    /// <summary>The warnings among the notes that bear on these ages and years. They pass to <see cref="Rates"/> and to fits.</summary>
    public IReadOnlyList<MortalityWarning> Warnings =>
        field ??= Info.Notes.Select(note => note.Warning).OfType<MortalityWarning>().BearingOn(Ages, Years);

    /// <summary>The number of cells, by age, year and cause, whose deaths or exposure are missing.</summary>
    public int MissingCells =>
        Enumerable.Range(0, Layout.Size).Count(i => double.IsNaN(DeathCells[i] + ExposureCells[i % Layout.PlaneSize]));

    /// <summary>The observed central death rates, deaths over exposure.</summary>
    /// <remarks>The rate is missing where the exposure is 0.</remarks>
    public MortalityRates Rates => field ??= new(Layout, Layout.Fill((a, t, c) =>
        ExposureCells[Layout.At(a, t)] is > 0 and var exposure ? DeathCells[Layout.At(a, t, c)] / exposure : double.NaN), LazyWarnings.Of(Warnings));

    internal Layout Layout { get; }

    internal double[] DeathCells { get; }

    internal double[] ExposureCells { get; }

    /// <summary>Builds data by asking for each cell.</summary>
    /// <param name="ages">The age groups.</param>
    /// <param name="years">The calendar years.</param>
    /// <param name="causes">The causes; <see cref="AllCauses"/> alone if deaths are not split.</param>
    /// <param name="deaths">Deaths for a group's first age, a year and a cause; null if missing.</param>
    /// <param name="exposure">Years lived for a group's first age and a year; null if missing.</param>
    /// <param name="info">The name, sex and notes.</param>
    /// <param name="allowDeathsWithoutExposure">
    /// Accept deaths on an exposure of 0, as rounding or a death on the first day of a cell can give. They count as deaths but have no rate.
    /// </param>
    /// <exception cref="ArgumentException">A cell is negative or not finite, or has deaths but an exposure of 0.</exception>
    public static MortalityData Create(
        AgeGrid ages,
        YearRange years,
        IEnumerable<string> causes,
        Func<int, int, string, double?> deaths,
        Func<int, int, double?> exposure,
        DataInfo? info = null,
        bool allowDeathsWithoutExposure = false)
    {
        ArgumentNullException.ThrowIfNull(deaths);
        ArgumentNullException.ThrowIfNull(exposure);
        var layout = new Layout(ages, years, causes);
        double[] lived = layout.FillPlane((a, t) =>
            Cells.Checked(exposure(ages[a].Start, years[t]), "exposure", layout, layout.At(a, t), withCause: false));
        double[] died = layout.Fill((a, t, c) =>
        {
            int place = layout.At(a, t, c);
            double count = Cells.Checked(deaths(ages[a].Start, years[t], layout.Causes[c]), "deaths", layout, place);
            return count > 0 && lived[layout.At(a, t)] == 0 && !allowDeathsWithoutExposure
                ? throw new ArgumentException(Invariant(
                    $"Deaths for {layout.Describe(place)} is {count}, but the exposure is 0. Correct the exposure, or give it as missing."))
                : count;
        });
        return new(layout, died, lived, info ?? new());
    }

    /// <summary>Deaths from all causes.</summary>
    public double Deaths(int age, int year) => Cells.ReadTotal(DeathCells, "deaths", Layout, Layout.Find(age, year));

    /// <summary>Deaths from one cause.</summary>
    public double Deaths(int age, int year, string cause) => Cells.Read(DeathCells, "deaths", Layout, Layout.Find(age, year, cause));

    /// <summary>Central exposure, in years lived. It is the same for every cause.</summary>
    public double Exposure(int age, int year) => Cells.Read(ExposureCells, "exposure", Layout, Layout.Find(age, year), withCause: false);

    /// <summary>Whether the deaths of every cause are known.</summary>
    public bool HasDeaths(int age, int year) => !double.IsNaN(Layout.SumCauses(DeathCells, Layout.Find(age, year)));

    /// <summary>Whether the deaths of one cause are known. Zero deaths are known.</summary>
    public bool HasDeaths(int age, int year, string cause) => !double.IsNaN(DeathCells[Layout.Find(age, year, cause)]);

    /// <summary>Whether the exposure is known. An exposure of 0 is known.</summary>
    public bool HasExposure(int age, int year) => !double.IsNaN(ExposureCells[Layout.Find(age, year)]);

    /// <summary>Deaths at all ages from all causes.</summary>
    public double TotalDeaths(int year) => Ages.Sum(group => Deaths(group.Start, year));

    /// <summary>Deaths at all ages from one cause.</summary>
    public double TotalDeaths(int year, string cause) => Ages.Sum(group => Deaths(group.Start, year, cause));

    /// <summary>Every cause with its deaths and its share of the year's deaths, largest first.</summary>
    /// <remarks>In a year with no deaths every share is 0.</remarks>
    public IReadOnlyList<CauseShare> LeadingCauses(int year)
    {
        double total = TotalDeaths(year);
        return [.. Causes.Select(cause => (cause, deaths: TotalDeaths(year, cause)))
            .OrderByDescending(item => item.deaths)
            .Select(item => new CauseShare(item.cause, item.deaths, total > 0 ? item.deaths / total : 0))];
    }

    /// <summary>The years <paramref name="first"/> to <paramref name="last"/>, both included.</summary>
    public MortalityData SelectYears(int first, int last) => Cut(Layout.SelectYears(first, last));

    /// <summary>The groups from the one that holds <paramref name="first"/> to the one that holds <paramref name="last"/>.</summary>
    /// <remarks>On five-year groups, 40 to 80 and 42 to 84 both give 40-44, ..., 80-84. Groups are never cut.</remarks>
    public MortalityData SelectAges(int first, int last) => Cut(Layout.SelectAges(first, last));

    /// <summary>The same numbers under another name, sex or notes.</summary>
    public MortalityData WithInfo(DataInfo info)
    {
        ArgumentNullException.ThrowIfNull(info);
        return new(Layout, DeathCells, ExposureCells, info);
    }

    /// <summary>The same numbers with further <paramref name="warnings"/>, which join the notes.</summary>
    public MortalityData WithWarnings(params IEnumerable<MortalityWarning> warnings)
    {
        IEnumerable<DataNote> added = WarningList.Checked(warnings).Distinct()
            .Where(warning => !Info.Notes.Any(note => note.Warning == warning))
            .Select(warning => warning.ToNote(1));
        return WithInfo(Info with { Notes = [.. Info.Notes, .. added] });
    }

    /// <summary>The axes, the known deaths of each cause, and the notes.</summary>
    public override string ToString()
    {
        string label = Info.Name + (Info.IsSimulated ? " (simulated)" : "") + (Info.Sex is Sex sex ? ", " + sex.ToString().ToLowerInvariant() : "");
        var table = new TextTable($"{label}: {Layout}", "cause", "deaths", "missing cells");
        for (int c = 0; c < Causes.Count; c++)
        {
            double[] plane = DeathPlane(c).ToArray();
            table.Add(Causes[c], Invariant($"{plane.Where(double.IsFinite).Sum():N0}"), plane.Count(double.IsNaN));
        }

        return table.ToString(Info.Notes.Select(note => note.Warning is null ? note.ToString() : $"Warning: {note}"));
    }

    /// <summary>One cause's deaths, in the order of <see cref="ExposureCells"/>.</summary>
    internal ReadOnlySpan<double> DeathPlane(int c) => DeathCells.AsSpan(c * Layout.PlaneSize, Layout.PlaneSize);

    /// <summary>For each age, the last exposure above 0; <paramref name="none"/> if it has none.</summary>
    internal double[] LatestExposure(double none) => [.. Ages.Select((_, a) =>
        Years.Select((_, t) => ExposureCells[Layout.At(a, t)]).LastOrDefault(lived => lived > 0, none))];

    private MortalityData Cut(Layout part) => new(part, Layout.Cut(DeathCells, part), Layout.Cut(ExposureCells, part), Info);
}
