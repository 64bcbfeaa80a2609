using System.Numerics.Tensors;

namespace Mortality.Models;

/// <summary>One column of the model matrix: its term's function of time, on one cause and one age, or on all where the position is -1.</summary>
internal readonly record struct LogitColumn(LogitTerm Term, int Cause, int Age)
{
    public bool Touches(int cause) => Cause < 0 || Cause == cause;
}

/// <summary>
/// The model matrix, which is never stored. A series is one cause at one age, numbered age * causes + cause, and its cells are
/// adjacent in time order. A column either belongs to one age or is shared by all, which is the block structure that keeps fits linear in the ages.
/// </summary>
internal sealed class LogitDesign
{
    private const int Shapes = LogitTerm.TimeShapes;

    private readonly double[][] timeValues;
    private readonly int[] rows;

    public LogitDesign(IReadOnlyList<LogitTerm> terms, Layout layout)
    {
        (Layout, Ages, Years, Causes) = (layout, layout.Ages.Count, layout.Years.Count, layout.Causes.Count);
        LogitTerm[] levels = [.. terms.Where(term => term.TimeShape == 0)];
        Terms = levels is [{ HasCause: true, HasAge: true }] ? [.. terms] : [.. terms.Prepend(LogitTerm.Intercept).Distinct()];
        Columns = [.. Terms.SelectMany((_, i) => ColumnsOf(i))];
        ILookup<int, int> byAge = Enumerable.Range(0, Columns.Length).ToLookup(j => Columns[j].Age);
        Shared = [.. byAge[-1]];
        Blocks = [.. Enumerable.Range(0, Ages).Select(a => byAge[a].Concat(Shared).ToArray())];
        timeValues = [.. Enumerable.Range(0, Shapes).Select(shape => Enumerable.Range(1, Years).Select(t => LogitTerm.TimeValue(shape, t)).ToArray())];
        rows = new int[Cells];
        for (int series = 0, cell = 0; series < Series; series++)
        {
            for (int row = series / Causes * Years, end = row + Years; row < end; row++)
            {
                rows[cell++] = row;
            }
        }
    }

    public Layout Layout { get; }

    public int Ages { get; }

    public int Years { get; }

    public int Causes { get; }

    public int Series => Ages * Causes;

    public int Cells => Series * Years;

    /// <summary>The model's terms, with the intercept where it has one.</summary>
    public LogitTerm[] Terms { get; }

    public LogitColumn[] Columns { get; }

    /// <summary>The columns that are not tied to an age.</summary>
    public int[] Shared { get; }

    /// <summary>For each age, its own columns and then the shared ones.</summary>
    public int[][] Blocks { get; }

    public int Cell(int a, int t, int c) => (a * Causes + c) * Years + t;

    /// <summary>The place of a cell's age and year among values that are not split by cause.</summary>
    public int Row(int cell) => rows[cell];

    public double[] TimeValues(LogitTerm term) => timeValues[term.TimeShape];

    /// <summary>Each series' total coefficient on each function of time, at series * shapes + shape.</summary>
    public double[] Curves(double[] coefficients)
    {
        var curves = new double[Series * Shapes];
        for (int a = 0; a < Ages; a++)
        {
            foreach (int j in Blocks[a])
            {
                (LogitTerm term, int cause, _) = Columns[j];
                for (int c = Math.Max(cause, 0); c < (cause < 0 ? Causes : cause + 1); c++)
                {
                    curves[(a * Causes + c) * Shapes + term.TimeShape] += coefficients[j];
                }
            }
        }

        return curves;
    }

    /// <summary>X b: the log-odds of every cell.</summary>
    public double[] Predict(double[] coefficients, double[]? buffer = null)
    {
        double[] curves = Curves(coefficients), values = buffer ?? new double[Cells];
        Array.Clear(values);
        for (int i = 0; i < curves.Length; i++)
        {
            if (curves[i] != 0)
            {
                Span<double> series = values.AsSpan(i / Shapes * Years, Years);
                TensorPrimitives.MultiplyAdd(timeValues[i % Shapes], curves[i], series, series);
            }
        }

        return values;
    }

    /// <summary>X' v, for one value in each cell.</summary>
    public double[] Score(double[] values)
    {
        var score = new double[Columns.Length];
        for (int a = 0; a < Ages; a++)
        {
            foreach (int j in Blocks[a])
            {
                (LogitTerm term, int cause, _) = Columns[j];
                for (int c = Math.Max(cause, 0); c < (cause < 0 ? Causes : cause + 1); c++)
                {
                    score[j] += TensorPrimitives.Dot<double>(TimeValues(term), values.AsSpan(Cell(a, 0, c), Years));
                }
            }
        }

        return score;
    }

    /// <summary>The description of a column, with no estimate yet.</summary>
    public LogitCoefficient Describe(int column)
    {
        (LogitTerm term, int c, int a) = Columns[column];
        return new(term, c < 0 ? null : Layout.Causes[c], a < 0 ? null : Layout.Ages[a]);
    }

    /// <summary>The position of a coefficient that a user names.</summary>
    public int IndexOf(LogitTerm term, string? cause, int? age)
    {
        var column = new LogitColumn(term, cause is null ? -1 : Layout.Causes.IndexOf(cause), age is int x ? Layout.Ages.IndexOf(x) : -1);
        int position = Blocks[Math.Max(column.Age, 0)].FirstOrDefault(j => Columns[j] == column, -1);
        return position >= 0 ? position : throw new ArgumentException(
            $"The model has no coefficient {term.Label(cause, age is null ? null : Invariant($"{age}"))}. Its terms are {string.Join(" + ", Terms)}. "
            + $"Name the cause and the age just where the term holds them; \"{Layout.Causes[0]}\" and age {Layout.Ages[0]} have none where they are the reference.");
    }

    /// <summary>The values of published <paramref name="coefficients"/> in the order of the columns. An aliased one stays null.</summary>
    public double?[] Match(IEnumerable<LogitCoefficient> coefficients)
    {
        HashSet<int> open = [.. Enumerable.Range(0, Columns.Length)];
        var values = new double?[Columns.Length];
        foreach (LogitCoefficient given in coefficients)
        {
            ArgumentNullException.ThrowIfNull(given, nameof(coefficients));
            int j = IndexOf(given.Term, given.Cause, given.Age);
            if (!open.Remove(j))
            {
                throw new ArgumentException($"The coefficient {Describe(j).Name} is given twice. Give each once.", nameof(coefficients));
            }

            values[j] = given.Status != LogitCoefficientStatus.Separated
                ? given.Estimate
                : throw new ArgumentException($"The coefficient {given.Name} is separated and has no finite value. Give it one.", nameof(coefficients));
        }

        return open.Count == 0 ? values : throw new ArgumentException(
            Invariant($"{open.Count} of the model's {Columns.Length} coefficients are not given, first {Describe(open.Min()).Name}. Give each, even if it is 0."),
            nameof(coefficients));
    }

    /// <summary>A factor loses its first level where an earlier term already spans the rest of the term.</summary>
    private IEnumerable<LogitColumn> ColumnsOf(int position)
    {
        LogitTerm term = Terms[position];
        int[] Levels(LogitTerm factor, int count) => term * factor != term
            ? [-1]
            : [.. Enumerable.Range(0, count).Skip(Terms.Take(position).Any(earlier => earlier.Spans(term.Without(factor))) ? 1 : 0)];

        int[] causes = Levels(LogitTerm.Cause, Causes);
        return Levels(LogitTerm.Age, Ages).SelectMany(a => causes.Select(c => new LogitColumn(term, c, a)));
    }
}
