namespace Mortality.IO;

/// <summary>A dash is zero in some tables and withheld in others. The totals over ages can tell which.</summary>
internal static class Dashes
{
    /// <summary>Takes dashes for zero deaths if every row that has both dashes and a total adds up that way.</summary>
    public static void SettleByTotals(Observations found)
    {
        List<Slab> deaths = found.Slabs.FindAll(slab => slab.Quantity == Quantity.Deaths);
        if (!found.Ages.Items.Any(age => age.Kind == LabelKind.Total) || !found.HasAges)
        {
            return;
        }

        var dashes = new List<(Slab Slab, int Place)>();
        bool proven = false;
        foreach (Slab slab in deaths.Where(slab => slab.Cells().Any(cell => cell.Value.Is(Gap.Dash))))
        {
            foreach (var row in slab.Cells().GroupBy(cell => found.Places[cell.Place].Year))
            {
                var isTotal = row.ToLookup(
                    cell => found.Ages[found.Places[cell.Place].Age].Kind == LabelKind.Total, cell => cell.Value);
                double beyond = isTotal[true].DefaultIfEmpty(double.NaN).First() - isTotal[false]
                    .Where(value => !value.Is(Gap.Dash)).Sum();
                bool dashed = isTotal[false].Any(value => value.Is(Gap.Dash));
                if (dashed && beyond > 1e-6)
                {
                    return;
                }

                proven |= dashed && Math.Abs(beyond) <= 1e-6;
                dashes.AddRange(row.Where(cell => cell.Value.Is(Gap.Dash)).Select(cell => (slab, cell.Place)));
            }
        }

        if (proven)
        {
            dashes.ForEach(dash => dash.Slab.Set(dash.Place, 0));
            found.Notes.Add(
                $"Dashes in {found.Name} were read as zero deaths, since its totals add up that way.",
                dashes.Count);
        }
    }
}
