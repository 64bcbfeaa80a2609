using System.Numerics.Tensors;

namespace Mortality.Models;

/// <summary>The Kalman filter of one cause: the mean and covariance of the state of a <see cref="TrendSystem"/>, updated by Poisson deaths.</summary>
/// <param name="system">The system.</param>
/// <param name="levels">The prior log rates.</param>
/// <param name="variance">The cause's variances as a multiple of the system's.</param>
internal sealed class TrendState(TrendSystem system, double[] levels, double variance)
{
    private readonly int size = system.Size;
    private readonly double[] covariance = system.Prior(variance), gain = new double[system.Size];

    public double[] Mean { get; } = [.. levels, .. new double[system.Size - levels.Length]];

    /// <summary>
    /// Moves from the year at position <paramref name="t"/> to the next, in which the log rates also
    /// change by <paramref name="drift"/>.
    /// </summary>
    public void Advance(int t, double[] drift)
    {
        (int State, double Weight)[][] loadings = system.Loadings(t);
        for (int a = 0; a < loadings.Length; a++)
        {
            foreach ((int state, double weight) in loadings[a])
            {
                TensorPrimitives.MultiplyAdd(Row(state), weight, Row(a), Row(a));
            }
        }

        for (int i = 0; i < size; i++)
        {
            TensorPrimitives.Multiply(Row(i), system.Decays[i], Row(i));
            Transform(Row(i), loadings);
        }

        TensorPrimitives.MultiplyAdd(system.Noise, variance, covariance, covariance);
        Transform(Mean, loadings);
        TensorPrimitives.Add(Mean.AsSpan(0, drift.Length), drift, Mean);
    }

    /// <summary>
    /// Takes in one cell. The Poisson likelihood is replaced by the normal one that touches it at the
    /// posterior mode, so zero deaths count too.
    /// </summary>
    /// <returns>The log probability that the filter gave these deaths beforehand, by Laplace's method, but for a term in the deaths alone.</returns>
    public double Observe(int a, double deaths, double exposure)
    {
        TensorPrimitives.Add(Row(a), Row(system.Passing), gain);
        double spread = gain[a] + gain[system.Passing] + variance * TrendSettings.OwnPassing * TrendSettings.OwnPassing;
        double expected = exposure * Math.Exp(Mean[a] + Mean[system.Passing]), move = Mode(deaths, expected, spread);
        double information = expected * Math.Exp(move), shrink = information / (1 + spread * information);
        TensorPrimitives.MultiplyAdd(gain, move / spread, Mean, Mean);
        for (int i = 0; i < size; i++)
        {
            TensorPrimitives.MultiplyAdd(gain, -shrink * gain[i], Row(i), Row(i));
        }

        return (deaths > 0 ? deaths * Math.Log(information) : 0) - information - (move * move / spread + Math.Log(1 + spread * information)) / 2;
    }

    /// <summary>
    /// The root of deaths - expected exp(u) - u / spread. The function is concave and falling, so Newton's
    /// steps from above approach it steadily.
    /// </summary>
    private static double Mode(double deaths, double expected, double spread)
    {
        double u = deaths > expected ? Math.Log(deaths / expected) : 0, step;
        do
        {
            double mean = expected * Math.Exp(u);
            step = (deaths - mean - u / spread) / (mean + 1 / spread);
            u += step;
        }
        while (step < -1e-10);

        return u;
    }

    private Span<double> Row(int i) => covariance.AsSpan(i * size, size);

    private void Transform(Span<double> values, (int State, double Weight)[][] loadings)
    {
        for (int a = 0; a < loadings.Length; a++)
        {
            double change = 0;
            foreach ((int state, double weight) in loadings[a])
            {
                change += weight * values[state];
            }

            values[a] += change;
        }

        TensorPrimitives.Multiply(values, system.Decays, values);
    }
}
