namespace Mortality;

/// <summary>A reason to distrust figures at some ages and years, given by a reader, a fit or a scenario.</summary>
/// <remarks>
/// It travels with data and rates into every table, value and chart that uses those ages and years. A limit that is null is no limit,
/// so a warning with none bears on everything. An age names the group that holds it.
/// </remarks>
/// <param name="Text">What is doubtful and what to do about it, as sentences that can stand alone.</param>
public sealed record MortalityWarning(string Text)
{
    /// <summary>What is doubtful and what to do about it.</summary>
    public string Text { get; init => field = Checked(value); } = Checked(Text);

    /// <summary>The youngest age concerned.</summary>
    public int? FirstAge { get; init; }

    /// <summary>The oldest age concerned.</summary>
    public int? LastAge { get; init; }

    /// <summary>The earliest calendar year concerned.</summary>
    public int? FirstYear { get; init; }

    /// <summary>The latest calendar year concerned.</summary>
    public int? LastYear { get; init; }

    /// <summary>The cause at fault; null for all. It is a label: the causes compete, so the warning bears on every one.</summary>
    public string? Cause { get; init; }

    /// <summary>Whether the warning concerns an age from <paramref name="first"/> to <paramref name="last"/>, both included.</summary>
    /// <param name="first">The youngest age.</param>
    /// <param name="last">The oldest age; null for the end of life.</param>
    public bool BearsOnAges(int first, int? last) => !(LastAge < first) && !(FirstAge > last);

    /// <summary>Whether the warning concerns a year from <paramref name="first"/> to <paramref name="last"/>, both included.</summary>
    public bool BearsOnYears(int first, int last) => !(LastYear < first) && !(FirstYear > last);

    /// <summary>The warning as one of <see cref="DataInfo.Notes"/>, from where it reaches <see cref="MortalityData.Warnings"/>.</summary>
    /// <param name="count">The number of rows, cells or records concerned.</param>
    public DataNote ToNote(long count) => new(ToString(), count) { Warning = this };

    /// <summary>The cause, if any, and the text.</summary>
    public override string ToString() => Cause is null or MortalityData.AllCauses ? Text : $"{Cause}: {Text}";

    private static string Checked(string text)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(text);
        return text;
    }
}
