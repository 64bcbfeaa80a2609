using System.Text.RegularExpressions;

namespace Mortality.IO;

/// <summary>Where a label stands: the name of its column, if it is in one, and how to refuse it.</summary>
internal sealed record LabelPlace(string? Column, Func<string, MortalityFileException> Error);

/// <summary>
/// Turns labels into their positions among those of the file: by the caller's map, the provider, and plain words.
/// </summary>
internal sealed partial class LabelReader(Observations found, Provider provider, LabelMap map)
{
    /// <summary>The number of a label whose rows the caller leaves out.</summary>
    public const int LeftOut = -1;

    public const int UnknownSex = -2;

    private const string MapIt = "Map any other label with ReadOptions.Labels.";

    /// <summary>A width of so many years is a way to write an open group.</summary>
    private const int OpenWidth = 99;

    private readonly HashSet<string> sexLetters = [];

    /// <summary>The weeks, months or quarters into which the years are divided; null if they are not.</summary>
    private ExtraColumn? seasons;

    /// <summary>Whether a label such as 2001-02 is a month, and not two years.</summary>
    private bool hasNumberedMonths;

    /// <summary>A label in plain words; null if the caller leaves its rows out.</summary>
    public string? Plain(Role role, string label, string? column, Func<string, bool>? fits = null) =>
        map.Map(label, column, fits) is string mapped ? mapped == "" ? null : mapped : provider.PlainLabel(role, label);

    /// <summary>
    /// The value of a <see cref="Mortality.Sex"/>, <see cref="UnknownSex"/> or <see cref="LeftOut"/>.
    /// </summary>
    public int Sex(string label, LabelPlace place)
    {
        if (Plain(
            Role.Sex,
            label,
            place.Column,
            text => Labels.ParseSex(text) is not null || Labels.IsUnknown(text)) is not string text)
        {
            return LeftOut;
        }

        sexLetters.Add(text.ToUpperInvariant());
        if (sexLetters.Contains("H") && sexLetters.Contains("M"))
        {
            throw place.Error(
                "The file has both H and M, so M may be mujer and not male. Map each with ReadOptions.Labels.");
        }

        Sex? sex = text is "H" or "h"
            ? Mortality.Sex.Male
            : Labels.ParseSex(text, place.Column) ?? Labels.ParseSex(Labels.WithoutFootnote(text));

        // A total may repeat the name of its column, as in "Sex - total".
        if (sex is null && Words.Key(text) == Words.Key(place.Column) + "total")
        {
            sex = Mortality.Sex.Both;
        }


        return (int?)sex ?? (Labels.IsUnknown(text) || text is "9"
            ? UnknownSex
            : throw place.Error(
                $"It must be a sex: female, male, both, F, M, 1 (male), 2 (female) or 3 (both). {MapIt}"));
    }

    /// <summary>Learns from some labels of years whether they are weeks, months or quarters, and tells.</summary>
    public bool FindSeasons(IEnumerable<string> labels, string? column)
    {
        string[] plain = [.. labels.Distinct().Select(label => PlainYear(label, column))];
        hasNumberedMonths |= Seasons.AreNumberedMonths(plain);
        Season? first = plain.Select(label => Seasons.Parse(label, hasNumberedMonths)).OfType<Season>()
            .FirstOrDefault();
        seasons ??= first is null ? null : found.Extras.Column(first.Unit, ExtraKind.Season);
        return seasons is not null;
    }

    /// <summary>The number of a label's season among the further labels; -1 if the years are not divided.</summary>
    /// <remarks>A year among its months is their total, and must not be added to them.</remarks>
    public int SeasonOf(string label, string? column)
    {
        Season? season = Seasons.Parse(PlainYear(label, column), hasNumberedMonths);
        return seasons is null
            ? -1
            : found.Extras.Number(seasons, season?.Unit == seasons.Name ? season.Part : "total");
    }

    public int NoYear() => found.Years.Add("", YearLabel.None);

    public int Year(string label, LabelPlace place, bool fromTitle = false)
    {
        if (Plain(Role.Year, label, place.Column, AxisRow.IsYear) is not string text)
        {
            return LeftOut;
        }

        // Where the seasons are counted, the count tells whether their year is whole.
        Season? season = Seasons.Parse(text, hasNumberedMonths);
        bool counted = season is not null && season.Unit == seasons?.Name;
        text = counted ? season!.Year : text;
        bool partial = (season is not null && !counted) || PartOfYear().IsMatch(Words.Plain(text));
        string bare = partial ? FirstYear().Match(text).Value : Labels.WithoutFootnote(text);
        YearLabel year = provider.Year(text) ?? (Labels.ParseYears(text) ?? Labels.ParseYears(bare)) switch
        {
            ( >= 0 and int first, <= 9999 and int last) => new(LabelKind.Part, first, last, text),
            null when Labels.SaysTotal(text) => new(LabelKind.Total, 0, 0, text),
            null when Labels.IsUnknown(text) => new(LabelKind.Unknown, 0, 0, text),
            _ => throw place.Error($"It must be a calendar year of at most four digits, such as 2019. {MapIt}"),
        };
        return found.Years.Add(text, year with { IsPartial = partial || year.IsPartial, IsFromTitle = fromTitle });
    }

