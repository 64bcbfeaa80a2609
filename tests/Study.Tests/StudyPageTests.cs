using System.Text.RegularExpressions;
using Study.Tests.Manual;

namespace Study.Tests;

/// <summary>The example of docs/study.md prints what the page shows. MORTALITY_UPDATE_DOCS rewrites it.</summary>
public sealed class StudyPageTests : StudyTest
{
    private const int LinesShown = 4;

    [Fact]
    public void FirstExample_ShowsItsOutput()
    {
        Page page = Manual.Page.All().Single(one => one.Name == "docs/study.md");
        Example[] examples = [.. page.Examples];
        string book = Folder.Write("book.csv", examples.First(one => one.Language == "csv").Code.Value);
        string command = examples.Select(one => one.Code.Value.Trim())
            .First(code => code.StartsWith("mortality ", StringComparison.Ordinal));
        Run([.. command.Split(' ').Skip(1).Select(word => word == "book.csv" ? book : word)]).Should().Be(0, Errors);

        IEnumerable<string> findings = Output.ReplaceLineEndings("\n").Split("\n\n")[1].Split('\n');
        string printed = string.Concat(findings.Take(LinesShown).Select(line => line + "\n"));
        Group shown = examples.First(one => one.Language == "text").Code;
        string[] updated = (Environment.GetEnvironmentVariable("MORTALITY_UPDATE_DOCS") ?? "").Split(',');
        if (updated.Contains("all") || updated.Contains("study.md"))
        {
            File.WriteAllText(page.FullPath, page.Text.Remove(shown.Index, shown.Length).Insert(shown.Index, printed));
            return;
        }

        shown.Value.Should().Be(printed, "the page shows real output; MORTALITY_UPDATE_DOCS=study.md rewrites it");
    }
}
