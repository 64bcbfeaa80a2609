namespace Mortality.IO;

/// <summary>An ultimate table from a text file or workbook.</summary>
internal static class TextTableReader
{
    private static readonly HashSet<string> Ages = Words.Set("age x"), Probabilities = Words.Set("qx q");

    private static readonly TableSearch Search = new(
        row => row.Any(name => Ages.Contains(Words.Key(name)))
            && row.Any(name => Probabilities.Contains(Words.Key(name))) ? 1 : 0,
        "A standard table needs the columns age and qx.");

    public static UltimateTable Read(string path, ReadOptions options)
    {
        string name = Path.GetFileNameWithoutExtension(path) is var stem && !string.IsNullOrWhiteSpace(stem)
            ? stem
            : "Table";
        return ReadPlain(path, name, options) ?? FromLifeTable(name, MortalityFile.ReadLifeTable(path, options));
    }

    /// <summary>
    /// The table of a file that has only single ages and their q, to the last digit; null for any other file.
    /// </summary>
    /// <remarks>
    /// The reader of life tables would take the last age for an open group, and stop at the first q of 1.
    /// </remarks>
    private static UltimateTable? ReadPlain(string path, string name, ReadOptions options)
    {
        try
        {
            using var table = new TableFile(path, options, Search);
            (int age, int q, int? width) =
                (table.Find(Ages)!.Value, table.Find(Probabilities)!.Value, table.Find(CsvFile.AgeWidth));
            if (table.Header.Count(column => column != "") != (width is null ? 2 : 3) || options.RatesPer is not null)
            {
                return null;
            }

            table.ExpectNumbers(q);
            var probabilities = new List<double>();
            int first = 0;
            while (table.Read())
            {
                int? start = NumberText.Whole(table[age]);
                first = probabilities.Count == 0 ? start ?? 0 : first;
                bool isNext = start is >= 0 and < AgeGrid.OldestAge && start == first + probabilities.Count;
                if (!isNext || (width is int column && table.Number(column) != 1)
                    || table.Number(q) is not (>= 0 and <= 1 and double value))
                {
                    return null;
                }

                probabilities.Add(value);
            }

            return probabilities is []
                ? null
                : new(name, first, probabilities) { Notes = [.. table.Notes.Select(note => note.ToString())] };
        }
        catch (MortalityFileException)
        {
            // The reader of life tables knows more layouts, and gives its own refusal.
            return null;
        }
    }

    private static UltimateTable FromLifeTable(string name, LifeTable table)
    {
        AgeGroup[] closed = [.. table.Ages.Where(group => !group.IsOpen)];
        List<double> probabilities = [.. AbridgedTable.SingleAges(
            closed.Select(
                group => ((int)group.Width, table.DeathProbability(group.Start, group.Start + group.Width))))];
        List<string> notes = [.. table.Notes];
        if (closed.Any(group => group.Width > 1))
        {
            notes.Add(AbridgedTable.Note);
        }

        if (table.Ages.IsOpen)
        {
            // An ultimate table has no open group, so its constant force is followed to an age that hardly anyone
            // reaches.
            const int LastAge = 130;
            int start = table.Ages[^1].Start;
            probabilities.AddRange(
                Enumerable.Repeat(table.DeathProbability(start, start + 1), Math.Max(LastAge - start, 0)).Append(1));
            notes.Add(
                Invariant($"The rate of the open group {table.Ages[^1]} holds at every age up to ")
                + Invariant($"{Math.Max(LastAge, start)}, where q is 1."));
        }

        return new(name, table.Ages.Start, probabilities) { Notes = notes, Warnings = table.Warnings };
    }
}
