using System.Text.RegularExpressions;

namespace Study;

/// <summary>The library's refusals, in the words of the command line.</summary>
internal static partial class Refusal
{
    public static bool Is(Exception error) => error is ArgumentException or InvalidOperationException or IOException or UnauthorizedAccessException;

    public static string Text(Exception error) => ParameterName().Replace(error.Message, "")
        .Replace("ReadOptions.Sex", "--sex", StringComparison.Ordinal)
        .Replace("ReadOptions.ExposurePath", "--exposure", StringComparison.Ordinal)
        .Replace("ReadOptions.DecimalSeparator", "--decimal", StringComparison.Ordinal);

    [GeneratedRegex(@" \(Parameter '[^']*'\)$")]
    private static partial Regex ParameterName();
}
