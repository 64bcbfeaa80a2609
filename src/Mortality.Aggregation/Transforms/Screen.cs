using System.Numerics;
using System.Runtime.CompilerServices;

namespace Mortality.Aggregation;

/// <summary>
/// Finds the frequencies at which a generating function G may matter, from a transform on a coarse grid.
/// </summary>
/// <remarks>
/// |G| falls as the real part of each deficit rises. That part's square root is the length of the vector
/// sqrt(2 a(y)) sin(w y / 2), so its slope in w is at most sqrt(sum of a(y) y^2 / 2). A value on the coarse grid
/// therefore bounds G over its whole cell. Leaving claims out only raises the bound, so the largest are left out:
/// under a heavy tail they would make the slope steep and the grid long.
/// </remarks>
internal static class Screen
{
    // With so many cells to the root mean square of a claim, the slope costs the bound a seventh of its logarithm.
    private const double CellsPerSize = 32, ShareLeftOut = 0.02;

    // Rough processor cycles for one sector in one cell.
    private const double CellCost = 8;

    /// <summary>
    /// The level of log |G| below which a frequency adds under a hundredth to the rounding of a point.
    /// </summary>
    public static double LogNegligible(double size) => Math.Log(1e-17 / size);

    /// <summary>The first frequency of each run that must be kept; null if it is quicker to keep them all.</summary>
    public static int[]? Runs(double[] sizes, Sector[] sectors, int size)
    {
        double negligible = LogNegligible(size);
        if (sectors.Sum(sector => sector.LogZero) >= negligible)
        {
            return null;
        }

        (Range usual, double cells) = Usual(sizes, sectors);
        if (2 * cells > size)
        {
            return null;
        }

        double[] kept = sizes[usual], squares = Array.ConvertAll(kept, y => y * y);
        var grid = new FourierGrid((int)cells, kept[^1] - kept[0] + 1);
        using Scratch deficits = Scratch.OfCells(grid.Cells), bounds = new(grid.Cells * ComplexLanes.Count);
        bounds.Values.Clear();
        double sumAll = DirectSums.Cost(sizes, sectors.Length) * size / (2 * Frequencies.Run);
        foreach ((int k, Sector sector) in sectors.Index())
        {
            ReadOnlySpan<double> intensities = sector.Intensities.AsSpan(usual);
            grid.Deficits(kept, intensities, deficits, default);
            double slack = Math.Sqrt(Sums.Dot(intensities, squares) / 2) * Math.PI / cells;
            double left = Lower(sector, slack, deficits.Cells, bounds.Vectors, negligible);

            // The other sectors are not worth screening if summing what is left would cost less.
            if (left * CellsPerSize < 1 && left * sumAll < (sectors.Length - 1 - k) * cells * CellCost)
            {
                break;
            }
        }

        return Keep(grid, (int)cells, bounds.Values, negligible, size);
    }

    /// <summary>The sizes without the largest of either sign, and the coarse grid that they need.</summary>
    [MethodImpl(Compiled.Hot)]
    private static (Range Usual, double Cells) Usual(double[] sizes, Sector[] sectors)
    {
        using var scratch = new Scratch(sizes.Length);
        Span<double> claims = scratch.Values;
        Sector.SumIntensities(sectors, claims);
        int first = 0, last = sizes.Length - 1;
        for (double spare = ShareLeftOut * Sums.Of(claims); first < last;)
        {
            bool isGain = -sizes[first] > sizes[last];
            spare -= claims[isGain ? first : last];
            if (spare < 0)
            {
                break;
            }

            (first, last) = isGain ? (first + 1, last) : (first, last - 1);
        }

        double count = 0, squares = 0;
        for (int i = first; i <= last; i++)
        {
            count += claims[i];
            squares += claims[i] * sizes[i] * sizes[i];
        }

        return (first..(last + 1), FourierGrid.SizeFor(CellsPerSize * Math.Sqrt(squares / count + 1)));
    }

    /// <summary>Adds a sector's bound on its log |G|, and returns the share of vectors that still matter.</summary>
    [MethodImpl(Compiled.Hot)]
    private static double Lower(
        Sector sector, double slack, ReadOnlySpan<ComplexLanes> deficits, Span<Doubles> bounds, double negligible)
    {
        var rounding = new Doubles(1e-14 * sector.Total);
        double v = sector.Variance;
        int left = 0;
        for (int i = 0; i < bounds.Length; i++)
        {
            Doubles root = Vector.SquareRoot(Vector.MaxNative(deficits[i].Real - rounding, Doubles.Zero));
            root = Vector.MaxNative(root - new Doubles(slack), Doubles.Zero);

            // A binomial's log |G| is at most -(1 + v mu) Re u, and that is also the Poisson's -Re u.
            Doubles least = root * root;
            bounds[i] -= v > 0 ? LaneMath.Log(Doubles.One + least * v, least * v) * (1 / v) : least * sector.Rest;
            left += Vector.LessThanAll(bounds[i], new Doubles(negligible)) ? 0 : 1;
        }

        return (double)left / bounds.Length;
    }

    /// <summary>
    /// The runs that overlap a coarse cell whose bound is not below <paramref name="negligible"/>; null if many.
    /// </summary>
    [MethodImpl(Compiled.Hot)]
    public static int[]? Keep(FourierGrid grid, int cells, ReadOnlySpan<double> bounds, double negligible, int size)
    {
        List<int> runs = [];
        double width = (double)size / cells;
        for (int cell = 0, next = 0; cell <= cells / 2; cell++)
        {
            int position = grid.PositionOf(cell);
            if (bounds[position >= 0 ? position : grid.PositionOf(cells - cell)] >= negligible)
            {
                next = Math.Max(next, (int)((cell - 0.5) * width) & -Frequencies.Run);
                for (; next <= Math.Min((cell + 0.5) * width + 1, size / 2); next += Frequencies.Run)
                {
                    runs.Add(next);
                }
            }
        }

        // Picking frequencies from a whole transform costs about as much as their logarithms.
        return 4L * runs.Count * Frequencies.Run <= size ? [.. runs] : null;
    }
}
