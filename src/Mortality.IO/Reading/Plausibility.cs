using System.Text.RegularExpressions;

namespace Mortality.IO;

/// <summary>Refuses numbers that are almost surely not what they would be taken for.</summary>
internal static partial class Plausibility
{
    /// <summary>Above this, a central rate means an average life of under three weeks. The oldest ages of real tables stay below it.</summary>
    private const double HighestRate = 20;

    /// <summary>Counts in columns that do not name their quantity may well be rates.</summary>
    /// <param name="found">The observations.</param>
    /// <param name="named">Whether a title or a column of measures calls them counts.</param>
    public static void CheckUnnamedCounts(Observations found, bool named)
    {
        const string Remedy = "Say what they are with ReadOptions.Content, or keep the rows of counts with ReadOptions.Where.";
        IEnumerable<string[]> labels = found.Entries.Where(entry => entry.Quantity <= Quantity.Exposure && entry.Value > 0)
            .Select(entry => entry.Extras).Distinct().Select(i => found.Extras[i]);
        int unit = Array.FindIndex(found.ExtraColumns, column => Words.Key(column.Name)
            is "unit" or "units" or "metric" or "metricname" or "uom" or "unitofmeasure" or "unitmeasure");
        if (unit >= 0 && labels.FirstOrDefault(row => NotACount().IsMatch(Words.Plain(row[unit]))) is string[] odd)
        {
            throw found.Error($"some numbers have the unit {Words.Quote(odd[unit])}, so they are not plain counts. {Remedy}");
        }

        double[] deaths = [.. found.Entries.Where(entry => entry.Quantity == Quantity.Deaths && entry.Value > 0).Select(entry => entry.Value)];
        if (!named && deaths.Length > 0 && deaths.Max() < HighestRate && 2 * deaths.Count(value => value < 1) > deaths.Length)
        {
            throw found.Error($"nothing says what the numbers are, and most are below 1, like rates. {Remedy}");
        }
    }

    /// <summary>Rates that are per 1,000 or per 100,000 without saying so.</summary>
    public static void CheckRates(Observations found)
    {
        // Single cells at the oldest ages rest on a few days lived, and can be anything.
        int index = found.Entries.FindIndex(entry => entry.Quantity == Quantity.Rate && entry.Value > (found.Ages[entry.Age].Label.Start < 80 ? 2 : HighestRate)
            && found.Ages[entry.Age].Label.Start < 100);
        if (index >= 0 && found.Options.RatesPer is null && !found.IsOwnFormat)
        {
            Entry entry = found.Entries[index];
            throw found.Error(entry, Invariant(
                $"{found.Describe(entry)} is {entry.Value}, too high for deaths per year lived. ")
                + "Set ReadOptions.RatesPer to 1,000 or 100,000, or to 1 if it is right.");
        }
    }

    [GeneratedRegex(@"rate|percent|\bper\b|^(?:rt|pc|%)$")]
    private static partial Regex NotACount();
}
