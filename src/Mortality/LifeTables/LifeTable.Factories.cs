using Mortality.Numerics;

namespace Mortality;

public sealed partial class LifeTable
{
    /// <summary>The rounding allowed when crude probabilities should add up to 1.</summary>
    private const double SumTolerance = 1e-12;

    /// <summary>A single-decrement table from central death rates m, one for each group.</summary>
    public static LifeTable FromRates(AgeGrid ages, IReadOnlyList<double> rates, LifeTableConvention? convention = null) =>
        FromCauseRates(ages, [(MortalityData.AllCauses, rates)], convention);

    /// <summary>A multiple-decrement table from each cause's central death rates, one for each group.</summary>
    public static LifeTable FromCauseRates(
        AgeGrid ages, IEnumerable<(string Cause, IReadOnlyList<double> Rates)> rates, LifeTableConvention? convention = null)
    {
        (CauseList causes, double[] cells) = Gather(ages, rates, "rate");
        return FromRateCells(ages, causes, cells, convention, []);
    }

    /// <summary>A single-decrement table from death probabilities q, one for each group.</summary>
    /// <param name="ages">The groups.</param>
    /// <param name="probabilities">The probability of dying in each group; 1 for an open group.</param>
    /// <param name="convention">Constant force by default.</param>
    /// <param name="openRate">The central rate of the open group, which its q of 1 does not tell. Required if there is one.</param>
    public static LifeTable FromProbabilities(
        AgeGrid ages, IReadOnlyList<double> probabilities, LifeTableConvention? convention = null, double? openRate = null) =>
        FromCauseProbabilities(ages, [(MortalityData.AllCauses, probabilities)], convention, openRate);

    /// <summary>A multiple-decrement table from each cause's crude death probabilities, one for each group.</summary>
    /// <param name="ages">The groups.</param>
    /// <param name="probabilities">Each cause's probabilities. Over the causes they add up to 1 at most, and to 1 in an open group.</param>
    /// <param name="convention">Constant force by default.</param>
    /// <param name="openRate">The all-cause central rate of the open group. Required if there is one.</param>
    public static LifeTable FromCauseProbabilities(
        AgeGrid ages, IEnumerable<(string Cause, IReadOnlyList<double> Probabilities)> probabilities, LifeTableConvention? convention = null, double? openRate = null)
    {
        (CauseList causes, double[] cells) = Gather(ages, probabilities, "death probability");
        double[] totals = ToShares(cells, ages.Count);
        for (int i = 0; i < totals.Length; i++)
        {
            if (totals[i] > 1 + SumTolerance || (ages[i].IsOpen && totals[i] < 1 - SumTolerance))
            {
                throw new ArgumentException(
                    Invariant($"The probability of death at age {ages[i]} is {totals[i]}. It cannot exceed 1, and in an open group it must be 1."), nameof(probabilities));
            }
        }

        return FromHazards(ages, causes, Array.ConvertAll(totals, q => -Accurate.Log1p(-Math.Min(q, 1))), cells, convention, openRate);
    }

    /// <summary>A single-decrement table from survivors l, on any radix.</summary>
    /// <param name="ages">The groups.</param>
    /// <param name="survivors">Survivors at the start of each group and, if the last group is closed, at its end. Only that last value may be 0.</param>
    /// <param name="convention">Constant force by default.</param>
    /// <param name="openRate">The central rate of the open group. Required if there is one.</param>
    public static LifeTable FromSurvivors(AgeGrid ages, IReadOnlyList<double> survivors, LifeTableConvention? convention = null, double? openRate = null)
    {
        ArgumentNullException.ThrowIfNull(ages);
        ArgumentNullException.ThrowIfNull(survivors);
        int needed = ages.Count + (ages.IsOpen ? 0 : 1);
        if (survivors.Count != needed)
        {
            throw new ArgumentException(Invariant($"There are {survivors.Count} survivors for the ages {ages}. Give {needed}, one for each boundary."), nameof(survivors));
        }

        for (int i = 0; i < needed; i++)
        {
            double l = survivors[i];
            if (!double.IsFinite(l) || l < 0 || (l == 0 && i < ages.Count) || (i > 0 && l > survivors[i - 1]))
            {
                throw new ArgumentException(
                    Invariant($"Survivors at age {(i < ages.Count ? ages[i].Start : ages.End)} is {l}. Survivors are finite, never rise, and reach 0 only at the table's end."),
                    nameof(survivors));
            }
        }

        double[] hazards = [.. Enumerable.Range(0, needed - 1).Select(i => Accurate.Log1p((survivors[i] - survivors[i + 1]) / survivors[i + 1]))];
        return FromHazards(ages, CauseList.Undivided, hazards, [.. ages.Select(_ => 1.0)], convention, openRate);
    }

