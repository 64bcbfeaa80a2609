namespace Mortality.IO;

/// <summary>Which of a file's cells give each cell of a grid. It is worked out once and serves every cause.</summary>
internal sealed class GridPlan
{
    private readonly AgeGrid ages;
    private readonly YearRange years;
    private readonly bool adds;
    private readonly int[] direct;
    private readonly (AgeSpan Span, int Cell)[][] inner, outer, wholeYear;
    private int[]? scratch;

    /// <param name="ages">The grid's groups.</param>
    /// <param name="years">The grid's years.</param>
    /// <param name="cells">The number of each cell of the file.</param>
    /// <param name="spans">The file's groups, in the order of <see cref="AgeAxis.Ordered"/>.</param>
    /// <param name="adds">Whether a group is the sum of its parts, as for counts.</param>
    public GridPlan(AgeGrid ages, YearRange years, Dictionary<Cell, int> cells, AgeSpan[] spans, bool adds)
    {
        this.ages = ages;
        this.years = years;
        this.adds = adds;
        (AgeSpan, int)[] In(int year, AgeSpan[] among) => among.Length == 0 ? []
            : [.. among.Select(span => (span, cell: cells.GetValueOrDefault(new(year, span), -1)))
                .Where(part => part.cell >= 0)];
        direct = new int[ages.Count * years.Count];
        inner = new (AgeSpan, int)[direct.Length][];
        outer = new (AgeSpan, int)[direct.Length][];
        wholeYear = [.. years.Select(year => In(year, spans))];
        for (int a = 0; a < ages.Count; a++)
        {
            var group = AgeSpan.Of(ages[a]);
            AgeSpan[] inside = Array.FindAll(spans, span => span != group && group.Contains(span));
            AgeSpan[] around = Array.FindAll(spans, span => span != group && span.Contains(group));
            for (int t = 0; t < years.Count; t++)
            {
                direct[(t * ages.Count) + a] = cells.GetValueOrDefault(new(years[t], group), -1);
                inner[(t * ages.Count) + a] = In(years[t], inside);
                outer[(t * ages.Count) + a] = In(years[t], around);
            }
        }
    }

    public bool IsFor(AgeGrid otherAges, YearRange otherYears) => years == otherYears && ages.Equals(otherAges);

    /// <summary>A zero for each cell of the grid.</summary>
    public int[] Scratch()
    {
        scratch ??= new int[direct.Length];
        Array.Clear(scratch);
        return scratch;
    }

    /// <summary>The value at a place of the grid.</summary>
    /// <param name="place">The place.</param>
    /// <param name="cells">The values of the file's cells.</param>
    /// <param name="zero">Whether a group with no row has no deaths.</param>
    public double Value(int place, double[] cells, bool zero)
    {
        double value = direct[place] >= 0 ? cells[direct[place]] : Gap.Absent;
        return double.IsNaN(value) && (inner[place].Length > 0 || outer[place].Length > 0)
            ? FromOthers(place, value, cells, zero)
            : value;
    }

    private double FromOthers(int place, double value, double[] cells, bool zero)
    {
        (AgeSpan Span, int Cell)[] parts = Array.FindAll(inner[place], part => !cells[part.Cell].IsAbsent());
        if (parts.Length > 0)
        {
            return adds ? Sum(AgeSpan.Of(ages[place % ages.Count]), parts, cells, zero) : double.NaN;
        }

        // A wider group that is not divided may hold deaths of these ages.
        bool hidden = zero && value.IsAbsent() && Array.Exists(outer[place], wider => cells[wider.Cell] > 0
            && !Array.Exists(wholeYear[place / ages.Count], other =>
                other != wider && wider.Span.Contains(other.Span) && !cells[other.Cell].IsAbsent()));
        return hidden ? double.NaN : value;
    }

    private double Sum(AgeSpan group, (AgeSpan Span, int Cell)[] parts, double[] cells, bool zero)
    {
        List<(AgeSpan Span, double Value)> values = [.. parts.Select(part => (part.Span, cells[part.Cell]))];
        int reached = group.Start;
        for (int i = 0; zero && i <= parts.Length; i++)
        {
            // The ages that no row covers have no deaths.
            int next = i < parts.Length ? parts[i].Span.Start : group.End;
            if (next > reached)
            {
                values.Add((new(reached, next), 0));
            }

            reached = i < parts.Length ? Math.Max(reached, parts[i].Span.End) : reached;
        }

        return AgeAxis.Tile(group, zero && adds ? values.OrderBy(part => part.Span.Start) : values);
    }
}
