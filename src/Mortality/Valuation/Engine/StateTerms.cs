namespace Mortality.Valuation;

/// <summary>The chances, at the end of an annuity's deferment, of what its later payments depend on.</summary>
/// <param name="First">That the first life has not died in a way that counts as early.</param>
/// <param name="Spouse">The same for the spouse.</param>
/// <param name="Begun">That the annuity begins.</param>
internal readonly record struct Vesting(double First, double Spouse, double Begun)
{
    public static Vesting Sure => new(1, 1, 1);

    /// <summary>
    /// As seen from the start of a year. If the deferment is then over, the annuity is taken to have begun.
    /// </summary>
    public static Vesting Of(FlowPlan plan, int year, LifeTrack firstLife, LifeTrack? spouseLife)
    {
        if (plan.Deferment == 0 || year > plan.Deferment)
        {
            return Sure;
        }

        double first = firstLife.AliveAt(plan.Deferment);
        double spouse = spouseLife?.AliveAt(plan.Deferment) ?? 0;
        return plan.Lives switch
        {
            LivesCovered.JointLife => new(first, spouse, first * spouse),
            LivesCovered.LastSurvivor => new(1, 1, first + spouse - first * spouse),
            _ => new(first, 1, first),
        };
    }
}

/// <summary>
/// A flow's expected payment as Certain + First S1 + Spouse S2 + Joint S1 S2, with S the chance of being alive.
/// </summary>
internal readonly record struct StateTerms(double Certain, double First, double Spouse, double Joint)
{
    /// <summary>Adds up the weights times the chances of the states.</summary>
    /// <remarks>
    /// With G1 and G2 from the vesting, both are alive with chance S1 S2, the first alone with S1 (G2 - S2), and the
    /// spouse alone with (G1 - S1) S2, or with (1 - G1) S2 after an early death. None is the rest of the annuities that
    /// began.
    /// </remarks>
    public static StateTerms Of(StateWeights weights, Vesting vesting, bool hasSpouse)
    {
        double both = weights.Both - weights.None;
        double first = weights.First - weights.None;
        double spouse = weights.Spouse - weights.None;
        return new(
            Certain: weights.None * vesting.Begun,
            First: first * vesting.Spouse,
            Spouse: hasSpouse ? spouse * vesting.First + weights.EarlySpouse * (1 - vesting.First) : 0,
            Joint: hasSpouse ? both - first - spouse : 0);
    }
}
