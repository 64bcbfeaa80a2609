namespace Mortality.IO;

/// <summary>Decides which kind of standard table an XTbML document holds, and builds it.</summary>
internal sealed class XtbmlTables
{
    /// <summary>A file with more Table elements than this holds several tables.</summary>
    private const int MostParts = 8;

    private readonly XtbmlDocument document;
    private readonly XtbmlContent content;
    private readonly List<XtbmlGrid> grids = [];
    private readonly string description;
    private readonly List<string> notes;
    private readonly List<MortalityWarning> warnings;

    public XtbmlTables(XtbmlDocument document, StandardTableReadOptions options)
    {
        this.document = document;
        List<XtbmlPart> parts = document.Parts;
        if (parts.Count < (options.TableNumber ?? 1))
        {
            throw document.File.Error(parts.Count == 0
                ? "the file has no Table. Download it again."
                : Invariant($"there is no table {options.TableNumber}. The tables are: {Titles()}."));
        }

        List<XtbmlPart> chosen = options.TableNumber is int number ? [parts[number - 1]]
            : parts.Count <= MostParts ? parts
            : throw Several();
        content = new(document, chosen, options.Content);
        try
        {
            chosen.ForEach(Add);
        }
        catch (MortalityFileException) when (chosen.Count > 2)
        {
            throw Several();
        }

        description = (chosen.Count < parts.Count ? chosen[0].Fields : document.Fields)
            .GetValueOrDefault("tabledescription", "");
        notes = [.. content.Notes(description), .. grids.SelectMany(grid => grid.Notes)];
        warnings = [.. content.Warnings];
    }

    public StandardTable Build() => (content.IsScale, grids) switch
    {
        (true, [{ Shape: XtbmlShape.AgeAndDuration } grid]) =>
            throw grid.Error("the scale is by duration. Only scales by age, or by age and year, can be read."),
        (true, [var grid]) => Scale(grid),
        (false, [{ Shape: XtbmlShape.Age } grid]) => Ultimate(grid, content.Name),
        (false, [{ Shape: XtbmlShape.AgeAndYear } grid]) => Generational(grid),
        (false, [var select]) => Select(select, null),
        (false, [{ Shape: XtbmlShape.AgeAndDuration } select, var ultimate]) when Follows(ultimate, select) =>
            Select(select, ultimate),
        (false, [{ Shape: XtbmlShape.Age } ultimate, { Shape: XtbmlShape.AgeAndDuration } select]) =>
            Select(select, ultimate),
        _ => throw Several(),
    };

    private static bool Follows(XtbmlGrid ultimate, XtbmlGrid select) => ultimate.Shape == XtbmlShape.Age
        || (ultimate.Shape == XtbmlShape.AgeAndDuration && ultimate.Seconds == (select.Seconds.Last + 1, select.Seconds.Last + 1));

    private static IEnumerable<double> ByAge(XtbmlGrid grid, int second) =>
        Enumerable.Range(grid.Ages.First, grid.Ages.Last - grid.Ages.First + 1).Select(age => grid.Value(age, second));

    private void Add(XtbmlPart part)
    {
        var grid = new XtbmlGrid(document.File, part, content.IsScale);
        if (grids is [] || !grids[^1].TryJoin(grid))
        {
            grids.Add(grid);
        }
    }

    private void Note(string text)
    {
        if (!notes.Contains(text))
        {
            notes.Add(text);
        }
    }

    private void NoteSteps(XtbmlGrid grid, string how)
    {
        if (grid.HasSteps)
        {
            Note(
                $"{document.File.Name} gives only some ages. Its values are taken to be for one year, "
                + $"and those between were interpolated {how}.");
        }
    }

    /// <summary>The one-year probabilities at every age, for one value of the second axis.</summary>
    private double[] Probabilities(XtbmlGrid grid, int second)
    {
        if (!grid.HasSteps || !content.IsAbridged())
        {
            NoteSteps(grid, "geometrically");
            return [.. ByAge(grid, second)];
        }

        int[] starts = grid.GivenAges;
        int[] ends = [.. starts[1..], starts[^1] + grid.AgeStep];
        double[] single =
            [.. AbridgedTable.SingleAges(starts.Zip(ends, (start, end) => (end - start, grid.Value(start, second))))];
        Note(AbridgedTable.Note);
        if (single[^1] == 1)
        {
            warnings.Add(AbridgedTable.Unclosed(starts[0] + single.Length - 1));
        }

        return starts[0] + single.Length <= AgeGrid.OldestAge
            ? single
            : throw grid.Error("the last group ends beyond any age. Correct its t.");
    }

    private UltimateTable Ultimate(XtbmlGrid grid, string name) =>
        new(name, grid.Ages.First, Probabilities(grid, grid.Seconds.First))
        {
            Description = description,
            Notes = notes,
            Warnings = warnings,
        };

    private SelectTable Select(XtbmlGrid grid, XtbmlGrid? ultimate)
    {
        int shift = grid.CountsFromZero ? 1 : 0;
        UltimateTable? after = ultimate is null ? null : Ultimate(ultimate, $"{content.Name}, ultimate");
        NoteSteps(grid, "geometrically");
        double? Probability(int age, int year) => grid.Find(age, year - shift);
        return new(content.Name, grid.Ages.First, grid.Ages.Last, grid.Seconds.Last + shift, Probability, after)
        {
            Description = description,
            Notes = notes,
        };
    }

    private GenerationalTable Generational(XtbmlGrid grid)
    {
        var years = new YearRange(grid.Seconds.First, grid.Seconds.Last);
        double[][] rows = [.. years.Select(year => Probabilities(grid, year))];
        if (content.MentionsBirthYears())
        {
            Note(
                "The table's years were read as calendar years, though its title mentions births. "
                + "If they are years of birth, ForYear gives a generation.");
        }

        // An abridged year that closes early stays closed.
        int first = grid.Ages.First;
        double Probability(int age, int year) =>
            rows[year - years.First] is var row && age - first < row.Length ? row[age - first] : 1;
        return new(content.Name, first, first + rows.Max(row => row.Length) - 1, years, Probability)
        {
            Description = description,
            Notes = notes,
            Warnings = warnings,
        };
    }

    private ImprovementScale Scale(XtbmlGrid grid)
    {
        bool turned = content.FallsAreNegative();
        if (turned)
        {
            Note($"{document.File.Name} writes a fall in mortality as a negative number, so its signs were turned.");
        }

        NoteSteps(grid, "linearly");
        double Improvement(double value) => turned ? 0 - value : value;
        (int first, int last) = grid.Ages;
        return grid.Shape == XtbmlShape.Age
            ? new(content.Name, first, ByAge(grid, 0).Select(Improvement)) { Description = description, Notes = notes }
            : new(
                content.Name, first, last, new(grid.Seconds.First, grid.Seconds.Last), (age, year) =>
                    Improvement(grid.Value(age, year)))
            {
                Description = description,
                Notes = notes,
            };
    }

    private string Titles() => string.Join(
        "; ", document.Parts.Take(20).Select((part, i) => Invariant($"{i + 1}, {Words.Quote(part.Fields.GetValueOrDefault("tabledescription"))}")));

    private MortalityFileException Several() =>
        document.File.Error(
            $"the file has several tables: {Titles()}. Choose one with StandardTableReadOptions.TableNumber.");
}
