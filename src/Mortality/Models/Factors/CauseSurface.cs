using System.Numerics.Tensors;
using MathNet.Numerics;

namespace Mortality.Models;

/// <summary>
/// One cause's deaths and exposure as a fit sees them, ages running fastest. Both are multiplied by the cell's weight, which is all
/// that a weight does to a Poisson score, and both are 0 in a cell that is left out.
/// </summary>
internal sealed class CauseSurface
{
    private const double FewDeaths = 5;

    private readonly double[] weights;
    private readonly int unknown, unweighted;
    private readonly double shareOfDeaths;

    private CauseSurface(MortalityData data, int c, IReadOnlyList<int> excludedYears, Func<int, int, string, double>? weight, double allDeaths)
    {
        (Layout, Cause, Ages, Years) = (data.Layout.With(causes: [data.Causes[c]]), data.Causes[c], data.Ages.Count, data.Years.Count);
        (Deaths, Exposure, weights) = (new double[Ages * Years], new double[Ages * Years], new double[Ages * Years]);
        (DeathsByAge, ExposureByAge, ZerosByAge, DeathsByYear) = (new double[Ages], new double[Ages], new int[Ages], new double[Years]);
        ReadOnlySpan<double> died = data.DeathPlane(c);
        foreach (int t in Enumerable.Range(0, Years).Where(t => !excludedYears.Contains(data.Years[t])))
        {
            for (int x = 0, i = t * Ages; x < Ages; x++, i++)
            {
                if (!(data.ExposureCells[i] > 0) || double.IsNaN(died[i]))
                {
                    unknown++;
                    continue;
                }

                weights[i] = weight is null ? 1 : Checked(weight(data.Ages[x].Start, data.Years[t], Cause), i);
                unweighted += weights[i] == 0 ? 1 : 0;
                (Deaths[i], Exposure[i]) = (weights[i] * died[i], weights[i] * data.ExposureCells[i]);
                DeathsByAge[x] += Deaths[i];
                ExposureByAge[x] += Exposure[i];
                ZerosByAge[x] += weights[i] > 0 && died[i] == 0 ? 1 : 0;
                DeathsByYear[t] += Deaths[i];
            }
        }

        KnownYears = [.. Enumerable.Range(0, Years).Where(t => TensorPrimitives.Sum(Year(Exposure, t)) > 0)];
        shareOfDeaths = Math.Min(1, (DeathsByAge.Sum() + 0.5) / (allDeaths + 0.5));
    }

    /// <summary>The data's ages and years, with this cause alone.</summary>
    public Layout Layout { get; }

    public string Cause { get; }

    public int Ages { get; }

    public int Years { get; }

    public double[] Deaths { get; }

    public double[] Exposure { get; }

    public double[] DeathsByAge { get; }

    public double[] ExposureByAge { get; }

    /// <summary>The number of cells in the fit that have no deaths.</summary>
    public int[] ZerosByAge { get; }

    public double[] DeathsByYear { get; }

    /// <summary>The positions of the years that have at least one cell in the fit.</summary>
    public int[] KnownYears { get; }

    public int Cells => weights.Count(weight => weight > 0);

    /// <summary>Whether some known year has a cell that is 0 or left out, and so has no logarithm.</summary>
    public bool HasHoles => KnownYears.Any(t => Year(Deaths, t).Contains(0));

    /// <summary>One surface for each cause, refusing data that is too little for a trend.</summary>
    public static CauseSurface[] All(MortalityData data, IReadOnlyList<int> excludedYears, Func<int, int, string, double>? weight, List<FitNote> notes)
    {
        double allDeaths = 0;
        foreach (int t in Enumerable.Range(0, data.Years.Count).Where(t => !excludedYears.Contains(data.Years[t])))
        {
            for (int c = 0; c < data.Causes.Count; c++)
            {
                foreach (double deaths in data.DeathPlane(c).Slice(t * data.Ages.Count, data.Ages.Count))
                {
                    allDeaths += deaths > 0 ? deaths : 0;
                }
            }
        }

        notes.AddRange(FitNote.OnExcluded(excludedYears, data.Years));
        CauseSurface[] surfaces = [.. Enumerable.Range(0, data.Causes.Count).Select(c => new CauseSurface(data, c, excludedYears, weight, allDeaths))];
        Array.ForEach(surfaces, surface => surface.Check(notes));
        if (allDeaths == 0)
        {
            throw new ArgumentException($"There are no deaths to fit ({data.Layout}). Select other ages or years, or exclude fewer.", nameof(data));
        }

        NearbyAges.Warn(notes, data.Ages, x => surfaces.Any(surface => surface.ExposureByAge[x] == 0));
        return surfaces;
    }

