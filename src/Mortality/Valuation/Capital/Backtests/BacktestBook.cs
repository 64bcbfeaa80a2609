using Mortality.Numerics;

namespace Mortality.Valuation;

/// <summary>
/// A named book for a <see cref="CapitalBacktest"/>, which is set up afresh at the start of each year.
/// </summary>
public sealed class BacktestBook
{
    private readonly Func<MortalityData, Portfolio> portfolio;

    private BacktestBook(string name, Func<MortalityData, Portfolio> portfolio)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        Name = name;
        this.portfolio = portfolio;
    }

    /// <summary>The book's name in the record.</summary>
    public string Name { get; }

    /// <summary>The same policies in every year.</summary>
    /// <remarks>As far as the book is smaller than the population, its own random deaths are simulated.</remarks>
    public static BacktestBook Of(string name, Portfolio portfolio)
    {
        ArgumentNullException.ThrowIfNull(portfolio);
        return new(name, _ => portfolio);
    }

    /// <summary>One contract on everybody in some age groups, so that the book's deaths are the real ones.</summary>
    /// <param name="name">The book's name.</param>
    /// <param name="contract">The contract on each life.</param>
    /// <param name="firstAge">An age in the youngest group.</param>
    /// <param name="lastAge">An age in the oldest group.</param>
    /// <remarks>
    /// A group's exposure in the last year fitted is spread evenly over its ages. An open group's is at its first age.
    /// </remarks>
    public static BacktestBook OfPopulation(string name, LifeContract contract, int firstAge, int lastAge)
    {
        ArgumentNullException.ThrowIfNull(contract);
        Require.AtLeast(lastAge, firstAge);
        return new(name, past => new(past.Ages.Select(firstAge, lastAge).SelectMany(group =>
        {
            int width = group.End - group.Start ?? 1;
            double lives = past.Exposure(group.Start, past.Years.Last) / width;
            return Enumerable.Range(group.Start, width).Select(age => new Policy(age, contract) { Count = lives });
        })));
    }

    /// <summary>The name.</summary>
    public override string ToString() => Name;

    /// <summary>The policies at the end of <paramref name="past"/>.</summary>
    internal Portfolio After(MortalityData past) => portfolio(past);
}
