using System.Text.RegularExpressions;

namespace Mortality.IO;

/// <summary>What a number measures. The last four are a life table's qx, ax, lx and ex.</summary>
internal enum Quantity
{
    Deaths,
    Exposure,
    Rate,
    Probability,
    YearsBeforeDeath,
    Survivors,
    Expectancy,
}

/// <summary>What a column is for.</summary>
internal enum Role
{
    Unknown,
    Year,
    Age,
    LastAge,
    AgeWidth,
    Sex,
    Cause,

    /// <summary>Says whether the row's number is deaths or exposure.</summary>
    Measure,

    /// <summary>Divides the lives, as country or race does.</summary>
    Population,
    Value,

    /// <summary>Derived from the others, as a confidence limit is.</summary>
    Derived,
}

/// <summary>What a column's name says on its own: "Male deaths 2003" is a value with a sex, a quantity and the rest "2003".</summary>
/// <param name="Role">What the column is for.</param>
/// <param name="Rank">Among rivals for one role, the lowest is taken.</param>
internal sealed partial record HeaderName(Role Role, int Rank = 0)
{
    private static readonly (Role Role, Regex Pattern, int Rank)[] KeyNames =
    [
        (Role.Year, Whole(
            "(calendar|cal|data|reference|death|registration)?(years?|yr)(ofdeath|ofregistration|ofoccurrence)?|annee|jahr|ano|anno|jaar"), 0),
        (Role.Year, Whole("(time)?period|time|(ref)?date|year(id|code)"), 1),
        (Role.Age, Whole(
            @"(attained|\w+year)?ages?(groups?|grp|band|range|class|category|cat|at(timeof)?death|last|lastbirthday|years|inyears|name|label|x)?"), 0),
        (Role.Age, Whole("alter|alters(gruppe|klasse|jahre)n?|(grupode)?edad|eta|leeftijd|idade|(groupe|classe|tranche)dages?"), 0),
        (Role.Age, Whole(@"age(group|grp)?(start|from|lower|low|min)|(start|from|lower|min)age|\w*ages?(groups?)?code"), 1),
        (Role.Age, Whole("x"), 3),
        (Role.LastAge, Whole("age(group|grp)?(end|to|upper|high|max)|(end|to|upper|max)age"), 0),
        (Role.AgeWidth, Whole("(age(group|grp)?)?(width|span)"), 0),
        (Role.Sex, Whole("(sex|gender)(name|label)?|sexe|geschlecht|sexo|sesso|geslacht"), 0),
        (Role.Sex, Whole("(sex|gender)(code|id)"), 1),
        (Role.Cause, Whole("(underlying|death)?causes?(ofdeath)?(name|label)?|cod|causededeces|todesursache|ursache|causa(demuerte)?|doodsoorzaak"), 0),
        (Role.Cause, Whole("cause(ofdeath)?(group|category|code|id)|icd(9|10)?(codes?|chapter)?|diagnosis|disease|decrement"), 1),
        (Role.Measure, Whole("(measure|variable|indicator|quantity|statistic|series|type|item|characteristics)(name)?"), 0),
        (Role.Population, Whole(
            @"(country|region|state|county|province|area|geo|geography|location|district|territory|pays|land|pais)(name|code)?|popname"), 0),
        (Role.Population, Whole(
            @"(single)?race\d*|ethnicity|hispanicorigin|(census|hhs)(region|division)|\d*urbanization|smoker|product|(residence|occurrence)(state"
            + @"|county)"), 0),
    ];

    private static readonly (Quantity Quantity, Regex Pattern, int Rank)[] QuantityNames =
    [
        (IO.Quantity.Probability, Word("n?q ?x|q ?[(]x(, ?n)?[)]|(death |mortality )?probabilit(y|ies)( of (death|dying))?"), 0),
        (IO.Quantity.Rate, Word("n?m ?x|m ?[(]x(, ?n)?[)]|(crude |central |age.specific )?(death |mortality )?rates?|(deaths? )?(?=per [0-9])"), 0),
        (IO.Quantity.Exposure, Word(
            "(central )?(exposures?|exposed)( to risk|(?! to ))|(person|life|policy).?years( lived)?|years lived|expo?s?|etr|pyrs|py|exposition"), 0),
        (IO.Quantity.Deaths, Word("deaths?|dths?|died|dead|deces|sterbefalle|todesfalle|gestorbene|defunciones|muertes|decessi|obitos|overledenen"), 0),
        (IO.Quantity.Exposure, Word(
            "(mid.?year )?(populations?|popn?)( at risk)?|at risk|lives|bevolkerung|einwohner|poblacion|popolazione|bevolking"), 1),
    ];

    public Quantity? Quantity { get; init; }

    public Sex? Sex { get; init; }

    /// <summary>The rest of the name, as written: an age, a year, a cause or nothing.</summary>
    public string Rest { get; init; } = "";

    /// <summary>The multiple that the name states: 1,000 for "in thousands", 100,000 for "per 100,000".</summary>
    public double? Scale { get; init; }

