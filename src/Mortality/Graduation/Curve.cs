using Mortality.Numerics;

namespace Mortality.Graduation;

/// <summary>
/// What a method hands to <see cref="GraduatedRates"/>: its log rate and standard error at any exact mid-age.
/// </summary>
internal sealed record Curve(
    string Name,
    Func<double, double> LogRate,
    Func<double, double> StandardError,
    double EffectiveParameters)
{
    public IReadOnlyList<FittedParameter> Parameters
    {
        get;
        init => field = ValueList.Of(value);
    } = ValueList.Of<FittedParameter>([]);

    /// <summary>The error for intervals, where that is more than the standard error.</summary>
    public Func<double, double>? IntervalError { get; init; }

    public Smoothing? Smoothing { get; init; }

    /// <summary>Whether the data is all that the curve rests on, so that ages beyond it need a warning.</summary>
    public bool Extrapolates { get; init; } = true;

    public string[] Notes { get; init; } = [];

    public MortalityWarning[] Warnings { get; init; } = [];
}
