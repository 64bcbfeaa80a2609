using MathNet.Numerics.Distributions;
using Mortality.Exposure;
using Mortality.Numerics;

namespace Mortality.Graduation;

/// <summary>
/// Credibility by the square-root rule: Z = min(1, sqrt(deaths / N)), where N deaths are enough to stand alone.
/// </summary>
/// <remarks>
/// By amounts, N is multiplied by 1 + the squared coefficient of variation of the claims that the standard expects.
/// That is the same as counting deaths in units of sum(amount² × expected) / sum(amount × expected).
/// </remarks>
public sealed record LimitedFluctuation
{
    /// <summary>
    /// The chance that fully credible experience is within <see cref="Tolerance"/> of the truth; 0.9 by default.
    /// </summary>
    public double Probability { get; init => field = Require.Level(value, nameof(Probability)); } = 0.9;

    /// <summary>The relative error that is accepted; 0.05 by default.</summary>
    public double Tolerance { get; init => field = Require.Level(value, nameof(Tolerance)); } = 0.05;

    /// <summary>N = (normal quantile / tolerance)², which is 1,082 by default.</summary>
    public double FullCredibilityDeaths => Math.Pow(Normal.InvCDF(0, 1, (1 + Probability) / 2) / Tolerance, 2);

    /// <summary>The ratio of actual to expected, shrunk towards 1: 1 + Z (ratio - 1).</summary>
    /// <exception cref="MissingDataException">No deaths are expected.</exception>
    public CredibleRatio Fit(ActualToExpected comparison)
    {
        ArgumentNullException.ThrowIfNull(comparison);
        double unit = comparison.AmountUnit;
        return Fit(comparison.Actual / unit, comparison.Expected / unit, dispersion: 1, comparison.Warnings);
    }

    /// <summary>The same from a number of deaths and the number that the standard expects.</summary>
    public CredibleRatio Fit(double deaths, double expected) =>
        Fit(Require.NonNegative(deaths), Require.Positive(expected), dispersion: 1, []);

    /// <summary>The name and value of each property.</summary>
    public override string ToString() => RecordText.Of(this, PrintMembers);

    /// <summary>The same where the deaths have <paramref name="dispersion"/> times the Poisson variance.</summary>
    internal CredibleRatio Fit(
        double deaths,
        double expected,
        double dispersion,
        IReadOnlyList<MortalityWarning> warnings)
    {
        double observed = deaths / expected;
        double z = Math.Min(1, Math.Sqrt(deaths / FullCredibilityDeaths));
        double credible = 1 + z * (observed - 1);

        // The rule assumes nothing of how books differ from the standard, so shrinking buys no certainty:
        // the error is the book's own sampling error, and the distance that the ratio was moved.
        double squaredError = dispersion * Math.Max(observed, credible) / expected + Math.Pow(credible - observed, 2);
        return new(observed, z, credible, Math.Sqrt(squaredError), warnings);
    }
}
