namespace Mortality.Models;

/// <summary>Shares out the deaths whose cause is ill-defined, so that a change in their number is not read as a trend in the others.</summary>
public static class IllDefinedDeaths
{
    /// <summary>Removes a cause, and gives its deaths U to the others in proportion: D'(j) = D(j) (1 + U / sum of D), in each age and year.</summary>
    /// <param name="data">Deaths by cause.</param>
    /// <param name="illDefined">The cause to remove.</param>
    /// <param name="except">Causes that take none, as external causes usually do not.</param>
    /// <remarks>
    /// 10 ill-defined deaths beside 30 and 20 give 36 and 24. Where the receiving causes have no deaths, their shares come from that age
    /// in all years, or else from all the data. Where the deaths to be shared or the shares are missing, so are the receiving causes.
    /// </remarks>
    /// <exception cref="ArgumentException">A cause is unknown, or no cause with deaths is left to receive them.</exception>
    public static MortalityData RedistributeDeaths(this MortalityData data, string illDefined, params IEnumerable<string> except)
    {
        ArgumentNullException.ThrowIfNull(data);
        ArgumentNullException.ThrowIfNull(except);
        Layout layout = data.Layout;
        int source = layout.Causes.IndexOf(illDefined);
        int[] kept = [.. Enumerable.Range(0, layout.Causes.Count).Where(c => c != source)];
        int[] targets = [.. kept.Except(except.Select(layout.Causes.IndexOf))];
        CauseSurface[] surfaces = CauseSurface.All(data, []);
        if (targets.All(c => surfaces[c].TotalDeaths == 0))
        {
            throw new ArgumentException($"No cause with deaths is left to receive those of \"{illDefined}\". Except fewer causes.", nameof(except));
        }

        double[] deaths = [.. data.DeathCells];
        int shared = 0;
        int lost = 0;
        for (int place = 0; place < layout.PlaneSize; place++)
        {
            double unknown = deaths[place + source * layout.PlaneSize];
            if (unknown == 0)
            {
                continue;
            }

            int[] cells = [.. targets.Select(c => place + c * layout.PlaneSize)];
            double[][] candidates =
            [
                [.. cells.Select(i => deaths[i])],
                [.. targets.Select(c => surfaces[c].DeathsByAge[place % layout.Ages.Count])],
                [.. targets.Select(c => surfaces[c].TotalDeaths)],
            ];
            double[] weights = candidates.First(candidate => candidate.Sum() != 0);
            double perWeight = unknown / weights.Sum();
            shared += double.IsNaN(perWeight) ? 0 : 1;
            lost += double.IsNaN(perWeight) ? cells.Count(i => !double.IsNaN(deaths[i])) : 0;
            foreach ((int i, double weight) in cells.Zip(weights))
            {
                deaths[i] += perWeight * weight;
            }
        }

        string receivers = targets.Length == kept.Length ? "all other causes" : $"the causes other than {string.Join(", ", kept.Except(targets).Select(c => layout.Causes[c]))}";
        List<DataNote> notes = [.. data.Info.Notes, new($"The deaths of \"{layout.Causes[source]}\" were shared out among {receivers}.", shared)];
        if (lost > 0)
        {
            notes.Add(new("Cells became missing, because the deaths to be shared, or those of another receiving cause, are missing there.", lost));
        }

        Layout result = layout.With(causes: kept.Select(c => layout.Causes[c]));
        return new(result, result.Fill((a, t, c) => deaths[layout.At(a, t, kept[c])]), data.ExposureCells, data.Info with { Notes = notes });
    }
}
