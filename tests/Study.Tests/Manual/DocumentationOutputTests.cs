using System.Globalization;
using System.Text.RegularExpressions;

namespace Study.Tests.Manual;

/// <summary>
/// The output and the charts on the pages are what their code gives. With MORTALITY_UPDATE_DOCS set to "all", or to
/// names of pages such as "tutorial.md,data.md", the test rewrites those pages and their charts instead.
/// </summary>
public partial class DocumentationOutputTests
{
    private static readonly string[] Updated = (Environment.GetEnvironmentVariable("MORTALITY_UPDATE_DOCS") ?? "")
        .Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

    private readonly List<string> faults = [];

    [Fact]
    public async Task OutputAndCharts_AreWhatTheCodeGives()
    {
        Page[] pages = [.. Page.All().Where(IsChosen)];
        pages.Should().NotBeEmpty();
        Shown[] outputs = [.. pages.SelectMany(OutputsOf)];
        Picture[] charts = [.. pages.SelectMany(ChartsOf)];
        Shown[] commands = [.. outputs.Where(shown => shown.Example.Language != "csharp")];
        string[] first = [.. commands.Select(shown => shown.Source.Snippet).Distinct()];
        IEnumerable<string> all = outputs.Select(shown => shown.Source.Snippet)
            .Concat(charts.Select(chart => chart.Snippet));

        // A command waits for its snippet's files. The two take about as long as all the rest, which run beside them.
        using var run = new SnippetRun();
        Task rest = Task.Run(() => run.Run([.. all.Except(first)]));
        run.Run(first);
        Dictionary<Shown, string> findings = commands.ToDictionary(
            shown => shown, shown => run.OutputOf(shown.Example.Code.Value, shown.Source.Snippet));
        await rest;

        foreach (IGrouping<Page, Shown> page in outputs.GroupBy(shown => shown.Example.Page))
        {
            CheckOutputs(page.Key, page, shown => findings.GetValueOrDefault(shown) ?? run.OutputOf(shown.Source));
        }

        foreach (Picture chart in charts)
        {
            CheckChart(chart, run);
        }

        Assert.True(faults.Count == 0, string.Join("\n\n", faults));
    }

    [Fact]
    public void FirstExample_OfEachPage_ShowsItsOutputOrItsChart()
    {
        IEnumerable<string> silent =
            from page in Page.All()
            where page.Name.StartsWith("docs/", StringComparison.Ordinal)
            let first = page.Examples.FirstOrDefault(example => example.Language == "csharp")
            where first is { Output.Success: false } && !ChartsOf(page).Any(chart => Writes(first, chart.Path))
            select page.Name;
        string.Join(", ", silent).Should().BeEmpty("a text block of output should follow the first example");
    }

    [Theory]
    [InlineData("<path d=\"M 10.51,3\"/>", true)]
    [InlineData("<path d=\"M 10.7,3\"/>", false)]
    [InlineData("<path d=\"L 10.5,3\"/>", false)]
    public void Charts_MayDifferOnlyByRounding(string other, bool same) =>
        LookAlike("<path d=\"M 10.5,3\"/>", other).Should().Be(same);

    private static bool IsChosen(Page page) =>
        Updated is [] or ["all"] || Updated.Contains(Path.GetFileName(page.Name));

    /// <summary>C# shows what its own lines print. A command runs among the files of the C# above it.</summary>
    private static IEnumerable<Shown> OutputsOf(Page page)
    {
        Excerpt latest = null;
        foreach (Example example in page.Examples)
        {
            bool isCode = example.Language == "csharp";
            latest = isCode ? Excerpt.Find(example.Code.Value) : latest;
            bool isCommand = example.Code.Value.StartsWith("mortality ", StringComparison.Ordinal);

            // Code that is not in the snippets fails a test of its own.
            if (example.Output.Success && latest is not null && (isCode || isCommand))
            {
                yield return new(example, latest);
            }
        }
    }

    /// <summary>The pictures that the page's own code writes.</summary>
    private static IEnumerable<Picture> ChartsOf(Page page) =>
        from link in page.Links
        where link.EndsWith(".svg", StringComparison.Ordinal)
        from example in page.Examples
        where Writes(example, link)
        let source = Excerpt.Find(example.Code.Value)
        where source is not null
        select new Picture(page.Resolve(link), source.Snippet);

    private static bool Writes(Example example, string file) =>
        example.Code.Value.Contains($"\"{Path.GetFileName(file)}\"", StringComparison.Ordinal);

    /// <summary>Whether two charts are the same but for the last digit of a coordinate.</summary>
    private static bool LookAlike(string one, string other)
    {
        static IEnumerable<double> Numbers(string svg) =>
            Number().Matches(svg).Select(match => double.Parse(match.Value, CultureInfo.InvariantCulture));

        return Number().Replace(one, "0") == Number().Replace(other, "0")
            && Numbers(one).Zip(Numbers(other)).All(pair => Math.Abs(pair.First - pair.Second) < 0.011);
    }

    [GeneratedRegex(@"\d+(\.\d+)?")]
    private static partial Regex Number();

    /// <summary>Ten decimals or more, or rounding noise such as 3E-17.</summary>
    [GeneratedRegex(@"\d\.\d{10,}|\d\.\d+E-1[3-9]\b")]
    private static partial Regex UnstableDigits();

    private void CheckOutputs(Page page, IEnumerable<Shown> outputs, Func<Shown, string> outputOf)
    {
        // From the foot of the page up, so that a replacement does not move the blocks still to come.
        string text = page.Text;
        foreach (Shown shown in outputs.Reverse())
        {
            Example example = shown.Example;
            string printed = outputOf(shown);
            text = text.Remove(example.Output.Index, example.Output.Length).Insert(example.Output.Index, printed);
            if (UnstableDigits().Match(printed) is { Success: true } digits)
            {
                faults.Add($"{example} prints {digits}, whose last digits depend on the processor. Print fewer.");
            }
            else if (Updated is [] && printed != example.Output.Value)
            {
                faults.Add($"{example} shows\n{example.Output}but prints\n{printed}{Remedy(page.Name)}");
            }
        }

        if (Updated is not [] && text != page.Text)
        {
            File.WriteAllText(page.FullPath, text);
        }
    }

    private void CheckChart(Picture chart, SnippetRun run)
    {
        string drawn = run.FileOf(chart.Snippet, Path.GetFileName(chart.Path)).ReplaceLineEndings("\n");
        if (File.Exists(chart.Path) && LookAlike(File.ReadAllText(chart.Path).ReplaceLineEndings("\n"), drawn))
        {
            return;
        }

        if (Updated is [])
        {
            faults.Add($"{Path.GetFileName(chart.Path)} is not what \"{chart.Snippet}\" draws. {Remedy("all")}");
        }
        else
        {
            File.WriteAllText(chart.Path, drawn);
        }
    }

    private static string Remedy(string page) =>
        $"If the change is meant, run this test with MORTALITY_UPDATE_DOCS={Path.GetFileName(page)}.";

    private sealed record Shown(Example Example, Excerpt Source);

    private sealed record Picture(string Path, string Snippet);
}
