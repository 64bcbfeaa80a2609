using Mortality.Numerics;
using Mortality.TimeSeries;

namespace Mortality.Models;

/// <summary>Li and Lee's model of several populations: log m_i(x, t) = a_i(x) + B(x) K(t) + b_i(x) k_i(t).</summary>
/// <remarks>
/// B K is Lee-Carter on the pooled deaths and exposures. Each population then has its own Lee-Carter term with B K as an offset.
/// B sums to 1, b_i has unit length, and each index sums to 0. K is a random walk with drift, and k_i is AR(1) with an intercept, by
/// least squares. While every slope lies inside (-1, 1), the ratios between the populations' rates settle.
/// </remarks>
/// <example><c>new LiLeeModel().Fit([("female", women), ("male", men)])["male"].Forecast(years: 30)</c></example>
public sealed record LiLeeModel
{
    /// <summary>The estimator of both stages; Poisson by default.</summary>
    public LeeCarterEstimator Estimator { get; init => field = Require.Defined(value, nameof(Estimator)); }

    /// <inheritdoc cref="LeeCarterModel.ByCause"/>
    public bool ByCause { get; init; } = true;

    /// <inheritdoc cref="LeeCarterModel.JumpOff"/>
    public JumpOff JumpOff { get; init => field = Require.Defined(value, nameof(JumpOff)); }

    /// <summary>The time series of the common index K; a random walk with drift by default.</summary>
    public SeriesModel Series { get; init => field = value ?? throw new ArgumentNullException(nameof(Series)); } = Arima.RandomWalk;

    /// <inheritdoc cref="LeeCarterModel.ExcludedYears"/>
    public IReadOnlyList<int> ExcludedYears { get; init => field = ValueList.Sorted(value, nameof(ExcludedYears)); } = ValueList.Of<int>([]);

    /// <summary>Estimates the model from two or more named populations with the same ages, years and causes.</summary>
    /// <param name="populations">Each one's name and data.</param>
    /// <param name="progress">Receives the part of the work done, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the fit.</param>
    /// <exception cref="ArgumentException">There are fewer than two, a name is repeated, their axes differ, or the data is too little.</exception>
    public LiLeeFit Fit(
        IEnumerable<(string Name, MortalityData Data)> populations, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        (string Name, MortalityData Data)[] given = Checked(populations);
        TrainingData[] trainings = [.. given.Select(population => TrainingData.ForTrends(population.Data, ByCause, ExcludedYears))];
        var pooled = TrainingData.ForTrends(Pool([.. trainings.Select(training => training.Source)]), byCause: true, ExcludedYears);
        var commonNotes = new List<FitNote>();
        CauseTrend[] common = [.. pooled.Surfaces.Select(surface =>
        {
            cancellationToken.ThrowIfCancellationRequested();
            var regime = CauseRegime.Of(surface, Series);
            return new CauseTrend(surface, Estimate(surface, regime, commonNotes), regime, Series, JumpOff.Fitted, commonNotes);
        })];

        var estimates = new PopulationEstimate[given.Length];
        for (int i = 0; i < estimates.Length; i++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            progress?.Report((i + 1.0) / (estimates.Length + 1));
            estimates[i] = new(this, given[i].Name, given[i].Data, trainings[i], common, commonNotes);
        }

        progress?.Report(1);
        return new(this, common, estimates);
    }

    internal BilinearTerms Estimate(CauseSurface surface, CauseRegime regime, List<FitNote> notes) =>
        Estimator == LeeCarterEstimator.Svd ? SvdBilinear.Fit(surface, rank: 1, regime, notes) : PoissonBilinear.Fit(surface, regime, notes);

    private static (string Name, MortalityData Data)[] Checked(IEnumerable<(string Name, MortalityData Data)> populations)
    {
        ArgumentNullException.ThrowIfNull(populations);
        (string Name, MortalityData Data)[] given = [.. populations];
        if (given.Length < 2)
        {
            throw new ArgumentException(
                Invariant($"Li-Lee needs two or more populations, and has {given.Length}. For one, use LeeCarterModel."), nameof(populations));
        }

        var names = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach ((string name, MortalityData data) in given)
        {
            ArgumentException.ThrowIfNullOrWhiteSpace(name, nameof(populations));
            ArgumentNullException.ThrowIfNull(data, nameof(populations));
            if (!names.Add(name))
            {
                throw new ArgumentException($"The population \"{name}\" appears twice. Give each its own name.", nameof(populations));
            }

            Layout first = given[0].Data.Layout;
            if (!data.Ages.Equals(first.Ages) || data.Years != first.Years || !data.Layout.Causes.SameNamesAs(first.Causes))
            {
                throw new ArgumentException(
                    $"\"{name}\" has {data.Layout} ({data.Layout.Causes}), and \"{given[0].Name}\" has {first} ({first.Causes}). " +
                    "Give them the same ones, with SelectYears, SelectAges, GroupAges and GroupCauses.",
                    nameof(populations));
            }
        }

        return given;
    }

    /// <summary>The summed deaths and exposure. A cell that one population lacks is missing, since the rest would not stand for the pool.</summary>
    private static MortalityData Pool(MortalityData[] populations)
    {
        Layout layout = populations[0].Layout;
        int[][] causes = [.. populations.Select(data => layout.Causes.Select(data.Layout.Causes.IndexOf).ToArray())];
        double[] deaths = layout.Fill((a, t, c) => populations.Select((data, i) => data.DeathCells[layout.At(a, t, causes[i][c])]).Sum());
        double[] exposure = layout.FillPlane((a, t) => populations.Sum(data => data.ExposureCells[layout.At(a, t)]));
        return new(layout, deaths, exposure, new());
    }
}
