using Mortality.CompetingRisks;

namespace Mortality.Tests.CompetingRisks;

public class CarriereTests
{
    private static readonly string[] Names = ["a", "b", "c"];
    private static readonly double[,] Mixed = { { 1, 0.6, -0.3 }, { 0.6, 1, 0.2 }, { -0.3, 0.2, 1 } };

    private static readonly LifeTable Six = new SimulatedPopulation { Years = new(2024, 2024) }.Generate(1).SelectAges(55, 100).Rates.PeriodTable(2024);

    [Theory]
    [InlineData(CopulaFamily.Clayton, 0.05)]
    [InlineData(CopulaFamily.Clayton, 15)]
    [InlineData(CopulaFamily.Gumbel, 3)]
    public void Custom_AgreesWithTheClosedForm(CopulaFamily family, double theta)
    {
        (Copula solved, Copula exact) = family == CopulaFamily.Clayton
            ? (Clayton(theta), Copula.Clayton(theta))
            : (Copula.Custom("Gumbel", u => Math.Exp(-Math.Pow(u.Sum(x => Math.Pow(-Math.Log(x), theta)), 1 / theta))), Copula.Gumbel(theta));
        foreach (LifeTable table in new[] { Six, Tables.Sparse })
        {
            double[] Results(Copula copula)
            {
                LifeTable shocked = table.WithCauseMultiplied(table.Causes[1], 0.2, copula);
                NetTable net = table.ToNet(copula);
                return [shocked.LifeExpectancy(55), shocked.Survivors(110), shocked.LifetimeProbability(table.Causes[2]), .. table.Causes.Select(c => net.Survivors(92.5, c))];
            }

            Results(solved).ShouldBeNear(Results(exact), 1e-7);
        }
    }

    [Fact]
    public void Custom_FormulaThatLosesDigitsNearOne_AgreesWithOneThatKeepsThem()
    {
        Copula plain = Copula.Custom("Joe", u => 1 - Math.Sqrt(1 - u.Aggregate(1.0, (all, x) => all * x * (2 - x))));
        Copula careful = Copula.Custom("Joe", u => 1 - Math.Sqrt(u.Aggregate(0.0, (any, x) => any + (1 - any) * (1 - x) * (1 - x))));
        LifeTable table = new SimulatedPopulation { Years = new(2024, 2024) }.Generate(1).SelectAges(55, 84).Rates.PeriodTable(2024);
        table.WithoutCause("dementia", plain).Survivors(85).ShouldBeNear(table.WithoutCause("dementia", careful).Survivors(85), 1e-7);
    }

    [Fact]
    public void WithCauseMultiplied_SurvivalThatUnderflows_IsRefused() =>
        Tables.Wide.Invoking(table => table.WithCauseMultiplied("a", 1e5, Copula.Gaussian(0.6))).Should().Throw<InvalidOperationException>().WithMessage("*too near 0*");

    [Fact]
    public void Custom_NamedCauses_AreMatchedByName()
    {
        Copula solved = Copula.Custom("pair", u => u[2] / (1 / u[0] + 1 / u[1] - 1), ["c", "a", "b"]);
        Tables.Wide.WithoutCause("a", solved).Survivors(80)
            .ShouldBeNear(Tables.Wide.WithoutCause("a", Copula.Hierarchical(Copula.Independence, (Copula.Clayton(1), ["a", "c"]))).Survivors(80), 1e-8);
    }

