using Mortality.Numerics;

namespace Mortality.Exposure;

/// <summary>Deaths and exposure with their age definition, and the estimates that follow from them.</summary>
/// <remarks>
/// A null year pools all years, and a null cause all causes. In a study by amount the intervals are approximate: deaths and exposure
/// are counted in units of sum(amount² × time) / sum(amount × time), which gives them the variance of a Poisson count.
/// </remarks>
public sealed class Experience
{
    private readonly double[]? initialExposure;

    /// <summary>The experience of counts of lives that are already tabulated, such as a census. It has no exact initial exposure.</summary>
    public Experience(MortalityData data, AgeDefinition ageDefinition = AgeDefinition.LastBirthday)
        : this(data ?? throw new ArgumentNullException(nameof(data)), Require.Defined(ageDefinition), null, null)
    {
    }

    internal Experience(MortalityData data, AgeDefinition ageDefinition, double[]? initialExposure, double[]? exposureBySquaredAmount) =>
        (Data, AgeDefinition, this.initialExposure, ExposureBySquaredAmount) = (data, ageDefinition, initialExposure, exposureBySquaredAmount ?? data.ExposureCells);

    /// <summary>Deaths and central exposure, for models and life tables. Its notes say what was left out.</summary>
    public MortalityData Data { get; }

    /// <summary>What the ages mean, and so which exact age each estimate belongs to.</summary>
    public AgeDefinition AgeDefinition { get; }

    /// <summary>The sum of amount² × time in each cell, to which the variance of the deaths is proportional.</summary>
    internal double[] ExposureBySquaredAmount { get; }

    /// <summary>The ages <paramref name="first"/> to <paramref name="last"/>, as in <see cref="MortalityData.SelectAges"/>.</summary>
    public Experience SelectAges(int first, int last) => Cut(Data.SelectAges(first, last));

    /// <summary>The years <paramref name="first"/> to <paramref name="last"/>, both included.</summary>
    public Experience SelectYears(int first, int last) => Cut(Data.SelectYears(first, last));

    /// <summary>The number of deaths, or their amount.</summary>
    public double Deaths(int age, int? year = null, string? cause = null) =>
        Pool(year, t => cause is null ? Data.Deaths(age, t) : Data.Deaths(age, t, cause));

    /// <summary>The years lived under observation.</summary>
    public double CentralExposure(int age, int? year = null) => Pool(year, t => Data.Exposure(age, t));

    /// <summary>The central exposure plus, for each death, the time from the death to the end of its rate interval.</summary>
    /// <remarks>That time goes to the cell of the death, even where it runs past the year or the study.</remarks>
    /// <exception cref="InvalidOperationException">The experience was not made from dated lives.</exception>
    public double InitialExposure(int age, int? year = null) => initialExposure is null
        ? throw new InvalidOperationException("The exact initial exposure needs the dates of death. Use ApproximateInitialExposure, or run an ExposureStudy.")
        : Pool(year, t => initialExposure[Data.Layout.Find(age, t)]);

    /// <summary>The central exposure plus half the deaths.</summary>
    public double ApproximateInitialExposure(int age, int? year = null) => CentralExposure(age, year) + Deaths(age, year) / 2;

    /// <summary>The Poisson estimate of the force of mortality, deaths over central exposure, at <see cref="RateIntervals.ForceAge"/>.</summary>
    /// <exception cref="MissingDataException">There is no exposure.</exception>
    public RateEstimate Force(int age, int? year = null, string? cause = null, double level = 0.95)
    {
        double unit = AmountUnit(age, year);
        return Estimators.Poisson(Deaths(age, year, cause) / unit, CentralExposure(age, year) / unit, level);
    }

