namespace Mortality.Models;

/// <summary>A model's specification: its settings, with no data. It is immutable, and may be fitted many times and on many threads.</summary>
/// <remarks>Each model's own <c>Fit</c> returns its own type, with parameters and diagnostics.</remarks>
public interface IMortalityModel
{
    /// <summary>A short name for tables and charts, such as "Lee-Carter".</summary>
    string Name { get; }

    /// <summary>Estimates the model from every age, year and cause of <paramref name="data"/>.</summary>
    /// <param name="data">Deaths and exposure.</param>
    /// <param name="progress">Receives the part of the work done, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the fit.</param>
    /// <exception cref="ArgumentException">The data is too little for this model.</exception>
    /// <exception cref="ConvergenceException">No estimate was found.</exception>
    IFittedModel Fit(MortalityData data, IProgress<double>? progress = null, CancellationToken cancellationToken = default);
}
