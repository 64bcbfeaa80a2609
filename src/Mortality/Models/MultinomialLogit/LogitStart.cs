namespace Mortality.Models;

/// <summary>Where one series' forecast starts, and how much of its fitted trend it follows.</summary>
/// <param name="LogOdds">The log-odds in the last observed year; minus infinity for a series that stays at 0.</param>
/// <param name="Credibility">The part of the fitted trend that is followed.</param>
/// <param name="ErrorScale">The multiplier of coefficient errors that are drawn at a dispersion of 1.</param>
/// <param name="LevelError">The standard error of an observed start; null where the start is the fitted value.</param>
/// <param name="TrendError">The standard error that the coefficients give to the next year's change.</param>
internal readonly record struct LogitStart(double LogOdds, double Credibility, double ErrorScale, double? LevelError, double TrendError)
{
    /// <summary>The size of a usual yearly trend in log-odds. A trend with this standard error is halved.</summary>
    private const double UsualTrend = 0.03;

    /// <summary>Earlier years are added to a starting rate until it rests on this many deaths.</summary>
    private const double EnoughDeaths = 100;

    /// <summary>An earlier year is not added if its deviance from the later ones exceeds this, three standard errors squared.</summary>
    private const double BreakDeviance = 9;

    /// <summary>The start of every series.</summary>
    public static LogitStart[] Of(LogitEstimate estimate, List<FitNote> notes) =>
        estimate.Model.Extrapolation == LogitExtrapolation.Steadied ? Steadied(estimate, notes) : Fitted(estimate);

    private static LogitStart[] Fitted(LogitEstimate estimate)
    {
        double scale = Math.Sqrt(estimate.VarianceScale);
        return [.. Enumerable.Range(0, estimate.Design.Series).Select(series => new LogitStart(
            estimate.LogOdds[series * estimate.Design.Years + estimate.Counts.LastYear], 1, scale, null, scale * Math.Sqrt(TrendVariance(estimate, series))))];
    }

    private static LogitStart[] Steadied(LogitEstimate estimate, List<FitNote> notes)
    {
        LogitDesign design = estimate.Design;
        var starts = new LogitStart[design.Series];
        var rates = new double[design.Causes];
        var deathless = new bool[design.Ages];
        for (int a = 0; a < design.Ages; a++)
        {
            for (int c = 0, series = a * design.Causes; c < design.Causes; c++, series++)
            {
                double dispersion = Dispersion(estimate, series), variance = dispersion * TrendVariance(estimate, series), credibility = 0;
                if (!estimate.LogOdds.AsSpan(series * design.Years, design.Years).Contains(double.NegativeInfinity))
                {
                    credibility = 1 / (1 + variance / (UsualTrend * UsualTrend));
                }

                (rates[c], double deaths) = LatestRate(estimate, series, credibility);
                starts[series] = new(0, credibility, Math.Sqrt(credibility * dispersion), 1 / Math.Sqrt(deaths + 1), Math.Sqrt(credibility * variance));
            }

            // The likelihood would make such an age immortal, and least squares' half a death would make a tiny exposure deadly.
            deathless[a] = double.IsFinite(rates.Sum()) && !estimate.Counts.Deaths.AsSpan(design.Cell(a, 0, 0), design.Causes * design.Years).ContainsAnyExcept(0);
            rates = deathless[a] ? estimate.Counts.NearbyRates(a) : rates;
            OddsScale scale = estimate.Counts.Scales[a];
            double total = rates.Sum();
            for (int c = 0, series = a * design.Causes; c < design.Causes; c++, series++)
            {
                // An age with a series that was never observed has no all-cause rate to start from, and keeps its fitted odds.
                double fitted = estimate.LogOdds[series * design.Years + estimate.Counts.LastYear];
                starts[series] = starts[series] with { LogOdds = scale.Admits(total) ? Math.Log(rates[c] * scale.OddsPerRate(total)) : fitted };
            }
        }

        if (string.Join(", ", NearbyAges.Ranges(design.Layout.Ages, a => deathless[a])) is { Length: > 0 } ranges)
        {
            notes.Add(new(FitNoteKind.Fallback, null, $"Nobody died at {ranges}, so forecasts there take the rates of the nearest ages, up to half a death in all."));
        }

        int shrunk = starts.Count(start => start.Credibility < 0.5 && double.IsFinite(start.LogOdds));
        notes.Add(new(FitNoteKind.Penalty, null, Invariant(
            $"Forecasts start from the latest observed rates, keep {estimate.Model.RisingTrendDamping} of a rising trend from year to year, ")
            + Invariant($"and shrink poorly known trends: {shrunk:N0} of {starts.Length:N0} by more than half.")));
        return starts;
    }

    /// <summary>The variance of the fitted change over the year after the data, at a dispersion of 1.</summary>
    private static double TrendVariance(LogitEstimate estimate, int series)
    {
        int causes = estimate.Design.Causes, t = estimate.Counts.LastYear + 1;
        return estimate.Information.Variance(series / causes, column => column.Touches(series % causes)
            ? LogitTerm.TimeValue(column.Term.TimeShape, t + 1) - LogitTerm.TimeValue(column.Term.TimeShape, t)
            : 0);
    }

    /// <summary>One series' own dispersion, which is never taken to be less than its counts alone would give.</summary>
    private static double Dispersion(LogitEstimate estimate, int series)
    {
        double squares = 0, chance = 0;
        int count = 0, years = estimate.Design.Years;
        for (int cell = series * years; cell < (series + 1) * years; cell++)
        {
            if (estimate.Used[cell])
            {
                squares += estimate.Residuals[cell] * estimate.Residuals[cell];
                chance += estimate.IsLeastSquares ? 1 / (estimate.Counts.Deaths[cell] + 0.5) : 1;
                count++;
            }
        }

        return count == 0 ? estimate.VarianceScale : Math.Max(squares / Math.Max(count - 2, 1), chance / count);
    }

    /// <summary>The central rate of the latest years, carried to the last of them along the trend, and the deaths that it rests on.</summary>
    private static (double Rate, double Deaths) LatestRate(LogitEstimate estimate, int series, double credibility)
    {
        LogitCounts counts = estimate.Counts;
        int first = series * counts.Design.Years, last = first + counts.LastYear;
        double deaths = 0, exposure = 0;
        for (int cell = last; cell >= first && deaths < EnoughDeaths; cell--)
        {
            if (!counts.Observed[cell])
            {
                continue;
            }

            double trend = credibility > 0 ? credibility * (estimate.LogOdds[cell] - estimate.LogOdds[last]) : 0;
            double lived = counts.Exposure[counts.Design.Row(cell)] * Math.Exp(trend), rate = (deaths + counts.Deaths[cell]) / (exposure + lived);
            double Gain(double count, double years) => count > 0 ? count * Math.Log(count / (rate * years)) : 0;
            if (2 * (Gain(deaths, exposure) + Gain(counts.Deaths[cell], lived)) > BreakDeviance)
            {
                return ((deaths > 0 ? deaths : 0.5) / exposure, deaths);
            }

            (deaths, exposure) = (deaths + counts.Deaths[cell], exposure + lived);
        }

        // A series without any deaths has a rate only if the terms lend it one from its neighbours.
        double lent = Math.Exp(estimate.LogOdds[last]) / counts.Scales[series / counts.Design.Causes].Width;
        return (deaths > 0 ? deaths / exposure : exposure > 0 ? Math.Min(lent, 0.5 / exposure) : double.NaN, deaths);
    }
}
