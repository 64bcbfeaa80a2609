namespace Mortality.CompetingRisks;

/// <summary>Changes the net intensities of a life table under a copula, and gives the crude table that follows.</summary>
internal static class NetShock
{
    /// <summary>The changed table, on the same ages. Where the force no longer follows the convention, single years carry it.</summary>
    /// <param name="table">The table; the copula applies from its first age.</param>
    /// <param name="changes">One change for each group.</param>
    /// <param name="copula">The dependence between the causes.</param>
    public static LifeTable Apply(LifeTable table, IReadOnlyList<NetChange> changes, Copula copula)
    {
        _ = copula.Over(table.CauseList);
        if (changes.All(change => change.IsNone))
        {
            return table;
        }

        TableRow[] rows = TableRow.Of(table.Detail ?? table);
        NetChange[] ofRows = Array.ConvertAll(rows, row => changes[table.Ages.IndexOf(row.Start)]);
        if (copula.IsIndependence && table.Detail is null && rows.All(row => row.HasConstantForce))
        {
            return TableRow.ToTable(Follow(rows, ofRows, copula, table.CauseList, singleYears: false), table);
        }

        string note = Invariant($"Causes were changed under {copula} from age {table.Ages.Start}. Within a group, the force and its shares follow that change.");
        return TableRow.ToGroupedTable(Follow(rows, ofRows, copula, table.CauseList, singleYears: true), table, note);
    }

    /// <summary>The changed rows, whole or cut into single years. Each has its exact survival, years lived and deaths by cause.</summary>
    public static List<TableRow> Follow(TableRow[] rows, IReadOnlyList<NetChange> changes, Copula copula, CauseList causes, bool singleYears)
    {
        Dependence dependence = copula.Over(causes);
        var history = new ShockedGroup.History(0, new double[causes.Count], new double[causes.Count]);
        var result = new List<TableRow>();
        bool changed = false;
        foreach ((TableRow row, NetChange change) in rows.Zip(changes))
        {
            // Under independence a group owes nothing to those before it.
            changed = !change.IsNone || (changed && !copula.IsIndependence);
            var group = new ShockedGroup(dependence, row, change, history);
            if (!changed)
            {
                result.Add(row);
            }
            else if (!group.HasDeaths || (copula.IsIndependence && row.HasConstantForce))
            {
                result.Add(WithConstantForce(row, change));
            }
            else
            {
                result.AddRange(Pieces(group, row, singleYears));
            }

            history = row.Step.IsOpen || copula.IsIndependence ? history : group.After;
        }

        return result;
    }

    private static TableRow WithConstantForce(TableRow row, NetChange change)
    {
        double[] rates = change.Hazards(row.Step.Rate, row.Shares, 1);
        double total = LifeTable.ToShares(rates, 1)[0];
        return double.IsFinite(total)
            ? new(row.Start, AgeStep.ConstantForce(row.Step.Width, total), rates)
            : throw new InvalidOperationException(Invariant($"The change gives a rate of {total} at age {row.Start}. Use a milder one."));
    }

    private static IEnumerable<TableRow> Pieces(ShockedGroup group, TableRow row, bool singleYears)
    {
        if (row.Step.IsOpen)
        {
            List<Passage> spans = group.CrossOpen(singleYears ? AgeGrid.OldestAge - row.Start : 0);
            return spans.Select((span, k) => span.ToRow(row.Start + k, k < spans.Count - 1 ? 1 : double.PositiveInfinity));
        }

        int width = singleYears ? 1 : (int)row.Step.Width;
        return Enumerable.Range(0, (int)row.Step.Width / width).Select(k => group.Cross(k, k + width).ToRow(row.Start + k, width));
    }
}
