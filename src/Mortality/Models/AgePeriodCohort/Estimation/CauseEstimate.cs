using Mortality.TimeSeries;

namespace Mortality.Models;

/// <summary>One cause of an <see cref="AgePeriodCohortFit"/>: the model's terms over a band of ages, and Lee-Carter at any others.</summary>
internal sealed class CauseEstimate
{
    private readonly CauseTrend? trend;
    private readonly TermForecaster? forecaster;

    public CauseEstimate(
        AgePeriodCohortModel model, CauseSurface surface, TermEstimate? terms, CauseRegime regime, SeriesModel series, List<FitNote> notes)
    {
        Surface = surface;
        Terms = terms;
        Regime = regime;
        Rates = new double[surface.Deaths.Length];
        if (terms is null || terms.A.Length < surface.Ages)
        {
            trend = CauseTrend.Poisson(surface, regime, series, model.JumpOff, notes);
            trend.Rates.CopyTo(Rates, 0);
        }

        Factors = [.. terms?.Factors(series) ?? [], .. trend?.Factors ?? []];
        if (terms is null)
        {
            return;
        }

        (double[] Effects, CohortIndex Index)? cohort = terms.Cohort(notes);
        Cohort = cohort?.Index;
        int last = terms.Cells.Years[^1];
        double[] start = [.. terms.A.Select((level, x) => level + terms.B.Zip(terms.K, (b, k) => b[x] * k[last]).Sum())];
        forecaster = new(model.Link, terms.Cells.Grid, terms.Cells.FirstAge, start, terms.B, terms.CohortLoadings, cohort?.Effects ?? []);

        // The young cohorts that had no weight take the forecast of their effect.
        double[] cohortChanges = [.. Cohort?.Project(0).Mean.Select(effect => effect - Cohort.Index.JumpOff) ?? []];
        double[][] periodChanges = [.. terms.K.Select(k => Array.ConvertAll(k, index => index - k[last]))];
        CohortEffects = [.. forecaster.G, .. cohortChanges.Select(change => forecaster.G[^1] + change)];
        forecaster.Fill(Rates, surface.Layout.Years, periodChanges, cohortChanges);
        if (model.JumpOff == JumpOff.Observed)
        {
            double Ratio(int place) => forecaster.OnLinkScale(surface.PositiveRate(place, Rates[place])) / forecaster.OnLinkScale(Rates[place]);
            forecaster = forecaster with { Scale = [.. Enumerable.Range(surface.Layout.At(forecaster.FirstAge, last), start.Length).Select(Ratio)] };
        }
    }

    /// <summary>Writes one cause's future plane, from the changes in its own period factors and cohort index.</summary>
    public delegate void PlaneWriter(Span<double> plane, YearRange years, ReadOnlySpan<double[]> periodChanges, double[] cohortChanges);

    public CauseSurface Surface { get; }

    /// <summary>Null if the cause follows Lee-Carter at every age.</summary>
    public TermEstimate? Terms { get; }

    public CauseRegime Regime { get; }

    /// <summary>The fitted central rates of all ages and years.</summary>
    public double[] Rates { get; }

    /// <summary>Those of the terms, and then Lee-Carter's.</summary>
    public AgePeriodFactor[] Factors { get; }

    public CohortIndex? Cohort { get; }

    /// <summary>At every knot of the data; empty without a cohort term.</summary>
    public double[] CohortEffects { get; } = [];

    /// <summary>For ages outside the band, a and b at each and k in each year, less its two constraints.</summary>
    public int ParameterCount => Terms is null
        ? trend!.ParameterCount
        : Terms.ParameterCount + (trend is null ? 0 : 2 * (Surface.Ages - Terms.A.Length) + Surface.KnownYears.Length - 2);

    /// <summary>Each cell's expected deaths, NaN if it was left out, and its lives if it is binomial, else infinity.</summary>
    public (double[] Expected, double[] Lives) Cells => field.Expected is null ? field = ListCells() : field;

    public double Deviance => Counted.Sum(i => CellResiduals.CellDeviance(Surface.Deaths[i], Cells.Expected[i], Cells.Lives[i]));

    /// <summary>The saturated model's, less half the deviance.</summary>
    public double LogLikelihood => Counted.Sum(Saturated) - Deviance / 2;

    public IEnumerable<int> Counted => Enumerable.Range(0, Rates.Length).Where(i => !double.IsNaN(Cells.Expected[i]));

    /// <summary>A function that holds on to neither the data nor the fit.</summary>
    public PlaneWriter Future() => Future(forecaster, trend?.Forecaster);

    private static PlaneWriter Future(TermForecaster? terms, CauseForecaster? trend) => (plane, years, periodChanges, cohortChanges) =>
    {
        if (trend is not null)
        {
            BilinearTerms.Fill(plane, trend.Start, trend.B, periodChanges[^1..]);
        }

        terms?.Fill(plane, years, periodChanges, cohortChanges);
    };

    /// <summary>A binomial is Poisson deaths and Poisson survivors, given their sum.</summary>
    private double Saturated(int place)
    {
        double weight = Surface.Weights[place];
        double deaths = Surface.Deaths[place] / weight;
        double lives = Cells.Lives[place] / weight;
        double ofSurvivors = double.IsFinite(lives) ? CauseSurface.LogPeak(lives - deaths) - CauseSurface.LogPeak(lives) : 0;
        return weight * (CauseSurface.LogPeak(deaths) + ofSurvivors);
    }

    private (double[] Expected, double[] Lives) ListCells()
    {
        int first = Terms?.Cells.FirstAge ?? 0;
        bool IsInBand(int place) => place % Surface.Ages >= first && place % Surface.Ages < first + (Terms?.A.Length ?? 0);
        double[] expected = [.. Surface.Exposure.Select((exposure, i) => exposure > 0 && !IsInBand(i) ? exposure * Rates[i] : double.NaN)];
        double[] lives = [.. Enumerable.Repeat(double.PositiveInfinity, Rates.Length)];
        foreach ((int i, TermCell cell) in (Terms?.Cells.Cells ?? []).Index())
        {
            int place = Terms!.Cells.Place(cell);
            expected[place] = Terms.Means[i];
            lives[place] = Terms.Cells.Link == ModelLink.Logit ? cell.Size : double.PositiveInfinity;
        }

        return (expected, lives);
    }
}
