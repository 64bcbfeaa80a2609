using System.Text.RegularExpressions;
using Mortality;
using Mortality.IO;
using Mortality.Valuation;

namespace Study;

/// <summary>--describe: what each file of the command holds, or why it cannot be read yet.</summary>
internal static partial class FileDescriptions
{
    public static void Write(StudyOptions options, TextWriter output)
    {
        if (!options.Files.Any())
        {
            throw new ArgumentException(
                "--describe needs a FILE, or one after --portfolio, --history, --table or --curve.");
        }

        string[] descriptions = [.. options.Files.Select(file => Describe(file.Flag, file.Path, options))];
        output.WriteLine(string.Join("\n\n", descriptions));
    }

    private static string Describe(string flag, string path, StudyOptions options)
    {
        Sex? sex = options.Sexes?[0];
        string name = Path.GetFileName(path);
        try
        {
            return flag switch
            {
                "FILE" => Of(MortalityFile.Describe(path, options.Read with { Sex = sex }), ReadFlags.Deaths),
                "--exposure" => Of(
                    MortalityFile.Describe(path, (options.Read.ExposureOptions ?? new()) with { Sex = sex }),
                    ReadFlags.Exposure),
                "--portfolio" =>
                    $"{name}: {Wording.Of(StudyInputs.ReadPortfolio(path, options).ToString(), ReadFlags.Portfolio)}",
                "--history" => Wording.Reading(
                    ReadFlags.History, () => Wording.Of(History.Open(path, options).ToString(), ReadFlags.History)),
                "--curve" => $"{name}: {Curve(options)}",
                _ => $"{name}: {StudyInputs.ReadTable(path, options, sex).Table}",
            };
        }
        catch (ArgumentException refusal) when (refusal.InnerException is MortalityFileException)
        {
            return refusal.Message;
        }
    }

    private static string Curve(StudyOptions options)
    {
        (YieldCurve curve, IReadOnlyList<DataNote> notes) = StudyInputs.ReadInterest(options);
        return Wording.Of(string.Join('\n', notes.Prepend<object>(curve)), ReadFlags.Curve);
    }

    private static string Of(FileDescription description, ReadFlags file)
    {
        string text = Wording.Of(
            Call().Replace(description.ToString(), match => match.Groups["with"].Success ? ", to be read with" : ""),
            file);
        return description.Problem is null
            ? text
            : text + "\nTo describe a file of policies or a standard table, put --portfolio, "
                + "--history or --table before it.";
    }

    /// <summary>The library's call that reads such a table, which means nothing here.</summary>
    [GeneratedRegex(@", for Read(Rates|LifeTables)?\b(?<with> with)?")]
    private static partial Regex Call();
}
