namespace Mortality.Models;

/// <summary>Net intensities as Lee-Carter takes them: the deaths that each cause would bring about alone, on the real exposure.</summary>
/// <remarks>
/// Under dependence those can be many times the deaths that were seen, which would pass a rare cause's noise for signal.
/// So the Poisson likelihood weights each age and cause back to its real deaths.
/// </remarks>
internal sealed class NetData
{
    private readonly MortalityData crude, net;

    /// <param name="crude">The data.</param>
    /// <param name="intensities">A net intensity for each of its cells. Those of missing cells are left out.</param>
    public NetData(MortalityData crude, double[] intensities)
    {
        Layout layout = crude.Layout;
        double[] deaths = [.. intensities.Select((rate, i) =>
            double.IsNaN(crude.Rates.RateCells[i]) ? double.NaN : rate * crude.ExposureCells[i % layout.PlaneSize])];
        (this.crude, net) = (crude, new(layout, deaths, crude.ExposureCells, crude.Info));
    }

    public MortalityRates Rates => net.Rates;

    public LeeCarterFit Fit(LeeCarterModel model, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        Layout layout = net.Layout;
        double[][] weights = [.. Enumerable.Range(0, layout.Causes.Count).Select(Weights)];
        LeeCarterModel weighted = model.Estimator != LeeCarterEstimator.Poisson || !model.ByCause ? model : model with
        {
            Weights = (age, year, cause) => weights[layout.Causes.IndexOf(cause)][layout.Ages.IndexOf(age)] * (model.Weights?.Invoke(age, year, cause) ?? 1),
        };
        return weighted.Fit(net, progress, cancellationToken);
    }

    /// <summary>Each age's real deaths over its net deaths, all years together. An age with none takes the nearest that has some.</summary>
    private double[] Weights(int c)
    {
        Layout layout = net.Layout;
        double Total(MortalityData data, int a) =>
            Enumerable.Range(0, layout.Years.Count).Select(t => layout.At(a, t, c)).Where(i => net.DeathCells[i] > 0).Sum(i => data.DeathCells[i]);
        double[] ratios = [.. layout.Ages.Select((_, a) => Total(crude, a) / Total(net, a))];
        int[] known = [.. Enumerable.Range(0, ratios.Length).Where(a => ratios[a] > 0)];
        return [.. ratios.Select((_, a) => known.Length > 0 ? ratios[known.MinBy(other => Math.Abs(other - a))] : 1)];
    }
}
