using System.Numerics;
using Mortality.Numerics;

namespace Mortality.Aggregation;

/// <summary>A book's generating function G on the circle whose radius makes one point typical, for series of the form G times a factor.</summary>
internal sealed class TiltedTransform : IDisposable
{
    private const double LogTail = -50;

    private readonly SectorModel tilted;
    private readonly Sector.Growth[] growths;
    private readonly AggregationOptions options;
    private readonly long point;
    private readonly double tilt, cumulant;
    private Spectrum? spectrum;

    public TiltedTransform(SectorModel model, long point, AggregationOptions options)
    {
        (this.point, this.options) = (point, options);
        tilt = model.BoundsOf(t => Cumulant(model, t, 0)).Saddle(point + 0.5 > model.Moments.Mean ? 1 : -1, point + 0.5).Tilt;
        (tilted, growths, cumulant) = (model.Tilt(tilt), model.Grow(tilt), Cumulant(model, tilt, 0));

        // No factor used here adds more to the total than two claims and two more units of one sector's gamma shape.
        double start = Math.Clamp(tilted.BoundsOf(t => Cumulant(tilted, t, 0)).Edge(-1, LogTail), 0, Math.Max(point - 2, 0));
        double end = Math.Max(tilted.BoundsOf(t => Cumulant(tilted, t, 2)).Edge(1, LogTail), point + 1) + 2 * model.Sizes[^1];
        Plan = Plan.TransformBetween(tilted, start, end);
    }

    public Plan Plan { get; }

    /// <summary>As <see cref="Recursion.FactorMasses"/>, or null if the noise is not small against <paramref name="reference"/>.</summary>
    public double[][]? FactorMasses(int depth, double reference, Work work)
    {
        Spectrum g = Transform(work);
        using Scratch values = Scratch.OfCells(g.Frequencies.Cells);
        double noise = Fourier.Positive(tilted, g, values).Noise + 1e-15 * Math.Exp(tilted.LogZero) + Math.Exp(LogTail);
        if (!(noise * Math.Max(Scale(point), Scale(point - depth)) <= 2.5e-10 * reference))
        {
            return null;
        }

        long first = Math.Max(point - depth, (long)Plan.Start);
        return [.. tilted.Sectors.Select((sector, k) =>
        {
            work.Report(0);
            double[] found = g.FactorMasses(sector, first, (int)(point - first) + 1), masses = new double[depth + 1];
            for (int j = 0; j < found.Length; j++)
            {
                masses[j] = Math.Max(found[^(j + 1)], 0) * Scale(point - j) / growths[k].Divisor;
            }

            return masses;
        })];
    }

    /// <summary>The derivative of E[(s + 1 - S)+] by a sector's variance v, for s at the point and the two before it.</summary>
    /// <remarks>Its series is dG/dv / (1 - z)^2 = G (u / (1 - z))^2 f(v u), with f(x) = (log(1 + x) - x / (1 + x)) / x^2. Every term is positive.</remarks>
    public (double At, double Before, double Earlier) VarianceDerivative(int sector, Work work)
    {
        Spectrum g = Transform(work);
        work.Report(0);
        using Scratch values = g.Deficits(tilted.Sectors[sector]);
        double excess = Accurate.ExpM1(tilt), radius = Math.Exp(tilt);
        g.InRanges((from, to) =>
        {
            for (int i = from * ComplexLanes.Count; i < to * ComplexLanes.Count; i++)
            {
                ComplexLanes turn = g.Frequencies.Circle.OneLessPower(new(g.Frequencies.At(i)), 1);
                Complex u = growths[sector].Divisor * values[i] - growths[sector].Excess;
                Complex ratio = u / (radius * new Complex(turn.Real[0], turn.Imaginary[0]) - excess);
                values[i] = Complex.Exp(g.Logs[i]) * ratio * ratio * Curvature(tilted.Sectors[sector].Variance * u);
            }
        });

        double[] found = g.Invert(values, point - 2, 3);
        double At(int back) => point < back ? 0 : found[2 - back] * Scale(point - back);
        return (At(0), At(1), At(2));
    }

    public void Dispose() => spectrum?.Dispose();

    private static double Cumulant(SectorModel model, double t, int extraShape)
    {
        Sector.Growth[] growths = model.Grow(t);
        return growths.Sum(growth => growth.Cumulant) - extraShape * Math.Log(growths.Min(growth => growth.Divisor));
    }

    /// <summary>(log(1 + x) - x / (1 + x)) / x^2, by its series where the difference would cancel.</summary>
    private static Complex Curvature(Complex x)
    {
        if (ComplexMath.SquaredModulus(x) > 0.01)
        {
            return (ComplexMath.Log1p(x) - x / (1 + x)) / (x * x);
        }

        Complex sum = 0;
        for (int n = 16; n >= 0; n--)
        {
            sum = (n + 1.0) / (n + 2) - x * sum;
        }

        return sum;
    }

    private Spectrum Transform(Work work) =>
        spectrum ??= new(
            tilted.Sizes, tilted.Sectors, (int)Plan.Within(options, "The FFT for sensitivities").Points, work);

    private double Scale(long at) => Math.Exp(cumulant - tilt * at);
}