    /// <summary>At the medians, any elliptical copula of three variables is 1/8 + the sum of asin(correlation) / (4 pi).</summary>
    [Fact]
    public void Evaluate_AtTheMedians_MatchesTheArcsineFormula()
    {
        double[] half = [0.5, 0.5, 0.5];
        double Orthant(params double[] correlations) => 0.125 + correlations.Sum(Math.Asin) / (4 * Math.PI);
        foreach (double correlation in new[] { 1e-9, 0.4, 0.999 })
        {
            Copula.Gaussian(correlation).Evaluate(half).ShouldBeNear(Orthant(correlation, correlation, correlation), 1e-9);
            Copula.StudentT(correlation, 2.5).Evaluate(half).ShouldBeNear(Orthant(correlation, correlation, correlation), 1e-9);
        }

        Copula.Gaussian(Names, Mixed).Evaluate(half, Names).ShouldBeNear(Orthant(0.6, -0.3, 0.2), 1e-4);
        Copula.StudentT(Names, Mixed, 4).Evaluate(half, Names).ShouldBeNear(Orthant(0.6, -0.3, 0.2), 1e-4);
        Copula.Gaussian(-0.4).Evaluate(half).ShouldBeNear(Orthant(-0.4, -0.4, -0.4), 1e-4);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4.5)]
    [InlineData(200)]
    public void Evaluate_StudentT_HasUniformMargins(double degrees)
    {
        foreach (double u in new[] { 1e-12, 0.01, 0.45, 0.8, 1 - 1e-9 })
        {
            Math.Log(Copula.StudentT(0.6, degrees).Evaluate([1, u])).ShouldBeNear(Math.Log(u), 1e-7);
        }
    }

    /// <summary>The expected values are from SciPy: Valter's (1.11) by DOP853, with the exact conditional distribution.</summary>
    [Theory]
    [InlineData(0.5, 0, 0.343845530012, 0.414394240963, 1e-9)]
    [InlineData(0.95, 0, 0.253859225188, 0.266191380748, 1e-9)]
    [InlineData(0.5, 4, 0.347207060618, 0.407612579901, 1e-7)]
    [InlineData(0, 1, 0.424731363731, 0.516573315029, 1e-7)]
    [InlineData(-0.5, 4, 0.466632942874, 0.636358052209, 1e-3)]
    public void ToNet_TwoCauses_MatchesAnIndependentSolution(double correlation, double degrees, double a, double b, double tolerance)
    {
        LifeTable table = Tables.RatesOf([60, 70, 80], [0.01, 0.02, 0.06], [0.002, 0.01, 0.05]).PeriodTable(2020);
        Copula copula = degrees > 0 ? Copula.StudentT(correlation, degrees) : Copula.Gaussian(correlation);
        NetTable net = table.ToNet(copula);
        new[] { net.Survivors(90, "a"), net.Survivors(90, "b") }.ShouldBeNear([a, b], tolerance);
    }

    [Fact]
    public void WithoutCause_TwoCauses_LeavesTheOthersNetSurvival()
    {
        LifeTable table = Tables.RatesOf([60, 70, 80], [0.1, 0.2, 0.6], [0.02, 0.1, 0.5]).PeriodTable(2020);
        table.WithoutCause("b", Copula.Gaussian(0.7)).Survivors(85).ShouldBeNear(table.ToNet(Copula.Gaussian(0.7)).Survivors(85, "a"), 1e-9);
    }

    [Fact]
    public void Gaussian_SixCauses_RunsFromChiangsGainToNone()
    {
        double[] gains = [.. new[] { 1e-10, 0.5, 0.95 }.Select(correlation => Six.LifeExpectancyGain(55, "dementia", Copula.Gaussian(correlation)))];
        gains[0].ShouldBeNear(Six.LifeExpectancyGain(55, "dementia"), 1e-7);
        gains.Should().BeInDescendingOrder();
        gains[^1].Should().BeInRange(0, gains[0] / 3);
    }

    [Theory]
    [InlineData(double.PositiveInfinity)]
    [InlineData(4)]
    public void Matrix_SixCauses_AgreesWithTheOneFactorIntegral(double degrees)
    {
        var margin = new EllipticalMargin(degrees);
        var lattice = new MatrixDependence(MathNet.Numerics.LinearAlgebra.Matrix<double>.Build.Dense(6, 6, (i, j) => i == j ? 1 : 0.5), margin);
        foreach (double scale in new[] { 1e-5, 0.1, 1, 6 })
        {
            double[] net = [.. new[] { 0.5, 1, 0.2, 0.7, 0.4, 0.9 }.Select(hazard => hazard * scale)];
            (NetPoint found, NetPoint expected) = (lattice.At(net), new OneFactorDependence(0.5, margin).At(net));
            found.Hazard.ShouldBeNear(expected.Hazard, 3e-3);
            found.Logs.Select(Math.Exp).ShouldBeNear(expected.Logs.Select(Math.Exp), 2e-2);
        }
    }

    [Fact]
    public void Matrix_CausesInAnyOrder_GivesBackTheInputUnderNoChange()
    {
        LifeTable table = Tables.RatesOf([79, 80], [0.1, 1], [0.2, 1], [0.05, 1]).SelectAges(79, 79).PeriodTable(2020);
        Copula copula = Copula.Gaussian(Names, Mixed), reordered = Copula.Gaussian(["c", "a", "b"], new[,] { { 1, -0.3, 0.2 }, { -0.3, 1, 0.6 }, { 0.2, 0.6, 1 } });
        table.WithCauseMultiplied("a", 1 - 1e-12, copula).Survivors(80).ShouldBeNear(table.Survivors(80), 1e-11);
        reordered.Evaluate([0.2, 0.5, 0.9], Names).Should().Be(copula.Evaluate([0.2, 0.5, 0.9], Names));
    }

    [Fact]
    public void ToCrude_Gaussian_GivesBackTheInput()
    {
        LifeTable table = Tables.Sparse, back = table.ToNet(Copula.Gaussian(0.5)).ToCrude();
        table.Causes.Select(cause => back.LifetimeProbability(cause)).ShouldBeNear(table.Causes.Select(cause => table.LifetimeProbability(cause)), 1e-8);
        back.LifeExpectancy(50).ShouldBeNear(table.LifeExpectancy(50), 1e-8);
    }

    [Fact]
    public void Factories_InvalidInput_IsRefused()
    {
        (Func<Copula> Make, string Message)[] cases =
        [
            (() => Copula.Gaussian(1), "A correlation is 1*"),
            (() => Copula.Gaussian(-0.5), "3 causes cannot all have a correlation of -0.5*"),
            (() => Copula.StudentT(0.5, 0), "degreesOfFreedom is 0*"),
            (() => Copula.Gaussian(["a", "b"], Mixed), "The matrix is 3 by 3*"),
            (() => Copula.Gaussian(["a", "b", "x"], Mixed), "*joins a, b, x, but the causes are a, b, c*"),
            (() => Copula.Gaussian(["a", "b"], new[,] { { 1, 0.5 }, { 0.4, 1 } }), "*must be symmetric*"),
            (() => Copula.Gaussian(Names, new[,] { { 1, 0.9, -0.9 }, { 0.9, 1, 0.9 }, { -0.9, 0.9, 1 } }), "*not positive definite*"),
            (() => Copula.Hierarchical(Copula.Independence, (Copula.Gaussian(0.5), ["a", "b"])), "*cannot be nested*"),
            (() => Copula.Custom("pair", u => u[0] * u[1]), "The copula \"pair\" gives 1 at (1, 1, 0.7)*"),
            (() => Copula.Custom("broken", u => u.Count(x => x < 1) > 1 ? double.NaN : u.Min()), "The copula \"broken\" gives NaN*"),
        ];
        Assert.All(cases, item => Tables.Wide.Invoking(table => table.WithoutCause("a", item.Make())).Should().Throw<ArgumentException>().WithMessage(item.Message));
    }

    internal static Copula Clayton(double theta) => Copula.Custom("Clayton", u => Math.Pow(u.Sum(x => Math.Pow(x, -theta) - 1) + 1, -1 / theta));
}
