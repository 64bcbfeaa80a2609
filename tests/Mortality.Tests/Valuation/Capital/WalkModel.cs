using MathNet.Numerics.Distributions;
using Mortality.Models;

namespace Mortality.Tests.Valuation;

/// <summary>
/// A model whose capital has a closed form: the last observed rates hold, and one cause or all follow a log random
/// walk.
/// </summary>
internal sealed record WalkModel(double Step, string Cause = null) : IMortalityModel
{
    /// <summary>So many lives that their own deaths, and a population's Poisson noise, do not matter.</summary>
    public const double Many = 1e12;

    public string Name => "Walk";

    /// <summary>Makes a fit fail.</summary>
    public Func<MortalityData, bool> Fails { get; init; } = _ => false;

    /// <summary>Ages 40 to 100+ with one rate, a quarter of it from accidents, times a factor for each year.</summary>
    public static MortalityData Data(
        double rate, Func<int, double> factor = null, int firstYear = 2015, double exposure = Many) =>
        MortalityData.Create(
            AgeGrid.Open([40, 70, 100]),
            new(firstYear, 2019),
            ["accidents", "illness"],
            (_, year, cause) => exposure * rate * (factor?.Invoke(year) ?? 1) * (cause == "accidents" ? 0.25 : 0.75),
            (_, _) => exposure);

    public IFittedModel Fit(
        MortalityData data, IProgress<double> progress = null, CancellationToken cancellationToken = default) =>
        Fails(data) ? throw new ConvergenceException("No maximum.") : new WalkFit(this, data.Rates);

    private sealed record WalkFit(WalkModel Model, MortalityRates FittedRates) : IFittedModel
    {
        public string Name => Model.Name;

        public IReadOnlyList<FitNote> Notes => [];

        public MortalityRates Forecast(int years) => Path(new double[years]).WithWarnings(FittedRates.Warnings);

        public IEnumerable<MortalityRates> Simulate(int years, int paths, int seed)
        {
            var random = new Random(seed);
            for (int path = 0; path < paths; path++)
            {
                double level = 0;
                yield return Path(
                    [.. Enumerable.Range(0, years).Select(_ => level += Model.Step * Normal.Sample(random, 0, 1))]);
            }
        }

        private MortalityRates Path(double[] levels)
        {
            int last = FittedRates.Years.Last;
            double? Rate(int age, int year, string cause) => FittedRates.Rate(age, last, cause)
                * ((Model.Cause ?? cause) == cause ? Math.Exp(levels[year - last - 1]) : 1);

            return MortalityRates.Create(
                FittedRates.Ages, new(last + 1, last + levels.Length), FittedRates.Causes, Rate);
        }
    }
}
