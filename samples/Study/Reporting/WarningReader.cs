namespace Study;

/// <summary>Keeps a warning beside every figure that it touches, without repeating it in full each time.</summary>
internal sealed class WarningReader
{
    /// <summary>More than this beside one figure would bury it.</summary>
    public const int MostShown = 3;

    private readonly HashSet<string> seen = [];

    /// <summary>The lines to show: each new warning whole, and one line that recalls those shown before.</summary>
    public string[] Lines(IReadOnlyList<string> warnings)
    {
        string[] first = [.. warnings.Take(MostShown)];
        string[] repeated = [.. first.Where(seen.Contains)];
        string[] fresh = [.. first.Where(seen.Add).Select(warning => $"Warning: {warning}")];
        return repeated.Length == 0
            ? fresh
            : [$"Warning, as above: {string.Join("; ", repeated.Select(Subject).Distinct())}.", .. fresh];
    }

    /// <summary>What a warning starts with: its cause, or else its first sentence.</summary>
    private static string Subject(string warning)
    {
        string sentence = warning.Split(". ")[0].TrimEnd('.');
        return sentence.LastIndexOf(": ", StringComparison.Ordinal) is > 0 and int end ? sentence[..end] : sentence;
    }
}
