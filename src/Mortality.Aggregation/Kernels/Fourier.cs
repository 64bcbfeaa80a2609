using System.Numerics;
using System.Runtime.CompilerServices;

namespace Mortality.Aggregation;

/// <summary>The distribution as the inverse transform of its generating function.</summary>
internal static class Fourier
{
    /// <summary>P(S = s | S > 0) on the plan's range, which holds all but <paramref name="tail"/>.</summary>
    public static Window Run(SectorModel model, Plan plan, double tail, Work work)
    {
        var spectrum = new Spectrum(model, (int)plan.Points, work);
        (Complex[] values, double noise, double spread) = Positive(model, spectrum);
        var window = new Window((long)plan.Start, spectrum.Invert(values, (long)plan.Start, (int)(plan.End - plan.Start)))
        {
            Noise = noise,
            Spread = spread,
            Outside = tail,
        };

        // Mass that wraps round still adds up to 1, but it moves the mean by the length of the grid.
        double mean = model.Moments.Mean / model.PositiveMass;
        Estimate excess = window.Read(Query.ExcessAbove, window.Start - 1);
        double shift = Math.Abs(window.Start - 1 + excess.Value - mean);
        return shift <= 10 * excess.Error + 1e-12 * mean
            ? window
            : throw new ArithmeticException(
                Invariant($"About {shift / plan.Points:G2} of the mass wrapped round the FFT's {plan.Points:N0} points. Use AggregationMethod.Panjer."));
    }

    /// <summary>The transform of S given S > 0, and the error that it leaves at one point and, as a root sum of squares, over all points.</summary>
    public static (Complex[] Values, double Noise, double Spread) Positive(SectorModel model, Spectrum spectrum)
    {
        var values = new Complex[spectrum.Logs.Length];
        var errors = new double[values.Length];
        spectrum.InBatches(values.Length, (from, to) => Exponentiate(model, spectrum, values, errors, from, to));
        double dropped = 2 * Math.Exp(Spectrum.LogNegligible);
        return (values, 2 * Sums.Of(errors) / spectrum.Size + dropped, Math.Sqrt(2 * Sums.Dot(errors, errors) / spectrum.Size) + dropped);
    }

    /// <summary>The mass at 0 is taken out before the inversion. Left in, its rounding would swamp a book of rare claims.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Exponentiate(SectorModel model, Spectrum spectrum, Complex[] values, double[] errors, int from, int to)
    {
        double zero = Math.Exp(model.LogZero), scale = 1 / model.PositiveMass;
        for (int i = from; i < to; i++)
        {
            Complex log = spectrum.Logs[i];
            double modulus = log.Real < Spectrum.LogNegligible ? 0 : Math.Exp(log.Real);
            Complex positive = zero > 0.5 ? zero * ComplexMath.ExpM1(log - model.LogZero)
                : modulus == 0 ? -zero
                : Complex.FromPolarCoordinates(modulus, log.Imaginary) - zero;
            values[i] = positive * scale;

            // The second term is the rounding of the exponential and of the inverse transform.
            errors[i] = scale * (modulus * spectrum.Errors[i] + 1e-15 * (Math.Abs(positive.Real) + Math.Abs(positive.Imaginary) + zero * model.PositiveMass));
        }
    }
}
