using Mortality.Models;

namespace Mortality.Tests.Models;

public class PathQuantilesTests
{
    private int made;

    private IEnumerable<MortalityRates> Paths => new[] { 3, 1, 4, 2 }.Select(scale =>
    {
        made++;
        return MortalityRates.Create(AgeGrid.Open([0]), new(1, 3), ["a", "b"], (_, year, cause) => scale * year * (cause == "a" ? 1 : 10));
    });

    [Fact]
    public void Quantiles_InterpolateAsRDoes()
    {
        SimulatedValues values = Paths.Quantiles(path => path.Rate(0, 1, "a"));
        new[] { 0, 0.25, 0.5, 0.9, 1 }.Select(values.Quantile).ShouldBeNear([1, 1.75, 2.5, 3.7, 4], 1e-15);
        values.Interval(0.5).Should().Be((1.75, 3.25));
        values.ToString().Should().Be("median 2.5; 95% from 1.075 to 3.925; mean 2.5; 4 paths");
        Paths.Take(1).Quantiles(path => path.Rate(0, 1, "a")).Interval().Should().Be((3, 3));
    }

    [Fact]
    public void QuantilesByYear_ManyQuantities_ReadEachPathOnce()
    {
        var fans = Paths.QuantilesByYear(["b", "a"], (path, year, cause) => path.Rate(0, year, cause));
        made.Should().Be(4);
        fans["b"].Select(row => (row.Key, row.Values.Median)).Should().Equal((1, 25), (2, 50), (3, 75));
        fans["a"][2].Mean.Should().Be(5);
        Paths.QuantilesByYear((path, year) => path.Rate(0, year)).ToString().Should().Contain("82.5");
    }

    [Fact]
    public void Quantiles_LetPathsGo()
    {
        var seen = new List<WeakReference>();
        int alive = 0;
        new LeeCarterModel().Fit(LeeCarterTests.Adults(1)).Simulate(2, 50, seed: 1).Quantiles(path =>
        {
            seen.Add(new(path));
            if (seen.Count == 50)
            {
                GC.Collect();
                alive = seen.Count(reference => reference.IsAlive);
            }

            return 0;
        });
        alive.Should().BeInRange(1, 3);
    }

    [Fact]
    public void Quantiles_BadInput_IsRefusedByName()
    {
        static void Refused(Func<object> work, string message) => work.Should().Throw<ArgumentException>().WithMessage(message);
        Refused(() => Paths.QuantilesByYear((path, year) => 1 / (path.Rate(0, year, "a") - 2)), "On path 2, the value for 2 is Infinity*");
        Refused(() => Paths.Take(0).Quantiles(_ => 1), "*no paths*");
        Refused(() => Paths.Quantiles([1, 1], (_, _) => 1), "*key 1 appears 2 times*");
        Refused(() => Paths.Quantiles([1, 2], (_, _) => 1)[3], "No quantity 3*1, 2*");
        Refused(() => Paths.Quantiles(_ => 1).Quantile(95), "*level is 95*");
    }
}
