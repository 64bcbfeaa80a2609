using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>Trends in each cause, shared between nearby ages and cohorts, that fade into a long-run rate.</summary>
/// <remarks>
/// log m(x, t + 1) = log m(x, t) + long-run change + lean of the cause + slope(x) + cohort trend(t - x) + noise.
/// The trends decay, and are estimated by a Kalman filter on Poisson deaths, so a sparse cell leans on its neighbours.
/// Shocks such as a pandemic are left out, and level shifts such as a change of coding are not read as trend; the
/// fit's notes list both.
/// </remarks>
public sealed record DampedTrendModel : IMortalityModel
{
    internal const int FewestYears = 5;

    /// <inheritdoc/>
    public string Name => NameOf(Memory);

    /// <summary>How far back the trend looks; <see cref="TrendMemory.Medium"/> by default.</summary>
    public TrendMemory Memory { get; init => field = Require.Defined(value, nameof(Memory)); }

    /// <summary>
    /// The yearly fall in rates that trends start from and return to: from 0 to 0.1, and 0.0235 by default.
    /// </summary>
    /// <remarks>It applies in full up to about age 80 and tapers to 0 at about 100.</remarks>
    public double LongRunImprovement { get; init => field = CheckImprovement(value); } =
        ForecastConstants.Default.LongRunImprovement;

    /// <summary>
    /// Years that get no weight, beside the shocks that the fit finds itself. Years outside the data have no effect.
    /// </summary>
    public IReadOnlyList<int> ExcludedYears { get; init => field = ValueList.Sorted(value, nameof(ExcludedYears)); } =
        ValueList.Of<int>([]);

    /// <summary>Whether to look for passing shocks and level shifts; true by default.</summary>
    public bool FindDisruptions { get; init; } = true;

    /// <inheritdoc cref="IMortalityModel.Fit"/>
    public DampedTrendFit Fit(
        MortalityData data, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(data);
        var history = new History(data, ExcludedYears, FewestYears, FindDisruptions);
        var series = new CauseSeries(history.Data);
        ForecastConstants constants = ForecastConstants.Default with { LongRunImprovement = LongRunImprovement };
        var filter = new TrendFilter(series, new(constants, Memory, FindDisruptions), cancellationToken);
        var fit = new DampedTrendFit(Name, history, series, filter);
        progress?.Report(1);
        return fit;
    }

    /// <summary>The settings, in the invariant culture.</summary>
    public override string ToString() => RecordText.Of(this, PrintMembers);

    IFittedModel IMortalityModel.Fit(
        MortalityData data, IProgress<double>? progress, CancellationToken cancellationToken) =>
        Fit(data, progress, cancellationToken);

    internal static string NameOf(TrendMemory memory) => memory switch
    {
        TrendMemory.Recent => "Recent trend",
        TrendMemory.Steady => "Steady trend",
        _ => "Damped trend",
    };

    internal static double CheckImprovement(double value) => value is >= 0 and <= 0.1
        ? value
        : throw new ArgumentOutOfRangeException(
            nameof(value),
                Invariant($"LongRunImprovement is {value}. It must be from 0 to 0.1, such as 0.012 for 1.2% a year."));
}
