using Mortality.Numerics;

namespace Mortality;

/// <summary>One line of a ranking of causes.</summary>
/// <param name="Cause">The cause's name.</param>
/// <param name="Deaths">Its deaths.</param>
/// <param name="Share">Its part of all deaths, from 0 to 1.</param>
public sealed record CauseShare(string Cause, double Deaths, double Share)
{
    /// <summary>The name and value of each property.</summary>
    public override string ToString() => RecordText.Of(this, PrintMembers);
}
