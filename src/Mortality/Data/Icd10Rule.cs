namespace Mortality;

/// <summary>Places causes in groups by their ICD-10 codes.</summary>
internal sealed class Icd10Rule
{
    /// <summary>
    /// Codes for special purposes, which offices list with the causes that they resemble: U03 with suicide.
    /// </summary>
    private static readonly Icd10Set Special = Icd10Set.Parse("U00-U99")!;

    private readonly List<(string Group, Icd10Set Codes)> sets = [];
    private readonly Dictionary<string, Icd10Set>? fringes;
    private readonly string? rest;

    /// <param name="groups">Each group with its codes.</param>
    /// <param name="rest">The group of all other codes, if any.</param>
    /// <param name="fringes">
    /// Rare codes beside a group that go with it when a cause holds both, as the U codes then do. Null allows no such
    /// thing.
    /// </param>
    public Icd10Rule(
        IEnumerable<(string Group, string Codes)> groups, string? rest, (string Group, string Codes)[]? fringes = null)
    {
        foreach ((string group, string codes) in groups)
        {
            Icd10Set set = Icd10Set.Parse(codes) ?? throw new ArgumentException(
                $"The codes of \"{group}\" are \"{codes}\". Write them as in \"F01, G20-G21, I25.1\".", nameof(groups));
            if (sets.Find(earlier => earlier.Codes.Overlaps(set)).Group is string rival)
            {
                throw new ArgumentException(
                    $"\"{rival}\" and \"{group}\" share codes. Put each code in one group.", nameof(groups));
            }

            sets.Add((group, set));
        }

        this.rest = rest;
        this.fringes = fringes?.ToDictionary(fringe => fringe.Group, fringe => Icd10Set.Parse(fringe.Codes)!);
    }

    public IEnumerable<string> Groups => sets.Select(set => set.Group);

    public Placement Place(CauseLabel cause)
    {
        if (cause.Codes is not Icd10Set codes)
        {
            return PlaceUncoded(cause);
        }

        (string? group, Icd10Set? set) = sets.Find(candidate => candidate.Codes.Overlaps(codes));
        if (group is null || set.Contains(codes))
        {
            return new(group);
        }

        return fringes is null
            ? throw Divided(cause.Name, group)
            : PlaceByMainCodes(cause.Name, codes.Without(Special));
    }

    private static ArgumentException Divided(string cause, string group) => new(
        $"\"{cause}\" lies only partly in the group \"{group}\". "
        + "Use finer data or broader groups, or place all of it with With(cause, group).",
        nameof(cause));

    private Placement PlaceUncoded(CauseLabel cause)
    {
        if (!cause.IsRemainder)
        {
            throw new ArgumentException(
                $"\"{cause.Name}\" is not an ICD-10 code or range. "
                + "Place it with With(cause, group), or group such causes with CauseGrouping.ByName.",
                nameof(cause));
        }

        string fate = rest is null ? "was kept as it is" : $"was put in \"{rest}\"";
        return new(
            rest is null ? cause.Name : null,
            $"\"{cause.Name}\" has no codes and {fate}. It may hold deaths that belong in other groups.");
    }

    private Placement PlaceByMainCodes(string cause, Icd10Set main)
    {
        (string? group, Icd10Set? set) = sets.Find(candidate => candidate.Codes.Overlaps(main));
        if (group is not null)
        {
            Icd10Set outside = main.Without(set);
            if (!outside.IsEmpty && fringes!.GetValueOrDefault(group)?.Contains(outside) != true)
            {
                throw Divided(cause, group);
            }
        }

        return new(
            group,
            $"All of \"{cause}\" was put in \"{group ?? rest}\", though some of its codes lie outside that group.");
    }
}
