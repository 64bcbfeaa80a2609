using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Mortality.Aggregation;
using Mortality.Models;
using Mortality.Valuation;

namespace Mortality.Tests.Valuation;

/// <summary>The paper's pure form, whose distribution can be enumerated.</summary>
public class OneYearLossTests
{
    private const double Rate = 0.03;

    private static readonly YieldCurve Interest = YieldCurve.Flat(Rate);
    private static readonly OneYearOptions Known = new() { ParameterDraws = 0 };
    private static readonly Lazy<AdditiveFit> Fitted =
        new(() => new AdditiveModel { VarianceWidening = 2, JumpOff = JumpOff.Fitted }.Fit(Data(Sex.Female)));

    private static readonly Portfolio Book = new(
    [
        new(55, LifeContract.Term(10, 30_000).WithRider("external", 60_000).WithPremium(200)) { Count = 20_000 },
        new(62, LifeContract.Endowment(8, 20_000).WithPremium(1000)) { Count = 8000 },
        new(72, LifeContract.Annuity(1000, years: 20)) { Count = 30_000 },
        new(66, LifeContract.Annuity(1500, years: 20, timing: AnnuityTiming.Immediate)) { Count = 10_000 },
    ]);

    private static AdditiveFit Fit => Fitted.Value;

    [Theory]
    [InlineData(0)]
    [InlineData(12)]
    public void Distribution_InsurancesAndAnnuities_AgreesWithSimulation(int draws)
    {
        const int Paths = 48_000;
        NetLossDistribution exact = Book.OneYearLoss(Fit, Interest, new() { ParameterDraws = draws }).Distribution;
        AdditiveParameters[] truths = draws == 0 ? [Fit.Parameters] : [.. Fit.DrawParameters(draws, seed: 1)];
        var random = new Random(7);
        double[] losses = [.. truths.SelectMany(truth => Simulate(truth, Paths / truths.Length, random)).Order()];

        losses.Mean().Should().BeApproximately(exact.Mean, 4 * exact.StandardDeviation / Math.Sqrt(Paths));
        foreach (double level in new[] { 0.005, 0.1, 0.5, 0.9, 0.995 })
        {
            double quantile = exact.ValueAtRisk(level);
            ((double)losses.Count(loss => loss <= quantile) / Paths)
                .Should().BeApproximately(exact.DistributionFunction(quantile), 4 * Math.Sqrt(level * (1 - level) / Paths));
        }
    }

