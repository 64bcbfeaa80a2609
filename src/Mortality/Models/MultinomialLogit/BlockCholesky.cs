using System.Numerics.Tensors;

namespace Mortality.Models;

/// <summary>
/// The Cholesky factor of the information X' W X. Columns of different ages never meet, so each age is factored alone and
/// leaves its part of a small system in the shared columns. A column that depends on earlier ones is dropped, and solves to 0.
/// </summary>
internal sealed class BlockCholesky
{
    /// <summary>A column is aliased when the others explain all but this part of its sum of squares.</summary>
    private const double AliasTolerance = 1e-10;

    /// <summary>Under uneven weights a column can come much closer to the others, and is lost only in rounding.</summary>
    private const double RoundingTolerance = 1e-15;

    private readonly LogitDesign design;
    private readonly BlockAssembler assembler;

    /// <summary>For each age, a square whose lower triangle holds the factor's rows for that age's block.</summary>
    private readonly double[][] factors;
    private readonly double[] sharedFactor, diagonal;
    private readonly bool[] dropped;
    private readonly bool[]? aliased;

    /// <summary>Factors X' X over the <paramref name="used"/> cells, which settles the aliased columns.</summary>
    public BlockCholesky(LogitDesign design, bool[] used)
    {
        (this.design, assembler) = (design, new(design));
        factors = Array.ConvertAll(design.Blocks, block => new double[block.Length * block.Length]);
        sharedFactor = new double[design.Shared.Length * design.Shared.Length];
        (diagonal, dropped) = (new double[design.Columns.Length], new bool[design.Columns.Length]);
        Factor(Array.ConvertAll(used, isUsed => isUsed ? 1.0 : 0), null);
        aliased = [.. dropped];
        Rank = aliased.Count(isAliased => !isAliased);
    }

    public int Rank { get; }

    /// <summary>Whether the last weights lost a column that the cells themselves determine.</summary>
    public bool IsSingular => !dropped.AsSpan().SequenceEqual(aliased);

    public bool IsAliased(int column) => aliased![column];

    /// <summary>Factors again, for W = diag(weights) - v v' within each age and year, where v is <paramref name="coupling"/>.</summary>
    public void Factor(double[] weights, double[]? coupling)
    {
        int shared = design.Shared.Length;
        Array.Clear(sharedFactor);
        Array.Clear(diagonal);
        for (int a = 0; a < design.Ages; a++)
        {
            int size = design.Blocks[a].Length, own = size - shared;
            assembler.Assemble(a, weights, coupling, factors[a]);
            for (int i = 0; i < size; i++)
            {
                diagonal[design.Blocks[a][i]] += factors[a][i * size + i];
            }

            Eliminate(factors[a], design.Blocks[a], own);
            for (int i = 0; i < shared; i++)
            {
                for (int j = 0; j <= i; j++)
                {
                    sharedFactor[i * shared + j] += factors[a][(own + i) * size + own + j];
                }
            }
        }

        Eliminate(sharedFactor, design.Shared, shared);
        for (int a = 0; a < design.Ages; a++)
        {
            int size = design.Blocks[a].Length, own = size - shared;
            for (int i = 0; i < shared; i++)
            {
                sharedFactor.AsSpan(i * shared, i + 1).CopyTo(factors[a].AsSpan((own + i) * size + own));
            }
        }
    }

    /// <summary>The inverse of the information, times <paramref name="score"/>.</summary>
    public double[] Solve(double[] score)
    {
        double[] values = [.. score];
        for (int a = 0; a < design.Ages; a++)
        {
            Forward(factors[a], design.Blocks[a], design.Blocks[a].Length - design.Shared.Length, values);
        }

        Forward(sharedFactor, design.Shared, design.Shared.Length, values);
        return Correlate(values);
    }

    /// <summary>Back substitution, in place. It gives independent standard normals the inverse of the information as their covariance.</summary>
    public double[] Correlate(double[] values)
    {
        Backward(sharedFactor, design.Shared, design.Shared.Length, values);
        for (int a = 0; a < design.Ages; a++)
        {
            Backward(factors[a], design.Blocks[a], design.Blocks[a].Length - design.Shared.Length, values);
        }

        return values;
    }

    /// <summary>The variance, at a dispersion of 1, of a combination of the coefficients that bear on age <paramref name="a"/>.</summary>
    public double Variance(int a, Func<LogitColumn, double> multiplier)
    {
        int[] block = design.Blocks[a];
        Span<double> solved = block.Length <= 256 ? stackalloc double[block.Length] : new double[block.Length];
        double variance = 0;
        for (int i = 0; i < block.Length; i++)
        {
            ReadOnlySpan<double> row = factors[a].AsSpan(i * block.Length, i + 1);
            double rest = multiplier(design.Columns[block[i]]) - (variance > 0 ? TensorPrimitives.Dot(row[..i], solved[..i]) : 0);
            solved[i] = row[i] > 0 ? rest / row[i] : 0;
            variance += solved[i] * solved[i];
        }

        return variance;
    }

    private static void Forward(double[] factor, int[] columns, int pivots, double[] values)
    {
        for (int i = 0; i < columns.Length; i++)
        {
            double rest = values[columns[i]], pivot = factor[i * columns.Length + i];
            for (int j = 0; j < Math.Min(i, pivots); j++)
            {
                rest -= factor[i * columns.Length + j] * values[columns[j]];
            }

            values[columns[i]] = i >= pivots ? rest : pivot > 0 ? rest / pivot : 0;
        }
    }

    private static void Backward(double[] factor, int[] columns, int pivots, double[] values)
    {
        for (int j = pivots - 1; j >= 0; j--)
        {
            double rest = values[columns[j]], pivot = factor[j * columns.Length + j];
            for (int i = j + 1; i < columns.Length; i++)
            {
                rest -= factor[i * columns.Length + j] * values[columns[i]];
            }

            values[columns[j]] = pivot > 0 ? rest / pivot : 0;
        }
    }

    /// <summary>Factors the first <paramref name="pivots"/> columns in place, and leaves the Schur complement in the rest.</summary>
    private void Eliminate(double[] square, int[] columns, int pivots)
    {
        int size = columns.Length;
        for (int i = 0; i < size; i++)
        {
            Span<double> row = square.AsSpan(i * size, i + 1);
            for (int j = 0; j <= i; j++)
            {
                int known = Math.Min(j, pivots);
                row[j] -= known > 1 ? TensorPrimitives.Dot<double>(row[..known], square.AsSpan(j * size, known)) : known * row[0] * square[j * size];
                if (j < Math.Min(i, pivots))
                {
                    row[j] = dropped[columns[j]] ? 0 : row[j] / square[j * size + j];
                }
            }

            if (i < pivots)
            {
                double least = (aliased is null ? AliasTolerance : RoundingTolerance) * Math.Abs(diagonal[columns[i]]);
                dropped[columns[i]] = aliased?[columns[i]] == true || !(row[i] > least);
                row[i] = dropped[columns[i]] ? 0 : Math.Sqrt(row[i]);
            }
        }
    }
}
