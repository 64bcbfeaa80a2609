namespace Mortality.Aggregation.Tests;

public class PortfolioTests
{
    [Theory]
    [MemberData(nameof(Cases.Methods), MemberType = typeof(Cases))]
    public void ABookWithoutLosses_IsCertainlyZero(AggregationMethod method)
    {
        var idle = new RiskPortfolio([0.1]);
        idle.Add(0, 5, [0.5, 0.5]);
        idle.Add(0.1, 0, [0.5, 0.5]);
        idle.Add(0.1, 5, [0.5, 0.5], count: 0);
        foreach (RiskPortfolio book in new[] { new([0.1]), idle, Cases.Lives(1).WithFixedFactor(1, 0) })
        {
            LossDistribution loss = book.Aggregate(new() { Method = method });
            loss.Probabilities().Should().Equal((0, 1));
            new[] { loss.Mean, loss.Variance, loss.Skewness, loss.ValueAtRisk(0.1), loss.ExpectedShortfall(0.995), loss.Survival(0) }
                .Should().AllBeEquivalentTo(0);
            loss.Contributions(0.9).Sectors.Should().Equal(default(RiskMeasures), default);
            loss.Sensitivities(0.9).ToIntensity(5, [1, 0]).ExpectedShortfall.ShouldBeNear(50, 1e-12);
            loss.SubtractFrom(7).ExpectedShortfall(0.9).Should().Be(7);
            loss.ToString().Should().NotContain("NaN");
        }
    }

    [Fact]
    public void StochasticRounding_SharesAnAmountAndKeepsItsMean()
    {
        LossDistribution loss = Single(0.5, 225).Aggregate(new() { LossUnit = 100 });
        new[] { loss.Probability(200), loss.Probability(300), loss.Mean }.ShouldBeNear([0.375 * Math.Exp(-0.5), 0.125 * Math.Exp(-0.5), 112.5], 1e-14);
        loss.Diagnostics.RoundingVariance.ShouldBeNear(0.25 * 0.75 / (2.25 * 2.25), 1e-12);
        Single(0.5, 25).Aggregate(new() { LossUnit = 100 }).Probability(0).ShouldBeNear(Math.Exp(-0.125), 1e-14);
    }

    [Fact]
    public void Banding_RoundsUpAndKeepsTheMean() =>
        Single(0.5, 225).Aggregate(new() { LossUnit = 100, Rounding = AmountRounding.Banding }).Probability(300).ShouldBeNear(0.375 * Math.Exp(-0.375), 1e-14);

    [Theory]
    [InlineData(0.3, AmountRounding.Stochastic)]
    [InlineData(0.1 + 0.2, AmountRounding.Banding)]
    public void AMultipleUpToRounding_IsAMultiple(double amount, AmountRounding rounding)
    {
        LossDistribution loss = Single(2, amount).Aggregate(new() { LossUnit = 0.1, Rounding = rounding });
        loss.Probabilities().Take(4).Select(point => point.Loss).Should().Equal(0, 0.3, 0.6, 0.9);
        loss.Probability(0.1 + 0.2).ShouldBeNear(2 * Math.Exp(-2), 1e-14);
        loss.DistributionFunction(0.7 - 0.4).ShouldBeNear(3 * Math.Exp(-2), 1e-14);
        loss.Probability(0.31).Should().Be(0);
    }

    [Fact]
    public void HugeAmountsWithACommonDivisor_NeedFewPoints()
    {
        LossDistribution loss = Single(745, 3e9).Aggregate(new() { LossUnit = 1 });
        (loss.ValueAtRisk(0.995), loss.LossUnit).Should().Be((816 * 3e9, 1));
        loss.Diagnostics.Points.Should().BeLessThan(2000);
    }

    [Theory]
    [InlineData(100_000, 250_000, 50_000)]
    [InlineData(0.35, 1.2, 0.05)]
    [InlineData(4e7, 1e8, 2e7)]
    [InlineData(1.0 / 3, 5.0 / 3, 1.0 / 3)]
    public void AutomaticUnit_IsTheCommonDivisor(double first, double second, double unit) =>
        RiskPortfolio.Merge(Single(30, first), Single(20, second)).Aggregate().LossUnit.Should().Be(unit);

