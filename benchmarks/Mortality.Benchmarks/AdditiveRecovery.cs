using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Mortality.Models;

namespace Mortality.Benchmarks;

/// <summary>Simulates histories from known parameters, those of the Australian fit, and reports each estimator's errors and coverage.</summary>
internal sealed class AdditiveRecovery : IComparison
{
    private const int Histories = 100, Years = 25, IntervalDraws = 400;
    private const string Baseline = "I00-I99";

    public string Name => "additive-recovery";

    public void Run()
    {
        MortalityData real = AdditiveComparison.Case;
        var model = new AdditiveModel
        {
            IdiosyncraticCauses = ["other"],
            Trend = new() { Zeta = real.Years.Last + 1 },
            Mcmc = new() { Chains = 2, Warmup = 100, Draws = IntervalDraws / 2 },
        };
        AdditiveParameters truth = model.Fit(real).Parameters;
        MortalityData[] histories = [.. truth.Simulate(Years, Histories, seed: 1).Select((rates, i) => Observe(rates, real, new Random(i)))];
        Quantity[] quantities = [.. Quantities(real)];

        Console.WriteLine($"{Histories} simulated histories of {Years} years. Errors are estimate less truth; for a factor's sd, relative to the truth.");
        Console.WriteLine($"{"estimator",-20}{"parameter",-10}{"mean error",12}{"rms error",12}{"in 80%",9}{"in 95%",9}");
        foreach (AdditiveEstimator estimator in Enum.GetValues<AdditiveEstimator>())
        {
            AdditiveModel Seeded(int seed) => model with { Estimator = estimator, Mcmc = model.Mcmc with { Seed = seed } };

            IEnumerable<Outcome> outcomes = histories.SelectMany((data, i) => Judge(Seeded(i).Fit(data), quantities, truth, i));
            foreach (IGrouping<string, Outcome> kind in outcomes.GroupBy(outcome => outcome.Kind))
            {
                double[] errors = [.. kind.Select(outcome => outcome.Error)];
                double Covered(double level) => kind.Average(outcome => Math.Abs(outcome.Rank - 0.5) <= level / 2 ? 1.0 : 0);
                Console.WriteLine(Invariant(
                    $"{estimator,-20}{kind.Key,-10}{errors.Mean(),12:F5}{errors.RootMeanSquare(),12:F5}{Covered(0.8),9:F3}{Covered(0.95),9:F3}"));
            }
        }
    }

    private static MortalityData Observe(MortalityRates rates, MortalityData real, Random random)
    {
        double Exposure(int age, int year) => real.Exposure(age, year - Years);
        return MortalityData.Create(
            rates.Ages, rates.Years, rates.Causes,
            (age, year, cause) => Poisson.Sample(random, Exposure(age, year) * rates.Rate(age, year, cause)), (age, year) => Exposure(age, year));
    }

    private static IEnumerable<Quantity> Quantities(MortalityData data)
    {
        foreach (int age in data.Ages.Select(group => group.Start))
        {
            yield return new("alpha", p => p.Alpha(age));
            yield return new("beta", p => p.Beta(age));
            foreach (string cause in data.Causes.Where(cause => cause != Baseline))
            {
                yield return new("u", p => p.WeightLevel(age, cause) - p.WeightLevel(age, Baseline));
                yield return new("v", p => p.WeightTrend(age, cause) - p.WeightTrend(age, Baseline));
            }
        }

        foreach (string cause in data.Causes.Where(cause => cause != "other"))
        {
            yield return new("sd", p => Math.Sqrt(p.FactorVariance(cause)));
        }
    }

    private static IEnumerable<Outcome> Judge(AdditiveFit fit, Quantity[] quantities, AdditiveParameters truth, int seed)
    {
        AdditiveParameters[] draws = [.. fit.DrawParameters(IntervalDraws, seed)];
        foreach ((string kind, Func<AdditiveParameters, double> read) in quantities)
        {
            double known = read(truth), error = read(fit.Parameters) - known;
            yield return new(kind, kind == "sd" ? error / known : error, (draws.Count(draw => read(draw) < known) + 0.5) / (draws.Length + 1));
        }
    }

    private sealed record Quantity(string Kind, Func<AdditiveParameters, double> Read);

    /// <summary>The rank is the share of the draws below the truth.</summary>
    private sealed record Outcome(string Kind, double Error, double Rank);
}
