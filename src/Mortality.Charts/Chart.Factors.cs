using Mortality.Models;

namespace Mortality.Charts;

public static partial class Chart
{
    /// <summary>The age factors of a Lee-Carter or compositional fit, one panel for each cause, and then its period factors.</summary>
    /// <param name="fit">The model, fitted.</param>
    /// <param name="options">Size, title and caption.</param>
    /// <param name="causes">The causes to draw, in order; all by default.</param>
    /// <remarks>A second or later factor is a further line in the same panels.</remarks>
    public static string Factors(IFactorFit fit, ChartOptions? options = null, IEnumerable<string>? causes = null)
    {
        ArgumentNullException.ThrowIfNull(fit);
        if (fit.Factors.Count == 0)
        {
            throw new ArgumentException($"The {fit.Name} fit has no factors to draw. Its Notes say why.", nameof(fit));
        }

        string[] chosen = Choose(fit.Residuals.Causes.Union(fit.Factors.SelectMany(factor => factor.Causes)).ToArray(), causes);
        string[] drawn = [.. chosen.Where(cause => fit.Factors.Any(factor => factor.Causes.Contains(cause)))];
        var figure = new Figure($"Age and period factors: {fit.Name}", options);
        Pen[] pens = Palette.Pens(fit.Factors.Max(factor => factor.Number), nameof(fit));
        for (int i = 0; pens.Length > 1 && i < pens.Length; i++)
        {
            figure.Legend.Add(Invariant($"factor {i + 1}"), pens[i]);
        }

        Panel[] byAge = [.. chosen.Select(cause => fit.Factors.Where(factor => factor.Causes.Contains(cause)).Aggregate(
            new Panel(CauseTitle(cause)).StartingAt(fit.Factors[0].Ages.Start).Reaching(0),
            (panel, factor) => panel.Line(ByAge(factor.Ages, age => factor.AgeFactor(age, cause)), pens[factor.Number - 1])))];
        Panel[] byYear = [.. chosen.SelectMany(cause => fit.Factors.Where(factor => factor.Causes.Contains(cause))).Distinct()
            .GroupBy(factor => factor.Causes is [var only] ? CauseTitle(only) : "common to the causes")
            .Select(factors => factors.Aggregate(
                new Panel(factors.Key),
                (panel, factor) => panel.Line(factor.Years.Select(year => ((double)year, factor.PeriodFactor(year))), pens[factor.Number - 1])))];

        // Causes that follow one period factor can be compared by their age factors; those with a factor each cannot.
        bool common = byYear.Length == 1;
        figure.Note(common ? "The age factors share one vertical scale." : "Each panel has its own vertical scale.", byAge.Length > 1);
        figure.Note($"There is no factor for {string.Join(", ", chosen.Except(drawn))}.", drawn.Length < chosen.Length);
        figure.Note("In a year that the fit left out, the period factor is interpolated.", fit.Notes.Any(note => note.Kind == FitNoteKind.LeftOut));
        PanelGrid ages = new(AgeLabel, "Age factor", byAge) { SharedY = common };
        return byYear.Length == 0 ? figure.ToSvg(ages) : figure.ToSvg(ages, new(YearLabel, "Period factor", byYear));
    }
}
