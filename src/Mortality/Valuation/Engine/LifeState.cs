namespace Mortality.Valuation;

/// <summary>Who is alive, as far as a contract cares. See <see cref="StateWeights"/>.</summary>
internal enum LifeState
{
    Both,
    First,
    Spouse,
    None,
    EarlySpouse,

    /// <summary>The contract is over and pays nothing more: it lapsed, or its deferment was not survived.</summary>
    Over,
}

internal static class LifeStates
{
    public const int Count = (int)LifeState.Over + 1;

    public static bool HasAlive(this LifeState state, bool spouse) => spouse
        ? state is LifeState.Both or LifeState.Spouse or LifeState.EarlySpouse
        : state is LifeState.Both or LifeState.First;

    /// <summary>The state after a death, which is early if it falls in an annuity's deferment.</summary>
    public static LifeState After(this LifeState state, bool spouseDies, bool early, LivesCovered lives) => state switch
    {
        LifeState.Both when early && lives == LivesCovered.JointLife => LifeState.Over,
        LifeState.Both when spouseDies => LifeState.First,
        LifeState.Both => early && lives != LivesCovered.LastSurvivor ? LifeState.EarlySpouse : LifeState.Spouse,
        LifeState.EarlySpouse or LifeState.Over => LifeState.Over,
        _ => early ? LifeState.Over : LifeState.None,
    };

    public static double In(this StateWeights weights, LifeState state) => state switch
    {
        LifeState.Both => weights.Both,
        LifeState.First => weights.First,
        LifeState.Spouse => weights.Spouse,
        LifeState.None => weights.None,
        LifeState.EarlySpouse => weights.EarlySpouse,
        _ => 0,
    };
}
