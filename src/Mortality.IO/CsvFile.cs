using Mortality.Aggregation;

namespace Mortality.IO;

/// <summary>Writes CSV files in UTF-8, with numbers to their last digit, that <see cref="MortalityFile"/> reads back.</summary>
/// <remarks>
/// A file is replaced only once the new one is whole, and its folder is created if need be. A missing value is an empty field.
/// Text that a spreadsheet would run, such as =SUM(A1), gets an apostrophe in front, which the readers take off again.
/// </remarks>
public static class CsvFile
{
    /// <summary>Ages are written as a start and a width, since a spreadsheet turns the label 1-4 into a date.</summary>
    internal const string AgeWidth = "age_width";

    /// <summary>Writes the columns year, sex (if known), age, age_width, cause, deaths, exposure and, for simulated data, simulated.</summary>
    /// <remarks>The width of an open group is empty. The exposure is repeated on each cause's row. Notes are not written.</remarks>
    public static void Write(string path, MortalityData data)
    {
        ArgumentNullException.ThrowIfNull(data);
        Layout layout = data.Layout;
        string[] sex = data.Info.Sex is Sex known ? [known.ToString().ToLowerInvariant()] : [], simulated = data.Info.IsSimulated ? ["true"] : [];
        Write(
            path,
            ["year", .. sex.Select(_ => "sex"), "age", AgeWidth, "cause", "deaths", "exposure", .. simulated.Select(_ => "simulated")],
            Rows(layout, (a, t, c) =>
            [
                layout.Years[t], .. sex, .. Age(layout.Ages[a]), layout.Causes[c],
                data.DeathCells[layout.At(a, t, c)], data.ExposureCells[layout.At(a, t)], .. simulated,
            ]));
    }

    /// <summary>Writes the columns year, age, age_width, cause and rate.</summary>
    /// <remarks>
    /// Rates from a standard table, or with a death probability of 1, end in a comment line or two that say at which
    /// ages.
    /// </remarks>
    public static void Write(string path, MortalityRates rates)
    {
        ArgumentNullException.ThrowIfNull(rates);
        Layout layout = rates.Layout;
        object?[] Row(int a, int t, int c) =>
            [layout.Years[t], .. Age(layout.Ages[a]), layout.Causes[c], rates.RateCells[layout.At(a, t, c)]];
        AtomicFile.Write(path, writer =>
        {
            Write(writer, ["year", "age", AgeWidth, "cause", "rate"], Rows(layout, Row));
            foreach (string line in RateFormLines.Of(rates))
            {
                writer.Write(line + "\n");
            }
        });
    }

    /// <summary>
    /// Writes the columns age, age_width and qx, which <see cref="StandardTableFile.ReadUltimate"/> reads back exactly.
    /// </summary>
    /// <remarks>
    /// The name, description and notes are not written; <see cref="StandardTableFile.Write"/> keeps them.
    /// </remarks>
    public static void Write(string path, UltimateTable table)
    {
        ArgumentNullException.ThrowIfNull(table);
        object?[] Row(AgeGroup group) => [.. Age(group), table.DeathProbability(group.Start)];
        Write(path, ["age", AgeWidth, "qx"], table.Ages.Select(Row));
    }

    /// <summary>Writes the columns age, age_width, cause, mx, qx, ax, lx, dx, Lx and ex, on a radix of 100,000.</summary>
    /// <remarks>mx, qx and dx are the cause's; the others are for all causes. ax is in years. ex is empty if the table is not complete.</remarks>
    public static void Write(string path, LifeTable table)
    {
        ArgumentNullException.ThrowIfNull(table);
        Write(
            path,
            ["age", AgeWidth, "cause", "mx", "qx", "ax", "lx", "dx", "Lx", "ex"],
            Enumerable.Range(0, table.Ages.Count).SelectMany(i => Rows(table, i)));
    }

    /// <summary>Writes the columns loss and probability, a row for each of <see cref="LossDistribution.Probabilities"/>.</summary>
    public static void Write(string path, LossDistribution losses)
    {
        ArgumentNullException.ThrowIfNull(losses);
        Write(path, ["loss", "probability"], losses.Probabilities().Select(point => new object?[] { point.Loss, point.Probability }));
    }

    /// <summary>Writes any table. Numbers, dates and flags take their invariant form; null and NaN are empty; anything else is text.</summary>
    /// <exception cref="ArgumentException">A row is not as wide as the header. Any earlier file is then left as it was.</exception>
    public static void Write(string path, IEnumerable<string> header, IEnumerable<IEnumerable<object?>> rows) =>
        AtomicFile.Write(path, writer => Write(writer, header, rows));

    /// <summary>Writes any table to a writer, which is left open.</summary>
    /// <exception cref="ArgumentException">A row is not as wide as the header.</exception>
    public static void Write(TextWriter writer, IEnumerable<string> header, IEnumerable<IEnumerable<object?>> rows)
    {
        ArgumentNullException.ThrowIfNull(writer);
        ArgumentNullException.ThrowIfNull(header);
        ArgumentNullException.ThrowIfNull(rows);
        string[] names = [.. header];
        long number = 0;
        foreach (IEnumerable<object?>? row in rows.Prepend(names))
        {
            string[] fields = [.. (row ?? []).Select(CsvText.Field)];
            writer.Write(fields.Length != names.Length
                ? throw new ArgumentException(
                    Invariant($"Row {number} has {fields.Length} values, but the header has {names.Length}. Give null for an empty field."),
                    nameof(rows))
                : fields is [""] ? "\"\"" : string.Join(',', fields));
            writer.Write('\n');
            number++;
        }
    }

    private static object?[] Age(AgeGroup group) => [group.Start, group.End - group.Start];

    private static IEnumerable<object?[]> Rows(Layout layout, Func<int, int, int, object?[]> row) =>
        from t in Enumerable.Range(0, layout.Years.Count)
        from a in Enumerable.Range(0, layout.Ages.Count)
        from c in Enumerable.Range(0, layout.Causes.Count)
        select row(a, t, c);

    private static IEnumerable<object?[]> Rows(LifeTable table, int i)
    {
        const double Radix = 100_000;
        AgeGroup group = table.Ages[i];
        AgeStep step = table.Steps[i];
        double q = step.DeathProbability, alive = Radix * table.Survivors(group.Start);
        double? lived = group.IsOpen && q == 0 ? null : step.YearsLived(0, group.Width);
        double? expectancy = table.IsComplete ? table.LifeExpectancy(group.Start) : null;
        double? beforeDeath = q == 0 ? null : group.IsOpen ? lived : (lived - group.Width * (1 - q)) / q;
        object?[] Row(string cause, double share) =>
            [.. Age(group), cause, step.Rate * share, q * share, beforeDeath, alive, alive * q * share, alive * lived, expectancy];
        return table.Causes.Select((cause, c) => Row(cause, table.Share(i, c)));
    }
}
