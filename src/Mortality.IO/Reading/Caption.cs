using System.Text.RegularExpressions;

namespace Mortality.IO;

/// <summary>What the title, the sheet's name and the file's name say about the numbers.</summary>
internal sealed partial class Caption
{
    private readonly bool isPerHead, scalesExposure, namesNothing;

    public Caption(TableFile table)
    {
        string[] lines = [table.SheetName ?? "", .. table.Above.Select(row => string.Join(' ', row.Where(cell => cell != "")))];
        string title = string.Join(' ', lines.Skip(1));
        Match database = DatabaseTitle().Match(Words.Plain(title)), named = DatabaseFileName().Match(Words.Plain(table.Name));
        if (Unusable().Match(Words.Plain(title)) is { Success: true } unusable)
        {
            throw table.FileError(
                $"the title says {Words.Quote(unusable.Value)}. Give deaths, exposure to risk, death rates or life tables by calendar year (period).");
        }

        Population = database.Success ? Words.Key(database.Groups["population"].Value) : null;
        string[] sources = [database.Groups["content"].Value, table.SheetName ?? "", title, named.Groups["content"].Value];
        Quantity = sources.Select(Single).FirstOrDefault(quantity => quantity is not null);
        Scale = HeaderName.ScaleIn(title);
        isPerHead = Words.Plain(title).Contains("per ", StringComparison.Ordinal);
        (scalesExposure, namesNothing) = (ScaledExposure().IsMatch(Words.Plain(title)), HeaderName.QuantitiesIn(title).Count == 0);
        Sex = database.Groups["total"].Success ? Mortality.Sex.Both
            : lines.Reverse().Select(SexIn).FirstOrDefault(sex => sex is not null) ?? Labels.SexOfWord(named.Groups["sex"].Value);
        Year = NumberText.Whole(table.SheetName) is >= 1000 and <= 9999 and int year ? year : null;
    }

    public Quantity? Quantity { get; }

    public Sex? Sex { get; }

    public int? Year { get; }

    /// <summary>The multiple that the title states: "in thousands", or "per 100,000".</summary>
    public double? Scale { get; }

    /// <summary>The population in a title of the Human Mortality Database's kind, as a key.</summary>
    public string? Population { get; }

    /// <summary>The one sex that a line names.</summary>
    public static Sex? SexIn(string line) =>
        SexWords().Matches(Words.Plain(line)).Select(match => Labels.SexOfWord(Words.Key(match.Value))).Distinct().ToArray() is [Sex only] ? only : null;

    /// <summary>The one quantity that a text names. In "deaths per 1,000 population" the population is not a second.</summary>
    public static Quantity? Single(string text)
    {
        HashSet<Quantity> found = HeaderName.QuantitiesIn(text);
        if (found.Count > 1 && (HeaderName.ScaleIn(text) is not null || found.Contains(IO.Quantity.Rate))
            && Words.Plain(text).Contains(" per ", StringComparison.Ordinal))
        {
            return found.Contains(IO.Quantity.Probability) ? IO.Quantity.Probability : IO.Quantity.Rate;
        }

        return found.Count == 1 ? found.First() : null;
    }

    /// <summary>The title's multiple, if it clearly belongs to a column of <paramref name="quantity"/>.</summary>
    /// <param name="quantity">What the column holds.</param>
    /// <param name="named">Whether the column's own name says so.</param>
    public double? ScaleOf(Quantity quantity, bool named) => (quantity switch
    {
        IO.Quantity.Rate or IO.Quantity.Probability => isPerHead,
        > IO.Quantity.Exposure => false,
        _ => !isPerHead && (quantity == Quantity || (namesNothing && !named) || (quantity == IO.Quantity.Exposure && scalesExposure)),
    }) ? Scale : null;

    [GeneratedRegex(@"(?<!and )(?:population|exposure)s?(?: is| are)?[ ,(]+(?:in )?(?:thousands|millions|'000)")]
    private static partial Regex ScaledExposure();

    [GeneratedRegex(
        @"^(?<population>.{1,200}?),? (?<content>deaths|exposure to risk|death rates|life tables) \((?:period|lexis)[^)]*\)(?<total>[, ]+total)?")]
    private static partial Regex DatabaseTitle();

    [GeneratedRegex(@"(?<content>deaths|exposures|mx)_[15]x[0-9]|(?<sex>[fmb])ltper_")]
    private static partial Regex DatabaseFileName();

    [GeneratedRegex(@"\(cohort [0-9]+x[0-9]+\)|population size \((?:abridged|1-year)\)|births \(1-year\)|life expectancy at birth \(period")]
    private static partial Regex Unusable();

    [GeneratedRegex(@"(?<!\p{L})(?:both sexes|(?:fe)?males?|(?:wo)?men|femmes|hommes|frauen|manner|mujeres|hombres|^persons$)(?!\p{L})")]
    private static partial Regex SexWords();
}
