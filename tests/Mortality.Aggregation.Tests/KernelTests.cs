using System.Numerics;
using System.Runtime.Intrinsics;

namespace Mortality.Aggregation.Tests;

/// <summary>Every vector width is run on every machine; one that the hardware lacks is emulated by the runtime.</summary>
public class KernelTests
{
    private static readonly Kernel[] Kernels =
        [new Kernel<WideLanes, Vector512<double>>(), new Kernel<PortableLanes, Vector<double>>(), new Kernel<ScalarLanes, double>()];

    [Fact]
    public void Recursion_AtEveryWidth_MatchesDirectConvolution() => Cases.SmallBooks.ForAll(book =>
    {
        double[] expected = Direct.Book(book, 120);
        Life[] lives = [.. book.Lives.OrderBy(life => life.Amount)];
        double[] sizes = [.. lives.Select(life => life.Amount).Distinct()];
        var model = new SectorModel(sizes, [.. book.Variances.Prepend(0).Select((variance, k) =>
            new Sector(variance, [.. sizes.Select(y => lives.Where(life => life.Amount == y).Sum(life => life.Intensity * life.Weights[k]))]))]);
        foreach (Kernel kernel in Kernels)
        {
            Recursion.Run(model, 120, 1, kernel, default).Values.Select(p => p * model.PositiveMass).ShouldBeNear(expected[1..], 1e-12);
        }
    }, cases: 25);

    [Fact]
    public void Recursion_AtEveryWidth_RescalesWithoutLoss() => Array.ForEach(Kernels, kernel =>
        Recursion.Run(new([1], [new(0, [1400])]), 2000, 1e-30, kernel, default).Read(Query.At, 1000).Value.ShouldBeNear(3.24426851295e-30, 1e-11));

    [Fact]
    public void ConvolutionPower_AtEveryWidth_MatchesDirectConvolution()
    {
        double[] severity = new double[701];
        (severity[3], severity[700]) = (0.25, 0.75);
        double[] expected = Direct.Compound(Direct.Binomial(11, 0.5), severity, 7701);
        foreach (Kernel kernel in Kernels)
        {
            Window window = ConvolutionPower.Run(new([3, 700], [new(-1.0 / 11, [5.5 * 0.25, 5.5 * 0.75], 0.5)]), -46, kernel, default);
            window.Values.Select(p => p * (1 - expected[0])).ShouldBeNear(expected[1..], 1e-13);
        }
    }

    [Fact]
    public void Fourier_OnTooShortAGrid_DetectsTheWrapAround() => FluentActions
        .Invoking(() => Fourier.Run(new([1], [new(0, [10])]), new(AggregationMethod.Fft, 1, 17, 16, 0, 0), 1e-20, default))
        .Should().Throw<ArithmeticException>().WithMessage("About 0.027 of the mass wrapped round*");
}
