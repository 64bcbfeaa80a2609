using Mortality.Numerics;

namespace Mortality;

/// <summary>Central death rates by age, calendar year and cause: observed, fitted, forecast or shocked.</summary>
/// <remarks>The rates are crude: the causes add up to the all-cause rate. An age names the group that holds it.</remarks>
public sealed class MortalityRates
{
    /// <summary>The central rate shown where q is 1: that of deaths spread evenly over the year.</summary>
    internal const double CertainDeathRate = 2;

    /// <summary>Takes the array as it is, unchecked. See <see cref="Mortality.Layout"/> for its order.</summary>
    internal MortalityRates(Layout layout, double[] rates, LazyWarnings? warnings = null, RateForm[]? forms = null)
    {
        Layout = layout;
        RateCells = rates;
        WarningSource = warnings?.Select(all => all.BearingOn(layout.Ages, layout.Years));
        Forms = forms;
    }

    /// <summary>The age groups.</summary>
    public AgeGrid Ages => Layout.Ages;

    /// <summary>The calendar years.</summary>
    public YearRange Years => Layout.Years;

    /// <summary>The causes. Names are matched in any letter case.</summary>
    public IReadOnlyList<string> Causes => Layout.Causes;

    /// <summary>What the reader, the fit or a scenario warned of at these ages and years. Tables, values and charts repeat it.</summary>
    public IReadOnlyList<MortalityWarning> Warnings => WarningSource?.List ?? WarningList.None;

    /// <summary>The age from which nobody survives a year, as at the end of a standard table; null if the rates have none.</summary>
    /// <remarks>It is the start of the open group, whose rate of 2 is that of deaths spread evenly over its one year.</remarks>
    public int? FinalAge => Forms is not null && Ages.IsOpen
        && Enumerable.Range(0, Years.Count).All(t => Forms[Layout.At(Ages.Count - 1, t)] == RateForm.CertainDeath)
            ? Ages[^1].Start
            : null;

    internal Layout Layout { get; }

    /// <summary>The warnings, without finding them; null if there are none.</summary>
    internal LazyWarnings? WarningSource { get; }

    /// <summary>The form of each age and year, in the order of one plane; null if all are central rates.</summary>
    internal RateForm[]? Forms { get; }

    internal double[] RateCells { get; }

    /// <summary>Builds rates by asking for each cell.</summary>
    /// <param name="ages">The age groups.</param>
    /// <param name="years">The calendar years.</param>
    /// <param name="causes">The causes; <see cref="MortalityData.AllCauses"/> alone if rates are not split.</param>
    /// <param name="rate">The rate for a group's first age, a year and a cause; null if missing.</param>
    /// <exception cref="ArgumentException">A rate is negative or not finite.</exception>
    public static MortalityRates Create(AgeGrid ages, YearRange years, IEnumerable<string> causes, Func<int, int, string, double?> rate)
    {
        ArgumentNullException.ThrowIfNull(rate);
        var layout = new Layout(ages, years, causes);
        return new(layout, layout.Fill((a, t, c) =>
            Cells.Checked(rate(ages[a].Start, years[t], layout.Causes[c]), "the rate", layout, layout.At(a, t, c))));
    }

    /// <summary>Deaths from all causes for each year lived.</summary>
    /// <exception cref="MissingDataException">The deaths are missing, or the exposure is missing or 0.</exception>
    public double Rate(int age, int year) => Cells.ReadTotal(RateCells, "the rate", Layout, Layout.Find(age, year));

    /// <summary>Deaths from one cause for each year lived.</summary>
    /// <exception cref="MissingDataException">The deaths are missing, or the exposure is missing or 0.</exception>
    public double Rate(int age, int year, string cause) => Cells.Read(RateCells, "the rate", Layout, Layout.Find(age, year, cause));

    /// <summary>Whether the rate of every cause is known.</summary>
    public bool HasRate(int age, int year) => !double.IsNaN(Layout.SumCauses(RateCells, Layout.Find(age, year)));

    /// <summary>Whether the rate of one cause is known.</summary>
    public bool HasRate(int age, int year, string cause) => !double.IsNaN(RateCells[Layout.Find(age, year, cause)]);

    /// <inheritdoc cref="MortalityData.SelectYears"/>
    public MortalityRates SelectYears(int first, int last) => Cut(Layout.SelectYears(first, last));

    /// <inheritdoc cref="MortalityData.SelectAges"/>
    public MortalityRates SelectAges(int first, int last) => Cut(Layout.SelectAges(first, last));

    /// <summary>The same rates with those of <paramref name="warnings"/> that bear on their ages and years, beside their own.</summary>
    public MortalityRates WithWarnings(params IEnumerable<MortalityWarning> warnings) =>
        WithWarnings(LazyWarnings.Of(WarningList.Checked(warnings)));

