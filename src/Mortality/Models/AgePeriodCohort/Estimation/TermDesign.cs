using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Mortality.Models;

/// <summary>One linear constraint on the parameters: the sum of its weights, which have unit length, times theta is its target.</summary>
internal sealed record Constraint(int[] Places, double[] Weights, double Target)
{
    public double Times(ReadOnlySpan<double> theta)
    {
        double sum = 0;
        for (int i = 0; i < Places.Length; i++)
        {
            sum += Weights[i] * theta[Places[i]];
        }

        return sum;
    }

    /// <summary>Adds a multiple of the weights to a vector of all the parameters.</summary>
    public void AddTo(double[] vector, double multiple)
    {
        for (int i = 0; i < Places.Length; i++)
        {
            vector[Places[i]] += multiple * Weights[i];
        }
    }
}

/// <summary>Where each parameter lies in theta, what it contributes to each cell, and the constraints.</summary>
/// <remarks>theta holds the period indices year by year, then a, then b, then g.</remarks>
internal sealed class TermDesign
{
    /// <summary>A constraint that keeps less than this part of its length beside the earlier ones repeats them.</summary>
    private const double Dependent = 1e-9;

    /// <summary>The place of each year's first index, and of each knot's effect; -1 if it has none.</summary>
    private readonly int[] yearPlaces, knotPlaces;

    /// <param name="cells">The cells and the terms.</param>
    /// <param name="detrendsCohort">Whether to add the constraints that g has no level and no linear trend.</param>
    public TermDesign(TermCells cells, bool detrendsCohort = false)
    {
        Cells = cells;
        double[] ages = cells.Grid.Ages;
        ModelTerm[] periods = [.. cells.Terms.Where(term => term.Axis == TermAxis.Period)];
        ModelTerm? level = Array.Find(cells.Terms, term => term.Axis == TermAxis.Age);
        Cohort = Array.Find(cells.Terms, term => term.Axis == TermAxis.Cohort);
        Cohort = detrendsCohort ? Cohort?.WithoutTrend(degree: 1) : Cohort;
        Loadings = [.. periods.Select(term => Evaluate(term.ByAge ?? (_ => 0), ages))];
        CohortLoadings = Evaluate(Cohort?.ByAge ?? (_ => 0), ages);
        FreeTerm = Array.FindIndex(periods, term => term.ByAge is null);

        PeriodSize = cells.Years.Length * periods.Length;

        // An open group lies on no curve through the other ages. Without a level of its own, the cohort effect would bend to meet it.
        int openLevels = cells.EndsOpen && ages.Length > periods.Length ? 1 : 0;
        Levels = level is null ? openLevels : ages.Length;
        HasLevel = level is not null;
        int next = PeriodSize + Levels;
        FreeStart = FreeTerm < 0 ? -1 : next;
        next += FreeTerm < 0 ? 0 : ages.Length;
        int[] knots = Cohort is null ? [] : cells.Knots;
        yearPlaces = Places(cells.Years, cells.Surface.Years, 0, periods.Length);
        knotPlaces = Places(knots, cells.Grid.Knots + 1, next, 1);
        Size = next + knots.Length;

        double[] years = [.. cells.Years.Select(t => (double)cells.Surface.Layout.Years[t])];
        Constraints =
        [
            .. periods.SelectMany((term, j) => Constrain(term, years, [.. cells.Years.Select(t => yearPlaces[t] + j)])),
            .. Constrain(level, ages, [.. Enumerable.Range(PeriodSize, ages.Length)]),
            .. FreeTerm < 0 ? [] : new[] { SumsToOne(FreeStart, ages.Length) },
            .. Constrain(Cohort, [.. knots.Select(cells.Grid.Birth)], [.. knots.Select(knot => knotPlaces[knot])]),
        ];
    }

    public TermCells Cells { get; }

    public ModelTerm? Cohort { get; }

    /// <summary>By period term and age, the given function of age; 0 for the free term.</summary>
    public double[][] Loadings { get; }

    public double[] CohortLoadings { get; }

    /// <summary>The position among the period terms of the one whose b is estimated; -1 if there is none.</summary>
    public int FreeTerm { get; }

    /// <summary>Whether the model has an age term.</summary>
    public bool HasLevel { get; }

