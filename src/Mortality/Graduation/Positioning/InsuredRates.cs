using Mortality.Exposure;

namespace Mortality.Graduation;

/// <summary>
/// Joins the level of a book or of a table to a nation's improvements and causes, so that scenarios by cause work on
/// insured lives.
/// </summary>
public static class InsuredRates
{
    /// <summary>
    /// Positions the book on the national rates of its own years, and carries that position into the forecast.
    /// </summary>
    /// <param name="experience">The book's deaths and exposure, of one sex. Its causes are not used.</param>
    /// <param name="national">The nation's rates in the years of the experience.</param>
    /// <param name="forecast">
    /// The nation's future rates by cause; by default <paramref name="national"/> itself. If it adjoins them, on the
    /// same ages and causes, it also stands in for them in the book's later years.
    /// </param>
    /// <param name="positioning">The method and any credibility; by default automatic, with none.</param>
    /// <exception cref="ArgumentException">There are too few deaths. The message names a simpler method.</exception>
    /// <exception cref="MissingDataException">The national rates have none of the book's ages and years.</exception>
    public static ExperienceBasis ToBasis(
        this Experience experience,
        MortalityRates national,
        MortalityRates? forecast = null,
        Positioning? positioning = null)
    {
        ArgumentNullException.ThrowIfNull(experience);
        ArgumentNullException.ThrowIfNull(national);
        forecast ??= national;
        bool continues =
            forecast.Years.First == national.Years.Last + 1
            && experience.Data.Years.Last > national.Years.Last
            && forecast.Ages.Equals(national.Ages)
            && forecast.Layout.Causes.SameNamesAs(national.Layout.Causes);
        Position position = (positioning ?? new()).Fit(
            experience,
            continues ? national.FollowedBy(forecast) : national);
        string[] notes =
            continues && position.Cells.Cells.Any(cell => cell.Year > national.Years.Last)
                ?
                [
                    Invariant($"The national rates end in {national.Years.Last}, ")
                    + "so the book's later years are compared with the forecast.",
                ]
                : [];
        return new(position, forecast, notes);
    }

    /// <summary>
    /// The same on the observed rates of <paramref name="national"/> data, which is refused if it is of another sex
    /// than the book.
    /// </summary>
    /// <inheritdoc cref="ToBasis(Experience, MortalityRates, MortalityRates?, Positioning?)"/>
    public static ExperienceBasis ToBasis(
        this Experience experience,
        MortalityData national,
        MortalityRates? forecast = null,
        Positioning? positioning = null)
    {
        ArgumentNullException.ThrowIfNull(experience);
        ArgumentNullException.ThrowIfNull(national);
        return (experience.Data.Info.Sex, national.Info.Sex) is (Sex.Female, Sex.Male) or (Sex.Male, Sex.Female)
            ? throw new ArgumentException(
                $"The experience is {experience.Data.Info.Sex} and the national data is {national.Info.Sex}. "
                + "Give the same sex, or give national.Rates if this is meant.",
                nameof(national))
            : experience.ToBasis(national.Rates, forecast, positioning);
    }

    /// <summary>
    /// A table's rates with the nation's improvements and causes: m(x, t, c) = table m(x) × national m(x, t, c) /
    /// national m(x, base year).
    /// </summary>
    /// <param name="table">A standard or graduated table.</param>
    /// <param name="national">
    /// Rates by cause that include the base year, such as a model's fitted rates followed by its forecast. Observed
    /// rates pass the noise of that one year on to every other.
    /// </param>
    /// <param name="baseYear">
    /// The year whose mortality the table describes. In it the causes add up to the table's own rates.
    /// </param>
    /// <returns>
    /// Rates on the table's ages and the nation's years. An age beyond the nation's takes its nearest group, with a
    /// warning.
    /// </returns>
    /// <exception cref="MissingDataException">
    /// A national rate that is needed is missing, or is 0 in the base year.
    /// </exception>
    public static MortalityRates SplitByCause(this UltimateTable table, MortalityRates national, int baseYear)
    {
        ArgumentNullException.ThrowIfNull(national);
        if (!national.Years.Contains(baseYear))
        {
            throw new ArgumentOutOfRangeException(
                nameof(baseYear),
                Invariant($"baseYear is {baseYear}, and the national rates are for {national.Years}. ")
                    + "Give rates that include it, such as fit.FittedRates.FollowedBy(forecast), "
                    + "or move the table with Improve.");
        }

        MortalityRates undivided = table.ToRates(national.Years);
        Layout layout = undivided.Layout.With(causes: national.Causes);
        int Nearest(int age) => Math.Clamp(age, national.Ages.Start, national.Ages[^1].Start);
        double[] rates = layout.Fill((a, t, c) =>
        {
            int age = layout.Ages[a].Start;

            // Certain death does not improve: the causes only share it.
            int year = age == undivided.FinalAge ? layout.Years[t] : baseYear;
            double total = national.Rate(Nearest(age), year);
            return total > 0
                ? undivided.Rate(age, baseYear)
                    * national.Rate(Nearest(age), layout.Years[t], layout.Causes[c])
                    / total
                : throw new MissingDataException(
                    Invariant($"The national rate at age {age} in {year} is 0, so it has no shares. ")
                    + "Use a model's fitted rates.");
        });

        string borrowed =
            $"take the improvements and causes of the nearest national group; the national ages are {national.Ages}.";
        MortalityWarning[] beyond =
        [
            new(Invariant($"Ages below {national.Ages.Start} {borrowed}")) { LastAge = national.Ages.Start - 1 },
            .. national.Ages.End is int end
                ? [new(Invariant($"Ages from {end} {borrowed}")) { FirstAge = end }]
                : Array.Empty<MortalityWarning>(),
        ];
        return undivided.Derive(layout, rates).WithWarnings(national.WarningSource).WithWarnings(beyond);
    }
}
