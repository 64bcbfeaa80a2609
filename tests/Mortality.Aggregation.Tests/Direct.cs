namespace Mortality.Aggregation.Tests;

/// <summary>Distributions from their definitions, by direct convolution. Each is exact on its first <c>length</c> points.</summary>
internal static class Direct
{
    public static double[] Convolve(double[] left, double[] right, int length)
    {
        var result = new double[length];
        for (int i = 0; i < Math.Min(left.Length, length); i++)
        {
            for (int j = 0; left[i] > 0 && j < Math.Min(right.Length, length - i); j++)
            {
                result[i + j] += left[i] * right[j];
            }
        }

        return result;
    }

    /// <summary>The sum over n of P(N = n) times the n-fold convolution of the severity.</summary>
    public static double[] Compound(IEnumerable<double> counts, double[] severity, int length)
    {
        double[] total = new double[length], power = [1];
        foreach (double probability in counts)
        {
            for (int s = 0; s < power.Length; s++)
            {
                total[s] += probability * power[s];
            }

            power = Convolve(severity, power, length);
        }

        return total;
    }

    /// <summary>A Poisson count mixed over a gamma factor with mean 1.</summary>
    public static IEnumerable<double> MixedPoisson(double mean, double variance, int terms)
    {
        double x = variance * mean, p = Math.Exp(x < 1e-6 ? -mean * (1 - x / 2 + x * x / 3) : -Math.Log(1 + x) / variance);
        for (int n = 0; n < terms; p *= mean * (1 + variance * n) / (1 + x) / ++n)
        {
            yield return p;
        }
    }

    public static IEnumerable<double> Binomial(int trials, double q) => Enumerable.Range(0, trials + 1)
        .Select(n => Enumerable.Range(0, n).Aggregate(Math.Pow(1 - q, trials - n), (product, i) => product * q * (trials - i) / (i + 1)));

    public static double[] Sector(SmallBook book, int sector, int length)
    {
        var intensities = new double[(int)book.Lives.Max(life => life.Amount) + 1];
        Array.ForEach(book.Lives, life => intensities[(int)life.Amount] += life.Intensity * life.Weights[sector]);
        return Compound(MixedPoisson(intensities.Sum(), sector == 0 ? 0 : book.Variances[sector - 1], length), Cases.Normalised(intensities), length);
    }

    public static double[] Book(SmallBook book, int length, int without = -1) => Enumerable.Range(0, book.Variances.Length + 1).Where(k => k != without)
        .Aggregate(new[] { 1.0 }, (total, k) => Convolve(total, Sector(book, k, length), length));
}
