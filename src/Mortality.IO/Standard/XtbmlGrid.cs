namespace Mortality.IO;

/// <summary>
/// The checked cells of one table, by age and by its second axis. With no second axis, that index is 0.
/// </summary>
/// <remarks>An axis has one step, so a table with ages 0, 1, 5, 10 comes as several Table elements.</remarks>
internal sealed class XtbmlGrid
{
    private const int OldestAge = 199;

    private readonly InputFile file;
    private readonly int line;
    private readonly bool isScale;
    private readonly Dictionary<(int Age, int Second), double?> values = [];
    private readonly List<string> notes = [];

    public XtbmlGrid(InputFile file, XtbmlPart part, bool isScale)
    {
        (this.file, line, this.isScale) = (file, part.Line, isScale);
        if (part.Fields.GetValueOrDefault("scalingfactor") is string factor && NumberText.Whole(factor) != 0)
        {
            throw Error($"the table's ScalingFactor is {Words.Quote(factor)}. Only unscaled values can be read: rescale them and set it to 0.");
        }

        (Shape, int ageAxis, AgeStep) = XtbmlAxes.Of(file, part);
        foreach (XtbmlCell cell in part.Cells)
        {
            Add(
                cell,
                cell.Outer is not int outer ? (cell.Inner, 0) : ageAxis == 0 ? (outer, cell.Inner) : (cell.Inner, outer));
        }

        Measure();
        if (AgeStep > 1 && GivenAges.Length > 1
            && !GivenAges.Zip(GivenAges[1..], (age, next) => next - age).Contains(AgeStep))
        {
            throw Error(
                Invariant($"the axis of ages has steps of \"{AgeStep}\", but its values do not. ")
                + "Correct its Increment.");
        }

        NoteMismatch(part.Axes[ageAxis], Ages);
        if (Shape != XtbmlShape.Age)
        {
            NoteMismatch(part.Axes[1 - ageAxis], Seconds);
        }
    }

    public XtbmlShape Shape { get; }

    /// <summary>The declared years between the oldest ages.</summary>
    public int AgeStep { get; private set; }

    /// <summary>Whether any of its ages are declared to be several years apart.</summary>
    public bool HasSteps { get => field || AgeStep > 1; private set; }

    /// <summary>The ages that have a value, rising.</summary>
    public int[] GivenAges { get; private set; } = [];

    /// <summary>The first and last ages that have a value.</summary>
    public (int First, int Last) Ages => (GivenAges[0], GivenAges[^1]);

    /// <summary>The first and last durations or years that have a value.</summary>
    public (int First, int Last) Seconds { get; private set; }

    public IReadOnlyList<string> Notes => notes;

    /// <summary>Whether durations are counted from 0 and not from 1.</summary>
    public bool CountsFromZero => values.Keys.Any(key => key.Second == 0);

    /// <summary>
    /// Takes in the cells of <paramref name="next"/> if it only carries this table on to older ages with another step.
    /// </summary>
    public bool TryJoin(XtbmlGrid next)
    {
        int gap = next.Ages.First - Ages.Last;
        if (next.Shape != Shape || next.Seconds != Seconds || next.AgeStep == AgeStep || gap < 1
            || gap > Math.Max(AgeStep, next.AgeStep))
        {
            return false;
        }

        foreach (((int Age, int Second) key, double? value) in next.values.Where(pair => pair.Key.Age > Ages.Last))
        {
            values[key] = value;
        }

        HasSteps = true;
        AgeStep = next.AgeStep;
        notes.AddRange(next.notes);
        Measure();
        return true;
    }

    /// <summary>
    /// The value of a cell that may be blank, interpolated within a step. One that is absent between others is refused.
    /// </summary>
    public double? Find(int age, int second)
    {
        if (HasSteps && Array.BinarySearch(GivenAges, age) is < 0 and int place)
        {
            return Interpolate(GivenAges[~place - 1], GivenAges[~place], age, second);
        }

        if (values.TryGetValue((age, second), out double? value))
        {
            return value;
        }

        int[] others = [.. values.Keys.Where(key => key.Age == age).Select(key => key.Second)];
        return others.Any(other => other < second) && others.Any(other => other > second)
            ? throw Gap(age, second)
            : null;
    }

    public double Value(int age, int second) => Find(age, second) ?? throw Gap(age, second);

    public MortalityFileException Error(string problem) => file.Error(problem, line);

    private MortalityFileException Gap(int age, int second) =>
        Error($"the table has no value for {Describe((age, second))}. Fill it in.");

    /// <summary>Death probabilities grow geometrically with age, so they are linear in their logarithm.</summary>
    private double? Interpolate(int below, int above, int age, int second)
    {
        if (Find(below, second) is not double low || Find(above, second) is not double high)
        {
            return null;
        }

        double share = (double)(age - below) / (above - below);
        return isScale || low == 0 || high == 0 ? low + share * (high - low) : low * Math.Pow(high / low, share);
    }

    private void Measure()
    {
        (int Age, int Second)[] filled = [.. values.Where(pair => pair.Value is not null).Select(pair => pair.Key)];
        if (filled.Length == 0)
        {
            throw Error("the table has no values. Download it again.");
        }

        GivenAges = [.. filled.Select(key => key.Age).Distinct().Order()];
        Seconds = (filled.Min(key => key.Second), filled.Max(key => key.Second));
    }

    private void Add(XtbmlCell cell, (int Age, int Second) key)
    {
        string? problem =
            key.Age is < 0 or > OldestAge || key.Second < 0 || key.Second > (Shape == XtbmlShape.AgeAndYear ? 9999 : OldestAge) ? "is out of range. Correct its t."
            : !values.TryAdd(key, cell.Value) ? "appears twice. Remove one."
            : isScale && cell.Value is <= -1 or >= 1 ? Invariant($"is {cell.Value}. An improvement must be between -1 and 1, such as 0.015 for 1.5% a year.")
            : !isScale && cell.Value < 0
                ? Invariant($"is {cell.Value}. A death probability must be from 0 to 1. ")
                    + "If the table is an improvement scale, set StandardTableReadOptions.Content."
            : !isScale && cell.Value > 1
                ? Invariant($"is {cell.Value}. A death probability must be from 0 to 1, not a rate per 1,000.")
            : null;
        if (problem is not null)
        {
            throw new MortalityFileException(file.Name, cell.Line, cell.Column, Invariant($"{cell.Value}"), $"the value for {Describe(key)} {problem}");
        }
    }

    private void NoteMismatch(Dictionary<string, string> axis, (int First, int Last) found)
    {
        int first = NumberText.Whole(axis.GetValueOrDefault("minscalevalue")) ?? found.First;
        int last = NumberText.Whole(axis.GetValueOrDefault("maxscalevalue")) ?? found.Last;
        if ((first, last) != found)
        {
            notes.Add(Invariant($"{file.Name} declares {XtbmlAxes.Name(axis)} {first} to {last}, ")
                + Invariant($"but has values for {found.First} to {found.Last}, which were read."));
        }
    }

    private string Describe((int Age, int Second) key) => Invariant($"age {key.Age}") + Shape switch
    {
        XtbmlShape.AgeAndDuration => Invariant($", duration {key.Second}"),
        XtbmlShape.AgeAndYear => Invariant($", year {key.Second}"),
        _ => "",
    };
}
