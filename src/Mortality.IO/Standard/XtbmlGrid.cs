namespace Mortality.IO;

/// <summary>What a table is indexed by.</summary>
internal enum XtbmlShape
{
    Age,
    AgeAndDuration,
    AgeAndYear,
}

/// <summary>The checked cells of one Table element, by age and by its second axis. With no second axis, that index is 0.</summary>
internal sealed class XtbmlGrid
{
    private const int OldestAge = 199;

    private readonly InputFile file;
    private readonly XtbmlPart part;
    private readonly Dictionary<(int Age, int Second), double?> values = [];

    public XtbmlGrid(InputFile file, XtbmlPart part, bool isScale)
    {
        (this.file, this.part) = (file, part);
        if (part.Fields.GetValueOrDefault("scalingfactor") is string factor && NumberText.Whole(factor) != 0)
        {
            throw Error($"the table's ScalingFactor is {Words.Quote(factor)}. Only unscaled values can be read: rescale them and set it to 0.");
        }

        (Shape, int ageAxis) = FindShape();
        foreach (XtbmlCell cell in part.Cells)
        {
            Add(cell, cell.Outer is not int outer ? (cell.Inner, 0) : ageAxis == 0 ? (outer, cell.Inner) : (cell.Inner, outer), isScale);
        }

        (int Age, int Second)[] filled = [.. values.Where(pair => pair.Value is not null).Select(pair => pair.Key)];
        Ages = filled.Length > 0 ? (filled.Min(key => key.Age), filled.Max(key => key.Age)) : throw Error("the table has no values. Download it again.");
        Seconds = (filled.Min(key => key.Second), filled.Max(key => key.Second));
        Notes = [.. Mismatch(ageAxis, Ages), .. Shape == XtbmlShape.Age ? [] : Mismatch(1 - ageAxis, Seconds)];
    }

    public XtbmlShape Shape { get; }

    /// <summary>The first and last ages that have a value.</summary>
    public (int First, int Last) Ages { get; }

    /// <summary>The first and last durations or years that have a value.</summary>
    public (int First, int Last) Seconds { get; }

    public IReadOnlyList<string> Notes { get; }

    /// <summary>Whether durations are counted from 0 and not from 1.</summary>
    public bool CountsFromZero => values.Keys.Any(key => key.Second == 0);

    /// <summary>The value of a cell that may be blank. One that is absent between others is refused.</summary>
    public double? Find(int age, int second) => values.TryGetValue((age, second), out double? value) ? value
        : values.Keys.Any(key => key.Age == age && key.Second < second) && values.Keys.Any(key => key.Age == age && key.Second > second) ? Value(age, second)
        : null;

    public double Value(int age, int second) => values.GetValueOrDefault((age, second))
        ?? throw Error($"the table has no value for {Describe((age, second))}. Fill it in: only single years without gaps can be read.");

    public MortalityFileException Error(string problem) => file.Error(problem, part.Line);

    private static string AxisName(Dictionary<string, string> axis) => axis.GetValueOrDefault("axisname") ?? axis.GetValueOrDefault("id", "");

    private (XtbmlShape Shape, int AgeAxis) FindShape()
    {
        string[] kinds = [.. part.Axes.Select(axis => Words.Key(AxisName(axis)) switch
        {
            "age" or "issueage" or "attainedage" or "selectage" or "ageatissue" => "age",
            "duration" or "policyyear" or "policyduration" => "duration",
            "year" or "years" or "calendaryear" => "year",
            _ => "other",
        })];
        int nested = part.Cells.Count(cell => cell.Outer is not null);
        if (part.Axes.Find(axis => axis.GetValueOrDefault("increment") is string step && NumberText.Whole(step) is not (0 or 1)) is { } stepped)
        {
            throw Error($"the axis {Words.Quote(AxisName(stepped))} has steps of {Words.Quote(stepped["increment"])}. Only single years can be read.");
        }

        // An ultimate table may declare the one duration from which it applies.
        return kinds switch
        {
            ["age"] or ["age", "duration"] when nested == 0 => (XtbmlShape.Age, 0),
            ["age", "duration"] or ["duration", "age"] when nested == part.Cells.Count => (XtbmlShape.AgeAndDuration, Array.IndexOf(kinds, "age")),
            ["age", "year"] or ["year", "age"] when nested == part.Cells.Count => (XtbmlShape.AgeAndYear, Array.IndexOf(kinds, "age")),
            _ => throw Error($"the table's axes are ({Words.List(part.Axes.Select(AxisName))}). Its values must be by age, age and duration, or age and year, as declared."),
        };
    }

    private void Add(XtbmlCell cell, (int Age, int Second) key, bool isScale)
    {
        string? problem =
            key.Age is < 0 or > OldestAge || key.Second < 0 || key.Second > (Shape == XtbmlShape.AgeAndYear ? 9999 : OldestAge) ? "is out of range. Correct its t."
            : !values.TryAdd(key, cell.Value) ? "appears twice. Remove one."
            : isScale && cell.Value is <= -1 or >= 1 ? Invariant($"is {cell.Value}. An improvement must be between -1 and 1, such as 0.015 for 1.5% a year.")
            : !isScale && cell.Value is < 0 or > 1 ? Invariant($"is {cell.Value}. A death probability must be from 0 to 1, not a rate per 1,000.")
            : null;
        if (problem is not null)
        {
            throw new MortalityFileException(file.Name, cell.Line, cell.Column, Invariant($"{cell.Value}"), $"the value for {Describe(key)} {problem}");
        }
    }

    private IEnumerable<string> Mismatch(int axis, (int First, int Last) found)
    {
        int? Declared(string name) => NumberText.Whole(part.Axes[axis].GetValueOrDefault(name));
        (int first, int last) = (Declared("minscalevalue") ?? found.First, Declared("maxscalevalue") ?? found.Last);
        return (first, last) == found
            ? []
            : [Invariant($"{file.Name} declares {AxisName(part.Axes[axis])} {first} to {last}, but has values for {found.First} to {found.Last}, which were read.")];
    }

    private string Describe((int Age, int Second) key) => Invariant($"age {key.Age}") + Shape switch
    {
        XtbmlShape.AgeAndDuration => Invariant($", duration {key.Second}"),
        XtbmlShape.AgeAndYear => Invariant($", year {key.Second}"),
        _ => "",
    };
}
