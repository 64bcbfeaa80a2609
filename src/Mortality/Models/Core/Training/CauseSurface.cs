using System.Numerics.Tensors;
using MathNet.Numerics;

namespace Mortality.Models;

/// <summary>One cause's deaths and exposure as a fit sees them, ages running fastest.</summary>
/// <remarks>
/// Both are multiplied by the cell's weight, which is all that a weight does to a Poisson score. Both are 0 in a cell that is left out.
/// </remarks>
internal sealed class CauseSurface
{
    /// <summary>A cell that expects fewer deaths than this may well show none.</summary>
    private const double FewDeaths = 5;

    /// <summary>The shape of the gamma prior on a rate whose deaths are few: Jeffreys's half a death.</summary>
    private const double HalfADeath = 0.5;

    private CauseSurface(Layout layout, double[] deaths, double[] exposure, double[] weights)
    {
        Layout = layout;
        Ages = layout.Ages.Count;
        Years = layout.Years.Count;
        Deaths = deaths;
        Exposure = exposure;
        Weights = weights;
        DeathsByAge = new double[Ages];
        ExposureByAge = new double[Ages];
        ZerosByAge = new int[Ages];
        DeathsByYear = new double[Years];
        for (int t = 0, i = 0; t < Years; t++)
        {
            for (int x = 0; x < Ages; x++, i++)
            {
                DeathsByAge[x] += deaths[i];
                ExposureByAge[x] += exposure[i];
                ZerosByAge[x] += weights[i] > 0 && deaths[i] == 0 ? 1 : 0;
                DeathsByYear[t] += deaths[i];
            }
        }

        TotalDeaths = DeathsByAge.Sum();
        KnownYears = [.. Enumerable.Range(0, Years).Where(t => Year(exposure, t).ContainsAnyExcept(0))];
    }

    /// <summary>The data's ages and years, with this cause alone.</summary>
    public Layout Layout { get; }

    public string Cause => Layout.Causes[0];

    public int Ages { get; }

    public int Years { get; }

    public double[] Deaths { get; }

    public double[] Exposure { get; }

    /// <summary>0 in a cell that is left out for any reason.</summary>
    public double[] Weights { get; }

    public double[] DeathsByAge { get; }

    public double[] ExposureByAge { get; }

    /// <summary>The number of cells in the fit that have no deaths.</summary>
    public int[] ZerosByAge { get; }

    public double[] DeathsByYear { get; }

    public double TotalDeaths { get; }

    /// <summary>The positions of the years that have at least one cell in the fit.</summary>
    public int[] KnownYears { get; }

    /// <summary>The cells outside the excluded years whose deaths are missing, or that have no exposure.</summary>
    public int MissingCells { get; private init; }

    /// <summary>The cells that only the user's weight leaves out.</summary>
    public int UnweightedCells { get; private init; }

    /// <summary>This cause's part of all deaths. It is never 0.</summary>
    public double ShareOfDeaths { get; private set; } = 1;

    public int Cells => Weights.Length - Weights.AsSpan().Count(0.0);

    /// <summary>Whether some known year has a cell that is 0 or left out, and so has no logarithm.</summary>
    public bool HasHoles => KnownYears.Any(t => Year(Deaths, t).Contains(0));

    /// <summary>One surface for each cause.</summary>
    public static CauseSurface[] All(MortalityData data, IReadOnlyList<int> excludedYears, Func<int, int, string, double>? weight = null)
    {
        CauseSurface[] surfaces = [.. data.Causes.Select((_, c) => Of(data, c, excludedYears, weight))];
        double allDeaths = surfaces.Sum(surface => surface.TotalDeaths);
        foreach (CauseSurface surface in surfaces)
        {
            surface.ShareOfDeaths = (surface.TotalDeaths + HalfADeath) / (allDeaths + HalfADeath);
        }

        return surfaces;
    }

    /// <summary>The surface of the cause at position <paramref name="c"/>.</summary>
    public static CauseSurface Of(MortalityData data, int c, IReadOnlyList<int> excludedYears, Func<int, int, string, double>? weight = null)
    {
        Layout layout = data.Layout.With(causes: [data.Causes[c]]);
        ReadOnlySpan<double> died = data.DeathPlane(c);
        var deaths = new double[layout.PlaneSize];
        var exposure = new double[layout.PlaneSize];
        var weights = new double[layout.PlaneSize];
        int ages = layout.Ages.Count;
        int missing = 0;
        int unweighted = 0;
        foreach (int year in layout.Years.Except(excludedYears))
        {
            for (int x = 0, i = layout.Years.IndexOf(year) * ages; x < ages; x++, i++)
            {
                if (!(data.ExposureCells[i] > 0) || double.IsNaN(died[i]))
                {
                    missing++;
                    continue;
                }

                weights[i] = weight is null ? 1 : Checked(weight(layout.Ages[x].Start, year, layout.Causes[0]), layout, i);
                unweighted += weights[i] == 0 ? 1 : 0;
                deaths[i] = weights[i] * died[i];
                exposure[i] = weights[i] * data.ExposureCells[i];
            }
        }

        return new(layout, deaths, exposure, weights) { MissingCells = missing, UnweightedCells = unweighted };
    }

