using Mortality.Numerics;

namespace Mortality.Graduation;

/// <summary>Writes the log rates of a grid as h = X theta, and holds the penalty of each axis on theta.</summary>
/// <remarks>
/// Along an ordinary axis each position has its own coefficient. Along one whose smoothing is infinite the coefficients
/// are those of its polynomials, so that limit is exact. Cells run by age within year, as in <see cref="Layout"/>.
/// </remarks>
internal sealed class SmoothingBasis
{
    private readonly int[] sizes;
    private readonly int[] strides;

    // Cell i is the sum of loadings[i * offsets.Length + k] * theta[firsts[i] + offsets[k]].
    private readonly int[] firsts;
    private readonly int[] offsets;
    private readonly double[] loadings;

    public SmoothingBasis(SmoothingAxis[] axes, bool[] polynomial)
    {
        Axes = axes;
        Free = [.. Enumerable.Range(0, 2).Where(axis => !polynomial[axis])];
        sizes = [.. axes.Select((axis, i) => polynomial[i] ? axis.Order : axis.Count)];
        int[] spans = [.. axes.Select((axis, i) => polynomial[i] ? axis.Order : 1)];

        // Whichever axis gives the narrower band runs fastest.
        int Width(int[] steps) => Free.Select(axis => axes[axis].Order * steps[axis])
            .Append((spans[0] - 1) * steps[0] + (spans[1] - 1) * steps[1]).Max();
        strides = new int[][] { [1, sizes[0]], [sizes[1], 1] }.MinBy(Width)!;
        Bandwidth = Width(strides);

        offsets =
        [
            .. Enumerable
                .Range(0, spans[0] * spans[1])
                .Select(k => k % spans[0] * strides[0] + k / spans[0] * strides[1]),
        ];
        firsts = new int[axes[0].Count * axes[1].Count];
        loadings = new double[firsts.Length * offsets.Length];
        double Loading(int axis, int degree, int position) =>
            polynomial[axis] ? axes[axis].Polynomials[degree][position] : 1;
        for (int cell = 0; cell < firsts.Length; cell++)
        {
            (int t, int a) = Math.DivRem(cell, axes[0].Count);
            firsts[cell] = (polynomial[0] ? 0 : a * strides[0]) + (polynomial[1] ? 0 : t * strides[1]);
            for (int k = 0; k < offsets.Length; k++)
            {
                loadings[cell * offsets.Length + k] = Loading(0, k % spans[0], a) * Loading(1, k / spans[0], t);
            }
        }
    }

    public SmoothingAxis[] Axes { get; }

    /// <summary>The axes that have a penalty.</summary>
    public int[] Free { get; }

    public int Size => sizes[0] * sizes[1];

    public int Bandwidth { get; }

    /// <summary>X theta.</summary>
    public double[] ToCells(double[] theta)
    {
        var values = new double[firsts.Length];
        for (int k = 0; k < offsets.Length; k++)
        {
            for (int cell = 0; cell < values.Length; cell++)
            {
                values[cell] += loadings[cell * offsets.Length + k] * theta[firsts[cell] + offsets[k]];
            }
        }

        return values;
    }

    /// <summary>X' values. X is orthonormal, so this also gives the coefficients nearest to some log rates.</summary>
    public double[] ToCoefficients(double[] values)
    {
        var theta = new double[Size];
        for (int k = 0; k < offsets.Length; k++)
        {
            for (int cell = 0; cell < values.Length; cell++)
            {
                theta[firsts[cell] + offsets[k]] += loadings[cell * offsets.Length + k] * values[cell];
            }
        }

        return theta;
    }

    /// <summary>Sets <paramref name="matrix"/> to X'WX + P.</summary>
    public void Assemble(BandMatrix matrix, double[] weights, double[] lambdas)
    {
        matrix.Clear();
        foreach ((int k, int l) in LoadingPairs())
        {
            for (int cell = 0; cell < firsts.Length; cell++)
            {
                double product = loadings[cell * offsets.Length + k] * loadings[cell * offsets.Length + l];
                matrix[firsts[cell] + offsets[k], firsts[cell] + offsets[l]] += weights[cell] * product;
            }
        }

        foreach (int axis in Free)
        {
            foreach ((int row, int column, double value) in PenaltyAlong(axis))
            {
                for (int line = 0, shift = 0; line < sizes[1 - axis]; line++, shift += strides[1 - axis])
                {
                    matrix[row + shift, column + shift] += lambdas[axis] * value;
                }
            }
        }
    }

