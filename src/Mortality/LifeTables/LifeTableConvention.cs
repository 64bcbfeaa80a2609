using Mortality.Numerics;

namespace Mortality;

/// <summary>How deaths fall within an age group, which settles the step from a central rate m to a probability q and back.</summary>
/// <remarks>
/// All but <see cref="ConstantForce"/> give a, the average part of the group lived by those who die in it, and use
/// q = n m / (1 + (1 - a) n m). Where a n m reaches 1 that would be 1 or more, so the group takes a constant force and
/// <see cref="LifeTable.Notes"/> says so. An open group always has a constant force.
/// </remarks>
public sealed class LifeTableConvention
{
    private readonly string name;
    private readonly FractionRule? fraction;

    private LifeTableConvention(string name, FractionRule? fraction) => (this.name, this.fraction) = (name, fraction);

    /// <summary>Chiang's a for a group, given the rate at age 0 where the table has one.</summary>
    private delegate double FractionRule(AgeGroup group, double? infantRate);

    /// <summary>The force of mortality is constant within each group: q = 1 - exp(-n m). The default.</summary>
    public static LifeTableConvention ConstantForce { get; } = new("constant force", null);

    /// <summary>Deaths are spread evenly over each group: Chiang's a is 0.5.</summary>
    public static LifeTableConvention UniformDeaths { get; } = new("uniform deaths", (_, _) => 0.5);

    /// <summary>Those who die in a group live the part <paramref name="fraction"/> of it, above 0 and below 1.</summary>
    public static LifeTableConvention Chiang(double fraction)
    {
        Require.Level(fraction);
        return new(Invariant($"Chiang, a = {fraction}"), (_, _) => fraction);
    }

    /// <summary>Those who die in a group live the part of it that <paramref name="fraction"/> gives, above 0 and below 1.</summary>
    public static LifeTableConvention Chiang(Func<AgeGroup, double> fraction)
    {
        ArgumentNullException.ThrowIfNull(fraction);
        return new("Chiang, a by age", (group, _) => fraction(group) is var a && a is > 0 and < 1
            ? a
            : throw new ArgumentException(Invariant($"Chiang's a for age {group} is {a}. It is a part of the group, above 0 and below 1."), nameof(fraction)));
    }

    /// <summary>The Human Mortality Database's rule: a = 0.5, and Andreev and Kingkade's formula at age 0.</summary>
    /// <remarks>For <see cref="Sex.Both"/>, a at age 0 is the mean of the two formulas.</remarks>
    public static LifeTableConvention HumanMortalityDatabase(Sex sex) => BySex(
        "Human Mortality Database",
        sex,
        female: (group, m) => group.Start > 0 ? 0.5 : m < 0.01724 ? 0.14903 - 2.05527 * m : m < 0.06891 ? 0.04667 + 3.88089 * m : 0.31411,
        male: (group, m) => group.Start > 0 ? 0.5 : m < 0.0230 ? 0.14929 - 1.99545 * m : m < 0.08307 ? 0.02832 + 3.26021 * m : 0.29915);

    /// <summary>Coale and Demeny's formulas for age 0 and the group 1-4, and a = 0.5 elsewhere.</summary>
    /// <remarks>Both formulas need the rate at age 0, so a table that starts at 1 takes a = 0.5. For <see cref="Sex.Both"/>, a is the mean of the two sexes'.</remarks>
    public static LifeTableConvention CoaleDemeny(Sex sex) => BySex(
        "Coale-Demeny",
        sex,
        female: (group, m) => (group.Start, group.End) switch
        {
            (0, _) => m < 0.107 ? 0.053 + 2.800 * m : 0.350,
            (1, 5) => (m < 0.107 ? 1.522 - 1.518 * m : 1.361) / 4,
            _ => 0.5,
        },
        male: (group, m) => (group.Start, group.End) switch
        {
            (0, _) => m < 0.107 ? 0.045 + 2.684 * m : 0.330,
            (1, 5) => (m < 0.107 ? 1.651 - 2.816 * m : 1.352) / 4,
            _ => 0.5,
        });

    /// <summary>The convention's name.</summary>
    public override string ToString() => name;

    /// <summary>Chiang's a for a closed group; null under a constant force.</summary>
    internal double? Fraction(AgeGroup group, double? infantRate) => fraction?.Invoke(group, infantRate);