    /// <summary>A table from valid rates at cause * groups + group. The array is overwritten.</summary>
    internal static LifeTable FromRateCells(
        AgeGrid ages, CauseList causes, double[] cells, LifeTableConvention? convention, List<string> notes,
        RateForm[]? forms = null, LazyWarnings? warnings = null)
    {
        convention ??= LifeTableConvention.ConstantForce;
        AgeStep[] steps = convention.StepsFromRates(ages, ToShares(cells, ages.Count), notes, forms);
        if (ages.IsOpen && !steps[^1].IsOpen)
        {
            ages = AgeGrid.Closed(ages.Select(group => group.Start), ages[^1].Start + 1);
        }

        return new(ages, causes, steps, cells, convention, notes) { WarningSource = warnings };
    }

    /// <summary>Turns values at cause * groups + group into shares of their group's total, in place, and returns the totals.</summary>
    internal static double[] ToShares(double[] cells, int groups)
    {
        var totals = new double[groups];
        for (int i = 0; i < cells.Length; i++)
        {
            totals[i % groups] += cells[i];
        }

        for (int i = 0; i < cells.Length; i++)
        {
            cells[i] = cells[i] > 0 ? cells[i] / totals[i % groups] : 0;
        }

        return totals;
    }

    private static LifeTable FromHazards(AgeGrid ages, CauseList causes, double[] hazards, double[] shares, LifeTableConvention? convention, double? openRate)
    {
        if (ages.IsOpen != openRate.HasValue)
        {
            throw new ArgumentException(
                ages.IsOpen
                    ? $"The open group {ages[^1]} needs openRate, its central death rate: 1 over the life expectancy there."
                    : $"openRate is given, but the ages {ages} have no open group. Leave it out, or use AgeGrid.Open.",
                nameof(openRate));
        }

        var notes = new List<string>();
        convention ??= LifeTableConvention.ConstantForce;
        AgeStep[] steps = convention.StepsFromHazards(ages, hazards, openRate is double rate ? Require.Positive(rate, nameof(openRate)) : 0, notes);
        return new(ages, causes, steps, shares, convention, notes);
    }

    internal static (CauseList Causes, double[] Cells) Gather(AgeGrid ages, IEnumerable<(string Cause, IReadOnlyList<double> Values)> columns, string quantity)
    {
        ArgumentNullException.ThrowIfNull(ages);
        ArgumentNullException.ThrowIfNull(columns);
        var causes = new List<string>();
        var cells = new List<double>();
        foreach ((string cause, IReadOnlyList<double> values) in columns)
        {
            if (values?.Count != ages.Count)
            {
                throw new ArgumentException(Invariant($"\"{cause}\" has {values?.Count ?? 0} values for the ages {ages}. Give {ages.Count}, one for each group."));
            }

            causes.Add(cause);
            cells.AddRange(values.Select((value, i) => value >= 0 && double.IsFinite(value)
                ? value
                : throw new ArgumentException(Invariant($"The {quantity} for age {ages[i]}, \"{cause}\" is {value}. It must be finite and not negative."))));
        }

        return (CauseList.Of(causes), [.. cells]);
    }
}
