namespace Mortality.Models;

/// <summary>The training data as the ensemble restates it: without shocks, and with every year on the latest coding.</summary>
internal sealed class History
{
    /// <summary>A cause that grows by more than this in one step is new: its past has no age pattern worth scaling.</summary>
    private const double NewCauseFactor = 8;

    private readonly List<FitNote> notes = [];
    private readonly List<LevelShift> shifts = [];
    private readonly double[] restated;
    private readonly TrainingData training;
    private readonly bool findsDisruptions;

    /// <param name="source">The data as given.</param>
    /// <param name="excludedYears">The user's years to leave out.</param>
    /// <param name="fewestYears">The years with data that the model needs.</param>
    /// <param name="findDisruptions">Whether to look for shocks and level shifts.</param>
    public History(MortalityData source, IReadOnlyList<int> excludedYears, int fewestYears, bool findDisruptions)
    {
        training = new(source, excludedYears, fewestYears);
        training.RequireOfEachCause(1);
        findsDisruptions = findDisruptions;
        Source = source;
        Ages = new(source.Ages);
        restated = source.Layout.Fill((_, _, _) => 1);
        MortalityData data = training.Usable;
        if (findDisruptions)
        {
            ShockYears = training.Disruptions.ShockYears;
            data = TrainingData.Without(data, ShockYears);
            CheckShocks(data);
            data = Restate(data);
            NoteShocks();
        }

        Years = [.. training.KnownYears.Select(t => source.Years[t]).Except(ShockYears)];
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

    public IEnumerable<FitNote> Notes => [.. training.Notes, .. findsDisruptions ? notes : BreakWarnings.On(training, [])];

    /// <summary>
    /// Rates for the source's years, each on its own coding, from those for <see cref="Data"/> and their
    /// forecast across the <see cref="Gap"/>.
    /// </summary>
    public MortalityRates AsCoded(MortalityRates fitted, Func<int, MortalityRates> project)
    {
        MortalityRates rates = Gap == 0 ? fitted : fitted.FollowedBy(project(Gap));
        return MortalityRates.Computed(Source.Layout, [.. rates.RateCells.Select((rate, i) => rate / restated[i])], "The fit");
    }

    private void CheckShocks(MortalityData calm)
    {
        if (calm.Causes.Where((_, c) => !calm.DeathPlane(c).ContainsAnyExcept(double.NaN)).FirstOrDefault() is string unknown)
        {
            throw new ArgumentException(Invariant(
                $"\"{unknown}\" is known only in the shock of {string.Join(", ", ShockYears)}. Give it 0 deaths in the years before it existed."));
        }
    }

    private void NoteShocks()
    {
        if (ShockYears.Count > 0)
        {
            notes.Add(new(FitNoteKind.LeftOut, null, $"Deaths jumped in {string.Join(", ", ShockYears)}: taken for a passing shock and left out."));
        }

        if (training.Disruptions.OpenShock is (string cause, int year))
        {
            string text = Invariant($"All deaths jump in {year}, most in this cause, and the data ends before they fall back. ") +
                "The forecast lets the excess fade. If it is a lasting change, set FindDisruptions to false.";
            notes.Add(new(FitNoteKind.Warning, cause, text) { FirstYear = Source.Years.Last + 1 });
        }
    }

    private MortalityData Restate(MortalityData data)
    {
        Layout layout = data.Layout;
        double[] deaths = [.. data.DeathCells];
        foreach (Jump jump in training.Disruptions.Jumps.Where(jump => jump.IsUnusual))
        {
            double[] factors = jump.FactorsByAge(data);
            LevelShift shift = jump.ToShift(layout);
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
            string text = Invariant($"The level shifted by a factor of {shift.Factor:G4} in {shift.Year}, perhaps by a change of coding. ") +
                "Earlier years were restated.";
            notes.Add(jump.IsBreak ? BreakWarnings.Of(training, jump.Cause, text) : new(FitNoteKind.Fallback, shift.Cause, text));
        }

        return new(layout, deaths, data.ExposureCells, data.Info);
    }
}
