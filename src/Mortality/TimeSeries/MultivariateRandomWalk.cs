using System.Runtime.CompilerServices;
using Mortality.Numerics;

namespace Mortality.TimeSeries;

/// <summary>Random walks with drift whose yearly shocks are jointly normal, with the sample covariance of the past changes.</summary>
/// <remarks>The covariance may be singular, so there may be more series than years.</remarks>
public sealed class MultivariateRandomWalk
{
    private readonly string[] names;
    private readonly ArimaFit[] fits;
    private readonly JointShocks shocks;

    private MultivariateRandomWalk(string[] names, ArimaFit[] fits) =>
        (this.names, this.fits, shocks) = (names, fits, new(fits.Select(fit => fit.ResidualCells)));

    /// <summary>The names of the series, in the order given.</summary>
    public IReadOnlyList<string> Names => names.AsReadOnly();

    /// <summary>One series' own walk: its drift, variance and intervals.</summary>
    public ArimaFit this[string name] => fits[Position(name)];

    /// <summary>Estimates the walks from named series of equal length that start in <paramref name="firstYear"/>.</summary>
    public static MultivariateRandomWalk Fit(IEnumerable<(string Name, IEnumerable<double> Values)> series, int firstYear = 1)
    {
        ArgumentNullException.ThrowIfNull(series);
        return Fit(series.Select(item => (item.Name, item.Values.Select(value => (double?)value))), firstYear);
    }

    /// <summary>Estimates the walks from named series of equal length; null marks a missing year, which adds nothing to a correlation.</summary>
    [OverloadResolutionPriority(1)]
    public static MultivariateRandomWalk Fit(IEnumerable<(string Name, IEnumerable<double?> Values)> series, int firstYear = 1)
    {
        ArgumentNullException.ThrowIfNull(series);
        var fits = new OrderedDictionary<string, ArimaFit>();
        foreach ((string name, IEnumerable<double?> values) in series)
        {
            ArimaFit fit = Arima.RandomWalk.Fit(values, firstYear);
            if (!fits.TryAdd(name, fit))
            {
                throw new ArgumentException($"The series \"{name}\" appears twice. Give each its own name.", nameof(series));
            }

            if (fits.GetAt(0) is var (first, walk) && walk.NextYear != fit.NextYear)
            {
                throw new ArgumentException(
                    Invariant($"\"{name}\" ends in {fit.NextYear - 1} and \"{first}\" in {walk.NextYear - 1}. Give the same years, with null for a missing one."), nameof(series));
            }
        }

        return fits.Count > 0 ? new([.. fits.Keys], [.. fits.Values]) : throw new ArgumentException("There are no series. Give one or more.", nameof(series));
    }

    /// <summary>The correlation of two series' yearly shocks; 0 if one of them has no variance.</summary>
    public double Correlation(string first, string second) => shocks.Correlation(Position(first), Position(second));

    /// <summary>The covariance of two series' yearly shocks.</summary>
    public double Covariance(string first, string second) => Correlation(first, second) * Math.Sqrt(this[first].Variance * this[second].Variance);

    /// <summary>Joint random futures, each by name and then year. Path i depends on <paramref name="seed"/> and i alone.</summary>
    /// <inheritdoc cref="ArimaFit.Simulate(int, int, int, bool)" path="/param"/>
    public IEnumerable<IReadOnlyDictionary<string, IReadOnlyDictionary<int, double>>> Simulate(int years, int paths, int seed, bool parameterError = false) =>
        Simulate(years, paths, seed, parameterError, SizeLimits.Default);

    /// <summary>The same paths, under other <c>limits</c> on their number.</summary>
    public IEnumerable<IReadOnlyDictionary<string, IReadOnlyDictionary<int, double>>> Simulate(
        int years, int paths, int seed, bool parameterError, SizeLimits limits) =>
        JointShocks.Paths(fits, years, paths, seed, parameterError, limits).Select(path => names.Zip(path).ToDictionary().AsReadOnly());

    /// <summary>Each series' drift and standard deviation.</summary>
    public override string ToString() => names.Aggregate(
        new TextTable("Multivariate random walk", "series", "drift", "standard deviation"),
        (table, name) => table.Add(name, this[name].Drift, Math.Sqrt(this[name].Variance))).ToString();

    private int Position(string name) => Array.IndexOf(names, name) is >= 0 and var position
        ? position
        : throw new ArgumentException($"No series \"{name}\". There are: {string.Join(", ", names)}.", nameof(name));
}
