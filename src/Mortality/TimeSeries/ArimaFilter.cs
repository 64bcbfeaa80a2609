using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace Mortality.TimeSeries;

/// <summary>
/// The Kalman filter of an ARIMA process with unit innovation variance, started exactly: the ARMA state from its stationary law,
/// the d levels from a diffuse one. Its gains depend only on which years are known, so one filter serves the series, each regressor
/// and every simulated path. Years past the end of the series count as known, since a path supplies them.
/// </summary>
internal sealed class ArimaFilter
{
    private readonly double[] ar, noise, lags, gains, deviations;
    private readonly int arma, size;

    public ArimaFilter(double[] ar, double[] ma, int d, double[] values, int horizon = 0)
    {
        arma = Math.Max(ar.Length, ma.Length + 1);
        size = arma + d;
        (this.ar, noise) = ([.. ar, .. new double[arma - ar.Length]], [1, .. ma, .. new double[size - ma.Length - 1]]);
        lags = d switch { 0 => [], 1 => [1], _ => [2, -1] };
        (gains, deviations) = (new double[(values.Length + horizon) * size], new double[values.Length + horizon]);

        double[] covariance = StationaryCovariance(), diffuse = new double[size * size];
        for (int i = arma; i < size; i++)
        {
            diffuse[i * size + i] = 1;
        }

        for (int t = 0, unknownLevels = d, run = 0; t < deviations.Length; t++)
        {
            bool isKnown = t >= values.Length || !double.IsNaN(values[t]);
            run = isKnown ? run + 1 : 0;

            // Without moving averages, a run of known years fixes the state. Each further year then repeats the one before.
            if (ma.Length == 0 && run > size + 1)
            {
                Array.Copy(gains, (t - 1) * size, gains, t * size, size);
                deviations[t] = 1;
                continue;
            }

            if (isKnown)
            {
                Observe(t, covariance, unknownLevels-- > 0 ? diffuse : null);
            }

            Advance(covariance, shock: 1);
            if (unknownLevels > 0)
            {
                Advance(diffuse, shock: 0);
            }
        }
    }

    /// <summary>The log determinant of the covariance of the differenced series.</summary>
    public double LogDeterminant { get; private set; }

    /// <summary>Whether year <paramref name="t"/> has a residual: it is known, and not one of the first d that are.</summary>
    public bool HasResidual(int t) => deviations[t] > 0;

    /// <summary>The standardised one-step errors of a series; 0 in years that have none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Whiten(double[] series)
    {
        double[] predictions = Predict(series, series.Length);
        for (int t = 0; t < series.Length; t++)
        {
            predictions[t] = HasResidual(t) ? (series[t] - predictions[t]) / deviations[t] : 0;
        }

        return predictions;
    }

    /// <summary>One-step predictions within the series, and forecasts from its end up to a total of <paramref name="length"/> years.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Predict(double[] series, int length)
    {
        var predictions = new double[length];
        Span<double> state = stackalloc double[size];
        for (int t = 0; t < length; t++)
        {
            predictions[t] = Level(state);
            Step(state, t, t < series.Length && !double.IsNaN(series[t]) ? series[t] - predictions[t] : 0);
        }

        return predictions;
    }

    /// <summary>The inverse of <see cref="Whiten"/>: the series that <paramref name="shocks"/> make, from year <paramref name="from"/> on.</summary>
    public double[] Colour(ReadOnlySpan<double> shocks, int from)
    {
        var series = new double[shocks.Length];
        Span<double> state = stackalloc double[size];
        for (int i = 0; i < series.Length; i++)
        {
            double error = deviations[from + i] * shocks[i];
            series[i] = Level(state) + error;
            Step(state, from + i, error);
        }

        return series;
    }

    private void Step(Span<double> state, int t, double error)
    {
        for (int i = 0; i < size; i++)
        {
            state[i] += gains[t * size + i] * error;
        }

        Transition(state, 1);
    }

    /// <summary>The state is the ARMA part in Harvey's form, and then the last d levels.</summary>
    private double Level(ReadOnlySpan<double> state, int stride = 1)
    {
        double level = state[0];
        for (int i = 0; i < lags.Length; i++)
        {
            level += lags[i] * state[(arma + i) * stride];
        }

        return level;
    }

    private void Transition(Span<double> state, int stride)
    {
        double level = Level(state, stride), first = state[0];
        for (int i = 0; i < arma; i++)
        {
            state[i * stride] = ar[i] * first + (i + 1 < arma ? state[(i + 1) * stride] : 0);
        }

        for (int i = size - 1; i >= arma; i--)
        {
            state[i * stride] = i > arma ? state[(i - 1) * stride] : level;
        }
    }

    private void Advance(double[] covariance, double shock)
    {
        for (int i = 0; i < size; i++)
        {
            Transition(covariance.AsSpan(i * size), 1);
        }

        for (int j = 0; j < size; j++)
        {
            Transition(covariance.AsSpan(j), size);
            for (int i = 0; i < size; i++)
            {
                covariance[i * size + j] += shock * noise[i] * noise[j];
            }
        }
    }

    private void Observe(int t, double[] covariance, double[]? diffuse)
    {
        Span<double> gain = gains.AsSpan(t * size, size), cross = stackalloc double[size];
        for (int i = 0; i < size; i++)
        {
            cross[i] = Level(covariance.AsSpan(i * size));
            gain[i] = diffuse is null ? cross[i] : Level(diffuse.AsSpan(i * size));
        }

        double variance = Level(cross), leading = Level(gain);
        LogDeterminant += Math.Log(leading);
        deviations[t] = diffuse is null ? Math.Sqrt(variance) : 0;
        TensorPrimitives.Divide(gain, leading, gain);
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < size; j++)
            {
                covariance[i * size + j] += gain[i] * gain[j] * variance - cross[i] * gain[j] - gain[i] * cross[j];
                diffuse?[i * size + j] -= gain[i] * gain[j] * leading;
            }
        }
    }

    /// <summary>Solves P = T P T' + R R' for the ARMA part, as a linear system in the entries of P.</summary>
    private double[] StationaryCovariance()
    {
        var covariance = new double[size * size];
        if (ar.All(value => value == 0))
        {
            for (int cell = 0; cell < arma * arma; cell++)
            {
                (int i, int j) = Math.DivRem(cell, arma);
                covariance[i * size + j] = Enumerable.Range(0, arma - Math.Max(i, j)).Sum(lag => noise[i + lag] * noise[j + lag]);
            }

            return covariance;
        }

        double Entry(int i, int j) => j == 0 ? ar[i] : j == i + 1 ? 1 : 0;
        var system = CreateMatrix.Dense<double>(
            arma * arma, arma * arma, (i, j) => (i == j ? 1 : 0) - Entry(i / arma, j / arma) * Entry(i % arma, j % arma));
        var solution = system.Solve(CreateVector.Dense(arma * arma, i => noise[i / arma] * noise[i % arma]));
        for (int cell = 0; cell < arma * arma; cell++)
        {
            covariance[cell / arma * size + cell % arma] = solution[cell];
        }

        return covariance;
    }
}
