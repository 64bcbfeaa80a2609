using System.Globalization;
using System.Text.RegularExpressions;

namespace Mortality.Aggregation.Tests;

/// <summary>Each test meets a refusal, reads the remedy from its message, and follows it.</summary>
public class RemedyTests
{
    [Fact]
    public void Simulate_BeyondTheLimit_IsRefusedUntilItIsRaised()
    {
        RiskPortfolio book = Lives(0.1);
        Refusal(() => book.Simulate(2_000_000_000, seed: 1)).Should().Contain("2,000,000,000 paths")
            .And.Contain("100,000,000");
        book.MaxPaths = 100;
        Refusal(() => book.WithFixedFactor(0, 1).Simulate(101, seed: 1)).Should().Contain("raise the book's MaxPaths");
        book.MaxPaths = 101;
        book.Simulate(101, seed: 1).Losses.Should().HaveCount(101);
    }

    [Fact]
    public void Simulate_OtherRemedies_Work()
    {
        RiskPortfolio book = Lives(0.1);
        SimulatedLosses few = book.Simulate(10, seed: 1);
        foreach (double level in new[] { 0.995, 0.9993, 0.003 })
        {
            int paths = (int)Number(Refusal(() => few.ValueAtRisk(level)), "Simulate at least");
            book.Simulate(paths, seed: 1).ValueAtRisk(level).Should().BeInRange(0, 10);
        }

        Refusal(() => few.ValueAtRisk(1 - 1e-12)).Should().Contain("Aggregate the book instead");
        book.Aggregate().ValueAtRisk(1 - 1e-12).Should().Be(14);
        Refusal(() => Lives(3).Simulate(10, seed: 1)).Should().Contain("IntensityKind.Force");
        Lives(3).Simulate(10, seed: 1, IntensityKind.Force).Mean.Should().BeInRange(8, 10);
    }

    [Fact]
    public void NetMixture_BeyondTheLimit_IsRefusedUntilItIsRaised()
    {
        static NetRiskPortfolio Book(int i) => new([], 1) { Constant = i };
        Refusal(() => NetLossDistribution.Mixture(2_000_000_000, Book)).Should().Contain("higher maxCount");
        Refusal(() => NetLossDistribution.Mixture(5, maxCount: 4, Book)).Should().Contain("5 books");
        NetLossDistribution.Mixture(5, maxCount: 5, Book).Mean.ShouldBeNear(2, 1e-15);
    }

    [Fact]
    public void Mixture_OfTooManyComponents_IsRefusedAtOnce()
    {
        static LossDistribution Mix(int count, AggregationOptions options) =>
            LossDistribution.Mixture(
                Enumerable.Repeat(Lives(0.1).Aggregate(options), count), Enumerable.Repeat(1.0 / count, count));
        Refusal(() => Mix(2_000_000_000, new())).Should().Contain("Mix fewer");
        double bytes = Number(Refusal(() => Mix(4000, new() { MaxBytes = 1_000_000 })), "MaxBytes of");
        Mix(4000, new() { MaxBytes = (long)bytes }).Mean.ShouldBeNear(1, 1e-12);
    }

    [Theory]
    [InlineData(AggregationMethod.Automatic)]
    [InlineData(AggregationMethod.Panjer)]
    [InlineData(AggregationMethod.Fft)]
    public void Aggregate_WithTheNamedLimitsOrUnit_Fits(AggregationMethod method)
    {
        ClaimCount count = ClaimCount.Geometric(2000);
        double[] severity = [0, 0.5, 0, 0.5];
        var tight = new AggregationOptions { Method = method, MaxPoints = 1000, MaxBytes = 1_000_000 };
        string message = Refusal(() => Compound.Aggregate(count, severity, tight));
        Compound.Aggregate(count, severity, Raised(tight, message)).LossUnit.Should().Be(1);
        Compound.Aggregate(count, Severity.FromProbabilities(severity, unit: 1),
            tight with { LossUnit = Number(message, "LossUnit =") })
            .Mean.ShouldBeNear(4000, 1e-12);
    }

    [Fact]
    public void Aggregate_BeyondAnyLimit_DoesNotSuggestRaisingOne() =>
        Refusal(() => Compound.Aggregate(ClaimCount.Geometric(1e9), [0, 1])).Should().NotContain("MaxPoints of")
            .And.Contain("LossUnit =");

