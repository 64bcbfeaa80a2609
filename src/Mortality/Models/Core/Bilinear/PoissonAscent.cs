using System.Numerics.Tensors;

namespace Mortality.Models;

/// <summary>
/// Climbs one cause's Poisson likelihood, with or without a prior, by Newton steps on all (a, b) and on all k in turn.
/// A sweep costs two vectorised passes over the cells, and no step moves a log rate by more than 1.
/// </summary>
internal sealed class PoissonAscent
{
    private const int MostSweeps = 3000;

    /// <summary>The search ends when no log rate wants to move by more than this, without a prior and with one.</summary>
    private const double PlainTolerance = 1e-11, PenalisedTolerance = 1e-8;

    /// <summary>The largest b k below which nothing changes over time, and above which there is no maximum.</summary>
    private const double LeastReach = 1e-12, MostReach = 50;

    private readonly CauseSurface surface;
    private readonly BilinearPrior? prior;
    private readonly double[] a, b, k, mean, scratch;

    // By age: the sums over years of the fitted deaths times 1, k and k squared. By year: the information in k.
    private readonly double[] sum0, sum1, sum2, information;

    // The surface, less the ages that take no part.
    private double[] deaths, exposure, deathsByAge;

    public PoissonAscent(CauseSurface surface, BilinearPrior? prior)
    {
        (this.surface, this.prior) = (surface, prior);
        int ages = surface.Ages;
        (mean, scratch, information) = (new double[ages * surface.Years], new double[ages], new double[surface.Years]);
        (sum0, sum1, sum2) = (new double[ages], new double[ages], new double[ages]);
        a = [.. Enumerable.Range(0, ages).Select(x => Math.Log(surface.PooledRate(x)))];
        b = [.. Enumerable.Repeat(1.0, ages)];
        (deaths, exposure, deathsByAge) = (surface.Deaths, surface.Exposure, surface.DeathsByAge);

        // The small curve keeps the start off the saddle at k = 0, where ages that move in opposite ways cancel.
        k = prior?.Start ?? [.. surface.PooledDeathsByYear().Select((pooled, t) =>
            pooled > 0 ? Math.Log(surface.DeathsByYear[t] / pooled) + 1e-3 * Math.Sqrt((double)t / surface.Years) : 0)];
    }

    public BilinearTerms Terms =>
        new BilinearTerms(a, [[.. b.Select((value, x) => surface.DeathsByAge[x] > 0 ? value : 0)]], [k]) { PriorVolatility = PriorVolatility }
            .Normalised(surface.KnownYears);

    /// <summary>The prior's volatility is that of the total, which k must not exceed just because b is large where the deaths are.</summary>
    private double PriorVolatility => prior is null
        ? 0
        : prior.Volatility / Math.Max(1, Math.Sqrt(b.Zip(surface.DeathsByAge, (value, died) => value * value * died).Sum() / surface.DeathsByAge.Sum()));

    /// <summary>
    /// Climbs with ages that have zero cells kept in check. Zeros are often small counts that were suppressed, or a code not yet in use,
    /// and to a Poisson likelihood a run of them before ten deaths is overwhelming proof of explosive growth, whatever the prior.
    /// So k comes from the ages without zeros if they hold most deaths, and no other age may respond more strongly than they do.
    /// </summary>
    public bool ClimbWithSparseAges()
    {
        int[] solid = [.. Enumerable.Range(0, a.Length).Where(x => surface.ZerosByAge[x] == 0)];
        double total = surface.DeathsByAge.Sum();
        bool leads = solid.Sum(x => surface.DeathsByAge[x]) >= total / 2;

        // An age with no deaths at all would sink without end, so it never takes part.
        UseAges(x => leads ? surface.ZerosByAge[x] == 0 : surface.DeathsByAge[x] > 0);
        if (!Climb())
        {
            return false;
        }

        UseAges(x => surface.DeathsByAge[x] > 0);
        if (!Reaches(_ => StepAges() < PenalisedTolerance ? SearchState.Converged : SearchState.Moving))
        {
            return false;
        }

        double[] limits = [0, .. solid.Select(x => b[x]), leads ? 0 : 2 * TensorPrimitives.Dot<double>(b, surface.DeathsByAge) / total];
        TensorPrimitives.Clamp<double>(b, limits.Min(), limits.Max(), b);
        UpdateMeans();
        foreach (int x in Enumerable.Range(0, a.Length).Where(x => deathsByAge[x] > 0))
        {
            a[x] += Math.Log(deathsByAge[x] / surface.KnownYears.Sum(t => mean[t * a.Length + x]));
        }

        return true;
    }

    /// <summary>Whether a maximum was reached.</summary>
    public bool Climb() => Reaches(_ => Sweep());

    /// <summary>The largest standard error of a fitted log rate, from an age's parameters given k or from a year's k given the others.</summary>
    public double LargestError()
    {
        double low = surface.KnownYears.Min(t => k[t]), high = surface.KnownYears.Max(t => k[t]);
        if (low == high)
        {
            return 0;
        }

        double variance = Math.Pow(Largest(b), 2) / surface.KnownYears.Min(t => information[t]);
        for (int x = 0; x < a.Length; x++)
        {
            double centre = sum1[x] / sum0[x], far = Math.Max(high - centre, centre - low);
            variance = Math.Max(variance, 1 / sum0[x] + far * far / Math.Abs(sum2[x] - centre * sum1[x]));
        }

        return Math.Sqrt(variance);
    }

