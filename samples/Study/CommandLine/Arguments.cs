using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text.RegularExpressions;

namespace Study;

/// <summary>One option of the command.</summary>
/// <param name="Name">With its two hyphens.</param>
/// <param name="Value">
/// What follows it, as the help shows it; null for a switch, which may be followed by true or false.
/// </param>
/// <param name="Help">What it does.</param>
internal sealed record Flag(string Name, string? Value, string Help = "");

/// <summary>The words of the command line, sorted under their flags.</summary>
internal sealed partial class Arguments
{
    private readonly OrderedDictionary<string, string[]> values = [];

    public Arguments(string[] args, IEnumerable<Flag> flags)
    {
        var files = new Argument<string[]>("FILE");
        var command = new Command("mortality") { files };
        foreach (Flag flag in flags)
        {
            command.Add(
                flag.Value is null
                    ? new Option<bool>(flag.Name)
                    : new Option<string[]>(flag.Name) { Arity = ArgumentArity.ZeroOrMore });
        }

        ParseResult parsed =
            command.Parse(args, new() { ResponseFileTokenReplacer = null, EnablePosixBundling = false });
        string[] loose =
            [.. parsed.GetResult(files)?.Tokens.Select(token => token.Value) ?? [], .. parsed.UnmatchedTokens];
        if (loose.FirstOrDefault(word => word.StartsWith('-')) is string unknown)
        {
            throw new ArgumentException($"There is no option {unknown}. See --help.");
        }

        foreach (OptionResult given in parsed.CommandResult.Children.OfType<OptionResult>()
            .Where(result => !result.Implicit))
        {
            values[given.Option.Name] = Words(given);
        }

        if (parsed.Errors is [var error, ..])
        {
            throw new ArgumentException($"{error.Message} See --help.");
        }

        File = loose.Length > 1
            ? throw new ArgumentException(
                $"Two files are given, {loose[0]} and {loose[1]}. Give one; exposure goes after --exposure.")
            : loose.FirstOrDefault();
    }

    public string? File { get; }

    /// <summary>The flags that were given.</summary>
    public IEnumerable<string> Given => values.Keys;

    /// <summary>The flag's last value; null if it is not given.</summary>
    public string? this[string flag] => All(flag).LastOrDefault();

    public string[] All(string flag) => values.GetValueOrDefault(flag, []);

    public bool IsOn(string flag) => this[flag] is string text && bool.Parse(text);

    /// <summary>A command that repeats the run in a POSIX shell, wherever its output is sent.</summary>
    public override string ToString()
    {
        IEnumerable<string> options = values.Where(pair => pair.Key != "--out")
            .SelectMany(pair => pair.Value.SelectMany(value => new[] { pair.Key, value }));
        return string.Join(' ', ((string?[])["mortality", File, .. options]).OfType<string>().Select(Quoted));
    }

    private static string[] Words(OptionResult given)
    {
        string[] words = [.. given.Tokens.Select(token => token.Value)];
        if (given.Option is Option<bool>)
        {
            return words.Length == 0 ? ["true"] : words;
        }

        bool lacksValue = words.Length < given.IdentifierTokenCount
            || words.Any(word => word.Length == 0 || word.StartsWith("--", StringComparison.Ordinal));
        return lacksValue ? throw new ArgumentException($"{given.Option.Name} needs a value. See --help.") : words;
    }

    private static string Quoted(string word) =>
        Plain().IsMatch(word) ? word : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    [GeneratedRegex(@"^[\w./:=,+%-]+$")]
    private static partial Regex Plain();
}
