using Mortality.Models;

namespace Mortality.Tests.Models;

public class ExcludedYearsTests
{
    private static readonly int[] Years = [2005, 2012, 2020];

    private static readonly IMortalityModel[] Models =
    [
        new LeeCarterModel { ExcludedYears = Years }, new CompositionalModel { ExcludedYears = Years }, new MultinomialLogitModel { ExcludedYears = Years },
        new AdditiveModel { ExcludedYears = Years }, new LiLuModel { NetModel = new() { ExcludedYears = Years } },
        new EnsembleModel { ExcludedYears = Years }, new NoChangeModel { ExcludedYears = Years },
    ];

    public static TheoryData<int> Positions => [.. Enumerable.Range(0, Models.Length)];

    [Theory]
    [MemberData(nameof(Positions))]
    public void Forecast_DoesNotDependOnTheDeathsOfExcludedYears(int position)
    {
        MortalityData data = new SimulatedPopulation { Years = new(2005, 2020), Ages = AgeGrid.Open([60, 70, 80]) }.Generate(seed: 1);
        IFittedModel tripled = Models[position].Fit(MortalityData.Create(
            data.Ages, data.Years, data.Causes, (age, year, cause) => (Years.Contains(year) ? 3 : 1) * data.Deaths(age, year, cause), (age, year) => data.Exposure(age, year)));
        tripled.Forecast(5).RateCells.Should().Equal(Models[position].Fit(data).Forecast(5).RateCells);
        tripled.Notes.Should().ContainSingle(note => note.Text == "Years left out on request: 2005, 2012, 2020.");
    }
}
