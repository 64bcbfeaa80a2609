using CsCheck;
using Mortality.Models;

namespace Mortality.Tests.Models;

public class CompositionTests
{
    [Fact]
    public void Operations_MatchGuansExamples()
    {
        Composition x = Composition.Close([3, 5, 2]), y = Composition.Close([0.6, 0.1, 0.3]);
        x.Perturb(y).ShouldBeNear([18 / 29.0, 5 / 29.0, 6 / 29.0], 1e-14);
        x.InversePerturb(y).ShouldBeNear([3 / 37.0, 30 / 37.0, 4 / 37.0], 1e-14);
        x.Power(2).ShouldBeNear([9 / 38.0, 25 / 38.0, 4 / 38.0], 1e-14);
        x.Clr.ShouldBeNear(new[] { 3, 5, 2 }.Select(part => Math.Log(part / Math.Cbrt(30))), 1e-13);
        x.ToString().Should().Be("(0.3, 0.5, 0.2)");
        Composition.Centre([Composition.Close([1, 1]), Composition.Close([1, 9])]).ShouldBeNear([0.25, 0.75], 1e-14);
        Composition.Close([1, 1]).Distance(Composition.Close([1, 9])).ShouldBeNear(Math.Log(9) / Math.Sqrt(2), 1e-14);
    }

    [Fact]
    public void Operations_MakeAMetricVectorSpace() => Gen.Double[0.001, 100].Array[5].Select(parts => Composition.Close(parts)).Array[3].ForAll(items =>
    {
        (Composition x, Composition y, Composition z) = (items[0], items[1], items[2]);
        x.Perturb(y).InversePerturb(y).ShouldBeNear(x, 1e-12);
        Composition.FromClr(x.Clr).ShouldBeNear(x, 1e-12);
        x.Perturb(z).Power(-3).Distance(y.Perturb(z).Power(-3)).Should().BeApproximately(3 * x.Distance(y), 1e-11);
        x.Sum().ShouldBeNear(1, 1e-14);
    });

    [Fact]
    public void ExtremeLogRatios_NeitherOverflowNorVanish()
    {
        Composition.FromClr([0, 1000, 1001]).Skip(1).ShouldBeNear([0.268941421, 0.731058579], 2e-9);
        Composition.Close([1, 3]).Power(5000).Power(1 / 5000.0).ShouldBeNear([0.25, 0.75], 1e-14);
    }

    [Fact]
    public void ZeroReplacement_FollowsEachRule()
    {
        Composition.Close([0.5, 0.5, 0], ZeroReplacement.Multiplicative(0.01)).ShouldBeNear([0.495, 0.495, 0.01], 1e-14);
        Composition.Close([8, 2, 0], ZeroReplacement.Additive(0.09)).ShouldBeNear([0.78, 0.18, 0.04], 1e-14);
        Composition.Close([8, 2, 0], ZeroReplacement.Simple(0.25)).ShouldBeNear([0.64, 0.16, 0.2], 1e-14);
        Composition.Close([6, 1, 0], ZeroReplacement.PseudoCount(1)).ShouldBeNear([0.7, 0.2, 0.1], 1e-14);
    }

    [Fact]
    public void BadInput_IsRefusedByName()
    {
        static void Refused(Func<Composition> make, string message) => make.Should().Throw<ArgumentException>().WithMessage(message);
        Refused(() => Composition.Close([1, 0]), "*position 1 is 0*ZeroReplacement*");
        Refused(() => Composition.Close([1, -1], ZeroReplacement.Simple(0.1)), "*position 1 is -1*");
        Refused(() => Composition.Close([1, 0, 0], ZeroReplacement.Multiplicative(0.5)), "*smaller delta*");
        Refused(() => Composition.Close([0, 0], ZeroReplacement.Simple(0.1)), "*No amount is above 0*");
        Refused(() => Composition.Close([1, 2]).Perturb(Composition.Close([1])), "*2 and 1 parts*");
        Refused(() => Composition.FromClr([1, double.NaN]), "*not finite*");
    }
}
