using Mortality.Numerics;

namespace Mortality;

/// <summary>Gives data a last group that can close a life table and carry a fit. Each change is added to the data's notes.</summary>
public static class OldestAges
{
    /// <summary>Below this age there is too little old-age mortality to extrapolate.</summary>
    private const int YoungestEnd = 60;

    /// <summary>So few reach this age that an extrapolation from it hardly moves a figure.</summary>
    private const int HarmlessEnd = 100;

    /// <summary>Opens the last group at <paramref name="openAge"/>, or as much earlier as it takes for every year to have deaths there.</summary>
    /// <param name="data">The data. If it has no open group, or needs no pooling, it is returned as it is.</param>
    /// <param name="openAge">The latest start of the open group.</param>
    /// <param name="youngest">A lack of deaths moves the start no further once it is at this age or below.</param>
    public static MortalityData PoolOldestAges(this MortalityData data, int openAge = 100, int youngest = 80)
    {
        ArgumentNullException.ThrowIfNull(data);
        Require.Between(openAge, 0, AgeGrid.OldestAge);
        Require.Between(youngest, 0, AgeGrid.OldestAge);
        MortalityData pooled = data;
        bool IsEmpty(int age) => pooled.Years.Any(year => pooled.HasDeaths(age, year) && pooled.Deaths(age, year) == 0);
        bool IsThin(int age) => age > openAge || (age > youngest && IsEmpty(age));
        while (pooled.Ages.IsOpen && pooled.Ages.Count > 1 && IsThin(pooled.Ages[^1].Start))
        {
            pooled = pooled.GroupAges(AgeGrid.Open(pooled.Ages.SkipLast(1).Select(group => group.Start)));
        }

        if (pooled == data)
        {
            return data;
        }

        var note = new DataNote($"The oldest ages are thinly observed, and are pooled as {pooled.Ages[^1]}.", data.Ages.Count - pooled.Ages.Count + 1);
        return pooled.WithInfo(data.Info with { Notes = [.. data.Info.Notes, note] });
    }

    /// <summary>Adds the open group that a stationary population would have under Kannisto's curve. Data that has one is returned as it is.</summary>
    /// <remarks>The group is missing in a year with a gap at the fitted ages. If it starts before 100, it carries a warning.</remarks>
    /// <exception cref="ArgumentException">The data ends before age 60.</exception>
    public static MortalityData AddOpenGroup(this MortalityData data)
    {
        ArgumentNullException.ThrowIfNull(data);
        if (data.Ages.End is not int end)
        {
            return data;
        }

        if (end < YoungestEnd)
        {
            throw new ArgumentException(
                Invariant($"The ages of {data.Info.Name} end at {end}, too young for a life expectancy. Add the older ages."), nameof(data));
        }

        // The fit takes the ages from 80, and never less than 20 years or the 10 before the last group.
        int last = data.Ages[^1].Start;
        int fitFrom = Math.Min(last - 10, Math.Min(80, end - 20));
        LifeTable? Extended(int year) => data.Ages.All(group => group.Start < fitFrom || data.Rates.HasRate(group.Start, year))
            ? data.SelectYears(year, year).CloseWithKannisto(fitFrom).SelectAges(last, AgeGrid.OldestAge).PeriodTable(year)
            : null;
        LifeTable?[] tables = [.. data.Years.Select(Extended)];

        // As many enter the open group as leave the last closed one, in a population with that group's exposure.
        double Entrants(int t, LifeTable table) => data.Exposure(last, data.Years[t]) / table.YearsLived(last) * table.Survivors(end);
        Layout source = data.Layout, open = source.With(ages: AgeGrid.Open([.. data.Ages.Select(group => group.Start), end]));
        double[] deaths = open.Fill((a, t, c) => a < data.Ages.Count
            ? data.DeathCells[source.At(a, t, c)]
            : tables[t] is LifeTable table ? Entrants(t, table) * table.LifetimeProbability(data.Causes[c], end) : double.NaN);
        double[] exposure = open.FillPlane((a, t) => a < data.Ages.Count
            ? data.ExposureCells[source.At(a, t)]
            : tables[t] is LifeTable table ? Entrants(t, table) * table.LifeExpectancy(end) : double.NaN);

        string text = Invariant($"The data ends at age {end}. Older ages are extrapolated with a Kannisto curve, and are not observed.");
        DataNote note = end < HarmlessEnd ? new MortalityWarning(text) { FirstAge = end }.ToNote(data.Years.Count) : new(text, data.Years.Count);
        return new(open, deaths, exposure, data.Info with { Notes = [.. data.Info.Notes, note] });
    }
}
