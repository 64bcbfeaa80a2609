namespace Mortality.IO;

/// <summary>What a table is indexed by.</summary>
internal enum XtbmlShape
{
    Age,
    AgeAndDuration,
    AgeAndYear,
}

/// <summary>The meaning of the axes of one Table element.</summary>
/// <param name="Shape">What the values are by.</param>
/// <param name="AgeAxis">The position of the axis of ages.</param>
/// <param name="AgeStep">The years from one age to the next.</param>
internal sealed record XtbmlAxes(XtbmlShape Shape, int AgeAxis, int AgeStep)
{
    public static string Name(Dictionary<string, string> axis) =>
        axis.GetValueOrDefault("axisname") ?? axis.GetValueOrDefault("id", "");

    public static XtbmlAxes Of(InputFile file, XtbmlPart part)
    {
        string[] kinds = [.. part.Axes.Select(Kind)];
        int nested = part.Cells.Count(cell => cell.Outer is not null);

        // An ultimate table may declare the one duration from which it applies.
        XtbmlShape shape = kinds switch
        {
            ["age"] or ["age", "duration"] when nested == 0 => XtbmlShape.Age,
            ["age", "duration"] or ["duration", "age"] when nested == part.Cells.Count => XtbmlShape.AgeAndDuration,
            ["age", "year"] or ["year", "age"] when nested == part.Cells.Count => XtbmlShape.AgeAndYear,
            _ => throw file.Error(
                $"the table's axes are ({Words.List(part.Axes.Select(Name))}). "
                + "Its values must be by age, age and duration, or age and year, as declared.",
                part.Line),
        };
        int ageAxis = Array.IndexOf(kinds, "age");
        if (shape != XtbmlShape.Age && part.Axes[1 - ageAxis] is var second && Step(second) > 1)
        {
            throw file.Error(
                $"the axis {Words.Quote(Name(second))} has steps of {Words.Quote(second["increment"])}. "
                + "Only ages can have steps.",
                part.Line);
        }

        return new(shape, ageAxis, Step(part.Axes[ageAxis]));
    }

    private static int Step(Dictionary<string, string> axis) =>
        Math.Max(NumberText.Whole(axis.GetValueOrDefault("increment")) ?? 1, 1);

    private static string Kind(Dictionary<string, string> axis) => Words.Key(Name(axis)) switch
    {
        "age" or "ages" or "issueage" or "attainedage" or "selectage" or "ageatissue" or "entryage" => "age",
        "duration" or "policyyear" or "policyduration" => "duration",
        "year" or "years" or "calendaryear" => "year",
        var name when IsSlipFor(name, "duration") => "duration",
        _ => "other",
    };

    /// <summary>Whether the two differ by one letter added, dropped or changed, or by two neighbours swapped.</summary>
    private static bool IsSlipFor(string typed, string word)
    {
        int start = typed.AsSpan().CommonPrefixLength(word);
        string left = typed[start..], right = word[start..];
        while (left != "" && right != "" && left[^1] == right[^1])
        {
            (left, right) = (left[..^1], right[..^1]);
        }

        return (left.Length <= 1 && right.Length <= 1) || (right.Length == 2 && left == $"{right[1]}{right[0]}");
    }
}
