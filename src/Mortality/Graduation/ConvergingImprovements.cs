using Mortality.Numerics;

namespace Mortality.Graduation;

/// <summary>Yearly falls in mortality that start from the latest ones and converge to a long-term rate.</summary>
/// <remarks>
/// With an initial fall i0(x) and a long-term rate L(x), the fall t years on is L + (i0 - L)(1 - 3s² + 2s³),
/// where s = min(t / n, 1). This is the library's own definition, and not any institute's model.
/// </remarks>
public sealed record ConvergingImprovements
{
    /// <summary>Improvements that converge to <paramref name="longTermRate"/>, such as 0.015 for 1.5% a year.</summary>
    public ConvergingImprovements(double longTermRate) => LongTermRate = longTermRate;

    /// <summary>
    /// The yearly fall in q that is reached in the end, at ages up to the start of <see cref="Taper"/>.
    /// </summary>
    public double LongTermRate
    {
        get;
        init =>
            field = value is > -1 and < 1
                ? value
                : throw new ArgumentOutOfRangeException(
                    nameof(LongTermRate),
                    Invariant($"LongTermRate is {value}. It must be between -1 and 1, such as 0.015 for 1.5% a year."));
    }

    /// <summary>The years n that convergence takes; 20 by default.</summary>
    public int Period { get; init => field = Require.Between(value, 1, 200, nameof(Period)); } = 20;

    /// <summary>
    /// The ages between which the long-term rate falls in a straight line to 0; 85 and 110 by default.
    /// </summary>
    public (int From, int To) Taper
    {
        get;
        init => field = (
            Require.Between(value.From, 0, AgeGrid.OldestAge - 2, "The first age of Taper"),
            Require.Between(value.To, value.From + 1, AgeGrid.OldestAge - 1, "The last age of Taper"));
    } = (85, 110);

    /// <summary>
    /// Starts from the falls in q of the last fitted year of <paramref name="surface"/>. Earlier years keep the
    /// surface's own.
    /// </summary>
    /// <remarks>
    /// Above the surface's ages the initial fall goes in a straight line to 0 at the end of the taper.
    /// </remarks>
    public ImprovementScale From(GraduatedSurface surface)
    {
        ArgumentNullException.ThrowIfNull(surface);
        YearRange years = surface.FittedYears;
        UltimateTable[] tables = [.. years.Select(year => surface.InYear(year).ToTable())];
        double Fall(int age, int year) =>
            1
            - tables[years.IndexOf(year)].DeathProbability(age)
                / tables[years.IndexOf(year - 1)].DeathProbability(age);
        return Build(tables[0].Ages, new(years.First + 1, years.Last), Fall, tables[^1].Warnings);
    }

    /// <summary>
    /// Starts from the falls of <paramref name="initial"/> in <paramref name="year"/>. Its earlier years are kept.
    /// </summary>
    /// <inheritdoc cref="From(GraduatedSurface)" path="/remarks"/>
    public ImprovementScale From(ImprovementScale initial, int year)
    {
        ArgumentNullException.ThrowIfNull(initial);
        int first = initial.Years?.First ?? year;
        return Build(
            initial.Ages,
            new(first, Require.Between(year, first, 9999 - Period)),
            initial.Improvement,
            initial.Warnings);
    }

    /// <summary>The name and value of each property.</summary>
    public override string ToString() => RecordText.Of(this, PrintMembers);

    /// <summary>1 up to <paramref name="from"/>, and then a straight line to 0 at <paramref name="to"/>.</summary>
    private static double Fading(int age, int from, int to) =>
        age <= from ? 1 : Math.Max(0, (double)(to - age) / (to - from));

    private ImprovementScale Build(
        AgeGrid ages,
        YearRange past,
        Func<int, int, double> fall,
        IReadOnlyList<MortalityWarning> warnings)
    {
        int oldest = ages[^1].Start;
        double Past(int age, int year) => fall(Math.Min(age, oldest), year) * Fading(age, oldest, Taper.To);
        double Improvement(int age, int year)
        {
            if (year <= past.Last)
            {
                return Past(age, year);
            }

            double longTerm = LongTermRate * Fading(age, Taper.From, Taper.To);
            double s = (double)(year - past.Last) / Period;
            return longTerm + (Past(age, past.Last) - longTerm) * (1 - 3 * s * s + 2 * s * s * s);
        }

        string name = Invariant(
            $"Improvements from {past.Last}, converging to {100 * LongTermRate:G4}% in {Period} years");
        return new(name, ages.Start, Math.Max(oldest, Taper.To), new(past.First, past.Last + Period), Improvement)
        {
            Notes =
                oldest < Taper.To
                    ?
                    [
                        Invariant(
                            $"Above age {oldest} the initial improvement falls in a straight line to 0 at {Taper.To}."),
                    ]
                    : [],
            Warnings = warnings,
        };
    }
}
