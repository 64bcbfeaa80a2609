using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>Every rate stays at its last observed value: the forecast that any model must beat.</summary>
/// <remarks>
/// A rate of 0 stays 0. A missing cell takes its latest known rate, and a cell that no year has takes that of the nearest age.
/// Paths carry the errors that this rule made inside the training years.
/// </remarks>
public sealed record NoChangeModel : IMortalityModel
{
    /// <inheritdoc/>
    public string Name => "No change";

    /// <summary>Years that are not used, such as those of a pandemic. Years outside the data have no effect.</summary>
    public IReadOnlyList<int> ExcludedYears { get; init => field = ValueList.Sorted(value, nameof(ExcludedYears)); } = ValueList.Of<int>([]);

    /// <inheritdoc cref="IMortalityModel.Fit"/>
    public NoChangeFit Fit(MortalityData data, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(data);
        cancellationToken.ThrowIfCancellationRequested();
        var fit = new NoChangeFit(Name, new History(data, ExcludedYears, fewestYears: 1, findDisruptions: false));
        progress?.Report(1);
        return fit;
    }

    IFittedModel IMortalityModel.Fit(MortalityData data, IProgress<double>? progress, CancellationToken cancellationToken) =>
        Fit(data, progress, cancellationToken);
}
