using System.Numerics.Tensors;

namespace Mortality.Models;

/// <summary>The treatments that an estimate needed, as its user is told of them.</summary>
internal static class LogitNotes
{
    public static IEnumerable<FitNote> OnEstimate(LogitEstimate estimate) =>
        [.. OnZeros(estimate), .. OnImpossibleCells(estimate), .. OnAliasing(estimate), .. OnDispersion(estimate)];

    /// <summary>A warning for each cause to which the terms give, in some year, far more deaths than it ever had.</summary>
    public static IEnumerable<FitNote> OnMisfit(TrainingData training, MortalityRates fitted)
    {
        const double Multiple = 4;
        foreach ((int c, CauseSurface cause) in training.Surfaces.Index())
        {
            double Fitted(int t) => TensorPrimitives.Dot(cause.Year(cause.Exposure, t), fitted.RateCells.AsSpan(fitted.Layout.At(0, t, c), cause.Ages));
            double highest = cause.KnownYears.Select(Fitted).DefaultIfEmpty().Max();
            if (highest > Multiple * (cause.DeathsByYear.Max() + 1))
            {
                yield return new(FitNoteKind.Warning, cause.Cause, Invariant(
                    $"The fitted rates of one year give {highest:N0} deaths, and no year had over {cause.DeathsByYear.Max():N0}. Check the terms."));
            }
        }
    }

    /// <summary>The first few of a list.</summary>
    public static string Some(IEnumerable<string> names)
    {
        string[] first = [.. names.Take(5)];
        return string.Join(", ", first.Take(4)) + (first.Length > 4 ? " and others" : "");
    }

    private static IEnumerable<FitNote> OnZeros(LogitEstimate estimate)
    {
        LogitCounts counts = estimate.Counts;
        int zeros = counts.Deaths.AsSpan().Count(0.0) - counts.Observed.AsSpan().Count(false);
        if (zeros > 0 && estimate.IsLeastSquares)
        {
            yield return estimate.Model.ZeroCells == LogitZeroCells.LeaveOut
                ? new(FitNoteKind.LeftOut, null, Invariant($"{zeros:N0} cell(s) with no deaths have no log-odds and are left out, which overstates rare causes."))
                : new(FitNoteKind.Fallback, null, Invariant($"{zeros:N0} cell(s) with no deaths have no log-odds and count half a death each."));
        }
    }

    private static IEnumerable<FitNote> OnImpossibleCells(LogitEstimate estimate)
    {
        LogitDesign design = estimate.Design;
        string reason = estimate.IsLeastSquares ? "With no deaths to regress on" : "Separation: the likelihood is highest at infinite coefficients, so";
        for (int c = 0; c < design.Causes; c++)
        {
            int[] cells = [.. Enumerable.Range(0, design.Ages)
                .Select(a => estimate.LogOdds.AsSpan(design.Cell(a, 0, c), design.Years).Count(double.NegativeInfinity))];
            if (cells.Sum() > 0)
            {
                string ages = Some(design.Layout.Ages.Where((_, a) => cells[a] > 0).Select(group => group.ToString()));
                yield return new(FitNoteKind.Fallback, design.Layout.Causes[c], Invariant(
                    $"{reason} {cells.Sum():N0} cell(s) without deaths have a fitted rate of 0, at age {ages}."));
            }
        }
    }

    private static IEnumerable<FitNote> OnAliasing(LogitEstimate estimate)
    {
        int[] aliased = [.. Enumerable.Range(0, estimate.Coefficients.Length).Where(j => estimate.Status(j) == LogitCoefficientStatus.Aliased)];
        if (aliased.Length > 0)
        {
            string names = Some(aliased.Select(j => estimate.Design.Describe(j).Name));
            yield return new(FitNoteKind.LeftOut, null, Invariant($"{aliased.Length:N0} coefficient(s) are aliased, and count as 0 in forecasts: {names}."));
        }
    }

    private static IEnumerable<FitNote> OnDispersion(LogitEstimate estimate)
    {
        if (estimate.PearsonFailed)
        {
            LogitDesign design = estimate.Design;
            int worst = Array.IndexOf(estimate.Residuals, estimate.Residuals.Max()), series = worst / design.Years;
            string cell = design.Layout.Describe(design.Layout.At(series / design.Causes, worst % design.Years, series % design.Causes));
            yield return new(FitNoteKind.Fallback, null,
                $"The dispersion comes from the deviance: Pearson's statistic is swamped by deaths where almost none are fitted, most at {cell}.");
        }

        if (!estimate.IsLeastSquares && estimate.Dispersion > 1)
        {
            string effect = estimate.IsScaled ? "Standard errors and tests allow for it." : "Standard errors and tests ignore it, and overstate the evidence.";
            yield return new(estimate.IsScaled ? FitNoteKind.Fallback : FitNoteKind.Warning, null, Invariant(
                $"Over-dispersion: deaths vary {estimate.Dispersion:G4} times as much as multinomial counts. {effect}"));
        }
    }
}
