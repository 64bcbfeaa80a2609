using MathNet.Numerics.Distributions;
using Mortality.Aggregation;
using Mortality.Models;
using Mortality.Tests.Models.Additive;
using Mortality.Valuation;

namespace Mortality.Tests.Valuation;

/// <summary>
/// The additive model's one-year loss in its default form, on simulated ages that each follow a random walk.
/// </summary>
public class ObservedLevelLossTests
{
    private const double Step = 0.03;

    private static readonly YieldCurve Interest = YieldCurve.Flat(0.02);
    private static readonly OneYearOptions Known = new() { ParameterDraws = 0 };
    private static readonly MortalityData Data = Walking(seed: 1, new(2001, 2020));
    private static readonly AdditiveFit Fit = new AdditiveModel().Fit(Data);

    private static readonly Portfolio Book = new(
    [
        new(50, LifeContract.Term(10, 30_000).WithRider("lung", 60_000)) { Count = 2e6 },
        new(62, LifeContract.Term(1, 20_000)) { Count = 1e6 },
        new(72, LifeContract.Annuity(1000, years: 20)) { Count = 1e6 },
    ]);

    [Fact]
    public void Distribution_OneAgeGroup_HasTheStepThatTheFactorsMiss()
    {
        Portfolio terms = new([new(60, LifeContract.Term(1)) { Count = 1e8 }]);
        double Relative(int seed, JumpOff jumpOff)
        {
            OneYearLoss loss = terms.OneYearLoss(
                new AdditiveModel { JumpOff = jumpOff }.Fit(Walking(seed, new(2001, 2020))), Interest, Known);
            loss.Distribution.Mean.Should().BeApproximately(0, 1e-9 * loss.Provisions);
            return loss.Distribution.StandardDeviation / loss.Provisions;
        }

        Enumerable.Range(1, 8)
            .Average(seed => Relative(seed, JumpOff.Observed))
            .Should()
            .BeInRange(0.9 * Step, 1.3 * Step);
    }

    [Fact]
    public void Backtest_SimulatedWalks_HoldsItsLevels()
    {
        BacktestBook[] books =
        [
            BacktestBook.OfPopulation("terms", LifeContract.Term(1), 60, 60),
            BacktestBook.OfPopulation("annuities", LifeContract.Annuity(1, years: 15), 70, 70),
        ];
        CapitalRecord record = new CapitalBacktest()
            .OneYearLoss(books, new AdditiveModel(), Walking(seed: 3, new(1941, 2020)));
        record.Coverage.Should().BeInRange(0.85, 0.97);
        record.Exceedances.Should().BeLessThanOrEqualTo(2);
    }

    [Fact]
    public void ChangeOfBasis_IsAsLargeAsThatOfRefits()
    {
        Portfolio pensions = new([new(70, LifeContract.Annuity(1, years: 15)) { Count = 1e9 }]);
        OneYearLoss loss = pensions.OneYearLoss(Fit, Interest);
        OneYearLoss fixedBasis = pensions.OneYearLoss(Fit, Interest, Known);
        OneYearCapital simulated = pensions.OneYearCapital(new AdditiveModel(), Data, Interest, new() { Paths = 150 });
        CapitalParts parts = simulated.Parts(0.9);

        // Both must multiply the year's own loss by about the same factor.
        (loss.Distribution.StandardDeviation / fixedBasis.Distribution.StandardDeviation)
            .ShouldBeNear(parts.Total / parts.Alone(CapitalSource.YearlyFactors), 0.25);
        loss.CapitalStandardError.Should().Be(0);
    }

    [Theory]
    [InlineData(AdditiveEstimator.Moments)]
    [InlineData(AdditiveEstimator.MaximumAPosteriori)]
    [InlineData(AdditiveEstimator.Mcmc)]
    public void Capital_AnyEstimator_AgreesWithMaximumLikelihood(AdditiveEstimator estimator)
    {
        var model = new AdditiveModel { Estimator = estimator, Mcmc = new() { Chains = 2, Warmup = 50, Draws = 100 } };
        Book.OneYearLoss(model.Fit(Data), Interest).Capital.ShouldBeNear(Book.OneYearLoss(Fit, Interest).Capital, 0.05);
    }

