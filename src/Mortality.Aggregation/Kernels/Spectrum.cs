using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FftFlat;

namespace Mortality.Aggregation;

/// <summary>A model's generating function G at z = exp(-2 pi i j / size), for the frequencies j at which it is not negligible.</summary>
internal sealed class Spectrum
{
    /// <summary>A frequency is dropped when log |G| is provably below this.</summary>
    public const double LogNegligible = -60;

    private const double Epsilon = 1.2e-16;
    private const int FineBits = 9, Batch = 4096;

    private readonly SectorModel model;
    private readonly Work work;
    private readonly long[] sizes;
    private readonly Complex[] fine, coarse;
    private readonly int summed;

    public Spectrum(SectorModel model, int size, Work work)
    {
        (this.model, this.work, Size) = (model, work, size);
        sizes = Array.ConvertAll(model.Sizes, y => (long)(y % size));
        (fine, coarse) = (Turns(Math.Min(size, 1 << FineBits), 1), Turns((size >> FineBits + 1) + 1, 1 << FineBits));
        Frequencies = ScreenSize(model, size) is int cells ? Screen(cells) : [.. Enumerable.Range(0, size / 2 + 1)];

        // A transform errs by epsilon times the expected number of claims, and a direct sum by far less at low frequencies, where G is largest.
        summed = (long)Frequencies.Length * sizes.Length <= 4L * size ? Frequencies.Length : Math.Min(Frequencies.Length, Math.Max(64, size / sizes.Length));
        (Logs, Errors) = (new Complex[Frequencies.Length], new double[Frequencies.Length]);
        for (int k = 0; k < model.Sectors.Length; k++)
        {
            work.Report(k / (model.Sectors.Length + 1.0));
            Sector sector = model.Sectors[k];
            if (sector.Total > 0)
            {
                Complex[] deficits = Deficits(sector);
                InBatches(Frequencies.Length, (from, to) => Include(sector, deficits, from, to));
            }
        }
    }

    public int Size { get; }

    public int[] Frequencies { get; }

    /// <summary>log G.</summary>
    public Complex[] Logs { get; }

    /// <summary>The rounding error to expect in each of <see cref="Logs"/>.</summary>
    public double[] Errors { get; }

