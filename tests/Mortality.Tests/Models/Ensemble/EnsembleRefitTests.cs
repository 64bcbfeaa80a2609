using Mortality.Models;

namespace Mortality.Tests.Models;

public class EnsembleRefitTests
{
    private static readonly MortalityData Data = Altered.Adults.Generate(1);
    private static readonly MortalityData Earlier = Data.SelectYears(2000, 2023);
    private static readonly EnsembleModel Model = new();
    private static readonly IRefittable Fit = Model.Fit(Earlier);

    [Fact]
    public void Refit_YearsInTheTails_MoveAnAnnuityAsFullFitsDo()
    {
        EnsembleFit opening = Model.Fit(Earlier);
        MortalityData[] years = [.. opening.Simulate(1, 200, seed: 1)
            .Select(path => Data.With((age, year, cause, deaths) =>
                year == 2024 ? path.Rate(age, year, cause) * Data.Exposure(age, year) : deaths))
            .OrderBy(longer => longer.TotalDeaths(2024))];
        double provision = opening.Forecast(61).CohortTable(65, 2025).LifeExpectancy(65);
        foreach (MortalityData[] tail in new[] { years[..4], years[^4..] })
        {
            tail.Average(longer => Annuity(Fit.Refit(longer)) - provision)
                .ShouldBeNear(tail.Average(longer => Annuity(Model.Fit(longer)) - provision), 0.1);
        }
    }

    [Theory]
    [InlineData("respiratory", 1.6)]
    [InlineData("all", 1.3)]
    public void Refit_ShockInOneCauseOrInAll_FadesAsInAFullFit(string struck, double factor)
    {
        MortalityData longer = Data.With(
            (_, year, cause, deaths) => year == 2024 && (struck == "all" || struck == cause) ? factor * deaths : deaths);
        EnsembleFit full = Model.Fit(longer);
        full.ShockYears.Should().Equal(2024);
        Annuity(Fit.Refit(longer)).ShouldBeNear(Annuity(full), 0.001);
    }

    [Theory]
    [InlineData(1.3)]
    [InlineData(1.0)]
    public void Refit_AfterAShock_LetsItGoOnOrEndAsAFullFitDoes(double factor)
    {
        MortalityData longer =
            Data.With((_, year, _, deaths) => deaths * year switch { 2023 => 1.3, 2024 => factor, _ => 1 });
        IRefittable shocked = Model.Fit(longer.SelectYears(2000, 2023));
        Annuity(shocked.Refit(longer)).ShouldBeNear(Annuity(Model.Fit(longer)), 0.002);
    }

    [Fact]
    public void Refit_OnManyThreads_GivesTheSameForecast()
    {
        double[] first = Fit.Refit(Data).Forecast(30).RateCells;
        Parallel.For(0, 8, _ => Fit.Refit(Data).Forecast(30).RateCells.Should().Equal(first));
    }

    [Fact]
    public void Refit_YearWithSomeCausesMissing_IsAFullFit()
    {
        MortalityData longer =
            Data.With((age, year, cause, deaths) => (age, year, cause) == (70, 2024, "other") ? null : deaths);
        Fit.Refit(longer).Forecast(5).RateCells.Should().Equal(Model.Fit(longer).Forecast(5).RateCells);
    }

    [Fact]
    public void Refit_ExcludedYear_HasNoInfluence()
    {
        IRefittable fit = new EnsembleModel { ExcludedYears = [2024] }.Fit(Earlier);
        fit.Refit(Data.With((_, year, _, deaths) => year == 2024 ? deaths / 2 : deaths)).Forecast(5).RateCells
            .Should().Equal(fit.Refit(Data).Forecast(5).RateCells);
    }

    [Fact]
    public void Refit_CarriesTheWarningsOfTheData() =>
        Fit.Refit(Data.WithWarnings(new MortalityWarning("A guess."))).Forecast(5)
        .Warnings.Should().Contain(warning => warning.Text == "A guess.");

    [Fact]
    public void After_IsTheFilterRunOnOneMoreYear()
    {
        // With these constants nothing depends on the shares and volatilities, which a further year would change.
        ForecastConstants usual = ForecastConstants.Default;
        ForecastConstants constants = usual with
        {
            CauseTrend = usual.CauseTrend with { NoisePower = 0, TrendPower = 0 },
            CauseLeanOfCancer = 0,
            CauseLeanOfDementia = 0,
            CauseLeanOfSize = 0,
        };

        // The filter is linearised age by age, so both runs must also take the ages in one order.
        int[][] order = new CauseSeries(Earlier).FullestAges;
        TrendFilter Filter(MortalityData data) =>
            new(new(data) { FullestAges = order }, new(constants, TrendMemory.Steady, FindsJumps: false), default);
        Layout future = Projection.After(Data.Layout, 20);
        LogRates.ToRates(future, Filter(Earlier).After(Data.SelectYears(2024, 2024)).Forecast).RateCells
            .ShouldBeNear(LogRates.ToRates(future, Filter(Data).From(2024)).RateCells, 1e-10);
    }

    /// <summary>The years that a life aged 65 in 2025 is expected to live.</summary>
    private static double Annuity(IFittedModel fit) => fit.Forecast(60).CohortTable(65, 2025).LifeExpectancy(65);
}
