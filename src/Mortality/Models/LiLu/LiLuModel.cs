using Mortality.CompetingRisks;

namespace Mortality.Models;

/// <summary>Li and Lu's procedure: net intensities by cohort under a copula, Lee-Carter on each, and back to crude rates.</summary>
/// <remarks>
/// The copula runs along each cohort from the data's first age, so choose that age with care. Before the first year, a cohort is taken to
/// have met that year's rates. Every age takes its group's crude rate, and an open group is followed to age 120.
/// Under independence the model is Lee-Carter by cause. See Ulcinaite and Tomas (2023).
/// </remarks>
/// <example><c>new LiLuModel { Copula = Copula.Clayton(4) }.Fit(data).Forecast(years: 40, Scenario.Cure("dementia"))</c></example>
public sealed record LiLuModel : IMortalityModel
{
    private static readonly Copula Mild = Copula.Clayton(1);

    /// <inheritdoc/>
    public string Name => "Li-Lu";

    /// <summary>The dependence between the causes; Clayton with theta 1 by default. It is an assumption, and is not estimated.</summary>
    /// <remarks>A copula that is not Archimedean solves differential equations in every cell, which is far slower.</remarks>
    public Copula Copula { get; init => field = value ?? throw new ArgumentNullException(nameof(Copula)); } = Mild;

    /// <summary>The model of the net intensities. Its excluded years count as missing, for the cohorts too.</summary>
    public LeeCarterModel NetModel { get; init => field = value ?? throw new ArgumentNullException(nameof(NetModel)); } = new();

    /// <inheritdoc cref="IMortalityModel.Fit"/>
    public LiLuFit Fit(MortalityData data, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(data);
        return new(this, data, progress, cancellationToken);
    }

    /// <summary>Fits the model under each copula, and compares period life expectancy with and without a scenario.</summary>
    /// <param name="data">Deaths and exposure, with an open last age group.</param>
    /// <param name="scenario">It begins in the first year of the forecast, unless it names another.</param>
    /// <param name="copulas">Each takes the place of <see cref="Copula"/> in turn.</param>
    /// <param name="years">The calendar years to show. Those of the data show the observed rates; at least one must be later.</param>
    /// <param name="ages">The ages to show; 55 and 75 by default.</param>
    /// <param name="progress">Receives the part of the work done, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the sweep.</param>
    public DependenceSweep Sweep(
        MortalityData data,
        Scenario scenario,
        IEnumerable<Copula> copulas,
        IEnumerable<int> years,
        IEnumerable<int>? ages = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(data);
        ArgumentNullException.ThrowIfNull(scenario);
        ArgumentNullException.ThrowIfNull(copulas);
        ArgumentNullException.ThrowIfNull(years);
        return DependenceSweep.Run(
            [.. copulas.Select(copula => this with { Copula = copula })], data, scenario, [.. years.Distinct()], [.. ages?.Distinct() ?? [55, 75]],
            progress, cancellationToken);
    }

    IFittedModel IMortalityModel.Fit(MortalityData data, IProgress<double>? progress, CancellationToken cancellationToken) =>
        Fit(data, progress, cancellationToken);
}
