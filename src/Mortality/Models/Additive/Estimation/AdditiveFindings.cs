using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;

namespace Mortality.Models;

/// <summary>What a user must be told about an additive estimate.</summary>
internal sealed class AdditiveFindings(AdditiveEstimate estimate, AdditiveSeries series, FactorTrack[] tracks)
{
    private readonly AdditivePanel panel = estimate.Panel;

    private bool ByMoments => panel.Model.Estimator == AdditiveEstimator.Moments;

    /// <summary>Whether the realisations' mean, or their trend, takes them from 1 by more than 1% and by more than their scatter explains.</summary>
    public bool HasDrifted(int k)
    {
        if (estimate.Point.Variances[k] == 0)
        {
            return false;
        }

        // On an orthonormal basis each coefficient has the scatter as its standard error. An epidemic may have a trend.
        int years = tracks[k].Years.Length;
        double[] excess = [.. estimate.Factors[k].Select(factor => factor - 1)];
        double[] parts = [.. tracks[k].Basis.Take(series.Erratic[k] ? 1 : 2).Select(basis => TensorPrimitives.Dot<double>(basis, excess))];
        double scatter = Math.Sqrt(Math.Max(0, TensorPrimitives.SumOfSquares<double>(excess) - parts.Sum(part => part * part)) / (years - parts.Length));
        return parts.Any(part => Math.Abs(part) > 0.01 * Math.Sqrt(years) && StudentT.CDF(0, 1, years - parts.Length, Math.Abs(part) / scatter) > 0.9975);
    }

    public IEnumerable<FitNote> Notes() => OnAges()
        .Concat(panel.Populations[0].Data.Causes.Select(panel.IndexOf).SelectMany(k => OnWeights(k).Concat(OnFactor(k))))
        .Concat(OnLastYears())
        .Concat(OnChains());

    private IEnumerable<FitNote> OnAges()
    {
        if (Strata(s => series.Saturated[s]) is string saturated)
        {
            yield return new(FitNoteKind.Warning, null,
                $"At {saturated} the central rate is near or above 1, which the Laplace link cannot reach, so the model may understate it. " +
                "Merge the oldest ages into one open group.");
        }

        if (Strata(s => series.SparseStratum[s] || (series.Saturated[s] && !ByMoments)) is string sparse)
        {
            yield return Steadied(null, $"The all-cause rate at {sparse}");
        }
    }

    private IEnumerable<FitNote> OnWeights(int k)
    {
        if (Strata(s => series.IsSparse(s, k) && !series.Episodic[k]) is string sparse)
        {
            yield return Steadied(panel.Causes[k], $"Its weight at {sparse}");
        }
    }

    private IEnumerable<FitNote> OnFactor(int k)
    {
        string cause = panel.Causes[k];
        double deviation = Math.Sqrt(estimate.Point.Variances[k]);
        if (HasDrifted(k))
        {
            double[] realised = estimate.ObservedFactors(k);
            yield return new(FitNoteKind.Warning, cause,
                Invariant($"Its factor has drifted from 1: it runs from {realised[0]:G3} to {realised[^1]:G3} and averages {realised.Average():G3}. ") +
                "Its expected rates cannot be trusted. Use maximum likelihood with CentreFactors on, or fewer years.");
        }

        if (estimate.Posterior?.Centring[k].Any(held => held * estimate.Point.Variances[k] > 1) == true)
        {
            yield return new(FitNoteKind.Penalty, cause,
                "Misfit pulls its factor from 1, so a prior holds it. The credible intervals of its level and trend are too short as a result.");
        }

        if (series.Episodic[k])
        {
            yield return new(FitNoteKind.Warning, cause,
                "Its deaths fall in a few years. Forecasts carry its average share, with no trend " +
                Invariant($"and a factor standard deviation of {deviation:G3}. ") + "To leave an epidemic out, use ExcludedYears.");
        }

        if (panel.HasFactor[k] && panel.Model.Estimator == AdditiveEstimator.MaximumAPosteriori && (deviation == 0 || !tracks[k].AtMode))
        {
            yield return new(FitNoteKind.Fallback, cause, tracks[k].AtMode
                ? "The joint density has no mode at a positive variance, so the factor's variance is 0."
                : "The joint density is unbounded in years without deaths, so this factor is estimated by maximum likelihood.");
        }

        if (!panel.HasFactor[k] && Overdispersion(k) is double ratio)
        {
            yield return new(FitNoteKind.Warning, cause,
                Invariant($"It has no factor, yet its yearly deaths have {ratio:F1} times the Poisson variance, so its risk is understated. ") +
                "Set IdiosyncraticCauses without it to give it one.");
        }
    }

