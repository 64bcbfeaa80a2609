using Mortality.Numerics;

namespace Mortality;

/// <summary>Splits grouped ages into single years. An open group stays as it is.</summary>
public static class AgeSplitting
{
    /// <summary>A single-year table with the same survivors at the old boundaries, and the same deaths by cause between them.</summary>
    /// <remarks>Within each new year deaths are uniform, or follow the table's convention if the method is smooth. Years lived can change a little.</remarks>
    public static LifeTable SplitAges(this LifeTable table, AgeSplitMethod method = AgeSplitMethod.Smooth)
    {
        ArgumentNullException.ThrowIfNull(table);
        Require.Defined(method);
        AgeGrid ages = table.Ages.ToSingleYears();
        double[] shares = [.. table.Causes.SelectMany(cause =>
            Spread(table.Ages, [.. table.Ages.Select(group => table.DeathDensity(group.Start, cause))], method))];
        double[] deaths = LifeTable.ToShares(shares, ages.Count);

        var hazards = new double[ages.Count];
        foreach (AgeGroup group in table.Ages)
        {
            if (table.Survivors(group.Start) == 0)
            {
                throw new InvalidOperationException($"Nobody reaches age {group}, so it has no deaths to split. End the table before it, with SelectAges on its rates.");
            }

            // Survivors are summed backwards from the group's end, which avoids subtracting near-equal numbers.
            double alive = group.End is int end ? table.Survivors(end) : 0;
            for (int age = group.End - 1 ?? -1; age >= group.Start; age--)
            {
                hazards[age - ages.Start] = Accurate.Log1p(deaths[age - ages.Start] / alive);
                alive += deaths[age - ages.Start];
            }
        }

        List<string> notes = [.. table.OwnNotes];
        LifeTableConvention convention = method == AgeSplitMethod.UniformDeaths ? LifeTableConvention.UniformDeaths : table.Convention;
        return new(ages, table.CauseList, convention.StepsFromHazards(ages, hazards, table.Steps[^1].Rate, notes), shares, convention, notes)
        {
            WarningSource = table.WarningSource,
        };
    }

    /// <summary>Single-year data that adds up to each group's deaths by cause and to its exposure.</summary>
    /// <remarks>Under uniform deaths the exposure falls in a straight line across the group, as its survivors do. A missing group gives missing years.</remarks>
    public static MortalityData SplitAges(this MortalityData data, AgeSplitMethod method = AgeSplitMethod.Smooth)
    {
        ArgumentNullException.ThrowIfNull(data);
        Require.Defined(method);
        double[] SpreadAll(double[] cells) => [.. cells.Chunk(data.Ages.Count).SelectMany(column => Spread(data.Ages, column, method))];
        Layout single = data.Layout.With(ages: data.Ages.ToSingleYears());
        double[] exposure = SpreadAll(data.ExposureCells);
        if (method == AgeSplitMethod.UniformDeaths)
        {
            double[] level = exposure;
            exposure = single.FillPlane((a, t) => level[single.At(a, t)] * Tilt(data, single.Ages[a].Start, data.Years[t]));
        }

        return new(single, SpreadAll(data.DeathCells), exposure, data.Info);
    }

    /// <summary>Single-year rates, observed or forecast, that rise within each group as each cause does from group to group.</summary>
    /// <remarks>
    /// Each cause keeps its central rate in each group, on the years lived at each age in the period table. Split rates before valuing
    /// short contracts on them. To split the open group too, call <c>CloseWithKannisto</c> first.
    /// </remarks>
    public static MortalityRates SplitAges(this MortalityRates rates)
    {
        ArgumentNullException.ThrowIfNull(rates);
        return rates.Ages.All(group => group.IsOpen || group.Width == 1) ? rates : RateSplitting.Split(rates);
    }

    /// <summary>Survivors at the middle of a single year over those at the middle of its group, under uniform deaths.</summary>
    private static double Tilt(MortalityData data, int age, int year)
    {
        AgeGroup group = data.Ages[data.Ages.IndexOf(age)];
        if (group.IsOpen || !data.Rates.HasRate(age, year))
        {
            return 1;
        }

        // At a rate of 2 / n the line reaches 0 at the group's end; it can fall no faster.
        return 1 + Math.Min(data.Rates.Rate(age, year), 2 / group.Width) * (group.Start + group.Width / 2 - (age + 0.5));
    }

    private static double[] Spread(AgeGrid ages, double[] totals, AgeSplitMethod method)
    {
        int[] widths = [.. ages.Where(group => !group.IsOpen).Select(group => (int)group.Width)];
        IEnumerable<double> closed = method == AgeSplitMethod.Smooth
            ? MonotoneSplit.Spread(widths, totals.AsSpan(0, widths.Length))
            : widths.SelectMany((width, i) => Enumerable.Repeat(totals[i] / width, width));
        return [.. closed, .. totals[widths.Length..]];
    }
}
