using System.Text.RegularExpressions;

namespace Study.Tests.Manual;

/// <summary>The lines of a file in samples/Snippets that a page shows, and the snippet that they lie in.</summary>
internal sealed partial record Excerpt(string Snippet, int FirstLine, int LastLine)
{
    private static readonly (int Number, string Text)[][] Files =
    [
        .. Directory.EnumerateFiles(Path.Combine(Page.Root, "samples", "Snippets"), "*.cs")
            .Order()
            .Select(file => Squeeze(File.ReadAllText(file))),
    ];

    /// <summary>Where the code stands in the snippets, or null if it does not.</summary>
    public static Excerpt Find(string code)
    {
        string[] wanted = [.. Squeeze(code).Select(line => line.Text)];
        foreach ((int Number, string Text)[] file in Files)
        {
            string[] lines = [.. file.Select(line => line.Text)];
            int start = lines.AsSpan().IndexOf(wanted);
            if (start >= 0)
            {
                Match name = lines[..start].Select(line => Name().Match(line)).LastOrDefault(match => match.Success);
                return new(name?.Groups[1].Value, file[start].Number, file[start + wanted.Length - 1].Number);
            }
        }

        return null;
    }

    /// <summary>The numbered lines, without indentation, blank lines or using directives.</summary>
    private static (int Number, string Text)[] Squeeze(string code) =>
    [
        .. code.Split('\n')
            .Select((line, index) => (Number: index + 1, Text: line.Trim()))
            .Where(line => line.Text != "" && !line.Text.StartsWith("using Mortality", StringComparison.Ordinal)),
    ];

    [GeneratedRegex("""^\[Snippet\("(.+)"\)\]""")]
    private static partial Regex Name();
}
