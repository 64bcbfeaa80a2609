using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>A fitted <see cref="ReconciledModel"/>.</summary>
public sealed class ReconciledFit : IFittedModel
{
    internal ReconciledFit(string name, IFittedModel byCause, IFittedModel allCause) =>
        (Name, ByCause, AllCause) = (name, byCause, allCause);

    /// <inheritdoc/>
    public string Name { get; }

    /// <summary>The fit that gives the shares.</summary>
    public IFittedModel ByCause { get; }

    /// <summary>The fit that gives the totals.</summary>
    public IFittedModel AllCause { get; }

    /// <summary>The fitted rates of <see cref="ByCause"/>. Only the future is reconciled.</summary>
    public MortalityRates FittedRates => ByCause.FittedRates;

    /// <inheritdoc/>
    public IReadOnlyList<FitNote> Notes => field ??= ValueList.Of(ByCause.Notes.Union(AllCause.Notes));

    /// <inheritdoc/>
    public MortalityRates Forecast(int years) => ByCause.Forecast(years).ReconcileTo(AllCause.Forecast(years));

    /// <inheritdoc/>
    /// <remarks>Each path takes its shares from a path of one fit and its totals from an independent path of the other.</remarks>
    public IEnumerable<MortalityRates> Simulate(int years, int paths, int seed) => ByCause.Simulate(years, paths, seed)
        .Zip(AllCause.Simulate(years, paths, new RandomStream(seed, stream: -1).Next()), (shares, totals) => shares.ReconcileTo(totals));

    /// <summary>The all-cause rate of each age ten years ahead, before and after reconciliation, and the notes.</summary>
    public override string ToString()
    {
        MortalityRates before = ByCause.Forecast(10), after = AllCause.Forecast(10);
        int year = before.Years.Last;
        var table = new TextTable(Invariant($"{Name}: all-cause rates in {year}"), "age", "sum of causes", "reconciled");
        foreach (AgeGroup group in before.Ages)
        {
            table.Add(group, before.Rate(group.Start, year), after.Rate(group.Start, year));
        }

        return table.ToString(Notes.Select(note => note.ToString()));
    }
}
