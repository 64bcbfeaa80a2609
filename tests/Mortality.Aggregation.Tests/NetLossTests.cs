using CsCheck;

namespace Mortality.Aggregation.Tests;

public class NetLossTests
{
    /// <summary>Claims as (sector, intensity, amount). Sector 1 has a gamma factor of variance 0.5, shared by a loss and a gain.</summary>
    private static readonly (int Sector, double Intensity, double Amount)[] Claims = [(0, 0.7, -1), (1, 1.5, 3), (1, 2.0, -2)];

    [Fact]
    public void ValueAtRisk_ALevelThatIsMetExactly_IsThatPoint()
    {
        var loss = NetLossDistribution.Mixture(10, i => new([], 1) { Constant = 100 * i });
        Enumerable.Range(1, 9).Select(tenths => loss.ValueAtRisk(tenths / 10.0)).Should().Equal(0, 100, 200, 300, 400, 500, 600, 700, 800);
    }

    [Fact]
    public void ExpectedShortfall_ATailLostInTheNoiseOfManyClaims_IsRefused()
    {
        var net = new NetRiskPortfolio([], 1);
        net.Add(0, 1e7, 1);
        NetLossDistribution loss = net.Aggregate();
        loss.Invoking(all => all.ExpectedShortfall(1 - 1e-8)).Should().Throw<ArgumentOutOfRangeException>().WithMessage("*1e-6 to 1 - 1e-6*");
        loss.ExpectedShortfall(1 - 1e-5).Should().BeApproximately(Compound.Aggregate(ClaimCount.Poisson(1e7), [0, 1]).ExpectedShortfall(1 - 1e-5), 5);
    }

    [Fact]
    public void Aggregate_LossesAndGainsOnOneFactor_MatchTheNegativeMultinomial()
    {
        NetLossDistribution loss = Book(0.25).Aggregate();
        List<(double Chance, double[] Parts)> outcomes = Outcomes(1, 0.25);
        foreach (IGrouping<double, double> point in outcomes.GroupBy(outcome => outcome.Parts.Sum(), outcome => outcome.Chance)
            .Where(point => Math.Abs(point.Key) < 40))
        {
            loss.Probability(point.Key).Should().BeApproximately(point.Sum(), 1e-15);
        }

        double Moment(int power) => outcomes.Sum(outcome => outcome.Chance * Math.Pow(outcome.Parts.Sum() - 0.05, power));
        loss.Mean.ShouldBeNear(0.05, 1e-13);
        loss.Variance.ShouldBeNear(Moment(2), 1e-12);
        loss.Skewness.ShouldBeNear(Moment(3) / Math.Pow(Moment(2), 1.5), 1e-11);
        loss.Survival(-3).ShouldBeNear(outcomes.Where(outcome => outcome.Parts.Sum() > -3).Sum(outcome => outcome.Chance), 1e-13);
        (loss.Probability(1), loss.Survival(-1e9), loss.Survival(1e9)).Should().Be((0, 1, 0));
    }

    [Theory]
    [InlineData(1, 0.995)]
    [InlineData(3, 0.9)]
    [InlineData(3, 0.2)]
    public void Contributions_AreConditionalMeans(int books, double level)
    {
        double[] constants = [.. new[] { 0.25, 6.25, -400.75 }.Take(books)];
        NetLossDistribution loss = NetLossDistribution.Mixture(books, i => Book(constants[i]));
        List<(double Chance, double[] Parts)> outcomes = [.. constants.SelectMany(constant => Outcomes(1.0 / books, constant))];
        double quantile = loss.ValueAtRisk(level);
        double Over(Func<double, bool> total, Func<double[], double> value) => outcomes.Where(o => total(o.Parts.Sum())).Sum(o => o.Chance * value(o.Parts));
        double at = Over(s => s == quantile, _ => 1), above = Over(s => s > quantile, _ => 1);
        (1 - level).Should().BeInRange(above, above + at);

        double Shortfall(Func<double[], double> value) =>
            (Over(s => s > quantile, value) + (1 - level - above) / at * Over(s => s == quantile, value)) / (1 - level);
        loss.ExpectedShortfall(level).ShouldBeNear(Shortfall(parts => parts.Sum()), 1e-11);
        NetContributions[] shares = [.. constants.Select(constant => loss.Contributions(level, Book(constant)))];
        for (int part = 0; part <= Claims.Length; part++)
        {
            RiskMeasures[] found = [.. shares.Select((share, i) =>
                part == Claims.Length ? share.OfConstant(constants[i]) : share.OfClaims(Claims[part].Sector, Claims[part].Intensity, Claims[part].Amount))];
            found.Sum(share => share.ValueAtRisk).ShouldBeNear(Over(s => s == quantile, parts => parts[part]) / at, 1e-10);
            found.Sum(share => share.ExpectedShortfall).ShouldBeNear(Shortfall(parts => parts[part]), 1e-10);
        }
    }

