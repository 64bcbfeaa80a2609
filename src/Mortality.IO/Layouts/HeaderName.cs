using System.Text.RegularExpressions;

namespace Mortality.IO;

/// <summary>What a number measures. The last five are a life table's qx, ax, lx, ex and Lx.</summary>
internal enum Quantity
{
    Deaths,
    Exposure,
    Rate,
    Probability,
    YearsBeforeDeath,
    Survivors,
    Expectancy,
    YearsLived,
}

/// <summary>What a column is for. One column is chosen for each role from Year to Season.</summary>
internal enum Role
{
    Unknown,
    Year,
    LastYear,
    Age,
    LastAge,
    AgeWidth,
    Sex,
    Cause,

    /// <summary>Says whether the row's number is deaths or exposure.</summary>
    Measure,

    /// <summary>A part of the year: a week, month or quarter.</summary>
    Season,

    /// <summary>Divides the lives, as country or race does.</summary>
    Population,
    Unit,
    Value,

    /// <summary>Derived from the others, as a confidence limit is.</summary>
    Derived,
}

/// <summary>
/// What a column's name says on its own: "Male deaths 2003" has a sex, a quantity and the rest "2003".
/// </summary>
/// <param name="Role">What the column is for.</param>
/// <param name="Rank">Among rivals for one role, the lowest is taken.</param>
internal sealed partial record HeaderName(Role Role, int Rank = 0)
{
    public Quantity? Quantity { get; init; }

    public Sex? Sex { get; init; }

    /// <summary>
    /// The rest of the name, as written: an age, a year, a cause or nothing, for each row of the header.
    /// </summary>
    public string Rest { get; init; } = "";

    /// <summary>The multiple that the name states: 1,000 for "in thousands", 100,000 for "per 100,000".</summary>
    public double? Scale { get; init; }

    /// <summary>Whether this names what the labels beside it are, as "Sex" and "Age group" do.</summary>
    public bool IsDimension => Role is > Role.Unknown and < Role.Value && Rank < 3;

    public string[] RestParts => Rest.Split(TableLocation.TierBreak, StringSplitOptions.RemoveEmptyEntries);

    public static HeaderName Of(Quantity quantity) => new(Role.Value) { Quantity = quantity };

    public static HeaderName Parse(string name)
    {
        if (name.Length > 500 || !name.Any(c => char.IsLetter(c) || c is '#' or '%' or '‰' or '\''))
        {
            return new(Role.Unknown) { Rest = name.Length > 500 ? "" : name };
        }

        name = NoteMark().Replace(name, "");

        // A corner cell such as Age\Year names the rows first.
        string key = Words.Key(Labels.WithoutFootnote(Brackets().Replace(OwnPart(name), "")));
        if (name.Length <= 200
            && (HeaderWords.KeyOf(Words.Key(name)) ?? HeaderWords.KeyOf(key)) is (Role role, int rank))
        {
            return new(role, rank);
        }

        string plain = Words.Plain(Spaced(name));
        bool other = HeaderWords.Derived().IsMatch(plain) || HeaderWords.OtherMeasure().IsMatch(plain);
        return other ? new(Role.Derived) : ParseValue(name);
    }

    /// <summary>The quantities that a title or a sheet's name mentions.</summary>
    public static HashSet<Quantity> QuantitiesIn(string text)
    {
        string plain = HeaderWords.OtherMeasure().Replace(Words.Plain(Spaced(text)), "~");
        var found = new HashSet<Quantity>();
        foreach ((Quantity quantity, Regex pattern, _) in HeaderWords.Quantities)
        {
            if (pattern.IsMatch(plain))
            {
                found.Add(quantity);
                plain = pattern.Replace(plain, "~");
            }
        }

        return found;
    }

    public static double? ScaleIn(string text)
    {
        Match match = HeaderWords.Scale().Match(Words.Plain(text));
        if (match.Groups["digits"].Success)
        {
            return NumberText.Parse(
                Words.Key(match.Groups["digits"].Value).Replace("k", "000", StringComparison.Ordinal), '.');
        }

        return !match.Success ? null
            : match.Value.Contains("million", StringComparison.Ordinal) ? 1e6
            : match.Value.Contains('%', StringComparison.Ordinal) ? 100
            : 1e3;
    }