    private static double Largest(ReadOnlySpan<double> values) => Math.Abs(TensorPrimitives.MaxMagnitude(values));

    private static bool Reaches(Func<int, SearchState> step) => NewtonSearch.Run(MostSweeps, step).State == SearchState.Converged;

    private SearchState Sweep()
    {
        double move = StepAges();
        double reach = Largest(b) * Largest(k);
        if (prior is null && reach < LeastReach)
        {
            // The rates do not change over time, and any b fits.
            Array.Fill(b, 1);
            Array.Clear(k);
            return SearchState.Converged;
        }

        move = Math.Max(move, StepYears());
        Rescale();
        if (!(move < double.PositiveInfinity && reach < MostReach))
        {
            return SearchState.Diverged;
        }

        return move < (prior is null ? PlainTolerance : PenalisedTolerance) ? SearchState.Converged : SearchState.Moving;
    }

    private void UseAges(Func<int, bool> used)
    {
        double[] Masked(double[] values) => [.. values.Select((value, i) => used(i % a.Length) ? value : 0)];
        (deaths, exposure, deathsByAge) = (Masked(surface.Deaths), Masked(surface.Exposure), Masked(surface.DeathsByAge));
    }

    private void UpdateMeans()
    {
        BilinearTerms.Fill(mean, a, [b], [k]);
        TensorPrimitives.Multiply<double>(mean, exposure, mean);
    }

    /// <summary>Returns the largest move that a log rate wanted to make.</summary>
    private double StepAges()
    {
        UpdateMeans();
        double[] score = new double[a.Length], curvature = new double[a.Length], level = scratch;
        Array.ForEach([sum0, sum1, sum2], Array.Clear);
        foreach (int t in surface.KnownYears)
        {
            ReadOnlySpan<double> fitted = surface.Year(mean, t);
            TensorPrimitives.Add(fitted, sum0, sum0);
            TensorPrimitives.MultiplyAdd(fitted, k[t], sum1, sum1);
            TensorPrimitives.MultiplyAdd(fitted, k[t] * k[t], sum2, sum2);
            TensorPrimitives.MultiplyAdd(surface.Year(deaths, t), k[t], score, score);
        }

        // Eliminating a leaves one equation for each b.
        for (int x = 0; x < a.Length; x++)
        {
            (level[x], double centre) = sum0[x] > 0 ? (deathsByAge[x] / sum0[x] - 1, sum1[x] / sum0[x]) : (0, 0);
            (score[x], curvature[x]) = (score[x] - centre * deathsByAge[x], sum2[x] - centre * sum1[x]);
        }

        double[] slope = prior?.AgeStep(b, score, curvature) ?? Quotients(score, curvature);
        double span = Largest(k), move = 0;
        for (int x = 0; x < a.Length; x++)
        {
            level[x] -= sum0[x] > 0 ? slope[x] * sum1[x] / sum0[x] : 0;
            move = Math.Max(move, Math.Abs(level[x]) + Math.Abs(slope[x]) * span);
        }

        TensorPrimitives.MultiplyAdd<double>(level, 1 / Math.Max(1, move), a, a);
        TensorPrimitives.MultiplyAdd<double>(slope, 1 / Math.Max(1, move), b, b);
        return move;
    }

    private double StepYears()
    {
        UpdateMeans();
        double[] score = new double[k.Length], squares = scratch;
        TensorPrimitives.Multiply<double>(b, b, squares);
        foreach (int t in surface.KnownYears)
        {
            score[t] = TensorPrimitives.Dot(b, surface.Year(deaths, t)) - TensorPrimitives.Dot(b, surface.Year(mean, t));
            information[t] = TensorPrimitives.Dot(squares, surface.Year(mean, t));
        }

        double[] step = prior?.YearStep(k, score, information) ?? Quotients(score, information);
        double move = Largest(step) * Largest(b);
        TensorPrimitives.MultiplyAdd<double>(step, 1 / Math.Max(1, move), k, k);
        return move;
    }

    /// <summary>Moves along the two directions that leave every rate as it is: centres k, and takes the scale that the prior likes best.</summary>
    private void Rescale()
    {
        double centre = surface.KnownYears.Average(t => k[t]), scale = prior?.BestScale(b, k) ?? 1 / Largest(b);
        TensorPrimitives.MultiplyAdd<double>(b, centre, a, a);
        TensorPrimitives.Multiply<double>(b, scale, b);
        for (int t = 0; t < k.Length; t++)
        {
            k[t] = prior is not null || information[t] > 0 ? (k[t] - centre) / scale : 0;
        }
    }

    private static double[] Quotients(double[] score, double[] curvature)
    {
        for (int i = 0; i < score.Length; i++)
        {
            score[i] = score[i] == 0 ? 0 : score[i] / curvature[i];
        }

        return score;
    }
}
