using Mortality.Numerics;

namespace Mortality.Valuation;

/// <summary>What a <see cref="OneYearLoss"/> includes, and how finely it is computed.</summary>
public sealed record OneYearOptions
{
    /// <summary>
    /// The number of parameter draws that the pure form mixes; 1,000 by default. 0 takes the estimate as the truth, so
    /// the basis stays.
    /// </summary>
    /// <remarks>
    /// From the observed level the change of basis is in the exact distribution, so any number but 0 gives the same.
    /// </remarks>
    public int ParameterDraws
    {
        get;
        init => field = value is 0 or >= 2
            ? value
            : throw new ArgumentOutOfRangeException(
                nameof(ParameterDraws), Invariant($"ParameterDraws is {value}. It must be 0, or 2 or more."));
    } = 1000;

    /// <summary>The seed of the parameter draws.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>
    /// Whether the survivors' provisions at the end of the year are on a changed basis, as by default, or stay on the
    /// estimate.
    /// </summary>
    /// <remarks>When it is false, a draw of the pure form changes next year's deaths and nothing later.</remarks>
    public bool ChangeBasis { get; init; } = true;

    /// <summary>
    /// The chance and size of a pandemic; null, the default, for none. It adds its expected deaths, without their own
    /// noise.
    /// </summary>
    public Pandemic? Pandemic { get; init; }

    /// <summary>The most draws that are taken on.</summary>
    public SizeLimits Limits
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(Limits));
    } = SizeLimits.Default;

    /// <summary>Causes whose factor is known next year. 1.2 multiplies that year's death rate from the cause by 1.2; later years do not change.</summary>
    public IReadOnlyDictionary<string, double> FixedFactors
    {
        get;
        init => field = new SettingMap<double>((value ?? throw new ArgumentNullException(nameof(FixedFactors)))
            .ToDictionary(pair => pair.Key, pair => Require.NonNegative(pair.Value, $"FixedFactors[{pair.Key}]"), StringComparer.OrdinalIgnoreCase));
    } = SettingMap<double>.None;

    /// <summary>The calendar year whose loss is wanted. By default it is the one after the data.</summary>
    public int? Year { get; init; }

    /// <summary>
    /// Applied to every forecast, the central one and each changed one, such as <c>rates =>
    /// rates.CloseWithKannisto()</c>.
    /// </summary>
    /// <remarks>It must keep the years and causes, and is called from several threads.</remarks>
    public Func<MortalityRates, MortalityRates>? AdjustRates { get; init; }

    /// <summary>The spacing of the lattice of losses, in money. By default a round number that adds about 0.01% to the variance at most.</summary>
    public double? LossUnit { get; init => field = value is double unit ? Require.Positive(unit, nameof(LossUnit)) : null; }

    /// <summary>The settings, in the invariant culture.</summary>
    public override string ToString() => RecordText.Of(this, PrintMembers);
}
