using System.Numerics;

namespace Mortality.Numerics;

/// <summary>
/// The xoshiro256** generator, keyed by a seed and a stream number. Each path, chain or replicate takes its own stream,
/// so a result depends on neither the number of threads nor the runtime's own generator.
/// </summary>
internal sealed class RandomStream : Random
{
    private ulong s0, s1, s2, s3;
    private double? spareNormal;

    public RandomStream(int seed, long stream = 0)
        : base(0)
    {
        ulong state = (ulong)seed;
        state = SplitMix(ref state) ^ (ulong)stream;
        state = SplitMix(ref state);
        (s0, s1, s2, s3) = (SplitMix(ref state), SplitMix(ref state), SplitMix(ref state), SplitMix(ref state));
    }

    /// <summary>Uniform on the open interval (0, 1), so its logarithm is always finite.</summary>
    public override double NextDouble() => ((NextBits() >> 12) + 0.5) / (1UL << 52);

    public override int Next() => Next(int.MaxValue);

    public override int Next(int maxValue) => Next(0, maxValue);

    public override int Next(int minValue, int maxValue) =>
        (int)(minValue + (long)Math.BigMul(NextBits(), (ulong)((long)maxValue - minValue), out _));

    /// <summary>A standard normal draw, by the polar method.</summary>
    public double NextNormal()
    {
        if (spareNormal is double spare)
        {
            spareNormal = null;
            return spare;
        }

        double u, v, radius;
        do
        {
            (u, v) = (2 * NextDouble() - 1, 2 * NextDouble() - 1);
            radius = u * u + v * v;
        }
        while (radius >= 1);

        double scale = Math.Sqrt(-2 * Math.Log(radius) / radius);
        spareNormal = v * scale;
        return u * scale;
    }

    /// <summary>A gamma draw with rate 1, by Marsaglia and Tsang's method.</summary>
    public double NextGamma(double shape)
    {
        if (shape < 1)
        {
            return NextGamma(shape + 1) * Math.Pow(NextDouble(), 1 / shape);
        }

        double d = shape - 1.0 / 3, c = 1 / Math.Sqrt(9 * d);
        while (true)
        {
            double z = NextNormal(), root = 1 + c * z, v = root * root * root;
            if (v > 0 && Math.Log(NextDouble()) < z * z / 2 + d * (1 - v + Math.Log(v)))
            {
                return d * v;
            }
        }
    }

    protected override double Sample() => NextDouble();

    private static ulong SplitMix(ref ulong state)
    {
        ulong z = state += 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    private ulong NextBits()
    {
        ulong result = BitOperations.RotateLeft(s1 * 5, 7) * 9, shifted = s1 << 17;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = BitOperations.RotateLeft(s3, 45);
        return result;
    }
}
