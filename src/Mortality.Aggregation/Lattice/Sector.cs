using Mortality.Numerics;

namespace Mortality.Aggregation;

/// <summary>
/// Claims with generating function (1 + v u)^(-1/v), where the deficit u is the sum over sizes y of a(y) (1 - z^y). For v > 0 they are Poisson
/// given a gamma factor with mean 1 and variance v. The limit v = 0 is plain Poisson, and v = -1/n is a binomial count of n trials.
/// </summary>
internal sealed class Sector
{
    /// <summary><paramref name="rest"/> is 1 + v mu where the caller knows it better than that sum does, as for a nearly certain trial.</summary>
    public Sector(double variance, double[] intensities, double? rest = null)
    {
        // A smaller variance changes no digit of any probability, and its products would underflow.
        (Variance, Intensities, Total) = (Math.Abs(variance) < 1e-100 ? 0 : variance, intensities, Sums.Of(intensities));
        Rest = IsBinomial && rest is double known ? known : 1 + Variance * Total;
        LogZero = Rest < 0.5 ? -Math.Log(Rest) / Variance : LogGenerating(Total);
    }

    public double Variance { get; }

    /// <summary>a(y): the expected number of claims of each of the model's sizes.</summary>
    public double[] Intensities { get; }

    /// <summary>mu: the expected number of claims.</summary>
    public double Total { get; }

    /// <summary>1 + v mu. For a binomial it is the probability that a trial costs nothing.</summary>
    public double Rest { get; }

    /// <summary>The log probability of no claim.</summary>
    public double LogZero { get; }

    public bool IsBinomial => Variance < 0;

    public long Trials => (long)Math.Round(-1 / Variance);

    /// <summary>The expected number of claims of each size, in all the sectors together.</summary>
    public static void SumIntensities(Sector[] sectors, Span<double> claims)
    {
        claims.Clear();
        foreach (Sector sector in sectors)
        {
            Sums.AddMultiple(claims, 1, sector.Intensities);
        }
    }

    public double LogGenerating(double deficit) =>
        Math.Abs(Variance * deficit) < 1e-17 ? -deficit : -Accurate.Log1p(Variance * deficit) / Variance;

    /// <summary>The sector at z = exp(t), given z^y and z^y - 1 for each size.</summary>
    public Growth Grow(ReadOnlySpan<double> powers, ReadOnlySpan<double> excesses)
    {
        double grown = Sums.Dot(Intensities, powers), excess = Sums.Dot(Intensities, excesses);
        double divisor = IsBinomial ? Rest - Variance * grown : 1 - Variance * excess;
        if (!(divisor > 0))
        {
            return new(excess, 0, double.PositiveInfinity, double.PositiveInfinity);
        }

        double cumulant = divisor < 0.5 ? -Math.Log(divisor) / Variance : LogGenerating(-excess);
        return new(excess, divisor, cumulant, Math.Abs(Variance * grown) < Rest / 2 ? LogGenerating(-grown / Rest) : cumulant - LogZero);
    }

    public Moments Moments(double[] sizes)
    {
        double first = Sums.Dot(Intensities, sizes), v = Variance;

        // A binomial's moments are taken about the mean of one trial; the general formula would cancel when trials are nearly certain.
        double centre = IsBinomial ? first / Trials : 0;
        (double second, double third) = Sums.SquaresAndCubes(Intensities, sizes, centre);
        return IsBinomial
            ? new(first, second + Rest * first * centre, third - Rest * first * centre * centre)
            : new(first, second + v * first * first, third + v * first * (3 * second + 2 * v * first * first));
    }

    /// <summary>-u, 1 + v u, log G and log(G / G(0)) at a real z, each accurate where it is small.</summary>
    internal readonly record struct Growth(double Excess, double Divisor, double Cumulant, double LogOverZero);
}
