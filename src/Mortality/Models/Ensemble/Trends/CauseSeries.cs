using System.Numerics.Tensors;
using MathNet.Numerics.Statistics;

namespace Mortality.Models;

/// <summary>Cleaned data, with what every trend and the calibration need to know of each cause.</summary>
internal sealed class CauseSeries
{
    /// <summary>
    /// The years with data that set the prior curve of levels, and the latest ones that set the shares.
    /// </summary>
    private const int EdgeYears = 5;

    /// <summary>The latest steps that measure the usual change and the volatility.</summary>
    private const int RecentSteps = 30;

    /// <summary>The distance in age over which a neighbour's say in an opening level falls to 1 / e.</summary>
    private const double OpeningReach = 1.5;

    private const double HalfADeath = 0.5;

    private readonly CauseSurface[] surfaces;

    /// <param name="data">Data whose deaths are missing wherever the rate is, with a known cell in every cause.</param>
    public CauseSeries(MortalityData data)
    {
        Data = data;
        Ages = new(data.Ages);
        surfaces = CauseSurface.All(data, []);
        YearlySteps.Step[][] steps =
            Array.ConvertAll(surfaces, surface => YearlySteps.Of(surface).Steps.TakeLast(RecentSteps).ToArray());
        UsualChanges =
            Array.ConvertAll(steps, own => own.Select(step => step.Change / step.Years).DefaultIfEmpty().Median());
        Volatilities = [.. steps.Zip(UsualChanges, Volatility)];
    }

    public MortalityData Data { get; }

    public AgeScale Ages { get; }

    public int Count => surfaces.Length;

    /// <summary>The median yearly change in each cause's log level.</summary>
    public double[] UsualChanges { get; }

    /// <summary>The standard deviation of each cause's yearly changes, as a multiple of the typical one.</summary>
    public double[] Volatilities { get; }

    public CauseChapter[] Chapters => field ??= [.. Data.Causes.Select(CauseChapters.Of)];

    /// <summary>Whether these are deaths from all causes, as far as one can tell.</summary>
    public bool IsTotal => Chapters is [CauseChapter.Other];

    /// <summary>Each cause's part of the deaths in the latest years.</summary>
    public double[] Shares => field ??= FindShares();

    /// <summary>The most years in which any cause is known.</summary>
    public int KnownYears => surfaces.Max(surface => surface.KnownYears.Length);

    /// <summary>For each age, the last exposure above 0; 0 if it has none.</summary>
    public double[] LatestExposure => field ??= Data.LatestExposure(none: 0);

    /// <summary>For each cause, the positions of the ages from most deaths to fewest.</summary>
    public int[][] FullestAges
    {
        get => field ??= Array.ConvertAll(surfaces, surface =>
            Enumerable.Range(0, surface.Ages).OrderByDescending(a => surface.DeathsByAge[a]).ToArray());
        init;
    }

    /// <summary>Each cause's log rates in its first years.</summary>
    public double[][] OpeningLevels => field ??= FindOpeningLevels();

    /// <summary>A weight that rises from 0 to 1 around a surprise of 1, given its square.</summary>
    public static double JumpWeight(double squaredSurprise) => 1 - 1 / (1 + squaredSurprise * squaredSurprise);

    /// <summary>The size of the steps beyond trend, jumps and Poisson noise, shrunk to the typical size.</summary>
    private static double Volatility(YearlySteps.Step[] steps, double trend)
    {
        const double Typical = YearlySteps.TypicalVolatility * YearlySteps.TypicalVolatility;
        if (steps.Length < 2)
        {
            return 1;
        }

        double[] surprises = Array.ConvertAll(steps, step => step.Change - step.Years * trend);
        double poisson = steps.Average(step => step.PoissonVariance);
        double spread = YearlySteps.DeviationPerMedian * surprises.Select(Math.Abs).Median();
        double usual = Math.Max(Math.Pow(spread, 2), Math.Max(poisson, Typical));
        double Calm(double square) => square * (1 - JumpWeight(square / (usual * Jump.Threshold * Jump.Threshold)));
        double variance = surprises.Sum(surprise => Calm(surprise * surprise)) / (steps.Length - 1);

        // Where Poisson noise dominates, the steps say little.
        double weight = steps.Length / 2.0 * Math.Pow(Typical / (Typical + poisson), 2);
        return Math.Sqrt((weight * Math.Max(variance - poisson, 0) / Typical + 1) / (weight + 1));
    }

    private static double Shrunk(double deaths, double exposure, double prior) =>
        prior * (deaths + HalfADeath) / (exposure * prior + HalfADeath);

    /// <summary>A rough all-cause rate, which matters only at an age that has next to no exposure.</summary>
    private static double Makeham(double age) => Math.Min(0.7, 3e-4 + 2e-5 * Math.Exp(0.1 * age));

    private double[] FindShares()
    {
        double[] deaths = Array.ConvertAll(surfaces, surface =>
            surface.KnownYears.TakeLast(EdgeYears).Select(t => surface.DeathsByYear[t]).DefaultIfEmpty()
                .Average() + HalfADeath);
        double all = deaths.Sum();
        return Array.ConvertAll(deaths, own => own / all);
    }

    /// <summary>Crude rates, shrunk by half a death to the cause's share of a curve for all causes.</summary>
    private double[][] FindOpeningLevels()
    {
        (double[] Deaths, double[] Exposure)[] openings = Array.ConvertAll(surfaces, Opening);
        double[] total = [.. Ages.Middles.Select((age, a) =>
        {
            double exposure = openings.Max(cause => cause.Exposure[a]);
            double rate = openings.Sum(cause => cause.Deaths[a] / cause.Exposure[a]);
            return Shrunk(exposure * rate, exposure, Makeham(age));
        })];
        return Array.ConvertAll(openings, cause =>
        {
            double share =
                (cause.Deaths.Sum() + HalfADeath) / (TensorPrimitives.Dot<double>(total, cause.Exposure) + HalfADeath);
            return total.Select((rate, a) => Math.Log(Shrunk(cause.Deaths[a], cause.Exposure[a], share * rate)))
                .ToArray();
        });
    }

    /// <summary>A cause's deaths and exposure in its first years, pooled with the nearest ages that have any.</summary>
    private (double[] Deaths, double[] Exposure) Opening(CauseSurface surface)
    {
        var deaths = new double[Ages.Count];
        var exposure = new double[Ages.Count];
        for (int a = 0; a < Ages.Count; a++)
        {
            for (int i = a, taken = 0; i < surface.Deaths.Length && taken < EdgeYears; i += Ages.Count)
            {
                deaths[a] += surface.Deaths[i];
                exposure[a] += surface.Exposure[i];
                taken += surface.Exposure[i] > 0 ? 1 : 0;
            }
        }

        int[] seen = [.. Enumerable.Range(0, Ages.Count).Where(a => exposure[a] > 0)];
        (double[] Deaths, double[] Exposure) pooled = (new double[Ages.Count], new double[Ages.Count]);
        for (int a = 0; a < Ages.Count; a++)
        {
            double place = Ages.Places[a];
            double nearest = exposure[a] > 0 ? 0 : seen.Min(b => Math.Abs(Ages.Places[b] - place));
            foreach (int b in seen)
            {
                double weight = Math.Exp((nearest - Math.Abs(Ages.Places[b] - place)) / OpeningReach);
                pooled.Deaths[a] += weight * deaths[b];
                pooled.Exposure[a] += weight * exposure[b];
            }
        }

        return pooled;
    }
}
