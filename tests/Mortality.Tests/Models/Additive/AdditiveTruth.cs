using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using Mortality.Models;

namespace Mortality.Tests.Models.Additive;

/// <summary>The additive model written out plainly, with known parameters. It shares no code with the estimators.</summary>
internal sealed record AdditiveTruth
{
    public static readonly string[] Causes = ["other", "heart", "lung"];

    /// <summary>
    /// The specification of this truth and of the reference cases, the pure form, in which "other" has no factor.
    /// </summary>
    public static readonly AdditiveModel Model = new() { IdiosyncraticCauses = ["other"], JumpOff = JumpOff.Fitted };

    public AgeGrid Ages { get; init; } = AgeGrid.Open([60, 75, 90, 100]);

    public YearRange Years { get; init; } = new(1991, 2020);

    public double Exposure { get; init; } = 200_000;

    public double[] Deviations { get; init; } = [0, 0.05, 0.12];

    public double Shift { get; init; }

    public Func<int, double> Gamma { get; init; } = _ => 0;

    /// <summary>The rate at 100 is above 0.5, on the link's upper branch.</summary>
    public double Alpha(int age) => Shift + (age - 92) * 0.11;

    public static double Beta(int age) => -0.025 + (age - 60) * 0.0004;

    /// <summary>Relative to "heart", the largest cause.</summary>
    public static double U(int age, string cause) => cause switch { "other" => -0.5, "lung" => -0.8 - (age - 60) * 0.01, _ => 0 };

    public static double V(string cause) => cause switch { "other" => 0.012, "lung" => -0.008, _ => 0 };

    public static double Link(double x) => x > 0 ? 1 - Math.Exp(-x) / 2 : Math.Exp(x) / 2;

    /// <summary>The likelihood exactly as it is defined, from a fit's public rates.</summary>
    public static double LogLikelihood(MortalityData data, Func<int, int, string, double> rate, Func<string, double> variance) =>
        data.Years.Sum(year => data.Causes.Sum(cause =>
        {
            (double N, double Rho)[] cells = [.. data.Ages.Select(group =>
                (data.Deaths(group.Start, year, cause), data.Exposure(group.Start, year) * rate(group.Start, year, cause)))];
            double n = cells.Sum(cell => cell.N), rho = cells.Sum(cell => cell.Rho), r = 1 / variance(cause);
            return cells.Sum(cell => cell.N * Math.Log(cell.Rho) - SpecialFunctions.GammaLn(cell.N + 1)) + (double.IsInfinity(r)
                ? -rho
                : SpecialFunctions.GammaLn(r + n) - SpecialFunctions.GammaLn(r) + r * Math.Log(r) - (r + n) * Math.Log(r + rho));
        }));

    public static double ExpectedDeaths(MortalityData data, AdditiveParameters parameters, int year, string cause) =>
        data.Ages.Sum(group => data.Exposure(group.Start, year) * parameters.Rate(group.Start, year, cause));

    public double Time(int year) => 150 * Math.Atan((year - Years.First) / 150.0);

    public double Rate(int age, int year, string cause)
    {
        double Score(string name) => Math.Exp(U(age, name) + V(name) * Time(year));
        return Link(Alpha(age) + Beta(age) * Time(year) + Gamma(year - age)) * Score(cause) / Causes.Sum(Score);
    }

    public Dictionary<(string, int), double> Factors(int seed)
    {
        var random = new Random(seed);
        double Draw(double s) => s == 0 ? 1 : MathNet.Numerics.Distributions.Gamma.Sample(random, 1 / (s * s), 1 / (s * s));
        return Causes.SelectMany((cause, k) => Years.Select(year => ((cause, year), Draw(Deviations[k])))).ToDictionary();
    }

    /// <summary>The factors depend on the seed alone, so two truths with one seed share them.</summary>
    public MortalityData Generate(int seed, Func<int, int, string, double> distortion = null)
    {
        Dictionary<(string, int), double> factors = Factors(seed);
        var random = new Random(~seed * 31 + (int)(1000 * Shift));
        return MortalityData.Create(
            Ages, Years, Causes,
            (age, year, cause) =>
                Poisson.Sample(random, Lived(age) * Rate(age, year, cause) * factors[(cause, year)] * (distortion?.Invoke(age, year, cause) ?? 1)),
            (age, _) => Lived(age));
    }

    private double Lived(int age) => Exposure * Math.Exp((60 - age) * 0.1);
}
