namespace Mortality;

/// <summary>A rule that sends each cause to one broader group, by name or by ICD-10 code.</summary>
public sealed partial class CauseGrouping
{
    private readonly Func<string, string?> find;
    private readonly string? rest;
    private readonly string[] namedCauses;

    private CauseGrouping(IEnumerable<string> groups, string? rest, Func<string, string?> find, string[] namedCauses)
    {
        string[] listed = [.. groups];
        this.rest = listed.FirstOrDefault(group => group.Equals(rest, StringComparison.OrdinalIgnoreCase)) ?? rest;
        Groups = CauseList.Of(this.rest is null || listed.Contains(this.rest) ? listed : [.. listed, this.rest]);
        (this.find, this.namedCauses) = (find, namedCauses);
    }

    /// <summary>Every cause in the one group <see cref="MortalityData.AllCauses"/>.</summary>
    public static CauseGrouping AllCauses { get; } = ByName([], rest: MortalityData.AllCauses);

    /// <summary>The names of the groups, in order.</summary>
    public IReadOnlyList<string> Groups { get; }

    /// <summary>Groups that list their causes by name.</summary>
    /// <param name="groups">Each group with its causes. A listed cause that the data lacks is refused, as a likely misspelling.</param>
    /// <param name="rest">The group of all other causes; null to refuse them.</param>
    public static CauseGrouping ByName(IEnumerable<(string Group, IEnumerable<string> Causes)> groups, string? rest = null)
    {
        ArgumentNullException.ThrowIfNull(groups);
        var names = new List<string>();
        var owners = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach ((string group, IEnumerable<string> causes) in groups)
        {
            names.Add(group);
            foreach (string cause in causes)
            {
                if (!owners.TryAdd(cause, group))
                {
                    throw new ArgumentException($"\"{cause}\" is in both \"{owners[cause]}\" and \"{group}\". List each cause once.", nameof(groups));
                }
            }
        }

        return new(names, rest, owners.GetValueOrDefault, [.. owners.Keys]);
    }

    /// <summary>Groups that list ICD-10 codes and ranges, for data whose causes are named by code.</summary>
    /// <param name="groups">Each group with its codes, such as "F01, F03, G20-G21, I25.1".</param>
    /// <param name="rest">The group of all other codes; null to refuse them.</param>
    /// <remarks>
    /// A cause may be a code (I21.4 or I214), a range or list, or a name that ends in one: "Diabetes (E10-E14)".
    /// A cause that lies only partly in a group is refused, since its deaths cannot be divided.
    /// </remarks>
    public static CauseGrouping ByIcd10(IEnumerable<(string Group, string Codes)> groups, string? rest = null)
    {
        ArgumentNullException.ThrowIfNull(groups);
        var sets = new List<(string Group, Icd10Set Codes)>();
        foreach ((string group, string codes) in groups)
        {
            Icd10Set set = Icd10Set.Parse(codes)
                ?? throw new ArgumentException($"The codes of \"{group}\" are \"{codes}\". Write them as in \"F01, G20-G21, I25.1\".", nameof(groups));
            if (sets.Find(earlier => earlier.Codes.Overlaps(set)).Group is string rival)
            {
                throw new ArgumentException($"\"{rival}\" and \"{group}\" share codes. Put each code in one group.", nameof(groups));
            }

            sets.Add((group, set));
        }

        return new(sets.Select(set => set.Group), rest, cause => FindByCode(sets, cause), []);
    }

    /// <summary>The group that <paramref name="cause"/> belongs to.</summary>
    /// <exception cref="ArgumentException">It belongs to none, or only partly to one.</exception>
    public string GroupOf(string cause)
    {
        ArgumentNullException.ThrowIfNull(cause);
        return find(cause) ?? rest
            ?? throw new ArgumentException($"\"{cause}\" is in none of the groups {Groups}. Add it to one, or name a group for the rest.", nameof(cause));
    }

    /// <summary>The names of the groups.</summary>
    public override string ToString() => string.Join(", ", Groups);

    internal string[] Assign(CauseList causes)
    {
        Array.ForEach(namedCauses, cause => causes.IndexOf(cause));
        return [.. causes.Select(GroupOf)];
    }

    private static string? FindByCode(List<(string Group, Icd10Set Codes)> sets, string cause)
    {
        Icd10Set codes = Icd10Set.OfCause(cause)
            ?? throw new ArgumentException($"\"{cause}\" is not an ICD-10 code or range. Group such causes with CauseGrouping.ByName.", nameof(cause));
        (string? group, Icd10Set? set) = sets.Find(candidate => candidate.Codes.Overlaps(codes));
        return group is null || set.Contains(codes)
            ? group
            : throw new ArgumentException($"\"{cause}\" lies only partly in the group \"{group}\". Use finer data or broader groups.", nameof(cause));
    }
}
