using Mortality.Exposure;
using Mortality.Graduation;
using Mortality.Valuation;

namespace Mortality.Tests.Graduation;

public class BasisTests
{
    private static readonly string[] Causes = ["cancer", "other"];
    private static readonly AgeGrid Ages = AgeGrid.SingleYears(30, 110, open: true);
    private static readonly MortalityRates Past = MortalityRates.Create(
        Ages,
        new(2020, 2024),
        Causes,
        (age, year, cause) => National(age, year, cause));
    private static readonly MortalityRates Future = MortalityRates.Create(
        Ages,
        new(2025, 2090),
        Causes,
        (age, year, cause) => National(age, year, cause));

    [Fact]
    public void ToBasis_KeepsTheLevelTheImprovementsAndTheShares()
    {
        Experience book = Book((age, year) => 0.7 * Past.Rate(age, year));
        ExperienceBasis basis = book.ToBasis(Past, Future);
        basis.Position.Method.Should().Be(PositioningMethod.Ratio);
        basis.Rates.Rate(105, 2060, "cancer").ShouldBeNear(0.7 * National(105, 2060, "cancer"), 1e-12);
        basis.LevelUncertainty.ShouldBeNear(1 / Math.Sqrt(book.Data.Years.Sum(book.Data.TotalDeaths)), 1e-12);
        basis
            .Apply(Future, levelShock: 2)
            .Rate(60, 2030)
            .ShouldBeNear(0.7 * Future.Rate(60, 2030) * Math.Exp(2 * basis.LevelUncertainty), 1e-12);
        basis
            .Invoking(b => b.Apply(Future, double.NaN))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("levelShock is NaN*");
    }

    [Fact]
    public void ToBasis_WithASlope_StillImprovesAsTheNationDoes()
    {
        Experience book = Book((age, year) => 1.5 * Math.Pow(Past.Rate(age, year), 1.2));
        ExperienceBasis basis = book.ToBasis(Past, Future);
        basis.Position.Parameters.Select(parameter => parameter.Value).ShouldBeNear([Math.Log(1.5), 1.2], 1e-8);
        basis.Factor(70).ShouldBeNear(1.5 * Math.Pow(Past.Rate(70, 2022), 0.2), 2e-3);
        basis.Factor(110).Should().Be(basis.Factor(96));
        (basis.Rates.Rate(70, 2080) / basis.Rates.Rate(70, 2030)).ShouldBeNear(
            Future.Rate(70, 2080) / Future.Rate(70, 2030),
            1e-12);
        book.Against(basis.Apply(Past)).Ratio.Value.ShouldBeNear(1, 1e-12);
        basis.Position.Apply(Future).Rate(70, 2080).ShouldBeNear(1.5 * Math.Pow(Future.Rate(70, 2080), 1.2), 1e-8);
    }

    [Fact]
    public void Rates_ValueAScenarioByCause()
    {
        ExperienceBasis basis = Book((age, year) => 0.7 * Past.Rate(age, year)).ToBasis(Past, Future);
        ValuationBasis halved = new ValuationBasis(basis.Rates, YieldCurve.Flat(0)).Under(
            Scenario.Multiply("cancer", 0.5));
        double force = 0.7 * (National(60, 2025, "cancer") / 2 + National(60, 2025, "other"));
        new Portfolio([new(60, LifeContract.Term(1))])
            .Value(halved)
            .Provisions.ShouldBeNear(1 - Math.Exp(-force), 1e-10);
    }

    [Fact]
    public void ToBasis_LaterYearsOfTheBook_AreComparedWithTheForecast()
    {
        ExperienceBasis basis = Book((age, year) => 0.7 * Past.Rate(age, year))
            .ToBasis(Past.SelectYears(2020, 2021), Past.SelectYears(2022, 2024));
        basis.Notes.Should().ContainMatch("*end in 2021*").And.NotContainMatch("*left out*");
        Book(Past.Rate).Invoking(book => book.ToBasis(Future)).Should().Throw<MissingDataException>();
    }

    [Fact]
    public void ToBasis_PassesWarningsOnToEveryYear()
    {
        MortalityRates doubtful = Past.WithWarnings(new("Used.") { LastYear = 2020 }, new("Unused.") { LastAge = 35 });
        ExperienceBasis basis = Book(Past.Rate)
            .ToBasis(doubtful, Future.WithWarnings(new MortalityWarning("Forecast.")));
        basis.Rates.Warnings.Select(warning => warning.Text).Should().BeEquivalentTo("Used.", "Forecast.");
    }

