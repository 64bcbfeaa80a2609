using Mortality.Exposure;

namespace Mortality.Tests.Exposure;

/// <summary>Limits are from R's qgamma and qbeta, and the matrix exponential from its Matrix package.</summary>
public class EstimatorTests
{
    [Theory]
    [InlineData(0, 0.95, 0, 3.68887945411394)]
    [InlineData(0.5, 0.99, 1.96352111102579e-05, 6.41907823329932)]
    [InlineData(1, 0.95, 0.0253178079842899, 5.5716433909389)]
    [InlineData(3, 0.95, 0.618672122895601, 8.76727306974232)]
    [InlineData(250, 0.95, 219.967995630937, 282.987705042316)]
    [InlineData(999_999, 0.95, 998039.984320276, 1001960.91096545)]
    [InlineData(1e6, 0.95, 998040.983340294, 1001961.91194543)]
    [InlineData(5e7, 0.95, 49986141.9089338, 50013860.9855107)]
    public void Poisson_MatchesR(double deaths, double level, double lower, double upper)
    {
        RateEstimate force = Estimators.Poisson(deaths, 8, level);
        new[] { force.Value, force.StandardError, force.Lower, force.Upper }.ShouldBeNear([deaths / 8, Math.Sqrt(deaths) / 8, lower / 8, upper / 8], 1e-10);
    }

    [Theory]
    [InlineData(3, 10, 0.0667395111777345, 0.652452850059997)]
    [InlineData(1, 1e6, 2.53178076637942e-08, 5.57163065517224e-06)]
    [InlineData(20_000, 1e7, 0.00197240391702675, 0.00202788504598373)]
    [InlineData(2.5, 7.25, 0.0622890381650908, 0.749704345855167)]
    [InlineData(999, 1000, 0.994441075720173, 0.999974682512509)]
    [InlineData(0, 1, 0, 0.975)]
    [InlineData(1, 1, 0.025, 1)]
    public void Binomial_MatchesR(double deaths, double lives, double lower, double upper)
    {
        RateEstimate q = Estimators.Binomial(deaths, lives);
        new[] { q.Value, q.StandardError, q.Lower, q.Upper }
            .ShouldBeNear([deaths / lives, Math.Sqrt(deaths * (lives - deaths) / lives) / lives, lower, upper], 1e-8);
    }

    [Fact]
    public void ToProbability_TransformsTheLimits()
    {
        RateEstimate q = Estimators.Poisson(3, 8).ToProbability(years: 2);
        q.Upper.ShouldBeNear(1 - Math.Exp(-8.76727306974232 / 4), 1e-12);
        q.StandardError.ShouldBeNear(Math.Sqrt(3) / 4 * Math.Exp(-0.75), 1e-14);
        Estimators.Poisson(1, 1e20).ToProbability().Value.ShouldBeNear(1e-20, 1e-15);
        q.Invoking(estimate => estimate.ToProbability()).Should().Throw<InvalidOperationException>();
    }

    [Fact]
    public void MultiState_HealthySickDead()
    {
        MultiStateEstimate estimate = Estimators.MultiState(
            [("healthy", 500), ("sick", 10)], [("healthy", "sick", 50), ("healthy", "dead", 25), ("Sick", "healthy", 8), ("sick", "dead", 3)]);
        TransitionIntensities model = estimate.Intensities;

        estimate.Intensity("sick", "dead").Upper.ShouldBeNear(0.876727306974232, 1e-12);
        estimate.JumpProbability("healthy", "sick").Value.Should().Be(50 / 75.0);
        model.StayProbability("sick", 2).ShouldBeNear(Math.Exp(-2.2), 1e-15);
        model.States.SelectMany(_ => model.States, (from, to) => model.Probability(from, to, 7)).ShouldBeNear(
            [0.560947785802693, 0.0545501887795791, 0.384502025417727, 0.436401510236633, 0.042720992396691, 0.520877497366675, 0, 0, 1], 1e-13);
        estimate.ToString().Should().Contain("healthy to sick");
        model.ToString().Should().Contain("0.05");
    }

    [Theory]
    [InlineData(1e-12)]
    [InlineData(0.5)]
    [InlineData(300)]
    public void Probability_EqualIntensitiesGivePoissonTerms(double years)
    {
        var chain = new TransitionIntensities([("a", "b", 1), ("b", "c", 1), ("c", "d", 1)]);
        chain.Probability("a", "c", years).ShouldBeNear(years * years / 2 * Math.Exp(-years), 1e-12);
        (chain.Probability("c", "a", years), chain.Probability("a", "a", 0)).Should().Be((0, 1));
    }

    [Fact]
    public void Probability_StiffModelKeepsItsAccuracy() =>
        new TransitionIntensities([("a", "b", 1e9), ("b", "a", 1e-3)]).Probability("b", "a", 100).ShouldBeNear(1e-3 / (1e9 + 1e-3), 1e-13);

    [Fact]
    public void BadInput_IsNamed()
    {
        static void Refused(Func<object> call, string message) => call.Should().Throw<ArgumentException>().WithMessage(message);
        Refused(() => Estimators.Binomial(3, 2), "*3 deaths among 2 lives*");
        Refused(() => Estimators.Poisson(1, 0), "exposure is 0*");
        Refused(() => Estimators.Poisson(1, 1, level: 95), "level is 95*");
        Refused(() => Estimators.MultiState([("a", 1)], [("b", "a", 1)]), "No time was spent in \"b\"*");
        Refused(() => Estimators.MultiState([("a", 1)], [("a", "b", 1), ("A", "b", 2)]), "*given twice*");
        Refused(() => Estimators.MultiState([("a", 1)], [("a", "b", 0)]).JumpProbability("a", "b"), "Nobody left \"a\"*");
        Refused(() => new TransitionIntensities([("a", "a", 1)]), "*to itself*");
        Refused(() => new TransitionIntensities([("a", "b", -1)]), "The intensity from \"a\" to \"b\" is -1*");
        Refused(() => new TransitionIntensities([("a", "b", 1)]).Probability("a", "c"), "No state \"c\". The states are: a, b*");
    }
}
