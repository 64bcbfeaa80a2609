using Mortality.Numerics;

namespace Mortality;

/// <summary>Picks and joins warnings. Every list that it returns holds each warning once, and prints as text.</summary>
internal static class WarningList
{
    public static IReadOnlyList<MortalityWarning> None { get; } = ValueList.Of<MortalityWarning>([]);

    /// <summary>Warnings with the same text and cause become one, which spans the ages and years of them all.</summary>
    public static IReadOnlyList<MortalityWarning> Once(this IEnumerable<MortalityWarning> warnings)
    {
        if (warnings.TryGetNonEnumeratedCount(out int count) && count == 0)
        {
            return None;
        }

        return ValueList.Of(warnings.GroupBy(warning => (warning.Text, warning.Cause)).Select(same => same.Aggregate(Span)));
    }

    /// <summary>Those that bear on the ages (to the end of life if there is no last) and, if they are given, on the years.</summary>
    public static IReadOnlyList<MortalityWarning> BearingOn(
        this IEnumerable<MortalityWarning> warnings, int firstAge, int? lastAge, YearRange? years = null) => warnings
        .Where(warning => warning.BearsOnAges(firstAge, lastAge))
        .Where(warning => years is not YearRange range || warning.BearsOnYears(range.First, range.Last))
        .Once();

    /// <summary>Those that bear on a grid, widened to its whole groups.</summary>
    public static IReadOnlyList<MortalityWarning> BearingOn(
        this IEnumerable<MortalityWarning> warnings, AgeGrid ages, YearRange? years = null) =>
        warnings.BearingOn(ages.Start, ages.End - 1, years).Select(warning => ToWholeGroups(warning, ages)).Once();

    /// <summary>The same warnings for every year: what is doubtful in any year of the data is doubtful in all that is fitted to it.</summary>
    public static IReadOnlyList<MortalityWarning> InEveryYear(this IEnumerable<MortalityWarning> warnings) =>
        warnings.Select(warning => warning with { FirstYear = null, LastYear = null }).Once();

    /// <summary>The lines that stand under a printed result.</summary>
    public static IEnumerable<string> Lines(this IEnumerable<MortalityWarning> warnings) =>
        warnings.Select(warning => $"Warning: {warning}");

    /// <summary>A caller's warnings, refused if one is null or could bear on nothing.</summary>
    public static MortalityWarning[] Checked(IEnumerable<MortalityWarning> warnings)
    {
        ArgumentNullException.ThrowIfNull(warnings);
        MortalityWarning[] given = [.. warnings];
        foreach (MortalityWarning warning in given)
        {
            ArgumentNullException.ThrowIfNull(warning, nameof(warnings));
            if (warning.FirstAge > warning.LastAge || warning.FirstYear > warning.LastYear)
            {
                throw new ArgumentException(
                    $"The ages or years of the warning \"{warning}\" end before they begin. Swap the first and the last.", nameof(warnings));
            }
        }

        return given;
    }

    private static MortalityWarning ToWholeGroups(MortalityWarning warning, AgeGrid ages) => warning with
    {
        FirstAge = warning.FirstAge is int first && ages.Covers(first) ? ages[ages.IndexOf(first)].Start : warning.FirstAge,
        LastAge = warning.LastAge is int last && ages.Covers(last) ? ages[ages.IndexOf(last)].End - 1 : warning.LastAge,
    };

    private static MortalityWarning Span(MortalityWarning one, MortalityWarning other) => one with
    {
        FirstAge = Outer(one.FirstAge, other.FirstAge, Math.Min),
        LastAge = Outer(one.LastAge, other.LastAge, Math.Max),
        FirstYear = Outer(one.FirstYear, other.FirstYear, Math.Min),
        LastYear = Outer(one.LastYear, other.LastYear, Math.Max),
    };

    private static int? Outer(int? one, int? other, Func<int, int, int> pick) => one is int a && other is int b ? pick(a, b) : null;
}
