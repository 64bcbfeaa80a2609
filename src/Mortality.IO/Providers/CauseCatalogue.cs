using System.Text.RegularExpressions;

namespace Mortality.IO;

/// <summary>The ICD-10 codes of a provider's causes that are published by name alone.</summary>
/// <param name="lines">
/// A line for each cause: a pattern for the start of its plain name, "=", and its codes. "&lt;" in place of "=" gives
/// codes that
/// hold the cause and more. The first line that matches is taken.
/// </param>
internal sealed class CauseCatalogue(string lines)
{
    private readonly (Regex Name, bool IsExact, string Codes)[] entries =
    [
        .. from line in lines.Split(['\n', ';'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
           let split = line.LastIndexOfAny(['=', '<'])
           select (new Regex($"^(?:{line[..split].Trim()})"), line[split] == '=', line[(split + 1)..].Trim()),
    ];

    public CauseLabel Find(string name)
    {
        string plain = Words.Plain(name);
        return Array.Find(entries, entry => entry.Name.IsMatch(plain)) switch
        {
            (null, _, _) => new(name),
            (_, true, string codes) => new(name, codes),
            (_, false, string codes) => new(name) { Within = codes },
        };
    }
}
