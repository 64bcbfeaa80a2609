namespace Mortality.IO;

/// <summary>One meaning that a column of a file of records can have: under the name that the caller gave, or else under its usual names.</summary>
/// <param name="option">The setting that names the column, for messages.</param>
/// <param name="given">The caller's name for it, if any.</param>
/// <param name="usual">The usual names, best first, set apart by spaces.</param>
internal sealed class ColumnRole(string option, string? given, string usual)
{
    private readonly string[] keys = given is null ? usual.Split(' ') : [Words.Key(given)];

    private string? GivenKey => given is null ? null : keys[0];

    /// <summary>How many of the roles a row would fill as the header; 0 unless it fills two.</summary>
    public static int Score(IEnumerable<ColumnRole> roles, IReadOnlyList<string> header)
    {
        HashSet<string> names = [.. header.Select(name => Words.Key(name))];
        return roles.Count(role => names.Overlaps(role.keys)) is >= 2 and var filled ? filled : 0;
    }

    /// <summary>The columns with this role, best first. A usual name does not take a column that the caller gave to one of <paramref name="roles"/>.</summary>
    public int[] FindAll(TableFile table, IEnumerable<ColumnRole> roles) => given is null
        ? [.. keys.Except(roles.Select(role => role.GivenKey)).Select(key => table.Find(key!)).OfType<int>()]
        : [table.Find(given) ?? throw table.FileError($"there is no column {Words.Quote(given)}. Set {option} to one of: {Words.List(table.Header)}.")];

    public int? Find(TableFile table, IEnumerable<ColumnRole> roles) => FindAll(table, roles) is [int best, ..] ? best : null;
}
