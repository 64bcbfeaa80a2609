using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>The data as every model sees it: which cells count, with what weight, and the notes that say so.</summary>
/// <remarks>A cell counts if its deaths are known, its exposure is above 0, its year is not excluded and its weight is above 0.</remarks>
internal sealed class TrainingData
{
    /// <summary>A trend takes two years, and its variance a third.</summary>
    public const int FewestTrendYears = 3;

    /// <param name="source">The data as given.</param>
    /// <param name="excludedYears">The user's years to leave out. Those outside the data have no effect.</param>
    /// <param name="fewestYears">The usable years that the model needs.</param>
    /// <param name="weights">The weight of a cell, from its first age, year and cause; null for 1.</param>
    public TrainingData(
        MortalityData source, IReadOnlyList<int> excludedYears, int fewestYears, Func<int, int, string, double>? weights = null)
    {
        Source = source;
        ExcludedYears = [.. source.Years.Where(excludedYears.Contains)];
        Surfaces = CauseSurface.All(source, ExcludedYears, weights);
        KnownYears = [.. Surfaces.SelectMany(surface => surface.KnownYears).Distinct().Order()];
        if (KnownYears.Length < fewestYears)
        {
            throw TooFewYears("The data", KnownYears.Length, fewestYears);
        }

        if (Surfaces.All(surface => surface.TotalDeaths == 0))
        {
            throw new ArgumentException(
                $"There are no deaths to fit ({source.Layout}). Select other ages or years, or exclude fewer.", nameof(source));
        }
    }

    public MortalityData Source { get; }

    public Layout Layout => Source.Layout;

    /// <summary>The excluded years that the data has.</summary>
    public int[] ExcludedYears { get; }

    /// <summary>One for each cause.</summary>
    public CauseSurface[] Surfaces { get; }

    /// <summary>The positions of the years in which some cell counts.</summary>
    public int[] KnownYears { get; }

    /// <summary>The data with the deaths of excluded years, and of cells without exposure, marked as missing.</summary>
    public MortalityData Usable => field ??= Without(Source, ExcludedYears);

    /// <summary>The breaks and shocks among the cells that count.</summary>
    public Disruptions Disruptions => field ??= Disruptions.Find(Source, ExcludedYears);

    /// <summary>What was left out, and the ages that have no data of their own.</summary>
    public IReadOnlyList<FitNote> Notes => field ??= ValueList.Of(ListNotes());

    /// <summary>The training data of a model that either fits each cause or fits their total.</summary>
    public static TrainingData ForTrends(
        MortalityData source, bool byCause, IReadOnlyList<int> excludedYears, Func<int, int, string, double>? weights = null)
    {
        MortalityData modelled = byCause ? source : source.GroupCauses(CauseGrouping.AllCauses);
        var training = new TrainingData(modelled, excludedYears, FewestTrendYears, weights);
        training.RequireOfEachCause(FewestTrendYears);
        return training;
    }

    /// <summary>The same data with the deaths of some <paramref name="years"/>, and of cells without exposure, marked as missing.</summary>
    public static MortalityData Without(MortalityData data, IReadOnlyList<int> years)
    {
        Layout layout = data.Layout;
        bool[] isOut = [.. layout.Years.Select(years.Contains)];
        double[] deaths = layout.Fill((a, t, c) =>
        {
            bool counts = !isOut[t] && data.ExposureCells[layout.At(a, t)] > 0;
            return counts ? data.DeathCells[layout.At(a, t, c)] : double.NaN;
        });
        return new(layout, deaths, data.ExposureCells, data.Info);
    }

    /// <summary>Refuses a cause that has fewer usable years than the model needs of each.</summary>
    public void RequireOfEachCause(int fewestYears)
    {
        if (Array.Find(Surfaces, surface => surface.KnownYears.Length < fewestYears) is CauseSurface scarce)
        {
            throw scarce.KnownYears.Length > 0
                ? TooFewYears($"\"{scarce.Cause}\"", scarce.KnownYears.Length, fewestYears)
                : new ArgumentException($"Every cell of \"{scarce.Cause}\" is missing or excluded. Give its deaths, or leave the cause out of the data.");
        }
    }

    private ArgumentException TooFewYears(string subject, int years, int fewestYears) => new(Invariant(
        $"{subject} has {years} usable years in {Source.Years}. The model needs {fewestYears} or more: give more years, or leave out fewer."));

    private List<FitNote> ListNotes()
    {
        var notes = new List<FitNote>();
        if (ExcludedYears.Length > 0)
        {
            notes.Add(new(FitNoteKind.LeftOut, null, $"Years left out on request: {string.Join(", ", ExcludedYears)}."));
        }

        int missing = Surfaces.Sum(surface => surface.MissingCells);
        if (missing > 0)
        {
            notes.Add(new(FitNoteKind.LeftOut, null, Invariant($"{missing:N0} cell(s) are missing or have no exposure, and are left out.")));
        }

        int unweighted = Surfaces.Sum(surface => surface.UnweightedCells);
        if (unweighted > 0)
        {
            notes.Add(new(FitNoteKind.LeftOut, null, Invariant($"{unweighted:N0} cell(s) have a weight of 0, and are left out.")));
        }

        NearbyAges.Warn(notes, Source.Ages, x => Surfaces.Any(surface => surface.ExposureByAge[x] == 0));
        return notes;
    }
}
