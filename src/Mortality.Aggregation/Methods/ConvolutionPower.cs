using System.Numerics;

namespace Mortality.Aggregation;

/// <summary>
/// A compound binomial as the n-fold convolution of one trial, by repeated squaring. Panjer's recursion for the binomial subtracts,
/// and can lose every digit; this only adds.
/// </summary>
internal static class ConvolutionPower
{
    // Probabilities are held times 2^200, so that the kernel's floor lies far below 1e-308.
    private const int ScaleBits = 200, Chunk = 1024;

    /// <summary>How far below the requested tail the ends of each power are trimmed, so that points inside that tail keep their digits.</summary>
    public const double LogMargin = -28;

    /// <summary>P(S = s | S > 0).</summary>
    public static Window Run(SectorModel model, double logTail, Kernel kernel, Work work)
    {
        Sector sector = model.Sectors[0];
        var trial = new double[(int)model.Sizes[^1] + 1];
        trial[0] = Math.ScaleB(sector.Rest, ScaleBits);
        for (int i = 0; i < model.Sizes.Length; i++)
        {
            trial[(int)model.Sizes[i]] = Math.ScaleB(sector.Intensities[i] / sector.Trials, ScaleBits);
        }

        double allowance = Math.Exp(logTail + LogMargin + Math.Log(model.PositiveMass) + ScaleBits * Math.Log(2)) / 256;
        Power one = Trim(new(0, trial, 0), 0), power = one;
        for (int bit = BitOperations.Log2((ulong)sector.Trials) - 1; bit >= 0; bit--)
        {
            // What is trimmed now is lost again in each of the 2^bit copies of this power that make up the total.
            work.Report(Math.ScaleB(0.5, -bit));
            power = Trim(Multiply(power, power, kernel, work), Math.ScaleB(allowance, -bit));
            power = (sector.Trials >> bit & 1) == 1 ? Trim(Multiply(one, power, kernel, work), Math.ScaleB(allowance, -bit)) : power;
        }

        double[] values = power.Start == 0 ? power.Values[1..] : power.Values;
        double sum = Sums.Of(values);
        Sums.Scale(values, 1 / sum);
        return new(Math.Max(power.Start, 1), values) { Outside = power.Lost / sum };
    }

    private static Power Multiply(Power left, Power right, Kernel kernel, Work work)
    {
        int length = left.Values.Length + right.Values.Length - 1, margin = 2 * Chunk + kernel.Block;
        Filter[] chunks = [.. left.Values.Chunk(Chunk).Select(chunk => new Filter(kernel.Lanes, chunk))];
        double[] padded = new double[right.Values.Length + 2 * margin], product = new double[length + Chunk];
        right.Values.CopyTo(padded, margin);
        work.For((length + Chunk - 1) / Chunk, worthThreads: chunks.Length > 2, segment =>
        {
            for (int c = Math.Max(0, segment - 1 - right.Values.Length / Chunk); c < chunks.Length && c <= segment; c++)
            {
                for (int s = segment * Chunk; s < Math.Min(length, (segment + 1) * Chunk); s += kernel.Block)
                {
                    kernel.Apply(chunks[c], padded, margin + s - c * Chunk, product.AsSpan(s));
                }
            }
        });

        // The total is known, and an error in it would double with each squaring.
        Sums.Scale(product, Math.ScaleB(1 / Sums.Of(product), ScaleBits));
        return new(left.Start + right.Start, product, left.Lost + right.Lost);
    }

    private static Power Trim(Power power, double allowance)
    {
        double[] values = power.Values;
        (int first, int last, double below, double above) = (0, values.Length - 1, 0, 0);
        for (; below + values[first] <= allowance; first++)
        {
            below += values[first];
        }

        for (; above + values[last] <= allowance; last--)
        {
            above += values[last];
        }

        return new(power.Start + first, values[first..(last + 1)], power.Lost + below + above);
    }

    private sealed record Power(long Start, double[] Values, double Lost);
}
