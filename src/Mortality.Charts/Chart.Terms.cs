using Mortality.Models;

namespace Mortality.Charts;

public static partial class Chart
{
    /// <summary>The terms of a fit of the cohort family: its functions of age, its period indices and its cohort effect, a panel each.</summary>
    /// <param name="fit">The model, fitted.</param>
    /// <param name="options">Size, title and caption.</param>
    /// <param name="causes">The causes to draw, in order; all by default.</param>
    public static string Factors(AgePeriodCohortFit fit, ChartOptions? options = null, IEnumerable<string>? causes = null)
    {
        ArgumentNullException.ThrowIfNull(fit);
        AgePeriodCohortParameters[] chosen = [.. Choose(fit.Residuals.Causes, causes).Select(cause => fit[cause])];
        Pen pen = Palette.Pens(1, nameof(fit))[0];
        var byAge = new List<Panel>();
        var byYear = new List<Panel>();
        var byCohort = new List<Panel>();
        foreach (AgePeriodCohortParameters cause in chosen)
        {
            Panel Titled(string term) => new(fit.Parameters.Count > 1 ? $"{cause.Cause}: {term}" : term);
            if (cause.HasAgeLevel)
            {
                byAge.Add(Titled("a").Line(ByAge(cause.Ages!, cause.A), pen));
            }

            foreach (AgePeriodFactor factor in cause.Factors)
            {
                // Lee-Carter's factor, for the ages that the terms do not cover, bears the cause's own name.
                bool isTerm = factor.Name != cause.Cause;
                string number = isTerm ? Invariant($"{factor.Number}") : ", Lee-Carter";
                (double X, double Y)[] loadings = [.. ByAge(isTerm ? cause.Ages! : factor.Ages, age => factor.AgeFactor(age, cause.Cause))];
                if (loadings.Any(point => point.Y != 1))
                {
                    byAge.Add(Titled($"b{number}").Reaching(0).Line(loadings, pen));
                }

                byYear.Add(Titled($"k{number}").Line(factor.Years.Select(year => ((double)year, factor.PeriodFactor(year))), pen));
            }

            if (cause.Cohorts.Count > 0)
            {
                byCohort.Add(Titled("g").Line(cause.Cohorts.Select(birth => (birth, cause.G(birth))), pen));
            }
        }

        var figure = new Figure($"Age, period and cohort terms: {fit.Name}", options);
        figure.Warn(fit.FittedRates.Warnings);
        figure.Note("Each panel has its own vertical scale. A function of age that is 1 throughout is not drawn.");
        PanelGrid[] grids = [new(AgeLabel, "Age term", byAge), new(YearLabel, "Period index", byYear), new("Year of birth", "Cohort effect", byCohort)];
        return figure.ToSvg([.. grids.Where(grid => grid.Panels.Count > 0)]);
    }
}