    /// <summary>The diagonal of X V X'.</summary>
    public double[] CellVariances(BandMatrix covariance)
    {
        var variances = new double[firsts.Length];
        foreach ((int k, int l) in LoadingPairs())
        {
            for (int cell = 0; cell < firsts.Length; cell++)
            {
                double product = loadings[cell * offsets.Length + k] * loadings[cell * offsets.Length + l];
                variances[cell] +=
                    (k == l ? 1 : 2) * product * covariance[firsts[cell] + offsets[k], firsts[cell] + offsets[l]];
            }
        }

        return variances;
    }

    /// <summary>trace(V D'D) for one axis.</summary>
    public double PenaltyTrace(int axis, BandMatrix covariance)
    {
        double trace = 0;
        foreach ((int row, int column, double value) in PenaltyAlong(axis))
        {
            for (int line = 0, shift = 0; line < sizes[1 - axis]; line++, shift += strides[1 - axis])
            {
                trace += (row == column ? 1 : 2) * value * covariance[row + shift, column + shift];
            }
        }

        return trace;
    }

    /// <summary>Adds lambda D'D theta to <paramref name="sum"/>, and returns lambda |D theta|².</summary>
    /// <remarks>Taking the differences first keeps rounding out of the polynomials, however large lambda is.</remarks>
    public double Penalise(int axis, double lambda, double[] theta, double[] sum)
    {
        double[][] rows = Axes[axis].Differences;
        int step = strides[axis];
        double squares = 0;
        for (int i = 0; i < rows.Length; i++)
        {
            double[] row = rows[i];
            for (int line = 0, first = i * step; line < sizes[1 - axis]; line++, first += strides[1 - axis])
            {
                double difference = 0;
                for (int k = 0; k < row.Length; k++)
                {
                    difference += row[k] * theta[first + k * step];
                }

                squares += difference * difference;
                for (int k = 0; k < row.Length; k++)
                {
                    sum[first + k * step] += lambda * difference * row[k];
                }
            }
        }

        return lambda * squares;
    }

    /// <summary>
    /// log det+(P), the sum of log(lambda1 s_i + lambda2 s_j) where that is not 0, and its derivative in each log
    /// lambda.
    /// </summary>
    public (double Value, double[] Slopes) LogPenaltyDeterminant(double[] lambdas)
    {
        double[] byYear = Eigenvalues(1, lambdas);
        double[] slopes = new double[2];
        double value = 0;
        foreach (double age in Eigenvalues(0, lambdas))
        {
            foreach (double year in byYear)
            {
                if (age + year > 0)
                {
                    value += Math.Log(age + year);
                    slopes[0] += age / (age + year);
                    slopes[1] += year / (age + year);
                }
            }
        }

        return (value, slopes);
    }

    /// <summary>The eigenvalues of one axis's penalty along one line of coefficients.</summary>
    public double[] Eigenvalues(int axis, double[] lambdas) =>
        Free.Contains(axis) ? [.. Axes[axis].Eigenvalues.Select(s => lambdas[axis] * s)] : new double[sizes[axis]];

    /// <summary>The pairs of a cell's loadings whose product falls on or below the diagonal.</summary>
    private IEnumerable<(int K, int L)> LoadingPairs() =>
        from k in Enumerable.Range(0, offsets.Length)
        from l in Enumerable.Range(0, offsets.Length)
        where offsets[k] >= offsets[l]
        select (k, l);

    /// <summary>
    /// The lower half of D'D on the first line of coefficients along an axis. The other lines repeat it.
    /// </summary>
    private IEnumerable<(int Row, int Column, double Value)> PenaltyAlong(int axis)
    {
        double[][] rows = Axes[axis].Differences;
        int order = Axes[axis].Order;
        for (int column = 0; column < sizes[axis]; column++)
        {
            for (int row = column; row <= Math.Min(column + order, sizes[axis] - 1); row++)
            {
                double value = 0;
                for (int i = Math.Max(0, row - order); i <= Math.Min(column, rows.Length - 1); i++)
                {
                    value += rows[i][row - i] * rows[i][column - i];
                }

                yield return (row * strides[axis], column * strides[axis], value);
            }
        }
    }
}
