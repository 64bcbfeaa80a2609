using System.Text.RegularExpressions;

namespace Mortality.IO;

/// <summary>Decides which kind of standard table an XTbML document holds, and builds it.</summary>
internal sealed partial class XtbmlTables(XtbmlDocument document)
{
    private const string ProjectionScaleCode = "22";

    private string Name => Field("tablename") is { Length: > 0 } name ? name : document.File.Name;

    private bool IsScale => Field("contentcode") == ProjectionScaleCode || ScaleContent().IsMatch(Field("contenttype"));

    public StandardTable Build(int? tableNumber)
    {
        List<XtbmlPart> parts = document.Parts;
        if (parts.Count < (tableNumber ?? 1))
        {
            throw document.File.Error(parts.Count == 0 ? "the file has no Table. Download it again." : Invariant($"there is no table {tableNumber}. The tables are: {Titles()}."));
        }

        XtbmlPart[] chosen = tableNumber is int number ? [parts[number - 1]] : parts.Count <= 2 ? [.. parts] : throw Several();
        XtbmlGrid[] grids = [.. chosen.Select(part => new XtbmlGrid(document.File, part, IsScale))];
        string description = chosen.Length < parts.Count ? chosen[0].Fields.GetValueOrDefault("tabledescription", "") : Field("tabledescription");
        var label = new Label(Name, description, [.. Notes(description), .. grids.SelectMany(grid => grid.Notes)]);
        return (IsScale, grids) switch
        {
            (true, [{ Shape: not XtbmlShape.AgeAndDuration } grid]) => Scale(grid, label),
            (false, [{ Shape: XtbmlShape.Age } grid]) => Ultimate(grid, label),
            (false, [{ Shape: XtbmlShape.AgeAndDuration } select]) => Select(select, null, label),
            (false, [{ Shape: XtbmlShape.AgeAndDuration } select, var ultimate]) when Follows(ultimate, select) => Select(select, ultimate, label),
            (false, [{ Shape: XtbmlShape.Age } ultimate, { Shape: XtbmlShape.AgeAndDuration } select]) => Select(select, ultimate, label),
            (_, [var grid]) => throw grid.Error(IsScale
                ? "the scale is by duration. Only scales by age, or by age and year, can be read."
                : "the table is by age and year, but its ContentType is not a projection scale. Read its base table and its scale instead."),
            _ => throw Several(),
        };
    }

    private static bool Follows(XtbmlGrid ultimate, XtbmlGrid select) => ultimate.Shape == XtbmlShape.Age
        || (ultimate.Shape == XtbmlShape.AgeAndDuration && ultimate.Seconds == (select.Seconds.Last + 1, select.Seconds.Last + 1));

    private static IEnumerable<double> ByAge(XtbmlGrid grid) =>
        Enumerable.Range(grid.Ages.First, grid.Ages.Last - grid.Ages.First + 1).Select(age => grid.Value(age, grid.Seconds.First));

    private static UltimateTable Ultimate(XtbmlGrid grid, Label label) =>
        new(label.Name, grid.Ages.First, ByAge(grid)) { Description = label.Description, Notes = label.Notes };

    private static SelectTable Select(XtbmlGrid grid, XtbmlGrid? ultimate, Label label)
    {
        int shift = grid.CountsFromZero ? 1 : 0;
        UltimateTable? after = ultimate is null ? null : Ultimate(ultimate, label with { Name = $"{label.Name}, ultimate" });
        return new(label.Name, grid.Ages.First, grid.Ages.Last, grid.Seconds.Last + shift, (age, year) => grid.Find(age, year - shift), after)
        {
            Description = label.Description,
            Notes = label.Notes,
        };
    }

    private static ImprovementScale Scale(XtbmlGrid grid, Label label) => grid.Shape == XtbmlShape.Age
        ? new(label.Name, grid.Ages.First, ByAge(grid)) { Description = label.Description, Notes = label.Notes }
        : new(label.Name, grid.Ages.First, grid.Ages.Last, new(grid.Seconds.First, grid.Seconds.Last), grid.Value) { Description = label.Description, Notes = label.Notes };

    [GeneratedRegex("projection scale|improvement", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex ScaleContent();

    [GeneratedRegex(@"mortality|\bCSO\b|\bCET\b|life", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex MortalityContent();

    [GeneratedRegex(@"\bALB\b|age last birthday|(?<next>\bAXB\b|age next birthday)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex ShiftedBasis();

    private string Field(string name) => document.Fields.GetValueOrDefault(name, "");

    private IEnumerable<string> Notes(string description)
    {
        if (!IsScale && !MortalityContent().IsMatch(Field("contenttype")))
        {
            yield return $"The content type of {document.File.Name} is {Words.Quote(Field("contenttype"))}; its values were read as death probabilities.";
        }

        if (!IsScale && ShiftedBasis().Match($"{Name} {description}") is { Success: true } basis)
        {
            (string words, string sign) = basis.Groups["next"].Success ? ("next", "-") : ("last", "+");
            yield return $"The table is by age {words} birthday: its age x is on average exact age x {sign} 0.5, but is used as exact age x.";
        }

        if (document.File.CodePageAssumed)
        {
            yield return $"{document.File.Name} is not Unicode and was read as Windows-1252.";
        }
    }

    private string Titles() => string.Join(
        "; ", document.Parts.Take(20).Select((part, i) => Invariant($"{i + 1}, {Words.Quote(part.Fields.GetValueOrDefault("tabledescription"))}")));

    private MortalityFileException Several() => document.File.Error($"the file has several tables: {Titles()}. Choose one with StandardTableReadOptions.TableNumber.");

    private sealed record Label(string Name, string Description, string[] Notes);
}
