namespace Mortality.Models;

/// <summary>The training years as a forecaster should see them: without excluded years and shocks, and with every year on the latest coding.</summary>
internal sealed class History
{
    /// <summary>A cause that grows by more than this in one step is new: its past has no age pattern worth scaling.</summary>
    private const double NewCauseFactor = 8;

    private readonly List<FitNote> notes = [];
    private readonly List<LevelShift> shifts = [];
    private readonly double[] restated;

    /// <param name="source">The data as given.</param>
    /// <param name="excludedYears">The user's years to leave out.</param>
    /// <param name="fewestYears">The years with data that the model needs.</param>
    /// <param name="findDisruptions">Whether to look for shocks and level shifts.</param>
    public History(MortalityData source, IReadOnlyList<int> excludedYears, int fewestYears, bool findDisruptions)
    {
        Source = source;
        Ages = new(source.Ages);
        restated = source.Layout.Fill((_, _, _) => 1);
        int[] excluded = [.. source.Years.Where(excludedYears.Contains)];
        MortalityData data = Without(source, excluded);
        Check(data, fewestYears);
        NoteGaps(excluded);
        if (findDisruptions)
        {
            ShockYears = [.. Disruptions.Shocks(data).Select(t => source.Years[t])];
            data = Without(data, ShockYears);
            CheckShocks(data);
            data = Restate(data);
            NoteShocks();
        }

        Years = YearsWithData(data);
        Data = data.SelectYears(data.Years.First, Years[^1]);
    }

    public MortalityData Source { get; }

    /// <summary>The cleaned data, up to its last year with a known cell. Deaths are missing wherever the rate is.</summary>
    public MortalityData Data { get; }

    public AgeScale Ages { get; }

    /// <summary>The calendar years of <see cref="Data"/> that have a known cell.</summary>
    public int[] Years { get; }

    /// <summary>The years at the end of the source that were left out, which a forecast must first cross.</summary>
    public int Gap => Source.Years.Last - Data.Years.Last;

    public IReadOnlyList<int> ShockYears { get; } = [];

    public IReadOnlyList<LevelShift> Shifts => shifts.AsReadOnly();

    public IReadOnlyList<FitNote> Notes => notes.AsReadOnly();

    /// <summary>
    /// Rates for the source's years, each on its own coding, from those for <see cref="Data"/> and their
    /// forecast across the <see cref="Gap"/>.
    /// </summary>
    public MortalityRates AsCoded(MortalityRates fitted, Func<int, MortalityRates> project)
    {
        MortalityRates rates = Gap == 0 ? fitted : fitted.FollowedBy(project(Gap));
        return MortalityRates.Computed(Source.Layout, [.. rates.RateCells.Select((rate, i) => rate / restated[i])], "The fit");
    }

    public static int[] YearsWithData(MortalityData data) =>
        [.. data.Years.Where((_, t) => Enumerable.Range(0, data.Causes.Count).Any(c => YearlySteps.HasYear(data, t, c)))];

    private static MortalityData Without(MortalityData data, IReadOnlyList<int> years)
    {
        Layout layout = data.Layout;
        bool[] isOut = [.. layout.Years.Select(years.Contains)];
        return new(
            layout,
            layout.Fill((a, t, c) => isOut[t] || !(data.ExposureCells[layout.At(a, t)] > 0) ? double.NaN : data.DeathCells[layout.At(a, t, c)]),
            data.ExposureCells,
            data.Info);
    }

    private static void Check(MortalityData data, int fewestYears)
    {
        int years = YearsWithData(data).Length;
        if (years < fewestYears)
        {
            throw new ArgumentException(
                Invariant($"Of the years {data.Years}, {years} have data and are not excluded. The model needs {fewestYears} or more."), nameof(data));
        }

        if (UnknownCause(data) is string unknown)
        {
            throw new ArgumentException(
                $"Every cell of \"{unknown}\" is missing or excluded. Give its deaths, or leave the cause out of the data.", nameof(data));
        }

        if (!data.DeathCells.Any(deaths => deaths > 0))
        {
            throw new ArgumentException($"There are no deaths to fit ({data.Layout}). Select other ages or years, or exclude fewer.", nameof(data));
        }
    }

