using Mortality.Models;

namespace Mortality.Tests.Models;

/// <summary>
/// A user's own model. <paramref name="Rule"/> turns the training data into the rate of an age, year and cause; a path
/// multiplies all rates by <see cref="PathFactor"/>.
/// </summary>
internal sealed record StubModel(string Name, Func<MortalityData, Func<int, int, string, double?>> Rule) : IMortalityModel
{
    /// <summary>The factor of path i of n.</summary>
    public Func<int, int, double> PathFactor { get; init; } = (_, _) => 1;

    public static StubModel Knowing(MortalityRates truth, string name = "Truth") => new(name, _ => (age, year, cause) =>
        truth.Rate(age, Math.Min(year, truth.Years.Last), cause));

    public IFittedModel Fit(MortalityData data, IProgress<double> progress = null, CancellationToken cancellationToken = default) =>
        new Fitted(this, data, Rule(data));

    private sealed class Fitted(StubModel model, MortalityData data, Func<int, int, string, double?> rate) : IFittedModel
    {
        public string Name => model.Name;

        public MortalityRates FittedRates => data.Rates;

        public IReadOnlyList<FitNote> Notes => [];

        public MortalityRates Forecast(int years) => Scaled(years, 1);

        public IEnumerable<MortalityRates> Simulate(int years, int paths, int seed) =>
            Enumerable.Range(0, paths).Select(i => Scaled(years, model.PathFactor(i, paths)));

        private MortalityRates Scaled(int years, double factor) =>
            MortalityRates.Create(data.Ages, new(data.Years.Last + 1, data.Years.Last + years), data.Causes, (age, year, cause) =>
                factor * rate(age, year, cause));
    }
}
