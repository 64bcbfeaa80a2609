namespace Mortality;

/// <summary>
/// The axes of data or rates, and the place of each cell in a flat array: ages run fastest, then years, then causes,
/// so one cause is one contiguous plane. Inside such arrays, and nowhere in public, NaN marks a missing cell.
/// </summary>
internal sealed class Layout
{
    private const long MostCells = 250_000_000;

    public Layout(AgeGrid ages, YearRange years, IEnumerable<string> causes)
    {
        ArgumentNullException.ThrowIfNull(ages);
        (Ages, Years, Causes) = (ages, years, CauseList.Of(causes));
        PlaneSize = ages.Count * years.Count;
        if ((long)PlaneSize * Causes.Count > MostCells)
        {
            throw new ArgumentException(Invariant(
                $"{ages.Count} ages, {years.Count} years and {Causes.Count} causes are more than {MostCells:N0} cells. Check the years, or group the causes."));
        }
    }

    public AgeGrid Ages { get; }

    public YearRange Years { get; }

    public CauseList Causes { get; }

    /// <summary>Ages times years: the length of one cause's plane, and of the exposures.</summary>
    public int PlaneSize { get; }

    public int Size => PlaneSize * Causes.Count;

    /// <summary>The place of a cell, from positions on the three axes.</summary>
    public int At(int a, int t, int c = 0) => c * PlaneSize + t * Ages.Count + a;

    /// <summary>The place within a plane of an age and a calendar year.</summary>
    public int Find(int age, int year) => At(Ages.IndexOf(age), Years.IndexOf(year));

    public int Find(int age, int year, string cause) => Find(age, year) + Causes.IndexOf(cause) * PlaneSize;

    /// <summary>The positions on the three axes of a place.</summary>
    public (int A, int T, int C) Positions(int place) => (place % Ages.Count, place % PlaneSize / Ages.Count, place / PlaneSize);

    /// <summary>A cell as messages name it: age 85-89, 2003, "neoplasms".</summary>
    public string Describe(int place, bool withCause = true)
    {
        (int a, int t, int c) = Positions(place);
        return Invariant($"age {Ages[a]}, {Years[t]}") + (withCause ? $", \"{Causes[c]}\"" : "");
    }

    public Layout With(AgeGrid? ages = null, YearRange? years = null, IEnumerable<string>? causes = null) =>
        new(ages ?? Ages, years ?? Years, causes ?? Causes);

    public Layout SelectYears(int first, int last) => With(years: new(Years[Years.IndexOf(first)], Years[Years.IndexOf(last)]));

    public Layout SelectAges(int first, int last) => With(ages: Ages.Select(first, last));

    /// <summary>One value for each cell, from its positions on the three axes.</summary>
    public double[] Fill(Func<int, int, int, double> value) => Fill(Causes.Count, value);

    /// <summary>One value for each age and year, from their positions.</summary>
    public double[] FillPlane(Func<int, int, double> value) => Fill(1, (a, t, _) => value(a, t));

    /// <summary>Cuts every plane of <paramref name="values"/> down to the ages and years of <paramref name="part"/>.</summary>
    public double[] Cut(double[] values, Layout part)
    {
        int ageOffset = Ages.IndexOf(part.Ages.Start), yearOffset = Years.IndexOf(part.Years.First);
        return part.Fill(values.Length / PlaneSize, (a, t, c) => values[At(a + ageOffset, t + yearOffset, c)]);
    }

    /// <summary>The sum over causes at one place of the plane; NaN if a cause is missing.</summary>
    public double SumCauses(double[] values, int place)
    {
        double sum = 0;
        for (int i = place; i < values.Length; i += PlaneSize)
        {
            sum += values[i];
        }

        return sum;
    }

    public override string ToString() =>
        Invariant($"ages {Ages}; {Years}; {Causes.Count} {(Causes.Count == 1 ? "cause" : "causes")}");

    private double[] Fill(int planes, Func<int, int, int, double> value)
    {
        var values = new double[planes * PlaneSize];
        for (int c = 0, i = 0; c < planes; c++)
        {
            for (int t = 0; t < Years.Count; t++)
            {
                for (int a = 0; a < Ages.Count; a++)
                {
                    values[i++] = value(a, t, c);
                }
            }
        }

        return values;
    }
}
