using Mortality.Graduation;

namespace Mortality.Charts.Tests;

public class GraduationChartTests
{
    [Fact]
    public void Graduation_DrawsTheCurveTheCrudeRatesAndTheirIntervals()
    {
        double[] deaths = [0, 10, 0, 30, 20, 40, 0];
        MortalityData data = MortalityData.Create(
            AgeGrid.SingleYears(59, 65, open: false),
            new(2020, 2020),
            ["all"],
            (age, _, _) => deaths[age - 59],
            (_, _) => 1000);
        GraduatedRates fit = MortalityLaw.Gompertz.Fit(data.WithWarnings(new MortalityWarning("Doubtful.")));
        Picture picture = new Picture(Chart.Graduation(fit)).ShouldBeSound();

        (double X, double Y)[] curve = picture.Marks("stroke", Picture.Blue, log: true).Single();
        curve[0].X.Should().BeApproximately(60.5, 0.01);
        curve[^1].Y.Should().BeApproximately(Math.Log10(1e5 * fit.Rate(64)), 0.01);
        picture
            .Marks("stroke", Picture.Black, log: true)
            .Single()
            .Select(dot => Math.Pow(10, dot.Y))
            .ShouldBeNear([1000, 3000, 2000, 4000], 0.02);

        // Garwood's limits for 10 deaths are 4.795 and 18.39, and for none 0 and 3.689.
        (double X, double Y)[][] bars =
        [
            .. picture
                .Marks("stroke", "#A6A6A6", log: true)
                .Where(mark => Math.Abs(mark[0].X % 1 - 0.5) < 0.02 && mark[0].X > 60),
        ];
        bars[0].Select(end => Math.Pow(10, end.Y)).ShouldBeNear([479.5, 1839], 0.01);
        bars[1].Select(end => Math.Pow(10, end.Y)).ShouldBeNear([100, 368.9], 0.01);
        picture.Words.Should().ContainAll("an interval from 0: 1.", "are not drawn: 2.", "Warning: Doubtful.");
    }
}