    [Fact]
    public void ToBasis_OfAnotherSex_IsRefused()
    {
        MortalityData data = Book(Past.Rate).Data;
        var women = new Experience(data.WithInfo(new() { Sex = Sex.Female }));
        MortalityData men = data.WithInfo(new() { Sex = Sex.Male });
        women
            .Invoking(book => book.ToBasis(men))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*Female*Male*national.Rates*");
        women.ToBasis(men.Rates).Level.Value.ShouldBeNear(1, 1e-12);
    }

    [Fact]
    public void ToBasis_ManyDeathsInTheOpenGroup_Warns()
    {
        MortalityRates grouped = MortalityRates.Create(
            AgeGrid.Open([40, 50, 60, 70, 80]),
            Past.Years,
            ["all"],
            (age, year, _) => Past.Rate(age + 5, year));
        Book(Past.Rate)
            .ToBasis(grouped)
            .Rates.Warnings.Should()
            .ContainSingle()
            .Which.Text.Should()
            .Match("*open group 80+*CloseWithKannisto*");
        Book(Past.Rate).ToBasis(grouped.CloseWithKannisto(fitFrom: 60)).Warnings.Should().BeEmpty();
    }

    [Fact]
    public void Position_YearsThatDiffer_WidenTheLevel()
    {
        Experience book = Book((age, year) => (year == 2024 ? 0.5 : 1) * Past.Rate(age, year));
        Position position = new Positioning { Method = PositioningMethod.Ratio }.Fit(book, Past);
        double pearson = Past
            .Years.Select(year => book.Against(Past).SelectYears(year, year))
            .Sum(year =>
                Math.Pow(year.Actual - position.Level.Value * year.Expected, 2)
                / (position.Level.Value * year.Expected));
        position.LevelUncertainty.ShouldBeNear(Math.Sqrt(pearson / 4 / position.ActualToExpected.Actual), 1e-10);
        position.Notes.Should().ContainMatch("*differs between years*");
    }

    [Theory]
    [InlineData(0)]
    [InlineData(4)]
    public void Position_TooFewDeaths_NamesCredibility(int deaths)
    {
        var book = new Experience(Books.ByAge(70, [deaths, 0, 0], [100, 100, 100]));
        book.Invoking(b => new Positioning().Fit(b, Books.Standard))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*Ratio with Credibility*");
        Position position = new Positioning { Method = PositioningMethod.Ratio, Credibility = new() }.Fit(
            book,
            Books.Standard);
        double expected = 100 * Enumerable.Range(70, 3).Sum(Books.StandardRate);
        double level = 1 + Math.Sqrt(deaths / 1082.21738) * (deaths / expected - 1);
        position.Level.Value.ShouldBeNear(level, 1e-8);
        position.LevelUncertainty.Should().BeInRange(0.4, 1);
        position
            .Apply(Books.Standard)
            .DeathProbability(90)
            .ShouldBeNear(1 - Math.Exp(-level * Books.StandardRate(90)), 1e-8);
        position.Graduated.Estimate(71).Holds(Books.StandardRate(71)).Should().BeTrue();
    }

    [Fact]
    public void Position_DeathsAtOneAge_HaveNoSlope()
    {
        var book = new Experience(Books.ByAge(70, [0, 0, 30], [900, 900, 900]));
        new Positioning { Method = PositioningMethod.Brass }.Invoking(p => p.Fit(book, Books.Standard))
            .Should().Throw<ArgumentException>().WithMessage("*no slope*PositioningMethod.Ratio.");
        new Positioning().Fit(book, Books.Standard).Method.Should().Be(PositioningMethod.Ratio);
    }

    [Fact]
    public void LimitedFluctuation_ByAmounts_NeedsMoreDeaths()
    {
        // One life in five has nine times the amount: 1 + CV² = E[a²] / E[a]² = 17 / 6.76.
        ActualToExpected comparison = Books.ByAmounts(Books.StandardRate, 20_000, seed: 1).Against(Books.Standard);
        double lives = comparison.Actual / 2600;
        new LimitedFluctuation()
            .Fit(comparison)
            .Credibility.ShouldBeNear(Math.Sqrt(lives / (1082.217 * 17 / 6.76)), 2e-3);
    }

