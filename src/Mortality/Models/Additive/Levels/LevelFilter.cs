using MathNet.Numerics.LinearAlgebra;

namespace Mortality.Models;

/// <summary>An age group of one population, by its middle age and its width, which is infinite if it is open.</summary>
internal readonly record struct Stratum(double Age, double Width, int Population);

/// <summary>
/// Follows how far the log all-cause rate of each stratum stands from the additive model's trend, by a Kalman filter.
/// </summary>
/// <remarks>
/// That distance is a random walk that ages with the cohorts, seen through a passing effect and Poisson noise. The
/// filter's constants set where forecasts start. The size of next year's error comes mostly from the errors that the
/// filter made in the data. The constants were chosen on six countries; docs/additive.md names them.
/// </remarks>
internal sealed class LevelFilter
{
    /// <summary>
    /// The standard deviation of the walk's yearly step from age 65 up. At 35 and below it is exp(0.8) times that.
    /// </summary>
    private const double WalkStep = 0.02, YoungLoading = 0.8;

    /// <summary>
    /// The part of a step's variance that neighbouring ages share, and the years of age over which that falls to 1 / e.
    /// </summary>
    private const double SharedPart = 0.76, AgeReach = 30;

    /// <summary>The years of age over which the correlation of the rest falls to 1 / e.</summary>
    private const double LocalReach = 2.5;

    /// <summary>The part of a level that belongs to the cohort, and so moves up the ages with it.</summary>
    private const double CohortPart = 0.8;

    /// <summary>
    /// The standard deviation of the passing effect up to age 65. At 90 and above it is exp(1.4) times that.
    /// </summary>
    private const double PassingEffect = 0.008, OldLoading = 1.4;

    /// <summary>The variance of an age's own passing effect, over that of the common one.</summary>
    private const double OwnPassingPart = 0.04;

    /// <summary>The correlation of what women and men of one age share.</summary>
    private const double SexCorrelation = 0.8;

    /// <summary>The years of walk that the first year's level is uncertain by.</summary>
    private const double OpeningYears = 10;

    /// <summary>The weight, in years of data, of the constants above in the size of next year's error.</summary>
    private const double PriorYears = 10;

    /// <summary>Past errors count half where Poisson noise has this many times the variance that is sought.</summary>
    private const double DrowningNoise = 25;

    /// <summary>
    /// Below about this many deaths an error is measured as a difference, and above it as a log ratio.
    /// </summary>
    private const double FewDeaths = 20;

    /// <summary>The variance of a year that says nothing.</summary>
    private const double Unobserved = 1e6;

    private readonly Matrix<double> passing;

    /// <summary>The part of each stratum's level that comes from the one below it a year earlier.</summary>
    private readonly double[] entering;

    private readonly Matrix<double> errorProducts;
    private Matrix<double> uncertainty;
    private int errorYears;

    /// <param name="strata">The strata, by population and then by age.</param>
    /// <param name="years">
    /// For each year of the data, the deaths and the trend's deaths by stratum; both 0 without weight.
    /// </param>
    public LevelFilter(Stratum[] strata, IEnumerable<(double[] Deaths, double[] Expected)> years)
    {
        int size = strata.Length;
        Walk = Matrix<double>.Build.Dense(size, size, (i, j) => WalkCovariance(strata[i], strata[j]));
        passing = Matrix<double>.Build.Dense(size, size, (i, j) => PassingCovariance(strata[i], strata[j]));

        // Each year a group of width n takes in 1 / n of its lives from the group below.
        entering = [.. strata
            .Select(
                (stratum, s) => s > 0 && strata[s - 1].Population == stratum.Population
                    ? CohortPart / stratum.Width
                    : 0)];
        errorProducts = Matrix<double>.Build.Dense(size, size);
        uncertainty = OpeningYears * Walk;
        Level = Vector<double>.Build.Dense(size);
        Noise = Vector<double>.Build.Dense(size, Unobserved);

        bool followsData = false;
        foreach ((double[] deaths, double[] expected) in years)
        {
            bool hasData = Array.Exists(expected, count => count > 0);
            if (hasData)
            {
                Observe(deaths, expected, isOneYearAhead: followsData);
            }

            Level = Aged(Level.ToColumnMatrix()).Column(0);
            uncertainty = Aged(Aged(uncertainty).Transpose()) + Walk;
            followsData = hasData;
        }

        UsualNextYear = uncertainty + passing;
        NextYear = UsualNextYear + errorProducts / (errorYears + PriorYears);
    }

