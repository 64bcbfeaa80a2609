namespace Mortality.Models;

/// <summary>How a <see cref="LeeCarterModel"/> is estimated.</summary>
public enum LeeCarterEstimator
{
    /// <summary>Maximum likelihood with Poisson deaths, which weighs each cell by its information. Zero cells count.</summary>
    Poisson,

    /// <summary>Least squares on the log rates, by singular value decomposition, as Lee and Carter did.</summary>
    Svd,
}

/// <summary>A second stage that re-estimates each year's first index k, keeping a and b. The new k is not centred again.</summary>
public enum IndexAdjustment
{
    /// <summary>The index stays as estimated.</summary>
    None,

    /// <summary>The year's fitted deaths equal its observed deaths.</summary>
    Deaths,

    /// <summary>The year's life expectancy at the first age, under constant force and with other causes as observed, equals the observed one.</summary>
    /// <remarks>If the last age group is closed, it is the years lived up to its end.</remarks>
    LifeExpectancy,
}
