using Mortality.Numerics;

namespace Mortality.Valuation;

/// <summary>The sources of a one-year loss. Together they make up all of it.</summary>
public enum CapitalSource
{
    /// <summary>Who dies, given the death rates. Large sums at risk show here.</summary>
    RandomDeaths,

    /// <summary>Next year's death rates differ from the forecast.</summary>
    YearlyFactors,

    /// <summary>The refit on next year's deaths changes the forecast for all later years.</summary>
    Trend,

    /// <summary>The book's own level of mortality was measured wrongly.</summary>
    Level,

    /// <summary>A pandemic.</summary>
    Catastrophe,
}

/// <summary>What a <see cref="OneYearCapital"/> is made of, by source and by cause of death.</summary>
/// <remarks>
/// A contribution is a part's mean loss in the worst outcomes, taking as many of them as have the value at risk as
/// their mean. The sources add up to <see cref="Total"/>, and so do the causes. A negative contribution is a hedge.
/// </remarks>
public sealed class CapitalParts
{
    private readonly double[] contributions;
    private readonly double[] alone;
    private readonly CauseList causes;
    private readonly double[] byCause;

    internal CapitalParts(
        OneYearCapital capital,
        double level,
        double[] contributions,
        double[] alone,
        CauseList causes,
        double[] byCause)
    {
        Level = level;
        Total = capital.ValueAtRisk(level);
        StandardFormula = capital.StandardFormula;
        Warnings = capital.Warnings;
        this.contributions = contributions;
        this.alone = alone;
        this.causes = causes;
        this.byCause = byCause;
    }

    /// <summary>The level of the value at risk, such as 0.995.</summary>
    public double Level { get; }

    /// <summary>The value at risk that is shared out.</summary>
    public double Total { get; }

    /// <summary>The standard formula for the same book and basis.</summary>
    public StandardFormulaCapital StandardFormula { get; }

    /// <inheritdoc cref="OneYearCapital.Warnings"/>
    public IReadOnlyList<MortalityWarning> Warnings { get; }

    /// <summary>The causes of the data, and "pandemic" if a pandemic names none of them.</summary>
    public IReadOnlyList<string> Causes => causes;

    /// <summary>The name of a source in tables and charts, such as "random deaths".</summary>
    public static string NameOf(CapitalSource source) => Require.Defined(source) switch
    {
        CapitalSource.RandomDeaths => "random deaths",
        CapitalSource.YearlyFactors => "yearly factors",
        CapitalSource.Trend => "trend",
        CapitalSource.Level => "level",
        _ => "catastrophe",
    };

    /// <summary>A source's share of <see cref="Total"/>.</summary>
    public double Contribution(CapitalSource source) => contributions[(int)Require.Defined(source)];

    /// <summary>The value at risk of a source on its own, before diversification.</summary>
    public double Alone(CapitalSource source) => alone[(int)Require.Defined(source)];

    /// <summary>A cause's share of <see cref="Total"/>, over all the sources.</summary>
    public double OfCause(string cause) => byCause[causes.IndexOf(cause)];

    /// <summary>The sources, the standard formula, and the causes from the largest share down.</summary>
    public override string ToString()
    {
        var table = new TextTable(Invariant($"Capital at level {Level}"), "", "contribution", "alone");
        foreach (CapitalSource source in Enum.GetValues<CapitalSource>())
        {
            table.Add(NameOf(source), Money.Show(Contribution(source)), Money.Show(Alone(source)));
        }

        table.Add("total", Money.Show(Total), Money.Show(alone.Sum()))
            .Add("standard formula", Money.Show(StandardFormula.Total))
            .Add("  mortality", "", Money.Show(StandardFormula.MortalityRisk))
            .Add("  longevity", "", Money.Show(StandardFormula.LongevityRisk))
            .Add("  catastrophe", "", Money.Show(StandardFormula.CatastropheRisk))
            .Add("by cause");
        foreach (string cause in causes.OrderByDescending(OfCause))
        {
            table.Add($"  {cause}", Money.Show(OfCause(cause)));
        }

        return table.ToString(Warnings.Lines());
    }
}
