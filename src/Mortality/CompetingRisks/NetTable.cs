using Mortality.Numerics;

namespace Mortality.CompetingRisks;

/// <summary>Net survival by cause under a copula: what each cause would do if it were the only one.</summary>
/// <remarks>
/// Within a group it is the crude force that follows the table's convention, with constant shares; the net intensities vary as the copula demands.
/// Under independence, crude probabilities 0.1 and 0.2 are net 0.1121 and 0.2116.
/// </remarks>
public sealed class NetTable
{
    private readonly LifeTable crude;
    private readonly Dependence dependence;
    private readonly TableRow[] rows;

    /// <summary>The net cumulative hazards at the start of each row and, last, after the span of the last row.</summary>
    private readonly double[][] net;

    internal NetTable(LifeTable crude, Copula copula, double[][]? net = null)
    {
        (this.crude, Copula, dependence, rows) = (crude, copula, copula.Over(crude.CauseList), TableRow.Of(crude.Detail ?? crude));
        this.net = net ?? new double[rows.Length + 1][];
        this.net[0] = new double[Causes.Count];
        for (int i = 0; i < rows.Length && net is null; i++)
        {
            this.net[i + 1] = Into(i, rows[i].Span);
        }
    }

    /// <summary>The age groups. The copula applies from the first age.</summary>
    public AgeGrid Ages => crude.Ages;

    /// <summary>The causes.</summary>
    public IReadOnlyList<string> Causes => crude.Causes;

    /// <summary>The dependence between the causes.</summary>
    public Copula Copula { get; }

    /// <summary>The warnings of the crude table.</summary>
    public IReadOnlyList<MortalityWarning> Warnings => crude.Warnings;

    /// <summary>A table from each cause's net death probabilities, such as single-decrement tables that are to be combined.</summary>
    /// <param name="ages">The groups.</param>
    /// <param name="probabilities">Each cause's probability of death in each group, below 1. For an open group, that of its first year.</param>
    /// <param name="copula">Independence by default.</param>
    /// <param name="convention">How deaths from all causes together fall within a group. Constant force by default.</param>
    public static NetTable FromProbabilities(
        AgeGrid ages, IEnumerable<(string Cause, IReadOnlyList<double> Probabilities)> probabilities, Copula? copula = null, LifeTableConvention? convention = null)
    {
        (CauseList causes, double[] cells) = LifeTable.Gather(ages, probabilities, "net death probability");
        if (Array.FindIndex(cells, q => q >= 1) is >= 0 and var bad)
        {
            throw new ArgumentException(
                Invariant($"The net death probability for age {ages[bad % ages.Count]}, \"{causes[bad / ages.Count]}\" is {cells[bad]}. It must be below 1; ")
                    + "for an open group give that of one year.",
                nameof(probabilities));
        }

        List<double[]> net = [new double[causes.Count]];
        for (int i = 0; i < ages.Count; i++)
        {
            net.Add([.. net[i].Select((hazard, c) => hazard - Accurate.Log1p(-cells[c * ages.Count + i]))]);
        }

        (copula, convention) = (copula ?? Copula.Independence, convention ?? LifeTableConvention.ConstantForce);
        (double Hazard, double[] Shares)[] steps = Crude(copula.Over(causes), net);
        double[] shares = [.. Enumerable.Range(0, causes.Count).SelectMany(c => steps.Select(step => step.Shares[c]))];
        AgeStep[] byConvention = convention.StepsFromHazards(ages, Array.ConvertAll(steps, step => step.Hazard), steps[^1].Hazard, []);
        return new(new LifeTable(ages, causes, byConvention, shares, convention, []), copula, [.. net]);
    }

    /// <summary>The part of those alive at the first age who would reach exact <paramref name="age"/> if <paramref name="cause"/> were the only one.</summary>
    public double Survivors(double age, string cause) => Survival(Ages.Start, age, cause);

    /// <summary>The probability of getting from exact age <paramref name="from"/> to <paramref name="to"/> if <paramref name="cause"/> were the only one.</summary>
    public double Survival(double from, double to, string cause) => Math.Exp(-Hazard(from, to, cause));

    /// <summary>The net probability of dying of <paramref name="cause"/> between two exact ages.</summary>
    public double DeathProbability(double from, double to, string cause) => -Accurate.ExpM1(-Hazard(from, to, cause));

    /// <summary>The mean net intensity of <paramref name="cause"/> in the group that holds <paramref name="age"/>; in an open group, over its first year.</summary>
    public double Intensity(double age, string cause)
    {
        AgeGroup group = Ages[Ages.IndexOf(age)];
        double span = group.IsOpen ? 1 : group.Width;
        return Hazard(group.Start, group.Start + span, cause) / span;
    }

    /// <summary>The multiple-decrement table in which these causes compete, worked out from the net survival at the group boundaries.</summary>
    public LifeTable ToCrude() => TableRow.ToGroupedTable([.. rows.Zip(Crude(dependence, net), (row, step) => new TableRow(row.Start, row switch
    {
        { Step: { IsOpen: false, Hazard: double.PositiveInfinity } } => row.Step,
        { HasConstantForce: true } => AgeStep.ConstantForce(row.Step.Width, step.Hazard / row.Span),
        _ => row.Step with { Hazard = step.Hazard },
    }, step.Shares))], crude);

    /// <summary>The net survival of each cause at the start of each group.</summary>
    public override string ToString()
    {
        var table = new TextTable(Invariant($"Net survival from age {Ages.Start} under {Copula}"), ["age", .. Causes]);
        foreach (int age in Ages.Select(group => group.Start).Concat(Ages.End is int end ? [end] : []))
        {
            table.Add([age, .. Causes.Select(cause => Invariant($"{Survivors(age, cause):F6}"))]);
        }

        return table.ToString(Warnings.Lines());
    }

    private static (double Hazard, double[] Shares)[] Crude(Dependence dependence, IEnumerable<double[]> net)
    {
        NetPoint[] points = [.. net.Select(dependence.At)];
        return [.. points.Zip(points.Skip(1), dependence.Crude)];
    }

    private double Hazard(double from, double to, string cause)
    {
        int c = crude.CauseList.IndexOf(cause);
        if (!(from >= Ages.Start && to >= from && to <= (Ages.End ?? AgeGrid.OldestAge)))
        {
            throw new ArgumentOutOfRangeException(nameof(to), Invariant(
                $"Age {to} is asked for from age {from}. Give two rising ages from {Ages.Start} to {Ages.End ?? AgeGrid.OldestAge}."));
        }

        bool certain = rows.Any(row => double.IsInfinity(row.Step.Hazard) && row.Shares[c] > 0 && row.Start + row.Step.Width is var end && end > from && end <= to);
        return certain ? double.PositiveInfinity : Math.Max(At(to)[c] - At(from)[c], 0);
    }

    private double[] At(double age)
    {
        int i = Array.FindLastIndex(rows, row => row.Start <= age);
        return age - rows[i].Start == rows[i].Span ? net[i + 1] : Into(i, age - rows[i].Start);
    }

    private double[] Into(int row, double years) =>
        years == 0 ? net[row] : dependence.Path(net[row], rows[row].Shares, rows[row].HazardTo(rows[row].Span))(rows[row].HazardTo(years));
}
