using Mortality.Numerics;

namespace Mortality;

/// <summary>One-year death probabilities q by age and calendar year.</summary>
public sealed class GenerationalTable : StandardTable
{
    private readonly double[][] rows;

    /// <summary>
    /// Builds a table by asking <paramref name="probability"/> for each age and each of <paramref name="years"/>.
    /// </summary>
    public GenerationalTable(
        string name, int firstAge, int lastAge, YearRange years, Func<int, int, double> probability)
        : base(name)
    {
        ArgumentNullException.ThrowIfNull(probability);
        Ages = AgeGrid.SingleYears(firstAge, lastAge, open: false);
        Years = years;
        double Checked(int age, int year) =>
            Require.Probability(probability(age, year), Invariant($"The death probability at age {age} in {year}"));
        rows = [.. years.Select(year => Ages.Select(group => Checked(group.Start, year)).ToArray())];
    }

    /// <summary>The single ages of the table.</summary>
    public AgeGrid Ages { get; }

    /// <summary>The calendar years.</summary>
    public YearRange Years { get; }

    /// <summary>
    /// The probability that a life of exact <paramref name="age"/> at the start of <paramref name="year"/> dies in it.
    /// </summary>
    public double DeathProbability(int age, int year) => rows[Years.IndexOf(year)][Ages.IndexOf(age)];

    /// <summary>The probabilities of one calendar year.</summary>
    public UltimateTable ForYear(int year) =>
        new(Invariant($"{Name}, {year}"), Ages.Start, rows[Years.IndexOf(year)])
        {
            Description = Description,
            Notes = Notes,
            Warnings = Warnings.BearingOn(Ages, new(year, year)),
        };

    /// <summary>
    /// Rates -log(1 - q), whose cohort tables follow each generation. Tables and values made from them keep this
    /// table's q.
    /// </summary>
    /// <remarks>The first age with q = 1 in every year becomes <see cref="MortalityRates.FinalAge"/>.</remarks>
    public MortalityRates ToRates()
    {
        int closing = Enumerable.Range(0, Ages.Count)
            .FirstOrDefault(a => Array.TrueForAll(rows, row => row[a] == 1), -1);
        AgeGrid ages = closing < 0 ? Ages : AgeGrid.SingleYears(Ages.Start, Ages[closing].Start, open: true);
        var layout = new Layout(ages, Years, CauseList.Undivided);
        UltimateTable[] tables = [.. Years.Select(ForYear)];
        static RateForm Form(double q) => q == 1 ? RateForm.CertainDeath : RateForm.Force;
        RateForm[] forms = [.. rows.SelectMany(row => row.Take(ages.Count)).Select(Form)];
        return new MortalityRates(
            layout, layout.FillPlane((a, t) => tables[t].CentralRate(ages[a].Start)),
            forms: forms).WithWarnings(Warnings);
    }

    /// <summary>The probability at every age, in up to five evenly spaced years.</summary>
    public override string ToString()
    {
        int[] shown = [.. Enumerable.Range(0, 5).Select(i => Years[i * (Years.Count - 1) / 4]).Distinct()];
        var table = new TextTable(Name, ["age", .. shown.Select(year => Invariant($"{year}"))]);
        foreach (AgeGroup group in Ages)
        {
            table.Add([group, .. shown.Select(year => (object)DeathProbability(group.Start, year))]);
        }

        return table.ToString([.. Notes, .. Warnings.Lines()]);
    }
}