    /// <summary>2 (d log(d / m) - d + m), which is 2 m in a cell with no deaths.</summary>
    public static double CellDeviance(double deaths, double mean) =>
        deaths > 0 ? Math.Max(0, 2 * (deaths * Math.Log(deaths / mean) - (deaths - mean))) : 2 * mean;

    /// <summary>log(n^n e^-n / n!), the log of the Poisson probability of a count under its own mean.</summary>
    public static double LogPeak(double count) => count > 0 ? count * (Math.Log(count) - 1) - SpecialFunctions.GammaLn(count + 1) : 0;

    /// <summary>The same surface at <paramref name="count"/> ages, from the position <paramref name="first"/>.</summary>
    public CauseSurface SelectAges(int first, int count)
    {
        Layout part = Layout.SelectAges(Layout.Ages[first].Start, Layout.Ages[first + count - 1].Start);
        return new(part, Layout.Cut(Deaths, part), Layout.Cut(Exposure, part), Layout.Cut(Weights, part)) { ShareOfDeaths = ShareOfDeaths };
    }

    /// <summary>The same deaths on the exposure times <paramref name="rates"/>: a fit to it takes their logarithms as an offset.</summary>
    public CauseSurface RelativeTo(double[] rates)
    {
        var expected = new double[rates.Length];
        TensorPrimitives.Multiply<double>(Exposure, rates, expected);
        return new(Layout, Deaths, expected, Weights) { ShareOfDeaths = ShareOfDeaths };
    }

    /// <summary>Whether an age has no deaths in more than a quarter of the years.</summary>
    public bool IsOftenZero(int x) => 4 * ZerosByAge[x] > KnownYears.Length;

    public ReadOnlySpan<double> Year(double[] plane, int t) => plane.AsSpan(t * Ages, Ages);

    /// <summary>An age's rate over all years.</summary>
    /// <remarks>With no deaths there, it has this cause's share of half a death, or the rate of the nearest ages if that is less.</remarks>
    public double PooledRate(int x) => DeathsByAge[x] > 0
        ? DeathsByAge[x] / ExposureByAge[x]
        : Math.Min(HalfADeath * ShareOfDeaths / ExposureByAge[x], NearbyAges.Rate(DeathsByAge, ExposureByAge, x));

    /// <summary>Each year's deaths, had every age kept its pooled rate.</summary>
    public double[] PooledDeathsByYear()
    {
        double[] rates = [.. Enumerable.Range(0, Ages).Select(PooledRate)];
        return [.. Enumerable.Range(0, Years).Select(t => TensorPrimitives.Dot(Year(Exposure, t), rates))];
    }

    /// <summary>
    /// The observed rate if it is positive. Otherwise the mean of a gamma prior of shape 1/2 around <paramref name="expected"/>, given the
    /// cell: that rate itself if the cell is left out, and always less than half a death if none was seen.
    /// </summary>
    /// <remarks>
    /// Lifting the zeros alone would double a rare cause on average. So where zeros are likely, because the age has had one and
    /// the cell expects few deaths, every count takes the gamma mean, which is unbiased.
    /// </remarks>
    public double PositiveRate(int place, double expected)
    {
        if (Weights[place] == 0)
        {
            return expected;
        }

        double deaths = Deaths[place] / Weights[place];
        double mean = expected * Exposure[place] / Weights[place];
        bool zerosAreLikely = mean < FewDeaths && ZerosByAge[place % Ages] > 0;
        return deaths > 0 && !zerosAreLikely
            ? Deaths[place] / Exposure[place]
            : expected * (HalfADeath + deaths) / (HalfADeath + mean);
    }

    public double Deviance(double[] rates) => Enumerable.Range(0, rates.Length).Sum(i => CellDeviance(Deaths[i], Exposure[i] * rates[i]));

    /// <summary>The Poisson log-likelihood: the saturated model's, less half the deviance.</summary>
    public double LogLikelihood(double[] rates) =>
        Deaths.Zip(Weights, (deaths, weight) => deaths > 0 ? weight * LogPeak(deaths / weight) : 0).Sum() - Deviance(rates) / 2;

    public void RequirePlainWeights()
    {
        int place = Array.FindIndex(Weights, weight => weight is not (0 or 1));
        if (place >= 0)
        {
            throw new ArgumentException(Invariant($"The weight for {Layout.Describe(place)} is {Weights[place]}. ")
                + "The SVD takes weights of 0 and 1 only; the Poisson method takes any.");
        }
    }

    private static double Checked(double weight, Layout layout, int place) => weight >= 0 && double.IsFinite(weight)
        ? weight
        : throw new ArgumentException(Invariant($"The weight for {layout.Describe(place)} is {weight}. It must be finite and not negative."));
}
