namespace Mortality.IO;

/// <summary>The values of each cause on the grid, by the position of its label, in the file's order.</summary>
/// <param name="found">The observations.</param>
/// <param name="series">The quantity's series.</param>
/// <param name="ages">The grid's groups.</param>
/// <param name="years">The grid's years.</param>
internal sealed class CausePlanes(Observations found, Series series, AgeGrid ages, YearRange years)
{
    /// <summary>Offices perturb and round small counts, so parts may exceed their total by this share of it.</summary>
    public const double Excess = 0.005;

    private const int MostDigits = 12;

    private readonly OrderedDictionary<int, double[]> planes = [];
    private readonly Dictionary<int, long> zeroed = [];
    private readonly Dictionary<int, double> totals = [];

    public IReadOnlyCollection<int> Causes => planes.Keys;

    public Quantity Quantity => series.Quantity;

    public int Size => ages.Count * years.Count;

    /// <summary>Half a unit in the last place that any value uses; 0 for whole numbers, which are counted, not rounded.</summary>
    public double Rounding => (rounding ??= FindRounding());

    private double? rounding;

    public double[] this[int cause] => planes[cause];

    public void Add(int cause, double[] plane) => planes[cause] = plane;

    public string Describe(int place) => Invariant($"age {ages[place % ages.Count]}, {years[place / ages.Count]}");

    public void Warn(Func<string, string> text, IReadOnlyCollection<int> places) =>
        found.Notes.Warn(text, places, ages, years);

    /// <summary>The sum of a cause's known values.</summary>
    public double Total(int cause)
    {
        if (!totals.TryGetValue(cause, out double total))
        {
            foreach (double value in planes[cause])
            {
                total += value > 0 ? value : 0;
            }

            totals[cause] = total;
        }

        return total;
    }

    /// <summary>The sum over causes in each cell; NaN where one is missing, unless that is to be passed over.</summary>
    public double[] Sum(IEnumerable<int> causes, bool knownOnly = false)
    {
        var sum = new double[Size];
        foreach (double[] plane in causes.Select(cause => planes[cause]))
        {
            for (int i = 0; i < sum.Length; i++)
            {
                sum[i] += knownOnly && double.IsNaN(plane[i]) ? 0 : plane[i];
            }
        }

        return sum;
    }

    /// <summary>The first cell in which one cause is clearly larger than another; -1 if there is none.</summary>
    public int Exceeds(int part, int whole)
    {
        (double[] parts, double[] wholes) = (planes[part], planes[whole]);
        double slack = Quantity == Quantity.Deaths ? 1 : 2 * Rounding;
        for (int i = 0; i < parts.Length; i++)
        {
            if (parts[i] > (wholes[i] * (1 + Excess)) + slack)
            {
                return i;
            }
        }

        return -1;
    }

    /// <summary>
    /// Puts zero where there is no row, if that is what no row means, in the years and ages that the file has.
    /// </summary>
    public void ZeroTheAbsent()
    {
        if (!found.AbsentIsZero(Quantity))
        {
            return;
        }

        bool[] hasAge =
            [.. ages.Select(group => found.Options.AbsentAsZero || series.Spans.Any(AgeSpan.Of(group).Overlaps))];
        bool[] hasYear = [.. years.Select(series.Years.Contains)];
        foreach ((int cause, double[] plane) in planes)
        {
            long count = 0;
            for (int i = 0; i < plane.Length; i++)
            {
                if (plane[i].IsAbsent() && hasAge[i % ages.Count] && hasYear[i / ages.Count])
                {
                    plane[i] = 0;
                    count++;
                }
            }

            zeroed[cause] = count;
        }
    }

    /// <summary>Counts the gaps of the causes that are kept, and makes each the one NaN that means missing.</summary>
    public void Finish(IReadOnlyCollection<int> kept)
    {
        long absent = 0, missing = 0;
        foreach (double[] plane in kept.Select(cause => planes[cause]))
        {
            for (int i = 0; i < plane.Length; i++)
            {
                if (double.IsNaN(plane[i]))
                {
                    _ = plane[i].IsAbsent() ? absent++ : missing++;
                    plane[i] = double.NaN;
                }
            }
        }

        bool deaths = Quantity == Quantity.Deaths;
        string advice = deaths ? found.Provider.AbsenceAdvice : "";
        found.Notes.Add(
            $"Cells with no row in {found.Name} were taken as zero deaths.",
            kept.Sum(zeroed.GetValueOrDefault));
        found.Notes.Add($"Cells with no row in {found.Name} are missing.{advice}", absent);
        found.Notes.Add($"Empty cells and dashes in {found.Name} were taken as zero deaths.", series.BlanksZeroed);
        found.Notes.Add(
            $"Cells of {Observations.NameOf(Quantity)} are missing, because {found.Name} suppresses or omits a value "
                + "that they need.",
            missing);
    }

    private double FindRounding()
    {
        int digits = 0;
        double scale = 1;
        foreach (double[] plane in planes.Values.TakeWhile(_ => digits < MostDigits))
        {
            foreach (double value in plane)
            {
                while (digits < MostDigits
                    && Math.Abs(Math.Round(value * scale) - (value * scale)) > 1e-13 * value * scale)
                {
                    digits++;
                    scale *= 10;
                }
            }
        }

        return digits == 0 ? 0 : 0.5 / scale;
    }
}
