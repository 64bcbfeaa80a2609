using static Mortality.Models.ForecastConstants;

namespace Mortality.Models;

/// <summary>The weight of one state in the yearly change of a log rate.</summary>
internal readonly record struct Loading(int State, double Weight);

/// <summary>The linear system behind a <see cref="TrendFilter"/>, which all causes share.</summary>
/// <remarks>
/// The state holds the log rate of each age, this year's passing effect, the slope at knots of age, and the cohort
/// trend at knots of year of birth. Each year the slope and the cohort trend are added to the log rates, and decay.
/// </remarks>
internal sealed class TrendSystem
{
    private const double AgeSpacing = 20, CohortSpacing = 5;

    /// <summary>Cohorts that are younger than this at the end of the data have no trend of their own.</summary>
    private const double YoungestCohort = 15;

    /// <summary>Rows are padded to a multiple of this, so that vector instructions leave no remainder.</summary>
    private const int Lanes = 4;

    private readonly AgeScale ages;

    /// <summary>For each age, the part of a cohort's trend that shows there.</summary>
    private readonly double[] cohortShares;

    private readonly double firstCohort;
    private readonly int cohortStart, cohortKnots;
    private readonly Loading[][]?[] cohortLoadings;

    public TrendSystem(AgeGrid grid, int years, TrendConstants prior, ForecastConstants constants)
    {
        ages = new(grid);
        double[] typicalAges = [.. grid.Select(TypicalAge)];
        double[] sizes = Array.ConvertAll(typicalAges, age => Math.Exp(prior.Youth * Youth(age)));
        Drift = Array.ConvertAll(typicalAges, age => Math.Log(1 - constants.LongRunImprovement * constants.Taper(age)));
        PassingLoadings = Array.ConvertAll(typicalAges, age => Math.Exp(prior.Frailty * Frailty(age)));
        cohortShares = Array.ConvertAll(typicalAges, age => constants.Taper(age) * Adulthood(age));

        double firstAge = Math.Floor(ages.Places[0] / AgeSpacing) * AgeSpacing;
        int slopeStart = Passing + 1;
        int slopeKnots = (int)((ages.Places[^1] - firstAge) / AgeSpacing) + 2;
        SlopeLoadings =
            [.. ages.Places.Select((place, a) => Between(slopeStart, (place - firstAge) / AgeSpacing, sizes[a]))];

        // Years of birth are counted from the first year of the data.
        firstCohort = -Math.Ceiling(ages.Middles[^1] + ages.Widths[^1] / 2);
        double lastCohort = years - Math.Max(YoungestCohort, grid.Start);
        cohortStart = slopeStart + slopeKnots;
        cohortKnots = prior.Cohort > 0 ? Math.Max(0, (int)((lastCohort - firstCohort) / CohortSpacing) + 2) : 0;
        cohortLoadings = new Loading[][]?[(int)(cohortKnots * CohortSpacing) + 1];

        Size = (cohortStart + cohortKnots + Lanes - 1) / Lanes * Lanes;
        SlopeDecay = Math.Pow(0.5, 1 / prior.SlopeHalfLife);
        CohortDecay = Math.Pow(0.5, 1 / constants.CohortHalfLife);
        Decays = new double[Size];
        Decays.AsSpan(0, Ages).Fill(1);
        Decays.AsSpan(slopeStart, slopeKnots).Fill(SlopeDecay);
        Decays.AsSpan(cohortStart, cohortKnots).Fill(CohortDecay);

        // Before any data the levels are a vague smooth curve, and the other states are in their steady state.
        Prior = new double[Size * Size];
        Fill(Prior, 0, Ages, (a, b) => VagueLevels(Apart(a, b)));
        Fill(Prior, Passing, 1, (_, _) => prior.Passing * prior.Passing);
        Fill(Prior, slopeStart, slopeKnots, (i, j) =>
            prior.Slope * prior.Slope * Matern((i - j) * AgeSpacing, SlopeReach));
        Fill(Prior, cohortStart, cohortKnots, (i, j) =>
            prior.Cohort * prior.Cohort * Matern((i - j) * CohortSpacing, CohortReach));
        Noise = [.. Prior.Select((covariance, i) => covariance * (1 - Decays[i / Size] * Decays[i / Size]))];
        Fill(Noise, 0, Ages, (a, b) => prior.Walk * prior.Walk * sizes[a] * sizes[b] * Matern(Apart(a, b), WalkReach));
        JumpShape = new double[Ages * Size];
        Fill(JumpShape, 0, Ages, (a, b) => 1 + JumpByAge * Matern(Apart(a, b), JumpReach));
    }

