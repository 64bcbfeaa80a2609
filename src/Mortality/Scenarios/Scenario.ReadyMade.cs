namespace Mortality;

public sealed partial class Scenario
{
    private const double MortalityStress = 1.15;
    private const double LongevityStress = 0.8;
    private const double CatastropheStress = 0.0015;

    /// <summary>The standard formula's mortality stress: every one-year death probability rises by 15%, up to 1, for good.</summary>
    public static Scenario SolvencyMortality { get; } = MultiplyDeathProbability(MortalityStress).Named("Solvency II mortality");

    /// <summary>The standard formula's longevity stress: every one-year death probability below 1 falls by 20%, for good.</summary>
    public static Scenario SolvencyLongevity { get; } = MultiplyDeathProbability(LongevityStress).Named("Solvency II longevity");

    /// <summary>The standard formula's catastrophe stress: 0.0015 is added to the probability of dying in the first 12 months, up to 1.</summary>
    public static Scenario SolvencyCatastrophe { get; } =
        new Scenario(new Shock(ShockKind.AddProbability, null, CatastropheStress) { UpToOne = true })
            .Lasting(1).Named("Solvency II catastrophe");

    /// <summary>The mortality stress on the force of mortality: every death rate m rises by 15%. It is milder than the regulation's.</summary>
    public static Scenario SolvencyMortalityOnRates { get; } = MultiplyAll(MortalityStress).Named("Solvency II mortality, on the rates");

    /// <summary>The longevity stress on the force of mortality: every death rate m falls by 20%. It is milder than the regulation's.</summary>
    public static Scenario SolvencyLongevityOnRates { get; } = MultiplyAll(LongevityStress).Named("Solvency II longevity, on the rates");

    /// <summary>The mortality stress as Valter (2019, 3.4.1) has it: the odds of every cause rise by 15%.</summary>
    public static Scenario SolvencyMortalityOnOdds { get; } = MultiplyAllOdds(MortalityStress).Named("Solvency II mortality, on the odds");

    /// <summary>The longevity stress as Valter (2019, 3.4.2) has it: the odds of every cause fall by 20%.</summary>
    public static Scenario SolvencyLongevityOnOdds { get; } = MultiplyAllOdds(LongevityStress).Named("Solvency II longevity, on the odds");

    /// <summary>The catastrophe stress as Valter (2019, 3.4.3) has it: each cause's odds are multiplied by (q + 0.0015) / q in one age group.</summary>
    /// <param name="causes">The causes. Each gets the whole 0.0015.</param>
    /// <param name="age">Names the group that is hit, whatever its width. It is hit in every year, unless the scenario is narrowed.</param>
    public static Scenario SolvencyCatastropheOnOdds(IEnumerable<string> causes, int age = 40)
    {
        var shock = new Shock(ShockKind.RaiseOdds, [.. CauseList.Of(causes)], CatastropheStress) { OneGroup = true };
        return new Scenario(shock).AtAges(age, age).Named("Solvency II catastrophe, on the odds");
    }

    /// <summary>Valter's pandemic: <see cref="SolvencyCatastropheOnOdds"/> on one cause, circulatory disease in the thesis.</summary>
    public static Scenario Pandemic(string cause, int age = 40) => SolvencyCatastropheOnOdds([cause], age).Named("pandemic");

    /// <summary>Valter's nuclear explosion: <see cref="SolvencyCatastropheOnOdds"/> on external causes and on neoplasms.</summary>
    public static Scenario Explosion(string external, string neoplasms, int age = 40) => SolvencyCatastropheOnOdds([external, neoplasms], age).Named("explosion");

    /// <summary>Valter's climate change: the odds of circulatory disease rise by 60% and those of respiratory disease by 75%, at every age.</summary>
    public static Scenario ClimateChange(string circulatory, string respiratory) => Odds("climate change", (circulatory, 1.6), (respiratory, 1.75));

    /// <summary>Valter's drug resistance, on the odds of five causes. Give null for one that the data does not have.</summary>
    /// <param name="respiratory">Rises by 80%.</param>
    /// <param name="other">Rises by 80%.</param>
    /// <param name="circulatory">Rises by 50%.</param>
    /// <param name="nervous">Rises by 50%.</param>
    /// <param name="digestive">Rises by 40%.</param>
    /// <param name="firstAge">The first age that is hit.</param>
    /// <param name="lastAge">The last age that is hit. The thesis speaks of 30 years, but its result follows from the ages 40 to 79.</param>
    public static Scenario DrugResistance(
        string respiratory, string? other, string? circulatory, string? nervous, string? digestive, int firstAge = 40, int lastAge = 79) =>
        Odds("drug resistance", (respiratory, 1.8), [.. new[] { (other, 1.8), (circulatory, 1.5), (nervous, 1.5), (digestive, 1.4) }
            .Where(item => item.Item1 is not null).Select(item => (item.Item1!, item.Item2))]).AtAges(firstAge, lastAge).Named("drug resistance");

    /// <summary>Ulcinaite and Tomas's first dementia scenario, for any cause: it falls to a third over 15 years, and stays there.</summary>
    public static Scenario DelayedOnset(string cause) => Multiply(cause, 1.0 / 3).PhasedInOver(15).Named($"{cause} down to a third over 15 years");

    /// <summary>Ulcinaite and Tomas's second dementia scenario, for any cause: it is gone in 5 years.</summary>
    public static Scenario Cure(string cause) => Eliminate(cause).PhasedInOver(5).Named($"{cause} gone in 5 years");

    private static Scenario Odds(string name, (string Cause, double Factor) first, params (string Cause, double Factor)[] others)
    {
        // Refuses a cause that is named twice, whose factors would otherwise compound.
        _ = CauseList.Of(others.Prepend(first).Select(item => item.Cause));
        return others.Aggregate(MultiplyOdds(first.Cause, first.Factor), (all, item) => all.Then(MultiplyOdds(item.Cause, item.Factor))).Named(name);
    }
}
