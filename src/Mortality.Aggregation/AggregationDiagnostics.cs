using Mortality.Numerics;

namespace Mortality.Aggregation;

/// <summary>How the stored points of a <see cref="LossDistribution"/> were computed, and how they compare with what is known analytically.</summary>
public sealed class AggregationDiagnostics
{
    internal AggregationDiagnostics(LatticeLaw law, double spacing, Moments analytic, Moments unrounded)
    {
        Window window = law.Stored;
        (Method, Points) = (law.Method, window.Values.Length + (law.Zero > 0 ? 1 : 0));
        (TruncatedMass, Noise) = (window.Outside * Math.Exp(window.LogScale), window.Noise * Math.Exp(window.LogScale));

        double centre = analytic.Mean / spacing, mean = 0, meanLost = 0, variance = law.Zero * centre * centre, varianceLost = 0, point = window.Start;
        foreach (double probability in window.Values)
        {
            Sums.Add(ref mean, ref meanLost, probability * point);
            Sums.Add(ref variance, ref varianceLost, probability * (point - centre) * (point - centre));
            point++;
        }

        MeanError = Relative((mean + meanLost) * spacing, analytic.Mean);
        VarianceError = Relative((variance + varianceLost) * spacing * spacing, analytic.Variance);
        RoundingVariance = unrounded.Variance == 0 && analytic.Variance > 0 ? double.PositiveInfinity : Relative(analytic.Variance, unrounded.Variance);
    }

    /// <summary>The method that ran, never <see cref="AggregationMethod.Automatic"/>. A mixture reports the FFT if any part used it.</summary>
    public AggregationMethod Method { get; }

    /// <summary>The number of lattice points stored.</summary>
    public int Points { get; }

    /// <summary>An upper bound on the probability that was cut off, both tails together. No more than this can have wrapped round an FFT's grid.</summary>
    public double TruncatedMass { get; }

    /// <summary>The absolute rounding error that an FFT may leave in a stored probability. 0 for the recursion, whose errors are relative.</summary>
    public double Noise { get; }

    /// <summary>The mean of the stored points over the analytic mean, less 1. It is of the claims, before any <c>SubtractFrom</c>.</summary>
    public double MeanError { get; }

    /// <summary>The variance of the stored points over the analytic variance, less 1; 0 for a loss that is certain.</summary>
    public double VarianceError { get; }

    /// <summary>The share by which rounding the amounts to the loss unit raised the variance. If it matters, use a smaller unit.</summary>
    public double RoundingVariance { get; }

    /// <summary>The diagnostics as a table.</summary>
    public override string ToString() => AddTo(new TextTable("Aggregation diagnostics")).ToString();

    internal TextTable AddTo(TextTable table) => table
        .Add("method", Method).Add("points", Points).Add("mass cut off, at most", TruncatedMass).Add("FFT noise", Noise)
        .Add("relative error of the mean", MeanError).Add("relative error of the variance", VarianceError)
        .Add("variance added by rounding", RoundingVariance);

    private static double Relative(double value, double expected) => expected == 0 ? 0 : (value - expected) / expected;
}
