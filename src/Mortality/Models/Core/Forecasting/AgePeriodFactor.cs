using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using Mortality.Numerics;
using Mortality.TimeSeries;

namespace Mortality.Models;

/// <summary>One term of a factor model: an age factor times a period factor, and the time series that carries the latter forward.</summary>
public sealed class AgePeriodFactor
{
    private readonly Layout layout;
    private readonly double[] byAge, byYear;

    /// <summary><paramref name="byAge"/> holds the ages of each of the layout's causes in turn.</summary>
    internal AgePeriodFactor(string name, int number, Layout layout, double[] byAge, double[] byYear, PeriodIndex index, double? varianceExplained) =>
        (Name, Number, this.layout, this.byAge, this.byYear, Index, VarianceExplained) = (name, number, layout, byAge, byYear, index, varianceExplained);

    /// <summary>A label for tables and charts: "dementia", "dementia, factor 2" or "factor 1".</summary>
    public string Name { get; }

    /// <summary>Its place among the factors of its causes, from 1 for the largest.</summary>
    public int Number { get; }

    /// <summary>The age groups.</summary>
    public AgeGrid Ages => layout.Ages;

    /// <summary>The years of the data.</summary>
    public YearRange Years => layout.Years;

    /// <summary>The causes that it moves: one in a Lee-Carter fit, several in a compositional one.</summary>
    public IReadOnlyList<string> Causes => layout.Causes;

    /// <summary>Its part of the centred logs' sum of squares, from 0 to 1; null unless it comes from a singular value decomposition.</summary>
    public double? VarianceExplained { get; }

    /// <summary>The period factor's time series; null if it is held level after a break, or is a population's own factor in Li-Lee.</summary>
    public ArimaFit? Series => Index.Fit;

    /// <summary>The period factor's yearly trend; 0 if its series has no drift term.</summary>
    public double Drift => Series?.Drift ?? 0;

    /// <summary>The standard deviation of the period factor's yearly shock in simulations.</summary>
    public double Volatility => Index.Volatility;

    internal PeriodIndex Index { get; }

    /// <summary>Whether constraints fix its sign, scale and order, so that it is the same factor in every refit.</summary>
    internal bool IsIdentified { get; init; }

    /// <summary>How strongly one age and cause follow the period factor.</summary>
    public double AgeFactor(int age, string cause) => byAge[layout.Causes.IndexOf(cause) * Ages.Count + Ages.IndexOf(age)];

    /// <summary>The factor in a year of the data. A year that was left out lies on the line between its neighbours, or at the ends on the mean trend.</summary>
    public double PeriodFactor(int year) => byYear[Years.IndexOf(year)];

    /// <summary>The age factor of each cause, and the time series.</summary>
    public override string ToString() => Ages.Aggregate(
        new TextTable($"Age factor of {Name}", ["age", .. Causes]),
        (table, group) => table.Add([group, .. Causes.Select(cause => (object)AgeFactor(group.Start, cause))])).ToString([Index.ToString()]);

    /// <summary>The slopes of this period factor on those of <paramref name="others"/> that move the same causes, each with its position.</summary>
    /// <remarks>A smoothed factor may be far flatter than its own future, and say nothing of the slope. A ridge then matches the lengths of the age factors.</remarks>
    internal (int Position, double Slope)[] RegressOn(AgePeriodFactor[] others)
    {
        if (IsIdentified)
        {
            return [(Array.FindIndex(others, other => other.IsIdentified && other.Name == Name), 1)];
        }

        int[] positions = [.. Enumerable.Range(0, others.Length).Where(j => !others[j].IsIdentified && others[j].Causes.SequenceEqual(Causes))];
        Matrix<double> design = CreateMatrix.DenseOfColumnVectors(positions.Select(j => CreateVector.DenseOfArray(others[j].byYear) - others[j].byYear.Average()));
        Matrix<double> gram = design.TransposeThisAndMultiply(design);
        Vector<double> cross = design.TransposeThisAndMultiply(CreateVector.DenseOfArray(byYear));
        foreach ((int j, AgePeriodFactor other) in positions.Select(position => others[position]).Index())
        {
            // A random walk's expected sum of squares about its mean.
            double ridge = 1e-20 + Math.Pow(other.Index.LeastVolatility * byYear.Length, 2) / 6;
            double lengths = TensorPrimitives.Norm<double>(other.byAge) / TensorPrimitives.Norm<double>(byAge);
            gram[j, j] += ridge;
            cross[j] += other.Number == Number ? ridge * Math.CopySign(lengths, TensorPrimitives.Dot<double>(byAge, other.byAge)) : 0;
        }

        return [.. positions.Zip(gram.Solve(cross))];
    }
}