    /// <summary>Steps from each group's rate, which is central unless <paramref name="forms"/> says otherwise.</summary>
    internal AgeStep[] StepsFromRates(AgeGrid ages, ReadOnlySpan<double> rates, List<string> notes, RateForm[]? forms = null)
    {
        double? infantRate = HasInfants(ages) ? rates[0] : null;
        if (infantRate is not null && fraction is not null && forms is [not RateForm.Central, ..])
        {
            infantRate = InfantRate(fraction, ages[0], forms[0] == RateForm.Force ? -Accurate.ExpM1(-rates[0]) : 1);
        }

        var steps = new AgeStep[ages.Count];
        for (int i = 0; i < steps.Length; i++)
        {
            AgeGroup group = ages[i];
            RateForm form = forms?[i] ?? RateForm.Central;
            if (form == RateForm.CertainDeath)
            {
                steps[i] = CertainDeath(group, infantRate);
                continue;
            }

            steps[i] = AgeStep.ConstantForce(group.Width, rates[i]);
            if (fraction is null || group.IsOpen)
            {
                continue;
            }

            double a = fraction(group, infantRate), nm = group.Width * rates[i];
            if (form == RateForm.Force)
            {
                steps[i] = AgeStep.WithFraction(group.Width, nm, a);
            }
            else if (a * nm < 1)
            {
                steps[i] = AgeStep.WithFraction(group.Width, Accurate.Log1p(nm / (1 - a * nm)), a);
            }
            else
            {
                notes.Add(Invariant($"Age {group} has a constant force: with a = {a:G4}, its rate of {rates[i]:G4} would give a death probability of 1 or more."));
            }
        }

        return steps;
    }

    /// <summary>A group in which nobody survives a year; an open one becomes that one year. No constant force gives it, so deaths are then uniform.</summary>
    internal AgeStep CertainDeath(AgeGroup group, double? infantRate = null)
    {
        var year = new AgeGroup(group.Start, group.Start + 1);
        double lived = Fraction(year, infantRate ?? (group.Start == 0 ? MortalityRates.CertainDeathRate : null)) ?? 0.5;
        double width = group.IsOpen ? 1 : group.Width;
        return AgeStep.WithFraction(width, double.PositiveInfinity, lived / width);
    }

    /// <summary>Steps from each closed group's -log(1 - q) and, if there is an open group, its central rate.</summary>
    internal AgeStep[] StepsFromHazards(AgeGrid ages, ReadOnlySpan<double> hazards, double openRate, List<string> notes)
    {
        double? infantRate = HasInfants(ages) && fraction is not null ? InfantRate(fraction, ages[0], -Accurate.ExpM1(-hazards[0])) : null;
        var steps = new AgeStep[ages.Count];
        for (int i = 0; i < steps.Length; i++)
        {
            AgeGroup group = ages[i];
            if (group.IsOpen)
            {
                steps[i] = AgeStep.ConstantForce(group.Width, openRate);
            }
            else if (fraction is not null)
            {
                steps[i] = AgeStep.WithFraction(group.Width, hazards[i], fraction(group, infantRate));
            }
            else if (double.IsFinite(hazards[i]))
            {
                steps[i] = new(group.Width, hazards[i], hazards[i]);
            }
            else
            {
                steps[i] = new(group.Width, hazards[i], 0);
                notes.Add($"Age {group} has uniform deaths: no finite constant force gives its death probability of 1.");
            }
        }

        return steps;
    }

    private static bool HasInfants(AgeGrid ages) => ages[0] is { Start: 0, End: 1 };

    /// <summary>The infant formulas give a from m, so m is found from q by iteration, which contracts strongly.</summary>
    private static double InfantRate(FractionRule rule, AgeGroup infants, double q)
    {
        double rate = q;
        for (int i = 0; i < 30; i++)
        {
            rate = q / (1 - (1 - rule(infants, rate)) * q);
        }

        return rate;
    }

    private static LifeTableConvention BySex(string name, Sex sex, Func<AgeGroup, double, double> female, Func<AgeGroup, double, double> male)
    {
        double maleShare = Require.Defined(sex) switch { Sex.Female => 0, Sex.Male => 1, _ => 0.5 };
        return new($"{name}, {sex.ToString().ToLowerInvariant()}", (group, infantRate) => infantRate switch
        {
            double m => (1 - maleShare) * female(group, m) + maleShare * male(group, m),
            _ when group.Start > 0 => 0.5,
            _ => throw new ArgumentException($"The {name} convention needs age 0 on its own, but the first group is {group}. Use constant force or Chiang's a."),
        });
    }
}
