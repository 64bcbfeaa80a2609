using System.Text.RegularExpressions;

namespace Study.Tests.Manual;

/// <summary>A fenced block of a page. <c>Output</c> is the text block that stands right after it, if any.</summary>
internal sealed record Example(Page Page, string Language, Group Code, Group Output)
{
    public override string ToString() => $"{Page.Name}, line {Page.Text.AsSpan(0, Code.Index).Count('\n')}";
}

/// <summary>A Markdown page of the manual, or a README.</summary>
internal sealed partial class Page(string path)
{
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    public string FullPath => path;

    public string Name => Path.GetRelativePath(Root, path).Replace('\\', '/');

    public string Text { get; } = File.ReadAllText(path).ReplaceLineEndings("\n");

    public IEnumerable<Example> Examples => Block().Matches(Text).Select(match =>
        new Example(this, match.Groups["language"].Value, match.Groups["code"], match.Groups["output"]));

    /// <summary>The targets of links and pictures, apart from those with a scheme such as https.</summary>
    public IEnumerable<string> Links => Link().Matches(InlineCode().Replace(Prose, ""))
        .Select(match => match.Groups[1].Value)
        .Where(target => !target.Contains(':', StringComparison.Ordinal));

    /// <summary>The anchors that GitHub gives the headings: lower case, no punctuation, hyphens for spaces.</summary>
    public IEnumerable<string> Anchors => Heading().Matches(Prose)
        .Select(match => Punctuation().Replace(match.Groups[1].Value, "").ToLowerInvariant().Replace(' ', '-'));

    private string Prose => Block().Replace(Text, "");

    public static Page[] All()
    {
        string[] readmes = ["README.md", "src/README.md", "samples/Study/README.md", "tests/Reference/README.md"];
        IEnumerable<string> manual = Directory.EnumerateFiles(Path.Combine(Root, "docs"), "*.md").Order();
        return [.. readmes.Select(name => Path.Combine(Root, name)).Concat(manual).Select(file => new Page(file))];
    }

    /// <summary>The file that a link leads to, without its anchor.</summary>
    public string Resolve(string link) =>
        link.StartsWith('#') ? path : Path.GetFullPath(link.Split('#')[0], Path.GetDirectoryName(path));

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "Mortality.sln")) ? folder : FindRoot(Path.GetDirectoryName(folder));

    [GeneratedRegex(
        @"^```(?<language>\w*)\n(?<code>.*?)^```$(\s*^```text\n(?<output>.*?)^```$)?",
        RegexOptions.Singleline | RegexOptions.Multiline)]
    private static partial Regex Block();

    [GeneratedRegex(@"\]\(([^)\s]+)\)")]
    private static partial Regex Link();

    [GeneratedRegex("`[^`\n]*`")]
    private static partial Regex InlineCode();

    [GeneratedRegex("^#+ (.*)$", RegexOptions.Multiline)]
    private static partial Regex Heading();

    [GeneratedRegex(@"[^\w\- ]")]
    private static partial Regex Punctuation();
}
