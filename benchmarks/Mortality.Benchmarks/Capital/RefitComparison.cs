using Mortality.IO;
using Mortality.Models;
using Mortality.Valuation;

namespace Mortality.Benchmarks.Capital;

/// <summary>
/// A whole one-year capital of 1,000 Lee-Carter refits, on Australian men, against a loop of refits by R's gnm.
/// </summary>
internal sealed class RefitComparison : IComparison
{
    private const int Paths = 1000;

    public string Name => "capital-refits";

    public void Run()
    {
        var options = new ReadOptions { Sex = Sex.Male, ExposurePath = Peer.DataFile("hmd/AUS.Exposures_1x1.txt") };
        MortalityData data = MortalityFile.Read(Peer.DataFile("hmd/AUS.Deaths_1x1.txt"), options)
            .SelectAges(50, 99)
            .SelectYears(1961, 2011);
        var book = new Portfolio([new(70, LifeContract.Annuity(1, years: 30)) { Count = 1e9 }]);
        var model = new LeeCarterModel { JumpOff = JumpOff.Fitted };

        Dictionary<string, double> peer = Peer.RunOn(data, "refits.R");
        Peer.Agree("The deviance", model.Fit(data).Deviance, peer["deviance"], 1e-8);

        OneYearCapital Capital() => book.OneYearCapital(model, data, YieldCurve.Flat(0.03), new() { Paths = Paths });
        (double firstSeconds, OneYearCapital capital) = Clock.Best(1, Capital);
        double seconds = Timing.Median(() => Capital());
        Console.WriteLine(Invariant($"The first call, with compilation: {1e3 * firstSeconds:F0} ms"));
        Console.WriteLine(Invariant($"Capital: {100 * capital.Capital / capital.Provisions:F2}% of provisions"));
        const string Label = "1,000 refits with their valuations";
        Timing.PrintRatio(Label, seconds, "gnm, refits alone", Paths * peer["seconds"]);
        Timing.PrintRatio(Label, seconds, "gnm started from the first fit", Paths * peer["secondsWarm"]);
    }
}

/// <summary>One-year capital under the ensemble's quick update, against a full fit on each of the same paths.</summary>
internal sealed class EnsembleRefitComparison : IComparison
{
    private const int Paths = 1000;

    public string Name => "capital-ensemble";

    public void Run()
    {
        string path = Peer.DataFile("panels/usa-6-causes.csv");
        MortalityData whole = MortalityFile.Read(path, new ReadOptions { Sex = Sex.Male });

        // A full fit's cost grows with the years, and the update's does not.
        Compare(whole);
        Compare(whole.SelectAges(60, 100));
        Compare(whole.SelectAges(60, 100).SelectYears(1999, 2018));
    }

    private static void Compare(MortalityData data)
    {
        var book = new Portfolio(
            Enumerable.Range(0, 4).Select(i => new Policy(65 + 5 * i, LifeContract.Annuity()) { Count = 1e6 }));
        OneYearCapital Capital(IMortalityModel model) =>
            book.OneYearCapital(model, data, YieldCurve.Flat(0.02), new() { Paths = Paths });

        (double firstSeconds, OneYearCapital quick) = Clock.Best(1, () => Capital(new EnsembleModel()));
        (double fullSeconds, OneYearCapital full) = Clock.Best(2, () => Capital(new Afresh(new EnsembleModel())));
        double seconds = Timing.Median(() => Capital(new EnsembleModel()));
        Console.WriteLine(Invariant($"The first call, with compilation: {1e3 * firstSeconds:F0} ms"));
        string label = Invariant($"{Paths} paths, from age {data.Ages.Start}, {data.Years}");
        Timing.PrintRatio(label, seconds, "full fits", fullSeconds);
        Console.WriteLine(Invariant($"Capital: {100 * quick.Capital / quick.Provisions:F3}% of provisions"));
        Console.WriteLine(Invariant($"By full fits: {100 * full.Capital / full.Provisions:F3}%"));
        Peer.Agree("The capital", quick.Capital, full.Capital, 0.1);
    }

    /// <summary>Hides a fit's type, and with it its quick update.</summary>
    private sealed record Afresh(IMortalityModel Model) : IMortalityModel
    {
        public string Name => Model.Name;

        public IFittedModel Fit(
            MortalityData data, IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
            new PlainFit(Model.Fit(data, progress, cancellationToken));
    }

    private sealed record PlainFit(IFittedModel Fit) : IFittedModel
    {
        public string Name => Fit.Name;

        public MortalityRates FittedRates => Fit.FittedRates;

        public IReadOnlyList<FitNote> Notes => Fit.Notes;

        public MortalityRates Forecast(int years) => Fit.Forecast(years);

        public IEnumerable<MortalityRates> Simulate(int years, int paths, int seed) => Fit.Simulate(years, paths, seed);
    }
}
