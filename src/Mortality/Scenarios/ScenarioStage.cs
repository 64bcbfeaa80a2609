using Mortality.CompetingRisks;

namespace Mortality;

/// <summary>Shocks that follow each other in a scenario and can be applied in one pass, under one copula.</summary>
internal sealed class ScenarioStage(Copula copula, CauseList causes)
{
    public Copula Copula => copula;

    public List<Shock> Shocks { get; } = [];

    public bool OnProbabilities => Shocks.Exists(shock => shock.OnProbabilities);

    private bool OnOneYear => Shocks.Exists(shock => shock.OnOneYear);

    /// <summary>Whether a shock is defined on the same quantity as those of the stage.</summary>
    public bool IsOfKind(Shock shock) => OnProbabilities == shock.OnProbabilities && OnOneYear == shock.OnOneYear;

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
        if (OnOneYear && table.Detail is not null)
        {
            // A group's finer rows take the years of the group, as they do under any other shock.
            int YearOfGroup(int age) => yearAt(table.Ages[table.Ages.IndexOf(age)].Start);
            return TableRow.ToGroupedTable(TableRow.Of(Apply(table.Detail, YearOfGroup, origin)), table);
        }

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
        RateForm[] forms = rates.Forms is null ? new RateForm[layout.PlaneSize] : [.. rates.Forms];
        int origin = rates.Years.First;
        foreach (int year in rates.Years.Where(year => Shocks.Exists(shock => shock.SizeIn(year, origin) is not null)))
        {
            int t = rates.Years.IndexOf(year);
            Func<int, int, double, double> shocked = copula.IsIndependence && !OnProbabilities
                ? Directly(rates, year)
                : ThroughTable(rates, year, convention, forms.AsSpan(layout.At(0, t), rates.Ages.Count));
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

        return new(layout, cells, rates.WarningSource, Array.TrueForAll(forms, form => form == RateForm.Central) ? null : forms);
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
            _ when changes[i].IsCertainDeath => table.Convention.CertainDeath(table.Ages[i]),
            { HasConstantForce: true, Step.Hazard: > 0 } => AgeStep.ConstantForce(row.Step.Width, hazards[i] / row.Span),
            _ => steps[i],
        }, shares[i]))];
    }

    /// <summary>One year's new rate from the positions of its age and cause and the old rate. A missing rate stays missing.</summary>
    private Func<int, int, double, double> Directly(MortalityRates rates, int year)
    {
        NetChange[] changes = Changes(rates.Ages, null, _ => year, rates.Years.First);
        bool IsCertain(int a) => rates.FormAt(rates.Layout.At(a, rates.Years.IndexOf(year))) == RateForm.CertainDeath;
        double Changed(int a, int c, double rate) => changes[a].Factors[c] * rate + changes[a].Additions[c];
        double Total(int a) => causes.Select((cause, c) => Changed(a, c, rates.Rate(rates.Ages[a].Start, year, cause))).Sum();

        // Where death is certain, a shock can only move deaths between the causes.
        return (a, c, rate) => rates.Forms is not null && IsCertain(a) && Total(a) is > 0 and var total
            ? MortalityRates.CertainDeathRate * Changed(a, c, rate) / total
            : Changed(a, c, rate);
    }

    /// <summary>The same through the year's life table. It marks in <paramref name="forms"/> the ages at which death has become certain.</summary>
    private Func<int, int, double, double> ThroughTable(MortalityRates rates, int year, LifeTableConvention? convention, Span<RateForm> forms)
    {
        LifeTable table = rates.PeriodTable(year, copula.IsIndependence ? convention : null);
        TableRow[] rows = TableRow.Of(table);
        NetChange[] changes = Changes(table.Ages, rows, _ => year, rates.Years.First);
        TableRow[] after = copula.IsIndependence ? UnderConvention(table, rows, changes) : [.. NetShock.Follow(rows, changes, copula, causes, singleYears: false)];
        var totals = new double[after.Length];
        for (int a = 0; a < totals.Length; a++)
        {
            AgeStep step = after[a].Step;
            if (!step.IsOpen && double.IsInfinity(step.Hazard))
            {
                forms[a] = RateForm.CertainDeath;
                totals[a] = MortalityRates.CertainDeathRate;
            }
            else
            {
                bool isCentral = step.IsOpen || (copula.IsIndependence && forms[a] == RateForm.Central);
                totals[a] = isCentral ? step.Rate : step.Hazard / step.Width;
            }
        }

        return (a, c, rate) => ReferenceEquals(after[a], rows[a]) ? rate : totals[a] * after[a].Shares[c];
    }
}
