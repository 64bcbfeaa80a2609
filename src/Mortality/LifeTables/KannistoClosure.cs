using Mortality.Numerics;

namespace Mortality;

/// <summary>Extends rates to the highest ages with a <see cref="KannistoCurve"/> for each year.</summary>
public static class KannistoClosure
{
    /// <summary>The observed rates, with single years from the curve in place of the oldest ages.</summary>
    /// <param name="data">Deaths and exposure.</param>
    /// <param name="fitFrom">The youngest age that the curve is fitted to.</param>
    /// <param name="replaceFrom">The group boundary from which the curve is used; by default where the closed groups end.</param>
    /// <param name="openAge">The age of the new open group, which takes the curve's force half a year on.</param>
    /// <remarks>The causes share the curve as they share the deaths of the nearest group, at or below that age, that has any.</remarks>
    public static MortalityRates CloseWithKannisto(this MortalityData data, int fitFrom = 80, int? replaceFrom = null, int openAge = 110)
    {
        ArgumentNullException.ThrowIfNull(data);
        int from = replaceFrom ?? data.Ages.End ?? data.Ages[^1].Start;
        if (from != data.Ages.End && !data.Ages.Any(group => group.Start == from))
        {
            throw new ArgumentException(Invariant($"replaceFrom is {from}. It must be a boundary of the ages {data.Ages}."), nameof(replaceFrom));
        }

        int[] kept = [.. data.Ages.Select(group => group.Start).Where(start => start < from)];
        Require.Between(openAge, from, AgeGrid.OldestAge);
        Layout source = data.Layout, closed = source.With(ages: AgeGrid.Open([.. kept, .. Enumerable.Range(from, openAge - from + 1)]));
        KannistoCurve[] curves = [.. data.Years.Select(year => KannistoCurve.Fit(data, year, fitFrom))];

        // What is doubtful at the ages that the curve is fitted to is doubtful at all that it gives.
        MortalityWarning[] warnings =
            [.. data.Warnings.Select(warning => warning.BearsOnAges(fitFrom, null) ? warning with { LastAge = null } : warning)];
        return new(closed, closed.Fill((a, t, c) => a < kept.Length
            ? data.Rates.RateCells[source.At(a, t, c)]
            : curves[t].Force(closed.Ages[a].Start + 0.5) * Share(data, closed.Ages[a].Start, t, c)), warnings);
    }

    /// <summary>The same closure for rates without exposure, such as a forecast. Each group is weighted by its years lived in the period table.</summary>
    /// <inheritdoc cref="CloseWithKannisto(MortalityData, int, int?, int)"/>
    /// <param name="rates">The rates, with none missing.</param>
    /// <param name="fitFrom">The youngest age that the curve is fitted to.</param>
    /// <param name="replaceFrom">The group boundary from which the curve is used; by default where the closed groups end.</param>
    /// <param name="openAge">The age of the new open group.</param>
    public static MortalityRates CloseWithKannisto(this MortalityRates rates, int fitFrom = 80, int? replaceFrom = null, int openAge = 110)
    {
        ArgumentNullException.ThrowIfNull(rates);
        Layout layout = rates.Layout;
        LifeTable[] tables = [.. rates.Years.Select(year => rates.PeriodTable(year))];

        // The open group is not fitted, so any positive weight keeps its cause shares.
        double[] lived = layout.FillPlane((a, t) => rates.Ages[a].IsOpen ? 1 : tables[t].YearsLived(rates.Ages[a].Start));
        double[] deaths = layout.Fill((a, t, c) => lived[layout.At(a, t)] * rates.RateCells[layout.At(a, t, c)]);
        return new MortalityData(layout, deaths, lived, new()).WithWarnings(rates.Warnings).CloseWithKannisto(fitFrom, replaceFrom, openAge);
    }

    private static double Share(MortalityData data, int age, int t, int c)
    {
        Layout layout = data.Layout;
        int holder = data.Ages.Covers(age) ? data.Ages.IndexOf(age) : data.Ages.Count - 1;
        for (int a = holder; a >= 0; a--)
        {
            if (layout.SumCauses(data.DeathCells, layout.At(a, t)) is > 0 and var total)
            {
                return data.DeathCells[layout.At(a, t, c)] / total;
            }
        }

        throw new MissingDataException(Invariant($"No deaths up to age {age} in {data.Years[t]} show how the causes share the curve. Raise replaceFrom."));
    }
}
