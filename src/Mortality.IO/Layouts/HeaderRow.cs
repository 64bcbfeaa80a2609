using System.Text.RegularExpressions;

namespace Mortality.IO;

/// <summary>Reads a header's names together, since a short name takes its meaning from its neighbours.</summary>
internal sealed partial class HeaderRow(ColumnMapping mapping, LabelMap labels)
{
    /// <summary>The rank of a column that the caller named.</summary>
    public const int Mapped = -1;

    /// <summary>The plain name of a column that is not to be read.</summary>
    public const string Ignored = "notes";

    private readonly Dictionary<string, HeaderName> parsed = [];

    /// <summary>The name by which options and messages know a column: its own, or "column 3" if it has none.</summary>
    public static string NameOf(IReadOnlyList<string> header, int column) =>
        header[column] == "" ? Invariant($"column {column + 1}") : header[column].Replace(TableLocation.TierBreak, ' ');

    /// <summary>The columns that a name given in the options means.</summary>
    public static int[] Find(IReadOnlyList<string> header, string name)
    {
        int[] Where(Func<string, bool> matches) =>
            [.. Enumerable.Range(0, header.Count).Where(i => matches(NameOf(header, i)))];
        string key = Words.Key(name);
        return Where(own => own == name) is [_, ..] exact ? exact
            : Where(own => Words.Key(own) == key) is [_, ..] alike ? alike
            : Where(own => Words.Key(own.Split('\\', '/', '(')[0]) == key);
    }

    public static bool NamesCauses(string name) =>
        HeaderWords.CauseColumn().IsMatch(Words.Plain(name).Replace('_', ' '));

    public static IEnumerable<(string Property, string Column, HeaderName Name)> Entries(ColumnMapping mapping)
    {
        (string Property, string? Column, HeaderName Name)[] entries =
        [
            (nameof(mapping.Year), mapping.Year, new(Role.Year)),
            (nameof(mapping.Age), mapping.Age, new(Role.Age)),
            (nameof(mapping.Sex), mapping.Sex, new(Role.Sex)),
            (nameof(mapping.Cause), mapping.Cause, new(Role.Cause)),
            (nameof(mapping.Deaths), mapping.Deaths, HeaderName.Of(Quantity.Deaths)),
            (nameof(mapping.Exposure), mapping.Exposure, HeaderName.Of(Quantity.Exposure)),
            (nameof(mapping.Rate), mapping.Rate, HeaderName.Of(Quantity.Rate)),
            .. mapping.CauseColumns.Select(column =>
                (nameof(mapping.CauseColumns), (string?)column, new HeaderName(Role.Value) { Rest = column })),
        ];
        return entries.Where(entry => entry.Column is not null)
            .Select(entry => (entry.Property, entry.Column!, entry.Name));
    }

    /// <summary>What one cell says on its own.</summary>
    public HeaderName Name(string cell)
    {
        if (!parsed.TryGetValue(cell, out HeaderName? name))
        {
            parsed[cell] = name = HeaderName.Parse(Relabel(cell));
        }

        return name;
    }

    /// <param name="header">The names as written, by which the caller maps them.</param>
    /// <param name="plain">The same columns under the names that their provider means.</param>
    public HeaderName[] Parse(IReadOnlyList<string> header, IReadOnlyList<string> plain)
    {
        string[][] tiers = [.. plain.Select(name => name.Split(TableLocation.TierBreak).Select(Relabel).ToArray())];
        var neighbours = new Neighbours(tiers)
        {
            HasAge = tiers.Any(parts => Name(parts[^1]).Role == Role.Age),
            HasProbability = tiers.Any(parts => Name(parts[^1]).Quantity == Quantity.Probability),
        };
        var names = new HeaderName[plain.Count];
        for (int i = 0; i < names.Length; i++)
        {
            names[i] = tiers[i].Select(part => InCompany(part, neighbours)).Reverse()
                .Aggregate((lower, upper) => lower.Under(upper));
        }

        // Where case is lost, as in LX, DX, QX, LX, TX, the second LX is the years lived.
        for (int i = 0, last = -1; i < names.Length; i++)
        {
            if (last >= 0 && names[i] == names[last] && Words.Key(tiers[i][^1]) == "lx")
            {
                names[i] = names[i] with { Quantity = Quantity.YearsLived };
            }

            last = names[i].Quantity == Quantity.Survivors ? i : names[i].Role == Role.Age ? -1 : last;
        }

        foreach ((_, string column, HeaderName name) in Entries(mapping))
        {
            foreach (int i in Find(header, column))
            {
                names[i] = name with { Rank = Mapped, Scale = names[i].Scale, Sex = name.Quantity is null ? null : names[i].Sex };
            }
        }

        return names;
    }