    /// <summary>These years and then those of <paramref name="later"/>, such as observed rates and their forecast.</summary>
    /// <exception cref="ArgumentException">The ages or causes differ, or the years do not adjoin.</exception>
    public MortalityRates FollowedBy(MortalityRates later)
    {
        ArgumentNullException.ThrowIfNull(later);
        if (!Ages.Equals(later.Ages) || !Layout.Causes.SameNamesAs(later.Layout.Causes) || later.Years.First != Years.Last + 1)
        {
            throw new ArgumentException(
                Invariant($"Rates for {Layout} cannot be followed by rates for {later.Layout}. Give the same ages and causes, from {Years.Last + 1}."),
                nameof(later));
        }

        int[] match = [.. Causes.Select(later.Layout.Causes.IndexOf)];
        Layout joined = Layout.With(years: new(Years.First, later.Years.Last));
        double[] cells = joined.Fill((a, t, c) =>
            t < Years.Count ? RateCells[Layout.At(a, t, c)] : later.RateCells[later.Layout.At(a, t - Years.Count, match[c])]);

        // Each side's warnings stay on its own years: doubt about a forecast is not doubt about the past.
        int last = Years.Last;
        LazyWarnings? warnings = LazyWarnings.Join(
            WarningSource?.Select(all => all.Select(one => one with { LastYear = Math.Min(one.LastYear ?? last, last) })),
            later.WarningSource?.Select(all => all.Select(one => one with { FirstYear = Math.Max(one.FirstYear ?? 0, last + 1) })));
        RateForm[]? forms = Forms is null && later.Forms is null
            ? null
            : [.. Forms ?? new RateForm[Layout.PlaneSize], .. later.Forms ?? new RateForm[later.Layout.PlaneSize]];
        return new(joined, cells, warnings, forms);
    }

    /// <summary>The all-cause rate of each age in up to five evenly spaced years.</summary>
    public override string ToString()
    {
        int[] shown = [.. Enumerable.Range(0, 5).Select(i => Years[i * (Years.Count - 1) / 4]).Distinct()];
        var table = new TextTable($"Death rates, all causes together: {Layout}", ["age", .. shown.Select(year => Invariant($"{year}"))]);
        foreach (AgeGroup group in Ages)
        {
            table.Add([group, .. shown.Select(year => HasRate(group.Start, year) ? Invariant($"{Rate(group.Start, year):F6}") : "missing")]);
        }

        return table.ToString(Warnings.Lines());
    }

    /// <summary>Wraps rates that the library computed, refusing any that overflowed or lost their meaning.</summary>
    /// <param name="layout">The axes.</param>
    /// <param name="rates">One rate for each cell; none may be missing.</param>
    /// <param name="source">Whose rates they are, for the message: "The Lee-Carter forecast".</param>
    internal static MortalityRates Computed(Layout layout, double[] rates, string source)
    {
        int bad = Array.FindIndex(rates, rate => rate is not (>= 0 and < double.PositiveInfinity));
        return bad < 0
            ? new(layout, rates)
            : throw new InvalidOperationException(Invariant(
                $"{source} gives a rate of {rates[bad]} for {layout.Describe(bad)}. Use fewer years, or group that cause with others."));
    }

    /// <summary>Other rates that come from these, with the warnings and forms of the ages and years that they share.</summary>
    /// <remarks>Use it wherever rates are made from rates, so that q = 1 stays 1 and no warning is lost.</remarks>
    internal MortalityRates Derive(Layout layout, double[] rates)
    {
        RateForm[]? forms = Forms is null ? null : new RateForm[layout.PlaneSize];
        for (int place = 0; place < forms?.Length; place++)
        {
            (int a, int t, _) = layout.Positions(place);
            int age = Math.Clamp(layout.Ages[a].Start, Ages.Start, Ages[^1].Start);
            int year = Math.Clamp(layout.Years[t], Years.First, Years.Last);
            forms[place] = FormAt(Layout.Find(age, year));
        }

        return new(layout, rates, WarningSource, forms);
    }

    /// <summary>The same cells with further warnings, which are not found until they are read. Paths can share one source.</summary>
    internal MortalityRates WithWarnings(LazyWarnings? warnings) =>
        warnings is null ? this : new(Layout, RateCells, LazyWarnings.Join(WarningSource, warnings), Forms);

    /// <inheritdoc cref="WithWarnings(LazyWarnings)"/>
    internal MortalityRates WithWarnings(Func<IEnumerable<MortalityWarning>> find) => WithWarnings(new LazyWarnings(find));

    /// <summary>The form at a place within a plane.</summary>
    internal RateForm FormAt(int place) => Forms?[place] ?? RateForm.Central;

    private MortalityRates Cut(Layout part) => Derive(part, Layout.Cut(RateCells, part));
}
