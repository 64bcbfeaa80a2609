using System.Numerics.Tensors;

namespace Mortality.Models;

/// <summary>Chooses one cause's Poisson estimate: the plain maximum if it is well determined, else a penalised one, else one trend for all ages.</summary>
internal static class PoissonBilinear
{
    /// <summary>A maximum that leaves some fitted log rate with a larger standard error than this is not well determined.</summary>
    private const double LargestError = 5;

    /// <summary>Nor is one that has an age rise by more than the first of these a year, with a standard error above the second. It would explode.</summary>
    private const double SteepTrend = 0.15, LooseTrend = 0.1;

    public static BilinearTerms Fit(CauseSurface surface, CauseRegime regime, List<FitNote> notes)
    {
        int emptyAges = surface.DeathsByAge.Count(deaths => deaths == 0);
        if (emptyAges == surface.Ages)
        {
            notes.Add(new(FitNoteKind.Fallback, surface.Cause, "It has no deaths, and keeps a negligible constant rate."));
            return Proportional(surface);
        }

        if (IsDense(surface) && new PoissonAscent(surface, null) is var plain && plain.Climb() && plain.LargestError() <= LargestError && !ChasesNoise(surface, plain.Terms))
        {
            return plain.Terms;
        }

        if (!regime.HasBreak && new PoissonAscent(surface, new BilinearPrior(surface)) is var penalised && penalised.ClimbWithSparseAges())
        {
            notes.Add(new(
                FitNoteKind.Penalty,
                surface.Cause,
                "Its deaths are too sparse to settle the plain likelihood, so a penalty smooths b over age and k over time, and limits b at ages with zeros." +
                (emptyAges > 0 ? Invariant($" Age groups with no deaths, which keep a constant rate: {emptyAges}.") : "")));
            return penalised.Terms;
        }

        notes.Add(new(FitNoteKind.Fallback, surface.Cause, (regime.HasBreak ? "Its deaths do not settle a trend for each age" : "Even the penalised likelihood reached no maximum") +
            ", so all ages follow one index equally."));
        return Proportional(surface);
    }

    /// <summary>The maximum of the likelihood, however weakly determined; null if none was reached.</summary>
    public static BilinearTerms? Plain(CauseSurface surface) =>
        !surface.DeathsByAge.Contains(0) && surface.KnownYears.All(t => surface.DeathsByYear[t] > 0) && new PoissonAscent(surface, null) is var ascent && ascent.Climb()
            ? ascent.Terms
            : null;

    /// <summary>log m = a(x) + k(t) / ages, by iterative proportional fitting. The years with no deaths share half a death.</summary>
    private static BilinearTerms Proportional(CauseSurface surface)
    {
        int[] known = surface.KnownYears;
        double total = surface.DeathsByYear.Sum(), unseen = Math.Min(total, 1) / 2 / known.Count(t => surface.DeathsByYear[t] == 0);
        double[] rates = [.. Enumerable.Range(0, surface.Ages).Select(surface.PooledRate)], k = new double[surface.Years];
        double[] b = Array.ConvertAll(surface.DeathsByAge, deaths => deaths > 0 || total == 0 ? 1.0 : 0);
        for (int iteration = 0, most = 10_000; total > 0; iteration++)
        {
            double[] lived = new double[surface.Ages], moving = [.. rates.Zip(b, (rate, follows) => rate * follows)];
            double counted = 0;
            foreach (int t in known)
            {
                double deaths = surface.DeathsByYear[t] > 0 ? surface.DeathsByYear[t] : unseen, level = TensorPrimitives.Dot(surface.Year(surface.Exposure, t), moving);
                k[t] = level > 0 ? Math.Log(deaths / level) : 0;
                counted += level > 0 ? deaths : 0;
                TensorPrimitives.MultiplyAdd(surface.Year(surface.Exposure, t), Math.Exp(k[t]), lived, lived);
            }

            double[] next = [.. rates.Select((rate, x) => b[x] > 0 ? surface.DeathsByAge[x] * counted / total / lived[x] : rate)];
            if (next.Zip(rates).All(pair => Math.Abs(pair.First / pair.Second - 1) < 1e-10))
            {
                break;
            }

            rates = iteration < most ? next : throw new ConvergenceException(
                $"The known cells of \"{surface.Cause}\" do not settle even one trend for all ages. Group it with other causes, or select complete ages and years.");
        }

        return new BilinearTerms(Array.ConvertAll(rates, Math.Log), [b], [k]) { IsProportional = true }.Normalised(known);
    }

    /// <summary>Over a few years, a slope through one age's counts has the variance 1 / (deaths times the variance of the years).</summary>
    private static bool ChasesNoise(CauseSurface surface, BilinearTerms terms)
    {
        int[] known = surface.KnownYears;
        double middle = known.Average(), spread = known.Average(t => (t - middle) * (t - middle));
        double drift = (terms.K[0][known[^1]] - terms.K[0][known[0]]) / (known[^1] - known[0]);
        return terms.B[0].Zip(surface.DeathsByAge).Any(age => age.First * drift > SteepTrend && 1 / Math.Sqrt(age.Second * spread) > LooseTrend);
    }

    /// <summary>Every age has deaths in three years out of four and averages one a year, and every year averages one an age.</summary>
    private static bool IsDense(CauseSurface surface) =>
        !Enumerable.Range(0, surface.Ages).Any(surface.IsOftenZero)
        && surface.DeathsByAge.Min() >= surface.KnownYears.Length
        && surface.KnownYears.Min(t => surface.DeathsByYear[t]) >= surface.Ages;
}