    [Theory]
    [InlineData(1e-6, 0.02)]
    [InlineData(1e5, 0.02)]
    [InlineData(1e5, 50)]
    public void AutomaticUnit_ForIrregularAmounts_HardlyChangesTheAnswer(double size, double intensity)
    {
        var book = new RiskPortfolio([0.01]);
        for (int i = 1; i <= 200; i++)
        {
            book.Add(intensity, size * Math.Sqrt(i), [0.5, 0.5]);
        }

        LossDistribution loss = book.Aggregate();
        loss.Diagnostics.RoundingVariance.Should().BeInRange(0, 1e-4);
        loss.LossUnit.Should().BeInRange(loss.StandardDeviation / 10_000, loss.StandardDeviation / 900);
        loss.ExpectedShortfall(0.995).ShouldBeNear(book.Aggregate(new() { LossUnit = loss.LossUnit / 4 }).ExpectedShortfall(0.995), 1e-4);
        book.Aggregate(new() { MaxPoints = 1000 }).Diagnostics.Points.Should().BeInRange(100, 1000);
    }

    [Fact]
    public void AutomaticMethod_PicksByCostAndByWhatFits()
    {
        Cases.Lives(1).Aggregate().Diagnostics.Method.Should().Be(AggregationMethod.Panjer);
        Cases.LargeBook.Aggregate().Diagnostics.Method.Should().Be(AggregationMethod.Fft);
        Single(50_000, 1).Aggregate(new() { LossUnit = 1, MaxPoints = 10_000 }).Diagnostics.Method.Should().Be(AggregationMethod.Fft);
    }

    [Theory]
    [InlineData(AggregationMethod.Panjer, 5000, 1L << 31)]
    [InlineData(AggregationMethod.Fft, 50_000_000, 1_000_000)]
    [InlineData(AggregationMethod.Automatic, 16, 1L << 31)]
    public void ARequestBeyondALimit_IsRefusedWithAUnitThatFits(AggregationMethod method, int points, long bytes)
    {
        RiskPortfolio book = RiskPortfolio.Merge(Single(1000, 1e13), Single(500, 7));
        AggregationOptions options = Cases.By(method) with { MaxPoints = points, MaxBytes = bytes };
        AggregationLimitException refusal = book.Invoking(b => b.Aggregate(options)).Should().Throw<AggregationLimitException>().Which;
        refusal.Message.Should().Contain(Invariant($"LossUnit = {refusal.SuggestedLossUnit}"));
        book.Aggregate(options with { LossUnit = refusal.SuggestedLossUnit }).Diagnostics.Points.Should().BeInRange(2, points);
    }

    [Fact]
    public void MillionsOfPolicies_TakeNoMemoryAndSumExactly()
    {
        RiskPortfolio book = Single(1e-3, 1);
        double[] weights = [1];
        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int i = 1; i < 10_000_000; i++)
        {
            book.Add(1e-3, 1, weights);
        }

