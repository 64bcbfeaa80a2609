using System.Diagnostics;
using System.Text.Json;

namespace Study.Tests.Manual;

/// <summary>Runs snippets in a process of their own, since they take over the console and the current folder.</summary>
internal sealed class SnippetRun : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Run(string[] snippets)
    {
        if (snippets.Length > 0)
        {
            Execute("Snippets.dll", ["--record", folder.Path, .. snippets], folder.Path);
        }
    }

    /// <summary>What those lines of a snippet printed.</summary>
    public string OutputOf(Excerpt excerpt)
    {
        Printed[] printed = JsonSerializer.Deserialize<Printed[]>(FileOf(excerpt.Snippet, "printed.json"));
        return Tidy(string.Concat(printed
            .Where(piece => piece.Line >= excerpt.FirstLine && piece.Line <= excerpt.LastLine)
            .Select(piece => piece.Text)));
    }

    /// <summary>The findings of a <c>mortality</c> command, run among the files that a snippet wrote.</summary>
    public string OutputOf(string command, string snippet)
    {
        string[] words = command.Split([' ', '\\', '\n'], StringSplitOptions.RemoveEmptyEntries);
        string[] lines = Execute("Study.dll", words[1..], folder.PathOf(snippet)).ReplaceLineEndings("\n").Split('\n');

        // Progress comes first, in no fixed order. The findings are the paragraph after it.
        IEnumerable<string> findings = lines
            .SkipWhile(line => line == "" || line.EndsWith("...", StringComparison.Ordinal))
            .TakeWhile(line => line != "");
        return Tidy(string.Join('\n', findings));
    }

    public string FileOf(string snippet, string name) => File.ReadAllText(Path.Combine(folder.Path, snippet, name));

    public void Dispose() => folder.Dispose();

    private static string Execute(string program, string[] arguments, string directory)
    {
        string host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        var start = new ProcessStartInfo(host, [Path.Combine(AppContext.BaseDirectory, program), .. arguments])
        {
            WorkingDirectory = directory,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // The pages must read the same with and without real data.
        start.Environment.Remove("MORTALITY_DATA");
        using Process process = Process.Start(start);
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, $"{program} failed.\n{output}{errors.Result}");
        return output;
    }

    private static string Tidy(string output) =>
        string.Concat(output.Trim('\r', '\n').Split('\n').Select(line => line.TrimEnd() + '\n'));

    private sealed record Printed(int Line, string Text);
}
