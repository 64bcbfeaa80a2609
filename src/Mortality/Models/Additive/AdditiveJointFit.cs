namespace Mortality.Models;

/// <summary>An <see cref="AdditiveModel"/> fitted to both sexes, which share the factors.</summary>
/// <remarks>
/// For one seed, the two fits give the two halves of the same parameter draws and of the same simulated paths.
/// The likelihood, the information criteria, the notes and the MCMC diagnostics of either are those of the whole.
/// </remarks>
public sealed class AdditiveJointFit
{
    internal AdditiveJointFit(AdditiveEstimate estimate) => (Female, Male) = (new(estimate, 0), new(estimate, 1));

    /// <summary>The women's rates and weights, with the shared factors.</summary>
    public AdditiveFit Female { get; }

    /// <summary>The men's rates and weights, with the shared factors.</summary>
    public AdditiveFit Male { get; }

    /// <summary>The fit of one sex.</summary>
    public AdditiveFit this[Sex sex] => sex switch
    {
        Sex.Female => Female,
        Sex.Male => Male,
        _ => throw new ArgumentOutOfRangeException(nameof(sex), $"sex is {sex}. It must be Female or Male: each has its own rates."),
    };

    /// <summary>The shared factors and the notes.</summary>
    public override string ToString() => Female.ToString();
}
