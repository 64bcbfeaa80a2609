using Mortality.Exposure;
using Mortality.Graduation;

namespace Mortality.Charts;

public static partial class Chart
{
    /// <summary>Crude rates with their intervals against the graduated curve and its band, on a log scale.</summary>
    /// <param name="rates">A graduation. <see cref="GraduatedRates.ForAges"/> narrows the chart.</param>
    /// <param name="options">Size, title and caption.</param>
    /// <param name="level">The confidence level of the intervals and of the band.</param>
    /// <remarks>
    /// It spans the ages that have deaths. Where an age between them has none, its interval rises from the foot of the
    /// chart.
    /// </remarks>
    public static string Graduation(GraduatedRates rates, ChartOptions? options = null, double level = 0.95)
    {
        ArgumentNullException.ThrowIfNull(rates);
        AgeGroup[] withDeaths = [.. rates.Ages.Where(group => rates.Deaths(group.Start) > 0)];
        AgeGroup[] drawn = withDeaths.Length > 1
            ? [.. rates.Ages.Where(group => group.Start >= withDeaths[0].Start && group.Start <= withDeaths[^1].Start)]
            : [.. rates.Ages];
        double shift = rates.AgeDefinition.ProbabilityAge(1) - 1;
        double X(AgeGroup group) => group.Start + shift + group.Width / 2;
        static double Y(double rate) => Math.Log10(rate) + 5;

        (double X, RateEstimate Rate)[] curve =
        [
            .. drawn
                .Select(group => (X: X(group), Rate: rates.Estimate(group.Start, level)))
                .Where(point => point.Rate.Lower > 0 && double.IsFinite(point.Rate.Upper)),
        ];
        (double X, RateEstimate Rate)[] crude = [.. drawn.Where(group => rates.Exposure(group.Start) > 0)
            .Select(group => (X(group), rates.Crude(group.Start, level)))];

        // A thin age can have an interval that spans many powers of ten. It must not set the scale.
        double[] heights =
        [
            .. curve
                .Concat(crude)
                .Where(point => point.Rate.Value > 0)
                .Select(point => Y(point.Rate.Value))
                .DefaultIfEmpty(0),
        ];
        double foot = Math.Floor(heights.Min() - 0.1);
        double top = Math.Ceiling(heights.Max() + 0.1);
        double Clipped(double rate) => Math.Clamp(Y(rate), foot, top);

        var curvePen = new Pen(Palette.Blue);
        var intervalPen = new Pen(Palette.Grey, Thickness: 1);
        var panel = new Panel()
            .Reaching(foot)
            .Reaching(top)
            .StartingAt(drawn[0].Start - 0.5)
            .StartingAt(drawn[^1].End!.Value);
        panel.Band(
            curve.Select(point => (point.X, Clipped(point.Rate.Lower), Clipped(point.Rate.Upper))),
            Palette.Tint(0.25));
        panel.Line(
            crude.SelectMany(point =>
                new[]
                {
                    (point.X, Clipped(point.Rate.Lower)),
                    (point.X, Clipped(point.Rate.Upper)),
                    (point.X, double.NaN),
                }),
            intervalPen);
        panel.Line(curve.Select(point => (point.X, Y(point.Rate.Value))), curvePen);
        panel.Dots(
            crude.Where(point => point.Rate.Value > 0).Select(point => (point.X, Y(point.Rate.Value))),
            Palette.Ink,
            radius: 2);

        var figure = new Figure($"Crude and graduated death rates: {rates.Name}", options);
        figure.Legend.Add("graduated rate", curvePen);
        figure.Legend.Add($"its {Percent(level)} band", Palette.Tint(0.25));
        figure.Legend.Add($"{Percent(level)} interval of the crude rate (dot)", intervalPen);

        int empty = crude.Count(point => point.Rate.Value == 0);
        int outside = rates.Ages.Except(drawn).Count(group => rates.Exposure(group.Start) > 0);
        bool cut = crude.Any(point =>
            Y(point.Rate.Upper) > top || (point.Rate.Value > 0 && Y(point.Rate.Lower) < foot));
        figure.Note(Invariant($"Ages with no deaths have no dot, and an interval from 0: {empty}."), empty > 0);
        figure.Note(
            Invariant($"Younger and older ages with exposure but no deaths are not drawn: {outside}."),
            outside > 0);
        figure.Note("Intervals are cut at the edge of the chart.", cut);
        figure.Note(
            Invariant($"Graduated rates of 0 are not drawn: {drawn.Length - curve.Length}."),
            curve.Length < drawn.Length);
        figure.Warn(rates.Warnings.Where(warning => warning.BearsOnAges(drawn[0].Start, drawn[^1].End - 1)));
        return figure.ToSvg(
            new PanelGrid(AgeLabel, "Deaths per 100,000 person-years (log scale)", [panel]) { YKind = ScaleKind.Log });
    }
}
