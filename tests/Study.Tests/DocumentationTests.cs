using System.Text.RegularExpressions;

namespace Study.Tests;

public partial class DocumentationTests
{
    private static readonly string Root = FindRoot(AppContext.BaseDirectory);

    private static IEnumerable<string> Pages => Directory.EnumerateFiles(Path.Combine(Root, "docs"), "*.md", SearchOption.AllDirectories).Append(Path.Combine(Root, "README.md"));

    [Fact]
    public void CodeBlocks_AreTakenFromTheSnippets()
    {
        string snippets = Squeeze(string.Join('\n', Directory.EnumerateFiles(Path.Combine(Root, "samples", "Snippets"), "*.cs").Select(File.ReadAllText)));
        string[] blocks = [.. Pages.SelectMany(page => CodeBlock().Matches(File.ReadAllText(page))).Select(match => match.Groups[1].Value)];
        blocks.Should().NotBeEmpty();
        blocks.Where(block => !snippets.Contains(Squeeze(block), StringComparison.Ordinal)).Should().BeEmpty();
    }

    private static string FindRoot(string folder) => File.Exists(Path.Combine(folder, "Mortality.sln")) ? folder : FindRoot(Path.GetDirectoryName(folder));

    /// <summary>The code without indentation, blank lines or using directives.</summary>
    private static string Squeeze(string code) => string.Join('\n', code.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
        .Where(line => !line.StartsWith("using Mortality", StringComparison.Ordinal)));

    [GeneratedRegex("```csharp(.*?)```", RegexOptions.Singleline)]
    private static partial Regex CodeBlock();
}
