namespace Mortality.Valuation;

/// <summary>The moments of one draw's loss before any rounding, from which the lattice is chosen.</summary>
/// <param name="Mean">The expected loss.</param>
/// <param name="Variance">Its variance, with Poisson deaths.</param>
/// <param name="PoissonExcess">The part of that variance which lives that die at most once would not have.</param>
/// <param name="Deaths">The expected number of deaths.</param>
/// <param name="Largest">The largest sum at risk, whatever its sign.</param>
internal sealed record BookSketch(double Mean, double Variance, double PoissonExcess, double Deaths, double Largest)
{
    private const double MostAddedVariance = 1e-4, MostUnitsInAnAmount = 1 << 16;

    public static BookSketch Of(GroupYear[] groups, double[] variances)
    {
        double mean = 0, variance = 0, excess = 0, count = 0, largest = 0;
        var byCause = new double[variances.Length];
        foreach ((PolicyGroup group, double[] ifAlive, double[][] atRisk, double[] deaths, _) in groups)
        {
            for (int member = 0; member < group.Size; member++)
            {
                double lives = group.Lives(member), strain = 0;
                for (int c = 0; c < deaths.Length; c++)
                {
                    double amount = group.PerLife(member, atRisk[c]), expected = deaths[c] * amount;
                    (strain, byCause[c], variance) = (strain + expected, byCause[c] + lives * expected, variance + lives * expected * amount);
                    (count, largest) = (count + lives * deaths[c], Math.Max(largest, Math.Abs(amount)));
                }

                (mean, excess) = (mean + lives * (group.PerLife(member, ifAlive) + strain), excess + lives * strain * strain);
            }
        }

        return new(mean, variance + byCause.Zip(variances, (sum, factor) => factor * sum * sum).Sum(), excess, count, largest);
    }

    /// <summary>The largest of 1, 2 or 5 times a power of ten that is fine enough for the mixture of these draws.</summary>
    /// <remarks>Rounding adds at most a quarter of a squared unit for each death. A sampled mixture has an error of its own, and gets a
    /// coarser lattice.</remarks>
    public static double LossUnit(BookSketch[] sample)
    {
        double centre = sample.Average(book => book.Mean), variance = sample.Average(book => book.Variance + Math.Pow(book.Mean - centre, 2));
        double pointsPerDeviation = sample.Length == 1 ? 2000 : 250, deaths = sample.Average(book => book.Deaths);
        double fine = Math.Sqrt(variance / Math.Max(pointsPerDeviation * pointsPerDeviation, deaths / (4 * MostAddedVariance)));
        double most = Math.Max(fine, sample.Max(book => book.Largest) / MostUnitsInAnAmount);
        if (most == 0)
        {
            return 1;
        }

        double power = Math.Pow(10, Math.Floor(Math.Log10(most)));
        return power * (most / power) switch { >= 5 => 5, >= 2 => 2, _ => 1 };
    }
}
