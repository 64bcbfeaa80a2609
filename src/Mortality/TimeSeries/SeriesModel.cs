using System.Runtime.CompilerServices;
using Mortality.Numerics;

namespace Mortality.TimeSeries;

/// <summary>How a yearly series is carried forward: an <see cref="Arima"/> of given order, or an <see cref="AutoArima"/>.</summary>
public abstract record SeriesModel
{
    private protected SeriesModel()
    {
    }

    /// <summary>Known one-off shocks and breaks, each with a coefficient of its own; none by default.</summary>
    public IReadOnlyList<Intervention> Interventions
    {
        get;
        init => field = ValueList.Of(value?.Distinct() ?? throw new ArgumentNullException(nameof(Interventions)));
    } = ValueList.Of<Intervention>([]);

    /// <summary>Estimates the model from one value for each year, starting in <paramref name="firstYear"/>.</summary>
    /// <exception cref="ArgumentException">A value is not finite, the series is too short, or an intervention cannot be estimated.</exception>
    /// <exception cref="InvalidOperationException">The likelihood's maximum was not found.</exception>
    public ArimaFit Fit(IEnumerable<double> values, int firstYear = 1)
    {
        ArgumentNullException.ThrowIfNull(values);
        return Fit(values.Select(value => (double?)value), firstYear);
    }

    /// <summary>Estimates the model from one value for each year, starting in <paramref name="firstYear"/>; null marks a missing year.</summary>
    /// <exception cref="ArgumentException">A value is not finite, the series is too short, or an intervention cannot be estimated.</exception>
    /// <exception cref="InvalidOperationException">The likelihood's maximum was not found.</exception>
    [OverloadResolutionPriority(1)]
    public ArimaFit Fit(IEnumerable<double?> values, int firstYear = 1)
    {
        ArgumentNullException.ThrowIfNull(values);
        Require.Between(firstYear, 0, 9999);
        return Estimate([.. values.Select((value, t) => value is not double known ? double.NaN : double.IsFinite(known)
            ? known
            : throw new ArgumentException(Invariant($"The value for {firstYear + t} is {known}. It must be finite; give null for a missing year."), nameof(values)))],
            firstYear);
    }

    /// <summary>NaN marks a missing year.</summary>
    internal abstract ArimaFit Estimate(double[] values, int firstYear);
}
