namespace Mortality.Models;

/// <summary>Any model by cause, with the total at each age and year taken from a model of all causes together.</summary>
/// <remarks>
/// The first model sets only the shares of the causes, so a rising cause cannot lift the total. See
/// <see cref="Reconciliation.ReconcileTo"/>.
/// </remarks>
public sealed record ReconciledModel : IMortalityModel
{
    /// <summary>The model that gives the causes' shares; Lee-Carter by default.</summary>
    public IMortalityModel ByCause { get; init => field = value ?? throw new ArgumentNullException(nameof(ByCause)); } = new LeeCarterModel();

    /// <summary>The model fitted to deaths from all causes; null, the default, for the same as <see cref="ByCause"/>.</summary>
    public IMortalityModel? AllCause { get; init; }

    /// <inheritdoc/>
    public string Name => $"{ByCause.Name}, reconciled";

    /// <inheritdoc cref="IMortalityModel.Fit"/>
    public ReconciledFit Fit(MortalityData data, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(data);
        IFittedModel byCause = ByCause.Fit(data, null, cancellationToken);
        progress?.Report(data.Causes.Count / (data.Causes.Count + 1.0));
        IFittedModel allCause = (AllCause ?? ByCause).Fit(data.GroupCauses(CauseGrouping.AllCauses), null, cancellationToken);
        progress?.Report(1);
        return new(Name, byCause, allCause);
    }

    IFittedModel IMortalityModel.Fit(MortalityData data, IProgress<double>? progress, CancellationToken cancellationToken) =>
        Fit(data, progress, cancellationToken);
}
