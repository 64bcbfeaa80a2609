using System.Collections;
using MathNet.Numerics.Statistics;
using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>The values that one quantity took over simulated paths. See <see cref="PathQuantiles"/>.</summary>
public sealed class SimulatedValues
{
    private readonly double[] sorted;

    internal SimulatedValues(double[] values, IReadOnlyList<MortalityWarning>? warnings = null)
    {
        Warnings = warnings ?? WarningList.None;
        Array.Sort(values);
        sorted = values;
    }

    /// <summary>The warnings of the paths. In a fan, they are those that bear on this year.</summary>
    public IReadOnlyList<MortalityWarning> Warnings { get; }

    /// <summary>The number of paths.</summary>
    public int Paths => sorted.Length;

    /// <summary>The average over the paths.</summary>
    public double Mean => ArrayStatistics.Mean(sorted);

    /// <summary>The 50% quantile.</summary>
    public double Median => Quantile(0.5);

    /// <summary>The value below which the part <paramref name="level"/> of the paths fall, from 0 for the least to 1 for the greatest.</summary>
    /// <remarks>It interpolates between sorted values as R does by default: the 0.25 quantile of 1, 2, 3, 4 is 1.75.</remarks>
    public double Quantile(double level) => SortedArrayStatistics.QuantileCustom(sorted, Require.Probability(level), QuantileDefinition.R7);

    /// <summary>The central interval that holds the part <paramref name="level"/> of the paths.</summary>
    public (double Lower, double Upper) Interval(double level = 0.95) => (Quantile((1 - Require.Level(level)) / 2), Quantile((1 + level) / 2));

    /// <summary>The median, the 95% interval and the mean.</summary>
    public override string ToString() => string.Join('\n', [
        Invariant($"median {Median:G6}; 95% from {Interval().Lower:G6} to {Interval().Upper:G6}; mean {Mean:G6}; {Paths} paths"),
        .. Warnings.Lines()]);
}

/// <summary>The <see cref="SimulatedValues"/> of several quantities, in the order of their keys. Keyed by year, it is the data of a fan chart.</summary>
/// <typeparam name="TKey">What labels a quantity.</typeparam>
public sealed class QuantileTable<TKey> : IReadOnlyCollection<(TKey Key, SimulatedValues Values)>
    where TKey : notnull
{
    private readonly OrderedDictionary<TKey, SimulatedValues> rows;

    internal QuantileTable(IEnumerable<(TKey Key, SimulatedValues Values)> rows)
    {
        this.rows = new(rows.Select(row => KeyValuePair.Create(row.Key, row.Values)));
        Keys = [.. this.rows.Keys];
    }

    /// <summary>The keys, in the order given.</summary>
    public IReadOnlyList<TKey> Keys { get; }

    /// <summary>The warnings of the paths.</summary>
    public IReadOnlyList<MortalityWarning> Warnings => rows.Values.SelectMany(values => values.Warnings).Once();

    /// <summary>The number of quantities.</summary>
    public int Count => rows.Count;

    /// <summary>The values of one quantity.</summary>
    public SimulatedValues this[TKey key] => rows.GetValueOrDefault(key)
        ?? throw new ArgumentException(Invariant($"No quantity {key}. There are: {ValueList.Of(Keys.Take(30))}{(Count > 30 ? " and more" : "")}."), nameof(key));

    /// <inheritdoc/>
    public IEnumerator<(TKey Key, SimulatedValues Values)> GetEnumerator() => rows.Select(row => (row.Key, row.Value)).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>Five quantiles of each quantity.</summary>
    public override string ToString() => this.Aggregate(
        new TextTable("Quantiles over simulated paths", "", "2.5%", "10%", "50%", "90%", "97.5%"),
        (table, row) => table.Add(row.Key, row.Values.Quantile(0.025), row.Values.Quantile(0.1), row.Values.Median, row.Values.Quantile(0.9), row.Values.Quantile(0.975)))
        .ToString(Warnings.Lines());
}
