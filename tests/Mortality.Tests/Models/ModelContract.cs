using Mortality.Models;

namespace Mortality.Tests.Models;

/// <summary>What every model does with no settings. A model's tests derive from this once.</summary>
public abstract class ModelContract(IMortalityModel model, AgeGrid ages = null)
{
    /// <summary>For models with more terms than five age groups can settle.</summary>
    protected static readonly AgeGrid FiveYearGroups = AgeGrid.Open([50, 55, 60, 65, 70, 75, 80, 85, 90]);

    private SimulatedPopulation Adults { get; } = new() { Years = new(2005, 2024), Ages = ages ?? AgeGrid.Open([50, 60, 70, 80, 90]) };

    [Theory]
    [MemberData(nameof(Panels.All), MemberType = typeof(Panels))]
    public void Forecast_RealPanel_IsSane(string panel, Sex sex) => CheckSane(Panels.Read(panel, sex));

    [Fact]
    public void Forecast_NearlyEmptyRealCauses_IsSane() => CheckSane(Panels.Read("australia", Sex.Male).SelectYears(1978, 2002));

    [Fact]
    public void Forecast_SmallPopulation_IsSane() => CheckSane(new SimulatedPopulation { Births = 3000 }.Generate(1));

    [Fact]
    public void Forecast_OneCause_IsSane() => CheckSane(Adults.Generate(2).GroupCauses(CauseGrouping.AllCauses));

    [Fact]
    public void Forecast_ClosedAgesAndTenYears_IsSane() => CheckSane(Adults.Generate(3).SelectAges(50, 89).SelectYears(2015, 2024));

    [Fact]
    public void Forecast_LateVanishedAndEmptyCauses_IsSane()
    {
        MortalityData data = Adults.Generate(4);
        CheckSane(MortalityData.Create(data.Ages, data.Years, [.. data.Causes, "late", "vanished", "empty"], (age, year, cause) => cause switch
        {
            "late" => year == 2024 ? Math.Round(0.05 * data.Deaths(age, year)) : 0,
            "vanished" => year < 2012 ? 40 : 0,
            "empty" => 0,
            _ => data.Deaths(age, year, cause),
        }, (age, year) => data.Exposure(age, year)));
    }

    [Fact]
    public void Fit_MissingCells_AreReportedAndNotReadAsZero()
    {
        MortalityData full = Adults.Generate(5), holed = MortalityData.Create(
            full.Ages, full.Years, full.Causes,
            (age, year, cause) => year == 2010 || (age, year, cause) == (70, 2024, "neoplasms") ? null : full.Deaths(age, year, cause),
            (age, year) => (age, year) == (60, 2015) ? null : full.Exposure(age, year));
        IFittedModel fit = model.Fit(holed);
        fit.Notes.Should().Contain(note => note.Kind == FitNoteKind.LeftOut);
        fit.Forecast(1).Rate(70, 2025, "neoplasms").ShouldBeNear(model.Fit(full).Forecast(1).Rate(70, 2025, "neoplasms"), 0.05);
    }

    [Fact]
    public void Simulate_IsSeededAndSpreadsAroundTheForecast()
    {
        IFittedModel fit = model.Fit(Adults.Generate(6));
        double[] Draw(int paths, int seed) => [.. fit.Simulate(10, paths, seed).Select(path => path.Rate(70, 2034, "circulatory"))];
        double[] rates = Draw(200, 1);
        rates.Should().StartWith(Draw(20, 1)).And.OnlyHaveUniqueItems().And.NotContain(Draw(1, 2));
        rates.Count(rate => rate < fit.Forecast(10).Rate(70, 2034, "circulatory")).Should().BeInRange(60, 140);
        fit.Invoking(f => f.Simulate(0, 1, 1)).Should().Throw<ArgumentOutOfRangeException>();
    }

    [Theory]
    [InlineData(3)]
    [InlineData(1 / 1.5)]
    public void Fit_BreakThatItWasNotToldOf_WarnsAllTheWayToTheTable(double factor)
    {
        MortalityData data = Adults.Generate(8);
        IFittedModel fit = model.Fit(MortalityData.Create(
            data.Ages, data.Years, data.Causes,
            (age, year, cause) => data.Deaths(age, year, cause) * (cause == "respiratory" && year >= 2013 ? factor : 1),
            (age, year) => data.Exposure(age, year)));
        Func<string, string, bool> names = (cause, text) => cause == "respiratory" && text.Contains("in 2013", StringComparison.Ordinal);
        fit.Notes.Should().ContainSingle(note => note.Kind == FitNoteKind.Warning && names(note.Cause, note.Text));
        fit.Forecast(5).PeriodTable(2027).Warnings.Should().ContainSingle(warning => names(warning.Cause, warning.Text));
        fit.Simulate(5, 1, seed: 1).Single().Warnings.Should().ContainSingle(warning => names(warning.Cause, warning.Text));
        model.Fit(data).Notes.Should().NotContain(note => note.Text.Contains("2013"));
    }

    [Fact]
    public void Rates_CarryTheWarningsOfTheData_AtTheirAges()
    {
        var doubt = new MortalityWarning("The exposure is a guess.") { FirstAge = 90, LastYear = 2010 };
        IFittedModel fit = model.Fit(Adults.Generate(9).WithWarnings(doubt));
        foreach (MortalityRates rates in new[] { fit.FittedRates, fit.Forecast(5), fit.Simulate(5, 1, seed: 1).Single() })
        {
            rates.Warnings.Should().ContainSingle(warning => warning.Text == doubt.Text);
            rates.SelectAges(50, 89).Warnings.Should().NotContain(warning => warning.Text == doubt.Text);
        }
    }

    [Fact]
    public void Fit_Cancelled_Stops() =>
        model.Invoking(m => m.Fit(Adults.Generate(7), cancellationToken: new(canceled: true))).Should().Throw<OperationCanceledException>();

    /// <summary>Deaths on the last year's exposure stay near those observed, and no cause explodes.</summary>
    private void CheckSane(MortalityData data)
    {
        IFittedModel fit = model.Fit(data);
        MortalityRates future = fit.Forecast(50);
        int last = data.Years.Last;
        double Relative(MortalityRates rates, int year) =>
            data.Ages.Sum(group => rates.Rate(group.Start, year) * data.Exposure(group.Start, last)) / data.TotalDeaths(last);

        future.Years.Should().Equal(new YearRange(last + 1, last + 50));
        future.Ages.Should().Equal(data.Ages);
        future.Causes.Should().Equal(data.Causes);
        future.RateCells.Concat(fit.FittedRates.RateCells).All(rate => rate >= 0 && double.IsFinite(rate)).Should().BeTrue();
        Relative(future, last + 1).Should().BeInRange(0.8, 1.2);
        Relative(future, last + 10).Should().BeInRange(0.6, 1.4);
        fit.Simulate(10, 10, seed: 1).Select(path => Relative(path, last + 10)).Should().OnlyContain(ratio => ratio > 0.4 && ratio < 2.5);
    }
}
