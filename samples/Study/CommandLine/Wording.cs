using System.Text.RegularExpressions;
using Mortality;

namespace Study;

/// <summary>
/// The library's refusals, notes and warnings in the words of the command line: flags in place of properties.
/// </summary>
internal static partial class Wording
{
    private static readonly (string Library, string Command)[] Phrases =
    [
        (", or call MortalityFile.ReadRates", ""),
        (", or call ReadLifeTables", ""),
        ("Set Pandemic in the options", "Give --pandemic"),
        ("Set LevelUncertainty if it is not", "Give --history to measure it"),
        ("more Paths", "more --paths"),
        ("ExcludedYears", "--exclude-years"),
        ("BridgeBreaks", "--bridge-breaks"),
        ("set FindDisruptions to false", "choose another --model"),
        ("an ultimateForwardRate", "--curve-ultimate-forward-rate"),
        ("SelectYears", "--years"),
        ("SelectAges", "--ages"),
        ("GroupCauses", "--group-causes"),
        ("Forecast fewer years, fit later years, or group it with other causes",
            "Fit later --years, or join it to another cause with --group-causes"),
        ("Forecast fewer years, or fit other years or ages", "Fit other --years or --ages"),
        ("Group it with other causes,", "Join it to another cause with --group-causes,"),
        ("Set JumpOff to Observed in the model", "Give --jump-off observed"),
        ("Set JumpOff to Observed", "Give --jump-off observed"),
        ("use LeeCarterModel", "give --model lee-carter"),
        ("Positioning on a standard, by PositioningMethod.Ratio", "--positioning ratio"),
        ("PositioningMethod.Ratio", "--positioning ratio"),
        ("Credibility = new LimitedFluctuation()", "--credibility"),
        ("no YearsSinceSelection", "no time since underwriting"),
        ("Give it on the Life or, for a portfolio file, in a column or by --portfolio-selected-at-issue",
            "Give the portfolio a column of it, or of dates of issue"),
        ("PerYear", "per-year"),
        ("PerPayment", "per-payment"),
        (" as InForce in ", " as in-force in "),
        ("Content in the --exposure-... flags", "--exposure-content"),
        ("Columns or --exposure-content", "--exposure-columns or --exposure-content"),
        ("Sex in the --exposure-... flags", "--exposure-sex"),
    ];

    public static bool IsRefusal(Exception error) =>
        error is ArgumentException or InvalidOperationException or IOException or UnauthorizedAccessException;

    public static string Of(Exception error, ReadFlags? file = null) =>
        Of(ParameterName().Replace(error.Message, ""), file);

    /// <param name="text">The library's sentences.</param>
    /// <param name="file">
    /// The file that was being read, whose flags are meant where two readers share a message.
    /// </param>
    public static string Of(string text, ReadFlags? file = null) => Phrases.Aggregate(
        Setting().Replace(text, match => Flags(match, file)),
        (current, phrase) => current.Replace(phrase.Library, phrase.Command, StringComparison.Ordinal));

    public static DataNote Of(DataNote note, ReadFlags file) => note with
    {
        Text = Of(note.Text, file),
        Warning = note.Warning is MortalityWarning warning ? warning with { Text = Of(warning.Text, file) } : null,
    };

    /// <summary>Reads a file. A refusal is thrown again with that file's flags in it.</summary>
    public static T Reading<T>(ReadFlags file, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (IsRefusal(error))
        {
            throw new ArgumentException(Of(error, file), error);
        }
    }

    /// <summary>Applies a flag. A refusal is thrown again after its name.</summary>
    public static T Using<T>(string flag, Func<T> apply)
    {
        try
        {
            return apply();
        }
        catch (Exception error) when (IsRefusal(error))
        {
            throw new ArgumentException($"{flag}: {Of(error)}", error);
        }
    }

    /// <summary>
    /// "PortfolioColumns.Term, RemainingTerm" becomes "--portfolio-columns term=NAME, --portfolio-columns
    /// remaining-term=NAME".
    /// </summary>
    private static string Flags(Match match, ReadFlags? file)
    {
        string type = match.Groups["type"].Value, first = match.Groups["property"].Value;
        bool isRole = type.Contains("Column", StringComparison.Ordinal);
        string options = type == "ColumnMapping"
            ? "ReadOptions"
            : type.Replace("Columns", "ReadOptions", StringComparison.Ordinal);
        file = file == ReadFlags.Table && options == "ReadOptions" ? ReadFlags.TableFile : file;
        ReadFlags? owner =
            file is not null && file.Has(isRole ? "Columns" : first) && first is not ("Sex" or "ExposurePath")
            ? file
            : ReadFlags.Every.FirstOrDefault(reader => reader.Options.Name == options) ?? file;
        if (owner is null)
        {
            return match.Value;
        }

        string Role(string role) => $"{owner.NameOf("Columns")} {ReadFlags.Kebab(role)}=NAME";
        string Flag(string property) =>
            isRole ? Role(property) : owner.Has(property) ? owner.NameOf(property) : property;
        string lead = match.Groups["role"].Success ? Role(match.Groups["role"].Value) : Flag(first);
        IEnumerable<string> others = match.Groups["joint"].Captures
            .Zip(match.Groups["other"].Captures, (joint, other) => joint + Flag(other.Value));
        return lead + string.Concat(others);
    }

    [GeneratedRegex(
        @"\b(?<type>\w*ReadOptions|[A-Z]\w+Columns|ColumnMapping|ReadLimits)"
        + @"\.(?<property>[A-Z]\w*)(\.(?<role>[A-Z]\w*))?"
        + @"((?<joint>,? or |, | and | with )(?<other>[A-Z]\w*)\b(?!\.[A-Z]))*")]
    private static partial Regex Setting();

    [GeneratedRegex(@" \(Parameter '[^']*'\)")]
    private static partial Regex ParameterName();
}