    [Fact]
    public void Notes_PureFormUnderMcmc_SayWhyTheEstimatorsDiffer()
    {
        var model = new AdditiveModel
        {
            JumpOff = JumpOff.Fitted,
            Estimator = AdditiveEstimator.Mcmc,
            Mcmc = new() { Chains = 1, Warmup = 20, Draws = 20 },
        };
        Book.OneYearLoss(model.Fit(Data), Interest, new() { ParameterDraws = 4 }).Notes
            .Should().ContainMatch("Under MCMC a prior*").And.ContainMatch("In the pure form*");
    }

    [Fact]
    public void Contributions_WithAPandemicAndAChangeOfBasis_AddUp()
    {
        OneYearLoss loss = Book.OneYearLoss(Fit, Interest, new() { Pandemic = new() { Cause = "lung" } });
        LossContributions shares = loss.Contributions();
        foreach (Func<RiskMeasures, double> measure
            in new Func<RiskMeasures, double>[] { m => m.ValueAtRisk, m => m.ExpectedShortfall })
        {
            shares.ByPolicy.Sum(measure).ShouldBeNear(measure(shares.Total), 1e-6);
            shares.Causes.Select(shares.OfCause)
                .Concat([shares.ParameterRisk, shares.Catastrophe])
                .Sum(measure)
                .ShouldBeNear(measure(shares.Total), 1e-6);
            measure(shares.Catastrophe).Should().BePositive();
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1000)]
    public void Contributions_OfAPolicy_IsItsSizeTimesTheSlopeOfTheShortfall(int draws)
    {
        var options = new OneYearOptions { ParameterDraws = draws };
        LossContributions shares = Book.OneYearLoss(Fit, Interest, options).Contributions();
        double Shortfall(double scale) =>
            new Portfolio(
                Book.Policies.Select(
                    (policy, i) => i != 2
                        ? policy
                        : policy with { Contract = LifeContract.Annuity(1000 * scale, years: 20) }))
                .OneYearLoss(Fit, Interest, options).Distribution.ExpectedShortfall(0.995);
        shares.ByPolicy[2].ExpectedShortfall.Should()
            .BeApproximately((Shortfall(1.02) - Shortfall(0.98)) / 0.04, 0.02 * shares.Total.ExpectedShortfall);
    }

    [Fact]
    public void Pandemic_ThatDwarfsAllElse_HasItsOwnQuantile()
    {
        Portfolio terms = new([new(50, LifeContract.Term(1)) { Count = 1e7 }]);
        var options = new OneYearOptions { Pandemic = new() { AddedRate = 0.01, RelativeRise = 0 } };
        NetLossDistribution loss = terms.OneYearLoss(Fit, YieldCurve.Flat(0), options).Distribution;
        double survivors = 1e7 * Math.Exp(-Fit.Parameters.Rate(50, 2021));
        loss.ValueAtRisk(0.995).ShouldBeNear(survivors * (1 - Math.Exp(-0.01 * Math.Log(8))), 0.005);
    }

    [Fact]
    public void Warnings_OfTheData_AreInTheNotesAndPrintOnce()
    {
        const string Text = "The exposure is a guess.";
        OneYearLoss loss = Book.OneYearLoss(
            new AdditiveModel().Fit(Data.WithWarnings(new MortalityWarning(Text))), Interest);
        loss.Notes.Should().ContainSingle(note => note == Text);
        loss.ToString().Should().Contain(Text, Exactly.Once());
    }

    [Fact]
    public void Year_Later_WidensTheLoss() =>
        Book.OneYearLoss(Fit, Interest, new() { Year = 2026 }).Capital.Should()
            .BeGreaterThan(1.5 * Book.OneYearLoss(Fit, Interest).Capital);

    [Fact]
    public void ParameterDraws_BeyondTheLimit_AreRefused() =>
        Book.Invoking(book => book.OneYearLoss(Fit, Interest, new() { ParameterDraws = 2_000_000_000 }))
            .Should().Throw<ArgumentOutOfRangeException>().WithMessage("*SizeLimits.MaxDraws*");

    private static MortalityData Walking(int seed, YearRange years)
    {
        var truth = new AdditiveTruth
        {
            Ages = AgeGrid.Open([50, 60, 70, 80, 90]),
            Years = years,
            Exposure = 1e7,
            Deviations = [0, 0.01, 0.01],
            Shift = -0.5,
        };
        var random = new Random(seed);
        Dictionary<int, double[]> walks = truth.Ages.ToDictionary(group => group.Start, _ =>
        {
            double level = 0;
            return years.Select(_ => level += Normal.Sample(random, 0, Step)).ToArray();
        });
        return truth.Generate(seed, (age, year, _) => Math.Exp(walks[age][year - years.First]));
    }
}