    /// <summary>2 (d log(d / m) - d + m), which is 2 m in a cell with no deaths.</summary>
    public static double CellDeviance(double deaths, double mean) =>
        deaths > 0 ? Math.Max(0, 2 * (deaths * Math.Log(deaths / mean) - (deaths - mean))) : 2 * mean;

    /// <summary>Whether an age has no deaths in more than a quarter of the years.</summary>
    public bool IsOftenZero(int x) => 4 * ZerosByAge[x] > KnownYears.Length;

    public ReadOnlySpan<double> Year(double[] plane, int t) => plane.AsSpan(t * Ages, Ages);

    /// <summary>An age's rate over all years. With no deaths there, it has this cause's share of half a death, or the rate of the nearest ages if less.</summary>
    public double PooledRate(int x) => DeathsByAge[x] > 0
        ? DeathsByAge[x] / ExposureByAge[x]
        : Math.Min(0.5 * shareOfDeaths / ExposureByAge[x], NearbyAges.Rate(DeathsByAge, ExposureByAge, x));

    /// <summary>Each year's deaths, had every age kept its pooled rate.</summary>
    public double[] PooledDeathsByYear()
    {
        double[] rates = [.. Enumerable.Range(0, Ages).Select(PooledRate)];
        return [.. Enumerable.Range(0, Years).Select(t => TensorPrimitives.Dot(Year(Exposure, t), rates))];
    }

    /// <summary>
    /// The observed rate if it is positive. Otherwise the mean of a gamma prior of shape 1/2 around <paramref name="expected"/>, given the cell:
    /// that rate itself if the cell is left out, and always less than half a death if none was seen.
    /// </summary>
    /// <remarks>
    /// Lifting the zeros alone would double a rare cause on average. So where zeros are likely, because the age has had one and
    /// the cell expects under five deaths, every count takes the gamma mean, which is unbiased.
    /// </remarks>
    public double PositiveRate(int place, double expected)
    {
        (double deaths, double mean) = weights[place] > 0 ? (Deaths[place] / weights[place], expected * Exposure[place] / weights[place]) : (0, 0);
        return deaths > 0 && (mean >= FewDeaths || ZerosByAge[place % Ages] == 0)
            ? Deaths[place] / Exposure[place]
            : expected * (1 + 2 * deaths) / (1 + 2 * mean);
    }

    public double Deviance(double[] rates) => Enumerable.Range(0, rates.Length).Sum(i => CellDeviance(Deaths[i], Exposure[i] * rates[i]));

    public double LogLikelihood(double[] rates) => -Deviance(rates) / 2 + Enumerable.Range(0, rates.Length).Where(i => Deaths[i] > 0).Sum(i =>
        Deaths[i] * (Math.Log(Deaths[i] / weights[i]) - 1) - weights[i] * SpecialFunctions.GammaLn(Deaths[i] / weights[i] + 1));

    public void RequirePlainWeights()
    {
        if (Array.FindIndex(weights, weight => weight is not (0 or 1)) is >= 0 and var place)
        {
            throw new ArgumentException(Invariant(
                $"The weight for {Layout.Describe(place)} is {weights[place]}. The SVD takes weights of 0 and 1 only; the Poisson method takes any."));
        }
    }

    private double Checked(double weight, int place) => weight >= 0 && double.IsFinite(weight)
        ? weight
        : throw new ArgumentException(Invariant($"The weight for {Layout.Describe(place)} is {weight}. It must be finite and not negative."));

    private void Check(List<FitNote> notes)
    {
        if (KnownYears.Length < 3)
        {
            throw new ArgumentException(Invariant(
                $"\"{Cause}\" has {KnownYears.Length} usable years in {Layout.Years}. A trend and its variance need three or more: give more years, or leave out fewer."));
        }

        if (unknown > 0)
        {
            notes.Add(new(FitNoteKind.LeftOut, Cause, Invariant($"Cells left out because they are missing or have no exposure: {unknown}.")));
        }

        if (unweighted > 0)
        {
            notes.Add(new(FitNoteKind.LeftOut, Cause, Invariant($"Cells left out because their weight is 0: {unweighted}.")));
        }
    }
}
