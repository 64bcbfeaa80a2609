using MathNet.Numerics.Statistics;
using Mortality.Numerics;

namespace Mortality.Valuation;

/// <summary>
/// Joins paths that were drawn for each sex alone, so that their good and bad years fall together as in the data.
/// </summary>
internal static class SexPairing
{
    /// <summary>With fewer yearly changes than this in common, the sexes are taken to move as one.</summary>
    private const int FewestSteps = 5;

    /// <summary>The correlation of the two sexes' yearly changes in mortality, without their Poisson noise.</summary>
    public static double Correlation(MortalityData female, MortalityData male)
    {
        (Step Female, Step Male)[] steps = [.. female.Years
            .Select(year => (Female: Step.Into(year, female), Male: Step.Into(year, male)))
            .Where(pair => double.IsFinite(pair.Female.Change + pair.Male.Change))];
        if (steps.Length < FewestSteps)
        {
            return 1;
        }

        double women = Signal([.. steps.Select(pair => pair.Female)]);
        double men = Signal([.. steps.Select(pair => pair.Male)]);
        double covariance = steps.Select(pair => pair.Female.Change).Covariance(steps.Select(pair => pair.Male.Change));

        // Where noise hides a sex's own movement the ratio can leave the range of a correlation, or have no value.
        return women > 0 && men > 0 ? Math.Clamp(covariance / Math.Sqrt(women * men), 0, 1) : 1;
    }

    /// <summary>For each of the women's paths, the men's path that goes with it under a normal copula.</summary>
    /// <param name="female">How bad each of the women's paths is.</param>
    /// <param name="male">The same for the men's.</param>
    /// <param name="correlation">The copula's correlation.</param>
    /// <param name="random">For the copula's draws.</param>
    public static int[] Partners(double[] female, double[] male, double correlation, RandomStream random)
    {
        double[] first = [.. female.Select(_ => random.NextNormal()).Order()];
        double rest = Math.Sqrt(1 - correlation * correlation);
        double[] second = [.. first.Select(score => correlation * score + rest * random.NextNormal())];

        // The woman's path of rank i has the score first[i], and its partner the rank that second[i] has.
        int[] women = Ranked(female);
        var partners = new int[female.Length];
        foreach ((int i, int man) in Ranked(second).Zip(Ranked(male)))
        {
            partners[women[i]] = man;
        }

        return partners;
    }

    private static int[] Ranked(double[] values) => [.. Enumerable.Range(0, values.Length).OrderBy(i => values[i])];

    private static double Signal(Step[] steps) =>
        steps.Select(step => step.Change).Variance() - steps.Average(step => step.PoissonVariance);

    /// <summary>The log change of all deaths from one year to the next, on the later year's exposure.</summary>
    private readonly record struct Step(double Change, double PoissonVariance)
    {
        public static Step Into(int year, MortalityData data)
        {
            double before = 0;
            double after = 0;
            bool hasYears = data.Years.Contains(year - 1) && data.Years.Contains(year);
            foreach (AgeGroup group in data.Ages.Where(_ => hasYears))
            {
                if (data.Rates.HasRate(group.Start, year - 1) && data.Rates.HasRate(group.Start, year))
                {
                    before += data.Rates.Rate(group.Start, year - 1) * data.Exposure(group.Start, year);
                    after += data.Deaths(group.Start, year);
                }
            }

            return new(Math.Log(after / before), 1 / before + 1 / after);
        }
    }
}
