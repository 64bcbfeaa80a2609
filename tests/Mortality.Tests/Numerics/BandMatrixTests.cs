using MathNet.Numerics.LinearAlgebra;
using Mortality.Numerics;

namespace Mortality.Tests.Numerics;

public class BandMatrixTests
{
    public static MatrixTheoryData<int, int> Shapes => new([1, 2, 7, 24, 61], [0, 1, 2, 3, 4, 5, 12, 13, 30]);

    [Theory]
    [MemberData(nameof(Shapes))]
    public void FactorSolveAndInverse_AgreeWithADenseMatrix(int size, int bandwidth)
    {
        var random = new RandomStream(size, bandwidth);
        Matrix<double> root = Matrix<double>.Build.Dense(
            size,
            size,
            (i, j) =>
                i == j ? 3
                : i > j && i - j <= bandwidth ? random.NextNormal() / 2
                : 0);
        Matrix<double> dense = root * root.Transpose();
        (int Row, int Column)[] entries =
        [
            .. from j in Enumerable.Range(0, size)
            from i in Enumerable.Range(j, Math.Min(bandwidth + 1, size - j))
            select (i, j),
        ];
        var band = new BandMatrix(size, bandwidth);
        Array.ForEach(entries, entry => band[entry.Row, entry.Column] = dense[entry.Row, entry.Column]);

        band.TryFactor().Should().BeTrue();
        band.LogDeterminant().ShouldBeNear(2 * size * Math.Log(3), 1e-13);
        double[] x = [.. Enumerable.Range(1, size).Select(i => (double)i)];
        band.Solve((dense * Vector<double>.Build.Dense(x)).ToArray()).ShouldBeNear(x, 1e-11);

        var inverse = new BandMatrix(size, bandwidth);
        band.InvertInto(inverse);
        Matrix<double> expected = dense.Inverse();
        entries
            .Max(entry => Math.Abs(inverse[entry.Row, entry.Column] - expected[entry.Row, entry.Column]))
            .Should()
            .BeLessThan(1e-13);
    }

    [Fact]
    public void TryFactor_NotPositiveDefinite_IsFalse()
    {
        var band = new BandMatrix(2, 1) { [0, 0] = 1, [1, 0] = 2, [1, 1] = 1 };
        band.TryFactor().Should().BeFalse();
    }
}
