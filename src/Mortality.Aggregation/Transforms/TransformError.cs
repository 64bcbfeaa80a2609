namespace Mortality.Aggregation;

/// <summary>The rounding that errors in a transform leave in its inverse.</summary>
/// <param name="Noise">At one point.</param>
/// <param name="Spread">As a root sum of squares over all points.</param>
internal readonly record struct TransformError(double Noise, double Spread)
{
    /// <summary>
    /// From the errors at the frequencies that are held, each of which also stands for its conjugate.
    /// </summary>
    public static TransformError Of(double sum, double squares, int size) =>
        new(2 * sum / size, Math.Sqrt(2 * squares / size));

    /// <summary>
    /// Runs a step over the ranges of a spectrum's cells. It returns the sum of their errors and of the squares.
    /// </summary>
    public static TransformError Over(Spectrum spectrum, Func<int, int, (double Sum, double Squares)> step)
    {
        // The ranges' sums are added in their order, so that the result does not depend on the threads.
        SortedList<int, (double Sum, double Squares)> parts = [];
        spectrum.InRanges((from, to) =>
        {
            (double, double) part = step(from, to);
            lock (parts)
            {
                parts.Add(from, part);
            }
        });
        int size = spectrum.Frequencies.Circle.Size;
        return Of(parts.Values.Sum(part => part.Sum), parts.Values.Sum(part => part.Squares), size);
    }

    public TransformError Plus(TransformError other) => new(Noise + other.Noise, Spread + other.Spread);
}
