using System.Text.RegularExpressions;

namespace Mortality.IO;

/// <summary>What a unit says of its numbers.</summary>
internal enum UnitKind
{
    /// <summary>Nothing, or only a multiple.</summary>
    Silent,
    Count,
    Rate,
    Probability,
    Percent,

    /// <summary>Years, as of a life expectancy or a mean age.</summary>
    Years,
}

/// <summary>A unit, from a column of units, a row of them, or a line above the header.</summary>
/// <param name="Kind">What it says of the numbers.</param>
/// <param name="Scale">The multiple of counts, or the base of rates.</param>
/// <param name="Text">The unit as written.</param>
internal sealed partial record UnitLabel(UnitKind Kind, double? Scale, string Text)
{
    public static UnitLabel None { get; } = new(UnitKind.Silent, null, "");

    /// <param name="plain">The unit in plain words.</param>
    /// <param name="written">The unit as the file has it.</param>
    public static UnitLabel Parse(string plain, string written)
    {
        string unit = Words.Plain(plain).Replace('_', ' ');
        double? scale = HeaderName.ScaleIn(unit) ?? unit.Split(' ', ',')[0] switch
        {
            "tens" => 10,
            "hundreds" => 1e2,
            "thousand" or "ths" or "1000" => 1e3,
            "million" or "mio" => 1e6,
            _ => null,
        };
        Group? kind = Kinds().Match(unit).Groups.Values.FirstOrDefault(group => group.Success && group.Name != "0");
        return new(kind is null ? UnitKind.Silent : Enum.Parse<UnitKind>(kind.Name), scale, written);
    }

    /// <summary>A multiple given as a power of ten.</summary>
    public static UnitLabel Power(string text) =>
        NumberText.Whole(text) is > 0 and < 20 and int power ? new(UnitKind.Silent, Math.Pow(10, power), text) : None;

    public static bool IsRowOfUnits(StoredRow row) => row.Filled.Length > 0 && !(row.Filled.Length == 1 && row[0] != "")
        && row.Filled.All(cell => !NumberText.IsNumber(cell) && UnitWords().IsMatch(Words.Plain(cell)));

    /// <summary>This unit, with what it does not say taken from another.</summary>
    public UnitLabel Or(UnitLabel other) =>
        Kind == UnitKind.Silent
            ? other with { Scale = Scale ?? other.Scale }
            : this with { Scale = Scale ?? other.Scale };

    /// <summary>The first kind that the unit mentions anywhere, so that "deaths per 1,000" is no count.</summary>
    [GeneratedRegex(
        @"^(?:.*?(?<Percent>percent|prozent|\bshare\b|\bratio\b|\bindex\b|^(?:pc|%)$)|.*?(?<Probability>probabilit)"
        + @"|.*?(?<Rate>\brates?\b|\b(?:per|je|pour|por) (?:[0-9]|thousand|million)|^rt$|‰)"
        + @"|(?<Years>\(?(?:in )?(?:years?|yrs?|jahre|annees)\)?$)|(?<Count>\(?(?:number|counts?|persons?|people"
        + @"|deaths|anzahl|nombre|nr|no\.?)\b))")]
    private static partial Regex Kinds();

    [GeneratedRegex(
        @"^[(\[]?(?:-|%|(?:in )?years?|yrs?|counts?|n|no\.?|numbers?|persons|people|deaths|person.years|text"
        + @"|code|rates?|percent(?:age)?|probability|(?:in )?thousands|'?000s?|(?:rate )?per .*|anzahl|ziffer|jahre"
        + @"|prozent|nombre)[)\]]?$")]
    private static partial Regex UnitWords();
}
