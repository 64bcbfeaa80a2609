using System.Globalization;
using Mortality;
using Mortality.CompetingRisks;
using Mortality.Graduation;
using Mortality.IO;
using Mortality.Models;

namespace Study;

/// <summary>
/// The command line as typed values. Whatever can be checked without a file is checked here, before any work.
/// </summary>
internal sealed class StudyOptions
{
    /// <summary>No currency has such a rate, so 3 is taken for a mistyped 3%.</summary>
    private const double HighestInterest = 0.5;

    private static readonly string[] TableFlags = ["--table", "--female-table", "--male-table"];

    /// <summary>Every model of the library that works with no settings, under its name on the command line.</summary>
    private static readonly SortedDictionary<string, Type> Models = new(
        typeof(IMortalityModel).Assembly.GetExportedTypes()
            .Where(
                type => type.IsAssignableTo(typeof(IMortalityModel)) && !type.IsAbstract
                    && type.GetConstructor([]) is not null)
            .ToDictionary(type => ReadFlags.Kebab(type.Name.Replace("Model", "", StringComparison.Ordinal))),
        StringComparer.OrdinalIgnoreCase);

    public StudyOptions(string[] args)
    {
        Arguments = new(args, StudyFlags.All);
        Sexes = Arguments["--sex"] is string sex ? ParseSexes(sex) : null;
        Years = Range("--years", "1990-2019");
        Ages = Range("--ages", "40-89, or 40- for all from 40");
        HistoryYears = Range("--history-years", "1996-2007");
        ExcludedYears = YearList("--exclude-years");
        Breaks = Arguments["--bridge-breaks"] switch { null => null, "found" => [], _ => YearList("--bridge-breaks") };
        Model = Models.GetValueOrDefault(Arguments["--model"] ?? "ensemble")
            ?? throw new ArgumentException(
                $"--model is \"{Arguments["--model"]}\". Write one of: {string.Join(", ", Models.Keys)}.");
        JumpOff = Choice<JumpOff>("--jump-off");
        CauseGroups = [.. Arguments.All("--group-causes").Select(ParseGroup)];
        Positioning = new()
        {
            Method = Choice<PositioningMethod>("--positioning") ?? PositioningMethod.Automatic,
            Credibility = Arguments.IsOn("--credibility") ? new() : null,
        };
        RecordYears = Whole("--record-years", Arguments["--record-years"] ?? "10", least: 0, most: 1000);
        Interest = ParseInterest(Arguments["--interest"] ?? "0.02");
        Copula = ParseCopula(Arguments["--copula"] ?? "independence");
        Seed = Whole("--seed", Arguments["--seed"] ?? "1");
        Paths = Whole("--paths", Arguments["--paths"] ?? "1000", least: 2, most: SizeLimits.Default.MaxReplicates);
        TableBaseYear = Arguments["--table-base-year"] is string year
            ? Whole("--table-base-year", year, least: 0, most: 9999)
            : null;
        Read = DeathOptions();

        // Only a select table asks how long ago each life was underwritten.
        PortfolioRead = ReadFlags.Portfolio.Fill(
            new PortfolioReadOptions { SelectedAtIssue = TableFlags.Intersect(Arguments.Given).Any() }, Arguments);
        CheckCombinations();
    }

    public Arguments Arguments { get; }

    public string? File => Arguments.File;

    public string Out => Arguments["--out"] ?? "study-output";

    /// <summary>The sexes asked for; null to let the files decide.</summary>
    public Sex[]? Sexes { get; }

    public (int? First, int? Last)? Years { get; }

    public (int? First, int? Last)? Ages { get; }

    public (int? First, int? Last)? HistoryYears { get; }

    public int[] ExcludedYears { get; }

    /// <summary>The first years of new codings; empty for those that are found, and null to bridge none.</summary>
    public int[]? Breaks { get; }

    public Type Model { get; }

    /// <summary>Null for each model's own default.</summary>
    public JumpOff? JumpOff { get; }

    public (string Name, string[] Causes)[] CauseGroups { get; }

    public Positioning Positioning { get; }

    /// <summary>The number of past years on which the capital is tried.</summary>
    public int RecordYears { get; }

    public double Interest { get; }

    public Copula Copula { get; }

    public int Seed { get; }

    public int Paths { get; }

    public int? TableBaseYear { get; }

    public ReadOptions Read { get; }

    public PortfolioReadOptions PortfolioRead { get; }

    /// <summary>Each input's flag and path.</summary>
    public IEnumerable<(string Flag, string Path)> Files =>
        from flag in (string[])["FILE", "--exposure", "--portfolio", "--history", .. TableFlags, "--curve"]
        let path = flag == "FILE" ? File : Arguments[flag]
        where path is not null
        select (flag, path);

    private static Sex[] ParseSexes(string text) => text.ToLowerInvariant() switch
    {
        "female" or "f" => [Sex.Female],
        "male" or "m" => [Sex.Male],
        "both" => [Sex.Both],
        "each" or "female,male" or "male,female" => [Sex.Female, Sex.Male],
        _ => throw new ArgumentException(
            $"--sex is \"{text}\". Write female, male or both, or each for the two side by side."),
    };

    private static (string Name, string[] Causes) ParseGroup(string text)
    {
        const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        return text.Split('=', 2, Tidy) is [string name, string causes]
            ? (name, causes.Split('+', Tidy))
            : throw new ArgumentException(
                $"--group-causes is \"{text}\". Write a name and its causes, as in brain=mental+nervous.");
    }

