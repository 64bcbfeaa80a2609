namespace Mortality.Models;

/// <summary>What every model takes for an age that has no exposure, or too little to have shown a death.</summary>
internal static class NearbyAges
{
    private const double EnoughDeaths = 10;

    /// <summary>The crude rate of the narrowest band of ages around the position <paramref name="x"/> that holds ten deaths, or of all ages.</summary>
    /// <remarks>If no age has a death, half a death stands in. It is infinite if no age has exposure.</remarks>
    public static double Rate(ReadOnlySpan<double> deathsByAge, ReadOnlySpan<double> exposureByAge, int x)
    {
        double deaths = 0, exposure = 0;
        for (int reach = 0; reach < deathsByAge.Length && deaths < EnoughDeaths; reach++)
        {
            for (int other = x - reach; other <= x + reach; other += Math.Max(1, 2 * reach))
            {
                if (other >= 0 && other < deathsByAge.Length)
                {
                    (deaths, exposure) = (deaths + deathsByAge[other], exposure + exposureByAge[other]);
                }
            }
        }

        return (deaths > 0 ? deaths : 0.5) / exposure;
    }

    /// <summary>The groups whose positions meet a condition, with neighbours joined: "age 0-29", "age 108+".</summary>
    public static IEnumerable<string> Ranges(AgeGrid ages, Func<int, bool> condition)
    {
        for (int a = 0; a < ages.Count; a++)
        {
            int from = a;
            while (a < ages.Count && condition(a))
            {
                a++;
            }

            if (a > from)
            {
                yield return $"age {new AgeGroup(ages[from].Start, ages[a - 1].End)}";
            }
        }
    }

    /// <summary>The ages from the first to the last group whose position meets a condition; null if none does.</summary>
    public static AgeGroup? Span(AgeGrid ages, Func<int, bool> condition)
    {
        int[] met = [.. Enumerable.Range(0, ages.Count).Where(condition)];
        return met.Length > 0 ? new AgeGroup(ages[met[0]].Start, ages[met[^1]].End) : null;
    }

    /// <summary>Adds a warning if any age <paramref name="isUnobserved"/>, and so has rates that rest on no data of its own.</summary>
    public static void Warn(List<FitNote> notes, AgeGrid ages, Func<int, bool> isUnobserved)
    {
        if (Span(ages, isUnobserved) is AgeGroup span)
        {
            string text = $"At {string.Join(", ", Ranges(ages, isUnobserved))} some cause has no usable cell, so its level there is a guess " +
                "from other ages. Leave such ages out with SelectAges, or give their deaths and exposure.";
            notes.Add(new(FitNoteKind.Warning, null, text) { Ages = span });
        }
    }
}
