using Mortality.CompetingRisks;

namespace Mortality.Tests.CompetingRisks;

public class CopulaTests
{
    [Fact]
    public void Evaluate_ExtremeParameters_MatchReference()
    {
        Copula.Clayton(1e-17).Evaluate([0.5, 0.5]).ShouldBeNear(0.25, 1e-13);
        Copula.Clayton(1e4).Evaluate([0.5, 0.5]).ShouldBeNear(0.499965343842, 1e-11);
        Copula.Frank(80).Evaluate([0.5, 0.5]).ShouldBeNear(0.491335660243, 1e-11);
        Copula.Gumbel(3000).Evaluate([0.5, 0.5]).ShouldBeNear(0.499919921660, 1e-11);
    }

    [Theory]
    [InlineData(0.3, 0.8, 0.95)]
    [InlineData(0.01, 0.02, 0.5)]
    [InlineData(0.999, 0.99, 1)]
    public void Evaluate_MatchesTextbookFormulas(double u, double v, double w)
    {
        double Clayton(double theta, double x, double y) => Math.Pow(Math.Pow(x, -theta) + Math.Pow(y, -theta) - 1, -1 / theta);
        double Frank(double x) => Math.Exp(-3 * x) - 1;
        Copula.Clayton(2).Evaluate([u, v, w]).ShouldBeNear(Clayton(2, u, Clayton(2, v, w)), 1e-13);
        Copula.Frank(3).Evaluate([u, v, w]).ShouldBeNear(-Math.Log(1 + Frank(u) * Frank(v) * Frank(w) / Math.Pow(Frank(1), 2)) / 3, 1e-12);
        Copula.Gumbel(2).Evaluate([u, v, w]).ShouldBeNear(Math.Exp(-Math.Sqrt(new[] { u, v, w }.Sum(x => Math.Pow(Math.Log(x), 2)))), 1e-13);
        Copula.Hierarchical(Copula.Clayton(1), (Copula.Clayton(5), ["c", "A"])).Evaluate([u, v, w], ["a", "b", "c"])
            .ShouldBeNear(Clayton(1, v, Clayton(5, u, w)), 1e-13);
    }

    [Theory]
    [MemberData(nameof(Tables.ArchimedeanNames), MemberType = typeof(Tables))]
    public void Evaluate_HasUniformMargins(string name)
    {
        foreach (double u in new[] { 0, 1e-200, 1e-9, 0.3, 0.7, 1 - 1e-9, 1 })
        {
            Tables.Named(name).Evaluate([1, u, 1], ["a", "b", "c"]).ShouldBeNear(u, 1e-11);
        }
    }

    [Theory]
    [InlineData(CopulaFamily.Clayton, 1, 1.0 / 3)]
    [InlineData(CopulaFamily.Clayton, 4, 2.0 / 3)]
    [InlineData(CopulaFamily.Gumbel, 4, 0.75)]
    [InlineData(CopulaFamily.Gaussian, -0.5, -1.0 / 3)]
    [InlineData(CopulaFamily.Frank, 0.001, 0.00011111111000000002)]
    [InlineData(CopulaFamily.Frank, 0.29, 0.032195162028846846)]
    [InlineData(CopulaFamily.Frank, 0.31, 0.034411397331368579)]
    [InlineData(CopulaFamily.Frank, 5, 0.4567009581601169)]
    [InlineData(CopulaFamily.Frank, 80, 0.95102808379178014)]
    public void KendallsTau_GoesToAndFromTheParameter(CopulaFamily family, double theta, double tau)
    {
        Copula copula = Copula.FromKendallsTau(family, tau);
        copula.Parameter.Value.ShouldBeNear(theta, 1e-11);
        copula.KendallsTau.Value.ShouldBeNear(tau, 1e-12);
    }

    [Fact]
    public void Factories_InvalidInput_IsRefused()
    {
        (Func<object> Make, string Message)[] cases =
        [
            (() => Copula.Clayton(-0.1), "theta is -0.1*"),
            (() => Copula.Frank(double.NaN), "theta is NaN*"),
            (() => Copula.Gumbel(0.5), "theta is 0.5*from 1*"),
            (() => Copula.Clayton(double.PositiveInfinity), "theta is Infinity*"),
            (() => Copula.FromKendallsTau(CopulaFamily.Clayton, 1), "tau is 1*"),
            (() => Copula.Clayton(1).Evaluate([0.5, 1.5]), "survival is 1.5*"),
            (() => Copula.Hierarchical(Copula.Clayton(2), (Copula.Clayton(1), ["a", "b"])), "Clayton(1) cannot be nested in Clayton(2)*"),
            (() => Copula.Hierarchical(Copula.Clayton(2), (Copula.Gumbel(3), ["a", "b"])), "*same family*"),
            (() => Copula.Hierarchical(Copula.Clayton(2), (Copula.Clayton(3), ["a"])), "*two causes or more*"),
            (() => Copula.Hierarchical(Copula.Clayton(2), (Copula.Clayton(3), ["a", "b"]), (Copula.Clayton(3), ["b", "c"])), "*\"b\" appears twice*"),
            (() => Tables.Wide.WithoutCause("a", Copula.Hierarchical(Copula.Clayton(2), (Copula.Clayton(3), ["a", "x"]))), "No cause \"x\"*"),
        ];
        Assert.All(cases, item => item.Make.Should().Throw<ArgumentException>().WithMessage(item.Message));
    }
}
