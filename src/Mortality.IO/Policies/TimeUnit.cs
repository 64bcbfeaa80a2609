namespace Mortality.IO;

/// <summary>What the ages or durations in a policy file count.</summary>
public enum TimeUnit
{
    /// <summary>Years, whole or with a fraction.</summary>
    Years,

    /// <summary>Twelfths of a year.</summary>
    Months,

    /// <summary>Seven days each.</summary>
    Weeks,

    /// <summary>Days, of which a year of age has 365.25.</summary>
    Days,
}
