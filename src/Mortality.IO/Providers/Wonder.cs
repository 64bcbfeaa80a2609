using System.Text.RegularExpressions;

namespace Mortality.IO;

/// <summary>
/// CDC WONDER. The query below an export alone tells the years, sex and causes that its rows are not split by.
/// </summary>
internal sealed partial class Wonder(TableFile table) : Provider(table)
{
    private readonly Dictionary<string, string> parameters = [];
    private readonly int notes = ColumnOf(table, "notes");

    public override string Name => "CDC WONDER";

    public override bool AddsRows => true;

    public override bool MayFillDown => false;

    /// <summary>An absent row is a zero only if zeros were hidden and suppressed rows were not.</summary>
    public override bool AbsentIsZero =>
        Words.Key(Get("showzerovalues")) == "false" && Words.Key(Get("showsuppressed")) == "true";

    public override string AbsenceAdvice => " WONDER hides both zero and suppressed rows unless asked to show them.";

    /// <summary>
    /// A death has one underlying code, so A09 does not hold A09.0. The lists of selected causes do nest.
    /// </summary>
    public override bool CausesAreExclusive { get; } =
        table.Keys.Any(key => key.EndsWith("causeofdeathcode", StringComparison.Ordinal));

    /// <summary>An export has a column of notes, and keys that each have a column of codes.</summary>
    public static Provider? Recognise(TableFile table, ReadOptions options)
    {
        if (!Has(table, "deaths") || !table.Keys.Any(key => key != "" && Has(table, key + "code"))
            || !(Has(table, "notes") || Has(table, "cruderate")))
        {
            return null;
        }

        int multiple = Array.FindIndex(table.Keys, MultipleCause().IsMatch);
        return multiple < 0 || options.Causes.Count > 0 ? new Wonder(table) : throw table.HeaderError(
            multiple,
            "multiple causes count a death once for each mention. Group by the underlying cause, or choose one with ReadOptions.Causes.");
    }

    public override bool IsTotalRow() => notes >= 0 && !Table[notes].IsEmpty && Labels.IsTotal(Table[notes]);

    /// <summary>The code of the group under 1 is 1.</summary>
    public override string PlainLabel(Role role, string label) =>
        role == Role.Age && label == "1"
            && Table.Keys.Any(key => key.EndsWith("agegroupscode", StringComparison.Ordinal)) ? "<1" : label;

    /// <summary>The causes that WONDER ranks are marked with #.</summary>
    public override CauseLabel Cause(string name, string? code) => new(name.TrimStart('#').Trim(), code);

    public override void Finish(Observations found)
    {
        ReadQuery();
        found.OnlyCause = parameters.Where(item => CauseFilter().IsMatch(item.Key)).Select(item => item.Value)
            .FirstOrDefault();
        if (found.Sexes.Count == 0 && Caption.SexIn(Get("gender") ?? Get("sex") ?? "") is Sex sex)
        {
            found.Sexes.Add(sex);
        }

        string? ages = parameters.Where(item => item.Key.Contains("yearage", StringComparison.Ordinal))
            .Select(item => item.Value).FirstOrDefault();
        found.Notes.Warn(
            $"{found.Name} covers only the ages {Words.Quote(ages)}, though its one group is 0+.",
            ages is null || found.HasAges ? 0 : 1);
        string asked = Get("yearmonth") ?? Get("year") ?? Get("dataset") ?? "";
        if (found.Years.TryFind("", out int undated) && QueriedYears(asked) is YearLabel years)
        {
            found.Years[undated] = years;
        }

        // A query can take single months of a year.
        foreach (IGrouping<string, Match> months in Month().Matches(asked).GroupBy(month => month.Groups["year"].Value)
            .Where(year => year.Count() < 12))
        {
            foreach ((int i, YearLabel label) in found.Years.Items.Index().ToList())
            {
                int year = NumberText.Whole(months.Key)!.Value;
                found.Years[i] = label with
                {
                    IsPartial = label.IsPartial
                    || (label.First <= year && year <= label.Last)
                };
            }
        }
    }

    [GeneratedRegex(@"^([A-Z0-9][A-Za-z0-9 /&,()-]{2,80}):\s*(.*)$")]
    private static partial Regex Parameter();

    [GeneratedRegex(@"\b(?:19|20)[0-9]{2}\b")]
    private static partial Regex Year();

    [GeneratedRegex(@"\b[A-Z][a-z]{2,3}\.?, (?<year>[0-9]{4})")]
    private static partial Regex Month();

    [GeneratedRegex("icd|cause|injury")]
    private static partial Regex CauseFilter();

    [GeneratedRegex("^(?:mcd|multiplecause)")]
    private static partial Regex MultipleCause();

    private string? Get(string name) => parameters.GetValueOrDefault(name);

    private void ReadQuery()
    {
        string name = "";
        IEnumerable<string> query =
            Table.Remarks.SkipWhile(line => !line.StartsWith("Dataset", StringComparison.OrdinalIgnoreCase));
        foreach (string line in query.TakeWhile(line => !line.StartsWith("--", StringComparison.Ordinal)))
        {
            // A long list runs on over several lines.
            Match match = Parameter().Match(line);
            name = match.Success ? Words.Key(match.Groups[1].Value) : name;
            parameters[name] = match.Success ? match.Groups[2].Value : $"{Get(name)} {line}";
        }
    }

    /// <summary>
    /// The years that were asked for, or else those of the data set, which may run up to the day of the query.
    /// </summary>
    private YearLabel? QueriedYears(string asked)
    {
        bool openEnded = asked.Contains("through Last", StringComparison.OrdinalIgnoreCase);
        string date = openEnded ? Table.Remarks.FirstOrDefault(
            line => line.StartsWith("Query Date", StringComparison.OrdinalIgnoreCase)) ?? "" : "";
        int[] years =
            [.. Year().Matches($"{asked} {date}").Select(match => NumberText.Whole(match.Value)!.Value).Distinct()];
        if (years.Length == 0 || (openEnded && date == ""))
        {
            return null;
        }

        bool partial = openEnded || asked.Contains("partial", StringComparison.OrdinalIgnoreCase);
        return new(LabelKind.Part, years.Min(), years.Max(), asked) { IsPartial = partial };
    }
}
