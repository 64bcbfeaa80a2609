using Mortality.Numerics;

namespace Mortality.Valuation;

/// <summary>An insured person on the valuation date: exact age, sex, and what underwriting found.</summary>
public sealed record Life
{
    private const double LargestLoading = 50;

    /// <summary>A life of exact <paramref name="age"/>. Three months after the 63rd birthday it is 63.25.</summary>
    /// <param name="age">In years.</param>
    /// <param name="sex">Needed only on a basis with rates for each sex.</param>
    public Life(double age, Sex? sex = null)
    {
        Age = age;
        Sex = sex;
    }

    /// <summary>The exact age on the valuation date.</summary>
    public double Age { get; init => field = TermChecks.Between(value, 0, AgeGrid.OldestAge, nameof(Age)); }

    /// <summary>Needed only on a basis with rates for each sex.</summary>
    public Sex? Sex { get; init => field = value is Sex sex ? Require.Defined(sex, nameof(Sex)) : null; }

    /// <summary>Extra mortality, as a part of the basis's force. 0.5 is 150% of the basis, and -0.2 is 80%.</summary>
    /// <remarks>A year's survival probability p becomes p^(1 + loading). Scenarios act on the loaded rates.</remarks>
    public double Loading
    {
        get;
        init => field = value is > -1 and <= LargestLoading
            ? value
            : throw new ArgumentOutOfRangeException(
                nameof(Loading),
                Invariant($"Loading is {value}. It must be above -1 and at most {LargestLoading}, ")
                + "such as 0.5 for 50% extra mortality.");
    }

    /// <summary>
    /// Years that are added to the age. With 5, a life of 60 dies as one of 65 does. It may be negative.
    /// </summary>
    public double AgeRating
    {
        get;
        init => field = TermChecks.Between(value, -AgeGrid.OldestAge, AgeGrid.OldestAge, nameof(AgeRating));
    }

    /// <summary>The years since the life was underwritten; 0 for a new policy. Only a select basis uses it.</summary>
    /// <remarks>Without it a select basis takes its ultimate rates, and notes that.</remarks>
    public double? YearsSinceSelection
    {
        get;
        init => field = value is double years
            ? TermChecks.Between(years, 0, AgeGrid.OldestAge, nameof(YearsSinceSelection))
            : null;
    }

    /// <summary>The age at which the rates are read.</summary>
    internal double RatedAge => TermChecks.Snap(Age + AgeRating);

    /// <summary>The life in words.</summary>
    public override string ToString() =>
        (Sex is null ? "" : $"{Sex}, ".ToLowerInvariant())
        + Invariant($"age {Age:0.####}")
        + (AgeRating == 0 ? "" : Invariant($", rated {AgeRating:+0.##;-0.##} years"))
        + (Loading == 0 ? "" : Invariant($", mortality {100 * Loading:+0.##;-0.##}%"))
        + (YearsSinceSelection is double years ? Invariant($", selected {years:0.##} years ago") : "");
}
