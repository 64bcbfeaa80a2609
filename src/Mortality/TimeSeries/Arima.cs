using Mortality.Numerics;

namespace Mortality.TimeSeries;

/// <summary>ARIMA(p, d, q): y(t) = regression terms + u(t), where the d-th difference of u is a stationary ARMA(p, q).</summary>
/// <remarks>
/// The regression terms are a mean if d is 0, the drift times t, and the interventions. Estimates maximise the exact Gaussian
/// likelihood. Signs are R's: w(t) = ar1 w(t-1) + ... + e(t) + ma1 e(t-1) + .... With no arguments it is the random walk with drift.
/// </remarks>
public sealed record Arima : SeriesModel
{
    internal const int HighestOrder = 5;

    private readonly bool? drift;

    /// <summary>The random walk with drift, ARIMA(0, 1, 0).</summary>
    public Arima()
    {
    }

    /// <summary>A model with <paramref name="p"/> autoregressive terms, <paramref name="d"/> differences and <paramref name="q"/> moving-average terms.</summary>
    public Arima(int p, int d, int q) => (P, D, Q) = (p, d, q);

    /// <summary>The random walk with drift: y(t) = y(t-1) + drift + e(t).</summary>
    public static Arima RandomWalk { get; } = new();

    /// <summary>The number of autoregressive terms, 0 to 5.</summary>
    public int P { get; init => field = Require.Between(value, 0, HighestOrder, nameof(P)); }

    /// <summary>The number of differences, 0 to 2.</summary>
    public int D { get; init => field = Require.Between(value, 0, 2, nameof(D)); } = 1;

    /// <summary>The number of moving-average terms, 0 to 5.</summary>
    public int Q { get; init => field = Require.Between(value, 0, HighestOrder, nameof(Q)); }

    /// <summary>Whether there is a linear trend. By default there is one if <see cref="D"/> is 1. Two differences remove it, so then it is refused.</summary>
    public bool Drift { get => drift ?? D == 1; init => drift = value; }

    internal bool IsRandomWalk => (P, D, Q) == (0, 1, 0);

    /// <summary>Whether the two have the same order, drift and interventions.</summary>
    public bool Equals(Arima? other) => base.Equals(other) && (P, D, Q, Drift) == (other.P, other.D, other.Q, other.Drift);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(base.GetHashCode(), P, D, Q, Drift);

    /// <summary>The usual name: ARIMA(0,1,0) with drift.</summary>
    public override string ToString() => Invariant($"ARIMA({P},{D},{Q}){(Drift ? " with drift" : "")}");

    internal override ArimaFit Estimate(double[] values, int firstYear) => ArimaFit.Maximise(new(this, values, firstYear));
}
