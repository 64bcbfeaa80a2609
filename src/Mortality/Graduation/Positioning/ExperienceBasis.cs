using Mortality.Exposure;
using Mortality.Numerics;

namespace Mortality.Graduation;

/// <summary>
/// Rates for insured lives: the book's own level, with a national forecast's improvements and its shares by cause.
/// </summary>
/// <remarks>
/// m(x, t, cause) = factor(x) × national m(x, t, cause). The factors do not change with the year, so the book improves
/// exactly as the nation does. On the book's own exposure they expect its own deaths, or their credible number.
/// </remarks>
public sealed class ExperienceBasis
{
    /// <summary>The factor at each single age from 0.</summary>
    private readonly double[] factors;

    internal ExperienceBasis(Position position, MortalityRates forecast, string[] notes)
    {
        (double youngest, double oldest) = position.Cells.CoreAges();
        factors = Factors(position, youngest, oldest);
        Position = position;
        Level = position.Level;
        LevelUncertainty = position.LevelUncertainty;
        string reach = Invariant($"The book expects 99% of its deaths at ages {(int)youngest} to {(int)oldest}. ")
            + "Other ages take the factor of the nearest.";
        Notes = ValueList.Of([reach, .. notes, .. position.Notes]);
        Warnings = position.Warnings;
        Rates = Apply(forecast);
    }

    internal ExperienceBasis(CredibleRatio ratio, MortalityRates forecast)
    {
        factors = [.. Enumerable.Repeat(ratio.Value, AgeGrid.OldestAge + 1)];
        Level = ratio.Estimate();
        LevelUncertainty = ratio.LevelUncertainty;
        Notes = ValueList.Of([
            Invariant(
                $"The experience has a credibility of {ratio.Credibility:G3}, and its ratio serves at every age."),
        ]);
        Warnings = ratio.Warnings;
        Rates = Apply(forecast);
    }

    /// <summary>
    /// The book's rates, on the ages, years and causes of the forecast. They go into a valuation basis or a scenario
    /// like any others.
    /// </summary>
    public MortalityRates Rates { get; }

    /// <summary>
    /// The book's deaths over those expected at national rates, after any credibility, with a 95% interval.
    /// </summary>
    public RateEstimate Level { get; }

    /// <summary>
    /// The standard deviation of the logarithm of the level, for capital. With 2,500 deaths it is 0.02.
    /// </summary>
    public double LevelUncertainty { get; }

    /// <summary>
    /// The fit behind the factors, with its actual against expected and its tests; null for a basis from a
    /// <see cref="CredibleRatio"/>.
    /// </summary>
    public Position? Position { get; }

    /// <summary>What was left out or assumed.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>
    /// The warnings that bear on the level. <see cref="Rates"/> carries them beside the forecast's own.
    /// </summary>
    public IReadOnlyList<MortalityWarning> Warnings { get; }

    /// <summary>The book's rate over the nation's at an age last birthday.</summary>
    public double Factor(int age) => factors[Require.Between(age, 0, AgeGrid.OldestAge)];

    /// <summary>
    /// The same factors on other national rates, such as a refitted forecast or a simulated path. Nothing is fitted
    /// again.
    /// </summary>
    /// <param name="forecast">
    /// Rates on any ages, years and causes. A group takes the mean factor of its ages, and an open one that of its
    /// first.
    /// </param>
    /// <param name="levelShock">
    /// A standard normal value z, which multiplies every rate by exp(z × <see cref="LevelUncertainty"/>).
    /// </param>
    public MortalityRates Apply(MortalityRates forecast, double levelShock = 0)
    {
        ArgumentNullException.ThrowIfNull(forecast);
        const double LargestShock = 40;
        if (!(Math.Abs(levelShock) <= LargestShock))
        {
            throw new ArgumentOutOfRangeException(
                nameof(levelShock),
                Invariant($"levelShock is {levelShock}. It must be a number of standard deviations, ")
                + "such as 2.576 for 99.5%.");
        }

        double shock = Math.Exp(levelShock * LevelUncertainty);
        double[] byGroup = [.. forecast.Ages.Select(group => shock * GroupFactor(factors, group))];
        Layout layout = forecast.Layout;
        double[] rates = [.. forecast.RateCells];
        for (int first = 0; first < rates.Length; first += byGroup.Length)
        {
            for (int a = 0; a < byGroup.Length; a++)
            {
                bool certain =
                    forecast.Forms is not null
                    && forecast.FormAt((first + a) % layout.PlaneSize) == RateForm.CertainDeath;
                rates[first + a] *= certain ? 1 : byGroup[a];
            }
        }

        MortalityRates result = forecast.Derive(layout, rates);
        return Warnings.Count == 0 ? result : result.WithWarnings(Warnings);
    }

    /// <summary>The level, its uncertainty, and the factor at every tenth age.</summary>
    public override string ToString()
    {
        string method = Position is null ? "credibility" : Position.Method.ToString();
        var table = new TextTable(Invariant($"Basis by {method}: level {Level} of national rates"), "age", "factor");
        for (int age = 20; age <= 100; age += 10)
        {
            table.Add(age, Invariant($"{Factor(age):F3}"));
        }

        return table.ToString([.. Notes, .. Warnings.Lines()]);
    }

    private static double GroupFactor(double[] factors, AgeGroup group) =>
        group.Width is 1 or double.PositiveInfinity
            ? factors[group.Start]
            : factors[group.Start..group.End!.Value].Average();

    /// <summary>
    /// The positioned rate over the standard's in the years of the experience, held flat beyond the book's ages.
    /// </summary>
    private static double[] Factors(Position position, double youngest, double oldest)
    {
        PositionCells cells = position.Cells;
        (int Age, double Factor)[] known =
        [
            .. from age in Enumerable.Range((int)youngest, (int)oldest - (int)youngest + 1)
               let standard = cells.MeanStandard(age + 0.5)
               where standard > 0
               select (age, position.Factor(standard)),
        ];
        double[] factors = [.. Enumerable.Range(0, AgeGrid.OldestAge + 1)
            .Select(age => known.Length == 0 ? 1 : known.MinBy(near => Math.Abs(near.Age - age)).Factor)];

        // Holding the ends flat moves the total a little, so it is put back.
        double expected = cells.Cells.Sum(cell => cell.Exposure * cell.Rate * factors[(int)cells.MidAge(cell.Age)]);
        double scale = position.Level.Value * cells.Comparison.Expected / expected;
        return Array.ConvertAll(factors, factor => scale * factor);
    }
}
