using System.Numerics.Tensors;
using MathNet.Numerics.RootFinding;

namespace Mortality.Models;

/// <summary>Re-estimates each year's first index, so that the fit reproduces that year's deaths or life expectancy.</summary>
internal static class IndexMatching
{
    public static void Apply(IndexAdjustment adjustment, BilinearTerms terms, CauseSurface surface, CauseSurface[] all, List<FitNote> notes)
    {
        double[] fitted = terms.Rates(), b = terms.B[0], k = terms.K[0];
        var unmatched = new List<int>();
        foreach (int t in surface.KnownYears)
        {
            double[] start = surface.Year(fitted, t).ToArray();
            Func<double[], double> gap = adjustment == IndexAdjustment.Deaths
                ? rates => TensorPrimitives.Dot(rates, surface.Year(surface.Exposure, t)) / surface.DeathsByYear[t] - 1
                : LifeExpectancyGap(surface, all, t, start);
            double Gap(double shift) => gap([.. start.Select((rate, x) => rate * Math.Exp(b[x] * shift))]);
            if (surface.DeathsByYear[t] > 0 && NearestRoot(Gap, 1 / b.Max(Math.Abs)) is double root)
            {
                k[t] += root;
            }
            else
            {
                unmatched.Add(surface.Layout.Years[t]);
            }
        }

        PeriodIndex.Interpolate(k, surface.KnownYears);
        if (unmatched.Count > 0)
        {
            notes.Add(new(FitNoteKind.Fallback, surface.Cause, $"No k gives the observed figure in these years, which stay unadjusted: {string.Join(", ", unmatched)}."));
        }
    }

    /// <summary>Cells that are left out are the same on both sides, as is an open group with no deaths, where life would not end.</summary>
    private static Func<double[], double> LifeExpectancyGap(CauseSurface surface, CauseSurface[] all, int t, double[] fitted)
    {
        AgeGrid ages = surface.Layout.Ages;
        int At(int x) => t * ages.Count + x;
        double Observed(CauseSurface cause, int x) => cause.Exposure[At(x)] > 0 ? cause.Deaths[At(x)] / cause.Exposure[At(x)] : cause.PooledRate(x);
        double[] others = [.. Enumerable.Range(0, ages.Count).Select(x => all.Where(cause => cause != surface).Sum(cause => Observed(cause, x)))];
        bool[] used = [.. others.Select((rest, x) => surface.Exposure[At(x)] > 0 && !(ages[x].IsOpen && rest + surface.Deaths[At(x)] == 0))];
        double YearsLived(double[] rates) => LifeTable.FromRates(ages, [.. others.Select((rest, x) => rest + (used[x] ? rates[x] : fitted[x]))])
            .TemporaryLifeExpectancy(ages.Start, ages.End ?? double.PositiveInfinity);

        double target = YearsLived([.. Enumerable.Range(0, ages.Count).Select(x => Observed(surface, x))]);
        return rates => YearsLived(rates) / target - 1;
    }

    /// <summary>Where b has both signs there may be two roots or none, so the search widens from 0 on both sides.</summary>
    private static double? NearestRoot(Func<double, double> gap, double unit)
    {
        int side = Math.Sign(gap(0));
        for (double near = 0, far = 0.01; side != 0; (near, far) = (far, 1.5 * far))
        {
            if (far > 20)
            {
                return null;
            }

            foreach (double direction in new[] { unit, -unit }.Where(direction => Math.Sign(gap(far * direction)) != side))
            {
                if (Brent.TryFindRoot(distance => gap(distance * direction), near, far, 1e-13, 200, out double root))
                {
                    return root * direction;
                }
            }
        }

        return 0;
    }
}
