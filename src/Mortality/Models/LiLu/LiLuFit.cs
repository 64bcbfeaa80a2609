using Mortality.CompetingRisks;

namespace Mortality.Models;

/// <summary>A fitted <see cref="LiLuModel"/>. Its forecasts are crude rates, like every model's.</summary>
public sealed class LiLuFit : IFittedModel
{
    private readonly SingleAges ages;
    private readonly CohortFlow first, last;
    private readonly List<FitNote> notes = [];
    private readonly FitReport report;

    /// <summary>Each single age's net intensity over its group's, in the years of the data.</summary>
    private readonly MortalityRates profile;

    internal LiLuFit(LiLuModel model, MortalityData data, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        (Model, ages) = (model, new(data.Ages));
        var training = TrainingData.ForTrends(data, byCause: true, model.NetModel.ExcludedYears);
        MortalityRates crude = ages.Spread(UnbrokenRates.Of(training, notes));
        first = CohortFlow.Stationary(model.Copula.Over(data.Layout.Causes), crude);
        (MortalityRates net, last) = first.ToNet(crude, cancellationToken);

        Layout layout = data.Layout;
        double[] grouped = ages.Group(net, crude).RateCells;
        profile = ages.Fill(layout, (a, g, t, c) => grouped[layout.At(g, t, c)] is > 0 and var mean ? net.RateCells[net.Layout.At(a, t, c)] / mean : 1);
        var netData = new NetData(training.Usable, grouped);
        (NetIntensities, NetFit) = (netData.Rates, netData.Fit(model.NetModel, progress, cancellationToken));

        // Net intensities do not add up to a rate, so only the crude ones are checked for running away.
        IEnumerable<FitNote> Findings() => notes.Concat(NetFit.Notes.Where(note => !note.IsOfRunaway));
        report = FitReport.Watching(data, Findings, years => Crude(NetFit.Forecast(years), []));
    }

    /// <summary>The settings.</summary>
    public LiLuModel Model { get; }

    /// <inheritdoc/>
    public string Name => Model.Name;

    /// <summary>The mean net intensity in each group and year of the data. Unlike crude rates, these do not add up to the all-cause rate.</summary>
    public MortalityRates NetIntensities { get; }

    /// <summary>The Lee-Carter fit to <see cref="NetIntensities"/>. Its own rates and forecasts are net.</summary>
    public LeeCarterFit NetFit { get; }

    /// <inheritdoc/>
    public MortalityRates FittedRates => field ??= report.OnFitted(Group(first.ToCrude(Spread(NetFit.FittedRates))));

    /// <inheritdoc/>
    public IReadOnlyList<FitNote> Notes => report.Notes;

    /// <inheritdoc/>
    public MortalityRates Forecast(int years) => report.OnForecast(Crude(NetFit.Forecast(years), []));

    /// <summary>The forecast with a scenario applied along each cohort, under the model's copula.</summary>
    /// <param name="years">The number of years that follow the data.</param>
    /// <param name="scenario">It begins in the first of them, unless it names another year. It never changes the years of the data.</param>
    /// <exception cref="ArgumentException">The scenario does not fit the forecast's causes, ages or years.</exception>
    public MortalityRates Forecast(int years, Scenario scenario) => report.OnForecast(Crude(NetFit.Forecast(years), Stages(years, scenario)));

    /// <inheritdoc/>
    public IEnumerable<MortalityRates> Simulate(int years, int paths, int seed) =>
        report.OnPaths(NetFit.Simulate(years, paths, seed).Select(net => Crude(net, [])), years);

    /// <summary>The same random futures as without the scenario, path by path, with it applied along each cohort.</summary>
    public IEnumerable<MortalityRates> Simulate(int years, int paths, int seed, Scenario scenario)
    {
        List<ScenarioStage> stages = Stages(years, scenario);
        return report.OnPaths(NetFit.Simulate(years, paths, seed).Select(net => Crude(net, stages)), years);
    }

    /// <summary>The copula, the fit to the net intensities, and the notes.</summary>
    public override string ToString() => string.Join('\n', [
        Invariant($"{Name} under {Model.Copula}, along cohorts from age {ages.Ages.Start}. Net intensities:"),
        NetFit.ToString(),
        .. Notes.Except(NetFit.Notes).Select(note => note.ToString())]);

    private List<ScenarioStage> Stages(int years, Scenario scenario)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        Layout future = Projection.After(NetIntensities.Layout, years);
        scenario.Check(future.Causes, future.Ages, future.Years.First, future.Years.First, future.Years.Last);
        return scenario.Stages(future.Causes, Model.Copula);
    }

    /// <summary>Crude rates from a future of net intensities. Stages under the copula change net intensities, and the others crude rates.</summary>
    private MortalityRates Crude(MortalityRates future, List<ScenarioStage> stages)
    {
        int alongCohorts = stages.FindLastIndex(stage => !stage.Copula.IsIndependence) + 1;
        MortalityRates? net = Spread(future), crude = null;
        MortalityRates CrudeSoFar() => crude ??= last.ToCrude(net!);
        foreach (ScenarioStage stage in stages.Take(alongCohorts))
        {
            MortalityRates? met = stage.OnProbabilities ? Group(CrudeSoFar()) : null;
            NetChange[][] changes = [.. future.Years.Select(year =>
                stage.Changes(future.Ages, met is null ? null : TableRow.Of(met.PeriodTable(year)), _ => year, future.Years.First))];
            MortalityRates Change(MortalityRates single) => ages.Fill(future.Layout, (a, g, t, c) =>
                changes[t][g].Factors[c] * single.RateCells[single.Layout.At(a, t, c)] + changes[t][g].Additions[c]);
            (net, crude) = stage.Copula.IsIndependence
                ? ((MortalityRates?)null, Change(CrudeSoFar()))
                : (Change(net ?? last.ToNet(CrudeSoFar()).Rates), null);
        }

        return stages.Skip(alongCohorts).Aggregate(Group(CrudeSoFar()), (rates, stage) => stage.Apply(rates, null));
    }

    /// <summary>Net intensities by single age. Later years keep the last year's shape within each group.</summary>
    private MortalityRates Spread(MortalityRates net) => ages.Fill(net.Layout, (a, g, t, c) =>
        net.RateCells[net.Layout.At(g, t, c)] * profile.RateCells[profile.Layout.At(a, Math.Min(net.Years[t], profile.Years.Last) - profile.Years.First, c)]);

    private MortalityRates Group(MortalityRates crude) => ages.Group(crude, crude);
}
