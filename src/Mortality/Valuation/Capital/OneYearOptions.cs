using Mortality.Numerics;

namespace Mortality.Valuation;

/// <summary>What a <see cref="OneYearLoss"/> includes, and how finely it is computed.</summary>
public sealed record OneYearOptions
{
    /// <summary>The number of parameter draws that are mixed; 1,000 by default. 0 takes the estimate as the truth, which leaves out parameter risk.</summary>
    public int ParameterDraws
    {
        get;
        init => field = value is 0 or (>= 2 and <= 1_000_000)
            ? value
            : throw new ArgumentOutOfRangeException(nameof(ParameterDraws), Invariant($"ParameterDraws is {value}. It must be 0, or from 2 to 1000000."));
    } = 1000;

    /// <summary>The seed of the parameter draws.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>Whether the survivors' provisions at the end of the year are on the drawn parameters, as by default, or stay on the estimate.</summary>
    /// <remarks>When it is false, a draw changes next year's deaths and nothing later.</remarks>
    public bool ChangeBasis { get; init; } = true;

    /// <summary>Causes whose factor is known next year. 1.2 multiplies that year's death rate from the cause by 1.2; later years do not change.</summary>
    public IReadOnlyDictionary<string, double> FixedFactors
    {
        get;
        init => field = new SettingMap<double>((value ?? throw new ArgumentNullException(nameof(FixedFactors)))
            .ToDictionary(pair => pair.Key, pair => Require.NonNegative(pair.Value, $"FixedFactors[{pair.Key}]"), StringComparer.OrdinalIgnoreCase));
    } = SettingMap<double>.None;

    /// <summary>The calendar year whose loss is wanted. By default it is the one after the data.</summary>
    public int? Year { get; init; }

    /// <summary>Applied to every forecast, the central one and each draw's, such as <c>rates => rates.CloseWithKannisto()</c>.</summary>
    /// <remarks>It must keep the years and causes, and is called from several threads.</remarks>
    public Func<MortalityRates, MortalityRates>? AdjustRates { get; init; }

    /// <summary>The spacing of the lattice of losses, in money. By default a round number that adds about 0.01% to the variance at most.</summary>
    public double? LossUnit { get; init => field = value is double unit ? Require.Positive(unit, nameof(LossUnit)) : null; }

    /// <summary>The settings, in the invariant culture.</summary>
    public override string ToString() => RecordText.Of(this, PrintMembers);
}
