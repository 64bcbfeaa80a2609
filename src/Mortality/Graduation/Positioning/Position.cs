using Mortality.Exposure;
using Mortality.Numerics;

namespace Mortality.Graduation;

/// <summary>Where a book's mortality stands against a standard, and how well that is known.</summary>
public sealed class Position
{
    private readonly Relation relation;
    private readonly double dispersion;
    private readonly CredibleRatio? credible;

    internal Position(PositionCells cells, Relation relation, LimitedFluctuation? credibility)
    {
        Cells = cells;
        this.relation = relation;
        dispersion = cells.Dispersion(relation.Rate);
        credible = credibility?.Fit(cells.Deaths, cells.Expected, dispersion, []);
        Level = credible?.Estimate() ?? Estimators.Poisson(cells.Deaths / dispersion, cells.Expected / dispersion);
        LevelUncertainty = credible?.LevelUncertainty ?? Math.Sqrt(dispersion / cells.Deaths);
        Notes = ValueList.Of([.. OwnNotes(), .. ActualToExpected.Notes]);
        Warnings = ActualToExpected.Warnings.InEveryYear().Concat(OwnWarnings()).Once();
    }

    /// <summary>The method that was used; never <see cref="PositioningMethod.Automatic"/>.</summary>
    public PositioningMethod Method => relation.Method;

    /// <summary>The ratio, or alpha and beta, before any credibility.</summary>
    public IReadOnlyList<FittedParameter> Parameters => ValueList.Of(relation.Parameters);

    /// <summary>
    /// The book's deaths over those that the standard expects, after any credibility, with a 95% interval.
    /// </summary>
    public RateEstimate Level { get; }

    /// <summary>
    /// The standard deviation of the logarithm of <see cref="Level"/>: 1 / sqrt(deaths), or more if the years differ by
    /// more than chance.
    /// </summary>
    public double LevelUncertainty { get; }

    /// <summary>The weight Z of the book's own experience; 1 unless credibility was asked for.</summary>
    public double Credibility => credible?.Credibility ?? 1;

    /// <summary>The deviance of the deaths by age: binomial for Brass, and otherwise Poisson.</summary>
    public double Deviance => Method == PositioningMethod.Brass ? BinomialDeviance() : Graduated.Deviance;

    /// <summary>The experience beside the standard, before positioning.</summary>
    public ActualToExpected ActualToExpected => Cells.Comparison;

    /// <summary>
    /// The positioned rates by age over the years of the experience, for their tests, their chart or their table.
    /// </summary>
    public GraduatedRates Graduated => field ??= ByAge();

    /// <summary>What was left out or assumed.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>The warnings of the experience, of the standard and of the fit.</summary>
    public IReadOnlyList<MortalityWarning> Warnings { get; }

    internal PositionCells Cells { get; }

    /// <summary>
    /// The fitted formula applied to each age and year of <paramref name="standard"/>. Causes keep their shares.
    /// </summary>
    /// <remarks>
    /// A slope beta also multiplies the standard's improvements by beta. <see cref="ExperienceBasis"/> keeps them as
    /// they are.
    /// </remarks>
    public MortalityRates Apply(MortalityRates standard)
    {
        ArgumentNullException.ThrowIfNull(standard);
        Layout layout = standard.Layout;
        double[] factors = layout.FillPlane(
            (a, t) =>
                standard.FormAt(layout.At(a, t)) == RateForm.CertainDeath
                    ? 1
                    : Factor(layout.SumCauses(standard.RateCells, layout.At(a, t))));
        double[] rates = layout.Fill((a, t, c) => standard.RateCells[layout.At(a, t, c)] * factors[layout.At(a, t)]);
        return standard.Derive(layout, rates).WithWarnings(Warnings);
    }

    /// <summary>
    /// The fitted formula applied to each age of <paramref name="standard"/>. A probability of 1 stays 1.
    /// </summary>
    public UltimateTable Apply(UltimateTable standard)
    {
        ArgumentNullException.ThrowIfNull(standard);
        double Positioned(int age) =>
            standard.DeathProbability(age) == 1 ? 1 : -Accurate.ExpM1(-Rate(standard.CentralRate(age)));
        return new(
            $"{standard.Name}, positioned",
            standard.Ages.Start,
            standard.Ages.Select(group => Positioned(group.Start)))
        {
            Description = Summary(),
            Notes = [.. standard.Notes.Union(Notes)],
            Warnings = [.. standard.Warnings.Concat(Warnings).BearingOn(standard.Ages)],
        };
    }

    /// <summary>The method, the level and the parameters.</summary>
    public override string ToString() =>
        string.Join(
            '\n',
            [Summary(), .. Parameters.Select(parameter => parameter.ToString()), .. Notes, .. Warnings.Lines()]);

    /// <summary>The book's rate over the standard's, where that is <paramref name="standard"/>.</summary>
    internal double Factor(double standard) => standard == 0 ? Level.Value : Rate(standard) / standard;

    private double Rate(double standard) => Credibility * relation.Rate(standard) + (1 - Credibility) * standard;