    /// <summary>
    /// This name together with the one that spans it in the row above. Where both speak, the lower holds.
    /// </summary>
    public HeaderName Under(HeaderName upper)
    {
        if (upper.Role == Role.Derived || Role is not (Role.Unknown or Role.Value))
        {
            return IsDimension ? this : new(Role.Derived);
        }

        // "Persons" below "Females" is a unit, and "Deaths" below "Rates" is not a count.
        bool upperRate = upper.Quantity > IO.Quantity.Exposure && Quantity == IO.Quantity.Deaths;
        return new(upper.Role == Role.Value ? Role.Value : Role, Quantity is null ? upper.Rank : Rank)
        {
            Quantity = upperRate ? upper.Quantity : Quantity ?? upper.Quantity,
            Sex = Sex is null or Mortality.Sex.Both ? upper.Sex ?? Sex : Sex,
            Scale = Scale ?? upper.Scale,
            Rest = string.Join(TableLocation.TierBreak, [.. upper.RestParts, .. RestParts]),
        };
    }

    private static HeaderName ParseValue(string name)
    {
        // Plain keeps every character in its place, so a match in the one can be blanked in the other.
        char[] rest = [.. Spaced(name).Trim()];
        bool Take(Regex pattern, out string taken)
        {
            Match match = pattern.Match(string.Concat(rest.Select(Words.Plain)));
            Array.Fill(rest, ' ', match.Index, match.Length);
            taken = match.Value;
            return match.Success;
        }

        (Quantity quantity, Regex? named, int rank) =
            HeaderWords.Quantities.FirstOrDefault(known => Take(known.Pattern, out _));
        double? scale = Take(HeaderWords.Scale(), out string multiple) ? ScaleIn(multiple) : null;
        if (multiple == "(%)" && named is not null && quantity <= IO.Quantity.Exposure)
        {
            return new(Role.Derived);
        }

        Sex? sex = Take(HeaderWords.Sex(), out string word)
            ? Labels.SexOfWord(Words.Key(word)) ?? Mortality.Sex.Male
            : null;
        bool plain = HeaderWords.PlainValue()
            .IsMatch(Words.Plain(rest).Trim(' ', '(', ')', '[', ']', ',', ':', '.', '-'));
        bool isValue = named is not null || sex is not null || plain;
        return new(isValue ? Role.Value : Role.Unknown, rank)
        {
            Quantity = named is null ? null : quantity,
            Sex = sex,
            Rest = !isValue ? name : plain ? "" : Leftovers().Replace(new string(rest), ""),
            Scale = scale,
        };
    }

    /// <summary>The part before a slash, or the code before its label in "SEX: Sex".</summary>
    private static string OwnPart(string name) =>
        name.Split(':') is [string code, [' ', ..]] && !code.Any(char.IsLower) ? code : name.Split('\\', '/')[0];

    private static string Spaced(string name) => WordBreaks().Replace(name, " ");

    [GeneratedRegex(@"_|(?<=\p{Ll}{2})(?=\p{Lu})|(?<=\p{L}{2})\.(?=\w)")]
    private static partial Regex WordBreaks();

    [GeneratedRegex(@"(?<=\S) ?[(\[][Nn]otes? [0-9, ]+[)\]]")]
    private static partial Regex NoteMark();

    [GeneratedRegex(@"[(\[（].*[)\]）]")]
    private static partial Regex Brackets();

    [GeneratedRegex(
        @"^(?:[\s:,.-]|\(\s*\)|(?:number of|from|due to|by|on|as at|as of)\b)+|(?:[\s:,.-]|\(\s*\))+$"
        + @"|(?<=^[\s:,.-]*)\((?=[^()]*\)\s*$)|(?<=^[\s:,.-]*\([^()]*)\)\s*$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Leftovers();
}
