namespace Mortality.IO;

/// <summary>One meaning that a column of a file of records can have: under the name that the caller gave, or else under its usual names.</summary>
/// <param name="option">The setting that names the column, for messages.</param>
/// <param name="given">The caller's name for it, if any.</param>
/// <param name="usual">The usual names, best first, set apart by spaces.</param>
internal sealed class ColumnRole(string option, string? given, string usual)
{
    private readonly string[] keys = given is null ? usual.Split(' ') : [Words.Key(given)];

    /// <summary>Further names, set apart by spaces, that count only in a file with none of the usual ones.</summary>
    public string Rarer { get; init; } = "";

    /// <summary>Recognises the names that files of deaths use for the same thing. They count last.</summary>
    public Func<string, bool>? Shared { get; init; }

    /// <summary>
    /// Whether the name may end in any unit of time, as "duration_months" does. The reader then applies it.
    /// </summary>
    public bool IsTime { get; init; }

    public bool IsGiven => given is not null;

    private string? GivenKey => given is null ? null : keys[0];

    private string[] RarerKeys => field ??= IsGiven ? [] : Rarer.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>How many of the roles a row would fill as the header; 0 unless it fills two.</summary>
    public static int Score(IEnumerable<ColumnRole> roles, IReadOnlyList<string> header)
    {
        string[] words = [.. header.Where(name => name.Any(char.IsLetter))];
        HashSet<string> names =
            [.. header.Select(name => Words.Key(name)), .. words.Select(name => Units.Stem(name, true))];
        bool IsNamed(ColumnRole role) => names.Overlaps(role.keys) || names.Overlaps(role.RarerKeys);
        int filled = roles.Count(IsNamed);
        if (filled == 1)
        {
            filled += roles.Count(role => !IsNamed(role) && role.Shared is not null && words.Any(role.Shared));
        }

        return filled >= 2 ? filled : 0;
    }

    /// <summary>The columns with this role, best first. A usual name does not take a column that the caller gave to one of <paramref name="roles"/>.</summary>
    public int[] FindAll(TableFile table, IEnumerable<ColumnRole> roles)
    {
        if (given is not null)
        {
            return [table.Find(given) ?? throw table.FileError(
                $"there is no column {Words.Quote(given)}. Set {option} to one of: {Words.List(table.Header)}.")];
        }

        HashSet<string?> taken = [.. roles.Select(role => role.GivenKey)];
        string[] free = [.. table.Header.Where(name => name != "" && !taken.Contains(Words.Key(name)))];
        ILookup<string, string> byKey = free.ToLookup(name => Words.Key(name));
        ILookup<string, string> byStem = free.ToLookup(name => Units.Stem(name, IsTime));
        string[] Named(string[] wanted) =>
            [.. wanted.SelectMany(key => byKey.Contains(key) ? byKey[key] : byStem[key])];

        string[] names = Named(keys);
        names = names is [] ? Named(RarerKeys) : names;
        names = names is [] && Shared is not null ? [.. free.Where(Shared)] : names;
        return [.. names.Select(name => table.Find(name)).OfType<int>().Distinct()];
    }

    public int? Find(TableFile table, IEnumerable<ColumnRole> roles) => FindAll(table, roles) is [int best, ..] ? best : null;
}