    private string Summary() =>
        Invariant($"Positioned by {Method} on {ActualToExpected.Standard.Name}: level {Level}, ")
        + Invariant($"from {Cells.Deaths:G6} deaths");

    private IEnumerable<string> OwnNotes()
    {
        if (Math.Abs(Cells.Unit - 1) > 1e-9)
        {
            yield return Invariant(
                $"The experience is by amounts, and its deaths are counted in units of {Cells.Unit:G6}.");
        }

        if (Credibility < 1)
        {
            yield return Invariant(
                $"The experience has a credibility of {Credibility:G3}; the rest of the weight is on the standard.");
        }

        if (dispersion > 1)
        {
            yield return "The level differs between years by more than chance, "
                + Invariant($"so its error is widened {Math.Sqrt(dispersion):G3} times. ")
                + "If it has a trend, or late deaths are not yet reported, use SelectYears.";
        }

        if (Method != PositioningMethod.Ratio
            && Cells.Cells.Where(cell => cell.Rate == 0).ToArray() is { Length: > 0 } zeros)
        {
            yield return "Cells whose standard rate is 0 were left out of the line: "
                + $"{ActualToExpected.Describe(zeros)}.";
        }
    }

    private IEnumerable<MortalityWarning> OwnWarnings()
    {
        if (relation.Slope <= 0)
        {
            yield return new(
                Invariant($"The positioned rates fall where the standard's rise: beta is {relation.Slope:G3}. ")
                + "Use PositioningMethod.Ratio.");
        }

        // Within an open group the rate is that of the nation's mix of ages, which need not be the book's.
        const double MaterialShare = 0.1;
        AgeGroup last = ActualToExpected.Standard.Ages[^1];
        double share = ActualToExpected.SelectAges(last.Start, AgeGrid.OldestAge).Expected / ActualToExpected.Expected;
        if (last.IsOpen && share > MaterialShare && Cells.Cells[^1].Age > last.Start)
        {
            yield return new(
                Invariant($"{100 * share:0}% of the expected deaths are in the standard's open group {last}, ")
                + "which has one rate for all its ages. "
                    + "The level then depends on the book's mix of those ages. "
                    + "Close the standard with CloseWithKannisto.");
        }
    }

    private GraduatedRates ByAge()
    {
        Observations ages = Cells.ByAge();

        // At an age with exposure the rate is the mean over its years, so that it expects the deaths that the fit does.
        Dictionary<double, (double Rate, double Standard)> exposed = Cells
            .Cells.Where(cell => cell.Exposure > 0)
            .GroupBy(cell => cell.Age)
            .ToDictionary(
                age => ages.MidAge(ages.Ages[ages.Ages.IndexOf(age.Key)]),
                age => (Mean(age, cell => Rate(cell.Rate)), Mean(age, cell => cell.Rate)));
        (double Rate, double Standard) At(double age)
        {
            if (exposed.TryGetValue(age, out (double, double) known))
            {
                return known;
            }

            return Cells.MeanStandard(age) is var standard and >= 0
                ? (Rate(standard), standard)
                : throw new MissingDataException(
                    Invariant(
                        $"The standard has no rate at age {(int)age}. Use ForAges to keep to the ages that it has."));
        }

        double StandardError(double age)
        {
            if (credible is not null && Method == PositioningMethod.Ratio)
            {
                return LevelUncertainty;
            }

            // The error of the line, and the distance that credibility moved the rate from it.
            double standard = At(age).Standard;
            double moved = standard > 0 ? Math.Log(Rate(standard) / relation.Rate(standard)) : 0;
            return double.Hypot(Math.Sqrt(dispersion) * relation.LogStandardError(standard), moved);
        }

        string name = Invariant($"{Method} positioning");
        return new(
            ages,
            new Curve(name, age => Math.Log(At(age).Rate), StandardError, Credibility * relation.Parameters.Length)
            {
                Parameters = relation.Parameters,
                Extrapolates = false,
                Notes = [.. Notes],
                Warnings = [.. Warnings],
            });
    }

    private static double Mean(IEnumerable<ActualToExpected.Cell> cells, Func<ActualToExpected.Cell, double> value) =>
        cells.Sum(cell => cell.Exposure * value(cell)) / cells.Sum(cell => cell.Exposure);

    /// <summary>
    /// The deviance of the deaths plus that of the survivors, out of the central exposure plus half the deaths.
    /// </summary>
    private double BinomialDeviance() => Cells.Cells.Where(cell => cell.Rate > 0).GroupBy(cell => cell.Age).Sum(age =>
    {
        double deaths = age.Sum(cell => cell.Deaths);
        double lives = age.Sum(cell => cell.Exposure) + deaths / 2;
        double expected = age.Sum(cell => -(cell.Exposure + cell.Deaths / 2) * Accurate.ExpM1(-Rate(cell.Rate)));
        return (
                Likelihood.Deviance(deaths, expected)
                + Likelihood.Deviance(Math.Max(0, lives - deaths), lives - expected)
            ) / Cells.Unit;
    });
}
