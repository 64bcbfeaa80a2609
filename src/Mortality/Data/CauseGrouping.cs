namespace Mortality;

/// <summary>A rule that sends each cause to one broader group, by name or by ICD-10 code.</summary>
public sealed partial class CauseGrouping
{
    private readonly Func<CauseLabel, Placement> find;
    private readonly string? rest;
    private readonly string[] namedCauses;

    private CauseGrouping(
        IEnumerable<string> groups, string? rest, Func<CauseLabel, Placement> find, string[] namedCauses)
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
    /// <remarks>The cause "Neoplasms (C00-D48)" may be listed in full, as "Neoplasms" or as "C00-D48".</remarks>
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

        Placement Find(CauseLabel cause) =>
            new(cause.Spellings().Select(owners.GetValueOrDefault).FirstOrDefault(group => group is not null));
        return new(names, rest, Find, [.. owners.Keys]);
    }

    /// <summary>Groups that list ICD-10 codes and ranges, for data whose causes are named by code.</summary>
    /// <param name="groups">Each group with its codes, such as "F01, F03, G20-G21, I25.1".</param>
    /// <param name="rest">The group of all other codes; null to refuse them.</param>
    /// <remarks>
    /// A cause may be a code (I21.4 or I214), a range or list, or a name with one: "Diabetes (E10-E14)", "C00-D48
    /// Neoplasms".
    /// A cause that lies only partly in a group is refused, since its deaths cannot be divided.
    /// A remainder, such as "all other causes", joins the rest, or stays as it is if there is no such group.
    /// </remarks>
    public static CauseGrouping ByIcd10(IEnumerable<(string Group, string Codes)> groups, string? rest = null)
    {
        ArgumentNullException.ThrowIfNull(groups);
        var rule = new Icd10Rule(groups, rest);
        return new(rule.Groups, rest, rule.Place, []);
    }

    /// <summary>This grouping with one cause sent to a group of your choice, which may be a new one.</summary>
    /// <remarks>It settles a cause that has no code, or that lies only partly in a group.</remarks>
    public CauseGrouping With(string cause, string group)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(cause);
        ArgumentException.ThrowIfNullOrWhiteSpace(group);
        string? known = Groups.FirstOrDefault(name => name.Equals(group, StringComparison.OrdinalIgnoreCase));
        Placement Find(CauseLabel label) =>
            label.Spellings().Contains(cause, StringComparer.OrdinalIgnoreCase) ? new(known ?? group) : find(label);
        return new(known is null ? [.. Groups, group] : Groups, rest, Find, [.. namedCauses, cause]);
    }

    /// <summary>The group that <paramref name="cause"/> belongs to.</summary>
    /// <exception cref="ArgumentException">It belongs to none, or only partly to one.</exception>
    public string GroupOf(string cause)
    {
        ArgumentNullException.ThrowIfNull(cause);
        return Place(new(cause)).Group;
    }

    /// <summary>The names of the groups.</summary>
    public override string ToString() => string.Join(", ", Groups);

    /// <summary>The group of each cause, and what was assumed to place it.</summary>
    internal (string Group, string? Assumption)[] Assign(CauseList causes)
    {
        Array.ForEach(namedCauses, cause => causes.IndexOf(cause));
        return [.. CauseLabel.Of(causes).Select(Place)];
    }

    private (string Group, string? Assumption) Place(CauseLabel cause)
    {
        Placement placement = find(cause);
        string group = placement.Group ?? rest ?? throw new ArgumentException(
            $"\"{cause.Name}\" is in none of the groups {Groups}. Place it with With(cause, group), "
            + "or name a group for the rest.",
            nameof(cause));
        return (group, placement.Assumption);
    }
}

/// <summary>Where a rule sends a cause.</summary>
/// <param name="Group">Null for the rest.</param>
/// <param name="Assumption">A sentence for the notes, if the cause does not lie wholly in that group.</param>
internal readonly record struct Placement(string? Group, string? Assumption = null);
