using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>Lee and Carter's own estimator: a is the mean log rate, and the terms are the leading singular vectors of what is left.</summary>
internal static class SvdBilinear
{
    public static BilinearTerms Fit(CauseSurface surface, int rank, CauseRegime regime, List<FitNote> notes)
    {
        surface.RequirePlainWeights();
        int[] known = surface.KnownYears;
        if (rank > Math.Min(surface.Ages, known.Length - 1))
        {
            throw new ArgumentException(Invariant(
                $"Rank is {rank}, but {surface.Ages} ages and {known.Length} years of \"{surface.Cause}\" have only {Math.Min(surface.Ages, known.Length - 1)} terms. Lower it."));
        }

        if (surface.DeathsByYear.Sum() == 0 || (regime.HasBreak && surface.HasHoles))
        {
            // The logarithms would be mostly those of replacements.
            notes.Add(new(FitNoteKind.Fallback, surface.Cause, "It is absent in too many cells for an SVD, and takes the Poisson method."));
            return PoissonBilinear.Fit(surface, regime, notes);
        }

        double[] rates = PositiveRates(surface, regime, known, leastDeaths: 0, notes);
        double[][] logs = [.. known.Select(t => Array.ConvertAll(surface.Year(rates, t).ToArray(), Math.Log))];
        double[] a = [.. Enumerable.Range(0, surface.Ages).Select(x => logs.Average(year => year[x]))];
        var svd = ThinSvd.Of([.. logs.Select(year => year.Zip(a, (value, mean) => value - mean).ToArray())], rank, noise: 1e-11);
        double[][] k = [.. svd.Left.Select((vector, j) => PeriodIndex.Spread(Array.ConvertAll(vector, value => value * svd.Values[j]), known, surface.Years))];
        return new BilinearTerms(a, svd.Right, k) { Shares = [.. Enumerable.Range(0, rank).Select(svd.Share)] }.Normalised(known);
    }

    /// <summary>
    /// The observed rates of <paramref name="years"/>, with the cause's Poisson fit wherever there is no logarithm to take. An age that is often 0,
    /// or averages under <paramref name="leastDeaths"/> a year, takes the fit throughout: least squares would weigh its noise above any real trend.
    /// </summary>
    public static double[] PositiveRates(CauseSurface surface, CauseRegime regime, int[] years, int leastDeaths, List<FitNote> notes)
    {
        bool IsThin(int x) => surface.IsOftenZero(x) || surface.DeathsByAge[x] < leastDeaths * surface.KnownYears.Length;
        bool Replaced(int i) => surface.Deaths[i] == 0 || IsThin(i % surface.Ages);
        int replaced = years.Sum(t => Enumerable.Range(t * surface.Ages, surface.Ages).Count(Replaced));
        double[] rates = replaced > 0 ? PoissonBilinear.Fit(surface, regime, []).Rates() : new double[surface.Deaths.Length];
        if (replaced > 0)
        {
            notes.Add(new(FitNoteKind.Fallback, surface.Cause, Invariant(
                $"Cells that take the rate of its Poisson Lee-Carter fit, because they are 0, left out, or at an age with few deaths: {replaced}.")));
        }

        return [.. rates.Select((fitted, i) => Replaced(i) ? fitted : surface.Deaths[i] / surface.Exposure[i])];
    }
}
