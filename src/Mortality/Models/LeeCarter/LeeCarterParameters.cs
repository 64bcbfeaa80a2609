using MathNet.Numerics.Statistics;

namespace Mortality.Models;

/// <summary>One cause's Lee-Carter parameters.</summary>
public sealed class LeeCarterParameters
{
    internal LeeCarterParameters(double[] a, double[] b, double[] k, double deviance)
    {
        (A, B, K, Deviance) = (a.AsReadOnly(), b.AsReadOnly(), k.AsReadOnly(), deviance);
        (Drift, Volatility) = k.Skip(1).Zip(k, (now, before) => now - before).MeanStandardDeviation();
    }

    /// <summary>The mean log rate of each age group.</summary>
    public IReadOnlyList<double> A { get; }

    /// <summary>Each age group's response to the index.</summary>
    public IReadOnlyList<double> B { get; }

    /// <summary>The index of each year.</summary>
    public IReadOnlyList<double> K { get; }

    /// <summary>The index's mean yearly change.</summary>
    public double Drift { get; }

    /// <summary>The standard deviation of the index's yearly change.</summary>
    public double Volatility { get; }

    /// <summary>The Poisson deviance, zero cells included.</summary>
    public double Deviance { get; }
}
