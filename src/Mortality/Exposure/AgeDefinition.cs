using Mortality.Numerics;

namespace Mortality.Exposure;

/// <summary>Which lives are called "aged x".</summary>
public enum AgeDefinition
{
    /// <summary>Exact ages from x to x + 1.</summary>
    LastBirthday,

    /// <summary>Exact ages from x - 1/2 to x + 1/2. The age changes six calendar months after each birthday.</summary>
    NearestBirthday,

    /// <summary>Exact ages from x - 1 to x.</summary>
    NextBirthday,
}

/// <summary>The exact ages behind an age label, and the ages that its estimates belong to.</summary>
public static class RateIntervals
{
    /// <summary>The exact ages during which a life is called <paramref name="age"/>. An estimate of q belongs to its start.</summary>
    /// <remarks>Age 50 nearest birthday is 49.5 to 50.5 and estimates q(49.5). Age 0 nearest birthday is only 0 to 0.5.</remarks>
    public static (double From, double To) RateInterval(this AgeDefinition definition, int age)
    {
        Require.Between(age, definition == AgeDefinition.NextBirthday ? 1 : 0, AgeGrid.OldestAge);
        return definition.ExactAges(new(age, age + 1));
    }

    /// <summary>The exact age that an estimate of the force of mortality belongs to: the middle of the rate interval.</summary>
    public static double ForceAge(this AgeDefinition definition, int age)
    {
        (double from, double to) = definition.RateInterval(age);
        return (from + to) / 2;
    }

    /// <summary>The exact age that an estimate of the death probability q belongs to: the start of the rate interval.</summary>
    public static double ProbabilityAge(this AgeDefinition definition, int age) => definition.RateInterval(age).From;

    /// <summary>Exact age minus label at the start of a rate interval.</summary>
    internal static double Offset(this AgeDefinition definition) => Require.Defined(definition) switch
    {
        AgeDefinition.LastBirthday => 0,
        AgeDefinition.NearestBirthday => -0.5,
        _ => -1,
    };

    /// <summary>The exact ages in a group of labels. Age 0 next birthday is empty.</summary>
    internal static (double From, double To) ExactAges(this AgeDefinition definition, AgeGroup group) =>
        (Math.Max(0, group.Start + definition.Offset()), group.Start + group.Width + definition.Offset());

    internal static string Words(this AgeDefinition definition) => definition switch
    {
        AgeDefinition.LastBirthday => "last birthday",
        AgeDefinition.NearestBirthday => "nearest birthday",
        _ => "next birthday",
    };

    /// <summary>The warning that data carries when its labels are not the exact ages that models and life tables take them for.</summary>
    internal static IEnumerable<DataNote> Notes(this AgeDefinition definition, int ages) => definition == AgeDefinition.LastBirthday
        ? []
        : [new(Invariant($"Ages are {definition.Words()}: age x starts at exact age x - {-definition.Offset()}, in rates and life tables too."), ages)];
}