    private static int Whole(string flag, string text, int least = int.MinValue, int most = int.MaxValue) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out int number) && number >= least && number <= most
            ? number
            : throw new ArgumentException(
                $"{flag} is \"{text}\". Write a whole number"
                + (most < int.MaxValue ? Invariant($" from {least} to {most}.") : "."));

    private static double? Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            && double.IsFinite(number)
            ? number
            : null;

    private static double ParseInterest(string text) =>
        (text.EndsWith('%') ? Number(text[..^1]) / 100 : Number(text)) is double rate
            && Math.Abs(rate) < HighestInterest
            ? rate
            : throw new ArgumentException(
                $"--interest is \"{text}\". Write a yearly rate below 50%, as in 0.03 or 3%.");

    private static Copula ParseCopula(string text)
    {
        try
        {
            return text.ToLowerInvariant().Split(':', '=') switch
            {
                ["independence"] => Copula.Independence,
                ["clayton", var theta] => Copula.Clayton(Number(theta) ?? double.NaN),
                ["frank", var theta] => Copula.Frank(Number(theta) ?? double.NaN),
                ["gumbel", var theta] => Copula.Gumbel(Number(theta) ?? double.NaN),
                ["gaussian", var correlation] => Copula.Gaussian(Number(correlation) ?? double.NaN),
                _ => throw new ArgumentException(
                    "Write independence, or a family and its parameter: clayton:2, frank:5, gumbel:1.5, gaussian:0.3."),
            };
        }
        catch (ArgumentException error)
        {
            throw new ArgumentException($"--copula is \"{text}\". {error.Message}", error);
        }
    }

    private T? Choice<T>(string flag)
        where T : struct, Enum => Arguments[flag] is string word ? (T)ReadFlags.Single(typeof(T), word, flag) : null;

    private int[] YearList(string flag)
    {
        int Year(string word) => Whole(flag, word, least: 0, most: 9999);
        IEnumerable<int> Years(string item) => item.Split('-') is [var first, var last] && Year(first) <= Year(last)
            ? new YearRange(Year(first), Year(last))
            : [Year(item)];
        return [.. Arguments.All(flag).SelectMany(list => list.Split(',')).SelectMany(Years).Distinct()];
    }

    private (int? First, int? Last)? Range(string flag, string example)
    {
        if (Arguments[flag] is not string text)
        {
            return null;
        }

        var refusal = new ArgumentException($"{flag} is \"{text}\". Write the first and the last, as in {example}.");
        int? End(string word) =>
            word.Length == 0
                ? null
                : int.TryParse(word, CultureInfo.InvariantCulture, out int end) && end < 9999 ? end : throw refusal;
        return text.Split('-', '+', ':') is [var first, var last] && !(End(first) > End(last))
            ? (End(first), End(last))
            : throw refusal;
    }

    private ReadOptions DeathOptions()
    {
        ReadOptions read = ReadFlags.Deaths.Fill(new ReadOptions(), Arguments);
        ReadOptions shared = read with { Sheet = null, Entry = null, Delimiter = null, Content = null };
        return read with
        {
            ExposurePath = Arguments["--exposure"],
            ExposureOptions = ReadFlags.Exposure.GivenIn(Arguments).Any()
                ? ReadFlags.Exposure.Fill(shared, Arguments)
                : null,
        };
    }

    /// <summary>Refuses a flag that would be silently ignored.</summary>
    private void CheckCombinations()
    {
        void Needs(IEnumerable<string> flags, string what, params string[] anyOf)
        {
            bool isMet = anyOf.Any(other => other == "FILE" ? File is not null : Arguments[other] is not null);
            if (!isMet && flags.Intersect(Arguments.Given).FirstOrDefault() is string flag)
            {
                throw new ArgumentException($"{flag} needs {what} too.");
            }
        }

        // The first release took --decimal with no file.
        Needs(["--exposure", .. ReadFlags.Deaths.GivenIn(Arguments).Except(["--decimal"])], "a FILE of deaths", "FILE");
        Needs(ReadFlags.Exposure.GivenIn(Arguments), "--exposure", "--exposure");
        Needs(["--pandemic", "--paths", .. ReadFlags.Portfolio.GivenIn(Arguments)], "--portfolio", "--portfolio");
        Needs(["--history-years", "--positioning", "--credibility"], "--history", "--history");
        Needs(ReadFlags.History.GivenIn(Arguments), "--history", "--history");
        Needs(
            ["--table-base-year", .. ReadFlags.Table.GivenIn(Arguments), .. ReadFlags.TableFile.GivenIn(Arguments)],
            "--table", TableFlags);
        Needs(ReadFlags.Curve.GivenIn(Arguments), "--curve", "--curve");
        Needs(["--copula"], "--scenario", "--scenario");
        if (Arguments["--curve"] is not null && Arguments["--interest"] is not null)
        {
            throw new ArgumentException("--interest and --curve are both given. Give one of them.");
        }

        foreach ((string flag, string path) in Files.Where(file => !Path.Exists(file.Path)))
        {
            throw new ArgumentException($"{flag} is {path}, but there is no such file. Check the path.");
        }

        if (System.IO.File.Exists(Out))
        {
            throw new ArgumentException($"--out is {Out}, which is a file. Name a folder.");
        }
    }
}
