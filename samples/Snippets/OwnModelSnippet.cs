using Mortality;
using Mortality.Models;
using Mortality.Validation;

namespace Snippets;

internal static class OwnModelSnippet
{
    [Snippet("own-model")]
    public static void Run()
    {
        MortalityData data = new SimulatedPopulation().Generate(seed: 1).SelectAges(50, 100);
        Console.WriteLine(new Backtest { Paths = 0 }.Run(data, [new OnePercentModel(), new LeeCarterModel()]));
    }
}

internal sealed class OnePercentModel : IMortalityModel
{
    public string Name => "One percent";

    public IFittedModel Fit(MortalityData data, IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
        new OnePercentFit(Name, data.Rates);
}

internal sealed record OnePercentFit(string Name, MortalityRates FittedRates) : IFittedModel
{
    public IReadOnlyList<FitNote> Notes => [new(FitNoteKind.Warning, null, "The paths have no uncertainty.")];

    public MortalityRates Forecast(int years)
    {
        int last = FittedRates.Years.Last;
        return MortalityRates.Create(FittedRates.Ages, new YearRange(last + 1, last + years), FittedRates.Causes,
            (age, year, cause) => FittedRates.Rate(age, last, cause) * Math.Pow(0.99, year - last));
    }

    public IEnumerable<MortalityRates> Simulate(int years, int paths, int seed) => Enumerable.Repeat(Forecast(years), paths);
}
