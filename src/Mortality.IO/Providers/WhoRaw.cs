using System.Text.RegularExpressions;

namespace Mortality.IO;

/// <summary>The raw files of the WHO Mortality Database: deaths or population in 26 numbered columns.</summary>
/// <remarks>
/// A wider group stands in its first column and the others are blank, so the filled columns give the groups.
/// </remarks>
internal sealed partial class WhoRaw : Provider
{
    /// <summary>
    /// Column 1 is all ages and 26 is unknown. Between them are the ages 0 to 4 singly, then fives up to 95+.
    /// </summary>
    private const int AllAges = 1, Unknown = 26;

    /// <summary>The chapters of the condensed list 101. Its other numbers up to 1103 are their parts.</summary>
    private static readonly Dictionary<string, string> Chapters =
        ("1001:A00-B99 1026:C00-D48 1048:D50-D89 1051:E00-E88 1055:F01-F99 1058:G00-G98 1062:H00-H57 1063:H60-H93 "
        + "1064:I00-I99 1072:J00-J98 1078:K00-K92 1082:L00-L98 1083:M00-M99 1084:N00-N98 1087:O00-O99 1092:P00-P96 "
        + "1093:Q00-Q99 1094:R00-R99 1095:V01-Y89").Split(' ').ToDictionary(item => item[..4], item => item[5..]);

    private readonly string?[,] groups = new string?[Unknown + 1, Unknown + 1];
    private readonly int list;
    private readonly int[] subnational, columnsByNumber, numbersByColumn;
    private readonly string quantity;
    private bool hasOlderList;

    private WhoRaw(TableFile table, ReadOptions options, string quantity)
        : base(table)
    {
        this.quantity = quantity;
        columnsByNumber =
            [.. Enumerable.Range(0, Unknown + 1).Select(number => ColumnOf(table, Invariant($"{quantity}{number}")))];
        numbersByColumn = [.. table.Keys.Select((_, column) => Array.IndexOf(columnsByNumber, column))];
        if (Array.IndexOf(columnsByNumber, -1, AllAges) is > 0 and int lost)
        {
            throw table.FileError(Invariant(
                $"the WHO's age column {lost} is missing, so the groups cannot be told. Get the whole file."));
        }

        list = ColumnOf(table, "list");
        int[] parts = [ColumnOf(table, "admin1"), ColumnOf(table, "subdiv")];
        subnational = [.. parts.Where(
            column => column >= 0 && !options.Where.Keys.Any(name => Words.Key(name) == table.Keys[column]))];
    }

    public override string Name => "WHO Mortality Database";

    public override bool AbsentIsZero => true;

    public override bool CausesAreExclusive => !hasOlderList;

    public override bool AgesVaryByRow => true;

    public override bool MayFillDown => false;

    public override string FilterAdvice => "Only national rows are read, unless Admin1 or SubDiv is named. ";

    public static Provider? Recognise(TableFile table, ReadOptions options) =>
        Has(table, "frmat deaths1") ? new WhoRaw(table, options, "deaths")
        : Has(table, "frmat pop1") ? new WhoRaw(table, options, "pop")
        : null;

    public override bool KeepsRow()
    {
        foreach (int column in subnational)
        {
            if (!Table[column].IsEmpty)
            {
                return false;
            }
        }

        return true;
    }

    public override string? AgeOf(int column)
    {
        int number = numbersByColumn[column];
        if (Table[column].IsEmpty)
        {
            return null;
        }

        int next = number + 1;
        while (next < Unknown && Table[columnsByNumber[next]].IsEmpty)
        {
            next++;
        }

        return groups[number, Math.Min(next, Unknown)] ??= Group(number, next);
    }

    public override CauseLabel Cause(string name, string? code)
    {
        ReadOnlySpan<char> revision = list < 0 ? "104" : Table[list];
        if (revision is "103" or "104" or "10M")
        {
            return new(name) { IsTotal = Words.Key(name) == "aaa" };
        }

        if (revision is "101")
        {
            bool isPart = !Chapters.ContainsKey(name) && NumberText.Whole(name) is > 1000 and <= 1103;
            return new(name, Chapters.GetValueOrDefault(name))
            {
                IsTotal = name == "1000",
                Within = isPart
                ? "A00-Y89"
                : null
            };
        }

        // The lists of earlier revisions nest, and their A001 or B05 is no ICD-10 code.
        hasOlderList = true;
        return new(name) { IsTotal = OlderTotal().IsMatch(name), IsUncoded = true };
    }

    protected override string? PlainName(string key, int column) => numbersByColumn[column] switch
    {
        >= AllAges and <= Unknown and int number => $"{quantity} {Group(number, number + 1)}",
        _ when key is "frmat" or "imfrmat" or "list" or "lb" or "admin1" or "subdiv" => HeaderRow.Ignored,
        _ => key.StartsWith("imdeaths", StringComparison.Ordinal) ? HeaderRow.Ignored : null,
    };

    private static int StartOf(int number) => number <= 6 ? number - 2 : 5 * (number - 6);

    private static string Group(int number, int next) =>
        number == AllAges ? "all ages"
        : number == Unknown ? "unknown"
        : new AgeLabel(StartOf(number), next >= Unknown ? AgeLabel.Open : StartOf(next)) is var group
            && group.End == group.Start + 1
            ? Invariant($"{group.Start} to <{group.End}")
            : group.ToString();

    [GeneratedRegex("^(?:[A-Z]{1,2}0+|UE00|AAA)$")]
    private static partial Regex OlderTotal();
}
