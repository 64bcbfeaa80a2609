using Mortality.Models;

namespace Mortality.Tests.Models.MultinomialLogit;

/// <summary>Three invented causes at three ages in five years, with one zero cell. The same formula made R's input.</summary>
internal static class Invented
{
    public static readonly AgeGrid Ages = AgeGrid.Closed([60, 65, 70], 75);
    public static readonly string[] Causes = ["first", "second", "third"];

    public static MortalityData Data { get; } = With((_, _, _, deaths) => deaths);

    public static MultinomialLogitModel LeastSquares => MultinomialLogitModel.Valter;

    public static MultinomialLogitModel Likelihood => MultinomialLogitModel.Valter with { Estimator = LogitEstimator.MaximumLikelihood };

    public static MortalityData With(Func<int, int, string, double, double?> change) => MortalityData.Create(
        Ages, new(2001, 2005), Causes,
        (age, year, cause) => change(age, year, cause, Deaths((age - 60) / 5, year - 2000, Array.IndexOf(Causes, cause))),
        (age, year) => 9000 - 300 * (age - 60) + 40 * (year - 2000));

    public static IEnumerable<double> Estimates(this MultinomialLogitFit fit) => fit.Coefficients.Where(row => row.Estimate is not null).Select(row => row.Estimate.Value);

    private static double Deaths(int a, int t, int k) =>
        (a, t, k) == (0, 4, 2) ? 0 : (3 - k) * (3 - k) * (10 + 6 * a - t) + (7 * a + 13 * t * t + 5 * k * t) % 17;
}
