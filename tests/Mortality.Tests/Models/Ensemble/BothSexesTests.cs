using MathNet.Numerics.Statistics;
using Mortality.Models;

namespace Mortality.Tests.Models;

public class BothSexesTests
{
    private static readonly EnsembleModel Model = new();

    // Men start 20% above women in 2024 and have gained on them by 2% a year.
    private static readonly MortalityData Women = Altered.Exact((age, year) => -10 + 0.09 * age - 0.01 * (year - 2024));
    private static readonly MortalityData Men = Altered.Exact((age, year) => -9.8 + 0.09 * age - 0.03 * (year - 2024));
    private static readonly BothSexesFit Converging = Model.FitBothSexes(Women, Men);

    [Fact]
    public void Forecast_TrendsThatWouldCross_DoNot()
    {
        MortalityRates womenAlone = Model.Fit(Women).Forecast(100), menAlone = Model.Fit(Men).Forecast(100);
        menAlone.Rate(70, 2060).Should().BeLessThan(womenAlone.Rate(70, 2060));

        (MortalityRates women, MortalityRates men) = Converging.Forecast(100);
        men.RateCells.Should().Equal(women.RateCells, (male, female) => male > female);
        women.Rate(70, 2027).Should().Be(womenAlone.Rate(70, 2027), "the gap has not halved yet");
        (women.Rate(70, 2060) * men.Rate(70, 2060))
            .ShouldBeNear(womenAlone.Rate(70, 2060) * menAlone.Rate(70, 2060), 1e-12);
    }

    [Fact]
    public void Simulate_PathsOfEachSex_PairUpAndDoNotCross()
    {
        foreach ((MortalityRates women, MortalityRates men) in Converging.Female.Simulate(40, 30, 1)
            .Zip(Converging.Male.Simulate(40, 30, 1)))
        {
            men.RateCells.Should().Equal(women.RateCells, (male, female) => male > female);
        }
    }

    [Fact]
    public void Simulate_FarApart_HasTheStatedCorrelationAndEachSexsOwnSpread()
    {
        MortalityData women = Altered.Adults.Generate(1);
        MortalityData men = Altered.Adults.Generate(2).With((_, year, _, deaths) => year == 2024 ? null : 2 * deaths);
        (MortalityRates Female, MortalityRates Male)[] paths =
            [.. Model.FitBothSexes(women, men).Simulate(10, 1000, 1)];
        static double[] Logs(IEnumerable<MortalityRates> rates) =>
            [.. rates.Select(path => Math.Log(path.Rate(70, 2034)))];
        double[] female = Logs(paths.Select(path => path.Female));
        Correlation.Pearson(female, Logs(paths.Select(path => path.Male))).Should().BeApproximately(0.85, 0.06);
        female.StandardDeviation().ShouldBeNear(Logs(Model.Fit(women).Simulate(10, 1000, 1)).StandardDeviation(), 0.12);
    }

    [Fact]
    public void Forecast_CarriesEachSexsWarnings()
    {
        BothSexesFit fit = Model.FitBothSexes(Women.WithWarnings(new MortalityWarning("A guess.")), Men);
        fit.Female.Forecast(5).Warnings.Should().Contain(warning => warning.Text == "A guess.");
        fit.Female.Simulate(5, 1, 1).Single().Warnings.Should().Contain(warning => warning.Text == "A guess.");
    }

    [Fact]
    public void FitBothSexes_OtherYearsOrSwappedSexes_AreRefusedWithARemedy()
    {
        MortalityData shorter = Men.SelectYears(2000, 2023);
        Model.Invoking(model => model.FitBothSexes(Women, shorter)).Should().Throw<ArgumentException>()
            .WithMessage("*SelectYears*");
        Model.FitBothSexes(Women.SelectYears(1990, 2023), shorter).Male.Forecast(1).Years.First.Should().Be(2024);
        Model.Invoking(model => model.FitBothSexes(Men.WithInfo(new() { Sex = Sex.Male }), Women))
            .Should().Throw<ArgumentException>().WithMessage("*women's first*");
    }
}
