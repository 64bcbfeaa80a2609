using Mortality.TimeSeries;

namespace Mortality.Models;

/// <summary>One cause as log m = a + sum of b k, with a time series for each k.</summary>
/// <remarks>It copes with any cause, however sparse, so other families use it for the causes and ages that they cannot fit.</remarks>
internal sealed class CauseTrend
{
    public CauseTrend(CauseSurface surface, BilinearTerms terms, CauseRegime regime, SeriesModel series, JumpOff jumpOff, List<FitNote> notes)
    {
        Surface = surface;
        Terms = terms;
        Rates = terms.Rates();
        if (regime.HasBreak)
        {
            notes.Add(regime.Note(surface));
        }

        Factors = [.. terms.K.Select((_, j) => Factor(j, regime, series))];
        int last = surface.KnownYears[^1] * surface.Ages;
        double Start(int place) => jumpOff == JumpOff.Observed ? surface.PositiveRate(place, Rates[place]) : Rates[place];
        Forecaster = new([.. Enumerable.Range(last, surface.Ages).Select(place => Math.Log(Start(place)))], terms.B);
    }

    public CauseSurface Surface { get; }

    public BilinearTerms Terms { get; }

    /// <summary>The fitted rates, ages running fastest.</summary>
    public double[] Rates { get; }

    public AgePeriodFactor[] Factors { get; }

    public CauseForecaster Forecaster { get; }

    /// <summary>The number of free parameters: 2 ages + years - 2 at rank 1. A penalty does not lower it.</summary>
    public int ParameterCount
    {
        get
        {
            int ages = Surface.Ages;
            int years = Surface.KnownYears.Length;
            int rank = Factors.Length;
            return ages + (Terms.IsProportional ? years - 1 : rank * (ages + years - 1 - rank));
        }
    }

    /// <summary>The Poisson estimate of one term, steadied if the cause is sparse.</summary>
    /// <param name="surface">The cause.</param>
    /// <param name="regime">The years of its trend.</param>
    /// <param name="series">The time series of k.</param>
    /// <param name="jumpOff">Where forecasts start.</param>
    /// <param name="notes">Receives the treatments that it needed.</param>
    public static CauseTrend Poisson(CauseSurface surface, CauseRegime regime, SeriesModel series, JumpOff jumpOff, List<FitNote> notes) =>
        new(surface, PoissonBilinear.Fit(surface, regime, notes), regime, series, jumpOff, notes);

    private AgePeriodFactor Factor(int j, CauseRegime regime, SeriesModel series)
    {
        string name = j == 0 ? Surface.Cause : Invariant($"{Surface.Cause}, factor {j + 1}");
        double[] b = Terms.B[j];
        double[] k = Terms.K[j];
        double heldVolatility = j == 0 ? CauseRegime.HeldVolatility / b.Max(Math.Abs) : 0;
        PeriodIndex index = regime.IsHeld
            ? PeriodIndex.Held(k, regime.Years[^1], heldVolatility)
            : PeriodIndex.Estimate($"The period factor of \"{name}\"", k, regime.Years, Surface.Layout.Years, series, Terms.PriorVolatility);
        return new(name, j + 1, Surface.Layout, b, k, index, Terms.Shares?[j]);
    }
}
