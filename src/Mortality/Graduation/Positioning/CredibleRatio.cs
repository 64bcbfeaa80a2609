using Mortality.Exposure;
using Mortality.Numerics;

namespace Mortality.Graduation;

/// <summary>A ratio of actual to expected deaths, weighed against what is believed without it.</summary>
public sealed class CredibleRatio
{
    internal CredibleRatio(
        double observed,
        double credibility,
        double value,
        double standardError,
        IReadOnlyList<MortalityWarning> warnings)
    {
        Observed = observed;
        Credibility = credibility;
        Value = value;
        StandardError = standardError;
        Warnings = warnings.InEveryYear();
    }

    /// <summary>The ratio of the experience alone.</summary>
    public double Observed { get; }

    /// <summary>The weight Z of the experience, from 0 to 1.</summary>
    public double Credibility { get; }

    /// <summary>Z times the observed ratio, plus 1 - Z times the ratio that it is shrunk towards.</summary>
    public double Value { get; }

    /// <summary>The root mean squared error of <see cref="Value"/> as an estimate of the true ratio.</summary>
    public double StandardError { get; }

    /// <summary>The standard deviation of the log of a lognormal ratio with that mean and error.</summary>
    public double LevelUncertainty => Math.Sqrt(Accurate.Log1p(Math.Pow(StandardError / Value, 2)));

    /// <summary>The warnings of the experience and of the standard.</summary>
    public IReadOnlyList<MortalityWarning> Warnings { get; }

    /// <summary>The ratio with a lognormal interval.</summary>
    public RateEstimate Estimate(double level = 0.95) => Likelihood.LogNormal(Value, LevelUncertainty, level);

    /// <summary>
    /// A basis at this ratio to <paramref name="forecast"/>, which must continue the rates that the ratio was measured
    /// on.
    /// </summary>
    public ExperienceBasis ToBasis(MortalityRates forecast) => new(this, forecast);

    /// <summary>The credible ratio, its error, and what it was made from.</summary>
    public override string ToString() =>
        string.Join(
            '\n',
            [
                Invariant($"{Value:G6} (standard error {StandardError:G3}; observed {Observed:G6}, ")
                + Invariant($"credibility {Credibility:G3})"),
                .. Warnings.Lines(),
            ]);
}
