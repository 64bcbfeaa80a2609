using Mortality.Numerics;
using Mortality.TimeSeries;

namespace Mortality.Models;

/// <summary>One cause's Lee-Carter parameters and measures of fit.</summary>
public sealed class LeeCarterParameters
{
    private readonly LeeCarterTerms terms;

    internal LeeCarterParameters(
        CauseSurface surface, LeeCarterTerms terms, CauseRegime regime, SeriesModel series, JumpOff jumpOff, List<FitNote> notes)
    {
        (Surface, this.terms, Rates) = (surface, terms, terms.Rates());
        if (regime.HasBreak)
        {
            notes.Add(regime.Note(surface));
        }

        Factors = [.. terms.K.Select((k, j) =>
        {
            string name = j == 0 ? Cause : Invariant($"{Cause}, factor {j + 1}");
            PeriodIndex index = regime.IsHeld
                ? PeriodIndex.Held(k, regime.Years[^1], j == 0 ? CauseRegime.HeldVolatility / terms.B[0].Max(Math.Abs) : 0)
                : PeriodIndex.Estimate($"\"{name}\"", k, regime.Years, surface.Layout.Years, series, terms.PriorVolatility);
            return new AgePeriodFactor(name, j + 1, surface.Layout, terms.B[j], k, index, terms.Shares?[j]);
        })];

        int last = surface.KnownYears[^1] * surface.Ages;
        double[] start = [.. Enumerable.Range(last, surface.Ages).Select(i => Math.Log(jumpOff == JumpOff.Observed ? surface.PositiveRate(i, Rates[i]) : Rates[i]))];
        Forecaster = new(start, terms.B);
    }

    /// <summary>The cause; <see cref="MortalityData.AllCauses"/> if causes were fitted together.</summary>
    public string Cause => Surface.Cause;

    /// <summary>The terms b(x) k(t), largest first, each with its time series.</summary>
    public IReadOnlyList<AgePeriodFactor> Factors { get; }

    /// <summary>The Poisson deviance, zero cells included.</summary>
    public double Deviance => Surface.Deviance(Rates);

    /// <summary>The Poisson log-likelihood of the fitted rates, whichever method gave them, without any penalty.</summary>
    public double LogLikelihood => Surface.LogLikelihood(Rates);

    /// <summary>The number of free parameters: 2 ages + years - 2 at rank 1. A penalty does not lower it.</summary>
    public int ParameterCount => Surface.Ages + (terms.IsProportional
        ? Surface.KnownYears.Length - 1
        : Factors.Count * (Surface.Ages + Surface.KnownYears.Length - 1 - Factors.Count));

    internal CauseSurface Surface { get; }

    internal double[] Rates { get; }

    internal CauseForecaster Forecaster { get; }

    /// <summary>The log rate of an age where k is 0.</summary>
    public double A(int age) => terms.A[Surface.Layout.Ages.IndexOf(age)];

    /// <summary>An age's response to the first index. Later terms are in <see cref="Factors"/>.</summary>
    public double B(int age) => Factors[0].AgeFactor(age, Cause);

    /// <summary>The first index in a year of the data.</summary>
    public double K(int year) => Factors[0].PeriodFactor(year);

    /// <summary>a and b at each age, and the time series of k.</summary>
    public override string ToString() => Surface.Layout.Ages.Aggregate(
        new TextTable($"Lee-Carter parameters of {Cause}", "age", "a", "b"),
        (table, group) => table.Add(group, A(group.Start), B(group.Start))).ToString([Factors[0].Series?.ToString() ?? "Held level."]);
}
