using System.Diagnostics;
using System.Text;
using System.Text.Json;

namespace Snippets;

/// <summary>
/// Stands in for the console, and saves each piece of text with the line of the snippet that printed it. A page can
/// then show part of a snippet with just that part's output.
/// </summary>
internal sealed class Recorder : TextWriter
{
    private readonly List<Printed> printed = [];
    private readonly TextWriter console = Console.Out;
    private readonly string path;

    private Recorder(string path) => this.path = Path.GetFullPath(path);

    public override Encoding Encoding => Encoding.UTF8;

    /// <summary>Takes over the console. Disposing gives it back and writes the record as JSON.</summary>
    public static Recorder Start(string path)
    {
        var recorder = new Recorder(path);
        Console.SetOut(recorder);
        return recorder;
    }

    public override void Write(char value) => Write(value.ToString());

    public override void Write(char[] buffer, int index, int count) => Write(new string(buffer, index, count));

    public override void Write(string? value)
    {
        StackFrame caller = new StackTrace(fNeedFileInfo: true).GetFrames().First(IsInSnippet);
        printed.Add(new(caller.GetFileLineNumber(), value ?? ""));
    }

    protected override void Dispose(bool disposing)
    {
        Console.SetOut(console);
        File.WriteAllText(path, JsonSerializer.Serialize(printed));
        base.Dispose(disposing);
    }

    private static bool IsInSnippet(StackFrame frame) =>
        frame.GetMethod()?.DeclaringType is { } type
        && type.Assembly == typeof(Recorder).Assembly
        && type != typeof(Recorder);

    private sealed record Printed(int Line, string Text);
}
