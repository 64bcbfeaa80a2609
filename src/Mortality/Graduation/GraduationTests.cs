using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Mortality.Exposure;
using Mortality.Numerics;

namespace Mortality.Graduation;

/// <summary>
/// The standard tests of a graduation or a standard table, on the deviations z = (actual - expected) / sqrt(expected)
/// by age.
/// </summary>
/// <remarks>
/// A small p-value is evidence against the rates. Only the chi-square test allows for the parameters that were fitted.
/// </remarks>
public sealed class GraduationTests
{
    private static readonly double[] Cuts = [-2, -1, 0, 1, 2];

    private readonly string name;

    internal GraduationTests(
        string name,
        IEnumerable<(double Actual, double Expected)> ages,
        double parameters,
        double leastExpected)
    {
        this.name = name;
        (double Actual, double Expected)[] single = [.. ages];
        List<(double Actual, double Expected)> cells = Pool(single, Require.NonNegative(leastExpected));
        int n = cells.Count;
        DegreesOfFreedom = n - parameters;
        if (n < 3 || DegreesOfFreedom < 1)
        {
            throw new InvalidOperationException(
                Invariant($"The tests need {Math.Max(3, Math.Ceiling(parameters + 1))} groups of ages that each ")
                + Invariant($"expect {leastExpected} deaths, and there are {n}. ")
                    + (n < single.Length ? "Lower leastExpected, or compare" : "Compare")
                    + " the total with Experience.Against.");
        }

        double[] z = [.. cells.Select(cell => (cell.Actual - cell.Expected) / Math.Sqrt(cell.Expected))];
        Deviations = ValueList.Of(z);
        DeviationCounts = ValueList.Of(
            Enumerable
                .Range(0, Cuts.Length + 1)
                .Select(band => z.Count(value => Cuts.Count(cut => value > cut) == band)));

        double squares = z.Sum(value => value * value);
        ChiSquare = new(squares, Tail.ChiSquared(squares, DegreesOfFreedom));

        int positive = z.Count(value => value > 0);
        int negative = n - positive;
        Signs = new(positive, Math.Min(1, 2 * Binomial.CDF(0.5, n, Math.Min(positive, negative))));

        int groups = Enumerable.Range(0, n).Count(i => z[i] > 0 && (i == 0 || z[i - 1] <= 0));
        PositiveGroups = new(groups, GroupsAtMost(groups, positive, negative));

        int runs = 1 + Enumerable.Range(1, n - 1).Count(i => z[i] > 0 != z[i - 1] > 0);
        Runs = new(runs, RunsAtMost(runs, positive, negative));

        double cumulative =
            cells.Sum(cell => cell.Actual - cell.Expected) / Math.Sqrt(cells.Sum(cell => cell.Expected));
        CumulativeDeviation = new(cumulative, Tail.ChiSquared(cumulative * cumulative, 1));

        double r = Autocorrelation(z);
        SerialCorrelation = new(r, Normal.CDF(0, 1, -r * Math.Sqrt(n)));
        PearsonSerialCorrelation =
            Correlation.Pearson(z[..^1], z[1..]) is var pearson && double.IsFinite(pearson) ? pearson : 0;

        string?[] notes =
        [
            n < single.Length
                ? Invariant($"The {single.Length} ages were pooled into {n} groups that each expect {leastExpected} ")
                    + "deaths or more."
                : null,
            cells.Exists(cell => cell.Expected < 1)
                ? "Some ages expect less than one death, so the p-values are rough. Raise leastExpected."
                : null,
            parameters > 0 ? "A fitted level forces the cumulative deviation to about 0." : null,
        ];
        Notes = ValueList.Of(notes.OfType<string>());
    }

    /// <summary>The deviation z of each age or pool of ages, youngest first.</summary>
    public IReadOnlyList<double> Deviations { get; }

    /// <summary>The number of deviations in each of the six bands that -2, -1, 0, 1 and 2 divide.</summary>
    public IReadOnlyList<int> DeviationCounts { get; }

    /// <summary>The number of deviations less the number of parameters.</summary>
    public double DegreesOfFreedom { get; }

    /// <summary>The sum of z², for the overall fit; upper tail.</summary>
    public TestOutcome ChiSquare { get; }

    /// <summary>The number of positive deviations, for a bias; two-sided binomial.</summary>
    public TestOutcome Signs { get; }

    /// <summary>Stevens's number of groups of positive deviations, for a wrong shape; exact lower tail.</summary>
    public TestOutcome PositiveGroups { get; }

    /// <summary>Wald and Wolfowitz's number of runs of either sign; exact lower tail.</summary>
    public TestOutcome Runs { get; }

    /// <summary>sum(actual - expected) / sqrt(sum expected), for a wrong level; two-sided normal.</summary>
    public TestOutcome CumulativeDeviation { get; }

    /// <summary>
    /// The mean product r of neighbouring deviations over their mean square, both about the overall mean; upper tail of
    /// r sqrt(n).
    /// </summary>
    public TestOutcome SerialCorrelation { get; }

    /// <summary>
    /// The same correlation with a mean and a variance for each of the two series, as some textbooks have it.
    /// </summary>
    public double PearsonSerialCorrelation { get; }