    [Fact]
    public void Aggregate_ARareHugeClaim_FitsTheNamedLimits()
    {
        RiskPortfolio book = new([]);
        book.Add(20, 13 * Math.PI, [1]);
        book.Add(1e-4, 1e6, [1]);
        var tight = new AggregationOptions { MaxPoints = 1 << 15 };
        string message = Refusal(() => book.Aggregate(tight));
        message.Should().Contain("too coarse");
        book.Aggregate(Raised(tight, message)).LossUnit.Should().BeLessThan(Number(message, "LossUnit ="));
    }

    [Fact]
    public void ASecondPass_WithTheNamedLimits_Answers()
    {
        var tight = new AggregationOptions { MaxPoints = 1000 };
        double Tail(AggregationOptions options) =>
            Compound.Aggregate(ClaimCount.Geometric(10), [0, 1], options).Survival(5000);
        Tail(Raised(tight, Refusal(() => Tail(tight)))).ShouldBeNear(Math.Pow(10.0 / 11, 5001), 1e-9);

        // A gap is known to be empty only after the deepest pass.
        double Gap(AggregationOptions options) =>
            Compound.Aggregate(ClaimCount.Poisson(1), Severity.FromAmounts([50, 51], [0.5, 0.5]), options)
                .Probability(1490);
        tight = new() { MaxPoints = 1300, Method = AggregationMethod.Fft };
        Gap(Raised(tight, Refusal(() => Gap(tight)))).Should().Be(0);
    }

    [Fact]
    public void ZeroModified_OfANearlyEmptyCount_WorksAtTheNamedParameters()
    {
        FluentActions.Invoking(() => ClaimCount.Poisson(1e-260).ZeroModified(0)).Should()
            .Throw<InvalidOperationException>()
            .WithMessage("*1e-100 or more*");
        ClaimCount.NegativeBinomial(1e-100, 1e-100).ZeroModified(0).Mean.ShouldBeNear(1 / Math.Log(2), 1e-12);
    }

    [Fact]
    public void NetBook_OfManySmallClaims_FitsTheNamedUnit()
    {
        // Claims below the unit are rounded to whole units, so ten times the unit does not give a tenth of the points.
        static NetRiskPortfolio Book(double unit)
        {
            var book = new NetRiskPortfolio([], unit);
            book.Add(0, 1e13, 1);
            book.Add(0, 1e13, -1);
            return book;
        }

        double unit = Number(Refusal(() => Book(1).Aggregate()), "Use a loss unit of");
        new NetLattice(Book(10), 0).Fits.Should().BeFalse();
        new NetLattice(Book(unit), 0).Fits.Should().BeTrue();
    }

    [Fact]
    public void NetMixture_WhoseLaterBooksLieFurtherOut_FitsTheNamedUnit()
    {
        static NetLossDistribution Mix(double unit) =>
            NetLossDistribution.Mixture(40, i => new([], unit) { Constant = i == 39 ? 1e11 : i == 1 ? 2e7 : 0 });
        Mix(Number(Refusal(() => Mix(1)), "Use a loss unit of")).ValueAtRisk(0.99).Should().Be(1e11);
    }

    [Fact]
    public void NetLoss_AtTheNamedLevel_Answers()
    {
        var book = new NetRiskPortfolio([], 1);
        book.Add(0, 1_234_400, 1);
        NetLossDistribution loss = book.Aggregate();
        double least = Number(Refusal(() => loss.ValueAtRisk(1e-9)), "levels from");
        (loss.ValueAtRisk(1 - least) - loss.ValueAtRisk(least)).Should()
            .BeApproximately(2 * 5.16 * Math.Sqrt(1_234_400), 20);
    }

    private static RiskPortfolio Lives(double intensity)
    {
        var book = new RiskPortfolio([]) { KeepPolicies = true };
        book.Add(intensity, 1, [1], count: 10);
        return book;
    }

    private static string Refusal(Action act) => act.Should().Throw<ArgumentException>().Which.Message;

    private static double Number(string message, string after) =>
        double.Parse(Regex.Match(message, after + @" (\d+(\.\d+)?([eE][-+]?\d+)?)")
            .Groups[1].Value, CultureInfo.InvariantCulture);

    private static AggregationOptions Raised(AggregationOptions options, string message) => options with
    {
        MaxPoints = (int)Number(message, "MaxPoints of"),
        MaxBytes = (long)Number(message, "MaxBytes of"),
    };
}
