using Mortality.Numerics;

namespace Mortality.Valuation;

/// <summary>What a <see cref="OneYearCapital"/> includes, and how many futures it draws.</summary>
public sealed record CapitalOptions
{
    /// <summary>The number of next years that are drawn, each with its own refit; 1,000 by default.</summary>
    /// <remarks>With 1,000 the 99.5% capital of a large book has a sampling error of about 5%.</remarks>
    public int Paths { get; init => field = Require.AtLeast(value, 2, nameof(Paths)); } = 1000;

    /// <summary>The same seed gives the same capital on any number of threads; 1 by default.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>The standard deviation of the log of the book's level of mortality; 0 by default.</summary>
    /// <remarks>
    /// A level measured on 400 deaths has about 0.05. One error applies to every age, year and sex, and is taken to be
    /// fully known a year from now.
    /// </remarks>
    public double LevelUncertainty
    {
        get;
        init => field = value is >= 0 and <= 1
            ? value
            : throw new ArgumentOutOfRangeException(
                nameof(LevelUncertainty),
                Invariant($"LevelUncertainty is {value}. It must be from 0 to 1, such as 0.05 for 5%."));
    }

    /// <summary>The chance and size of a pandemic; null, the default, for none.</summary>
    public Pandemic? Pandemic { get; init; }

    /// <summary>The most paths that are taken on.</summary>
    public SizeLimits Limits
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(Limits));
    } = SizeLimits.Default;

    /// <summary>The settings, in the invariant culture.</summary>
    public override string ToString() => RecordText.Of(this, PrintMembers);
}