    /// <summary>
    /// How much a row would name as a header: 3 for each key, 1 for each kind of value; 0 if it is none.
    /// </summary>
    public int Score(IReadOnlyList<string> row)
    {
        bool numbersOnly = row.All(cell => cell == "" || NumberText.IsNumber(cell));
        if (numbersOnly
            ? row[0] != ""
            : row.Count(cell => NumberText.IsNumber(cell) && NumberText.Whole(cell) is null) > 1)
        {
            return 0;
        }

        HeaderName[] names = Parse(row, row);
        int keys = names.Where(name => name.Role is Role.Year or Role.Age or Role.Sex or Role.Cause && name.Rank < 3)
            .DistinctBy(name => name.Role).Count();
        int values = names.Where(name => name.Role == Role.Value).Distinct().Count();
        string[] rests =
            [.. names.Where(name => name.Role is Role.Unknown or Role.Value).SelectMany(name => name.RestParts)];
        int years = rests.Where(AxisRow.IsYear).Distinct().Count();
        int ages = rests.Where(AxisRow.IsAge).Distinct().Count();
        int causes = rests.Where(rest => HeaderWords.CauseName().IsMatch(Words.Plain(rest))).Distinct().Count();
        int across = (years > 1 ? 1 : 0) + (ages > 1 ? 1 : 0) + (causes > 1 ? 1 : 0);
        if (keys > 0)
        {
            bool oneYear = years == 1 && !names.Any(name => name.Role == Role.Year);
            return (3 * keys) + values + across + (oneYear ? 1 : 0);
        }

        // Without a key's name, a header shows by its years or ages in order, by a blank corner, or by several
        // measures.
        int quantities = names.Count(name => name.Quantity is not null);
        bool measures = quantities > (names.Any(name => name.Role == Role.Age) ? 0 : 1);
        bool cornered = row[0] == "" && (across + years + quantities > 0 || values > 1);
        bool ordered = years > 1 || ages > 2 || rests.Count(AxisRow.IsAgeGroup) > 1;
        bool isAxis = AxisRow.IsAxis([.. row.Select(name => name.Split(TableLocation.TierBreak)[^1])]);
        return measures || (isAxis && (cornered || ordered)) ? values + Math.Max(across, 1) : 0;
    }

    private static HeaderName ByPrefix(string prefix, bool hasF) => prefix switch
    {
        "d" => HeaderName.Of(Quantity.Deaths),
        "e" or "p" => HeaderName.Of(Quantity.Exposure),
        "m" when !hasF => HeaderName.Of(Quantity.Rate),
        _ => new(Role.Value) { Sex = Labels.SexOfWord(prefix) },
    };

    /// <summary>A letter before an age, as in d85p for the deaths at 85 and over.</summary>
    [GeneratedRegex("^([depmf])(0|[1-9][0-9]{0,2})p?$")]
    private static partial Regex Prefixed();

    private string Relabel(string cell) =>
        labels.Map(
            cell,
            column: null,
            target => !NumberText.IsNumber(cell) || Labels.ParseSex(target) is null || AgeText.IsLabel(target)) switch
        {
            null => cell,
            "" => Ignored,
            string label => label,
        };

    private HeaderName InCompany(string part, Neighbours others)
    {
        string key = Words.Key(part);
        if (others.IsLifeTable && LifeTableNames.LetterOf(part) is char letter
            && !(letter == 'L' && others.HasCapitalsOnly))
        {
            // With years across the top, as in qx_2019, the rest of the name is needed too.
            HeaderName meaning = LifeTableNames.Meaning(letter, part);
            string rest = Name(part).Quantity == meaning.Quantity ? Name(part).Rest : "";
            bool keepsRest = meaning.Quantity is not null
                && (AxisRow.IsYear(rest) || (rest != "" && part.Length - rest.Length < 6));
            return keepsRest ? Name(part) : meaning;
        }

        return key switch
        {
            _ when others.HasProbability && key.StartsWith("numberoflives", StringComparison.Ordinal) =>
                HeaderName.Of(Quantity.Survivors),
            "lx" or "survivors" => HeaderName.Of(Quantity.Survivors),
            "ax" or "nax" or "axn" => HeaderName.Of(Quantity.YearsBeforeDeath),
            "ex" when others.IsLifeTable => HeaderName.Of(Quantity.Expectancy),
            "dx" or "ndx" or "dxn" or "nlx" or "lxn" or "tx" or "px" or "npx" or "sx" when others.IsLifeTable =>
                new(Role.Derived),
            "n" when others.IsLifeTable => new(Role.AgeWidth),
            "x" when others.IsLifeTable => new(Role.Age, 2),
            "d" or "dx" or "dxt" or "ndx" => HeaderName.Of(Quantity.Deaths),
            "e" or "ex" or "ext" or "exc" or "ecx" or "nx" or "px" => HeaderName.Of(Quantity.Exposure),
            "n" or "p" when others.Keys.Contains("d") => HeaderName.Of(Quantity.Exposure),
            "q" => HeaderName.Of(Quantity.Probability),
            "m" when !others.HasF => HeaderName.Of(Quantity.Rate),
            "t" => others.HasF ? new(Role.Value) : new(Role.Year, 2),
            [_, .., 'c', 'o', 'd', 'e'] when others.Keys.Contains(key[..^4]) && Name(part).Role != Role.Cause
                && !NamesCauses(part) => new(Role.Derived),
            _ when !others.HasAge && Prefixed().Match(key) is { Success: true } match =>
                ByPrefix(match.Groups[1].Value, others.HasF) with { Rest = part[1..] },
            _ => Name(part),
        };
    }

    /// <summary>What the whole header shows.</summary>
    private sealed class Neighbours
    {
        public Neighbours(string[][] tiers)
        {
            string[] parts = [.. tiers.SelectMany(column => column).Distinct()];
            Keys = [.. parts.Select(part => Words.Key(part))];
            HasF = Keys.Any(key => key is ['f'] or ['f', >= '0' and <= '9', ..]);
            IsLifeTable = Keys.Overlaps(["lx", "qx", "nqx", "qxn"])
                || parts.Any(part => part.Length > 2 && part.Any(char.IsLetter)
                    && LifeTableNames.LetterOf(part) is 'q' or 'l');
            HasCapitalsOnly = !parts.Any(part => part.Length > 1 && LifeTableNames.LetterOf(part) is 'q' or 'l' or 'd');
        }

        public HashSet<string> Keys { get; }

        public bool HasAge { get; init; }

        public bool HasProbability { get; init; }

        /// <summary>Beside F, the name M is male and not a rate.</summary>
        public bool HasF { get; }

        public bool IsLifeTable { get; }

        /// <summary>Beside Qx, the name Lx may well be the survivors.</summary>
        public bool HasCapitalsOnly { get; }
    }
}
