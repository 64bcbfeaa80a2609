using System.Numerics;
using CsCheck;

namespace Mortality.Aggregation.Tests;

/// <summary>
/// The vector functions and transforms, against the runtime's scalar functions and sums from the definition.
/// </summary>
public class TransformTests
{
    private static readonly Gen<double> AnyScale =
        Gen.Select(Gen.Double[-18, 2.8], Gen.Bool, (power, isUp) => Math.Pow(10, power) * (isUp ? 1 : -1));

    [Fact]
    public void Exp_MatchesTheScalarFunction() => AnyScale.ForAll(x =>
    {
        LaneMath.Exp(new(x), out Vector<double> lessOne)[0].ShouldBeNear(Math.Exp(x), 5e-16);
        lessOne[0].ShouldBeNear(Math.Abs(x) < 2 ? 2 * Math.Exp(x / 2) * Math.Sinh(x / 2) : Math.Exp(x) - 1, 1e-15);
    }, cases: 2000);

    [Fact]
    public void OneLessTurn_KeepsTheDigitsOfSmallAngles() => AnyScale.ForAll(angle =>
    {
        ComplexLanes found = LaneMath.OneLessTurn(new(angle));
        found.Real[0].ShouldBeNear(2 * Math.Pow(Math.Sin(angle / 2), 2), 2e-15);
        found.Imaginary[0].ShouldBeNear(-Math.Sin(angle), 2e-15);
    }, cases: 2000);

    [Fact]
    public void Log1p_InEveryQuadrant_MatchesTheScalarFunction() => Gen.Select(AnyScale, AnyScale).ForAll(parts =>
    {
        var z = new Complex(parts.Item1, parts.Item2);
        Complex expected = ComplexMath.Log1p(z);
        ComplexLanes lanes = ComplexLanes.Broadcast(z.Real, z.Imaginary);
        Distance(LaneMath.Log1p(lanes, out _), expected).Should().BeLessThan(1e-15 * expected.Magnitude);
        if (z.Magnitude <= LaneMath.SmallForLog)
        {
            Distance(LaneMath.Log1pOfSmall(lanes, lanes.SquaredModulus()), expected).Should()
                .BeLessThan(1e-15 * z.Magnitude);
        }

        if (z.Magnitude <= LaneMath.SmallForExp)
        {
            Distance(LaneMath.ExpM1OfSmall(lanes, lanes.SquaredModulus()), 2 * Complex.Exp(z / 2) * Complex.Sinh(z / 2))
                .Should().BeLessThan(1e-15 * z.Magnitude);
        }
    }, cases: 4000);

    [Fact]
    public void Circle_OnTheLongestGrid_LosesNoDigit() =>
        Gen.Select(Gen.Int[0, 1 << 29], Gen.Int[0, 1 << 29]).ForAll(pair =>
    {
        const int Size = 15 << 26;
        Distance(new Circle(Size).Power(new(pair.Item1), pair.Item2), Turn((long)pair.Item1 * pair.Item2, Size))
            .Should().BeLessThan(1e-15);
    }, cases: 500);

    [Theory]
    [InlineData(16, 40)]
    [InlineData(48, 5)]
    [InlineData(80, 70)]
    [InlineData(2048, 20)]
    [InlineData(2304, 3000)]
    [InlineData(3840, 50)]
    [InlineData(6400, 1500)]
    [InlineData(81_920, 300)]
    public void Grid_MatchesTheDefinition_AndInvertsFromAnyStart(int size, int span)
    {
        FourierGrid.SizeFor(size - 1).Should().Be(size);
        double[] sizes = [.. Enumerable.Range(-span / 3, span).Where(y => y != 0).Select(y => (double)y)];
        double[] intensities =
            Shares.Normalised(Cases.Normalised([.. sizes.Select(y => 1.5 + Math.Sin(y * y))]), "shares");
        var grid = new FourierGrid(size, span);
        using Scratch values = Scratch.OfCells(grid.Cells);
        grid.Deficits(sizes, intensities, values, default);
        foreach (int frequency in Enumerable.Range(0, 60).Select(i => i * 7919 % size)
            .Where(j => grid.PositionOf(j) >= 0))
        {
            Complex expected =
                sizes.Select((y, i) => intensities[i] * (1 - Turn(frequency * (long)y, size))).Aggregate(Complex.Add);
            (values[grid.PositionOf(frequency)] - expected).Magnitude.Should().BeLessThan(1e-14);
            grid.FrequencyAt(grid.PositionOf(frequency)).Should().Be(frequency);
        }

        // The deficits are the transform of 1 at the point 0, less the intensities.
        const int Start = -13;
        double[] found = new double[size - 3], sequence = new double[size];
        sequence[-Start] = 1;
        for (int i = 0; i < sizes.Length; i++)
        {
            sequence[((int)sizes[i] - Start + 2 * size) % size] -= intensities[i];
        }

        grid.Invert(values, Start, found, default);
        found.Select((value, i) => Math.Abs(value - sequence[i])).Max().Should().BeLessThan(1e-15);
    }

    private static Complex Turn(long steps, int size)
    {
        (double sin, double cos) = double.SinCosPi(2 * Math.IEEERemainder(steps % size, size) / size);
        return new(cos, sin);
    }

    private static double Distance(ComplexLanes found, Complex expected) =>
        (new Complex(found.Real[0], found.Imaginary[0]) - expected).Magnitude;
}
