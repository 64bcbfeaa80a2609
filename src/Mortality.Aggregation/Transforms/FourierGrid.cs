using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mortality.Aggregation;

/// <summary>The transform of a real sequence at every frequency, by the four-step method.</summary>
/// <remarks>
/// With size = rows x columns, the frequency j = q x rows + r is kept in row r and column q. Rows beyond the middle
/// hold only conjugates and are left out. A tile is one vector of rows, so that a row's transform runs in one lane.
/// A sequence that is shorter than a row, as a severity usually is, needs no transform of the columns.
/// </remarks>
internal sealed class FourierGrid
{
    private const int LeastColumns = 16, LeastRows = 64, MostColumnsToSaveAStep = 1024;

    private readonly Circle circle;
    private readonly int rows, columns, tiles;

    /// <summary>A grid of a size from <see cref="SizeFor"/>, for sequences of <paramref name="span"/> points.</summary>
    public FourierGrid(int size, double span)
    {
        circle = new(size);
        int odd = size >> BitOperations.TrailingZeroCount(size);
        columns = LeastColumns * (odd <= 5 ? 1 : odd % 3 == 0 ? 3 : 5);
        double wanted = Math.Max(Math.Sqrt(size) / 2, span <= MostColumnsToSaveAStep ? span : 0);
        while (columns < wanted && size / columns >= 2 * LeastRows)
        {
            columns *= 2;
        }

        rows = size / columns;
        tiles = rows / 2 / Lanes + 1;
    }

    /// <summary>The number of cells that hold a transform.</summary>
    public int Cells => tiles * columns;

    private static int Lanes => ComplexLanes.Count;

    private static int Group => ColumnPass.Group;

    /// <summary>The least size that holds the points: 1, 3, 5, 9, 15 or 25 times a power of two, from 16 on.</summary>
    public static double SizeFor(double points)
    {
        double best = double.PositiveInfinity;
        foreach (int odd in (ReadOnlySpan<int>)[1, 3, 5, 9, 15, 25])
        {
            double least = odd * LeastColumns * (odd <= 5 ? 1 : 16);
            double size = Math.ScaleB(least, Math.ILogB(Math.Clamp(points / least, 1, double.MaxValue)));
            best = Math.Min(best, size >= points ? size : 2 * size);
        }

        return best;
    }

    /// <summary>The frequency, from 0 to size - 1, at a position.</summary>
    public int FrequencyAt(int position)
    {
        (int tile, int column) = Math.DivRem(position / Lanes, columns);
        return (column * rows + tile * Lanes + position % Lanes) % circle.Size;
    }

    /// <summary>The position of a frequency from 0 to size - 1; -1 if only its conjugate is kept.</summary>
    [MethodImpl(AggressiveInlining)]
    public int PositionOf(int frequency)
    {
        (int column, int row) = Math.DivRem(frequency, rows);
        return 2 * row > rows ? -1 : (row / Lanes * columns + column) * Lanes + row % Lanes;
    }

    /// <summary>The sum over sizes y of a(y) (1 - z^y), at each frequency. The sizes are in increasing order.</summary>
    /// <remarks>
    /// <paramref name="use"/> is called with each range of cells when it is finished, on several threads.
    /// </remarks>
    public void Deficits(
        ReadOnlySpan<double> sizes, ReadOnlySpan<double> intensities, Scratch target, Work work,
        Action<int, int>? use = null)
    {
        // The sequence starts at the first size, and is folded if it is longer than the circle.
        double span = Math.Min(sizes[^1] - sizes[0] + 1, circle.Size);
        using var samples = new Scratch((int)Math.Ceiling(span / columns) * columns);
        int first = circle.Wrap(sizes[0]);
        Fold(sizes, intensities, first, samples.Values);
        if (span > columns)
        {
            work.InRanges(columns / Group, rows * Group, (from, to) => ForwardColumns(samples, target, from, to));
        }

        double total = Sums.Of(intensities);
        work.InRanges(tiles, 2 * Lanes * columns, (from, to) =>
        {
            using Scratch scratch = Scratch.OfCells(columns);
            Butterflies transform = Butterflies.Of(columns);
            for (int tile = from; tile < to; tile++)
            {
                Span<ComplexLanes> row = target.Cells.Slice(tile * columns, columns), powers = scratch.Cells;
                Powers(tile, first, powers);
                Weigh(powers, span > columns ? [] : samples.Values, row);
                Scatter(powers, transform.Places, first % columns, row);
                transform.Run(row);
                Raise(row, total);
                use?.Invoke(tile * columns, (tile + 1) * columns);
            }
        });
    }

