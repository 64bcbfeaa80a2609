namespace Mortality.Aggregation.Tests;

/// <summary>The constants are closed forms, evaluated with mpmath to 40 digits.</summary>
public class TailTests
{
    [Theory]
    [MemberData(nameof(Cases.Methods), MemberType = typeof(Cases))]
    public void BothTails_BeyondTheStoredPoints_KeepTheirDigits(AggregationMethod method)
    {
        LossDistribution loss = Counted(ClaimCount.Poisson(1400), method);
        loss.Probability(300).ShouldBeNear(2.189439732688449e-279, 1e-10);
        loss.Probability(2950).ShouldBeNear(1.334110661671488e-284, 1e-10);
        loss.Survival(2500).ShouldBeNear(1.584032997167234e-154, 1e-10);
        loss.StopLoss(2500).ShouldBeNear(3.591806898030836e-154, 1e-10);
        loss.DistributionFunction(500).ShouldBeNear(1.435334373880212e-169, 1e-10);
        loss.SubtractFrom(0).Survival(-501).ShouldBeNear(1.435334373880212e-169, 1e-10);
    }

    [Theory]
    [MemberData(nameof(Cases.Methods), MemberType = typeof(Cases))]
    public void ExtremeLevels_AreExact_HoweverMuchWasCutOff(AggregationMethod method)
    {
        foreach (double tail in new[] { 1e-20, 1e-4 })
        {
            LossDistribution loss = Compound.Aggregate(ClaimCount.Poisson(1400), [0, 1], new() { Method = method, TailProbability = tail });
            loss.ValueAtRisk(1 - 1e-15).Should().Be(1707);
            loss.ExpectedShortfall(1 - 1e-15).ShouldBeNear(1712.19790333951, 1e-9);
            loss.ValueAtRisk(1e-250).Should().Be(345);
            loss.SubtractFrom(0).ValueAtRisk(1 - 1e-15).Should().Be(-1113);
            loss.SubtractFrom(0).ExpectedShortfall(1 - 1e-15).ShouldBeNear(-1109.161948033884, 1e-9);
        }
    }

    [Theory]
    [MemberData(nameof(Cases.Methods), MemberType = typeof(Cases))]
    public void TruncatedMass_BoundsWhatWasCutOff(AggregationMethod method)
    {
        LossDistribution loss = Cases.Lives(1).Aggregate(new() { Method = method, TailProbability = 1e-6 });
        double missing = 1 - loss.Probabilities().Sum(point => point.Probability);
        missing.Should().BeInRange(1e-9, loss.Diagnostics.TruncatedMass);
        loss.Diagnostics.TruncatedMass.Should().BeLessThanOrEqualTo(1.000001e-6);
        loss.Diagnostics.MeanError.Should().BeInRange(-1e-5, -1e-9);
        loss.Diagnostics.VarianceError.Should().BeInRange(-1e-3, -1e-9);
    }

    [Theory]
    [MemberData(nameof(Cases.Methods), MemberType = typeof(Cases))]
    public void ExtremeCounts_MatchTheirClosedForms(AggregationMethod method)
    {
        Counted(ClaimCount.NegativeBinomial(10, 500), method).Probability(30_000).ShouldBeNear(4.509464932981662e-241, 1e-9);
        Counted(ClaimCount.NegativeBinomial(1e12, 500), method).Probability(600).ShouldBeNear(1.356671450032587e-6, 1e-10);
        Counted(ClaimCount.NegativeBinomial(1e305, 1400), method).Probability(1000).ShouldBeNear(3.24426851295e-30, 1e-10);
        Counted(ClaimCount.NegativeBinomial(0.01, 5), method).Probability(20_000).ShouldBeNear(2.306866510780653e-24, 1e-9);
        Counted(ClaimCount.Binomial(1000, 0.5), method).Probability(1000).ShouldBeNear(9.332636185032189e-302, 1e-9);
        Counted(ClaimCount.Binomial(1_000_000, 0.25), method).Probability(236_000).ShouldBeNear(1.15221177180192e-233, 1e-9);
        Counted(ClaimCount.Poisson(1e-60), method).Probability(4).ShouldBeNear(1e-240 / 24, 1e-10);
        Counted(ClaimCount.Poisson(1e-60).ZeroModified(0), method).Probability(5).ShouldBeNear(1e-240 / 120, 1e-10);
        Counted(ClaimCount.Logarithmic(0.5), method).Probability(980).ShouldBeNear(Math.ScaleB(1, -980) / (980 * Math.Log(2)), 1e-10);
    }

    [Theory]
    [MemberData(nameof(Cases.Methods), MemberType = typeof(Cases))]
    public void MillionsOfClaims_DoNotLoseTheScale(AggregationMethod method)
    {
        LossDistribution loss = Counted(ClaimCount.Poisson(3e6), method);
        loss.Probability(3e6).ShouldBeNear(0.0002303294265828506, 1e-11);
        loss.Probability(3_050_000).ShouldBeNear(2.510397943654233e-184, 1e-10);
    }

