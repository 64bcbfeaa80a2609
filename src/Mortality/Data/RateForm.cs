namespace Mortality;

/// <summary>How the rate of one age and year leads to a death probability.</summary>
internal enum RateForm : byte
{
    /// <summary>A central rate m. The probability depends on the convention.</summary>
    Central,

    /// <summary>The force -log(1 - q) of a given one-year probability q, which every convention keeps.</summary>
    Force,

    /// <summary>Nobody survives a year. The rates only share the deaths among the causes.</summary>
    CertainDeath,
}
