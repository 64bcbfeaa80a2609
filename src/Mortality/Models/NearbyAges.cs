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

    /// <summary>The <see cref="Rate"/> of each age for the cause at position <paramref name="c"/>, from the cells that have a rate.</summary>
    public static double[] Rates(MortalityData data, int c)
    {
        double[] deaths = new double[data.Ages.Count], exposure = new double[data.Ages.Count];
        ReadOnlySpan<double> died = data.DeathPlane(c);
        for (int i = 0; i < died.Length; i++)
        {
            if (data.ExposureCells[i] > 0 && died[i] >= 0)
            {
                deaths[i % deaths.Length] += died[i];
                exposure[i % deaths.Length] += data.ExposureCells[i];
            }
        }

        return [.. deaths.Select((_, x) => Rate(deaths, exposure, x))];
    }

    /// <summary>The warning that the rates of some ages, given as <paramref name="ranges"/>, rest on no data of their own.</summary>
    public static FitNote Note(string ranges) => new(
        FitNoteKind.Warning, null,
        $"At {ranges} some cause has no usable cell, so its level is that of the nearest ages, and is a guess. "
            + "Leave such ages out with SelectAges, or use GroupAges.");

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

    /// <summary>Adds the <see cref="Note"/> if any age <paramref name="isUnobserved"/>.</summary>
    public static void Warn(List<FitNote> notes, AgeGrid ages, Func<int, bool> isUnobserved)
    {
        if (string.Join(", ", Ranges(ages, isUnobserved)) is { Length: > 0 } ranges)
        {
            notes.Add(Note(ranges));
        }
    }
}