    [Fact]
    public void Capital_APolicyOnNoLives_ChangesNothing()
    {
        Policy usual = new(55, LifeContract.Term(10, 10_000)) { Count = 2000 };
        OneYearLoss loss = new Portfolio([usual, new(55, LifeContract.Term(1, 1e10)) { Count = 0 }]).OneYearLoss(Fit, Interest, Known);
        loss.Capital.Should().Be(new Portfolio([usual]).OneYearLoss(Fit, Interest, Known).Capital);
        loss.Contributions().ByPolicy[1].Should().Be(default(RiskMeasures));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void Notes_RoundingHiddenByARareHugeClaim_IsReported(int draws) =>
        new Portfolio([new(55, LifeContract.Term(10, 1000)) { Count = 2000 }, new(55, LifeContract.Term(1, 1e8)) { Count = 0.01 }])
            .OneYearLoss(Fit, Interest, new() { ParameterDraws = draws, LossUnit = 10_000 }).Notes.Should().ContainMatch("Rounding*usual losses*");

    [Fact]
    public void Notes_CapitalThatMisleads_IsExplained()
    {
        static OneYearLoss OneLife(int age, int draws = 0) =>
            new Portfolio([new(age, LifeContract.Term(1, 1030))]).OneYearLoss(Fit, Interest, new() { ParameterDraws = draws, LossUnit = 10 });
        OneLife(50).Notes.Should().ContainMatch("The capital is negative*");
        OneLife(99).Notes.Should().ContainMatch("*cannot lose more than about*");
        OneLife(80).Notes.Should().NotContainMatch("The capital*").And.NotContainMatch("Fewer*");
        OneLife(80, draws: 3).Notes.Should().ContainMatch("Fewer than 200*");
    }

    [Fact]
    public void Options_ToString_ShowsTheFixedFactors() =>
        (Known with { FixedFactors = new Dictionary<string, double> { ["external"] = 1.5 } }).ToString().Should().Contain("FixedFactors = [external: 1.5]");

    [Fact]
    public void Distribution_KnownParameters_HasMeanZeroAndOffsetsWithinEachFactor()
    {
        OneYearLoss loss = Book.OneYearLoss(Fit, Interest, Known);
        (_, double[][] deaths, double[][] atRisk) = Year(Fit.Parameters);
        double variance = Fit.FittedRates.Causes.Select((cause, c) =>
            deaths.Zip(atRisk, (n, amount) => n[c] * amount[c] * amount[c]).Sum()
            + Fit.Parameters.FactorVariance(cause, 2025) * Math.Pow(deaths.Zip(atRisk, (n, amount) => n[c] * amount[c]).Sum(), 2)).Sum();

        loss.Distribution.Mean.Should().BeApproximately(0, 1e-12 * loss.Provisions);
        loss.Distribution.Variance.Should().BeInRange(variance, variance * 1.0001);
        loss.CapitalStandardError.Should().Be(0);
        loss.StandardFormula.Total.ShouldBeNear(Book.StandardFormula(new(Fit.Forecast(30), Interest)).Total, 1e-13);
        loss.ToString().Should().Contain("standard formula").And.Contain("The basis does not change");
    }

    [Fact]
    public void Distribution_OneYearTermsAlone_IsThatOfARiskPortfolio()
    {
        string[] causes = [.. Fit.FittedRates.Causes];
        double q = 1 - Math.Exp(-Fit.Parameters.Rate(70, 2025));
        var direct = new RiskPortfolio(causes.Select(cause => Fit.Parameters.FactorVariance(cause, 2025)));
        direct.Add(q, 1, [0, .. causes.Select(cause => Fit.Parameters.Weight(70, 2025, cause))], 50_000);

        var terms = new Portfolio([new(70, LifeContract.Term(1)) { Count = 50_000 }]);
        terms.OneYearLoss(Fit, YieldCurve.Flat(0), Known with { LossUnit = 1 }).Capital
            .ShouldBeNear(direct.Aggregate(new() { LossUnit = 1 }).ValueAtRisk(0.995) - 50_000 * q, 1e-10);
    }

    [Fact]
    public void FixedFactor_ScalesTheRateOfNextYearOnly()
    {
        OneYearLoss loss = Book.OneYearLoss(Fit, Interest, Known with { FixedFactors = new Dictionary<string, double> { ["Neoplasms"] = 1.5 } });
        double expected = Book.Change(loss.Basis, Scenario.Multiply("neoplasms", 1.5).Lasting(1)).Total;
        loss.Distribution.Mean.ShouldBeNear(expected, 1e-9);
        Book.Invoking(book => book.OneYearLoss(Fit, Interest, Known with { FixedFactors = new Dictionary<string, double> { ["flu"] = 2 } }))
            .Should().Throw<ArgumentException>().WithMessage("No cause \"flu\"*");
    }

    [Fact]
    public void ChangeBasis_DecidesWhetherADrawReachesLaterYears()
    {
        MortalityRates central = Fit.Forecast(30);
        double Value(MortalityRates rates) => Book.Value(new(rates, Interest)).Provisions - Book.Value(new(central, Interest)).Provisions;
        AdditiveParameters[] draws = [.. Fit.DrawParameters(5, seed: 3)];
        var options = new OneYearOptions { ParameterDraws = 5, Seed = 3 };
        Book.OneYearLoss(Fit, Interest, options).Distribution.Mean.ShouldBeNear(draws.Average(draw => Value(draw.Forecast(30))), 1e-8);
        Book.OneYearLoss(Fit, Interest, options with { ChangeBasis = false }).Distribution.Mean
            .ShouldBeNear(draws.Average(draw => Value(draw.Forecast(1).FollowedBy(central.SelectYears(2026, 2054)))), 1e-8);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(20)]
    public void Contributions_ByCauseAndByPolicy_AddUp(int draws)
    {
        OneYearLoss loss = Book.OneYearLoss(Fit, Interest, new() { ParameterDraws = draws });
        LossContributions shares = loss.Contributions();
        double tolerance = draws == 0 ? 1e-7 * loss.Capital : loss.Distribution.LossUnit;
        shares.Total.ValueAtRisk.Should().Be(loss.Capital);
        foreach (Func<RiskMeasures, double> measure in new Func<RiskMeasures, double>[] { m => m.ValueAtRisk, m => m.ExpectedShortfall })
        {
            shares.ByPolicy.Sum(measure).Should().BeApproximately(measure(shares.Total), tolerance);
            shares.Causes.Select(shares.OfCause).Append(shares.ParameterRisk).Sum(measure).Should().BeApproximately(measure(shares.Total), tolerance);
        }
    }

    [Fact]
    public void Contributions_OfAPolicy_IsItsSizeTimesTheSlopeOfTheShortfall()
    {
        OneYearOptions options = Known with { LossUnit = 500 };
        double Shortfall(double scale) =>
            new Portfolio(Book.Policies.Select((policy, i) => i != 2 ? policy : policy with { Contract = LifeContract.Annuity(1000 * scale, years: 20) }))
            .OneYearLoss(Fit, Interest, options).Distribution.ExpectedShortfall(0.995);
        Book.OneYearLoss(Fit, Interest, options).Contributions().ByPolicy[2].ExpectedShortfall.ShouldBeNear((Shortfall(1.02) - Shortfall(0.98)) / 0.04, 2e-3);
    }

    [Fact]
    public void JointFit_ValuesEachSexOnItsOwnRatesInALaterYear()
    {
        AdditiveJointFit both = new AdditiveModel().FitBothSexes(Data(Sex.Female).SelectAges(50, 99), Data(Sex.Male).SelectAges(50, 99));
        Policy woman = new(80, LifeContract.Annuity(100)) { Sex = Sex.Female, Count = 1000 };
        var book = new Portfolio([woman, woman with { Sex = Sex.Male }]);
        book.Invoking(b => b.OneYearLoss(both, Interest, Known)).Should().Throw<ArgumentException>().WithMessage("*CloseWithKannisto*");

        OneYearLoss loss = book.OneYearLoss(both, Interest, Known with { Year = 2027, AdjustRates = rates => rates.CloseWithKannisto() });
        var basis = new ValuationBasis(both.Female.Forecast(50).CloseWithKannisto(), both.Male.Forecast(50).CloseWithKannisto(), Interest) { Year = 2027 };
        loss.Provisions.ShouldBeNear(book.Value(basis).Provisions, 1e-13);
        loss.Distribution.Mean.Should().BeApproximately(0, 1e-12 * loss.Provisions);
    }

    [Fact]
    public void EdgeCases_EmptyOldAndCancelled()
    {
        OneYearLoss empty = new Portfolio([]).OneYearLoss(Fit, Interest, Known);
        empty.Capital.Should().Be(0);
        empty.Contributions().Total.Should().Be(new RiskMeasures(0, 0));
        new Portfolio([new(100, LifeContract.Annuity()) { Count = 10 }]).OneYearLoss(Fit, Interest, Known).Notes.Should().ContainMatch("*die twice*");
        Book.Invoking(book => book.OneYearLoss(Fit, Interest, cancellationToken: new(canceled: true))).Should().Throw<OperationCanceledException>();
    }

    private static MortalityData Data(Sex sex) => new SimulatedPopulation { Sex = sex, Years = new(2010, 2024) }.Generate(seed: 1).SelectAges(50, 100);

    /// <summary>From enumerated provisions: the loss if nobody dies, and by policy and cause the expected deaths and the sum at risk.</summary>
    private static (double IfNobodyDies, double[][] Deaths, double[][] AtRisk) Year(AdditiveParameters truth)
    {
        IReadOnlyList<string> causes = Fit.FittedRates.Causes;
        MortalityRates central = Fit.Forecast(70), drawn = truth.Forecast(70);
        double Provision(Policy policy, int year, MortalityRates rates) =>
            Enumeration.Provision(policy with { Count = 1 }, year, (age, t, cause) => t > 2050 ? 1 : rates.Rate(age, t, cause), causes, Rate);
        LifeContract[] aYearOn =
        [
            LifeContract.Term(9, 30_000).WithRider("external", 60_000).WithPremium(200),
            LifeContract.Endowment(7, 20_000).WithPremium(1000),
            LifeContract.Annuity(1000, years: 19),
            LifeContract.Annuity(1500, years: 19, timing: AnnuityTiming.Immediate),
        ];
        double[] atOnce = [-200, -1000, 1000, 0], inArrears = [0, 0, 0, 1500], onDeath = [30_000, 20_000, 0, 0];
        double[] ifAlive = [.. Book.Policies.Select((policy, i) => inArrears[i] + Provision(new(policy.Age + 1, aYearOn[i]), 2026, drawn))];
        return (
            Book.Policies.Select((policy, i) => policy.Count * (atOnce[i] + ifAlive[i] / (1 + Rate) - Provision(policy, 2025, central))).Sum(),
            [.. Book.Policies.Select(policy => causes.Select(cause =>
                policy.Count * (1 - Math.Exp(-truth.Rate(policy.Age, 2025))) * truth.Weight(policy.Age, 2025, cause)).ToArray())],
            [.. ifAlive.Select((value, i) =>
                causes.Select(cause => (onDeath[i] + (i == 0 && cause == "external" ? 60_000 : 0) - value) / (1 + Rate)).ToArray())]);
    }

    private static double[] Simulate(AdditiveParameters truth, int paths, Random random)
    {
        (double ifNobodyDies, double[][] deaths, double[][] atRisk) = Year(truth);
        double[] variances = [.. Fit.FittedRates.Causes.Select(cause => truth.FactorVariance(cause, 2025))];
        return [.. Enumerable.Range(0, paths).Select(_ =>
        {
            double loss = ifNobodyDies;
            for (int c = 0; c < variances.Length; c++)
            {
                double factor = variances[c] == 0 ? 1 : Gamma.Sample(random, 1 / variances[c], 1 / variances[c]);
                for (int i = 0; i < deaths.Length; i++)
                {
                    loss += atRisk[i][c] * Poisson.Sample(random, deaths[i][c] * factor);
                }
            }

            return loss;
        })];
    }
}