    /// <summary>How ages were pooled, and what limits the tests.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>Tests a standard that was not fitted to the experience, with the years pooled.</summary>
    /// <param name="comparison">The result of <see cref="Experience.Against(UltimateTable, double)"/>.</param>
    /// <param name="leastExpected">
    /// Neighbouring ages are pooled until they expect this many deaths. With 0 each age stands alone.
    /// </param>
    public static GraduationTests Of(ActualToExpected comparison, double leastExpected = 5)
    {
        ArgumentNullException.ThrowIfNull(comparison);
        IEnumerable<(double, double)> ages =
            from cell in comparison.Covered
            group cell by cell.Age into age
            let expected = age.Sum(cell => cell.Exposure * cell.Rate)
            let unit = expected > 0 ? age.Sum(cell => cell.ExposureBySquaredAmount * cell.Rate) / expected : 1
            select (age.Sum(cell => cell.Deaths) / unit, expected / unit);
        return new(comparison.Standard.Name, ages, parameters: 0, leastExpected);
    }

    /// <summary>Every test with its statistic, its p-value and its verdict at 5%.</summary>
    public override string ToString()
    {
        var table = new TextTable(
            Invariant($"Tests of {name} on {Deviations.Count} deviations"),
            "test",
            "statistic",
            "p-value",
            "at 5%");
        void Add(string test, TestOutcome result) =>
            table.Add(
                test,
                Invariant($"{Math.Round(result.Statistic, 3) + 0.0:0.###}"),
                Tail.Format(result.PValue),
                result.PValue < 0.05 ? "fails" : "passes");

        Add(Invariant($"chi-square, {DegreesOfFreedom:0.#} degrees of freedom"), ChiSquare);
        Add("signs: positive deviations", Signs);
        Add("groups of positive signs", PositiveGroups);
        Add("runs", Runs);
        Add("cumulative deviation", CumulativeDeviation);
        Add("serial correlation", SerialCorrelation);

        double[] below = [0, .. Cuts.Select(cut => Normal.CDF(0, 1, cut)), 1];
        IEnumerable<string> bands = DeviationCounts.Select(
            (count, i) => Invariant($"{count} ({Deviations.Count * (below[i + 1] - below[i]):0.0})"));
        return table.ToString([
            $"Deviations cut at -2, -1, 0, 1 and 2 (and expected): {string.Join(", ", bands)}.",
            .. Notes,
        ]);
    }

    /// <summary>Joins ages from the youngest up. What is left at the oldest joins the last pool.</summary>
    private static List<(double Actual, double Expected)> Pool(
        (double Actual, double Expected)[] ages,
        double leastExpected)
    {
        List<(double Actual, double Expected)> pools = [];
        (double Actual, double Expected) open = default;
        foreach ((double actual, double expected) in ages)
        {
            open = (open.Actual + actual, open.Expected + expected);
            if (open.Expected >= leastExpected && open.Expected > 0)
            {
                pools.Add(open);
                open = default;
            }
        }

        if (pools.Count > 0)
        {
            pools[^1] = (pools[^1].Actual + open.Actual, pools[^1].Expected + open.Expected);
        }

        return pools;
    }

    /// <summary>P(G = j) = C(n1 - 1, j - 1) C(n2 + 1, j) / C(n, n1).</summary>
    private static double GroupsAtMost(int groups, int n1, int n2) =>
        n1 == 0
            ? 1
            : Math.Min(
                1,
                Enumerable.Range(1, groups).Sum(j => Choose(n1 - 1, j - 1) * Choose(n2 + 1, j)) / Choose(n1 + n2, n1));

    /// <summary>
    /// Of r runs, half rounded up have one sign and the rest the other; n signs make k runs in C(n - 1, k - 1) ways.
    /// </summary>
    private static double RunsAtMost(int runs, int n1, int n2)
    {
        double Ways(int positiveRuns, int negativeRuns) =>
            Choose(n1 - 1, positiveRuns - 1) * Choose(n2 - 1, negativeRuns - 1);
        double ways = Enumerable.Range(2, runs - 1).Sum(r => Ways((r + 1) / 2, r / 2) + Ways(r / 2, (r + 1) / 2));
        return runs == 1 ? 1 : Math.Min(1, ways / Choose(n1 + n2, n1));
    }

    private static double Choose(int n, int k) => SpecialFunctions.Binomial(n, k);

    private static double Autocorrelation(double[] z)
    {
        double mean = z.Average();
        double meanSquare = z.Average(value => (value - mean) * (value - mean));
        double meanProduct = z.Skip(1).Select((value, i) => (value - mean) * (z[i] - mean)).Average();
        return meanSquare > 0 ? meanProduct / meanSquare : 0;
    }
}

/// <summary>The outcome of one of the <see cref="GraduationTests"/>.</summary>
/// <param name="Statistic">The test's statistic.</param>
/// <param name="PValue">The chance of a statistic at least as extreme if the rates are true.</param>
public readonly record struct TestOutcome(double Statistic, double PValue)
{
    /// <summary>The statistic and its p-value.</summary>
    public override string ToString() => Invariant($"{Statistic:G6} (p = {Tail.Format(PValue)})");
}
