using Mortality.TimeSeries;

namespace Mortality.Models;

/// <summary>The terms of one cause over a band of ages, at their maximum, with their time series.</summary>
internal sealed class TermEstimate
{
    /// <summary>A cell that expects fewer deaths than this shows a parameter on its way to minus infinity.</summary>
    private const double Vanishing = 1e-8;

    private readonly AgePeriodCohortModel model;
    private readonly TermDesign design;

    private TermEstimate(AgePeriodCohortModel model, TermDesign design, double[] theta, double[] means)
    {
        this.model = model;
        this.design = design;
        Means = means;
        int ages = Cells.Grid.Ages.Length;
        A = [.. new double[ages - design.Levels], .. theta.AsSpan(design.PeriodSize, design.Levels)];
        B = [.. design.Loadings.Select((given, j) => j == design.FreeTerm ? theta.AsSpan(design.FreeStart, ages).ToArray() : given)];
        K = [.. B.Select((_, j) => PeriodIndex.Spread([.. Cells.Years.Select(t => theta[design.PeriodPlace(t, j)])], Cells.Years, Cells.Surface.Years))];
        G = design.Cohort is null ? [] : [.. Cells.Knots.Select(knot => theta[design.KnotPlace(knot)])];
    }

    public TermCells Cells => design.Cells;

    /// <summary>The expected deaths of each of the cells.</summary>
    public double[] Means { get; }

    public bool HasLevel => design.HasLevel;

    /// <summary>By age within the band.</summary>
    public double[] A { get; }

    /// <summary>By period term, and age within the band.</summary>
    public double[][] B { get; }

    /// <summary>By period term and year. Years that were left out are interpolated.</summary>
    public double[][] K { get; }

    /// <summary>At the knots that were fitted; empty without a cohort term.</summary>
    public double[] G { get; }

    public double[] CohortLoadings => design.CohortLoadings;

    public int ParameterCount => design.Size - design.Constraints.Length;

    /// <summary>The maximum likelihood over a band of ages; null if the deaths do not settle it.</summary>
    public static TermEstimate? Find(AgePeriodCohortModel model, CauseSurface surface, Range band, CancellationToken cancellationToken)
    {
        var cells = new TermCells(model, surface, band);
        if (cells.Years.Length < TrainingData.FewestTrendYears)
        {
            return null;
        }

        var design = new TermDesign(cells);
        return TermSearch.Maximise(design, cancellationToken) is (double[] theta, double[] means) && means.Min() > Vanishing
            ? new(model, design, theta, means)
            : null;
    }

    /// <summary>The period terms, with age factors of 0 outside the band.</summary>
    public AgePeriodFactor[] Factors(SeriesModel series) => [.. K.Select((k, j) =>
    {
        CauseSurface surface = Cells.Surface;
        string name = Invariant($"{surface.Cause}, k{j + 1}");
        var byAge = new double[surface.Ages];
        B[j].CopyTo(byAge, Cells.FirstAge);
        var index = PeriodIndex.Estimate($"The period factor \"{name}\"", k, Cells.Years, surface.Layout.Years, series);
        return new AgePeriodFactor(name, j + 1, surface.Layout, byAge, k, index, null) { IsIdentified = true };
    })];

    /// <summary>The cohort effect from the first knot to the last that was fitted, and its time series; null without a cohort term.</summary>
    public (double[] Effects, CohortIndex Index)? Cohort(List<FitNote> notes)
    {
        if ((model.CohortSeries ?? design.Cohort?.Series) is not SeriesModel series || G.Length == 0)
        {
            return null;
        }

        // Cohorts older than the first fitted one take its effect, and those between fitted ones lie on a line.
        int first = Cells.Knots[0];
        int[] used = [.. Cells.Knots.Select(knot => knot - first)];
        double[] fitted = PeriodIndex.Spread(G, used, used[^1] + 1);
        double[] effects = [.. Enumerable.Repeat(fitted[0], first), .. fitted];

        CohortGrid grid = Cells.Grid;
        int lastYear = Cells.Surface.Layout.Years.Last;
        int StepsFor(int years) => Math.Max(1, (int)Math.Ceiling((lastYear + years - grid.Ages[0] - grid.Birth(effects.Length - 1)) / grid.Spacing));
        return (effects, new(CohortSeries(series, fitted, used, notes), fitted.Length, StepsFor));
    }

    private PeriodIndex CohortSeries(SeriesModel series, double[] fitted, int[] used, List<FitNote> notes)
    {
        // On single ages the series runs over the years of birth, so that an intervention can name one.
        string cause = Cells.Surface.Cause;
        int firstLabel = Cells.Grid.Spacing == 1 ? Math.Max(0, (int)Cells.Grid.Birth(Cells.Knots[0])) : 1;
        try
        {
            return PeriodIndex.Estimate($"The cohort effect of \"{cause}\"", fitted, used, new(firstLabel, firstLabel + fitted.Length - 1), series);
        }
        catch (Exception failure) when (model.CohortSeries is null && failure is ArgumentException or ConvergenceException)
        {
            notes.Add(new(FitNoteKind.Fallback, cause, Invariant(
                $"Its {G.Length} cohort effects do not settle {series}, so later cohorts follow a random walk without drift.")));
            double volatility = Math.Sqrt(fitted.Zip(fitted.Skip(1), (from, to) => (to - from) * (to - from)).DefaultIfEmpty().Average());
            return PeriodIndex.Held(fitted, fitted.Length - 1, volatility);
        }
    }
}
