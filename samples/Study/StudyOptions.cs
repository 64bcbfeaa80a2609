using Mortality;

namespace Study;

/// <summary>The command line.</summary>
internal sealed record StudyOptions(string? File = null, string? Exposure = null, Sex? Sex = null, string Out = "study-output")
{
    public const string Help = """
        From deaths by cause to a forecast, a scenario and a portfolio's 99.5% loss.

        Usage: dotnet run -c Release --project samples/Study -- [FILE] [options]

          FILE               Deaths by year, age and cause. Without it, a simulated population is used.
          --exposure FILE    The exposure, if FILE does not hold it.
          --sex female|male  The sex to study. Required if FILE has both.
          --out DIR          Where report.html and the CSV tables go (default: study-output).
          --help             Show this text.
        """;

    public static StudyOptions Parse(string[] args)
    {
        var options = new StudyOptions();
        for (int i = 0; i < args.Length; i++)
        {
            string Value() => i + 1 < args.Length && !args[i + 1].StartsWith("--", StringComparison.Ordinal)
                ? args[++i]
                : throw new ArgumentException($"{args[i]} needs a value. See --help.");
            options = args[i] switch
            {
                "--exposure" => options with { Exposure = Value() },
                "--out" => options with { Out = Value() },
                "--sex" => options with { Sex = ParseSex(Value()) },
                ['-', ..] => throw new ArgumentException($"There is no option {args[i]}. See --help."),
                _ when options.File is null => options with { File = args[i] },
                _ => throw new ArgumentException($"Two files are given, {options.File} and {args[i]}. Give one; exposure goes after --exposure."),
            };
        }

        return options is { File: null, Exposure: not null } ? throw new ArgumentException("--exposure needs a FILE of deaths too.") : options;
    }

    private static Sex ParseSex(string text) => text.ToLowerInvariant() switch
    {
        "female" => Mortality.Sex.Female,
        "male" => Mortality.Sex.Male,
        _ => throw new ArgumentException($"--sex is \"{text}\". Write female or male."),
    };
}