    /// <summary>A forecast from the trend leaps at any age whose last years all lie well to one side of it.</summary>
    private IEnumerable<FitNote> OnLastYears()
    {
        if (panel.Model.JumpOff == JumpOff.Observed)
        {
            yield break;
        }

        int[] years = [.. panel.ObservedYears.SelectMany(observed => observed).Distinct().Order().TakeLast(3)];
        double[] ratios = [.. Enumerable.Range(0, panel.StratumCount).Select(s => Departure(s, s + 1, years))];
        double overall = Departure(0, panel.StratumCount, years);
        string? ages = Strata(s => ratios[s] != 1);
        if (ages is not null || overall != 1)
        {
            double ratio = ages is null ? overall : ratios.MaxBy(each => Math.Abs(each - 1));
            yield return new(FitNoteKind.Warning, null,
                $"Deaths in the last three years at {ages ?? "all ages together"} are as far off as " +
                Invariant($"{ratio:F2} times those on the trend, ") +
                "and forecasts leap back to the trend at once. Set JumpOff to Observed, or fit fewer, later years.");
        }
    }

    /// <summary>
    /// Deaths over the trend's in some strata, if each year is over 5% and three Poisson errors to that side; otherwise
    /// 1.
    /// </summary>
    private double Departure(int from, int to, int[] years)
    {
        double Total(double[] cells, int t) =>
            Enumerable.Range(from, to - from)
                .Sum(s => TensorPrimitives.Sum<double>(cells.AsSpan(panel.Cell(s, t), panel.CauseCount)));

        double[] deaths = [.. years.Select(t => Total(panel.Deaths, t))];
        double[] expected = [.. years.Select(t => Total(estimate.Expected, t))];
        double ratio = deaths.Sum() / expected.Sum();
        double margin = Math.Max(0.05, 3 / Math.Sqrt(expected.Min()));
        return deaths.Zip(expected).All(year => (ratio > 1 ? 1 : -1) * (year.First / year.Second - 1) > margin)
            ? ratio
            : 1;
    }

    private IEnumerable<FitNote> OnChains()
    {
        if (estimate.Posterior?.Diagnostics is { Converged: false } mcmc)
        {
            yield return new(FitNoteKind.Warning, null,
                Invariant($"The chains have not converged: R-hat reaches {mcmc.LargestRHat:F3} and effective draws fall to {mcmc.FewestEffectiveDraws:F0}, ") +
                Invariant($"where under {McmcDiagnostics.RHatLimit} and {McmcDiagnostics.EnoughDraws} or more are wanted. Ask for more Draws."));
        }
    }

    /// <summary>Pearson's statistic over its degrees of freedom, if Poisson deaths would exceed it once in 10,000 times or less.</summary>
    private double? Overdispersion(int k)
    {
        double[] rho = estimate.CauseExpected[k];
        double freedom = panel.ObservedYears[k].Length - 2, pearson = panel.ObservedYears[k].Sum(t => Math.Pow(panel.CauseDeaths[k][t] - rho[t], 2) / rho[t]);
        return freedom > 0 && ChiSquared.CDF(freedom, pearson) > 0.9999 ? pearson / freedom : null;
    }

    private FitNote Steadied(string? cause, string what) => ByMoments
        ? new(FitNoteKind.Fallback, cause, $"{what} is not settled by the data, so it keeps its pooled level and has no trend.")
        : new(FitNoteKind.Penalty, cause, $"{what} is not settled by the data, so a weak prior holds it near its pooled level and no trend.");

    /// <summary>The strata that meet a condition, with neighbours joined into ranges; null if there are none.</summary>
    private string? Strata(Func<int, bool> condition)
    {
        string[] ranges = [.. panel.Populations.SelectMany(population =>
            NearbyAges.Ranges(population.Data.Ages, a => condition(population.FirstStratum + a)).Select(range => population.Label + range))];
        return ranges.Length > 0 ? string.Join(", ", ranges) : null;
    }
}
