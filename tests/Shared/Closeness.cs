namespace Mortality.Testing;

/// <summary>Assertions with a relative tolerance. NaN is close to nothing.</summary>
internal static class Closeness
{
    public static void ShouldBeNear(this double actual, double expected, double relative, string what = "value") => Assert.True(
        actual == expected || Math.Abs(actual - expected) <= relative * Math.Abs(expected) && double.IsFinite(expected),
        Invariant($"{what} is {actual:R}, expected {expected:R}: relative error {Math.Abs(actual / expected - 1):G3} above {relative:G3}."));

    public static void ShouldBeNear(this IEnumerable<double> actual, IEnumerable<double> expected, double relative, string what = "value")
    {
        double[] found = [.. actual], wanted = [.. expected];
        Assert.Equal(wanted.Length, found.Length);
        Assert.NotEmpty(wanted);
        for (int i = 0; i < wanted.Length; i++)
        {
            found[i].ShouldBeNear(wanted[i], relative, Invariant($"{what}[{i}]"));
        }
    }
}