    /// <summary>The number of oldest ages that have a level a: all under an age term, and otherwise only an open group.</summary>
    public int Levels { get; }

    /// <summary>The first place of b; -1 if the model has none.</summary>
    public int FreeStart { get; }

    /// <summary>The number of period parameters, which come first.</summary>
    public int PeriodSize { get; }

    public int Size { get; }

    /// <summary>The most parameters that one cell depends on: the indices, a, b and two knots.</summary>
    public int MostEntries => Loadings.Length + 4;

    public Constraint[] Constraints { get; }

    public int PeriodPlace(int t, int term) => yearPlaces[t] + term;

    public int KnotPlace(int knot) => knotPlaces[knot];

    /// <summary>Writes a cell's parameters, in rising order of place, with the slope of eta in each.</summary>
    /// <returns>Their number, and eta.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Count, double Eta) Row(in TermCell cell, double[] theta, Span<int> places, Span<double> slopes)
    {
        int count = 0;
        for (; count < Loadings.Length; count++)
        {
            places[count] = yearPlaces[cell.T] + count;
            slopes[count] = count == FreeTerm ? theta[FreeStart + cell.X] : Loadings[count][cell.X];
        }

        int level = cell.X + Levels - CohortLoadings.Length;
        if (level >= 0)
        {
            places[count] = PeriodSize + level;
            slopes[count++] = 1;
        }

        // b k is linear in each of its two parameters, so the sum below counts it twice.
        double eta = 0;
        if (FreeTerm >= 0)
        {
            places[count] = FreeStart + cell.X;
            slopes[count] = theta[places[FreeTerm]];
            eta = -slopes[FreeTerm] * slopes[count++];
        }

        if (Cohort is not null)
        {
            places[count] = knotPlaces[cell.Knot];
            slopes[count++] = (1 - cell.Fraction) * CohortLoadings[cell.X];
            if (cell.Fraction > 0)
            {
                places[count] = knotPlaces[cell.Knot + 1];
                slopes[count++] = cell.Fraction * CohortLoadings[cell.X];
            }
        }

        for (int i = 0; i < count; i++)
        {
            eta += slopes[i] * theta[places[i]];
        }

        return (count, eta);
    }

    private static double[] Evaluate(Func<double, double> function, double[] points) => Array.ConvertAll(points, point =>
        function(point) is var value && double.IsFinite(value)
            ? value
            : throw new InvalidOperationException(Invariant($"A term's function is {value} at {point}. It must be finite at all that is fitted.")));

    private static int[] Places(int[] used, int length, int first, int stride)
    {
        int[] places = [.. Enumerable.Repeat(-1, length)];
        foreach ((int i, int position) in used.Index())
        {
            places[position] = first + i * stride;
        }

        return places;
    }

    private static Constraint SumsToOne(int first, int count)
    {
        double weight = 1 / Math.Sqrt(count);
        return new([.. Enumerable.Range(first, count)], [.. Enumerable.Repeat(weight, count)], Target: weight);
    }

    /// <summary>A term's constraints at its ages, years or years of birth, made orthonormal by Gram and Schmidt's method.</summary>
    private static List<Constraint> Constrain(ModelTerm? term, double[] points, int[] places)
    {
        var found = new List<Constraint>();
        if (term is null || points.Length == 0)
        {
            return found;
        }

        double middle = points.Average();
        IEnumerable<double[]> powers = Enumerable.Range(0, term.Degree + 1).Select(power => Evaluate(point => Math.Pow(point - middle, power), points));
        foreach (double[] weights in powers.Concat(term.Constraints.Select(weight => Evaluate(weight, points))))
        {
            double given = TensorPrimitives.Norm<double>(weights);
            foreach (Constraint earlier in found)
            {
                TensorPrimitives.MultiplyAdd<double>(earlier.Weights, -TensorPrimitives.Dot<double>(earlier.Weights, weights), weights, weights);
            }

            double left = TensorPrimitives.Norm<double>(weights);
            if (left > Dependent * given)
            {
                TensorPrimitives.Divide<double>(weights, left, weights);
                found.Add(new(places, weights, Target: 0));
            }
        }

        return found;
    }
}