    /// <summary>The binomial estimate of the one-year death probability, deaths over initial exposure, at <see cref="RateIntervals.ProbabilityAge"/>.</summary>
    /// <remarks>The initial exposure is exact for dated lives and approximate otherwise. The probability of one cause is crude.</remarks>
    /// <exception cref="MissingDataException">There is no exposure.</exception>
    /// <exception cref="InvalidOperationException">The deaths exceed the initial exposure, as when a lone life enters late and dies.</exception>
    public RateEstimate DeathProbability(int age, int? year = null, string? cause = null, double level = 0.95)
    {
        double unit = AmountUnit(age, year), deaths = Deaths(age, year, cause);
        double lives = initialExposure is null ? ApproximateInitialExposure(age, year) : InitialExposure(age, year);
        return deaths <= lives * (1 + 1e-14)
            ? Estimators.Binomial(Math.Min(deaths, lives) / unit, lives / unit, level)
            : throw new InvalidOperationException(Invariant(
                $"{Describe(age, year)} has {deaths} deaths on an initial exposure of {lives:G6}, which is no probability. Use Force(...).ToProbability()."));
    }

    /// <summary>The deaths against those that the exposure would give at the table's force of mortality, -log(1 - q).</summary>
    /// <remarks>The force is averaged over each rate interval. Ages that the table lacks are left out of both sides, and counted in the notes.</remarks>
    public ActualToExpected Against(UltimateTable table, double level = 0.95)
    {
        ArgumentNullException.ThrowIfNull(table);
        return ActualToExpected.Of(this, StandardRates.Of(table), level);
    }

    /// <summary>The deaths against those that the exposure would give at all-cause <paramref name="rates"/>, such as a population's or an improved table's.</summary>
    /// <remarks>Cells that have no rate are left out of both sides, and counted in the notes.</remarks>
    public ActualToExpected Against(MortalityRates rates, double level = 0.95)
    {
        ArgumentNullException.ThrowIfNull(rates);
        return ActualToExpected.Of(this, StandardRates.Of(rates), level);
    }

    /// <summary>Each age that has deaths or exposure, over all years, with its force of mortality.</summary>
    public override string ToString()
    {
        var table = new TextTable($"{Data.Info.Name}: {Data.Years}, age {AgeDefinition.Words()}", "age", "deaths", "exposure", "force", "95% from", "to");
        foreach (AgeGroup group in Data.Ages)
        {
            int age = group.Start;
            if (!Data.Years.All(year => Data.HasDeaths(age, year) && Data.HasExposure(age, year)))
            {
                table.Add(group, "missing");
            }
            else if (CentralExposure(age) > 0)
            {
                RateEstimate force = Force(age);
                table.Add(group, Deaths(age), CentralExposure(age), force.Value, force.Lower, force.Upper);
            }
            else if (Deaths(age) > 0)
            {
                table.Add(group, Deaths(age), 0);
            }
        }

        return table.ToString(Data.Info.Notes.Select(note => note.ToString()));
    }

    /// <summary>The experience of bare data, with the age definition that its notes give.</summary>
    /// <exception cref="ArgumentException">The notes say that the deaths are amounts.</exception>
    internal static Experience OfCounts(MortalityData data)
    {
        ArgumentNullException.ThrowIfNull(data);
        bool Noted(string text) => data.Info.Notes.Any(note => note.Text == text);
        if (Noted(Tally.WeightedNote))
        {
            throw new ArgumentException(
                "The deaths are amounts, whose variance is not that of counts. Give the Experience from ExposureStudy.Run, not its Data.",
                nameof(data));
        }

        return new(data, Enum.GetValues<AgeDefinition>().FirstOrDefault(definition => definition.Notes(0).Any(note => Noted(note.Text))));
    }

    private Experience Cut(MortalityData part)
    {
        double[]? initial = initialExposure is null ? null : Data.Layout.Cut(initialExposure, part.Layout);
        return new(part, AgeDefinition, initial, Data.Layout.Cut(ExposureBySquaredAmount, part.Layout));
    }

    private double Pool(int? year, Func<int, double> value) => year is int one ? value(one) : Data.Years.Sum(value);

    /// <summary>The amount that counts as one life; 1 in a study by lives.</summary>
    private double AmountUnit(int age, int? year) => CentralExposure(age, year) is > 0 and var exposure
        ? Pool(year, t => ExposureBySquaredAmount[Data.Layout.Find(age, t)]) / exposure
        : throw new MissingDataException($"{Describe(age, year)} has no exposure, so it has no estimate. Choose an age and year that were observed.");

    private string Describe(int age, int? year) => Invariant($"Age {age} in {(year is int one ? new YearRange(one, one) : Data.Years)}");
}