        (GC.GetAllocatedBytesForCurrentThread() - before).Should().BeLessThan(100_000);
        book.PolicyCount.Should().Be(10_000_000);
        book.Aggregate().Mean.ShouldBeNear(10_000, 3e-16);
    }

    [Fact]
    public void Merge_AndResolution_ChangeNothing()
    {
        RiskPortfolio whole = new([0.2]), odd = new([0.2]) { Resolution = 5 }, even = new([0.2]) { Resolution = 5 };
        for (int i = 1; i <= 100; i++)
        {
            whole.Add(0.03, 7 * Math.Sqrt(i), [i / 100.0, 1 - i / 100.0]);
            (i % 2 == 0 ? even : odd).Add(0.03, 7 * Math.Sqrt(i), [i / 100.0, 1 - i / 100.0]);
        }

        RiskPortfolio merged = RiskPortfolio.Merge(odd, even);
        (merged.PolicyCount, odd.PolicyCount).Should().Be((100, 50));
        First(merged.Aggregate(new() { LossUnit = 10 }), 10).ShouldBeNear(First(whole.Aggregate(new() { LossUnit = 10 }), 10), 1e-12);
        FluentActions.Invoking(() => RiskPortfolio.Merge(whole, new([0.3]))).Should().Throw<ArgumentException>().WithMessage("*variance 0.2*variance 0.3*");
    }

    [Fact]
    public void RandomAmounts_GiveACompoundDistribution()
    {
        var book = new RiskPortfolio([0.25]);
        book.Add(0.1, Severity.FromAmounts([3, 0, 1], [0.5, 0.2, 0.3]), [0, 1], count: 30);
        First(book.Aggregate(), 1).ShouldBeNear(Direct.Compound(Direct.MixedPoisson(3, 0.25, 200), [0.2, 0.3, 0, 0.5], 40), 1e-12);
    }

    [Fact]
    public void AFixedFactor_MakesItsSectorPoisson()
    {
        RiskPortfolio book = Cases.Lives(0.5), scenario = book.WithFixedFactor(1, 7).WithFixedFactor(1, 1.98);
        scenario.Aggregate().ValueAtRisk(0.995).Should().Be(816);
        scenario.Aggregate().Sensitivities(0.9).ToFactorVariance(1).Should().Be(default(RiskMeasures));
        scenario.ToString().Should().Contain("fixed at 1.98").And.Contain("495");
        book.Aggregate().Variance.ShouldBeNear(500 + 0.1 * 250 * 250, 1e-14);
    }

    [Fact]
    public void Aggregate_ReportsProgressAndCanBeCancelled()
    {
        var progress = new Recorder();
        Single(1e5, 1).Aggregate(Cases.By(AggregationMethod.Panjer), progress);
        progress.Shares.Should().BeInAscendingOrder().And.HaveCountGreaterThan(4).And.EndWith(1);

        using var source = new CancellationTokenSource();
        var cancelling = new Recorder(share => share > 0.3, source);
        Single(1e5, 1).Invoking(book => book.Aggregate(Cases.By(AggregationMethod.Panjer), cancelling, source.Token))
            .Should().Throw<OperationCanceledException>();
        cancelling.Shares[^1].Should().BeLessThan(0.5);
    }

    [Fact]
    public void BadInput_IsNamedAndLeavesTheBookAlone()
    {
        var book = new RiskPortfolio([0.1]);
        (Action Act, string Message)[] cases =
        [
            (() => book.Add(-1, 1, [1, 0]), "intensity is -1*"),
            (() => book.Add(1, double.NaN, [1, 0]), "amount is NaN*"),
            (() => book.Add(1, 1, [1]), "There are 1 weights. Give 2*"),
            (() => book.Add(1, 1, [0.5, 0.4]), "The sum of weights is 0.9*"),
            (() => book.Add(1, 1, [0.5, double.NaN]), "weights[1] is NaN*"),
            (() => book.Add(1, 1, [1, 0], -2), "count is -2*"),
            (() => book.WithFixedFactor(2, 1), "sector is 2*"),
            (() => _ = new RiskPortfolio([0.1, -1]), "factorVariances[1] is -1*"),
            (() => _ = new AggregationOptions { LossUnit = 0 }, "LossUnit is 0*"),
            (() => _ = new AggregationOptions { TailProbability = 0.5 }, "TailProbability is 0.5*"),
            (() => book.Aggregate().ValueAtRisk(99.5), "level is 99.5*"),
            (() => Single(1, 1e200).Aggregate(), "*too large*"),
        ];
        Array.ForEach(cases, item => item.Act.Should().Throw<ArgumentException>().WithMessage(item.Message));
        book.PolicyCount.Should().Be(0);
    }

    private static RiskPortfolio Single(double intensity, double amount)
    {
        var book = new RiskPortfolio([]);
        book.Add(intensity, amount, [1]);
        return book;
    }

    private static IEnumerable<double> First(LossDistribution loss, double unit) => Enumerable.Range(0, 40).Select(s => loss.Probability(s * unit));

    private sealed class Recorder(Func<double, bool> stop = null, CancellationTokenSource source = null) : IProgress<double>
    {
        public List<double> Shares { get; } = [];

        public void Report(double value)
        {
            Shares.Add(value);
            if (stop?.Invoke(value) == true)
            {
                source.Cancel();
            }
        }
    }
}
