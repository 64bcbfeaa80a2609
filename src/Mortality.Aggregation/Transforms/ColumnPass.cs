using System.Runtime.CompilerServices;

namespace Mortality.Aggregation;

/// <summary>
/// The last step of an inverse transform, whose real output is read as a table with the point row x columns + column.
/// Each column is one short transform. Two vectors of columns share a complex one, as its real and imaginary parts.
/// </summary>
internal static class ColumnPass
{
    // Several groups are written together, as many as fit in these cells, so that each row gets many cache lines.
    private const int CellsAtOnce = 2048, LeastGroups = 2;

    /// <summary>Puts the input for the group of columns from <paramref name="column"/> on in its places.</summary>
    public delegate void Fill(int column, Span<ComplexLanes> rows);

    /// <summary>The columns in one transform.</summary>
    public static int Group => 2 * ComplexLanes.Count;

    /// <summary>Writes the transformed columns, over the size of the table, as far as the output reaches.</summary>
    public static void Run(int rows, int columns, Fill fill, ArraySegment<double> output, Work work)
    {
        int groups = Math.Max(CellsAtOnce / rows, LeastGroups), width = groups * Group;
        int needed = Math.Min(columns, output.Count);
        Butterflies transform = Butterflies.Of(rows);
        work.InRanges((needed + width - 1) / width, pointsEach: rows * width, (from, to) =>
        {
            using Scratch scratch = Scratch.OfCells(groups * rows);
            for (int column = from * width; column < to * width; column += width)
            {
                int count = Math.Min(width, needed - column);
                for (int group = 0; group * Group < count; group++)
                {
                    Span<ComplexLanes> cells = scratch.Cells.Slice(group * rows, rows);
                    fill(column + group * Group, cells);
                    transform.Run(cells);
                }

                Write(scratch.Cells, rows, columns, count, output.AsSpan(column));
            }
        });
    }

    [MethodImpl(Compiled.Hot)]
    private static void Write(ReadOnlySpan<ComplexLanes> cells, int rows, int columns, int count, Span<double> output)
    {
        var scale = new Doubles(1 / ((double)rows * columns));
        for (int row = 0, start = 0; row < rows && start < output.Length; row++, start += columns)
        {
            Span<double> rest = output.Slice(start, Math.Min(count, output.Length - start));
            int cell = row;
            for (; rest.Length >= Group; rest = rest[Group..], cell += rows)
            {
                (cells[cell].Real * scale).CopyTo(rest);
                (cells[cell].Imaginary * scale).CopyTo(rest[ComplexLanes.Count..]);
            }

            for (int i = 0; i < rest.Length; i++)
            {
                Doubles part = i < ComplexLanes.Count ? cells[cell].Real : cells[cell].Imaginary;
                rest[i] = part[i % ComplexLanes.Count] * scale[0];
            }
        }
    }
}
