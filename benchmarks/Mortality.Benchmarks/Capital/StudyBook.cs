using Mortality.IO;
using Mortality.Models;
using Mortality.Valuation;

namespace Mortality.Benchmarks.Capital;

/// <summary>
/// The one-year loss of the first release's study, on German women. It is compiled against that release too.
/// </summary>
internal static class StudyBook
{
    public const string Capital = "capital";

    private const int Runs = 2;

    /// <summary>The seconds for the loss and for its contributions, and the capital.</summary>
    public static (string Name, double Value)[] Measure(AdditiveModel model)
    {
        string path = Peer.DataFile("countries/germany.csv");
        MortalityData data = MortalityFile.Read(path, new ReadOptions { Sex = Sex.Female })
            .SelectAges(35, 85)
            .SelectYears(2005, 2024);
        var book = new Portfolio(
        [
            .. Enumerable.Range(0, 6)
                .Select(i => new Policy(35 + 5 * i, LifeContract.Term(20, 100_000)) { Count = 12_500 }),
            .. Enumerable.Range(0, 4)
                .Select(i => new Policy(65 + 5 * i, LifeContract.Annuity(10_000)) { Count = 2500 }),
        ]);

        // Each run has a new fit, so that nothing which a fit keeps is timed only once.
        var fits = new Queue<AdditiveFit>(Enumerable.Range(0, Runs).Select(_ => model.Fit(data)));
        var options = new OneYearOptions { ParameterDraws = 1000, LossUnit = 20_000 };
        (double seconds, OneYearLoss loss) = Clock.Best(
            Runs, () => book.OneYearLoss(fits.Dequeue(), YieldCurve.Flat(0.02), options));
        double sharing = Clock.Best(Runs, () => loss.Contributions()).Seconds;
        return [("loss", seconds), ("contributions", sharing), (Capital, loss.Capital)];
    }
}
