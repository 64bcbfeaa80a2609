namespace Mortality.Models;

/// <summary>Lee and Carter's model for each cause: log m(x, t) = a(x) + b(x) k(t), with k a random walk with drift.</summary>
/// <remarks>
/// Deaths are Poisson, sum(b) = 1 and sum(k) = 0. Forecasts start from the last observed rates, or the fitted ones where
/// those are 0 or missing. A cause too sparse for the model keeps a constant level, and the fit's notes say so.
/// See Guan (2014), chapter 3.
/// </remarks>
public sealed record LeeCarterModel : IMortalityModel
{
    /// <inheritdoc/>
    public string Name => "Lee-Carter";

    /// <inheritdoc cref="IMortalityModel.Fit"/>
    public LeeCarterFit Fit(MortalityData data, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(data);
        if (data.Years.Count < 3)
        {
            throw new ArgumentException($"The data has only {data.Years}. Lee-Carter needs three years or more.", nameof(data));
        }

        var notes = new List<FitNote>();
        var causes = new LeeCarterParameters[data.Causes.Count];
        for (int c = 0; c < causes.Length; c++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            causes[c] = new PoissonLeeCarter(data, c).Fit(notes);
            progress?.Report((c + 1.0) / causes.Length);
        }

        return new(Name, data, causes, notes);
    }

    IFittedModel IMortalityModel.Fit(MortalityData data, IProgress<double>? progress, CancellationToken cancellationToken) =>
        Fit(data, progress, cancellationToken);
}
