using System.Collections.Concurrent;
using BenchmarkDotNet.Attributes;
using Mortality.IO;
using Mortality.Models;

namespace Mortality.Benchmarks;

/// <summary>Maximum likelihood against R's gnm, and the default model's time against the number of ages.</summary>
public class MultinomialLogitComparison : IComparison
{
    private const string ReferencePanel = "panels/usa-6-causes.csv";

    private static readonly Lazy<MortalityData> Reference = new(() => Read(ReferencePanel).SelectAges(40, 84).SelectYears(2004, 2018));
    private static readonly Lazy<MortalityData> SingleAges = new(() => Read("panels/usa-single-ages.csv"));
    private static readonly ConcurrentDictionary<int, MortalityData> Thinned = new();

    private readonly MultinomialLogitModel model = new();
    private readonly MultinomialLogitModel thesis = MultinomialLogitModel.Valter with { Estimator = LogitEstimator.MaximumLikelihood };

    public string Name => "multinomial-logit";

    [Benchmark]
    public object ReferenceCase() => thesis.Fit(Reference.Value);

    [Benchmark]
    public object Ages26() => model.Fit(Every(4));

    [Benchmark]
    public object Ages51() => model.Fit(Every(2));

    [Benchmark]
    public object Ages101() => model.Fit(SingleAges.Value);

    public void Run()
    {
        Dictionary<string, double> gnm = Peer.Run("multinomial-logit.R", Peer.DataFile(ReferencePanel));
        MultinomialLogitFit fit = thesis.Fit(Reference.Value);
        Peer.Agree("The deviance", fit.Statistics.Deviance, gnm["deviance"], 1e-8);
        Peer.Agree("The trend", fit.Coefficients.Find(LogitTerm.LogTime).Estimate!.Value, gnm["trend"], 1e-6);

        // The runtime takes a second or so to finish optimising a fit this short.
        for (long start = Environment.TickCount64; Environment.TickCount64 - start < 2000;)
        {
            ReferenceCase();
        }

        Dictionary<string, double> seconds = Timing.Measure<MultinomialLogitComparison>();
        Timing.PrintRatio("cause + log(t) + age, 810 cells", seconds[nameof(ReferenceCase)], "gnm", gnm["seconds"]);
        foreach ((int ages, string name) in new[] { (26, nameof(Ages26)), (51, nameof(Ages51)), (101, nameof(Ages101)) })
        {
            int coefficients = model.Fit(Every(100 / (ages - 1))).Coefficients.Count;
            Console.WriteLine(Invariant($"default terms, {ages} ages, {coefficients} coefficients: {seconds[name] * 1e3:F1} ms, {seconds[name] * 1e3 / ages:F2} ms an age"));
        }
    }

    /// <summary>Evenly spaced ages, so that every size has the same mix of sparse and full cells.</summary>
    private static MortalityData Every(int step) => Thinned.GetOrAdd(step, _ => MortalityData.Create(
        AgeGrid.SingleYears(0, 100 / step, open: true), SingleAges.Value.Years, SingleAges.Value.Causes,
        (age, year, cause) => SingleAges.Value.Deaths(age * step, year, cause), (age, year) => SingleAges.Value.Exposure(age * step, year)));

    private static MortalityData Read(string name) => MortalityFile.Read(Peer.DataFile(name), new ReadOptions { Sex = Sex.Female });
}
