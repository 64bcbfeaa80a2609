using Mortality.Models;

namespace Mortality.Benchmarks.Forecasts;

/// <summary>
/// The ensemble on countries and years that its constants were not fitted to, beside the first release's.
/// </summary>
internal sealed class ForecastComparison : IComparison
{
    private const string ReleasedScores = "artifacts/released-forecasts.csv";
    private const string Error = "misallocated";

    private static readonly IMortalityModel[] Peers =
    [
        new LeeCarterModel(), new ReconciledModel(), new CompositionalModel(), new MultinomialLogitModel(),
        new ApcModel(), new NoChangeModel(),
    ];

    public string Name => "forecasts";

    public void Run()
    {
        Scores released = Released();
        Population[] populations = [.. Population.Countries.SelectMany(Population.Of)];
        var leftOut = new Scores(populations.SelectMany(population =>
            new Scorer(LeftOutEnsembles.Without(population.Country), population).All()));
        var strict = new Scores(populations.SelectMany(population =>
        {
            var model = new ByOrigin(origin => LeftOutEnsembles.Without(population.Country, origin));
            var scorer = new Scorer(model, population);
            return scorer.Cells().Concat(scorer.LifeExpectancies());
        }));

        Summary(released, leftOut, strict);
        Groups("Country", [.. Population.Countries.Select(Country)], released, leftOut);
        Groups("Origins", [Decade(1970), Decade(1980), Decade(1990), Decade(2000)], released, strict);
        Markdown.Table("Other models", ["Model", "Misallocated, %", "The ensemble's over it"], Peers.Select(peer =>
        {
            var scores = new Scores(populations.SelectMany(population => new Scorer(peer, population).Cells(paths: 0)));
            return new[] { peer.Name, Percent(scores.Mean(Error)), Number(leftOut.Over(scores, Error)) };
        }));
    }

    private static (string, Func<Measurement, bool>) Country(string name) => (name, item => item.Country == name);

    private static (string, Func<Measurement, bool>) Decade(int first) =>
        (Invariant($"{first}s"), item => item.Origin >= first && item.Origin < first + 10);

    /// <summary>The release's scores, which take minutes and never change, and so are kept.</summary>
    private static Scores Released()
    {
        if (!File.Exists(ReleasedScores))
        {
            Peer.Run("released.sh", "scores", ReleasedScores);
        }

        return new(File.ReadLines(ReleasedScores).Select(Measurement.Parse));
    }

    private static void Summary(Scores released, params Scores[] others)
    {
        var rows = new List<string[]>();
        void Row(string label, string measure, bool isByCause, Func<Scores, string> cell)
        {
            Scores[] columns =
                [.. others.Prepend(released).Select(scores => scores.Where(item => item.IsByCause == isByCause))];
            IEnumerable<string> cells = columns.Select(scores => scores.Count(measure) > 0 ? cell(scores) : "-");
            rows.Add([label, Invariant($"{columns[0].Count(measure)}"), .. cells]);
        }

        foreach (string measure in (string[])[Error, $"{Error} in year 10", "interval score"])
        {
            Row($"{measure}, over the release's", measure, true, scores =>
                Invariant($"{scores.Over(released, measure):F3}"));
        }

        string[] shares =
        [
            Error, "bias", "bias in year 10", "coverage", "coverage in year 1", "coverage in year 10",
            $"pandemic {Error}", "pandemic bias", "pandemic coverage",
        ];
        foreach (string measure in shares)
        {
            Row($"{measure}, %", measure, true, scores => Percent(scores.Mean(measure)));
        }

        foreach ((string source, bool isByCause) in new[] { ("by cause", true), ("all causes", false) })
        {
            foreach (int ahead in (int[])[10, 20, 30])
            {
                string error = Invariant($"e65 error {ahead}"), coverage = Invariant($"e65 coverage {ahead}");
                Row(Invariant($"e65 at {ahead} years, {source}: error, bias, coverage"), error, isByCause, scores =>
                    Invariant($"{scores.MeanAbsolute(error):F2}, {scores.Mean(error):F2}, {100 * scores.Mean(coverage):F0}%"));
            }

            Row($"revisions, {source}: mean, deviation, %", "revision", isByCause, scores =>
                Invariant($"{100 * scores.Mean("revision"):F2}, {100 * scores.Deviation("revision"):F2}"));
        }

        Markdown.Table("Summary", ["Measure", "Cases", "Release", "Country left out", "And its years"], rows);
    }

    private static void Groups(
        string heading, (string Name, Func<Measurement, bool> Holds)[] groups, Scores released, Scores now)
    {
        string[] header = [heading, "Error over the release's", "Bias, %", "Coverage, %", "e65 error at 20 years",
            "Mean revision, %"];
        Markdown.Table($"{heading}: now (and in the release)", header, groups.Select(group =>
        {
            Scores ours = now.Where(group.Holds), theirs = released.Where(group.Holds);
            string Both(Func<Scores, string> cell) => cell(ours) == "-" ? "-" : $"{cell(ours)} ({cell(theirs)})";
            static Scores AllCauses(Scores scores) => scores.Where(item => !item.IsByCause);
            return new[]
            {
                group.Name,
                Number(ours.Over(theirs, Error)),
                Both(scores => Percent(scores.Mean("bias"))),
                Both(scores => Percent(scores.Mean("coverage"))),
                Both(scores => Number(AllCauses(scores).MeanAbsolute("e65 error 20"))),
                Both(scores => Number(100 * AllCauses(scores).Mean("revision"))),
            };
        }));
    }

    private static string Percent(double share) => double.IsNaN(share) ? "-" : Invariant($"{100 * share:F1}");

    private static string Number(double value) => double.IsNaN(value) ? "-" : Invariant($"{value:F2}");

    /// <summary>A model whose settings depend on the last year that it is fitted to.</summary>
    private sealed class ByOrigin(Func<int, IMortalityModel> model) : IMortalityModel
    {
        public string Name => "By origin";

        public IFittedModel Fit(MortalityData data, IProgress<double>? progress, CancellationToken cancellationToken) =>
            model(data.Years.Last).Fit(data, progress, cancellationToken);
    }
}
