using Mortality.Numerics;

namespace Mortality.Valuation;

/// <summary>A contract in force, or a model point that stands for several equal and independent policies.</summary>
public sealed record Policy
{
    /// <summary>A policy on a life of exact <paramref name="age"/> on the valuation date.</summary>
    public Policy(int age, LifeContract contract)
        : this(new Life(Require.Between(age, 0, AgeGrid.OldestAge, nameof(Age))), contract)
    {
    }

    /// <summary>
    /// A policy on a <paramref name="life"/>, which may have a fractional age, a loading or a rating.
    /// </summary>
    public Policy(Life life, LifeContract contract) => (Life, Contract) = (life, contract);

    /// <summary>The first life.</summary>
    public Life Life { get; init => field = value ?? throw new ArgumentNullException(nameof(Life)); }

    /// <summary>
    /// The second life, for a contract that <see cref="LifeContract.NeedsSpouse"/>. Others do not use it.
    /// </summary>
    public Life? Spouse { get; init; }

    /// <summary>The age of <see cref="Life"/> on the valuation date, in completed years.</summary>
    public int Age
    {
        get => (int)Life.Age;
        init => Life = Life with { Age = Require.Between(value, 0, AgeGrid.OldestAge, nameof(Age)) };
    }

    /// <summary>The payments that remain.</summary>
    public LifeContract Contract { get; init => field = value ?? throw new ArgumentNullException(nameof(Contract)); }

    /// <summary>The sex of <see cref="Life"/>. Needed only on a basis with rates for each sex.</summary>
    public Sex? Sex { get => Life.Sex; init => Life = Life with { Sex = value }; }

    /// <summary>The number of such policies; 1 by default. It need not be whole.</summary>
    public double Count { get; init => field = Require.NonNegative(value, nameof(Count)); } = 1;

    /// <summary>The policy number, by which messages name it.</summary>
    public string? Id { get; init; }

    /// <summary>The lives and their contract in words.</summary>
    public override string ToString() =>
        (Id is null ? "" : $"{Id}: ")
        + (Count == 1 ? "" : Invariant($"{Count} x "))
        + $"{Life}, {Contract}"
        + (Spouse is null ? "" : $"; spouse {Spouse}");
}
