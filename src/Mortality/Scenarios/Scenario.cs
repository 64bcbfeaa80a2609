using Mortality.Numerics;

namespace Mortality;

/// <summary>A what-if change to mortality. It applies to observed rates, to any model's forecast and to life tables, under any copula.</summary>
/// <remarks>
/// A scenario holds at every age, at once and for good, until it is narrowed with <see cref="AtAges"/>, <see cref="StartingIn"/>,
/// <see cref="PhasedInOver"/> or <see cref="Lasting"/>. Under a copula, a shock that names a cause changes that cause's net intensity;
/// a shock to all causes changes the crude rates themselves, so the copula makes no difference to it.
/// </remarks>
public sealed partial class Scenario
{
    private const int MostYears = 1000;

    private readonly Shock[] shocks;

    private Scenario(Shock[] shocks, string name) => (this.shocks, Name) = (shocks, name);

    private Scenario(Shock shock)
        : this([shock], shock.ToString())
    {
    }

    /// <summary>A short description for tables and charts.</summary>
    public string Name { get; }

    /// <summary>Multiplies one cause's rate by <paramref name="factor"/>.</summary>
    public static Scenario Multiply(string cause, double factor) => On(cause, ShockKind.Multiply, Require.NonNegative(factor));

    /// <summary>Multiplies the rate of every cause by <paramref name="factor"/>, which is above 0.</summary>
    public static Scenario MultiplyAll(double factor) => new(new(ShockKind.Multiply, null, Require.Positive(factor)));

    /// <summary>Adds <paramref name="rate"/> deaths for each year lived to one cause.</summary>
    public static Scenario Add(string cause, double rate) => On(cause, ShockKind.Add, Require.NonNegative(rate));

    /// <summary>Adds <paramref name="amount"/> to the probability of dying within a year, from any cause.</summary>
    /// <remarks>The causes keep their shares of the deaths. Where nobody died before, they get equal shares.</remarks>
    public static Scenario AddToDeathProbability(double amount) => new(new(ShockKind.AddProbability, null, Require.Probability(amount)));

    /// <summary>Multiplies the probability of dying within a year, from any cause, by <paramref name="factor"/>, up to 1.</summary>
    /// <remarks>
    /// With 1.15, q = 0.4 becomes 0.46 and q = 0.9 becomes 1. A probability of 1 ends a table, and stays 1 under any factor.
    /// The causes keep their shares of the deaths.
    /// </remarks>
    public static Scenario MultiplyDeathProbability(double factor) =>
        new(new Shock(ShockKind.MultiplyProbability, null, Require.Positive(factor)) { UpToOne = true });

    /// <summary>Nobody dies of <paramref name="cause"/>.</summary>
    public static Scenario Eliminate(string cause) => Multiply(cause, 0);

    /// <summary>Changes a cause's rate by a further <paramref name="yearlyChange"/> each year, on top of its own trend.</summary>
    /// <remarks>With -0.02 the rate is 0.98 of what it would have been in the first year, and 0.9604 in the second.</remarks>
    public static Scenario ChangeTrend(string cause, double yearlyChange) => yearlyChange is > -1 and <= 1
        ? On(cause, ShockKind.Trend, yearlyChange)
        : throw new ArgumentOutOfRangeException(
            nameof(yearlyChange), Invariant($"yearlyChange is {yearlyChange}. It must be above -1 and at most 1, such as -0.02 for a fall of 2% a year."));

    /// <summary>Multiplies the odds of dying of one cause within an age group, against surviving it: Valter (3.1) and (3.2).</summary>
    /// <remarks>
    /// Crude probabilities 0.1 and 0.2 with the first doubled become 0.2 / 1.1 and 0.2 / 1.1. The result depends on the width of the group.
    /// An open group, whose odds are infinite, takes the odds of one year.
    /// </remarks>
    public static Scenario MultiplyOdds(string cause, double factor) => On(cause, ShockKind.MultiplyOdds, Require.NonNegative(factor));

    /// <summary>Multiplies the odds of every cause by <paramref name="factor"/>, which is above 0. See <see cref="MultiplyOdds"/>.</summary>
    public static Scenario MultiplyAllOdds(double factor) => new(new(ShockKind.MultiplyOdds, null, Require.Positive(factor)));

    /// <summary>Limits the scenario to the ages <paramref name="first"/> to <paramref name="last"/>, both included; with no last, to the end of life.</summary>
    /// <remarks>The range must not cut an age group of what it is applied to: 40 to 49 fits five-year groups, and 40 to 45 is refused.</remarks>
    public Scenario AtAges(int first, int? last = null)
    {
        Require.Between(first, 0, AgeGrid.OldestAge - 1);
        Require.Between(last ?? first, first, AgeGrid.OldestAge - 1, nameof(last));
        return Narrow("ages", shock => shock.FirstAge, shock => shock with { FirstAge = first, LastAge = last });
    }

    /// <summary>Begins the scenario in a calendar <paramref name="year"/>. Otherwise it begins in the first year of the rates, or of the cohort.</summary>
    public Scenario StartingIn(int year)
    {
        Require.Between(year, 0, 9999);
        return Narrow("start", shock => shock.Start, shock => shock with { Start = year });
    }

    /// <summary>Brings the scenario in by equal steps, so that it has its full strength in the last of <paramref name="years"/>.</summary>
    /// <remarks>An elimination over 5 years multiplies by 0.8, 0.6, 0.4, 0.2 and then 0.</remarks>
    public Scenario PhasedInOver(int years)
    {
        Require.Between(years, 1, MostYears);
        return Narrow("phasing", shock => shock.PhaseIn, shock => shock with { PhaseIn = years });
    }

    /// <summary>Ends the scenario after <paramref name="years"/>, counted from its start. A changed trend stops there, and keeps the level it has reached.</summary>
    public Scenario Lasting(int years)
    {
        Require.Between(years, 1, MostYears);
        return Narrow("duration", shock => shock.Duration, shock => shock with { Duration = years });
    }

    /// <summary>This scenario, and <paramref name="next"/> on top of its result. Each keeps its own ages and years.</summary>
    public Scenario Then(Scenario next)
    {
        ArgumentNullException.ThrowIfNull(next);
        return new([.. shocks, .. next.shocks], $"{Name}; {next.Name}");
    }

    /// <summary>The same scenario under another <see cref="Name"/>.</summary>
    public Scenario Named(string name)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        return new(shocks, name);
    }

    /// <inheritdoc cref="Name"/>
    public override string ToString() => Name;

    private static Scenario On(string cause, ShockKind kind, double size)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(cause);
        return new(new(kind, [cause], size));
    }

    private Scenario Narrow(string what, Func<Shock, int?> current, Func<Shock, Shock> narrow)
    {
        if (shocks.Any(shock => current(shock) is not null))
        {
            throw new InvalidOperationException($"The scenario \"{Name}\" already has its {what}. Set that once for each part, before joining the parts with Then.");
        }

        // What the narrowing adds to the description of a plain shock is what it adds to the name.
        var plain = new Shock(ShockKind.Multiply, null, 1);
        string name = shocks.Length > 1 && Name.Contains(';', StringComparison.Ordinal) ? $"({Name})" : Name;
        return new([.. shocks.Select(narrow)], name + narrow(plain).ToString()[plain.ToString().Length..]);
    }
}
