using System.Text.RegularExpressions;

namespace Mortality.IO;

/// <summary>
/// The comment lines below a file of rates that say which are not central rates: those of a standard table, and those
/// with q = 1.
/// The columns stay as they always were, and a reader that does not know the lines passes over them.
/// </summary>
internal static partial class RateFormLines
{
    private const string Start = "# Death probability ";

    private static readonly (RateForm Form, string Words)[] Kinds =
        [(RateForm.Force, $"{Start}1 - exp(-rate) at "), (RateForm.CertainDeath, $"{Start}1 at ")];

    private static readonly TableSearch Search = new(
        row => row.Any(name => Words.Key(name) == "rate") ? 1 : 0,
        "Rates with comment lines need the column rate.");

    /// <summary>
    /// A line for each form that the rates have, such as "# Death probability 1 at ages 100 to 100 in 2020 to 2030".
    /// </summary>
    public static IEnumerable<string> Of(MortalityRates rates) =>
        from kind in Kinds
        let blocks = Blocks(rates, kind.Form)
        where blocks.Count > 0
        select kind.Words + string.Join(" and ", blocks.Select(block =>
            Invariant($"ages {block.FirstAge} to {block.LastAge} in {block.FirstYear} to {block.LastYear}")));

    /// <summary>
    /// The rates with the forms that their file states, if the reader's <paramref name="notes"/> show that it has such
    /// lines.
    /// </summary>
    public static MortalityRates Restore(
        MortalityRates rates, string path, ReadOptions options, ref IReadOnlyList<DataNote> notes)
    {
        static bool QuotesLine(DataNote note) => note.Text.Contains(Start, StringComparison.Ordinal);
        if (!notes.Any(QuotesLine))
        {
            return rates;
        }

        using var table = new TableFile(path, options, Search);
        while (table.Read())
        {
        }

        Layout layout = rates.Layout;
        var forms = new RateForm[layout.PlaneSize];
        int linesUsed = 0;
        foreach ((RateForm form, string words) in Kinds)
        {
            foreach (string line in table.Remarks.Where(remark => remark.StartsWith(words, StringComparison.Ordinal)))
            {
                linesUsed++;
                foreach (Match match in BlockText().Matches(line))
                {
                    int Number(int group) => NumberText.Whole(match.Groups[group].ValueSpan)!.Value;
                    Mark(forms, layout, new(Number(1), Number(2), Number(3), Number(4)), form);
                }
            }
        }

        notes = [.. notes.Where(note => !QuotesLine(note) || note.Count > linesUsed)];
        return new(layout, rates.RateCells, rates.WarningSource, forms);
    }

    /// <summary>
    /// The tables again, from rates with their forms, if the notes show that the file has such lines.
    /// </summary>
    public static SortedDictionary<int, LifeTable> Restore(
        SortedDictionary<int, LifeTable> tables, string path, ReadOptions options)
    {
        if (!tables.Values.First().Notes.Any(note => note.Contains(Start, StringComparison.Ordinal)))
        {
            return tables;
        }

        MortalityRates rates = MortalityFile.ReadRates(path, options);
        return new(tables.Keys.ToDictionary(year => year, year => rates.PeriodTable(year)));
    }

    private static void Mark(RateForm[] forms, Layout layout, Block block, RateForm form)
    {
        for (int place = 0; place < forms.Length; place++)
        {
            (int a, int t, _) = layout.Positions(place);
            int age = layout.Ages[a].Start, year = layout.Years[t];
            if (age >= block.FirstAge && age <= block.LastAge && year >= block.FirstYear && year <= block.LastYear)
            {
                forms[place] = form;
            }
        }
    }

    /// <summary>Each year's runs of ages with that form, joined to the same run in the year before.</summary>
    private static List<Block> Blocks(MortalityRates rates, RateForm form)
    {
        var blocks = new List<Block>();
        for (int t = 0; t < rates.Years.Count && rates.Forms is not null; t++)
        {
            int year = rates.Years[t];
            bool Has(int a) => a < rates.Ages.Count && rates.FormAt(rates.Layout.At(a, t)) == form;
            for (int a = 0, first = 0; a < rates.Ages.Count; a++)
            {
                if (!Has(a))
                {
                    first = a + 1;
                }
                else if (!Has(a + 1))
                {
                    Extend(blocks, new(rates.Ages[first].Start, rates.Ages[a].Start, year, year));
                }
            }
        }

        return blocks;
    }

    private static void Extend(List<Block> blocks, Block run)
    {
        int earlier = blocks.FindLastIndex(
            block => (block.FirstAge, block.LastAge, block.LastYear + 1) == (run.FirstAge, run.LastAge, run.FirstYear));
        if (earlier < 0)
        {
            blocks.Add(run);
        }
        else
        {
            blocks[earlier] = blocks[earlier] with { LastYear = run.LastYear };
        }
    }

    [GeneratedRegex("ages ([0-9]{1,3}) to ([0-9]{1,3}) in ([0-9]{1,4}) to ([0-9]{1,4})")]
    private static partial Regex BlockText();

    private readonly record struct Block(int FirstAge, int LastAge, int FirstYear, int LastYear);
}
