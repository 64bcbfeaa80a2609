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
            MortalityData data = options.File is null
                ? new SimulatedPopulation { Sex = options.Sex ?? Sex.Female }.Generate(seed: 1)
                : MortalityFile.Read(options.File, new ReadOptions { Sex = options.Sex, ExposurePath = options.Exposure });
            Report report = Analysis.Run(data, step => output.WriteLine(step + "..."));
            OutputFolder.Write(options.Out, report.Files());
            output.WriteLine(report);
            output.WriteLine($"Wrote {Path.Combine(options.Out, "report.html")} and the CSV tables beside it.");
            return 0;
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException or IOException or UnauthorizedAccessException)
        {
            errors.WriteLine(error.Message.Replace("ReadOptions.Sex", "--sex", StringComparison.Ordinal));
            return 1;
        }
    }
}