    [Fact]
    public void BuhlmannStraub_GroupsThatAgree_ShareThePooledRatio()
    {
        Dictionary<string, ActualToExpected> groups = new[] { "a", "b" }.ToDictionary(
            name => name,
            _ => Book((x, t) => 0.8 * Past.Rate(x, t)).Against(Past));
        GroupCredibility<string> fit = new BuhlmannStraub { Poisson = true }.Fit(groups);
        fit.Groups["a"].Credibility.Should().Be(0);
        fit.Groups["a"].ToBasis(Future).Rates.Rate(50, 2050).ShouldBeNear(0.8 * Future.Rate(50, 2050), 1e-12);
        fit.ToString().Should().Contain("no more than chance");
    }

    [Fact]
    public void BuhlmannStraub_TooLittle_NamesARemedy()
    {
        (string, double, double)[] oneYear = [("a", 30, 25), ("b", 10, 25)];
        new BuhlmannStraub()
            .Invoking(rule => rule.Fit(oneYear))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*Poisson = true*");
        new BuhlmannStraub { Poisson = true }.Fit(oneYear).BetweenVariance.ShouldBeNear((8 - 0.8) / 25, 1e-12);
        new BuhlmannStraub()
            .Invoking(rule => rule.Fit(oneYear[..1]))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*LimitedFluctuation*");
    }

    [Fact]
    public void SplitByCause_IsTheTableInTheBaseYear_AndThenFollowsTheNation()
    {
        MortalityRates rates = Books.Standard.Close().SplitByCause(Past.FollowedBy(Future), baseYear: 2022);
        rates.PeriodTable(2022).DeathProbability(70, 71).ShouldBeNear(Books.Standard.DeathProbability(70), 1e-12);
        rates
            .Rate(70, 2050, "cancer")
            .ShouldBeNear(Books.StandardRate(70) * National(70, 2050, "cancer") / Past.Rate(70, 2022), 1e-12);
        rates.FinalAge.Should().Be(111);
        rates.Rate(111, 2080).ShouldBeNear(2, 1e-12);
        rates.Warnings.Should().ContainSingle().Which.LastAge.Should().Be(29);
        Books
            .Standard.Invoking(table => table.SplitByCause(Future, 2022))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*FollowedBy*");
    }

    [Fact]
    public void Converging_FollowsTheCubic()
    {
        var initial = new ImprovementScale("Now", 60, Enumerable.Repeat(0.03, 31));
        ImprovementScale scale = new ConvergingImprovements(0.01) { Period = 20, Taper = (80, 100) }.From(
            initial,
            year: 2020);
        int[] years = [2020, 2025, 2030, 2040, 2100];
        years
            .Select(year => scale.Improvement(70, year))
            .ShouldBeNear([0.03, 0.01 + 0.02 * 27 / 32, 0.02, 0.01, 0.01], 1e-12);
        scale.Improvement(90, 2100).ShouldBeNear(0.005, 1e-12);
        scale.Improvement(95, 2020).ShouldBeNear(0.015, 1e-12);
        scale.Improvement(100, 2030).Should().Be(0);
        Assert
            .Throws<ArgumentOutOfRangeException>(() => new ConvergingImprovements(1.5))
            .Message.Should()
            .Contain("0.015");
    }

    [Fact]
    public void Converging_StartsFromTheLastYearOfASurface()
    {
        static double Rate(int age, int year) => 1e-5 * Math.Exp(0.1 * age - 0.02 * (year - 2020));
        GraduatedSurface surface = new WhittakerHenderson().FitSurface(
            Books.Simulated(Rate, 5000, seed: null, years: 6));
        ImprovementScale scale = new ConvergingImprovements(0.015).From(surface.Extend(lastYear: 2030));
        scale.Years.Should().Be(new YearRange(2021, 2045));
        scale
            .Improvement(80, 2025)
            .ShouldBeNear(1 - (1 - Math.Exp(-Rate(80, 2025))) / (1 - Math.Exp(-Rate(80, 2024))), 1e-7);
    }

    private static double National(int age, int year, string cause) => cause == "cancer"
        ? 4e-5 * Math.Exp(0.07 * age - 0.01 * (year - 2020))
        : 4e-6 * Math.Exp(0.11 * age - 0.02 * (year - 2020));

    private static Experience Book(Func<int, int, double> rate) =>
        new(Books.Simulated(rate, 1000, seed: null, years: 5));
}
