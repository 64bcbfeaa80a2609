using System.Numerics.Tensors;
using Mortality.Numerics;
using static Mortality.Models.ForecastConstants;

namespace Mortality.Models;

/// <summary>
/// The Kalman filter of one cause: the mean and covariance of the state of a <see cref="TrendSystem"/>.
/// </summary>
internal sealed class TrendState
{
    private const double HalfADeath = 0.5;

    /// <summary>
    /// Newton's search for a mode stops at a step below this, which leaves an error of about its square.
    /// </summary>
    private const double LastStep = 1e-5;

    private readonly TrendSystem system;
    private readonly int size;
    private readonly double noiseScale, trendScale;
    private readonly double[] covariance, gain;

    /// <summary>The change in each level that the last advance made.</summary>
    private readonly double[] changes;

    /// <param name="system">The system.</param>
    /// <param name="levels">The prior log rates.</param>
    /// <param name="noiseScale">The cause's variances of noise, as a multiple of the system's.</param>
    /// <param name="trendScale">The same for its trends.</param>
    public TrendState(TrendSystem system, double[] levels, double noiseScale, double trendScale)
    {
        this.system = system;
        this.noiseScale = noiseScale;
        this.trendScale = trendScale;
        size = system.Size;
        gain = new double[size];
        changes = new double[system.Ages];
        Mean = [.. levels, .. new double[size - levels.Length]];
        covariance = [.. system.Prior];
        for (int i = system.Passing; i < size; i++)
        {
            TensorPrimitives.Multiply(Row(i), ScaleOf(i), Row(i));
        }
    }

    private TrendState(TrendState other, double[] room)
    {
        system = other.system;
        size = other.size;
        noiseScale = other.noiseScale;
        gain = new double[size];
        changes = other.changes;
        Mean = [.. other.Mean];
        covariance = room;
        other.covariance.AsSpan(0, room.Length).CopyTo(room);
    }

    public double[] Mean { get; }

    /// <summary>
    /// The log probability that the filter gave all its cells beforehand, but for a term in the deaths alone.
    /// </summary>
    public double LogScore { get; private set; }

    /// <summary>Room for the rows that one year's cells need: those of the levels and of the passing effect.</summary>
    public static double[] RoomForLastYear(TrendSystem system) => new double[(system.Passing + 1) * system.Size];

    /// <summary>
    /// A copy that can observe one year and then give its mean, but cannot advance. It overwrites
    /// <paramref name="room"/>.
    /// </summary>
    public TrendState ForLastYear(double[] room) => new(this, room);

    /// <summary>Moves from the year at position <paramref name="t"/> to the next.</summary>
    /// <param name="t">The position.</param>
    /// <param name="lean">The cause's yearly change beyond the system's drift.</param>
    public void Advance(int t, double lean)
    {
        // With F = [I L; 0 D] for the loadings L and decays D, the covariance P becomes F P F' + Q.
        Loading[][] slopes = system.SlopeLoadings, cohorts = system.CohortLoadings(t);
        int ages = system.Ages;
        for (int a = 0; a < ages; a++)
        {
            Span<double> row = Row(a);
            AddRows(row, slopes[a]);
            AddRows(row, cohorts[a]);
            for (int b = 0; b <= a; b++)
            {
                row[b] += Sum(row, slopes[b]) + Sum(row, cohorts[b]);
                covariance[b * size + a] = row[b];
            }

            double change = system.Drift[a] + lean + Sum(Mean, slopes[a]) + Sum(Mean, cohorts[a]);
            changes[a] = Math.Clamp(change, -FastestChange, FastestChange);
            Mean[a] += changes[a];
        }

        for (int i = ages; i < size; i++)
        {
            for (int a = 0; a < ages; a++)
            {
                covariance[i * size + a] = covariance[a * size + i];
            }
        }

        TensorPrimitives.Multiply(Mean, system.Decays, Mean);
        for (int i = 0; i < size; i++)
        {
            TensorPrimitives.Multiply(Row(i), system.Decays, gain);
            Row(i).Clear();
            ShortVectors.AddScaled(Row(i), system.Decays[i], gain);
            ShortVectors.AddScaled(Row(i), ScaleOf(i), system.Noise.AsSpan(i * size));
        }
    }

