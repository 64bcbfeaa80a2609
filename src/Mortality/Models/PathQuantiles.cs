namespace Mortality.Models;

/// <summary>The distribution of any quantity over simulated paths. Each path is read once and let go; only the quantities are kept, so quantiles are exact.</summary>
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
        return new(Collect(paths, _ => keys, quantity, progress, cancellationToken));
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
        return new(Collect(paths, first => first.Years, quantity, progress, cancellationToken));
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
        return Collect(paths, first => keys.SelectMany(key => first.Years.Select(year => (key, year))), (path, at) => quantity(path, at.year, at.key), progress, cancellationToken)
            .GroupBy(item => item.Key.key, item => (item.Key.year, item.Values))
            .ToDictionary(fan => fan.Key, fan => new QuantileTable<int>(fan)).AsReadOnly();
    }

    private static (TKey Key, SimulatedValues Values)[] Collect<TKey>(
        IEnumerable<MortalityRates> paths, Func<MortalityRates, IEnumerable<TKey>> keysOf, Func<MortalityRates, TKey, double> quantity,
        IProgress<double>? progress, CancellationToken cancellationToken)
        where TKey : notnull
    {
        ArgumentNullException.ThrowIfNull(paths);
        bool counted = paths.TryGetNonEnumeratedCount(out int count);
        (TKey Key, List<double> Values)[]? columns = null;
        int read = 0;
        foreach (MortalityRates path in paths)
        {
            cancellationToken.ThrowIfCancellationRequested();
            columns ??= [.. Distinct([.. keysOf(path)]).Select(key => (key, new List<double>(count)))];
            read++;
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

        return [.. columns?.Select(column => (column.Key, new SimulatedValues([.. column.Values])))
            ?? throw new ArgumentException("There are no paths. Give one or more.", nameof(paths))];
    }

    private static TKey[] Distinct<TKey>(TKey[] keys)
        where TKey : notnull => keys.CountBy(key => key).FirstOrDefault(pair => pair.Value > 1) is { Value: > 1 } repeated
        ? throw new ArgumentException(Invariant($"The key {repeated.Key} appears {repeated.Value} times. Give each once."), nameof(keys))
        : keys;
}