    public int NoAge() => found.Ages.Add("", new(LabelKind.Total, default, "0+"));

    public int Age(string label, LabelPlace place)
    {
        string? mapped = map.Map(label, place.Column, AgeText.IsLabel);
        if (mapped == "")
        {
            return LeftOut;
        }

        string text = mapped ?? provider.PlainLabel(Role.Age, label);
        AgeItem age = AgeText.Parse(text) switch
        {
            { Start: <= AgeGrid.OldestAge, End: null or <= AgeGrid.OldestAge or AgeLabel.Open } group =>
                new(LabelKind.Part, group, text),
            { Start: <= AgeGrid.OldestAge, End: 1000 } group =>
                new(LabelKind.Part, group with { End = AgeLabel.Open }, text),
            null when AgeText.KindOf(text) is LabelKind kind => new(kind, default, text),
            null when AgeLabel.LooksLikeDate(text) => throw place.Error(AgeText.MangledAdvice),
            { Start: > 30_000 and < 60_000 } => throw place.Error(AgeText.MangledAdvice),
            { Start: 999 } => throw place.Error(
                "If that is a code for an unknown age, map it to \"unknown\" with ReadOptions.Labels."),
            _ => throw place.Error(
                Invariant($"It must be an age in whole years up to {AgeGrid.OldestAge}, or a group such as <1, ")
                + "1-4 or 85+. Map it to a group with ReadOptions.Labels, or to an empty text to leave its rows out."),
        };
        return found.Ages.Add(mapped is null ? text : $"{label}={text}", age with { IsMapped = mapped is not null });
    }

    /// <summary>
    /// The label of a group whose width or last age has a column of its own. An empty end is an open group.
    /// </summary>
    public string Span(string first, string second, bool isWidth, LabelPlace secondPlace)
    {
        if (NumberText.Whole(first) is not int start)
        {
            return first;
        }

        int? end = NumberText.Whole(second);
        if (end is null && !NumberText.IsMissing(second)
            && Words.Plain(second) is not ("+" or "inf" or "infinity" or "∞" or "open"))
        {
            throw secondPlace.Error("It must be a whole number of years, or empty for an open group.");
        }

        long? last = isWidth ? (long)start + end - 1 : end;
        bool open = end is null or < 0 || last >= AgeGrid.OldestAge
            || (isWidth && end >= OpenWidth && !provider.IsExact);
        return open ? Invariant($"{start}+") : Invariant($"{start}-{last}");
    }

    /// <param name="label">The cause's name.</param>
    /// <param name="code">The code beside it; empty if there is none.</param>
    /// <param name="byCode">Whether the code, and not the name, tells causes apart.</param>
    /// <param name="place">Where the name stands.</param>
    public int Cause(string label, string code, bool byCode, LabelPlace place)
    {
        string? mapped = map.Map(label, place.Column, target => Labels.SexOfWord(Words.Key(target)) is null)
            ?? map.Map(code, null);
        if (mapped == "")
        {
            return LeftOut;
        }

        CauseLabel cause = mapped is null
            ? provider.Cause(label == "" ? code : label, code == "" ? null : code)
            : new(mapped);
        if (string.IsNullOrWhiteSpace(cause.Name))
        {
            throw place.Error(
                "Every row needs a cause. Write \"unknown\" for deaths of unknown cause, or \"all\" for a total.");
        }

        bool merged = map.IsTarget(cause.Name);
        string key = byCode && code != "" && !merged ? $"\0{code}" : cause.Name;
        if (!found.Causes.TryFind(key, out int position))
        {
            return found.Causes.AddSpelling(key, cause with { IsMerged = merged, Codes = merged ? null : cause.Codes });
        }

        if (found.Causes[position].Codes is string earlier && cause.Codes is not null && cause.Codes != earlier)
        {
            found.Causes[position] = found.Causes[position] with { Codes = null };
        }

        return position;
    }

    [GeneratedRegex(
        @"[0-9]{4}.*\b(?:partial|incomplete|to date|ytd|so far|part year|(?:first|1st) half|h[12]\b|jan\w* ?(?:-"
        + @"|to) ?(?!dec)[a-z]{3})")]
    private static partial Regex PartOfYear();

    [GeneratedRegex("[0-9]{4}")]
    private static partial Regex FirstYear();

    private string PlainYear(string label, string? column) => Plain(Role.Year, label, column, AxisRow.IsYear) ?? "";
}
