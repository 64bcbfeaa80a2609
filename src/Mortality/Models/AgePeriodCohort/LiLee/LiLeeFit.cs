using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>A fitted <see cref="LiLeeModel"/>: one ordinary fit for each population.</summary>
/// <remarks>Path i of one population and path i of another, drawn with the same seed, belong to the same future.</remarks>
public sealed class LiLeeFit
{
    private readonly LiLeePopulationFit[] fits;

    internal LiLeeFit(LiLeeModel model, CauseTrend[] common, PopulationEstimate[] populations)
    {
        Model = model;
        CommonFactors = [.. common.Select(trend => trend.Factors[0])];
        Populations = ValueList.Of(populations.Select(population => population.Name));

        // Every population projects every index, so that one seed gives all of them the same shocks.
        AgePeriodFactor[] all = [.. CommonFactors, .. populations.SelectMany(population => population.Causes.Select(cause => cause.Factor))];
        fits = [.. populations.Select(population => new LiLeePopulationFit(model, population, all))];
    }

    /// <summary>The settings.</summary>
    public LiLeeModel Model { get; }

    /// <summary>The names, in the order given.</summary>
    public IReadOnlyList<string> Populations { get; }

    /// <summary>B K for each cause.</summary>
    public IReadOnlyList<AgePeriodFactor> CommonFactors { get; }

    /// <summary>Whether every population's own index returns to a mean, so that their rates do not drift apart.</summary>
    /// <remarks>A population for which one does not has a warning on its forecasts.</remarks>
    public bool IsCoherent => fits.All(fit => fit.IsCoherent);

    /// <summary>The fit of one population, named in any letter case.</summary>
    public LiLeePopulationFit this[string population] =>
        Array.Find(fits, fit => fit.Population.Equals(population, StringComparison.OrdinalIgnoreCase))
        ?? throw new ArgumentException($"No population \"{population}\". There are: {string.Join(", ", Populations)}.", nameof(population));

    /// <summary>The common drift of each cause, each population's slope, and whether they are coherent.</summary>
    public override string ToString()
    {
        var table = new TextTable("Li-Lee", ["cause", "common drift", .. Populations.Select(name => $"{name} slope")]);
        foreach (AgePeriodFactor factor in CommonFactors)
        {
            table.Add([factor.Name, factor.Drift, .. fits.Select(fit => Invariant($"{fit.Slope(factor.Causes[0]):F3}"))]);
        }

        return table.ToString([IsCoherent ? "Coherent: every slope lies inside (-1, 1)." : "Not coherent: some slope lies outside (-1, 1)."]);
    }
}
