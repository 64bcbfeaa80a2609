using Mortality.Numerics;

namespace Mortality.Valuation;

/// <summary>The moments of one draw's usual loss before any rounding, from which the lattice is chosen.</summary>
/// <remarks>The moments leave out rare, very large sums at risk, whose variance says nothing of the scale on which the VaR lies.</remarks>
/// <param name="Mean">The expected loss.</param>
/// <param name="Variance">Its variance, with Poisson deaths.</param>
/// <param name="PoissonExcess">The part of that variance which lives that die at most once would not have.</param>
/// <param name="Deaths">The expected number of deaths.</param>
/// <param name="Largest">The largest sum at risk, rare or not, whatever its sign.</param>
/// <param name="Worst">The greatest loss of lives that die at most once.</param>
internal sealed record BookSketch(double Mean, double Variance, double PoissonExcess, double Deaths, double Largest, double Worst)
{
    private const double MostAddedVariance = 1e-4, MostUnitsInAnAmount = 1 << 16, RareShare = 1e-3;

    /// <summary>Sums at risk from <paramref name="rareFrom"/> up, of either sign, are the rare ones.</summary>
    public static BookSketch Of(GroupYear[] groups, double[] variances, double rareFrom)
    {
        double mean = 0, variance = 0, excess = 0, count = 0, largest = 0, worst = 0;
        var byCause = new double[variances.Length];
        foreach ((PolicyGroup group, double[] ifAlive, double[][] atRisk, double[] deaths, _) in groups)
        {
            for (int member = 0; member < group.Size; member++)
            {
                double lives = group.Lives(member), alive = group.PerLife(member, ifAlive), strain = 0, most = 0;
                for (int c = 0; c < deaths.Length; c++)
                {
                    double amount = lives * deaths[c] > 0 ? group.PerLife(member, atRisk[c]) : 0;
                    double expected = Math.Abs(amount) < rareFrom ? deaths[c] * amount : 0;
                    (strain, byCause[c], variance) = (strain + expected, byCause[c] + lives * expected, variance + lives * expected * amount);
                    (count, largest, most) = (count + lives * deaths[c], Math.Max(largest, Math.Abs(amount)), Math.Max(most, amount));
                }

                (mean, excess, worst) = (mean + lives * (alive + strain), excess + lives * strain * strain, worst + Math.Ceiling(lives) * most + lives * alive);
            }
        }

        return new(mean, variance + byCause.Zip(variances, (sum, factor) => factor * sum * sum).Sum(), excess, count, largest, worst);
    }

    /// <summary>A size from which all sums at risk together have a chance of a thousandth at most, given that there is a claim.</summary>
    public static double RareFrom(GroupYear[] groups)
    {
        (int Power, double Deaths)[] bands =
            [.. Claims(groups).AggregateBy(claim => Math.ILogB(claim.Amount), 0.0, (sum, claim) => sum + claim.Deaths).Select(band => (band.Key, band.Value))];
        double left = RareShare * Math.Min(bands.Sum(band => band.Deaths), 1);
        int usual = bands.OrderDescending().SkipWhile(band => (left -= band.Deaths) >= 0).FirstOrDefault().Power;

        // Twice the top of the band, so that an amount near its edge stays usual in every draw.
        return Math.ScaleB(4, usual);
    }

    /// <summary>The variance that rounding the usual sums at risk to <paramref name="unit"/> adds.</summary>
    public static double RoundingVariance(GroupYear[] groups, double rareFrom, double unit) => Claims(groups).Where(claim => claim.Amount < rareFrom)
        .Sum(claim => claim.Deaths * (claim.Amount % unit) * (unit - claim.Amount % unit));

    /// <summary>The variance of the mixture of these draws.</summary>
    public static double MixedVariance(BookSketch[] sample)
    {
        double centre = sample.Average(book => book.Mean);
        return sample.Average(book => book.Variance + Math.Pow(book.Mean - centre, 2));
    }

    /// <summary>The largest of 1, 2 or 5 times a power of ten that is fine enough for the mixture of these draws.</summary>
    /// <remarks>Rounding adds at most a quarter of a squared unit for each death. A sampled mixture has an error of its own, and gets a
    /// coarser lattice.</remarks>
    public static double LossUnit(BookSketch[] sample)
    {
        double pointsPerDeviation = sample.Length == 1 ? 2000 : 250, deaths = sample.Average(book => book.Deaths);
        double fine = Math.Sqrt(MixedVariance(sample) / Math.Max(pointsPerDeviation * pointsPerDeviation, deaths / (4 * MostAddedVariance)));
        double most = Math.Max(fine, sample.Max(book => book.Largest) / MostUnitsInAnAmount);
        return most == 0 ? 1 : RoundNumber.AtMost(most);
    }

    /// <summary>The expected deaths and the size, without its sign, of each sum at risk that can be claimed.</summary>
    private static IEnumerable<(double Deaths, double Amount)> Claims(GroupYear[] groups)
    {
        foreach ((PolicyGroup group, _, double[][] atRisk, double[] deaths, _) in groups)
        {
            for (int member = 0; member < group.Size; member++)
            {
                for (int c = 0; c < deaths.Length; c++)
                {
                    if ((group.Lives(member) * deaths[c], Math.Abs(group.PerLife(member, atRisk[c]))) is ( > 0, > 0) claim)
                    {
                        yield return claim;
                    }
                }
            }
        }
    }
}
