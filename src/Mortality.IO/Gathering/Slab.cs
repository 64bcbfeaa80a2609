using System.Runtime.CompilerServices;

namespace Mortality.IO;

/// <summary>What to do with a second value for a cell.</summary>
internal enum Merge
{
    Refuse,
    Add,

    /// <summary>The two must be equal, as the exposure is on each cause's row.</summary>
    Agree,
}

/// <summary>
/// The reasons why a cell has no number, each a NaN of its own so that a cell needs only eight bytes.
/// </summary>
/// <remarks>A value that is suppressed, or needs one that is, is the plain NaN.</remarks>
internal static class Gap
{
    private const long QuietNaN = 0x7FF8_0000_0000_0000;

    /// <summary>The file has no row for the cell.</summary>
    public static double Absent => BitConverter.Int64BitsToDouble(QuietNaN + 1);

    public static double Blank => BitConverter.Int64BitsToDouble(QuietNaN + 2);

    /// <summary>A dash, which in some tables means zero.</summary>
    public static double Dash => BitConverter.Int64BitsToDouble(QuietNaN + 3);

    /// <summary>Two rows disagree. That matters only if the cell is used, and not if it is a part of a total.</summary>
    public static double Clash => BitConverter.Int64BitsToDouble(QuietNaN + 4);

    public static bool Is(this double value, double gap) =>
        BitConverter.DoubleToInt64Bits(value) == BitConverter.DoubleToInt64Bits(gap);

    public static bool IsAbsent(this double value) => value.Is(Absent);

    /// <summary>Whether the cell may be a way to write zero: no row, an empty cell or a dash.</summary>
    public static bool MayBeZero(this double value) => value.Is(Absent) || value.Is(Blank) || value.Is(Dash);

    public static double Combine(double first, double second, Merge rule)
    {
        if (first.IsAbsent() || second.IsAbsent())
        {
            return first.IsAbsent() ? second : first;
        }

        if (rule == Merge.Refuse || first.Is(Clash) || second.Is(Clash))
        {
            return Clash;
        }

        if (rule == Merge.Add)
        {
            return double.IsNaN(first + second) ? double.NaN : first + second;
        }

        return double.IsNaN(first) ? second : Disagree(first, second) ? Clash : first;
    }

    public static bool Disagree(double first, double second) => Math.Abs(first - second) > 1e-12 * first;
}

/// <summary>
/// The values of one quantity, sex, cause and population, by their place among the file's years and ages.
/// </summary>
/// <remarks>
/// They lie in small pages, so that nothing is copied as the file goes on and a rare cause costs little.
/// </remarks>
internal sealed class Slab(Quantity quantity, Sex? sex, int cause, int extras)
{
    public const int PageSize = 32;

    private double[]?[] pages = [];

    public Quantity Quantity => quantity;

    public Sex? Sex => sex;

    /// <summary>The position of the cause's label, or <see cref="Observations.Shared"/>.</summary>
    public int Cause => cause;

    /// <summary>The labels in further columns. See <see cref="ExtraLabels"/>.</summary>
    public int Extras => extras;

    public int PageCount => pages.Length;

    public double this[int place] =>
        place / PageSize < pages.Length && pages[place / PageSize] is double[] page
            ? page[place % PageSize]
            : Gap.Absent;

    /// <summary>
    /// The values from the place <paramref name="index"/> times <see cref="PageSize"/>; empty if there are none.
    /// </summary>
    public Span<double> Page(int index) => pages[index];

    /// <param name="place">The place.</param>
    /// <param name="pagesMade">Counts the pages of all slabs.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ref double At(int place, ref long pagesMade)
    {
        int index = place / PageSize;
        if (index >= pages.Length)
        {
            Array.Resize(ref pages, index + 1 + (index / 2));
        }

        if (pages[index] is not double[] page)
        {
            pages[index] = page = new double[PageSize];
            Array.Fill(page, Gap.Absent);
            pagesMade++;
        }

        return ref page[place % PageSize];
    }

    /// <summary>The places that have a row, with their values.</summary>
    public IEnumerable<(int Place, double Value)> Cells()
    {
        for (int index = 0; index < pages.Length; index++)
        {
            for (int i = 0; pages[index] is double[] page && i < PageSize; i++)
            {
                if (!page[i].IsAbsent())
                {
                    yield return ((index * PageSize) + i, page[i]);
                }
            }
        }
    }

    /// <summary>Marks the places that have a row, and those that have a number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Mark(bool[] present, bool[] known)
    {
        for (int index = 0; index < pages.Length; index++)
        {
            Span<double> page = Page(index);
            for (int i = 0; i < page.Length; i++)
            {
                if (!page[i].IsAbsent())
                {
                    present[(index * PageSize) + i] = true;
                    known[(index * PageSize) + i] |= !double.IsNaN(page[i]);
                }
            }
        }
    }

    public void Set(int place, double value) => pages[place / PageSize]![place % PageSize] = value;

    /// <summary>Frees the values once they have been put on the grid.</summary>
    public void Release() => pages = [];
}