    public static HeaderName Parse(string name)
    {
        // A corner cell such as Age\Year names the rows first.
        string own = name.Split('\\', '/')[0], key = Words.Key(Brackets().Replace(own, ""));
        if (name.Length <= 200 && Array.Find(KeyNames, known => known.Pattern.IsMatch(key)) is { Pattern: not null } found)
        {
            return new(found.Role, found.Rank);
        }

        return name.Length > 500 ? new(Role.Unknown) : DerivedWords().IsMatch(Words.Plain(Spaced(name))) ? new(Role.Derived) : ParseValue(name);
    }

    /// <summary>The quantities that a title or a sheet's name mentions.</summary>
    public static HashSet<Quantity> QuantitiesIn(string text)
    {
        string plain = Words.Plain(Spaced(text));
        var found = new HashSet<Quantity>();
        foreach ((Quantity quantity, Regex pattern, _) in QuantityNames.Where(known => known.Pattern.IsMatch(plain)))
        {
            found.Add(quantity);
            plain = pattern.Replace(plain, "~");
        }

        return found;
    }

    public static double? ScaleIn(string text) => ScaleWords().Match(Words.Plain(text)) is { Success: true } match
        ? match.Groups["digits"].Success ? NumberText.Parse(Words.Key(match.Groups["digits"].Value).Replace("k", "000", StringComparison.Ordinal), '.')
            : match.Value.Contains("million", StringComparison.Ordinal) ? 1e6 : match.Value.Contains('%', StringComparison.Ordinal) ? 100 : 1e3
        : null;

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

        (Quantity quantity, Regex? named, int rank) = Array.Find(QuantityNames, known => Take(known.Pattern, out _));
        double? scale = Take(ScaleWords(), out string multiple) ? ScaleIn(multiple) : null;
        Sex? sex = Take(SexWords(), out string word) ? Labels.SexOfWord(Words.Key(word)) : null;
        bool plain = PlainValue().IsMatch(Words.Plain(rest).Trim(' ', '(', ')', '[', ']', ',', ':', '.', '-'));
        string left = plain ? "" : Leftovers().Replace(new string(rest), "");
        bool isValue = named is not null || sex is not null || (plain && name != "");
        return new(isValue ? Role.Value : Role.Unknown, rank)
        {
            Quantity = named is null ? null : quantity,
            Sex = sex,
            Rest = isValue ? left : name,
            Scale = scale,
        };
    }

    private static string Spaced(string name) => WordBreaks().Replace(name, " ");

    private static Regex Whole(string pattern) => new($"^(?:{pattern})$", RegexOptions.ExplicitCapture);

    private static Regex Word(string pattern) => new($@"(?<!\p{{L}})(?:{pattern})(?:(?<!\p{{L}})|(?!\p{{L}}))", RegexOptions.ExplicitCapture);

    [GeneratedRegex(@"_|(?<=\p{Ll}{2})(?=\p{Lu})|(?<=\p{L}{2})\.(?=\w)")]
    private static partial Regex WordBreaks();

    [GeneratedRegex(@"[(\[（].*[)\]）]")]
    private static partial Regex Brackets();

    [GeneratedRegex(
        @"\b(?:(?:lower|upper)(?! (?:resp|air|limb|gastro|dig))|ci|lci|uci|lcl|ucl|confidence|se|std|standard|standardi[sz]ed|adjusted|expected"
        + @"|percent|percentage|pct|share|ratio|cumulative|log|ln|rank|unnamed|index|id|agf|flags?|notes?|footnotes?|remarks?|comments?)\b|% of")]
    private static partial Regex DerivedWords();

    [GeneratedRegex(
        @"per (?<digits>10{0,2}(?:[,. ]?000|k)+|100)\b(?: (?:population|persons|people|person.years))?|per (?:thousand|mille|million)"
        + @"|(?:in )?\b(?:thousands|millions)\b|(?<![0-9,.])'?000'?s?(?![0-9-])|(?:x ?|in |(?<=\())1[, ]?000s?(?![0-9,-])|‰|\(%\)")]
    private static partial Regex ScaleWords();

    [GeneratedRegex(
        @"(?<!\p{L})(?:both(?: sexes)?|persons|(?:fe)?males?|(?:wo)?men|femmes|hommes|frauen|manner|weiblich|mannlich|mujeres|hombres"
        + @"|(?<![^ ])[fm](?![^ ]))(?!\p{L})")]
    private static partial Regex SexWords();

    [GeneratedRegex(
        @"^(?:(?:number|num|no|nr|nb|n|#|of|de|counts?|values?|val|obs|observed|actual|registered|estimates?|total|all|sum|in|years|anzahl|nombre"
        + @"|insgesamt|ensemble)(?:[ .()]+|$))*$")]
    private static partial Regex PlainValue();

    [GeneratedRegex(
        @"^(?:[\s:,.-]|\(\s*\)|(?:number of|from|due to|by)\b)+|(?:[\s:,.-]|\(\s*\))+$|(?<=^[\s:,.-]*)\((?=[^()]*\)\s*$)|(?<=^[\s:,.-]*\([^()]*)\)\s*$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Leftovers();
}
