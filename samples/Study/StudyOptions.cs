using Mortality;
using Mortality.IO;

namespace Study;

/// <summary>The command line.</summary>
internal sealed record StudyOptions(string? File = null, string? Exposure = null, Sex? Sex = null, char? Decimal = null, string Out = "study-output")
{
    public const string Help = """
        From deaths by cause to forecasts, scenarios and a portfolio's 99.5% loss.

        Usage: dotnet run -c Release --project samples/Study -- [FILE] [options]

          FILE                    Deaths by year, age and cause: CSV, xlsx, HMD, HCD or CDC WONDER.
                                  Without it, a simulated population is used.
          --exposure FILE         The exposure, if FILE does not hold it.
          --sex female|male|both  The sex to study. Required if FILE has more than one.
          --decimal point|comma   The decimal separator, if the file leaves it in doubt.
          --out DIR               Where report.html and the CSV tables go (default: study-output).
          --help                  Show this text.

        A file that needs other read options can be read with the library and saved with CsvFile.Write. See docs/files.md.
        """;

    public ReadOptions Read => new() { Sex = Sex, ExposurePath = Exposure, DecimalSeparator = Decimal };

    public static StudyOptions Parse(string[] args)
    {
        var options = new StudyOptions();
        for (int i = 0; i < args.Length; i++)
        {
            string Value() => i + 1 < args.Length && args[i + 1].Length > 0 && !args[i + 1].StartsWith("--", StringComparison.Ordinal)
                ? args[++i]
                : throw new ArgumentException($"{args[i]} needs a value. See --help.");
            options = args[i] switch
            {
                "--exposure" => options with { Exposure = Value() },
                "--out" => options with { Out = Value() },
                "--sex" => options with { Sex = ParseSex(Value()) },
                "--decimal" => options with { Decimal = ParseDecimal(Value()) },
                ['-', ..] => throw new ArgumentException($"There is no option {args[i]}. See --help."),
                _ when options.File is null => options with { File = args[i] },
                _ => throw new ArgumentException($"Two files are given, {options.File} and {args[i]}. Give one; exposure goes after --exposure."),
            };
        }

        return options switch
        {
            { File: null, Exposure: not null } => throw new ArgumentException("--exposure needs a FILE of deaths too."),
            _ when System.IO.File.Exists(options.Out) => throw new ArgumentException($"--out is {options.Out}, which is a file. Name a folder."),
            _ => options,
        };
    }

    private static Sex ParseSex(string text) => text.ToLowerInvariant() switch
    {
        "female" or "f" => Mortality.Sex.Female,
        "male" or "m" => Mortality.Sex.Male,
        "both" => Mortality.Sex.Both,
        _ => throw new ArgumentException($"--sex is \"{text}\". Write female, male or both."),
    };

    private static char ParseDecimal(string text) => text.ToLowerInvariant() switch
    {
        "point" or "." => '.',
        "comma" or "," => ',',
        _ => throw new ArgumentException($"--decimal is \"{text}\". Write point or comma."),
    };
}