    public int Ages => ages.Count;

    /// <summary>The position of the passing effect in the state.</summary>
    public int Passing => ages.Count;

    /// <summary>The length of the state, and of a row of its covariance.</summary>
    public int Size { get; }

    /// <summary>The long-run yearly change of each log rate.</summary>
    public double[] Drift { get; }

    /// <summary>For each age, the multiple of the passing effect that shows in its observed log rate.</summary>
    public double[] PassingLoadings { get; }

    public double SlopeDecay { get; }

    public double CohortDecay { get; }

    /// <summary>The part of each state that is left a year later.</summary>
    public double[] Decays { get; }

    /// <summary>The covariance before any data, by rows.</summary>
    public double[] Prior { get; }

    /// <summary>The covariance of a year's disturbances, by rows.</summary>
    public double[] Noise { get; }

    /// <summary>The rows of the levels in the covariance of a jump of size 1.</summary>
    public double[] JumpShape { get; }

    /// <summary>For each age, the states of the slope that add to its yearly change.</summary>
    public Loading[][] SlopeLoadings { get; }

    /// <summary>
    /// For each age, the cohorts that add to its change from the year at position <paramref name="t"/> to the next.
    /// </summary>
    public Loading[][] CohortLoadings(int t)
    {
        // By the last position every cohort with a knot has died out. Threads that race here store equal values.
        t = Math.Min(t, cohortLoadings.Length - 1);
        return cohortLoadings[t] ??= [.. Enumerable.Range(0, Ages).Select(a => FindCohorts(t, a))];
    }

    /// <summary>The correlation of a Matern process of order 3/2.</summary>
    private static double Matern(double distance, double reach)
    {
        double d = Math.Sqrt(3) * Math.Abs(distance) / reach;
        return (1 + d) * Math.Exp(-d);
    }

    /// <summary>
    /// Wide enough for any curve of rates: a common level, a broad shape, details and each age's own part.
    /// </summary>
    private static double VagueLevels(double distance) =>
        4 + 2 * Matern(distance, 25) + 0.03 * Matern(distance, 4) + (distance == 0 ? 0.0004 : 0);

    /// <summary>A smooth step from 0 in childhood to 1 in adults.</summary>
    private static double Adulthood(double age) =>
        age <= YoungestCohort ? 0 : 1 / (1 + Math.Exp((YouthStart - age) / CohortSpacing));

    /// <summary>
    /// The middle of a group. Those who die in an open group are about a third of the way to 100: 90 in 85+.
    /// </summary>
    private static double TypicalAge(AgeGroup group) =>
        group.Start + (group.IsOpen ? Math.Max(2.5, (100 - group.Start) / 3.0) : group.Width / 2);

    /// <summary>Linear interpolation between two knots.</summary>
    private static Loading[] Between(int start, double position, double weight)
    {
        int left = (int)position;
        return [new(start + left, weight * (left + 1 - position)), new(start + left + 1, weight * (position - left))];
    }

    private double Apart(int a, int b) => ages.Places[a] - ages.Places[b];

    /// <summary>The mean over a group's single ages of the interpolation between cohort knots.</summary>
    private Loading[] FindCohorts(int t, int a)
    {
        int width = (int)ages.Widths[a];
        double oldest = ages.Middles[a] + width / 2.0 - 1;
        double position = (t - oldest - firstCohort) / CohortSpacing;
        int first = (int)position;
        if (cohortShares[a] == 0 || first >= cohortKnots)
        {
            return [];
        }

        var weights = new double[(int)(position + (width - 1) / CohortSpacing) - first + 2];
        for (int younger = 0; younger < width; younger++)
        {
            foreach ((int knot, double weight) in Between(
                -first, position + younger / CohortSpacing, cohortShares[a] / width))
            {
                weights[knot] += weight;
            }
        }

        var loadings = new Loading[Math.Min(weights.Length, cohortKnots - first)];
        for (int k = 0; k < loadings.Length; k++)
        {
            loadings[k] = new(cohortStart + first + k, weights[k]);
        }

        return loadings;
    }

    /// <summary>Sets a symmetric block on the diagonal of a matrix whose rows have the length of the state.</summary>
    private void Fill(double[] matrix, int start, int count, Func<int, int, double> covariance)
    {
        for (int i = 0; i < count; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                matrix[(start + i) * Size + start + j] = matrix[(start + j) * Size + start + i] = covariance(i, j);
            }
        }
    }
}