    /// <summary>
    /// Widens the levels if a year's deaths are far from those expected, so that the levels take the surprise and
    /// the trends do not. A surprise z of variance S adds z^2 w^2 / (1 + w^2), where w = z^2 / (JumpScale^2 S).
    /// </summary>
    /// <remarks>
    /// A year that keeps to the cause's <paramref name="usualChange"/> is no jump. Otherwise a calm trend far from the
    /// prior would be taken for a jump every year, and never be learnt.
    /// </remarks>
    public void AllowForJump(ReadOnlySpan<double> deaths, ReadOnlySpan<double> exposure, double usualChange)
    {
        Span<double> expected = gain.AsSpan(0, system.Ages);
        double allObserved = HalfADeath, allExpected = HalfADeath;
        for (int a = 0; a < expected.Length; a++)
        {
            bool isKnown = !double.IsNaN(deaths[a]);
            expected[a] = isKnown ? exposure[a] * Math.Exp(Mean[a]) : 0;
            allExpected += expected[a];
            allObserved += isKnown ? deaths[a] : 0;
        }

        double loading = ShortVectors.Dot(expected, system.PassingLoadings) / allExpected;
        double variance = loading * loading * Row(system.Passing)[system.Passing] + 1 / allExpected;
        for (int a = 0; a < expected.Length; a++)
        {
            variance += expected[a] * ShortVectors.Dot(expected, Row(a)) / (allExpected * allExpected);
        }

        double surprise = Math.Log(allObserved / allExpected);
        double beyondUsual = surprise + ShortVectors.Dot(expected, changes) / allExpected - usualChange;
        double squared = Math.Min(surprise * surprise, beyondUsual * beyondUsual);
        double jumpVariance = squared * CauseSeries.JumpWeight(squared / (JumpScale * JumpScale * variance));
        ShortVectors.AddScaled(covariance.AsSpan(0, system.JumpShape.Length), jumpVariance, system.JumpShape);
    }

    /// <summary>Takes in a year's known cells, in the <paramref name="order"/> of their ages' positions.</summary>
    /// <remarks>
    /// With the fullest cells first, the sparse ones are linearised about a level that is already close.
    /// </remarks>
    public void Observe(ReadOnlySpan<double> deaths, ReadOnlySpan<double> exposure, int[] order)
    {
        bool isLastYear = covariance.Length < size * size;
        for (int k = 0; k < order.Length; k++)
        {
            int a = order[k];
            if (double.IsNaN(deaths[a]))
            {
                continue;
            }

            double shrink = MoveMean(a, deaths[a], exposure[a]);

            // In a last year, the row of an age is not read again once that age is taken in.
            foreach (int i in order.AsSpan(isLastYear ? k + 1 : 0))
            {
                ShortVectors.AddScaled(Row(i), -shrink * gain[i], gain);
            }

            for (int i = system.Passing; i < (isLastYear ? system.Passing + 1 : size); i++)
            {
                ShortVectors.AddScaled(Row(i), -shrink * gain[i], gain);
            }
        }
    }

    private static double Sum(ReadOnlySpan<double> values, Loading[] loadings)
    {
        double sum = 0;
        foreach ((int state, double weight) in loadings)
        {
            sum += weight * values[state];
        }

        return sum;
    }

    /// <summary>The root u of deaths - expected exp(u) - u / spread, and expected exp(u) there.</summary>
    /// <remarks>The function is concave and falling, so Newton's steps from above approach the root steadily.</remarks>
    private static (double Move, double Deaths) Mode(double deaths, double expected, double spread)
    {
        double move = deaths > expected ? Math.Log(deaths / expected) : 0;
        double mean = Math.Max(deaths, expected);
        while (true)
        {
            double step = (deaths - mean - move / spread) / (mean + 1 / spread);
            move += step;
            if (!(step < -LastStep))
            {
                return (move, mean * (1 + step));
            }

            mean = expected * Math.Exp(move);
        }
    }

    /// <summary>
    /// Takes one cell into the mean. Its Poisson likelihood is replaced by the normal one that touches it at the
    /// posterior mode, so zero deaths count too.
    /// </summary>
    /// <returns>The multiple of gain gain' that the covariance must lose.</returns>
    private double MoveMean(int a, double deaths, double exposure)
    {
        double loading = system.PassingLoadings[a];
        Row(a).CopyTo(gain);
        ShortVectors.AddScaled(gain, loading, Row(system.Passing));
        double spread = gain[a] + loading * gain[system.Passing] + noiseScale * OwnNoise * OwnNoise;
        double expected = exposure * Math.Exp(Mean[a] + loading * Mean[system.Passing]);
        (double move, double information) = Mode(deaths, expected, spread);
        ShortVectors.AddScaled(Mean, move / spread, gain);

        // Laplace's approximation.
        double poisson = (deaths > 0 ? deaths * Math.Log(information) : 0) - information;
        LogScore += poisson - (move * move / spread + Math.Log(1 + spread * information)) / 2;
        return information / (1 + spread * information);
    }

    private void AddRows(Span<double> row, Loading[] loadings)
    {
        foreach ((int state, double weight) in loadings)
        {
            ShortVectors.AddScaled(row, weight, Row(state));
        }
    }

    private double ScaleOf(int state) => state <= system.Passing ? noiseScale : trendScale;

    private Span<double> Row(int i) => covariance.AsSpan(i * size, size);
}
