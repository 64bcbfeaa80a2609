using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>What every model's <c>Forecast</c> and <c>Simulate</c> share: the checks, the future axes and one random stream for each path.</summary>
internal static class Projection
{
    private const int MostYears = 1000;

    /// <summary>The axes of the <paramref name="years"/> that follow <paramref name="past"/>.</summary>
    public static Layout After(Layout past, int years) =>
        past.With(years: new(past.Years.Last + 1, past.Years.Last + Require.Between(years, 1, MostYears)));

    /// <summary>Checks the arguments at once and draws the paths lazily.</summary>
    public static IEnumerable<MortalityRates> Paths(Layout past, int years, int paths, int seed, Func<Layout, RandomStream, MortalityRates> draw)
    {
        Layout future = After(past, years);
        return Enumerable.Range(0, Require.AtLeast(paths, 1)).Select(path => draw(future, new RandomStream(seed, path)));
    }
}