    /// <summary>The log of the rate that forecasts start from, over the trend's.</summary>
    public Vector<double> Level { get; private set; }

    /// <summary>The covariance of a year's step in the level.</summary>
    public Matrix<double> Walk { get; }

    /// <summary>The covariance of next year's log rates about their forecast, without Poisson noise.</summary>
    /// <remarks>
    /// Taking out the noise can take too much, so a variance is held to <see cref="PriorShare"/> of the usual one.
    /// </remarks>
    public Matrix<double> NextYear { get; }

    /// <summary>The same by the constants alone.</summary>
    public Matrix<double> UsualNextYear { get; }

    /// <summary>The weight of the constants in <see cref="NextYear"/>.</summary>
    public double PriorShare => PriorYears / (PriorYears + errorYears);

    /// <summary>The variance that Poisson noise gives each stratum's latest observed log rate.</summary>
    public Vector<double> Noise { get; }

    /// <summary>
    /// The change in the level that each error in a year's observed log rates brings, after so many years without data.
    /// </summary>
    public Matrix<double> GainAfter(int idleYears) => Aged(Gain(uncertainty + idleYears * Walk, Noise));

    private static double WalkCovariance(Stratum one, Stratum other)
    {
        static double Deviation(double age) => WalkStep * Math.Exp(YoungLoading * Math.Clamp((65 - age) / 30, 0, 1));

        double distance = Math.Abs(one.Age - other.Age);
        double shared = SharedPart * Math.Exp(-distance / AgeReach);
        double correlation = one.Population == other.Population
            ? shared + (1 - SharedPart) * Math.Exp(-distance / LocalReach)
            : shared * SexCorrelation;
        return correlation * Deviation(one.Age) * Deviation(other.Age);
    }

    private static double PassingCovariance(Stratum one, Stratum other)
    {
        static double Loading(double age) => Math.Exp(OldLoading * Math.Clamp((age - 65) / 25, 0, 1));

        double common =
            Loading(one.Age) * Loading(other.Age) * (one.Population == other.Population ? 1 : SexCorrelation);
        return PassingEffect * PassingEffect * (common + (one == other ? OwnPassingPart : 0));
    }

    /// <summary>Takes each column of levels a year on.</summary>
    private Matrix<double> Aged(Matrix<double> levels) =>
        levels.MapIndexed(
            (s, j, level) => entering[s] > 0 ? level + entering[s] * (levels[s - 1, j] - level) : level, Zeros.Include);

    /// <summary>K = P (P + R + N)^-1.</summary>
    private Matrix<double> Gain(Matrix<double> prior, Vector<double> noise) =>
        (prior + passing + Matrix<double>.Build.DenseOfDiagonalVector(noise)).Cholesky().Solve(prior).Transpose();

    private void Observe(double[] deaths, double[] expected, bool isOneYearAhead)
    {
        Vector<double> errors = Vector<double>.Build.Dense(Level.Count);
        Vector<double> noise = Vector<double>.Build.Dense(Level.Count, Unobserved);
        for (int s = 0; s < Level.Count; s++)
        {
            double forecast = expected[s] * Math.Exp(Level[s]);
            if (forecast > 1 / Unobserved)
            {
                // This is n / forecast - 1 for few deaths and log(n / forecast) for many. Either way its variance is 1
                // / forecast.
                errors[s] =
                    Math.Log((deaths[s] + FewDeaths) / (forecast + FewDeaths)) * (forecast + FewDeaths) / forecast;
                noise[s] = 1 / forecast;
                Noise[s] = noise[s];
            }
        }

        if (isOneYearAhead)
        {
            Record(errors, noise);
        }

        Matrix<double> gain = Gain(uncertainty, noise);
        Level += gain * errors;
        uncertainty -= gain * uncertainty;
        uncertainty = (uncertainty + uncertainty.Transpose()) / 2;
    }

    /// <summary>Adds e e' - N, less what the constants expect of it. Strata that are mostly noise are damped.</summary>
    private void Record(Vector<double> errors, Vector<double> noise)
    {
        double[] clarity = [.. noise
            .Select((variance, s) => 1 / (1 + variance / (DrowningNoise * (Walk[s, s] + passing[s, s]))))];
        for (int i = 0; i < errors.Count; i++)
        {
            for (int j = 0; j < errors.Count; j++)
            {
                double seen = errors[i] * errors[j] - (i == j ? noise[i] : 0);
                errorProducts[i, j] += clarity[i] * clarity[j] * (seen - uncertainty[i, j] - passing[i, j]);
            }
        }

        errorYears++;
    }
}
