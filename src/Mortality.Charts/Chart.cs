namespace Mortality.Charts;

/// <summary>Charts as SVG text, one call each. The text can be saved as a file or placed in an HTML page, any number to a page.</summary>
/// <remarks>The output is the same in every culture. Whatever cannot be drawn is left as a gap, and a note under the chart says so.</remarks>
public static partial class Chart
{
    private const string YearLabel = "Calendar year", AgeLabel = "Age, years";

    /// <summary>The causes asked for, in that order and as the data spells them; all of them for null.</summary>
    private static string[] Choose(IReadOnlyList<string> known, IEnumerable<string>? causes)
    {
        string Find(string cause) => known.FirstOrDefault(name => name.Equals(cause, StringComparison.OrdinalIgnoreCase))
            ?? throw new ArgumentException($"No cause \"{cause}\". The data has: {string.Join(", ", known)}.", nameof(causes));

        string[] chosen = [.. (causes ?? known).Select(Find).Distinct()];
        return chosen.Length > 0 ? chosen : throw new ArgumentException("There are no causes to draw. Name one or more, or give null for all.", nameof(causes));
    }

    private static string Capital(string label) => char.ToUpperInvariant(label[0]) + label[1..];

    private static string CauseTitle(string cause) => cause == MortalityData.AllCauses ? "all causes" : cause;

    /// <summary>Where a group ends on an axis. An open group is drawn as wide as the one before it.</summary>
    private static int DrawnEnd(AgeGrid ages, AgeGroup group) => group.End ?? group.Start + (ages.Count > 1 ? (int)ages[^2].Width : 5);

    /// <summary>One point at the middle of each age group.</summary>
    private static IEnumerable<(double X, double Y)> ByAge(AgeGrid ages, Func<int, double> value) =>
        ages.Select(group => ((group.Start + DrawnEnd(ages, group)) / 2.0, value(group.Start)));

    /// <summary>Years in order, with runs joined: "1990-1992, 2005".</summary>
    private static string Runs(IEnumerable<int> years) => string.Join(", ", years.Distinct().Order().Index()
        .GroupBy(year => year.Item - year.Index, year => year.Item)
        .Select(run => run.Count() == 1 ? Invariant($"{run.First()}") : Invariant($"{run.First()}-{run.Last()}")));

    private static string Percent(double share) => Invariant($"{100 * share:0.##########}%");
}
