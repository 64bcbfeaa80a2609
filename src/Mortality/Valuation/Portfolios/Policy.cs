using Mortality.Numerics;

namespace Mortality.Valuation;

/// <summary>A contract in force on one life, or a model point that stands for several equal and independent lives.</summary>
public sealed record Policy
{
    /// <summary>A policy on a life of exact <paramref name="age"/> on the valuation date.</summary>
    public Policy(int age, LifeContract contract) => (Age, Contract) = (age, contract);

    /// <summary>The life's age on the valuation date.</summary>
    public int Age { get; init => field = Require.Between(value, 0, AgeGrid.OldestAge, nameof(Age)); }

    /// <summary>The payments that remain.</summary>
    public LifeContract Contract { get; init => field = value ?? throw new ArgumentNullException(nameof(Contract)); }

    /// <summary>Needed only on a basis with rates for each sex.</summary>
    public Sex? Sex { get; init => field = value is Sex sex ? Require.Defined(sex, nameof(Sex)) : null; }

    /// <summary>The number of such lives; 1 by default. It need not be whole.</summary>
    public double Count { get; init => field = Require.NonNegative(value, nameof(Count)); } = 1;

    /// <summary>The policy number, by which messages name it.</summary>
    public string? Id { get; init; }

    /// <summary>The life and its contract in words.</summary>
    public override string ToString() =>
        (Id is null ? "" : $"{Id}: ") + (Count == 1 ? "" : Invariant($"{Count} x ")) + (Sex is null ? "" : $"{Sex}, ".ToLowerInvariant())
        + Invariant($"age {Age}, {Contract}");
}
