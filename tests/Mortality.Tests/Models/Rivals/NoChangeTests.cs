using Mortality.Models;

namespace Mortality.Tests.Models;

public class NoChangeTests() : ModelContract(new NoChangeModel())
{
    private static readonly MortalityData Data = Altered.Adults.Generate(1);

    [Fact]
    public void Forecast_HoldsTheLatestKnownRate()
    {
        MortalityData data = Data.With((age, year, cause, deaths) => (age, year, cause) switch
        {
            (60, 2023, "other") or (90, _, "external") => null,
            (50, 2023, "dementia") => 0,
            _ => deaths,
        });
        NoChangeFit fit = new NoChangeModel { ExcludedYears = [2024, 2030] }.Fit(data);
        MortalityRates future = fit.Forecast(7);
        future.Years.Should().Equal(new YearRange(2025, 2031));
        future.Rate(70, 2031, "other").Should().Be(Data.Rates.Rate(70, 2023, "other"));
        future.Rate(60, 2031, "other").Should().Be(Data.Rates.Rate(60, 2022, "other"));
        future.Rate(90, 2031, "external").Should().Be(Data.Rates.Rate(85, 2023, "external"));
        future.Rate(50, 2031, "dementia").Should().Be(0);
        fit.ToString().Should().ContainAll("Years left out on request: 2024.", "At age 90+ some cause has no usable cell");
    }

    [Fact]
    public void Fit_OneYear_WarnsOfItsIntervals() =>
        new NoChangeModel().Fit(Data.SelectYears(2024, 2024)).Notes.Should().ContainSingle(note => note.Kind == FitNoteKind.Warning);

    [Fact]
    public void Fit_CauseNeverKnown_IsRefused() => new NoChangeModel()
        .Invoking(model => model.Fit(Data.With((_, _, cause, deaths) => cause == "other" ? null : deaths)))
        .Should().Throw<ArgumentException>().WithMessage("Every cell of \"other\" is missing*");
}
