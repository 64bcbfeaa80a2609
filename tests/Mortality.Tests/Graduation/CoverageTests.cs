using Mortality.Exposure;
using Mortality.Graduation;
using Mortality.Numerics;

namespace Mortality.Tests.Graduation;

/// <summary>How often 95% intervals hold a known truth, on simulated books.</summary>
public class CoverageTests(ITestOutputHelper output)
{
    private const int Replicates = 400;

    private static readonly int[] Ages = [.. Enumerable.Range(0, 12).Select(i => 40 + 5 * i)];

    [Theory]
    [InlineData(700)]
    [InlineData(7000)]
    public void WhittakerHenderson_ByReml(double peakExposure) =>
        ShouldCover(
            Invariant($"Whittaker-Henderson {peakExposure}"),
            seed =>
                AtAges(new WhittakerHenderson().Fit(Books.Simulated((age, _) => Bent(age), peakExposure, seed)), Bent));

    [Fact]
    public void WhittakerHenderson_ByAmounts() =>
        ShouldCover(
            "Whittaker-Henderson by amounts",
            replicates: 100,
            cases: seed =>
            {
                GraduatedRates fit = new WhittakerHenderson().Fit(Books.ByAmounts(Bent, 16_000, seed));
                return Ages[2..10].Select(age => fit.Estimate(age).Holds(Bent(age)));
            });

    [Fact]
    public void Surface_ByReml() => ShouldCover("Surface", replicates: 100, cases: seed =>
    {
        static double Truth(int age, int year) =>
            Bent(age) * Math.Exp(-0.02 * (year - 2020) + 0.03 * Math.Sin(year / 2.0));
        GraduatedSurface fit = new WhittakerHenderson().FitSurface(Books.Simulated(Truth, 3000, seed, years: 8));
        return Ages.SelectMany(_ => fit.Years, (age, year) => fit.Estimate(age, year).Holds(Truth(age, year)));
    });

    [Fact]
    public void Makeham() => ShouldCover("Makeham", seed =>
    {
        static double Truth(int age) => 0.001 + 2e-5 * Math.Exp(0.1 * (age + 0.5));
        return AtAges(MortalityLaw.Makeham.Fit(Books.Simulated((age, _) => Truth(age), 4000, seed)), Truth);
    });

    [Theory]
    [InlineData(PositioningMethod.LogLinear)]
    [InlineData(PositioningMethod.Brass)]
    public void Positioning_WithASlope(PositioningMethod method) => ShouldCover(method.ToString(), seed =>
    {
        double Truth(int age) => method == PositioningMethod.Brass
            ? Math.Log(1 + Math.Pow(Math.Exp(Books.StandardRate(age)) - 1, 1.1))
            : Math.Pow(Books.StandardRate(age), 1.1);
        var book = new Experience(Books.Simulated((age, _) => Truth(age), 7000, seed));
        return AtAges(new Positioning { Method = method }.Fit(book, Books.Standard).Graduated, Truth);
    });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Level(bool credibility) =>
        ShouldCover(
            Invariant($"Level, credibility {credibility}"),
            replicates: 1000,
            cases: seed =>
            {
                var book = new Experience(Books.Simulated((age, _) => 0.8 * Books.StandardRate(age), 500, seed, years: 3));
                Position position = new Positioning
                {
                    Method = PositioningMethod.Ratio,
                    Credibility = credibility ? new() : null,
                }.Fit(book, Books.Standard);
                return [Math.Abs(Math.Log(position.Level.Value / 0.8)) < 1.96 * position.LevelUncertainty];
            });

    [Theory]
    [InlineData(5)]
    [InlineData(20)]
    public void BuhlmannStraub(int groups) => ShouldCover(Invariant($"Bühlmann-Straub {groups}"), seed =>
    {
        var random = new RandomStream(seed);
        double[] truth = [.. Enumerable.Range(0, groups).Select(_ => 0.9 * Math.Exp(0.12 * random.NextNormal()))];
        IEnumerable<(int, double, double)> years =
            from i in Enumerable.Range(0, groups)
            from expected in Enumerable.Repeat(10.0 + 25 * (i % 5), 4)
            select (i, random.NextPoisson(expected * truth[i]), expected);
        return new BuhlmannStraub().Fit(years).Groups.Select(group => group.Value.Estimate().Holds(truth[group.Key]));
    });

    [Fact]
    public void Tests_OfTheTrueRates_PassAtTheirLevel() => ShouldCover("Tests", seed =>
    {
        var book = new Experience(Books.Simulated((age, _) => Books.StandardRate(age), 1500, seed));
        GraduationTests tests = GraduationTests.Of(book.Against(Books.Standard));
        return new[]
        {
                    tests.ChiSquare,
                    tests.Signs,
                    tests.PositiveGroups,
                    tests.Runs,
                    tests.CumulativeDeviation,
                    tests.SerialCorrelation,
                }.Select(test => test.PValue >= 0.05);
    });

    [Fact]
    public void ChiSquare_OfAPositionOverSeveralYears_PassesAtItsLevel() =>
        ShouldCover(
            "Chi-square of a position",
            seed =>
            {
                static double National(int age, int year) => Books.StandardRate(age) * Math.Pow(0.95, year - 2020);
                var book = new Experience(Books.Simulated((age, year) => 0.8 * National(age, year), 1000, seed, years: 4));
                return
                [
                    book.ToBasis(Books.Simulated(National, 1e6, seed: null, years: 4))
                        .Position.Graduated.Tests()
                        .ChiSquare.PValue >= 0.05,
                ];
            });

    /// <summary>Not a straight line, nor any of the laws.</summary>
    private static double Bent(int age) => Books.StandardRate(age) * Math.Exp(0.1 * Math.Sin(age / 7.0));

    private static IEnumerable<bool> AtAges(GraduatedRates fit, Func<int, double> truth) =>
        Ages.Select(age => fit.Estimate(age).Holds(truth(age)));

    private void ShouldCover(string name, Func<int, IEnumerable<bool>> cases, int replicates = Replicates)
    {
        double coverage = Enumerable.Range(0, replicates).SelectMany(cases).Average(holds => holds ? 1 : 0);
        output.WriteLine(Invariant($"{name}: {coverage:P1}"));
        coverage.Should().BeInRange(0.91, 0.985);
    }
}
