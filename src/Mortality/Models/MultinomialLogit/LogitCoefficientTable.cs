using System.Collections;
using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>A fit's coefficients in R's order: term by term, with causes running faster than ages.</summary>
public sealed class LogitCoefficientTable : IReadOnlyList<LogitCoefficient>
{
    private readonly LogitDesign design;
    private readonly LogitCoefficient[] rows;
    private readonly string? statistic;

    internal LogitCoefficientTable(LogitEstimate estimate)
    {
        (design, statistic) = (estimate.Design, estimate.IsScaled ? "t" : "z");
        rows = [.. design.Columns.Select((_, j) => Row(estimate, j))];
    }

    internal LogitCoefficientTable(LogitDesign design, double?[] values)
    {
        this.design = design;
        rows = [.. values.Select((value, j) =>
            design.Describe(j) with { Estimate = value, Status = value is null ? LogitCoefficientStatus.Aliased : LogitCoefficientStatus.Given })];
    }

    /// <summary>The number of coefficients, with or without an estimate.</summary>
    public int Count => rows.Length;

    /// <summary>The coefficient at a position.</summary>
    public LogitCoefficient this[int index] => rows[index];

    /// <summary>The coefficient of <paramref name="term"/> for a cause and for the group that holds an age, where the term has them.</summary>
    /// <exception cref="ArgumentException">The model has no such coefficient, as for a reference level.</exception>
    public LogitCoefficient Find(LogitTerm term, string? cause = null, int? age = null) => rows[design.IndexOf(term, cause, age)];

    /// <inheritdoc/>
    public IEnumerator<LogitCoefficient> GetEnumerator() => ((IEnumerable<LogitCoefficient>)rows).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>Every row, as R's <c>summary</c> prints it.</summary>
    public override string ToString() => ToString(Count);

    internal string ToString(int most)
    {
        var table = new TextTable("Coefficients", statistic is null ? ["", "estimate"] : ["", "estimate", "std. error", $"{statistic} value", "p-value"]);
        foreach (LogitCoefficient row in rows.Take(most))
        {
            object value = (object?)row.Estimate ?? row.Status.ToString().ToLowerInvariant();
            table.Add(row.Name, value, row.StandardError, Invariant($"{row.Statistic:F2}"), Tail.Format(row.PValue));
        }

        return table.ToString(most < Count ? [Invariant($"... and {Count - most:N0} more; print Coefficients for all.")] : []);
    }

    private static LogitCoefficient Row(LogitEstimate estimate, int j)
    {
        LogitCoefficient row = estimate.Design.Describe(j) with { Status = estimate.Status(j) };
        if (row.Status != LogitCoefficientStatus.Estimated)
        {
            return row;
        }

        LogitColumn column = estimate.Design.Columns[j];
        double variance = estimate.Information.Variance(Math.Max(column.Age, 0), other => other == column ? 1 : 0);
        row = row with { Estimate = estimate.Coefficients[j], StandardError = Math.Sqrt(estimate.VarianceScale * variance) };
        double square = Math.Pow(row.Statistic!.Value, 2);
        return row with { PValue = estimate.IsScaled ? Tail.F(square, 1, estimate.DegreesOfFreedom) : Tail.ChiSquared(square, 1) };
    }
}
