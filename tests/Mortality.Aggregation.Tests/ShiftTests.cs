namespace Mortality.Aggregation.Tests;

/// <summary>A book with shifts must equal the mixture of books that differ only in their constants.</summary>
public class ShiftTests
{
    private static readonly double[] Shifts = [0, 6.5, -40.75, 11.125, 6.5, 300];

    [Theory]
    [InlineData(0.995)]
    [InlineData(0.7)]
    [InlineData(0.1)]
    public void Shifts_EqualAMixtureOfConstants(double level)
    {
        NetRiskPortfolio book = Book(0.25);
        book.Shifts = Shifts;
        NetLossDistribution loss = book.Aggregate();
        var expected = NetLossDistribution.Mixture(Shifts.Length, i => Book(0.25 + Shifts[i]));
        double[] Measures(NetLossDistribution of) =>
            [of.Mean, of.Variance, of.Skewness, of.ValueAtRisk(level), of.ExpectedShortfall(level), of.StandardError(level)];
        Measures(loss).ShouldBeNear(Measures(expected), 1e-12);

        NetContributions shares = loss.Contributions(level, book);
        NetContributions[] parts = [.. Shifts.Select(shift => expected.Contributions(level, Book(0.25 + shift)))];
        for (int i = 0; i < Shifts.Length; i++)
        {
            ShouldMatch(shares.OfShift(i), [parts[i].OfConstant(1)]);
        }

        ShouldMatch(shares.OfConstant(2), [.. parts.Select(part => part.OfConstant(2))]);
        ShouldMatch(shares.OfClaims(1, 2, -2.5), [.. parts.Select(part => part.OfClaims(1, 2, -2.5))]);
    }

    [Fact]
    public void Mixture_BooksWithMoreShifts_AreNoMoreLikely()
    {
        var loss = NetLossDistribution.Mixture(2, i => new([], 1) { Shifts = i == 0 ? [1] : [2, 3] });
        loss.Probabilities().Should().Equal((1, 0.5), (2, 0.25), (3, 0.25));
    }

    [Fact]
    public void Shifts_EmptyOrNotFinite_AreRefused()
    {
        Book(0).Invoking(book => book.Shifts = []).Should().Throw<ArgumentException>().WithMessage("Shifts is empty*");
        Book(0).Invoking(book => book.Shifts = [0, double.NaN]).Should().Throw<ArgumentException>()
            .WithMessage("Shifts[1] is NaN*");
    }

    private static void ShouldMatch(RiskMeasures found, RiskMeasures[] parts)
    {
        found.ValueAtRisk.Should().BeApproximately(parts.Sum(part => part.ValueAtRisk), 1e-11);
        found.ExpectedShortfall.Should().BeApproximately(parts.Sum(part => part.ExpectedShortfall), 1e-11);
    }

    private static NetRiskPortfolio Book(double constant)
    {
        var book = new NetRiskPortfolio([0.5], lossUnit: 1) { Constant = constant };
        book.Add(0, 0.7, -1);
        book.Add(1, 1.5, 3);
        book.Add(1, 2, -2.5);
        return book;
    }
}
