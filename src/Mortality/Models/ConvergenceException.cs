namespace Mortality.Models;

/// <summary>An estimator stopped without finding its solution. It throws, so that a failed fit is never taken for a result.</summary>
/// <param name="message">Why it stopped, and a remedy.</param>
public sealed class ConvergenceException(string message) : InvalidOperationException(message);
