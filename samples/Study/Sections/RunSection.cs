using System.Reflection;
using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace Study;

/// <summary>
/// What it takes to repeat the run. It holds no time and no output folder, so a repeat gives the same page.
/// </summary>
internal static class RunSection
{
    /// <summary>The release, and after a plus sign the commit that it was built from.</summary>
    public static string Version =>
        typeof(RunSection).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    public static void Add(Section section, StudyInputs inputs)
    {
        StudyOptions options = inputs.Options;
        object?[][] rows =
        [
            ["Version", Version],
            ["Runtime", $"{RuntimeInformation.FrameworkDescription}, {RuntimeInformation.RuntimeIdentifier}"],
            ["Command", options.Arguments.ToString()],
            ["Model", Forecasts.Create(options.Model, []).Name],
            ["Interest", inputs.Interest.ToString()],
            ["Seed of the paths, bootstraps, backtest and capital", Invariant($"{options.Seed}")],
            .. options.File is null ? [["Seed of the simulated population", "1"]] : Array.Empty<object?[]>(),
            .. options.Files.Select(file => new object?[] { $"SHA-256 of {file.Path}", Hash(file.Path) }),
        ];
        section.Add(new Paragraph(
            "This command, with this version and files of these hashes, gives the same figures."));
        section.Add(new Table("run", "The run", [new("item", "Item"), new("value", "Value")], rows));
    }

    private static string Hash(string path)
    {
        using FileStream stream = File.OpenRead(path);
        return stream.CanSeek
            ? Convert.ToHexStringLower(SHA256.HashData(stream))
            : "unknown: it is a stream, which can be read only once";
    }
}
