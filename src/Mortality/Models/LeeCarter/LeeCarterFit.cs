using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>A fitted <see cref="LeeCarterModel"/>.</summary>
public sealed class LeeCarterFit : IFittedModel
{
    private readonly MortalityData data;
    private readonly LeeCarterParameters[] causes;

    internal LeeCarterFit(string name, MortalityData data, LeeCarterParameters[] causes, List<FitNote> notes)
    {
        (Name, this.data, this.causes, Notes) = (name, data, causes, notes.AsReadOnly());
        FittedRates = MortalityRates.Computed(
            data.Layout, data.Layout.Fill((a, t, c) => Math.Exp(causes[c].A[a] + causes[c].B[a] * causes[c].K[t])), "The Lee-Carter fit");
    }

    /// <inheritdoc/>
    public string Name { get; }

    /// <inheritdoc/>
    public MortalityRates FittedRates { get; }

    /// <inheritdoc/>
    public IReadOnlyList<FitNote> Notes { get; }

    /// <summary>The parameters of one cause.</summary>
    public LeeCarterParameters this[string cause] => causes[data.Layout.Causes.IndexOf(cause)];

    /// <inheritdoc/>
    public MortalityRates Forecast(int years) => Project(Projection.After(data.Layout, years), null);

    /// <inheritdoc/>
    public IEnumerable<MortalityRates> Simulate(int years, int paths, int seed) => Projection.Paths(data.Layout, years, paths, seed, Project);

    private MortalityRates Project(Layout future, RandomStream? random)
    {
        var change = new double[future.Years.Count + 1, causes.Length];
        for (int t = 0; t < future.Years.Count; t++)
        {
            for (int c = 0; c < causes.Length; c++)
            {
                change[t + 1, c] = change[t, c] + causes[c].Drift + causes[c].Volatility * (random?.NextNormal() ?? 0);
            }
        }

        return MortalityRates.Computed(future, future.Fill((a, t, c) => JumpOff(a, c) * Math.Exp(causes[c].B[a] * change[t + 1, c])), "The Lee-Carter forecast");
    }

    private double JumpOff(int a, int c)
    {
        int place = data.Layout.At(a, data.Years.Count - 1, c);
        return data.Rates.RateCells[place] is > 0 and var observed ? observed : FittedRates.RateCells[place];
    }
}
