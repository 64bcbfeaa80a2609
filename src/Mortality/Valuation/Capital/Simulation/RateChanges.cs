namespace Mortality.Valuation;

/// <summary>
/// Carries what happens to a population's rates over to those of a basis, which may have other ages and causes.
/// </summary>
internal static class RateChanges
{
    /// <summary>
    /// The rates of a basis, times <paramref name="level"/> and times future over central in the same cell.
    /// </summary>
    /// <param name="rates">The basis's rates. Their last year is held if they end sooner than the future.</param>
    /// <param name="year">The valuation year, which takes the first year of the future.</param>
    /// <param name="central">The population's central forecast.</param>
    /// <param name="future">Other rates on its axes.</param>
    /// <param name="level">A factor for every rate.</param>
    /// <remarks>
    /// An age beyond the population's takes its nearest group. Other causes than its own all move with its total.
    /// </remarks>
    public static MortalityRates Moved(
        MortalityRates rates, int year, MortalityRates central, MortalityRates future, double level)
    {
        bool byCause = rates.Layout.Causes.SameNamesAs(central.Layout.Causes);
        if (!byCause)
        {
            central = central.GroupCauses(CauseGrouping.AllCauses);
            future = future.GroupCauses(CauseGrouping.AllCauses);
        }

        Layout source = rates.Layout;
        Layout moved = source.With(years: new(source.Years.First, year + central.Years.Count - 1));
        int[] groups = [.. source.Ages.Select(group => NearestGroup(central.Ages, group.Start))];
        var cells = new double[moved.Size];
        for (int c = 0; c < moved.Causes.Count; c++)
        {
            int cause = byCause ? central.Layout.Causes.IndexOf(moved.Causes[c]) : 0;
            for (int t = 0; t < moved.Years.Count; t++)
            {
                Span<double> row = cells.AsSpan(moved.At(0, t, c), groups.Length);
                rates.RateCells.AsSpan(source.At(0, Math.Min(t, source.Years.Count - 1), c), groups.Length).CopyTo(row);
                if (moved.Years[t] >= year)
                {
                    int start = central.Layout.At(0, moved.Years[t] - year, cause);
                    MoveRow(row, groups, central.RateCells.AsSpan(start), future.RateCells.AsSpan(start), level);
                }
            }
        }

        return rates.Derive(moved, cells);
    }

    /// <summary>
    /// The rates with the pandemics of each year from <paramref name="year"/> on, under the pandemic's cause.
    /// </summary>
    public static MortalityRates WithPandemics(MortalityRates rates, int year, Pandemic pandemic, double[] severities)
    {
        Layout source = rates.Layout;
        Layout layout = source.With(causes: WithCauseOf(pandemic, source.Causes));
        int cause = layout.Causes.IndexOf(pandemic.CauseName);
        var cells = new double[layout.Size];
        rates.RateCells.CopyTo(cells, 0);
        for (int h = 0; h < severities.Length; h++)
        {
            int t = source.Years.IndexOf(year + h);
            for (int a = 0; a < source.Ages.Count && severities[h] > 0; a++)
            {
                double usual = source.SumCauses(rates.RateCells, source.At(a, t));
                if (!double.IsNaN(usual))
                {
                    cells[layout.At(a, t, cause)] += severities[h] * pandemic.ExtraRate(source.Ages[a].Start, usual);
                }
            }
        }

        return rates.Derive(layout, cells);
    }

    /// <summary>The same rates with their causes in another order.</summary>
    public static MortalityRates InOrderOf(CauseList causes, MortalityRates rates)
    {
        if (rates.Causes.SequenceEqual(causes))
        {
            return rates;
        }

        int[] own = [.. causes.Select(rates.Layout.Causes.IndexOf)];
        Layout layout = rates.Layout.With(causes: causes);
        return rates.Derive(layout, layout.Fill((a, t, c) => rates.RateCells[layout.At(a, t, own[c])]));
    }

    /// <summary>The causes, followed by the pandemic's if it is not among them.</summary>
    public static CauseList WithCauseOf(Pandemic? pandemic, CauseList causes) =>
        pandemic is null || causes.Has(pandemic.CauseName) ? causes : CauseList.Of([.. causes, pandemic.CauseName]);

    /// <summary>The position of the group that holds an age, or else of the first or the last.</summary>
    public static int NearestGroup(AgeGrid ages, int age) => ages.IndexOf(Math.Clamp(age, ages.Start, ages[^1].Start));

    private static void MoveRow(
        Span<double> row, int[] groups, ReadOnlySpan<double> central, ReadOnlySpan<double> future, double level)
    {
        for (int a = 0; a < row.Length; a++)
        {
            double from = central[groups[a]];
            double to = future[groups[a]];

            // A central rate of 0 has no ratio, so the change is added.
            row[a] = level * (from > 0 ? row[a] * (to / from) : row[a] + to);
        }
    }
}
