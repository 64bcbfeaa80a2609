using Mortality.Benchmarks.Capital;
using Mortality.Benchmarks.Forecasts;
using Mortality.Benchmarks.Valuation;
using Mortality.Models;

// The first release's side of each comparison. released.sh compiles this against that release.
if (args is ["scores", string path])
{
    IEnumerable<Measurement> scores = Population.Countries.SelectMany(Population.Of)
        .SelectMany(population => new Scorer(new EnsembleModel(), population).All());
    File.WriteAllLines(path, [.. scores.Select(score => score.ToString())]);
    return;
}

IEnumerable<(string, double)> measured = args[0] switch
{
    "valuation" => YearlyBook.Measure(),
    "loss" => StudyBook.Measure(new AdditiveModel()),
    "fits" => EnsembleTimes.Measure(),
    _ => throw new ArgumentException($"There is no measurement \"{args[0]}\"."),
};
foreach ((string name, double value) in measured)
{
    Console.WriteLine(Invariant($"{name}={value:R}"));
}
