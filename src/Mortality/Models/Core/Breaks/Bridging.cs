using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>Restates the years before a change of coding on the later coding. It goes from data to data, so it serves every model.</summary>
/// <remarks>
/// Each cause's earlier deaths are multiplied by its comparability ratio: its deaths under the new coding over those under the old.
/// Each age and year is then scaled back to its own total, since a coding moves deaths and makes none. The data's notes list the ratios.
/// </remarks>
public static class Bridging
{
    /// <summary>A ratio that is closer to 1 than this is applied, but not listed.</summary>
    private const double ListedChange = 0.02;

    /// <summary>Bridges every year in which <see cref="Disruptions.Find"/> finds a break, with estimated ratios.</summary>
    /// <remarks>The finder cannot tell a change of coding from a real one. Where the years of the revisions are known, give them.</remarks>
    /// <exception cref="ArgumentException">The data has one cause.</exception>
    public static MortalityData BridgeBreaks(this MortalityData data)
    {
        ArgumentNullException.ThrowIfNull(data);
        return data.BridgeBreaks(Disruptions.Find(data).Breaks.Select(shift => shift.Year));
    }

    /// <summary>Bridges given years, with ratios estimated for each cause and smoothed over age.</summary>
    /// <param name="data">Deaths by cause.</param>
    /// <param name="years">The first year of each new coding.</param>
    /// <remarks>
    /// A ratio is the cause's change in that year beyond the trend of the years around, shrunk towards 1 as far as its usual yearly noise
    /// explains it. A cause that is new in that year takes, in earlier years, the share of deaths that it had in its first.
    /// </remarks>
    /// <exception cref="ArgumentException">The data has one cause, or no deaths on one side of a year.</exception>
    public static MortalityData BridgeBreaks(this MortalityData data, params IEnumerable<int> years)
    {
        RequireCauses(data);
        ArgumentNullException.ThrowIfNull(years);

        // A ratio is not measured against a year of shock.
        IReadOnlyList<int> shocks = Disruptions.Find(data).ShockYears;
        foreach (int year in years.Distinct().Order())
        {
            int[] passedOver = [.. shocks.Where(shock => shock < year)];
            data = Estimated(data, RequireInside(data, year), passedOver);
        }

        return data;
    }

    /// <summary>Bridges one year with given comparability ratios, such as an office finds by coding certificates twice.</summary>
    /// <param name="data">Deaths by cause.</param>
    /// <param name="year">The first year of the new coding.</param>
    /// <param name="ratios">New over old deaths, by cause. A cause that is not named has 1.</param>
    /// <remarks>Deaths of 60 and 40, with a ratio of 1.5 for the second, become 50 and 50.</remarks>
    /// <exception cref="ArgumentException">The data has one cause, a cause is unknown, a ratio is not above 0, or no year is earlier.</exception>
    public static MortalityData BridgeBreaks(this MortalityData data, int year, IReadOnlyDictionary<string, double> ratios)
    {
        RequireCauses(data);
        ArgumentNullException.ThrowIfNull(ratios);
        double[] byCause = [.. data.Causes.Select(_ => 1.0)];
        foreach ((string cause, double ratio) in ratios)
        {
            byCause[data.Layout.Causes.IndexOf(cause)] = Require.Positive(ratio, $"The ratio of \"{cause}\"");
        }

        // The new coding may begin straight after the data.
        int first = Require.Between(year, data.Years.First + 1, data.Years.Last + 1) - data.Years.First;
        return Restate(data, first, (a, t, c) => byCause[c] * data.DeathCells[data.Layout.At(a, t, c)], "given");
    }

    private static MortalityData Estimated(MortalityData data, int first, int[] passedOver)
    {
        Layout layout = data.Layout;
        MortalityData usable = TrainingData.Without(data, passedOver);
        Jump?[] jumps = [.. CauseSurface.All(usable, []).Select((cause, c) => Jump.At(cause, c, first))];
        if (jumps.All(jump => jump is null))
        {
            throw new ArgumentException(
                Invariant($"No deaths are known on both sides of {layout.Years[first]}. Give comparability ratios for that year."), nameof(data));
        }

        double[]?[] factors = [.. jumps.Select(jump => jump?.FactorsByAge(usable))];
        double Known(int a, int t) => data.Causes.Select((_, c) => data.DeathCells[layout.At(a, t, c)]).Where(double.IsFinite).Sum();
        return Restate(data, first, (a, t, c) =>
        {
            double deaths = data.DeathCells[layout.At(a, t, c)];
            if (jumps[c] is { Step: { IsTenfold: true, Change: > 0 } step } && data.DeathCells[layout.At(a, step.To, c)] is > 0 and var arrived)
            {
                return double.IsNaN(deaths) ? deaths : arrived / Known(a, step.To) * Known(a, t);
            }

            return deaths * (factors[c]?[a] ?? 1);
        }, "estimated");
    }

    /// <summary>Replaces the deaths of the years before the position <paramref name="first"/>, keeping each cell's total of known deaths.</summary>
    private static MortalityData Restate(MortalityData data, int first, Func<int, int, int, double> recoded, string origin)
    {
        Layout layout = data.Layout;
        double[] deaths = layout.Fill((a, t, c) => t < first ? recoded(a, t, c) : data.DeathCells[layout.At(a, t, c)]);
        for (int place = 0; place < layout.At(0, first); place++)
        {
            int[] known = [.. data.Causes.Select((_, c) => place + c * layout.PlaneSize).Where(i => !double.IsNaN(deaths[i]))];
            double total = known.Sum(i => data.DeathCells[i]);
            double sum = known.Sum(i => deaths[i]);
            foreach (int i in known)
            {
                deaths[i] = sum > 0 ? deaths[i] / sum * total : 0;
            }
        }

        string text = Invariant($"Years before {layout.Years.First + first} were restated on its coding, by {origin} ratios. ") + Changes(data, deaths, first);
        return new(layout, deaths, data.ExposureCells, data.Info with { Notes = [.. data.Info.Notes, new(text, layout.At(0, first))] });
    }

    private static string Changes(MortalityData data, double[] restated, int first)
    {
        double Earlier(double[] deaths, int c) => deaths.Skip(data.Layout.At(0, 0, c)).Take(data.Layout.At(0, first)).Where(double.IsFinite).Sum();
        string[] changed = [.. data.Causes
            .Select((cause, c) => (Cause: cause, Ratio: Earlier(restated, c) / Earlier(data.DeathCells, c)))
            .Where(item => Math.Abs(item.Ratio - 1) > ListedChange)
            .Select(item => double.IsFinite(item.Ratio) ? Invariant($"{item.Cause} times {item.Ratio:G3}") : $"{item.Cause} from none")];
        return changed.Length > 0 ? $"Deaths changed: {string.Join("; ", changed)}." : Invariant($"No cause changed by over {100 * ListedChange}%.");
    }

    private static void RequireCauses(MortalityData data)
    {
        ArgumentNullException.ThrowIfNull(data);
        if (data.Causes.Count == 1)
        {
            throw new ArgumentException(
                $"The data has the one cause \"{data.Causes[0]}\", and bridging keeps each total. Bridge all the causes, or select the years since the break.",
                nameof(data));
        }
    }

    private static int RequireInside(MortalityData data, int year) => Require.Between(year, data.Years.First + 1, data.Years.Last) - data.Years.First;
}
