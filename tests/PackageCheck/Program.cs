// Built by .ci/packages, outside the checkout, against the packed library. It makes the calls that every release must keep.
using Mortality;
using Mortality.Aggregation;
using Mortality.Charts;
using Mortality.CompetingRisks;
using Mortality.Exposure;
using Mortality.IO;
using Mortality.Models;

var population = new SimulatedPopulation { Years = new(1984, 2018) };
CsvFile.Write("simulated.csv", population.Generate(seed: 1));
MortalityData data = MortalityFile.Read("simulated.csv", new ReadOptions { Sex = Sex.Female });
MortalityData past = data.SelectYears(1984, 2008).SelectAges(40, 100);
Expect("the observed rate", data.Deaths(age: 65, year: 2008) / data.Exposure(age: 65, year: 2008), population.TrueRates(1).Rate(65, 2008), 0.03);

IMortalityModel[] models = [new LeeCarterModel(), new CompositionalModel(), new MultinomialLogitModel(), new AdditiveModel(), new EnsembleModel()];
foreach (IMortalityModel model in models)
{
    IFittedModel fit = model.Fit(past);
    MortalityRates future = fit.Forecast(years: 10);
    IEnumerable<MortalityRates> paths = fit.Simulate(years: 10, paths: 100, seed: 1);
    double truth = population.TrueRates(1).Rate(65, 2018, "neoplasms");
    Expect(model.Name, future.Rate(age: 65, year: 2018, cause: "neoplasms"), truth, 0.1);
    Expect(model.Name + " paths", paths.Average(path => path.Rate(65, 2018, "neoplasms")), truth, 0.1);
}

LifeTable table = data.Rates.PeriodTable(2018);
Expect("life expectancy", table.LifeExpectancy(65), population.TrueRates(1).PeriodTable(2018).LifeExpectancy(65), 0.01);
Expect("survival without a small cause", table.WithoutCause("dementia", Copula.Clayton(theta: 1)).Survival(from: 55, to: 80), table.Survival(55, 80), 0.02);
Expect("a chart", Chart.DeathDensity(table).StartsWith("<svg", StringComparison.Ordinal) ? 1 : 0, 1, 0);

var study = new ExposureStudy(start: new DateOnly(2015, 1, 1), end: new DateOnly(2020, 1, 1));
MortalityData experience = study.Tabulate([
    new LifeRecord(birth: new(1950, 3, 1), entry: new(2010, 1, 1), exit: new DateOnly(2017, 6, 9), cause: "neoplasms"),
    new LifeRecord(birth: new(1961, 7, 4), entry: new(2016, 5, 1), exit: null, cause: null)]);
Expect("exposure", experience.Exposure(age: 67, year: 2017), 100.0 / 365, 1e-12);

var book = new RiskPortfolio(factorVariances: [0.1]);
book.Add(intensity: 0.05, amount: 1, weights: [0.0, 1.0], count: 10_000);
foreach (AggregationMethod method in new[] { AggregationMethod.Panjer, AggregationMethod.Fft })
{
    LossDistribution loss = book.Aggregate(new AggregationOptions { LossUnit = 1, Method = method });
    Expect("a probability", loss.Probability(483), 0.002549035782005219, 1e-9);
    Expect("the VaR", loss.ValueAtRisk(0.995), 1005, 0);
    Expect("the expected shortfall", loss.ExpectedShortfall(0.995), 1087.885362899412, 1e-9);
}

double[] severity = [0, 0.5, 0.5];
LossDistribution total = Compound.Aggregate(ClaimCount.NegativeBinomial(size: 10, mean: 500), severity,
    new AggregationOptions { Method = AggregationMethod.Panjer });
Expect("no claims", total.Probability(0), Math.Pow(51, -10), 1e-9);
Console.WriteLine("The packages work.");

static void Expect(string what, double actual, double expected, double relative)
{
    if (!(Math.Abs(actual - expected) <= relative * expected))
    {
        throw new InvalidOperationException($"{what}: {actual}, expected {expected}.");
    }
}