    [Fact]
    public void Aggregate_AmountsOfOneSign_AgreeWithTheRecursion() => Gen.Select(Gen.Double[-3, 4], Gen.Double[0.3, 9], Gen.Double[0, 1], Gen.Bool).ForAll(item =>
    {
        (double claims, double amount, double variance, int sign) = (Math.Pow(10, item.Item1), item.Item2, Math.Pow(item.Item3, 4), item.Item4 ? 1 : -1);
        var net = new NetRiskPortfolio([variance], lossUnit: 1);
        net.Add(0, 0.25 * claims, sign * amount);
        net.Add(1, 0.75 * claims, sign * amount);
        var plain = new RiskPortfolio([variance]);
        plain.Add(claims, amount, [0.25, 0.75]);
        LossDistribution total = plain.Aggregate(new() { LossUnit = 1, Method = AggregationMethod.Panjer }), expected = sign > 0 ? total : total.SubtractFrom(0);

        NetLossDistribution found = net.Aggregate();
        found.ValueAtRisk(0.995).Should().Be(expected.ValueAtRisk(0.995));
        found.ExpectedShortfall(0.99).Should().BeApproximately(expected.ExpectedShortfall(0.99), 1e-8 * (1 + expected.StandardDeviation));
    }, cases: 25);

    [Fact]
    public void Mixture_ConstantsBetweenPoints_KeepTheMean()
    {
        NetLossDistribution loss = NetLossDistribution.Mixture(40, i => Book(0.3 * i));
        loss.Probabilities().Sum(point => point.Loss * point.Probability).ShouldBeNear(0.3 * 19.5 - 0.2, 1e-11);
        loss.Probabilities().Sum(point => Math.Pow(point.Loss - loss.Mean, 2) * point.Probability).ShouldBeNear(loss.Variance, 1e-10);
    }

    [Fact]
    public void StandardError_CertainLosses_IsThatOfASampleQuantile()
    {
        // Evenly spread losses have a density of 1 / 1000, so the textbook error is 1000 sqrt(0.9 x 0.1 / 1000).
        NetLossDistribution loss = NetLossDistribution.Mixture(1000, i => new([], lossUnit: 1) { Constant = i });
        loss.StandardError(0.9).Should().BeApproximately(9.49, 1);
        Book(0).Aggregate().StandardError(0.9).Should().Be(0);
    }

    [Fact]
    public void BadInput_IsRefusedWithTheRemedy()
    {
        Book(0).Invoking(book => book.Add(0, 1, -1e9)).Should().Throw<AggregationLimitException>().Which.SuggestedLossUnit.Should().Be(1000);
        NetRiskPortfolio wide = Book(0);
        wide.Add(1, 1e9, -5);
        wide.Invoking(book => book.Aggregate()).Should().Throw<AggregationLimitException>();
        Book(0).Invoking(book => book.Add(2, 1, 1)).Should().Throw<ArgumentException>().WithMessage("sector is 2*");
        Book(0).Invoking(book => book.Add(0, 1, double.NaN)).Should().Throw<ArgumentException>().WithMessage("amount is NaN*");
        Book(0).Aggregate().Invoking(loss => loss.ValueAtRisk(1 - 1e-12)).Should().Throw<ArgumentException>().WithMessage("*1 - 1e-8*");
        FluentActions.Invoking(() => NetLossDistribution.Mixture(2, i => new([], i + 1))).Should().Throw<ArgumentException>().WithMessage("*loss units 1 and 2*");
    }

    private static NetRiskPortfolio Book(double constant)
    {
        var book = new NetRiskPortfolio([0.5], lossUnit: 1) { Constant = constant };
        Array.ForEach(Claims, claim => book.Add(claim.Sector, claim.Intensity, claim.Amount));
        return book;
    }

    /// <summary>Every count of the three claims. With shape 2, the factor's total n has chance (n + 1) (2/5.5)^2 (3.5/5.5)^n, and splits binomially.</summary>
    private static List<(double Chance, double[] Parts)> Outcomes(double weight, double constant)
    {
        List<(double, double[])> outcomes = [];
        double poisson = weight * Math.Exp(-0.7);
        for (int own = 0; own < 16; poisson *= 0.7 / ++own)
        {
            for (int n = 0; n < 95; n++)
            {
                double chance = poisson * (n + 1) * Math.Pow(2 / 5.5, 2) * Math.Pow(2 / 5.5, n);
                for (int losses = 0; losses <= n; chance *= 0.75 * (n - losses) / ++losses)
                {
                    outcomes.Add((chance, [-own, 3 * losses, -2 * (n - losses), constant]));
                }
            }
        }

        return outcomes;
    }
}
