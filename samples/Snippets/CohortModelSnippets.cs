using Mortality;
using Mortality.Charts;
using Mortality.Models;

namespace Snippets;

internal static class CohortModelSnippets
{
    [Snippet("cohort-models")]
    public static void Compare()
    {
        var population = new SimulatedPopulation { Ages = AgeGrid.SingleYears(55, 89, open: false) };
        MortalityData data = population.Generate(seed: 1).GroupCauses(CauseGrouping.AllCauses);
        AgePeriodCohortModel[] models =
            [new CbdModel { ThinCohortCells = 3 }, new ApcModel(), new M7Model(), new RenshawHabermanModel()];
        foreach (AgePeriodCohortModel model in models)
        {
            AgePeriodCohortFit fit = model.Fit(data);
            double rate = fit.Forecast(years: 10).Rate(age: 75, year: 2034);
            Console.WriteLine(Invariant($"{fit.Name,-17} BIC {fit.Bic:F0}  m(75, 2034) {rate:F5}"));
        }

        File.WriteAllText("terms.svg", Chart.Factors(new ApcModel().Fit(data)));
    }

    [Snippet("own-cohort-model")]
    public static void OwnModel()
    {
        MortalityData data = new SimulatedPopulation { Ages = AgeGrid.SingleYears(55, 89, open: false) }.Generate(seed: 1);
        Console.WriteLine(new M8Model { ByCause = false }.Fit(data));
    }

    [Snippet("li-lee")]
    public static void LiLee()
    {
        MortalityData women = new SimulatedPopulation { Sex = Sex.Female }.Generate(seed: 1).SelectAges(50, 100);
        MortalityData men = new SimulatedPopulation { Sex = Sex.Male }.Generate(seed: 1).SelectAges(50, 100);
        LiLeeFit fit = new LiLeeModel { ByCause = false }.Fit([("female", women), ("male", men)]);
        Console.WriteLine(fit);
        Console.WriteLine(Invariant($"{fit["male"].Forecast(years: 30).PeriodTable(2054).LifeExpectancy(65):F1}"));
    }

    [Snippet("breaks")]
    public static void Breaks()
    {
        // Before 2010, half of the dementia deaths were coded as "other".
        MortalityData truth = new SimulatedPopulation().Generate(seed: 1).SelectAges(60, 100);
        double Coded(int age, int year, string cause) => truth.Deaths(age, year, cause) + (year, cause) switch
        {
            ( < 2010, "dementia") => -truth.Deaths(age, year, "dementia") / 2,
            ( < 2010, "other") => truth.Deaths(age, year, "dementia") / 2,
            _ => 0,
        };
        MortalityData coded = MortalityData.Create(truth.Ages, truth.Years, truth.Causes,
            (age, year, cause) => Coded(age, year, cause), (age, year) => truth.Exposure(age, year));

        Console.WriteLine(Disruptions.Find(coded));
        Console.WriteLine(coded.BridgeBreaks(2010).Info.Notes[^1].Text);
    }

    [Snippet("model-warnings")]
    public static void Warnings()
    {
        MortalityData data = new SimulatedPopulation().Generate(seed: 1).SelectAges(30, 100);
        MortalityRates future = new CbdModel { ByCause = false }.Fit(data).Forecast(years: 10);
        Console.WriteLine(future.PeriodTable(2030).Warnings);
    }
}

internal sealed record M8Model : AgePeriodCohortModel
{
    public override string Name => "M8";

    /// <summary>The age at which the cohort effect has faded away.</summary>
    public double PivotAge { get; init; } = 110;

    protected override IEnumerable<ModelTerm> Terms(IReadOnlyList<double> ages)
    {
        double mean = ages.Average();
        return
        [
            ModelTerm.Period(),
            ModelTerm.Period(x => x - mean),
            ModelTerm.Cohort(DriftingCohorts, x => PivotAge - x).Centred(),
        ];
    }
}
