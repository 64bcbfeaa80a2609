using System.Runtime.InteropServices;
using Mortality.Numerics;

namespace Mortality.Exposure;

/// <summary>
/// A standard's central rate in any cell, which is NaN where it has none, with what must be said of the standard.
/// </summary>
internal sealed record CellRates(
    Func<ExposureCell, double> Rate,
    IReadOnlyList<string> Notes,
    IReadOnlyList<MortalityWarning> Warnings)
{
    public static CellRates Of(StandardRates standard, AgeDefinition definition) =>
        new(
            cell => standard.MeanRate(new(cell.Age, cell.Age + 1), definition, cell.Year),
            standard.Notes,
            standard.Warnings);

    public static CellRates Of(StandardTable standard, AgeDefinition definition) => standard switch
    {
        UltimateTable table => Of(StandardRates.Of(table), definition),
        SelectTable table => new(
            cell =>
                table.IssueAges.Covers(cell.IssueAge) && table.HasProbability(cell.IssueAge, cell.PolicyYear)
                    ? CentralRate(table.DeathProbability(cell.IssueAge, cell.PolicyYear))
                    : double.NaN,
            [
                .. table.Notes,
                    $"Select tables are entered at the issue age {definition.Words()}. For another basis, "
                    + "set the study's AgeDefinition.",
            ],
            [.. table.Warnings, .. table.Ultimate?.Warnings ?? []]),
        _ => throw new ArgumentException(
            $"\"{standard.Name}\" holds improvements, not death probabilities. "
            + "Give an UltimateTable or a SelectTable.",
            nameof(standard)),
    };

    private static double CentralRate(double q) => q == 1 ? MortalityRates.CertainDeathRate : -Accurate.Log1p(-q);
}

/// <summary>
/// The running sums of actual against expected. Their size depends on the number of keys, never on the number of lives.
/// </summary>
internal sealed class ComparisonTally<TKey>(double level)
    where TKey : notnull
{
    private readonly Dictionary<TKey, ComparisonRow> rows = [];
    private readonly ComparisonRow total = new(level);
    private readonly ComparisonRow leftOut = new(level);
    private readonly HashSet<string> notes = [];
    private readonly HashSet<MortalityWarning> warnings = [];

    public void Note(IEnumerable<string> standardNotes) => notes.UnionWith(standardNotes);

    public void Add(TKey key, CellRates standard, ExposureCell cell, double years, bool dies, double amount)
    {
        double rate = standard.Rate(cell);
        if (double.IsNaN(rate))
        {
            leftOut.Add(years, 0, dies, amount);
            return;
        }

        (CollectionsMarshal.GetValueRefOrAddDefault(rows, key, out _) ??= new(level)).Add(years, rate, dies, amount);
        total.Add(years, rate, dies, amount);
        for (int i = 0; i < standard.Warnings.Count; i++)
        {
            MortalityWarning warning = standard.Warnings[i];
            if (warning.BearsOnAges(cell.Age, cell.Age) && warning.BearsOnYears(cell.Year, cell.Year))
            {
                warnings.Add(warning);
            }
        }
    }

    public ExperienceComparison<TKey> ToComparison(IEnumerable<DataNote> studyNotes)
    {
        string[] lost =
            leftOut.Exposure + leftOut.Deaths > 0
                ?
                [
                    Invariant($"Exposure of {leftOut.Exposure:G6} years, with deaths of {leftOut.Deaths}, ")
                    + "has no standard rate and was left out.",
                ]
                : [];
        string[] all = [.. lost, .. notes.Order(StringComparer.Ordinal), .. studyNotes.Select(note => note.ToString())];
        return new(KeyOrder.Sorted(rows, (_, row) => row), total, all, warnings.Once());
    }
}