    private static string? UnknownCause(MortalityData data) =>
        data.Causes.Where((_, c) => !data.DeathPlane(c).ContainsAnyExcept(double.NaN)).FirstOrDefault();

    private void CheckShocks(MortalityData calm)
    {
        if (UnknownCause(calm) is string unknown)
        {
            throw new ArgumentException(Invariant(
                $"\"{unknown}\" is known only in the shock of {string.Join(", ", ShockYears)}. Give it 0 deaths in the years before it existed."));
        }
    }

    private void NoteGaps(int[] excluded)
    {
        notes.AddRange(FitNote.OnExcluded(excluded, Source.Years));
        if (Source.Rates.RateCells.Count(double.IsNaN) is > 0 and var missing)
        {
            notes.Add(new(FitNoteKind.LeftOut, null, Invariant($"Cells that are missing or have no exposure were left out: {missing:N0}.")));
        }

        Layout layout = Source.Layout;
        bool IsUnseen(int a, int c) => layout.Years.Index().All(year => excluded.Contains(year.Item) || double.IsNaN(Source.Rates.RateCells[layout.At(a, year.Index, c)]));
        NearbyAges.Warn(notes, layout.Ages, a => Enumerable.Range(0, layout.Causes.Count).Any(c => IsUnseen(a, c)));
    }

    private void NoteShocks()
    {
        if (ShockYears.Count > 0)
        {
            string fading = ShockYears[^1] == Source.Years.Last ? " The forecast lets the last year's excess fade." : "";
            notes.Add(new(FitNoteKind.LeftOut, null,
                Invariant($"Deaths jumped in {string.Join(", ", ShockYears)}: taken for a passing shock and left out.{fading}")));
        }
    }

    private MortalityData Restate(MortalityData data)
    {
        Layout layout = data.Layout;
        double[] deaths = [.. data.DeathCells];
        foreach (Disruptions.Jump jump in Disruptions.Jumps(data))
        {
            double[] factors = FactorsByAge(data, jump);
            var shift = new LevelShift(layout.Causes[jump.Cause], layout.Years[jump.Step.To], Math.Exp(jump.Size));
            for (int i = layout.At(0, 0, jump.Cause); i < layout.At(0, jump.Step.To, jump.Cause); i++)
            {
                int a = i % layout.Ages.Count;
                double newRate = data.Rates.RateCells[layout.At(a, jump.Step.To, jump.Cause)];
                restated[i] *= factors[a];
                deaths[i] = shift.Factor > NewCauseFactor && !double.IsNaN(deaths[i])
                    ? newRate * data.ExposureCells[i % layout.PlaneSize]
                    : deaths[i] * factors[a];
            }

            shifts.Add(shift);
            notes.Add(new(FitNoteKind.Fallback, shift.Cause, Invariant(
                $"The level shifted by a factor of {shift.Factor:G4} in {shift.Year}, perhaps by a change of coding. Earlier years were restated.")));
        }

        return new(layout, deaths, data.ExposureCells, data.Info);
    }

    /// <summary>The jump at each age: the cause's, moved towards what the ages nearby did as far as their deaths prove it.</summary>
    private double[] FactorsByAge(MortalityData data, Disruptions.Jump jump)
    {
        Layout layout = data.Layout;
        double[] weights = new double[Ages.Count], departures = new double[Ages.Count];
        for (int a = 0; a < Ages.Count; a++)
        {
            double found = data.DeathCells[layout.At(a, jump.Step.To, jump.Cause)] + 0.5;
            double rate = data.Rates.RateCells[layout.At(a, jump.Step.From, jump.Cause)] * Math.Exp(jump.Step.Change);
            double expected = rate * data.ExposureCells[layout.At(a, jump.Step.To)] + 0.5;
            if (!double.IsNaN(found + expected))
            {
                weights[a] = 1 / (1 / found + 1 / expected + YearlySteps.TypicalVolatility * YearlySteps.TypicalVolatility);
                departures[a] = weights[a] * Math.Log(found / expected);
            }
        }

        double priorWeight = 4 / (jump.Size * jump.Size);
        return [.. Ages.SumNear(departures, 8).Zip(Ages.SumNear(weights, 8), (sum, weight) => Math.Exp(jump.Size + sum / (weight + priorWeight)))];
    }
}
