using System.Numerics;
using System.Runtime.CompilerServices;

namespace Mortality.Aggregation;

/// <summary>The distribution as the inverse transform of its generating function.</summary>
internal static class Fourier
{
    /// <summary>The relative rounding of the exponential and of the inverse transform.</summary>
    public const double Rounding = 1e-15;

    /// <summary>P(S = s | S > 0) on the plan's range, which holds all but <paramref name="tail"/>.</summary>
    public static Window Run(SectorModel model, Plan plan, double tail, Work work)
    {
        int size = (int)plan.Points;
        long start = (long)plan.Start;
        double[] points = Fresh.Array((int)(plan.End - plan.Start));
        using FewClaims? few = FewClaims.TakeOut(model, size, work);
        using var spectrum = new Spectrum(model.Sizes, model.Sectors, size, work, few?.Runs);
        TransformError error = Positive(model, spectrum, spectrum.Logs);
        error = error.Plus(few?.Subtract(spectrum, spectrum.Logs) ?? default);
        spectrum.Frequencies.Invert(spectrum.Logs, start, points, work);
        error = error.Plus(few?.AddTo(points, start, work) ?? default);
        var window = new Window(start, points) { Noise = error.Noise, Spread = error.Spread, Outside = tail };

        // Mass that wraps round still adds up to 1, but it moves the mean by the length of the grid.
        double mean = model.Moments.Mean / model.PositiveMass;
        Estimate excess = window.Read(Query.ExcessAbove, window.Start - 1);
        double shift = Math.Abs(window.Start - 1 + excess.Value - mean);
        return shift <= 10 * excess.Error + 1e-12 * mean
            ? window
            : throw new ArithmeticException(
                Invariant(
                    $"About {shift / plan.Points:G2} of the mass wrapped round the FFT's {plan.Points:N0} points. ")
                + "Use AggregationMethod.Panjer.");
    }

    /// <summary>
    /// Writes the transform of S given S > 0 to <paramref name="values"/>, which may be the spectrum's own logarithms.
    /// Returns its error, with that of the frequencies that were dropped.
    /// </summary>
    public static TransformError Positive(SectorModel model, Spectrum spectrum, Scratch values)
    {
        double dropped = 2 * Math.Exp(spectrum.LogNegligible);
        return TransformError.Over(spectrum, (from, to) => Exponentiate(model, spectrum, values.Cells, from, to))
            .Plus(new(dropped, dropped));
    }

    /// <summary>
    /// The mass at 0 is taken out before the inversion. Left in, its rounding would swamp rare claims.
    /// </summary>
    [MethodImpl(Compiled.Hot)]
    private static (double Errors, double Squares) Exponentiate(
        SectorModel model, Spectrum spectrum, Span<ComplexLanes> values, int from, int to)
    {
        double zero = Math.Exp(model.LogZero);
        bool isRare = zero > 0.5;
        Doubles scale = new(1 / model.PositiveMass), scaledZero = scale * zero, floor = new(Rounding * zero);
        Doubles logZero = new(isRare ? model.LogZero : 0), negligible = new(spectrum.LogNegligible);
        var small =
            new Doubles(model.LogZero < spectrum.LogNegligible ? 0 : LaneMath.SmallForExp * LaneMath.SmallForExp);
        Doubles sum = default, squares = default;
        ReadOnlySpan<ComplexLanes> logs = spectrum.Logs.Cells;
        ReadOnlySpan<Doubles> logErrors = spectrum.Errors.Vectors;
        for (int i = from; i < to; i++)
        {
            ComplexLanes log = logs[i], value = new(-scaledZero, default);
            ComplexLanes gain = log - ComplexLanes.Broadcast(model.LogZero, 0);
            Doubles modulus = default, square = gain.SquaredModulus();
            if (Vector.LessThanAll(square, small))
            {
                // At most frequencies G is near G(0), and G - G(0) = G(0) (exp(log G - log G(0)) - 1) is a short
                // series.
                value = LaneMath.ExpM1OfSmall(gain, square) * scaledZero;
                modulus = scaledZero + value.Magnitude();
            }
            else if (!Vector.LessThanAll(log.Real, negligible))
            {
                // With t = 1 - exp(i Im log G), G - G(0) = |G| - G(0) - |G| t.
                // If claims are rare, |G| - G(0) keeps its digits as G(0) (exp(Re log G - log G(0)) - 1).
                modulus = LaneMath.Exp(log.Real - logZero, out Doubles lessOne) * (isRare ? scaledZero : scale);
                modulus = Vector.AndNot(modulus, Vector.LessThan<double>(log.Real, negligible));
                value = new(isRare ? lessOne * scaledZero : modulus - scaledZero, default);
                value -= LaneMath.OneLessTurn(log.Imaginary) * modulus;
            }

            values[i] = value;
            Doubles error = modulus * logErrors[i] + value.Magnitude() * Rounding + floor;
            sum += error;
            squares += error * error;
        }

        return (Vector.Sum(sum), Vector.Sum(squares));
    }
}
