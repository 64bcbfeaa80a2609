using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>One cause's Lee-Carter parameters and measures of fit.</summary>
public sealed class LeeCarterParameters
{
    private readonly CauseTrend trend;

    internal LeeCarterParameters(CauseTrend trend) => this.trend = trend;

    /// <summary>The cause; <see cref="MortalityData.AllCauses"/> if causes were fitted together.</summary>
    public string Cause => Surface.Cause;

    /// <summary>The terms b(x) k(t), largest first, each with its time series.</summary>
    public IReadOnlyList<AgePeriodFactor> Factors => trend.Factors.AsReadOnly();

    /// <summary>The Poisson deviance, zero cells included.</summary>
    public double Deviance => Surface.Deviance(trend.Rates);

    /// <summary>The Poisson log-likelihood of the fitted rates, whichever method gave them, without any penalty.</summary>
    public double LogLikelihood => Surface.LogLikelihood(trend.Rates);

    /// <summary>The number of free parameters: 2 ages + years - 2 at rank 1. A penalty does not lower it.</summary>
    public int ParameterCount => trend.ParameterCount;

    private CauseSurface Surface => trend.Surface;

    /// <summary>The log rate of an age where k is 0.</summary>
    public double A(int age) => trend.Terms.A[Surface.Layout.Ages.IndexOf(age)];

    /// <summary>An age's response to the first index. Later terms are in <see cref="Factors"/>.</summary>
    public double B(int age) => Factors[0].AgeFactor(age, Cause);

    /// <summary>The first index in a year of the data.</summary>
    public double K(int year) => Factors[0].PeriodFactor(year);

    /// <summary>a and b at each age, and the time series of k.</summary>
    public override string ToString() => Surface.Layout.Ages.Aggregate(
        new TextTable($"Lee-Carter parameters of {Cause}", "age", "a", "b"),
        (table, group) => table.Add(group, A(group.Start), B(group.Start))).ToString([Factors[0].Series?.ToString() ?? "Held level."]);
}
