namespace Mortality.Models;

/// <summary>
/// The prior of a <see cref="TrendFilter"/> for a cause of typical volatility. Sizes are standard deviations
/// of log rates, or of their yearly change.
/// </summary>
/// <param name="Walk">Yearly changes in the level that last.</param>
/// <param name="Passing">The size of a good or bad year that leaves no trace.</param>
/// <param name="Lasting">The slow part of the trend.</param>
/// <param name="Turning">The quick part of the trend; null for none.</param>
/// <param name="HasCohorts">Whether the trend has a part that belongs to the year of birth.</param>
/// <param name="RiseHalfLife">The years in which a forecast rise loses half its pace, on top of the damping of its parts.</param>
/// <remarks>The values were chosen by backtests; docs/ensemble.md names the data.</remarks>
internal sealed record TrendSettings(
    TrendSettings.Field Walk, double Passing, TrendSettings.Slope Lasting, TrendSettings.Slope? Turning, bool HasCohorts, double RiseHalfLife)
{
    /// <summary>The sizes of the lasting and the passing noise that one age has alone.</summary>
    public const double OwnWalk = 0.002, OwnPassing = 0.005;

    public const double CohortHalfLife = 30;

    public static TrendSettings For(TrendMemory memory) => memory switch
    {
        TrendMemory.Medium => new(new(0.008, 0.014, 45), 0.013, new(new(0.01, 0.004, 60), 60), new(new(0.002, 0.003, 8), 4), true, 10),
        TrendMemory.Recent => new(new(0.005, 0.008, 45), 0.01, new(new(0.01, 0.004, 60), 60), new(new(0.012, 0.004, 15), 6), true, 10),
        _ => new(new(0.008, 0.014, 45), 0.008, new(new(0.015, 0.008, 30), 200), null, false, 200),
    };

    /// <summary>The covariance of the trends of two cohorts: a broad wave and a ripple.</summary>
    public static double CohortCovariance(double distance) =>
        new Field(0, 0.014, 30).Covariance(distance) + new Field(0, 0.006, 4).Covariance(distance);

    /// <summary>The part of the cohort trend that shows at an age: none in childhood, and less in old age.</summary>
    public static double CohortLoading(double age) => age <= 15 ? 0 : (1 - 0.35 * Math.Clamp((age - 70) / 30, 0, 1)) / (1 + Math.Exp((25 - age) / 5));

    /// <summary>The part of the long-run improvement that an age has: all up to 75, and none from 105.</summary>
    public static double ImprovementLoading(double age) => Math.Clamp((105 - age) / 30, 0, 1);

    /// <summary>A random curve over age: a constant plus a Matern 3/2 process that varies over <paramref name="Reach"/> years.</summary>
    public readonly record struct Field(double Common, double Local, double Reach)
    {
        public double Covariance(double distance)
        {
            double d = Math.Sqrt(3) * Math.Abs(distance) / Reach;
            return Common * Common + Local * Local * (1 + d) * Math.Exp(-d);
        }
    }

    /// <summary>A part of the trend that reverts to 0.</summary>
    public readonly record struct Slope(Field Field, double HalfLife);
}
