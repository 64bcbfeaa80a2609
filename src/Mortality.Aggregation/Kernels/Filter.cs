namespace Mortality.Aggregation;

/// <summary>
/// One or two sets of coefficients by lag, laid out for <see cref="Kernel"/>. Lags whose coefficients are 0 are left out.
/// The others are paired one vector apart, because the two lags of such a pair read all but one of their vectors in common.
/// </summary>
internal sealed class Filter
{
    public Filter(int lanes, ReadOnlySpan<double> first, ReadOnlySpan<double> second = default)
    {
        var taps = new List<Tap>();
        var taken = new bool[Math.Max(first.Length, second.Length) + lanes];
        for (int lag = 0; lag < taken.Length - lanes; lag++)
        {
            if (!taken[lag] && At(first, lag) + At(second, lag) > 0)
            {
                taps.Add(new(lag, At(first, lag), At(second, lag), At(first, lag + lanes), At(second, lag + lanes)));
                taken[lag + lanes] = true;
                Reach = lag + lanes;
            }
        }

        // The newest values are read last, when the stores that wrote them have finished.
        taps.Reverse();
        Taps = [.. taps];
    }

    public Tap[] Taps { get; }

    /// <summary>The longest lag that is read.</summary>
    public int Reach { get; }

    private static double At(ReadOnlySpan<double> values, int lag) => lag < values.Length && !double.IsSubnormal(values[lag]) ? values[lag] : 0;

    /// <summary>Both coefficients at a lag, and both at the lag one vector longer.</summary>
    internal readonly record struct Tap(nint Lag, double First, double Second, double OlderFirst, double OlderSecond);
}