    [Fact]
    public void ABillionClaims_FitInTheFftsWindow()
    {
        LossDistribution loss = Counted(ClaimCount.Poisson(1e9), AggregationMethod.Automatic);
        loss.Diagnostics.Method.Should().Be(AggregationMethod.Fft);
        loss.Probability(1e9).ShouldBeNear(1.26156626090495e-5, 1e-9);
        loss.Probability(1e9 + 300_000).ShouldBeNear(3.626997680193909e-25, 1e-9);
    }

    [Fact]
    public void TiltedFft_AgreesWithTheRecursion()
    {
        // The second book's amounts are nearly all even, so its generating function has a second peak.
        var even = new RiskPortfolio([0.001]);
        even.Add(30_000, 2, [0.5, 0.5]);
        even.Add(0.2, 1, [1, 0]);
        foreach (RiskPortfolio book in new[] { Cases.Book(100_000, 3), even })
        {
            LossDistribution exact = book.Aggregate(Cases.By(AggregationMethod.Panjer) with { TailProbability = 1e-300 });
            LossDistribution loss = book.Aggregate(Cases.By(AggregationMethod.Fft));
            foreach (double z in new[] { -20, -9, -5, 0, 5, 9, 30 })
            {
                double s = Math.Round(loss.Mean + z * loss.StandardDeviation);
                exact.Probability(s).Should().BePositive();
                double[] Answers(LossDistribution of) => [of.Probability(s), of.Probability(s + 1), of.Survival(s), of.DistributionFunction(s), of.StopLoss(s)];
                Answers(loss).ShouldBeNear(Answers(exact), 1e-9);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Cases.Methods), MemberType = typeof(Cases))]
    public void SparseAmounts_HaveExactZerosBetweenThem(AggregationMethod method)
    {
        var book = new RiskPortfolio([]);
        book.Add(2, 3, [1]);
        book.Add(0.001, 20_000, [1]);
        LossDistribution loss = book.Aggregate(Cases.By(method));
        loss.Probability(20_006).ShouldBeNear(Math.Exp(-2.001) * 0.001 * 2, 1e-10);
        loss.Probability(150).ShouldBeNear(Math.Exp(-0.001) * Direct.MixedPoisson(2, 0, 51).Last(), 1e-10);
        loss.Probability(20_002).Should().Be(0);
        loss.Probabilities().Should().NotContain(point => point.Loss % 20_000 % 3 != 0);
    }

    [Theory]
    [MemberData(nameof(Cases.Methods), MemberType = typeof(Cases))]
    public void AbsurdlyDistantLosses_AreAnsweredAtOnce(AggregationMethod method)
    {
        LossDistribution loss = Cases.Lives(0.5).Aggregate(Cases.By(method));
        foreach (LossDistribution side in new[] { loss, loss.SubtractFrom(5) })
        {
            foreach (double far in new[] { 1e12, 1e300 })
            {
                new[] { side.Probability(far), side.Survival(far), side.StopLoss(far), side.DistributionFunction(-far) }.Should().AllBeEquivalentTo(0);
                new[] { side.DistributionFunction(far), side.Survival(-far), side.StopLoss(-far) }.ShouldBeNear([1, 1, side.Mean + far], 1e-12);
            }
        }
    }

    [Fact]
    public void ATailBeyondTheLimits_IsRefusedAndNotZero() => Compound.Aggregate(ClaimCount.Geometric(10), [0, 1], new() { MaxPoints = 1000 })
        .Invoking(loss => loss.Survival(5000)).Should().Throw<AggregationLimitException>().WithMessage("*into the tail*MaxPoints is 1,000*");

    [Theory]
    [MemberData(nameof(Cases.Methods), MemberType = typeof(Cases))]
    public void ALevelThatEqualsAStep_TakesTheSmallerLoss(AggregationMethod method)
    {
        LossDistribution two = Counted(ClaimCount.Binomial(2, 0.5), method);
        new[] { 0.25, 0.75, 0.7500001 }.Select(two.ValueAtRisk).Should().Equal(0, 1, 2);
        new[] { 0.25, 0.75, 0.7500001 }.Select(two.SubtractFrom(2).ValueAtRisk).Should().Equal(0, 1, 2);
        new[] { 0.1, 0.5, 0.875 }.Select(two.InterpolatedValueAtRisk).ShouldBeNear([0, 0.5, 1.5], 1e-12);
        Counted(ClaimCount.Binomial(1, 0.1), method).ValueAtRisk(0.9).Should().Be(0);
    }

    [Fact]
    public void Questions_FromSeveralThreads_GetTheSameAnswers()
    {
        LossDistribution shared = Counted(ClaimCount.Poisson(1400), AggregationMethod.Fft), alone = Counted(ClaimCount.Poisson(1400), AggregationMethod.Panjer);
        Enumerable.Range(4, 25).AsParallel().AsOrdered().Select(i => shared.Probability(100 * i))
            .ShouldBeNear(Enumerable.Range(4, 25).Select(i => alone.Probability(100 * i)), 1e-9);
    }

    private static LossDistribution Counted(ClaimCount count, AggregationMethod method) => Compound.Aggregate(count, [0, 1], Cases.By(method));
}
