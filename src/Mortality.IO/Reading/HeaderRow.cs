using System.Text.RegularExpressions;

namespace Mortality.IO;

/// <summary>Reads a header's names together, since a short name takes its meaning from its neighbours, and applies the caller's mapping.</summary>
internal static partial class HeaderRow
{
    /// <summary>The rank of a column that the caller named.</summary>
    public const int Mapped = -1;

    public static HeaderName[] Parse(IReadOnlyList<string> header, ColumnMapping mapping)
    {
        string[] keys = [.. header.Select(name => Words.Key(name))];
        HeaderName[] names = [.. header.Select(HeaderName.Parse)];
        bool lifeTable = keys.Any(key => key is "lx" or "qx" or "nqx" or "qxn"), hasAge = names.Any(name => name.Role == Role.Age);
        (bool hasF, bool hasD) = (keys.Any(key => key is ['f'] or ['f', >= '0' and <= '9', ..]), keys.Contains("d"));
        int survivors = header.Contains("lx") ? header.ToList().IndexOf("lx") : Array.IndexOf(keys, "lx");
        HashSet<string> present = [.. keys];
        for (int i = 0; i < names.Length; i++)
        {
            names[i] = keys[i] switch
            {
                "lx" or "survivors" when i == survivors || survivors < 0 => Value(Quantity.Survivors),
                "ax" or "nax" or "axn" => Value(Quantity.YearsBeforeDeath),
                "ex" or "lifeexpectancy" when lifeTable => Value(Quantity.Expectancy),
                "dx" or "ndx" or "dxn" or "lx" or "nlx" or "lxn" or "tx" or "px" or "npx" or "sx" when lifeTable => new(Role.Derived),
                "n" when lifeTable => new(Role.AgeWidth),
                "d" or "dx" or "dxt" or "ndx" => Value(Quantity.Deaths),
                "e" or "ex" or "ext" or "exc" or "ecx" or "nx" or "px" => Value(Quantity.Exposure),
                "n" or "p" when hasD => Value(Quantity.Exposure),
                "q" => Value(Quantity.Probability),
                "m" when !hasF => Value(Quantity.Rate),
                "t" when hasF => new(Role.Value),
                "t" => new(Role.Year, 2),
                [.. string stem, 'c', 'o', 'd', 'e'] when stem != "" && present.Contains(stem) && names[i].Role != Role.Cause
                    && !NamesCauses(header[i]) => new(Role.Derived),
                _ when !hasAge && Prefixed().Match(keys[i]) is { Success: true } match =>
                    ByPrefix(match.Groups[1].Value, hasF) with { Rest = header[i][1..] },
                _ => names[i],
            };
        }

        Map(header, keys, names, mapping);
        return names;
    }

    /// <summary>The number of different things that a row would name as a header; 0 if it could not be one.</summary>
    public static int Score(IReadOnlyList<string> row, ColumnMapping mapping)
    {
        bool numbersOnly = row.All(cell => cell == "" || NumberText.Whole(cell) is not null || NumberText.MarkShownBy(cell) is not null);
        if (numbersOnly ? row[0] != "" : row.Count(cell => NumberText.MarkShownBy(cell) is not null && NumberText.Whole(cell) is null) > 1)
        {
            return 0;
        }

        HeaderName[] names = Parse(row, mapping);
        int keys = names.Where(name => name.Role is Role.Year or Role.Age or Role.Sex or Role.Cause && name.Rank < 3).DistinctBy(name => name.Role)
            .Count();
        int values = names.Where(name => name.Role == Role.Value).Distinct().Count();
        string[] others = [.. names.Where(name => name.Role == Role.Unknown && name.Rest != "").Select(name => name.Rest)];
        bool across = AreSeveral(others.Select(name => Labels.ParseYears(name)?.First).Where(year => year >= 1000))
            || AreSeveral(others.Select(name => AgeLabel.Parse(name)?.Start).Where(age => age <= AgeGrid.OldestAge));

        // Without a key's name, only a corner left blank or a row of measures tells a header from a row of data.
        return keys > 0 ? 3 * keys + values + (across ? 1 : 0)
            : across && row[0] == "" && values == 0 ? 1
            : names.Count(name => name.Quantity is not null) > (names.Any(name => name.Role == Role.Age) ? 0 : 1) ? 2 : 0;
    }

    /// <summary>Whether a name suggests a column of causes, as "ICD-10 113 Cause List" does. So does "Heart disease", which holds numbers.</summary>
    public static bool NamesCauses(string name) => CauseWords().IsMatch(Words.Plain(name).Replace('_', ' '));

    public static IEnumerable<(string Property, string Column, HeaderName Name)> Entries(ColumnMapping mapping) => new (string, string?, HeaderName)[]
    {
        (nameof(mapping.Year), mapping.Year, new(Role.Year)), (nameof(mapping.Age), mapping.Age, new(Role.Age)),
        (nameof(mapping.Sex), mapping.Sex, new(Role.Sex)), (nameof(mapping.Cause), mapping.Cause, new(Role.Cause)),
        (nameof(mapping.Deaths), mapping.Deaths, Value(Quantity.Deaths)), (nameof(mapping.Exposure), mapping.Exposure, Value(Quantity.Exposure)),
        (nameof(mapping.Rate), mapping.Rate, Value(Quantity.Rate)),
    }
    .Concat(mapping.CauseColumns.Select(column => (nameof(mapping.CauseColumns), (string?)column, new HeaderName(Role.Value) { Rest = column })))
    .Where(entry => entry.Item2 is not null)
    .Select(entry => (entry.Item1, entry.Item2!, entry.Item3));

    private static void Map(IReadOnlyList<string> header, string[] keys, HeaderName[] names, ColumnMapping mapping)
    {
        foreach ((_, string column, HeaderName name) in Entries(mapping))
        {
            string key = Words.Key(column);
            bool exact = header.Contains(column);
            foreach (int i in Enumerable.Range(0, names.Length).Where(i => exact ? header[i] == column : keys[i] == key))
            {
                names[i] = name with { Rank = Mapped, Scale = names[i].Scale, Sex = name.Quantity is null ? null : names[i].Sex };
            }
        }
    }

    private static bool AreSeveral(IEnumerable<int?> labels) => labels.Take(3).Distinct().Count() > 1;

    private static HeaderName Value(Quantity quantity) => new(Role.Value) { Quantity = quantity };

    private static HeaderName ByPrefix(string prefix, bool hasF) => prefix switch
    {
        "d" => Value(Quantity.Deaths),
        "e" or "p" => Value(Quantity.Exposure),
        "m" when !hasF => Value(Quantity.Rate),
        _ => new(Role.Value) { Sex = Labels.SexOfWord(prefix) },
    };

    /// <summary>A letter before an age, as in the Human Cause-of-Death Database's d85p.</summary>
    [GeneratedRegex("^([depmf])(0|[1-9][0-9]{0,2})p?$")]
    private static partial Regex Prefixed();

    [GeneratedRegex(@"\b(?:causes?|icd(?:9|10)?|chapter|diagnosis|disease|cod|ucd|mcd)\b")]
    private static partial Regex CauseWords();
}
