using System.Text;

namespace Study;

/// <summary>The options of the command, and its help.</summary>
internal static class StudyFlags
{
    private const int HelpColumn = 29;

    private static readonly (string Title, Flag[] Flags)[] Groups =
    [
        ("The population",
        [
            new("--exposure", "FILE", "The exposure, if FILE does not hold it."),
            new(
                "--sex", "female|male|both|each",
                "Both adds the sexes; each studies them side by side. A portfolio or\nhistory chooses for itself."),
            new("--years", "FIRST-LAST", "The years to use (default: all, with models fitted to the last 40)."),
            new("--ages", "FIRST-LAST", "The ages to use. 40- keeps the open group."),
            new("--exclude-years", "Y,Y-Y,...", "Years that the models leave out, beside the shocks that they find."),
            new(
                "--bridge-breaks", "Y,Y,...|found",
                "Restate the causes before these changes of coding, or those found."),
            new("--model", "NAME", "The model for scenarios, provisions and capital (default: ensemble)."),
            new(
                "--jump-off", "observed|fitted",
                "The rates that forecasts start from, in the models that have a choice."),
            new("--group-causes", "NAME=A+B", "Join the causes A and B as NAME. May be repeated."),
        ]),
        ("The insurer",
        [
            new("--portfolio", "FILE", "The policies in force (default: an illustrative book)."),
            new("--valuation-date", "YYYY-MM-DD", "The date of the portfolio. Needed if its file has dates; otherwise\n"
                + "the default is the end of the deaths' last year."),
            new("--interest", "RATE", "A flat yearly rate, as 0.03 or 3% (default: 0.02)."),
            new("--curve", "FILE", "A yield curve, in place of --interest."),
            new(
                "--history", "FILE",
                "Past policies with dates of entry, exit and death. They set the level\nof the basis."),
            new(
                "--history-years", "FIRST-LAST",
                "The years of it to study (default: from its first entry to its last death)."),
            new("--positioning", "METHOD", "How the history moves the standard: ratio, log-linear, brass or\n"
                + "automatic (the default), which chooses between the first two."),
            new("--credibility", null, "Believe the history only as far as its number of deaths allows."),
            new("--table", "FILE", "A standard table, for the basis and as the history's standard."),
            new("--female-table", "FILE", "The same, for women alone."),
            new("--male-table", "FILE", "The same, for men alone."),
            new(
                "--table-base-year", "YEAR",
                "Improve the table from this year as the population improves (default:\nthe table stays as it is)."),
        ]),
        ("Scenarios and capital",
        [
            new("--scenario", "WORDS", "Such as \"cancer falls 30% over ten years\". May be repeated."),
            new("--copula", "NAME:NUMBER", "The dependence of causes in those scenarios: clayton:2, frank:5,\n"
                + "gumbel:1.5, gaussian:0.3 or independence (the default)."),
            new("--pandemic", null, "Add a pandemic to the portfolio's capital."),
            new("--paths", "NUMBER", "The refits behind the portfolio's capital (default: 1000)."),
            new("--record-years", "NUMBER", "The last years on which the capital is tried (default: 10; 0 for none)."),
            new("--seed", "NUMBER", "The seed of every simulation (default: 1)."),
        ]),
        ("The run",
        [
            new("--out", "DIR", "Where the report and tables go (default: study-output)."),
            new("--describe", null, "Say what the files hold and which flags they need, and run nothing."),
            new("--version", null, "Show the version."),
            new("--help", null, "Show this text."),
        ]),
    ];

    public static IEnumerable<Flag> All =>
        [.. Groups.SelectMany(group => group.Flags), .. ReadFlags.Every.SelectMany(file => file.Flags)];

    public static bool Has(string name) => Groups.Any(group => group.Flags.Any(flag => flag.Name == name));

    public static string Help()
    {
        var text = new StringBuilder("""
            From deaths by cause and a portfolio to forecasts, scenarios, provisions and capital.

            Usage: mortality [FILE] [options]

            FILE holds deaths by year, age and cause. Without it, a simulated population is used.

            """);
        string indent = "\n" + new string(' ', HelpColumn + 4);
        foreach ((string title, Flag[] flags) in Groups)
        {
            text.Append('\n').Append(title).Append('\n');
            foreach (Flag flag in flags)
            {
                text.Append("  ").Append(Usage(flag).PadRight(HelpColumn)).Append("  ")
                    .Append(flag.Help.Replace("\n", indent, StringComparison.Ordinal)).Append('\n');
            }
        }

        text.Append(
            "\nThe flags below are seldom needed: a refusal names the one that a file needs. One with ... "
            + "may be repeated.\n");
        foreach (ReadFlags file in ReadFlags.Every)
        {
            text.Append(file == ReadFlags.TableFile ? "" : $"\nReading {file.Title}\n");
            text.Append(file != ReadFlags.Deaths && file.Options == ReadFlags.Deaths.Options
                ? $"  Those of FILE, as in {file.Prefix}sheet.\n"
                : string.Concat(file.Flags.Select(flag => $"  {Usage(flag)}\n")));
        }

        return text.ToString().TrimEnd();
    }

    private static string Usage(Flag flag) => $"{flag.Name} {flag.Value}".TrimEnd();
}
