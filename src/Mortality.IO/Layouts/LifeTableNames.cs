using System.Text.RegularExpressions;

namespace Mortality.IO;

/// <summary>
/// The names of a life table's functions. Their "deaths" and "years lived" are not those of a real population.
/// </summary>
internal static partial class LifeTableNames
{
    /// <summary>The letter of the function that a name gives, by symbol or in words; null if it gives none.</summary>
    /// <remarks>Case matters: l is survivors and L is years lived.</remarks>
    public static char? LetterOf(string name)
    {
        string plain = Words.Plain(name);
        if (name.Length > 300 || HeaderWords.Derived().IsMatch(plain))
        {
            return null;
        }

        if (Symbol().Match(name) is { Success: true } symbol)
        {
            return symbol.Groups["letter"].Value.Replace('Q', 'q')[0];
        }

        Match words = InWords().Match(plain);
        return words.Groups.Values.FirstOrDefault(group => group.Success && group.Name != "0")?.Name[0];
    }

    /// <summary>The function's meaning, with the sex and multiple that <paramref name="name"/> gives.</summary>
    public static HeaderName Meaning(char letter, string name)
    {
        Quantity? quantity = letter switch
        {
            'm' => Quantity.Rate,
            'q' => Quantity.Probability,
            'a' => Quantity.YearsBeforeDeath,
            'l' => Quantity.Survivors,
            'e' => Quantity.Expectancy,
            'L' => Quantity.YearsLived,
            _ => null,
        };
        return quantity is null ? new(Role.Derived) : HeaderName.Of(quantity.Value) with
        {
            Sex = Caption.SexIn(name.Replace('_', ' ')),
            Scale = letter is 'm' or 'q' ? HeaderName.ScaleIn(name) : null,
        };
    }

    /// <summary>What a label in a column of measures means.</summary>
    public static HeaderName Measure(string label) => LetterOf(label) is char letter
        ? Meaning(letter, label)
        : HeaderName.Parse(label);

    [GeneratedRegex(
        @"(?<![A-Za-z0-9])n?(?:(?<letter>[mqpldeaLTS])(?:_?x| ?\(x(?:, ?n)?\))|(?<letter>[qQ]) ?\(x, ?x ?\+ ?1\))"
        + "(?![A-Za-z0-9])")]
    private static partial Regex Symbol();

    [GeneratedRegex(
        @"(?<p>probability of surviv|survival (?:probability|ratio)|uberlebenswahrsch)"
        + @"|(?<l>\bsurvivors\b|\bsurviving\b|left alive|uberlebende|survivants|supervivientes|sopravviventi)"
        + @"|(?<e>life expectancy|expectation of life|lebenserwartung|esperance de vie|esperanza de vida"
        + @"|speranza di vita)|(?<d>number (?:of people )?dying|deaths between|defunciones teoricas)"
        + @"|(?<T>years lived (?:above|after|beyond)|total (?:number of )?(?:person|life).years)"
        + @"|(?<L>years lived between|poblacion estacionaria)")]
    private static partial Regex InWords();
}