    /// <summary>The coarse grid on which negligible frequencies are found; null where that would not pay.</summary>
    public static int? ScreenSize(SectorModel model, double size) => model.LogZero < LogNegligible && Math.Max(model.Sizes[^1], 8) * 256 <= size
        ? (int)BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(32 * model.Sizes[^1], 256, 1 << 30))
        : null;

    /// <summary>1 - exp(-2 pi i steps / size), with full relative accuracy, from two short tables.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Complex OneLessTurn(long steps)
    {
        int forward = (int)(steps & Size - 1), shorter = Math.Min(forward, Size - forward);
        Complex a = coarse[shorter >> FineBits], b = fine[shorter & (1 << FineBits) - 1];
        double real = a.Real + b.Real - (a.Real * b.Real - a.Imaginary * b.Imaginary);
        double imaginary = a.Imaginary + b.Imaginary - (a.Real * b.Imaginary + a.Imaginary * b.Real);
        return new(real, shorter == forward ? imaginary : -imaginary);
    }

    /// <summary>The sum over sizes y of a(y) (1 - z^y), at each frequency.</summary>
    public Complex[] Deficits(Sector sector)
    {
        var deficits = new Complex[Frequencies.Length];
        if (summed < deficits.Length)
        {
            Span<Complex> transform = Transform(sector, Size);
            for (int i = summed; i < deficits.Length; i++)
            {
                deficits[i] = sector.Total - transform[Frequencies[i]];
            }
        }

        InBatches(summed, (from, to) => SumDirectly(sector.Intensities, deficits, from, to));
        return deficits;
    }

    /// <summary>The sequence whose transform has these values at <see cref="Frequencies"/>, at the points from <paramref name="start"/> on.</summary>
    public ArraySegment<double> Invert(Complex[] values, long start, int length)
    {
        var samples = new double[Size + 2];
        Span<Complex> all = MemoryMarshal.Cast<double, Complex>(samples.AsSpan());
        for (int i = 0; i < values.Length; i++)
        {
            all[Frequencies[i]] = values[i] * Shift(i, start);
        }

        new RealFourierTransform(Size).Inverse(all);
        return new(samples, 0, length);
    }

    /// <summary>The factor at the i-th frequency that moves the point <paramref name="start"/> to 0.</summary>
    public Complex Shift(int i, long start) => Complex.Conjugate(1 - OneLessTurn(Frequencies[i] * (start & Size - 1)));

    /// <summary>Runs over the ranges that make up the first <paramref name="count"/> frequencies, on several threads if there are many.</summary>
    public void InBatches(int count, Action<int, int> body) =>
        work.For((count + Batch - 1) / Batch, worthThreads: count > 4 * Batch, batch => body(batch * Batch, Math.Min(count, (batch + 1) * Batch)));

    private Complex[] Turns(int count, int stride)
    {
        var turns = new Complex[count];
        for (int i = 0; i < count; i++)
        {
            (double sin, double cos) = double.SinCosPi((double)i * stride / Size);
            turns[i] = new(2 * sin * sin, 2 * sin * cos);
        }

        return turns;
    }

    private Span<Complex> Transform(Sector sector, int size)
    {
        var samples = new double[size + 2];
        for (int i = 0; i < sizes.Length; i++)
        {
            samples[sizes[i] & size - 1] += sector.Intensities[i];
        }

        return new RealFourierTransform(size).Forward(samples);
    }

    /// <summary>
    /// |G| falls as the real part of each deficit rises. That part's square root is the length of the vector sqrt(2 a(y)) sin(w y / 2), so its
    /// slope in w is at most sqrt(sum of a(y) y^2 / 2). A value on the coarse grid therefore bounds G over its whole cell.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] Screen(int cells)
    {
        var bounds = new double[cells / 2 + 1];
        double[] squares = Array.ConvertAll(model.Sizes, y => y * y);
        foreach (Sector sector in model.Sectors)
        {
            Span<Complex> transform = Transform(sector, cells);
            double slack = Math.Sqrt(Sums.Dot(sector.Intensities, squares) / 2) * Math.PI / cells;
            for (int cell = 0; cell < bounds.Length; cell++)
            {
                if (bounds[cell] >= LogNegligible)
                {
                    double root = Math.Max(Math.Sqrt(Math.Max(sector.Total * (1 - 1e-14) - transform[cell].Real, 0)) - slack, 0);
                    bounds[cell] += sector.IsBinomial ? -sector.Rest * root * root : sector.LogGenerating(root * root);
                }
            }
        }

        List<int> kept = [];
        for (int cell = 0, width = Size / cells; cell < bounds.Length; cell++)
        {
            for (int j = Math.Max(cell * width - width / 2, 0); bounds[cell] >= LogNegligible && j < cell * width + width / 2 && j <= Size / 2; j++)
            {
                kept.Add(j);
            }
        }

        return [.. kept];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumDirectly(double[] intensities, Complex[] deficits, int from, int to)
    {
        for (int i = from; i < to; i++)
        {
            double real = 0, realLost = 0, imaginary = 0, imaginaryLost = 0;
            long frequency = Frequencies[i];
            for (int y = 0; y < intensities.Length; y++)
            {
                Complex turn = OneLessTurn(frequency * sizes[y]);
                Sums.Add(ref real, ref realLost, intensities[y] * turn.Real);
                Sums.Add(ref imaginary, ref imaginaryLost, intensities[y] * turn.Imaginary);
            }

            deficits[i] = new(real + realLost, imaginary + imaginaryLost);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Include(Sector sector, Complex[] deficits, int from, int to)
    {
        double v = sector.Variance;
        for (int i = from; i < to; i++)
        {
            // No sector raises |G|, so a frequency that is already negligible needs no more logarithms.
            if (Logs[i].Real >= LogNegligible)
            {
                Complex u = deficits[i], log = v == 0 ? -u : ComplexMath.Log1p(v * u) / -v;
                double terms = i < summed ? Math.Sqrt(2 * Math.Abs(u.Real)) * Math.Sqrt(sector.Total) : 2 * sector.Total;
                double damping = Math.Sqrt(Math.Max(ComplexMath.SquaredModulus(1 + v * u), 1e-300));
                Logs[i] += log;
                Errors[i] += 2 * Epsilon * (terms / damping + Math.Abs(log.Real) + Math.Abs(log.Imaginary));
            }
        }
    }
}
