using CsCheck;
using Mortality.Models;
using Mortality.TimeSeries;

namespace Mortality.Tests.Models;

public class DisruptionTests
{
    private static readonly SimulatedPopulation Adults = new() { Years = new(1995, 2024), Ages = AgeGrid.Open([50, 60, 70, 80, 90]) };

    internal static MortalityData Scaled(MortalityData data, Func<int, string, double> factor) => MortalityData.Create(
        data.Ages, data.Years, data.Causes,
        (age, year, cause) => data.Deaths(age, year, cause) * factor(year, cause), (age, year) => data.Exposure(age, year));

    [Fact]
    public void Find_PlantedBreak_GivesItsCauseYearAndFactor() =>
        Gen.Select(Gen.Int[1, 1000], Gen.Int[1997, 2020], Gen.OneOfConst(0.3, 0.7, 1.4, 3)).ForAll(planted =>
        {
            (int seed, int from, double factor) = planted;
            MortalityData clean = Adults.Generate(seed);
            Disruptions.Find(clean).Breaks.Should().BeEmpty();
            LevelShift found = Disruptions.Find(Scaled(clean, (year, cause) => cause == "respiratory" && year >= from ? factor : 1))
                .Breaks.Should().ContainSingle().Subject;
            (found.Cause, found.Year).Should().Be(("respiratory", from));
            found.Factor.ShouldBeNear(factor, 0.15);
        }, cases: 20);

    /// <summary>The first rise is too small for a shock, and the second has lasted too long for one.</summary>
    [Theory]
    [InlineData(2023, 1.05, "5% above")]
    [InlineData(2020, 1.1, "10% above")]
    public void Fit_LateRiseThatIsNoShock_WarnsWithARemedyThatWorks(int from, double factor, string excess)
    {
        MortalityData calm = Altered.Exact((age, year) => -10 + 0.09 * age - 0.02 * (year - 1990));
        MortalityData raised = Scaled(calm, (year, _) => year >= from ? factor : 1);
        Disruptions.Find(raised).ShockYears.Should().BeEmpty();

        int[] years = [.. new YearRange(from, 2024)];
        (IMortalityModel Plain, IMortalityModel Told)[] models =
        [
            (new EnsembleModel(), new EnsembleModel { ExcludedYears = years }),
            (new LeeCarterModel(), new LeeCarterModel { ExcludedYears = years }),
        ];
        foreach ((IMortalityModel plain, IMortalityModel told) in models)
        {
            plain.Fit(raised).Forecast(5).Warnings.Should()
                .ContainSingle(warning => warning.Text.Contains($"rise in {from}") && warning.Text.Contains(excess));
            plain.Fit(calm).Forecast(5).Warnings.Should().BeEmpty();
            MortalityRates mended = told.Fit(raised).Forecast(5);
            mended.Warnings.Should().BeEmpty();
            mended.Rate(70, 2029).ShouldBeNear(Math.Exp(-10 + 0.09 * 72.5 - 0.02 * 39), 0.02);
        }
    }

    [Fact]
    public void Find_PassingShock_IsNoBreak()
    {
        MortalityData data = Scaled(Adults.Generate(1), (year, _) => year is 2009 or 2010 ? 1.25 : 1);
        Disruptions found = Disruptions.Find(data);
        found.ShockYears.Should().Equal(2009, 2010);
        found.Breaks.Should().BeEmpty();
        Disruptions.Find(data, excludedYears: [2009, 2010]).ShockYears.Should().BeEmpty();
    }

    [Fact]
    public void Fit_ToldOfTheBreak_DoesNotWarn()
    {
        MortalityData data = Scaled(Adults.Generate(2), (year, cause) => cause == "respiratory" && year >= 2010 ? 3 : 1);
        new LeeCarterModel { Series = new Arima { Interventions = [Intervention.Step(2010)] } }.Fit(data).Notes.Should().BeEmpty();
        new LeeCarterModel().Fit(data.SelectYears(2010, 2024)).Notes.Should().BeEmpty();
    }

    [Fact]
    public void Fit_DataEndsInAShock_WarnsUntilItIsExcluded()
    {
        MortalityData data = Scaled(Adults.Generate(3), (year, cause) => cause == "respiratory" && year == 2024 ? 3 : 1);
        new LeeCarterModel().Fit(data).Notes.Should().Contain(note => note.Cause == "respiratory" && note.Text.StartsWith("All deaths jump in 2024"));
        new LeeCarterModel { ExcludedYears = [2024] }.Fit(data).Forecast(10).Warnings.Should().BeEmpty();
    }

    [Fact]
    public void Find_RealPanels_FindTheKnownEvents()
    {
        Disruptions.Find(Panels.Read("usa-single-ages", Sex.Male)).ShockYears.Should().Equal(2020);
        Disruptions.Find(Panels.Read("australia", Sex.Female)).Breaks.Select(shift => shift.Year).Should().Contain([1979, 1997]);
    }
}
