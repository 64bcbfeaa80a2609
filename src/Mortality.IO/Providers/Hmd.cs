using System.Text.RegularExpressions;

namespace Mortality.IO;

/// <summary>The Human Mortality Database, and the national databases that copy its layout.</summary>
internal sealed partial class Hmd(TableFile table, Match title, Match fileName) : Provider(table)
{
    private static readonly HashSet<string> Columns = Words.Set("popname year age female male total");

    public override string? Name => title.Success || fileName.Success ? "Human Mortality Database" : null;

    public override string? Population => title.Success ? Words.Key(title.Groups["population"].Value) : null;

    /// <summary>Exposures have two decimals.</summary>
    public override int ExposureRoundsAwayFrom => 100;

    public static Provider? Recognise(TableFile table, ReadOptions _)
    {
        if (Unusable().Match(TitleOf(table)) is { Success: true } unusable)
        {
            throw table.FileError($"the title says {Words.Quote(unusable.Value)}. "
                + "Give deaths, exposure to risk, death rates or life tables by calendar year (period).");
        }

        Match title = Title().Match(TitleOf(table));
        Match fileName = FileName().Match(Words.Plain(table.ContentName));
        return title.Success || fileName.Success || table.Keys.All(Columns.Contains)
            ? new Hmd(table, title, fileName)
            : null;
    }

    public override void Complete(Caption caption)
    {
        string content = (title.Success ? title : fileName).Groups["content"].Value;
        caption.Quantity = Caption.Single(content) ?? caption.Quantity;
        caption.Sex = title.Groups["total"].Success
            ? Sex.Both
            : caption.Sex ?? Labels.SexOfWord(fileName.Groups["sex"].Value);
        caption.Date = content.StartsWith("population", StringComparison.Ordinal)
            ? PopulationDate.StartOfYear
            : caption.Date;
    }

    /// <summary>1959- is the territory before a change, and 1959+ the one after.</summary>
    public override YearLabel? Year(string label) =>
        label is [_, _, _, _, '+' or '-'] && NumberText.Whole(label.AsSpan(0, 4)) is int year
        ? new(label[4] == '+' ? LabelKind.Part : LabelKind.Superseded, year, year, label)
        : null;

    public override void Finish(Observations found)
    {
        foreach (YearLabel change in found.Years.Items.Where(year => year.Kind == LabelKind.Superseded))
        {
            found.Notes.Warn(
                Invariant($"The territory of {found.Name} changes as {change.First} begins, ")
                    + "so the exposure of the year before mixes the two. Use the database's file of exposures.",
                found.TitleDate == PopulationDate.StartOfYear ? 1 : 0,
                years: [change.First - 1]);
        }
    }

    [GeneratedRegex(
        @"^(?<population>.{1,200}?),? (?<content>deaths|exposure to risk|death rates|life tables|population size) "
        + @"\((?:period|lexis|abridged|1-year)[^)]*\)(?<total>[, ]+total)?")]
    private static partial Regex Title();

    [GeneratedRegex(@"(?<content>deaths|exposures|mx)_[15]x[0-9]|(?<sex>[fmb])ltper_")]
    private static partial Regex FileName();

    [GeneratedRegex(@"\(cohort [0-9]+x[0-9]+\)|births \(1-year\)|life expectancy at birth \(period")]
    private static partial Regex Unusable();
}
