namespace Mortality.CompetingRisks;

/// <summary>One age group of a life table, taken out to be changed.</summary>
/// <param name="Start">The group's first age.</param>
/// <param name="Step">All-cause survival across it.</param>
/// <param name="Shares">Each cause's share of its deaths.</param>
internal sealed record TableRow(int Start, AgeStep Step, double[] Shares)
{
    /// <summary>Stands in for the infinite hazard of a closed group that nobody survives; exp(-40) is below rounding.</summary>
    public const double CertainDeath = 40;

    public bool HasConstantForce => Step.IsOpen || Step.Shape == Step.Hazard;

    /// <summary>The years over which the group's probabilities are taken: its width, or the first year of an open group.</summary>
    public double Span => Step.IsOpen ? 1 : Step.Width;

    public static TableRow[] Of(LifeTable table) => [.. table.Ages.Select((group, i) =>
        new TableRow(group.Start, table.Steps[i], [.. Enumerable.Range(0, table.Causes.Count).Select(c => table.Share(i, c))]))];

    /// <summary>A table of these rows, with the causes, convention, notes and warnings of <paramref name="source"/>.</summary>
    public static LifeTable ToTable(IReadOnlyList<TableRow> rows, LifeTable source, string? note = null, LifeTable? detail = null)
    {
        var ages = new AgeGrid(rows.Select(row => row.Start), rows[^1].Step.IsOpen ? null : rows[^1].Start + (int)rows[^1].Step.Width);
        double[] shares = [.. Enumerable.Range(0, source.Causes.Count).SelectMany(c => rows.Select(row => row.Shares[c]))];
        IEnumerable<string> notes = note is null ? source.OwnNotes : source.OwnNotes.Append(note).Distinct();
        return new(ages, source.CauseList, [.. rows.Select(row => row.Step)], shares, source.Convention, notes)
        {
            Detail = detail,
            WarningSource = source.WarningSource,
        };
    }

    /// <summary>A table on the ages of <paramref name="source"/> that keeps the finer rows beneath its groups.</summary>
    public static LifeTable ToGroupedTable(IReadOnlyList<TableRow> fine, LifeTable source, string? note = null)
    {
        TableRow[] coarse = [.. fine.GroupBy(row => source.Ages[source.Ages.IndexOf(row.Start)]).Select(group => Merge([.. group], group.Key))];
        return ToTable(coarse, source, note, coarse.Length < fine.Count ? ToTable(fine, source) : null);
    }

    /// <summary>The all-cause hazard over the first <paramref name="years"/> of the group, always finite.</summary>
    public double HazardTo(double years) => Step.HazardBetween(0, years) is var hazard && double.IsFinite(hazard) ? hazard : CertainDeath;

    /// <summary>The same survival curve on single years. An open group is cut up to <paramref name="openAge"/>.</summary>
    public IEnumerable<TableRow> SingleYears(int openAge)
    {
        int years = Step.IsOpen ? Math.Max(openAge - Start, 0) : (int)Step.Width;
        for (int k = 0; k < years; k++)
        {
            double hazard = Step.HazardBetween(k, k + 1);
            yield return new(Start + k, new(1, hazard, HasConstantForce ? hazard : Step.Shape / Step.Width), Shares);
        }

        if (Step.IsOpen)
        {
            yield return this with { Start = Start + years };
        }
    }

    private static TableRow Merge(TableRow[] rows, AgeGroup group) => rows.Length == 1
        ? rows[0]
        : rows.Select(row => Passage.Across(row.Step, row.Shares)).Aggregate((first, next) => first.Then(next)).ToRow(group.Start, group.Width);
}
