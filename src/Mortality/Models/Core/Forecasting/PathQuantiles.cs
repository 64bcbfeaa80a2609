using System.Collections;

namespace Mortality.Models;

/// <summary>The distribution of any quantity over simulated paths. Each path is read once and let go; only the quantities are kept, so quantiles are exact.</summary>
/// <remarks>More paths or values than <see cref="SizeLimits"/> allows are refused; <see cref="WithLimits"/> raises the limits.</remarks>
public static class PathQuantiles
{
    /// <summary>One quantity, such as the life expectancy at 65 in 2040.</summary>
    /// <param name="paths">From any model's <c>Simulate</c>, perhaps with a scenario applied.</param>
    /// <param name="quantity">Its value on a path, which must be finite.</param>
    /// <param name="progress">Receives the part of the paths read, if their number is known beforehand.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static SimulatedValues Quantiles(
        this IEnumerable<MortalityRates> paths, Func<MortalityRates, double> quantity, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(quantity);
        return paths.Quantiles(["the quantity"], (path, _) => quantity(path), progress, cancellationToken)["the quantity"];
    }

    /// <summary>One quantity for each of the <paramref name="keys"/>, such as ages, causes or pairs of them, in one pass.</summary>
    /// <param name="paths">From any model's <c>Simulate</c>, perhaps with a scenario applied.</param>
    /// <param name="keys">Distinct labels of the quantities.</param>
    /// <param name="quantity">The value for a path and a key, which must be finite.</param>
    /// <param name="progress">Receives the part of the paths read, if their number is known beforehand.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static QuantileTable<TKey> Quantiles<TKey>(
        this IEnumerable<MortalityRates> paths, IEnumerable<TKey> keys, Func<MortalityRates, TKey, double> quantity,
        IProgress<double>? progress = null, CancellationToken cancellationToken = default)
        where TKey : notnull
    {
        ArgumentNullException.ThrowIfNull(keys);
        ArgumentNullException.ThrowIfNull(quantity);
        return new(Collect(paths, _ => keys, _ => null, quantity, progress, cancellationToken));
    }

    /// <summary>One quantity in every year of the paths: the data of a fan chart.</summary>
    /// <param name="paths">From any model's <c>Simulate</c>, perhaps with a scenario applied.</param>
    /// <param name="quantity">The value for a path and a year, which must be finite.</param>
    /// <param name="progress">Receives the part of the paths read, if their number is known beforehand.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static QuantileTable<int> QuantilesByYear(
        this IEnumerable<MortalityRates> paths, Func<MortalityRates, int, double> quantity, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(quantity);
        return new(Collect(paths, first => first.Years, year => year, quantity, progress, cancellationToken));
    }

    /// <summary>One fan for each of the <paramref name="keys"/>, in one pass.</summary>
    /// <param name="paths">From any model's <c>Simulate</c>, perhaps with a scenario applied.</param>
    /// <param name="keys">Distinct labels of the quantities.</param>
    /// <param name="quantity">The value for a path, a year and a key, which must be finite.</param>
    /// <param name="progress">Receives the part of the paths read, if their number is known beforehand.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static IReadOnlyDictionary<TKey, QuantileTable<int>> QuantilesByYear<TKey>(
        this IEnumerable<MortalityRates> paths, IEnumerable<TKey> keys, Func<MortalityRates, int, TKey, double> quantity,
        IProgress<double>? progress = null, CancellationToken cancellationToken = default)
        where TKey : notnull
    {
        ArgumentNullException.ThrowIfNull(keys);
        ArgumentNullException.ThrowIfNull(quantity);
        IEnumerable<(TKey key, int year)> Pairs(MortalityRates first) => keys.SelectMany(key => first.Years.Select(year => (key, year)));
        return Collect(paths, Pairs, at => at.year, (path, at) => quantity(path, at.year, at.key), progress, cancellationToken)
            .GroupBy(item => item.Key.key, item => (item.Key.year, item.Values))
            .ToDictionary(fan => fan.Key, fan => new QuantileTable<int>(fan)).AsReadOnly();
    }

    /// <summary>The same paths, whose quantiles are taken under other <paramref name="limits"/> than <see cref="SizeLimits.Default"/>.</summary>
    /// <remarks>Call it last, straight before the quantiles.</remarks>
    public static IEnumerable<MortalityRates> WithLimits(this IEnumerable<MortalityRates> paths, SizeLimits limits)
    {
        ArgumentNullException.ThrowIfNull(paths);
        ArgumentNullException.ThrowIfNull(limits);
        return new LimitedPaths(paths, limits);
    }

    private static (TKey Key, SimulatedValues Values)[] Collect<TKey>(
        IEnumerable<MortalityRates> paths, Func<MortalityRates, IEnumerable<TKey>> keysOf, Func<TKey, int?> yearOf,
        Func<MortalityRates, TKey, double> quantity, IProgress<double>? progress, CancellationToken cancellationToken)
        where TKey : notnull
    {
        ArgumentNullException.ThrowIfNull(paths);
        var limited = paths as LimitedPaths ?? new(paths, SizeLimits.Default);
        bool counted = limited.Paths.TryGetNonEnumeratedCount(out int count);
        limited.Check(count, quantities: 1);
        (TKey Key, List<double> Values)[]? columns = null;
        var warnings = new HashSet<MortalityWarning>();
        int read = 0;
        foreach (MortalityRates path in paths)
        {
            cancellationToken.ThrowIfCancellationRequested();
            columns ??= [.. Distinct([.. keysOf(path)]).Select(key => (key, new List<double>()))];
            read++;
            limited.Check(Math.Max(read, count), columns.Length);
            warnings.UnionWith(path.Warnings);
            foreach ((TKey key, List<double> values) in columns)
            {
                double value = quantity(path, key);
                values.Add(double.IsFinite(value)
                    ? value
                    : throw new ArgumentException(Invariant($"On path {read}, the value for {key} is {value}. It must be finite on every path."), nameof(quantity)));
            }

            if (counted)
            {
                progress?.Report((double)read / count);
            }
        }

        IReadOnlyList<MortalityWarning> WarningsOf(TKey key) =>
            warnings.Where(warning => yearOf(key) is not int year || warning.BearsOnYears(year, year)).Once();
        return [.. columns?.Select(column => (column.Key, new SimulatedValues([.. column.Values], WarningsOf(column.Key))))
            ?? throw new ArgumentException("There are no paths. Give one or more.", nameof(paths))];
    }

    private static TKey[] Distinct<TKey>(TKey[] keys)
        where TKey : notnull => keys.CountBy(key => key).FirstOrDefault(pair => pair.Value > 1) is { Value: > 1 } repeated
        ? throw new ArgumentException(Invariant($"The key {repeated.Key} appears {repeated.Value} times. Give each once."), nameof(keys))
        : keys;

    private sealed class LimitedPaths(IEnumerable<MortalityRates> source, SizeLimits limits) : IEnumerable<MortalityRates>
    {
        public IEnumerable<MortalityRates> Paths => source;

        public void Check(int paths, int quantities)
        {
            limits.CheckPaths(paths);
            limits.CheckValues((long)paths * quantities, "all the paths and quantities", nameof(paths));
        }

        public IEnumerator<MortalityRates> GetEnumerator() => source.GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
