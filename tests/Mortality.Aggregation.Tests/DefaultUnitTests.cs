namespace Mortality.Aggregation.Tests;

public class DefaultUnitTests
{
    private const double Rare = 1e-4;

    private static readonly AggregationOptions Small = new() { MaxPoints = 1 << 20 };

    [Fact]
    public void Aggregate_ARareHugeClaim_KeepsTheQuantilesOfTheUsualOnes()
    {
        // Poisson(20) passes from 0.9953 to 0.9973 at 33 claims. The whole variance alone would allow a unit of 50, more than a claim.
        LossDistribution loss = Book(5e6).Aggregate();
        loss.LossUnit.Should().Be(20);
        loss.ValueAtRisk(0.9962).Should().BeApproximately(33 * 13 * Math.PI, loss.LossUnit);
    }

    [Fact]
    public void Aggregate_ARareClaimTooLargeToShareALattice_IsRefusedUnlessTheUnitIsGiven()
    {
        double? unit = Book(1e9).Invoking(book => book.Aggregate(Small)).Should().Throw<AggregationLimitException>()
            .WithMessage("*too coarse for the usual*").Which.SuggestedLossUnit;
        Book(1e9).Aggregate(Small with { LossUnit = unit }).LossUnit.Should().Be(unit);

        var severity = Severity.FromAmounts([Math.PI, 1e10], [1 - 1e-7, 1e-7]);
        FluentActions.Invoking(() => Compound.Aggregate(ClaimCount.Poisson(5), severity, Small)).Should().Throw<AggregationLimitException>();
    }

    [Fact]
    public void Aggregate_AWildFactorThatNeedsACoarseLattice_IsRefused()
    {
        var book = new RiskPortfolio([1e6]);
        book.Add(0.01, 1e5, [0.5, 0.5], count: 100_000);
        book.Invoking(all => all.Aggregate(Small)).Should().Throw<AggregationLimitException>().WithMessage("*factor variances*");
    }

    private static RiskPortfolio Book(double huge)
    {
        var book = new RiskPortfolio([]);
        book.Add(20, 13 * Math.PI, [1]);
        book.Add(Rare, huge, [1]);
        return book;
    }
}
