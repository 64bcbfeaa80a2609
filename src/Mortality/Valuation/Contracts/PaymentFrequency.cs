namespace Mortality.Valuation;

/// <summary>How often an annuity or a premium is paid. The amount is always that of a whole year.</summary>
public enum PaymentFrequency
{
    /// <summary>Once a year.</summary>
    Yearly,

    /// <summary>Twice a year.</summary>
    HalfYearly,

    /// <summary>Four times a year.</summary>
    Quarterly,

    /// <summary>Twelve times a year, at equal intervals.</summary>
    Monthly,

    /// <summary>As a steady stream.</summary>
    Continuous,
}

/// <summary>When a death benefit is paid. Years and months count from the valuation date.</summary>
public enum DeathBenefitTiming
{
    /// <summary>At the end of the year of death.</summary>
    EndOfYear,

    /// <summary>At the end of the month of death.</summary>
    EndOfMonth,

    /// <summary>At the moment of death.</summary>
    AtOnce,
}

/// <summary>The lives that a <see cref="LifeContract"/> depends on. Two lives are independent.</summary>
public enum LivesCovered
{
    /// <summary>
    /// The first life. An annuity may pass to the spouse: see <see cref="LifeContract.WithReversion"/>.
    /// </summary>
    OneLife,

    /// <summary>Both, until the first death.</summary>
    JointLife,

    /// <summary>Either, until the second death.</summary>
    LastSurvivor,

    /// <summary>The spouse, once the first life has died.</summary>
    Reversionary,
}

/// <summary>Who is alive at a later date. A reserve on two lives depends on it.</summary>
public enum Survivors
{
    /// <summary>Every life of the contract.</summary>
    All,

    /// <summary>The first life, and not the spouse.</summary>
    FirstOnly,

    /// <summary>The spouse, and not the first life.</summary>
    SpouseOnly,

    /// <summary>Nobody. Only guaranteed payments are left.</summary>
    None,
}
