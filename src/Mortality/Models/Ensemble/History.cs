using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>The training data as the ensemble and its rivals see it: without excluded years and shocks.</summary>
internal sealed class History
{
    /// <summary>
    /// A cause that grows by more than this in one step is new: its past has no age pattern worth scaling.
    /// </summary>
    private const double NewCauseFactor = 8;

    private readonly TrainingData training;
    private readonly Jump[] jumps = [];

    /// <param name="source">The data as given.</param>
    /// <param name="excludedYears">The user's years to leave out.</param>
    /// <param name="fewestYears">The years with data that the model needs.</param>
    /// <param name="findDisruptions">Whether to look for shocks and level shifts.</param>
    public History(MortalityData source, IReadOnlyList<int> excludedYears, int fewestYears, bool findDisruptions)
    {
        training = new(source, excludedYears, fewestYears);
        training.RequireOfEachCause(1);
        FindsDisruptions = findDisruptions;
        Data = training.Usable;
        if (findDisruptions)
        {
            ShockYears = training.Disruptions.ShockYears;
            jumps = [.. training.Disruptions.Jumps.Where(jump => jump.IsUnusual)];
            Data = TrainingData.Without(Data, ShockYears);
            CheckShocks();
        }

        Years = [.. training.KnownYears.Select(t => source.Years[t]).Except(ShockYears)];
    }

    public MortalityData Source => training.Source;

    /// <summary>All the source's years. Deaths are missing in those left out, and wherever the rate is.</summary>
    public MortalityData Data { get; }

    public bool FindsDisruptions { get; }

    /// <summary>The calendar years of <see cref="Data"/> that have a known cell.</summary>
    public int[] Years { get; }

    /// <summary>The years at the end of the source that were left out, over which errors have already grown.</summary>
    public int Gap => Source.Years.Last - Years[^1];

    public IReadOnlyList<int> ShockYears { get; } = [];

    public bool EndsInShock => ShockYears.Contains(Source.Years.Last);

    public IReadOnlyList<LevelShift> Shifts => field ??= ValueList.Of(jumps.Select(jump => jump.ToShift(Data.Layout)));

    public IEnumerable<FitNote> Notes => FindsDisruptions
        ? [.. training.Notes, .. jumps.Select(NoteOn), .. NotesOnShocks()]
        : [.. training.Notes, .. BreakWarnings.On(training, [])];

    /// <summary>
    /// The years up to <paramref name="origin"/>, all on that year's coding, for a model that knows no jumps.
    /// </summary>
    public MortalityData RestatedUpTo(int origin)
    {
        Layout layout = Data.Layout;
        double[] deaths = [.. Data.DeathCells];
        foreach (Jump jump in jumps.Where(jump => layout.Years[jump.Step.To] <= origin))
        {
            double[] factors = jump.FactorsByAge(Data);
            bool isNew = Math.Exp(jump.Size) > NewCauseFactor;
            for (int i = layout.At(0, 0, jump.Cause); i < layout.At(0, jump.Step.To, jump.Cause); i++)
            {
                int a = i % layout.Ages.Count;
                double newRate = Data.Rates.RateCells[layout.At(a, jump.Step.To, jump.Cause)];
                deaths[i] = isNew && !double.IsNaN(deaths[i])
                    ? newRate * Data.ExposureCells[i % layout.PlaneSize]
                    : deaths[i] * factors[a];
            }
        }

        return new MortalityData(layout, deaths, Data.ExposureCells, Data.Info).SelectYears(layout.Years.First, origin);
    }

    private void CheckShocks()
    {
        if (Data.Causes.Where((_, c) => !Data.DeathPlane(c).ContainsAnyExcept(double.NaN))
            .FirstOrDefault() is string unknown)
        {
            throw new ArgumentException(
                $"\"{unknown}\" is known only in the shock of {string.Join(", ", ShockYears)}. " +
                "Give it 0 deaths in the years before it existed.");
        }
    }

    private FitNote NoteOn(Jump jump)
    {
        LevelShift shift = jump.ToShift(Data.Layout);
        string change = shift.Factor > NewCauseFactor
            ? Invariant($"Its level rose {shift.Factor:N0} times in {shift.Year}, as a new disease or a new code does.")
            : Invariant($"The level shifted by a factor of {shift.Factor:G4} in {shift.Year}, perhaps by a change of coding.");
        string text = $"{change} The forecast keeps the new level and does not read it as a trend.";
        return jump.IsBreak
            ? BreakWarnings.Of(training, jump.Cause, text)
            : new(FitNoteKind.Fallback, shift.Cause, text);
    }

    private IEnumerable<FitNote> NotesOnShocks()
    {
        if (ShockYears.Count > 0)
        {
            string years = string.Join(", ", ShockYears);
            yield return new(
                FitNoteKind.LeftOut, null, $"Deaths jumped in {years}: taken for a passing shock and left out.");
        }

        if (training.Disruptions.OpenShock is (string cause, int year))
        {
            string text = $"{BreakWarnings.DeathsJump(Data.Layout, year)}, and the data ends before they fall back. " +
                "The forecast lets the excess fade. If it is a lasting change, set FindDisruptions to false.";
            yield return new(FitNoteKind.Warning, cause, text) { FirstYear = Source.Years.Last + 1 };
        }

        if (BreakWarnings.OnLingeringRise(training, []) is FitNote lingering)
        {
            yield return lingering;
        }
    }
}