    /// <summary>
    /// The sequence with this transform, from the point <paramref name="start"/> on. The values are spent.
    /// </summary>
    public void Invert(Scratch values, long start, ArraySegment<double> output, Work work)
    {
        int first = circle.Wrap(start);
        work.InRanges(tiles, 2 * Lanes * columns, (from, to) => InverseRows(values, first, from, to));
        int[] places = Butterflies.Of(rows).Places;
        ColumnPass.Run(rows, columns, (column, cells) => Gather(values.Cells, column, places, cells), output, work);
    }

    [MethodImpl(Compiled.Hot)]
    private void Fold(ReadOnlySpan<double> sizes, ReadOnlySpan<double> intensities, int first, Span<double> samples)
    {
        samples.Clear();
        if (sizes[^1] - sizes[0] + 1 == sizes.Length && sizes.Length <= circle.Size)
        {
            Sums.AddMultiple(samples, -1, intensities);
            return;
        }

        for (int i = 0; i < sizes.Length; i++)
        {
            int place = circle.Wrap(sizes[i]) - first;
            samples[place < 0 ? place + circle.Size : place] -= intensities[i];
        }
    }

    [MethodImpl(Compiled.Hot)]
    private void ForwardColumns(Scratch samples, Scratch target, int from, int to)
    {
        Butterflies transform = Butterflies.Of(rows);
        int[] places = transform.Places;
        using Scratch scratch = Scratch.OfCells(rows + Group);
        Span<ComplexLanes> cells = scratch.Cells[..rows], pair = scratch.Cells[rows..], tiled = target.Cells;
        ReadOnlySpan<double> sequence = samples.Values;
        var half = new Doubles(0.5);
        for (int column = from * Group; column < to * Group; column += Group)
        {
            cells.Clear();
            for (int row = 0, at = column; at < sequence.Length; row++, at += columns)
            {
                cells[places[row]] = new(new(sequence[at..]), new(sequence[(at + Lanes)..]));
            }

            transform.Run(cells);
            for (int tile = 0; tile < tiles; tile++)
            {
                // From Z = A + i B: 2 A(r) = Z(r) + conj Z(-r), and 2 i B(r) = Z(r) - conj Z(-r).
                for (int lane = 0; lane < Lanes; lane++)
                {
                    int row = Math.Min(tile * Lanes + lane, rows - 1);
                    ComplexLanes own = cells[row] * half, mirror = cells[row == 0 ? 0 : rows - row].Conjugate() * half;
                    pair[lane] = own + mirror;
                    pair[Lanes + lane] = default(ComplexLanes).MinusI(own - mirror);
                }

                ComplexLanes.Transpose(pair, tiled[(tile * columns + column)..]);
                ComplexLanes.Transpose(pair[Lanes..], tiled[(tile * columns + column + Lanes)..]);
            }
        }
    }

    /// <summary>
    /// Multiplies the powers by the sequence itself, or if that is empty, by its transformed columns.
    /// </summary>
    [MethodImpl(Compiled.Hot)]
    private static void Weigh(Span<ComplexLanes> powers, ReadOnlySpan<double> sequence, ReadOnlySpan<ComplexLanes> row)
    {
        for (int i = 0; i < sequence.Length; i++)
        {
            powers[i] *= new Doubles(sequence[i]);
        }

        for (int i = sequence.Length; i < powers.Length; i++)
        {
            powers[i] *= row[i];
        }
    }

