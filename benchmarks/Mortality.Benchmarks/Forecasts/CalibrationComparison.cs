using Mortality.Models;

namespace Mortality.Benchmarks.Forecasts;

/// <summary>The intervals of three models, their own and calibrated, on the last ten years of each country.</summary>
/// <remarks>The calibration's constants are refitted without the country that is scored.</remarks>
internal sealed class CalibrationComparison : IComparison
{
    private static readonly IMortalityModel[] Models = [new LeeCarterModel(), new LiLuModel(), new AdditiveModel()];

    public string Name => "calibration";

    public void Run()
    {
        ForecastConstants usual = ForecastConstants.Default;
        LocalFit errors = ConstantSearch.OfOtherErrors(TrainingCase.All())(usual);
        ForecastConstants Without(string leftOut) => errors.Step(usual, (country, _) => country != leftOut);

        Population[] populations =
            [.. Population.Countries.SelectMany(Population.Of).Where(population => population.IsByCause)];
        Scores Score(Func<Population, IMortalityModel> model) =>
            new(populations.SelectMany(population => new Scorer(model(population), population).LastTenYears()));

        string[] header = ["Model", "Own coverage, %", "Calibrated, %", "Interval score over its own"];
        Markdown.Table("90% intervals", header, Models.Select(model =>
        {
            Scores own = Score(_ => model);
            Scores calibrated =
                Score(population => new CalibratedModel(model) { Constants = Without(population.Country) });
            return new[]
            {
                model.Name,
                Invariant($"{100 * own.Mean("coverage"):F0}"),
                Invariant($"{100 * calibrated.Mean("coverage"):F0}"),
                Invariant($"{calibrated.Over(own, "interval score"):F2}"),
            };
        }));
    }
}
