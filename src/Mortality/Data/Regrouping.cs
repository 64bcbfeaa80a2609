namespace Mortality;

/// <summary>Adds cells together: ages into wider groups, causes into broader ones, and the two sexes into one population.</summary>
/// <remarks>A sum that includes a missing cell is missing.</remarks>
public static class Regrouping
{
    /// <summary>Adds deaths and exposure into the wider groups of <paramref name="ages"/>.</summary>
    /// <exception cref="ArgumentException">The new groups would cut a group of the data, or leave ages out.</exception>
    public static MortalityData GroupAges(this MortalityData data, AgeGrid ages)
    {
        ArgumentNullException.ThrowIfNull(data);
        ArgumentNullException.ThrowIfNull(ages);
        if (ages.Start != data.Ages.Start || ages.End != data.Ages.End)
        {
            throw new ArgumentException($"The groups {ages} do not span the data's ages, {data.Ages}. To leave ages out, call SelectAges first.", nameof(ages));
        }

        foreach (AgeGroup group in ages)
        {
            AgeGroup holder = data.Ages[data.Ages.IndexOf(group.Start)];
            if (holder.Start != group.Start)
            {
                throw new ArgumentException($"The group {group} starts inside the data's group {holder}. Use the data's boundaries, or call SplitAges first.", nameof(ages));
            }
        }

        Layout from = data.Layout, to = from.With(ages: ages);
        int[] target = [.. data.Ages.Select(group => ages.IndexOf(group.Start))];
        int Place(int a, int t, int c) => to.At(target[a], t, c);
        return new(to, Add(from, data.DeathCells, to.Size, Place), Add(from, data.ExposureCells, to.PlaneSize, Place), data.Info);
    }

    /// <summary>Adds the deaths of each cause to its group. Groups that receive no cause are not in the result.</summary>
    /// <remarks>A warning names each cause that does not lie wholly in its group.</remarks>
    public static MortalityData GroupCauses(this MortalityData data, CauseGrouping grouping)
    {
        ArgumentNullException.ThrowIfNull(data);
        (Layout layout, double[] deaths, MortalityWarning[] doubts) = GroupCauses(
            data.Layout, data.DeathCells, grouping);
        var grouped = new MortalityData(layout, deaths, data.ExposureCells, data.Info);
        return doubts is [] ? grouped : grouped.WithWarnings(doubts);
    }

    /// <summary>Adds the rate of each cause to its group. Groups that receive no cause are not in the result.</summary>
    public static MortalityRates GroupCauses(this MortalityRates rates, CauseGrouping grouping)
    {
        ArgumentNullException.ThrowIfNull(rates);
        (Layout layout, double[] cells, MortalityWarning[] doubts) = GroupCauses(
            rates.Layout, rates.RateCells, grouping);
        MortalityRates grouped = rates.Derive(layout, cells);
        return doubts is [] ? grouped : grouped.WithWarnings(doubts);
    }

    /// <summary>Adds the deaths and exposure of the other sex.</summary>
    /// <exception cref="ArgumentException">The ages, years or causes differ, or the two are known not to be one of each sex.</exception>
    public static MortalityData CombineSexes(this MortalityData data, MortalityData other)
    {
        ArgumentNullException.ThrowIfNull(data);
        ArgumentNullException.ThrowIfNull(other);
        (DataInfo one, DataInfo two) = (data.Info, other.Info);
        if (one.Sex == Sex.Both || two.Sex == Sex.Both || (one.Sex is not null && one.Sex == two.Sex))
        {
            throw new ArgumentException($"The data are for {one.Sex} and {two.Sex}, so lives would count twice. Give one female and one male population.", nameof(other));
        }

        Layout layout = data.Layout;
        if (!data.Ages.Equals(other.Ages) || data.Years != other.Years || !layout.Causes.SameNamesAs(other.Layout.Causes))
        {
            throw new ArgumentException(
                $"One population has {layout} ({layout.Causes}); the other has {other.Layout} ({other.Layout.Causes}). Select or group them to match.", nameof(other));
        }

        int[] match = [.. data.Causes.Select(other.Layout.Causes.IndexOf)];
        return new(
            layout,
            layout.Fill((a, t, c) => data.DeathCells[layout.At(a, t, c)] + other.DeathCells[layout.At(a, t, match[c])]),
            layout.FillPlane((a, t) => data.ExposureCells[layout.At(a, t)] + other.ExposureCells[layout.At(a, t)]),
            one with { Sex = Sex.Both, IsSimulated = one.IsSimulated || two.IsSimulated, Notes = [.. one.Notes, .. two.Notes] });
    }

    private static (Layout Layout, double[] Cells, MortalityWarning[] Doubts) GroupCauses(
        Layout from, double[] cells, CauseGrouping grouping)
    {
        ArgumentNullException.ThrowIfNull(grouping);
        (string Group, string? Assumption)[] places = grouping.Assign(from.Causes);
        string[] groups = [.. places.Select(place => place.Group)];
        MortalityWarning[] doubts =
            [.. places.Select(place => place.Assumption).OfType<string>().Select(text => new MortalityWarning(text))];

        // A remainder with no group to join comes last, under its own name.
        Layout to = from.With(
            causes: grouping.Groups.Where(groups.Contains).Union(groups, StringComparer.OrdinalIgnoreCase));
        int[] target = [.. groups.Select(to.Causes.IndexOf)];
        return (to, Add(from, cells, to.Size, (a, t, c) => to.At(a, t, target[c])), doubts);
    }

    private static double[] Add(Layout from, double[] cells, int size, Func<int, int, int, int> target)
    {
        var sums = new double[size];
        for (int i = 0; i < cells.Length; i++)
        {
            (int a, int t, int c) = from.Positions(i);
            sums[target(a, t, c)] += cells[i];
        }

        return sums;
    }
}
