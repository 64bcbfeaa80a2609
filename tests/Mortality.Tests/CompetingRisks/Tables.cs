using Mortality.CompetingRisks;

namespace Mortality.Tests.CompetingRisks;

/// <summary>Small invented tables and the copulas to try on them.</summary>
public static class Tables
{
    private static readonly Dictionary<string, Copula> Copulas = new Copula[]
    {
        Copula.Independence, Copula.Clayton(1e-12), Copula.Clayton(1), Copula.Clayton(4), Copula.Clayton(1000), Copula.Frank(1e-9), Copula.Frank(5),
        Copula.Frank(2000), Copula.Gumbel(1.000001), Copula.Gumbel(2), Copula.Gumbel(300),
        Copula.Hierarchical(Copula.Clayton(0.5), (Copula.Clayton(3), ["a", "c"])),
        Copula.Hierarchical(Copula.Frank(2), (Copula.Frank(9), ["b", "c"])),
        Copula.Hierarchical(Copula.Independence, (Copula.Gumbel(2), ["a", "b"])),
    }.ToDictionary(copula => copula.Name);

    public static TheoryData<string> ArchimedeanNames => [.. Copulas.Keys];

    /// <summary>Three causes in wide groups, with much of life left in the open one.</summary>
    internal static MortalityRates Rates { get; } = RatesOf([60, 70, 80], [0.01, 0.02, 0.06], [0.002, 0.01, 0.05], [0.005, 0.008, 0.02]);

    internal static LifeTable Wide => Rates.PeriodTable(2020);

    /// <summary>A group where nobody dies, one where "a" has all the deaths, and a cause that starts late.</summary>
    internal static LifeTable Sparse => RatesOf([50, 55, 60, 70, 80], [0, 0.01, 0.01, 0, 0.1], [0, 0, 0.002, 0.03, 0.05], [0, 0, 0, 0.008, 0]).PeriodTable(2020);

    internal static Copula Named(string name) => Copulas[name];

    /// <summary>Causes a, b, c, ... with the same rates in each year of 2020-2049.</summary>
    internal static MortalityRates RatesOf(int[] starts, params double[][] rates) => MortalityRates.Create(
        AgeGrid.Open(starts), new(2020, 2049), rates.Select((_, c) => ((char)('a' + c)).ToString()), (age, _, cause) => rates[cause[0] - 'a'][Array.IndexOf(starts, age)]);
}
