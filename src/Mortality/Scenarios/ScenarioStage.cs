using Mortality.CompetingRisks;

namespace Mortality;

/// <summary>Shocks that follow each other in a scenario and can be applied in one pass, under one copula.</summary>
internal sealed class ScenarioStage(Copula copula, CauseList causes)
{
    public Copula Copula => copula;

    public List<Shock> Shocks { get; } = [];

    public bool OnProbabilities => Shocks.Exists(shock => shock.OnProbabilities);

    /// <summary>The change to each age group.</summary>
    /// <param name="ages">The groups.</param>
    /// <param name="rows">The table that the shocks meet; needed only if they are on probabilities.</param>
    /// <param name="yearAt">The calendar year in which a group's first age is lived.</param>
    /// <param name="origin">The first year of a shock that names none.</param>
    public NetChange[] Changes(AgeGrid ages, TableRow[]? rows, Func<int, int> yearAt, int origin) => [.. ages.Select((group, i) =>
    {
        var change = NetChange.None(causes.Count);
        foreach (Shock shock in Shocks)
        {
            if (shock.Hits(group) && shock.SizeIn(yearAt(group.Start), origin) is double size)
            {
                shock.AddTo(change, size, causes, rows?[i]);
            }
        }

        return change;
    })];

    public LifeTable Apply(LifeTable table, Func<int, int> yearAt, int origin)
    {
        TableRow[] rows = TableRow.Of(table);
        NetChange[] changes = Changes(table.Ages, rows, yearAt, origin);
        return copula.IsIndependence && OnProbabilities && table.Detail is null
            ? TableRow.ToTable(UnderConvention(table, rows, changes), table)
            : NetShock.Apply(table, changes, copula);
    }

    public MortalityRates Apply(MortalityRates rates, LifeTableConvention? convention)
    {
        Layout layout = rates.Layout;
        double[] cells = [.. rates.RateCells];
        int origin = rates.Years.First;
        foreach (int year in rates.Years.Where(year => Shocks.Exists(shock => shock.SizeIn(year, origin) is not null)))
        {
            int t = rates.Years.IndexOf(year);
            Func<int, int, double, double> shocked = copula.IsIndependence && !OnProbabilities ? Directly(rates, year) : ThroughTable(rates, year, convention);
            for (int c = 0; c < causes.Count; c++)
            {
                for (int a = 0; a < rates.Ages.Count; a++)
                {
                    int place = layout.At(a, t, c);
                    double rate = shocked(a, c, cells[place]);
                    cells[place] = double.IsFinite(rate) || double.IsNaN(cells[place])
                        ? rate
                        : throw new InvalidOperationException(Invariant($"The scenario gives a rate of {rate} for {layout.Describe(place)}. Use a milder one."));
                }
            }
        }

        return new(layout, cells);
    }

    /// <summary>Rows with the changed probabilities, whose deaths fall within each group as the table's convention has them.</summary>
    private static TableRow[] UnderConvention(LifeTable table, TableRow[] rows, NetChange[] changes)
    {
        double[][] shares = [.. rows.Select((row, i) => changes[i].Hazards(row.HazardTo(row.Span), row.Shares, row.Span))];
        double[] hazards = Array.ConvertAll(shares, byCause => LifeTable.ToShares(byCause, 1)[0]);
        AgeStep[] steps = table.Convention.StepsFromHazards(table.Ages, hazards, hazards[^1], []);
        return [.. rows.Select((row, i) => changes[i].IsNone ? row : new TableRow(row.Start, row switch
        {
            { Step: { IsOpen: false, Hazard: double.PositiveInfinity } } when hazards[i] > 0 => row.Step,
            { HasConstantForce: true, Step.Hazard: > 0 } => AgeStep.ConstantForce(row.Step.Width, hazards[i] / row.Span),
            _ => steps[i],
        }, shares[i]))];
    }

    /// <summary>One year's new rate from the positions of its age and cause and the old rate. A missing rate stays missing.</summary>
    private Func<int, int, double, double> Directly(MortalityRates rates, int year)
    {
        NetChange[] changes = Changes(rates.Ages, null, _ => year, rates.Years.First);
        return (a, c, rate) => changes[a].Factors[c] * rate + changes[a].Additions[c];
    }

    private Func<int, int, double, double> ThroughTable(MortalityRates rates, int year, LifeTableConvention? convention)
    {
        LifeTable table = rates.PeriodTable(year, copula.IsIndependence ? convention : null);
        TableRow[] rows = TableRow.Of(table);
        NetChange[] changes = Changes(table.Ages, rows, _ => year, rates.Years.First);
        TableRow[] after = copula.IsIndependence ? UnderConvention(table, rows, changes) : [.. NetShock.Follow(rows, changes, copula, causes, singleYears: false)];
        double[] totals = Array.ConvertAll(after, row => copula.IsIndependence || row.Step.IsOpen ? row.Step.Rate : row.Step.Hazard / row.Step.Width);
        return (a, c, rate) => ReferenceEquals(after[a], rows[a]) ? rate : totals[a] * after[a].Shares[c];
    }
}
