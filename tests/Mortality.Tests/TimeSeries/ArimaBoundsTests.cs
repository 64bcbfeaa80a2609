using Mortality.TimeSeries;

namespace Mortality.Tests.TimeSeries;

public class ArimaBoundsTests
{
    [Theory]
    [InlineData(0.5)]
    [InlineData(0.9995)]
    [InlineData(0.999999999)]
    public void Forecast_FewPointsAtAnyLevel_HasStudentsInterval(double level)
    {
        static double Width(SeriesForecast forecast) => (forecast.Upper(forecast.Years[0]) - forecast.Mean(forecast.Years[0])) / forecast.StandardError(forecast.Years[0]);

        // The closed forms of Student's t on one and on two degrees of freedom.
        Width(Arima.RandomWalk.Fit([1.0, 3, 4]).Forecast(1, level, parameterError: true)).ShouldBeNear(1 / Math.Tan(Math.PI * (1 - level) / 2), 1e-12);
        Width(Arima.RandomWalk.Fit([1.0, 3, 4, 7]).Forecast(1, level, parameterError: true))
            .ShouldBeNear(level * Math.Sqrt(2 / ((1 - level) * (1 + level))), 1e-12);
    }

    [Fact]
    public void Simulate_TwoBillionPaths_IsRefusedUnlessTheLimitIsRaised()
    {
        ArimaFit fit = Arima.RandomWalk.Fit([1.0, 3, 4]);
        fit.Invoking(f => f.Simulate(1, 2_000_000_000, 1)).Should().Throw<ArgumentOutOfRangeException>().WithMessage("*SizeLimits.MaxPaths*");
        fit.Simulate(1, 2_000_000_000, 1, false, new SizeLimits { MaxPaths = int.MaxValue }).First().Should().Equal(fit.Simulate(1, 1, 1).Single());
    }
}
