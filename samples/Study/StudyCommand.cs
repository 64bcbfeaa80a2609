namespace Study;

/// <summary>Runs the study and turns a refusal into one message and an exit code.</summary>
internal static class StudyCommand
{
    /// <summary>The code that shells give a process ended by Ctrl+C.</summary>
    private const int Interrupted = 130;

    public static int Run(string[] args, TextWriter output, TextWriter errors, Interruption? interruption = null)
    {
        if (args.Contains("--help") || args.Contains("-h") || args.Contains("--version"))
        {
            output.WriteLine(args.Contains("--version") ? RunSection.Version : StudyFlags.Help());
            return 0;
        }

        try
        {
            var options = new StudyOptions(args);
            if (options.Arguments.IsOn("--describe"))
            {
                FileDescriptions.Write(options, output);
                return 0;
            }

            Report report = Analysis.Run(new StudyInputs(options), step => output.WriteLine(step + "..."));
            OutputFolder.Write(
                options.Out, report, options.Files.Select(file => file.Path), interruption?.BeginWriting() ?? default);
            ConsoleSummary.Write(report, output);
            output.WriteLine(
                $"Wrote {Path.Combine(options.Out, "report.html")}, with results.xlsx and the CSV tables beside it.");
            return 0;
        }
        catch (OperationCanceledException)
        {
            errors.WriteLine("Interrupted. Earlier output is as it was.");
            return Interrupted;
        }
        catch (Exception refusal) when (Wording.IsRefusal(refusal))
        {
            errors.WriteLine(Wording.Of(refusal));
            return 1;
        }
    }
}
