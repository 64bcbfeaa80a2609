using System.Numerics;
using System.Runtime.Intrinsics;

namespace Mortality.Aggregation.Tests;

/// <summary>Every vector width is run on every machine; one that the hardware lacks is emulated by the runtime.</summary>
public class KernelTests
{
    internal static readonly Kernel[] Kernels =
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
            Recursion.FactorMasses(model, 119, 119, kernel, default)[0].Reverse().ShouldBeNear(expected, 1e-12);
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
            window.Values.ToArray().Select(p => p * (1 - expected[0])).ShouldBeNear(expected[1..], 1e-13);
        }
    }

    [Fact]
    public void Recursion_WithDistantLags_MatchesTheTextbookLoop()
    {
        // 900 unit claims force rescaling while sums for later points are pending.
        const int Points = 3400;
        double[] sizes = [.. Enumerable.Range(1, 2200).Select(y => (double)y)];
        Sector[] sectors = [.. new[] { 0, 0.4, 0.001 }.Select((v, k) =>
            new Sector(v, [.. sizes.Select(y => y == 1 && k != 1 ? 450 : (1 + (y + k) % 3) / 5000)]))];
        var model = new SectorModel(sizes, sectors);
        new LookAhead(model, Points, Kernel.Widest).Distant.Should().NotBeNull();

        double[][] g = [.. sectors.Select(sector => new double[Points])];
        double[] plain = new double[3];
        for (int s = 0; s < Points; s++)
        {
            double weighted = 0;
            for (int k = 0; k < 3; k++)
            {
                (double[] a, double[] history, double sum) = (sectors[k].Intensities, g[k], 0);
                for (int y = 1; y <= s && y <= a.Length; y++)
                {
                    (sum, weighted) = (sum + a[y - 1] * history[s - y], weighted + y * a[y - 1] * history[s - y]);
                }

                plain[k] = sum;
            }

            for (int k = 0; k < 3; k++)
            {
                g[k][s] = ((s == 0 ? Math.Exp(model.LogZero + 500) : weighted / s) + sectors[k].Variance * plain[k]) / sectors[k].Rest;
            }
        }

        foreach (Kernel kernel in Kernels)
        {
            double[][] found = Recursion.FactorMasses(model, Points - 1, Points - 101, kernel, default);
            found.SelectMany(masses => masses.Reverse()).ShouldBeNear(g.SelectMany(masses => masses.Skip(100).Select(mass => mass * Math.Exp(-500))), 1e-11);
        }
    }

    [Fact]
    public void Fourier_OnTooShortAGrid_DetectsTheWrapAround() => FluentActions
        .Invoking(() => Fourier.Run(new([1], [new(0, [10])]), new(AggregationMethod.Fft, 1, 17, 16, 0, 0), 1e-20, default))
        .Should().Throw<ArithmeticException>().WithMessage("About 0.027 of the mass wrapped round*");
}