    /// <summary>Puts cell i in the place of the term <paramref name="first"/> + i, counted round the row.</summary>
    [MethodImpl(Compiled.Hot)]
    private static void Scatter(ReadOnlySpan<ComplexLanes> cells, int[] places, int first, Span<ComplexLanes> row)
    {
        for (int i = first; i < places.Length; i++)
        {
            row[places[i]] = cells[i - first];
        }

        for (int i = 0; i < first; i++)
        {
            row[places[i]] = cells[i - first + places.Length];
        }
    }

    [MethodImpl(Compiled.Hot)]
    private static void Raise(Span<ComplexLanes> row, double constant)
    {
        foreach (ref ComplexLanes cell in row)
        {
            Unsafe.As<ComplexLanes, Doubles>(ref cell) += new Doubles(constant);
        }
    }

    /// <summary>The output is real, so its conjugate serves: the forward transform of the conjugates.</summary>
    [MethodImpl(Compiled.Hot)]
    private void InverseRows(Scratch values, int first, int from, int to)
    {
        Butterflies transform = Butterflies.Of(columns);
        int[] places = transform.Places;
        using Scratch scratch = Scratch.OfCells(2 * columns);
        Span<ComplexLanes> cells = scratch.Cells[..columns], powers = scratch.Cells[columns..];
        for (int tile = from; tile < to; tile++)
        {
            Span<ComplexLanes> row = values.Cells.Slice(tile * columns, columns);
            for (int column = 0; column < row.Length; column++)
            {
                cells[places[column]] = row[column].Conjugate();
            }

            transform.Run(cells);
            Powers(tile, first, powers);
            for (int column = 0, place = first % columns; column < row.Length; column++)
            {
                row[column] = cells[place] * powers[column];
                place = place + 1 == row.Length ? 0 : place + 1;
            }
        }
    }

    /// <summary>z^(first + column) for a tile's rows. Each is one product of two exact powers.</summary>
    [MethodImpl(Compiled.Hot)]
    private void Powers(int tile, int first, Span<ComplexLanes> powers)
    {
        Doubles frequencies = Circle.From(tile * Lanes);
        int run = columns <= 32 ? 4 : columns <= 128 ? 8 : LeastColumns;
        Span<ComplexLanes> near = powers[..run];
        for (int i = 0; i < run; i++)
        {
            near[i] = circle.Power(frequencies, first + i);
        }

        for (int column = run; column < columns; column += run)
        {
            ComplexLanes far = circle.Power(frequencies, column);
            Span<ComplexLanes> products = powers.Slice(column, near.Length);
            for (int i = 0; i < products.Length; i++)
            {
                products[i] = far * near[i];
            }
        }
    }

    /// <summary>Z(r) = A(r) + i B(r) and Z(-r) = conj A(r) + i conj B(r), for two vectors of columns A and B.</summary>
    [MethodImpl(Compiled.Hot)]
    private void Gather(ReadOnlySpan<ComplexLanes> tiled, int column, int[] places, Span<ComplexLanes> cells)
    {
        Span<ComplexLanes> pair = stackalloc ComplexLanes[Group];
        for (int tile = 0; tile < tiles; tile++)
        {
            ComplexLanes.Transpose(tiled[(tile * columns + column)..], pair);
            ComplexLanes.Transpose(tiled[(tile * columns + column + Lanes)..], pair[Lanes..]);
            for (int lane = 0, row = tile * Lanes; lane < Lanes && 2 * row <= cells.Length; lane++, row++)
            {
                ComplexLanes a = pair[lane], b = pair[Lanes + lane];
                if (row == 0 || 2 * row == cells.Length)
                {
                    cells[places[row]] = new(a.Real, b.Real);
                }
                else
                {
                    cells[places[row]] = a.PlusI(b);
                    cells[places[cells.Length - row]] = new(a.Real + b.Imaginary, b.Real - a.Imaginary);
                }
            }
        }
    }
}
