using Mortality;
using Mortality.IO;

namespace Study;

/// <summary>Runs the study and turns a refusal into one message and an exit code.</summary>
internal static class StudyCommand
{
    public static int Run(string[] args, TextWriter output, TextWriter errors)
    {
        if (args.Contains("--help") || args.Contains("-h"))
        {
            output.WriteLine(StudyOptions.Help);
            return 0;
        }

        try
        {
            var options = StudyOptions.Parse(args);
            Report report = Analyse(new Population(Load(options)), step => output.WriteLine(step + "..."));
            OutputFolder.Write(options.Out, report);
            ConsoleSummary.Write(report, output);
            output.WriteLine($"Wrote {Path.Combine(options.Out, "report.html")} and the CSV tables beside it.");
            return 0;
        }
        catch (Exception refusal) when (Refusal.Is(refusal))
        {
            errors.WriteLine(Refusal.Text(refusal));
            return 1;
        }
    }

    private static MortalityData Load(StudyOptions options) => options.File is null
        ? new SimulatedPopulation { Sex = options.Sex ?? Sex.Female }.Generate(seed: 1)
        : MortalityFile.Read(options.File, options.Read);

    private static Report Analyse(Population population, Action<string> progress)
    {
        var report = new Report(population.Source.Info, progress);
        string[] ranking = DataSection.Add(report, population);
        Forecasts forecasts = ModelSection.Add(report, population);
        if (forecasts.Fits.Count > 0)
        {
            // The largest cause that is a disease and not a remainder.
            string cause = ranking.FirstOrDefault(name => !name.Contains("other", StringComparison.OrdinalIgnoreCase), ranking[0]);
            ScenarioSection.Add(report, population, forecasts, cause);
            CapitalSection.Add(report, population, cause);
        }

        if (report.Blocks.OfType<Omission>().Count() is > 0 and int omitted)
        {
            report.Findings.Add(Invariant($"Steps that this data did not allow: {omitted}. Each is marked, with its reason."));
        }

        return report;
    }
}
