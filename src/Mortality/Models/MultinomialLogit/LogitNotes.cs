namespace Mortality.Models;

/// <summary>What a fit tells its user: the treatments that it applied, and forecasts that should not be trusted.</summary>
internal static class LogitNotes
{
    private const int Horizon = 50;

    /// <summary>How many times its highest observed deaths a cause, or the highest observed rate an age, may reach without a warning.</summary>
    private const double CauseGrowth = 4, AgeGrowth = 2;

    public static IEnumerable<FitNote> OnEstimate(LogitEstimate estimate) =>
        [.. OnZeros(estimate), .. OnImpossibleCells(estimate), .. OnAliasing(estimate), .. OnDispersion(estimate)];

    /// <summary>Warnings of a forecast that explodes, judged by the deaths that its rates give on the latest exposure.</summary>
    public static IEnumerable<FitNote> OnForecast(LogitCounts counts, MortalityRates fitted, LogitForecaster forecaster)
    {
        LogitDesign design = counts.Design;
        Layout layout = design.Layout;
        double[] distant = forecaster.RatesAfter(Horizon), observed = new double[design.Cells];
        double[] exposure = [.. counts.Exposure.Chunk(design.Years).Select(years => years.LastOrDefault(lived => lived > 0))];
        for (int cell = 0; cell < observed.Length; cell++)
        {
            observed[cell] = counts.NearestObserved(cell) is >= 0 and var source ? counts.Deaths[source] / counts.Exposure[design.Row(source)] : 0;
        }

        double Deaths(Func<int, double> rateAtAge) => Enumerable.Range(0, design.Ages).Sum(a => rateAtAge(a) * exposure[a]);
        for (int c = 0; c < design.Causes; c++)
        {
            double[] history = [.. Enumerable.Range(0, counts.LastYear + 1).Select(t => Deaths(a => observed[design.Cell(a, t, c)]))];
            double past = Enumerable.Range(0, design.Years).Max(t => Deaths(a => fitted.RateCells[layout.At(a, t, c)]));
            double future = Deaths(a => distant[a * design.Causes + c]), highest = history.Max();
            if (Math.Max(past, future) > CauseGrowth * (highest + 1))
            {
                string source = future >= past ? Invariant($"The forecast {Horizon} years ahead gives") : "The fitted rates of one year give";
                yield return new(FitNoteKind.Warning, layout.Causes[c], Invariant(
                    $"{source} {Math.Max(past, future):N0} deaths on the latest exposure; the highest observed rates give {highest:N0}. Check the terms and the extrapolation."));
            }

            if (history is [.., var before, var last] && last > 2 * before + 100)
            {
                yield return new(FitNoteKind.Warning, layout.Causes[c], Invariant(
                    $"Deaths leap from {before:N0} to {last:N0} in {layout.Years[counts.LastYear]}, and forecasts take the leap as lasting. If it is not, put that year in ExcludedYears."));
            }
        }

        double AllCauses(Func<int, double> rateOfCause) => Enumerable.Range(0, design.Causes).Sum(rateOfCause);
        AgeGroup[] soaring = [.. layout.Ages.Where((_, a) => exposure[a] > 0 && AllCauses(c => distant[a * design.Causes + c])
            > AgeGrowth * (Enumerable.Range(0, design.Years).Max(t => AllCauses(c => observed[design.Cell(a, t, c)])) + 1 / exposure[a]))];
        if (soaring.Length > 0)
        {
            yield return new(FitNoteKind.Warning, null, Invariant(
                $"{Horizon} years ahead, the all-cause rate is over {AgeGrowth} times the highest observed at age {Some(soaring.Select(group => group.ToString()))}."));
        }
    }

    /// <summary>The first few of a list.</summary>
    public static string Some(IEnumerable<string> names)
    {
        string[] first = [.. names.Take(5)];
        return string.Join(", ", first.Take(4)) + (first.Length > 4 ? ", ..." : "");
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
            int[] cells = [.. Enumerable.Range(0, design.Ages).Select(a => estimate.LogOdds.AsSpan(design.Cell(a, 0, c), design.Years).Count(double.NegativeInfinity))];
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
            yield return new(FitNoteKind.LeftOut, null, Invariant(
                $"{aliased.Length:N0} coefficient(s) are aliased with others, and count as 0 in forecasts: {Some(aliased.Select(j => estimate.Design.Describe(j).Name))}."));
        }
    }

    private static IEnumerable<FitNote> OnDispersion(LogitEstimate estimate)
    {
        if (!estimate.IsLeastSquares && estimate.Dispersion > 1)
        {
            string effect = estimate.IsScaled ? "Standard errors and tests allow for it." : "Standard errors and tests ignore it, and overstate the evidence.";
            yield return new(estimate.IsScaled ? FitNoteKind.Fallback : FitNoteKind.Warning, null, Invariant(
                $"Over-dispersion: deaths vary {estimate.Dispersion:G4} times as much as multinomial counts. {effect}"));
        }
    }
}
