using System.Numerics;
using System.Runtime.CompilerServices;

namespace Mortality.Aggregation;

/// <summary>
/// The frequencies at which a transform is held: all of a grid's, in its order, or only some runs of consecutive ones.
/// </summary>
/// <param name="circle">The length of the transform.</param>
/// <param name="grid">The layout of the whole transform.</param>
/// <param name="runs">The first frequency of each run, in increasing order and up to size / 2; null for all.</param>
internal sealed class Frequencies(Circle circle, FourierGrid grid, int[]? runs)
{
    /// <summary>The length of a run, which starts at a multiple of it: four of the widest vectors.</summary>
    public const int Run = 32;

    // The pruned inverse pays if it has so few frequencies, and so many points to each.
    private const int MostPruned = 1 << 14, LeastPointsEach = 16;

    public Circle Circle => circle;

    public FourierGrid Grid => grid;

    public int[]? Runs => runs;

    /// <summary>The number of cells that hold a transform.</summary>
    public int Cells => runs is null ? grid.Cells : runs.Length * Run / ComplexLanes.Count;

    /// <summary>
    /// The frequency at a position. A run may pass size / 2; the inverse ignores what it holds there.
    /// </summary>
    public int At(int position) => runs is null ? grid.FrequencyAt(position) : runs[position / Run] + position % Run;

    /// <summary>Copies the values of the runs from a whole transform.</summary>
    [MethodImpl(Compiled.Hot)]
    public void Pick(ReadOnlySpan<ComplexLanes> whole, Span<ComplexLanes> target)
    {
        for (int i = 0; i < target.Length * ComplexLanes.Count; i++)
        {
            int frequency = Math.Min(At(i), circle.Size / 2), position = grid.PositionOf(frequency);
            Complex value = position >= 0
                ? ComplexLanes.Read(whole, position)
                : Complex.Conjugate(ComplexLanes.Read(whole, grid.PositionOf(circle.Size - frequency)));
            ComplexLanes.Write(target, i, value);
        }
    }

    /// <summary>
    /// Writes the run that starts at a frequency, and its errors unless they are empty, to their places.
    /// </summary>
    [MethodImpl(Compiled.Hot)]
    public void Put(
        int first, ReadOnlySpan<ComplexLanes> values, ReadOnlySpan<double> errors,
        Span<ComplexLanes> target, Span<double> targetErrors)
    {
        if (runs is null)
        {
            PutInGrid(first, values, errors, target, targetErrors);
            return;
        }

        int position = Array.BinarySearch(runs, first) * Run;
        values.CopyTo(target[(position / ComplexLanes.Count)..]);
        errors.CopyTo(errors.IsEmpty ? [] : targetErrors[position..]);
    }

    /// <summary>
    /// The sequence with this transform, from the point <paramref name="start"/> on. The values are spent.
    /// </summary>
    public void Invert(Scratch values, long start, ArraySegment<double> output, Work work)
    {
        if (runs is null)
        {
            grid.Invert(values, start, output, work);
        }
        else if (runs.Length * Run <= Math.Min(MostPruned, circle.Size / LeastPointsEach))
        {
            InvertPruned(values, circle.Wrap(start), output, work);
        }
        else
        {
            using Scratch whole = Scratch.OfCells(grid.Cells);
            whole.Values.Clear();
            int cells = Run / ComplexLanes.Count;
            for (int i = 0; i < runs.Length; i++)
            {
                PutInGrid(runs[i], values.Cells.Slice(i * cells, cells), [], whole.Cells, []);
            }

            grid.Invert(whole, start, output, work);
        }
    }

    [MethodImpl(Compiled.Hot)]
    private void PutInGrid(
        int first, ReadOnlySpan<ComplexLanes> values, ReadOnlySpan<double> errors,
        Span<ComplexLanes> target, Span<double> targetErrors)
    {
        // The grid holds a frequency, its conjugate or both.
        for (int i = 0; i < 2 * Run && first + i / 2 <= circle.Size / 2; i++)
        {
            bool isMirror = i % 2 == 1 && first + i / 2 > 0;
            int position = grid.PositionOf(isMirror ? circle.Size - first - i / 2 : first + i / 2);
            if (position >= 0)
            {
                Complex value = ComplexLanes.Read(values, i / 2);
                ComplexLanes.Write(target, position, isMirror ? Complex.Conjugate(value) : value);
                if (!errors.IsEmpty)
                {
                    targetErrors[position] = errors[i / 2];
                }
            }
        }
    }

    /// <summary>
    /// With about as many rows as frequencies, a row holds so few of them that it is summed and not transformed.
    /// The cost of a point then follows the logarithm of the number of frequencies, and not of the size.
    /// </summary>
    private void InvertPruned(Scratch values, int first, ArraySegment<double> output, Work work)
    {
        int count = runs!.Length * Run;
        int rows = Math.Min((int)BitOperations.RoundUpToPowerOf2((uint)(2 * count)), circle.Size & -circle.Size);
        int[] places = Butterflies.Of(rows).Places;
        using Scratch terms = Scratch.OfCells(2 * count);
        Expand(values.Cells, first, terms.Cells);
        ColumnPass.Run(
            rows, circle.Size / rows, (column, cells) => SumRows(terms.Cells, column, places, cells), output, work);
    }

    /// <summary>For each frequency, conj X z^(first + i) over the columns i of a group.</summary>
    [MethodImpl(Compiled.Hot)]
    private void Expand(ReadOnlySpan<ComplexLanes> values, int first, Span<ComplexLanes> terms)
    {
        for (int i = 0; i < terms.Length / 2; i++)
        {
            // A frequency that is its own conjugate is added twice.
            int frequency = At(i), half = circle.Size / 2;
            double weight = frequency > half ? 0 : frequency == 0 || frequency == half ? 0.5 : 1;
            Complex value = ComplexLanes.Read(values, i);
            ComplexLanes conjugate = ComplexLanes.Broadcast(weight * value.Real, -weight * value.Imaginary);
            terms[2 * i] = conjugate * circle.Power(Circle.From(first), frequency);
            terms[2 * i + 1] = conjugate * circle.Power(Circle.From(first + ComplexLanes.Count), frequency);
        }
    }

    [MethodImpl(Compiled.Hot)]
    private void SumRows(ReadOnlySpan<ComplexLanes> terms, int column, int[] places, Span<ComplexLanes> cells)
    {
        cells.Clear();
        Span<ComplexLanes> powers = stackalloc ComplexLanes[Run / ComplexLanes.Count];
        int mask = cells.Length - 1;
        foreach (int first in runs!)
        {
            for (int i = 0; i < powers.Length; i++)
            {
                powers[i] = circle.Power(Circle.From(first + i * ComplexLanes.Count), column);
            }

            for (int i = 0; i < Run; i++)
            {
                Complex power = ComplexLanes.Read(powers, i);
                ComplexLanes turn = ComplexLanes.Broadcast(power.Real, power.Imaginary);
                ComplexLanes a = terms[2 * i] * turn, b = terms[2 * i + 1] * turn;
                cells[places[first + i & mask]] += a.PlusI(b);
                cells[places[-(first + i) & mask]] += new ComplexLanes(a.Real + b.Imaginary, b.Real - a.Imaginary);
            }

            terms = terms[(2 * Run)..];
        }
    }
}
