namespace Mortality.Valuation;

/// <summary>The covariances of the present values of 1 of each part of a contract.</summary>
internal sealed class PartCovariance(int parts, double[] cells)
{
    /// <summary>The recursion starts so late that what follows is below the rounding of even a variance of 0.</summary>
    private const double Negligible = 1e-32;

    /// <summary>The years over which the variance of a contract must be followed.</summary>
    /// <exception cref="ArgumentException">The variance is infinite.</exception>
    public static int YearsFor(Projector projector) => projector.YearsToConverge(moment: 2, Negligible);

    /// <summary>For the contract that the engine has taken up from the valuation date.</summary>
    public static PartCovariance Of(Projector projector)
    {
        double[] cells = new MomentRecursion(projector).Covariances(YearsFor(projector));
        return Array.TrueForAll(cells, double.IsFinite)
            ? new(projector.Plan.PartCount, cells)
            : throw new ArgumentException(
                "The variance is too large to hold. Give slower growth, or give the contract a term.");
    }

    public double Covariance(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        double sum = 0;
        for (int i = 0; i < parts; i++)
        {
            for (int j = 0; j < parts; j++)
            {
                sum += first[i] * cells[i * parts + j] * second[j];
            }
        }

        return sum;
    }

    /// <summary>The variance with these amounts of the parts. Rounding can take an exact 0 just below it.</summary>
    public double Variance(ReadOnlySpan<double> amounts) => Math.Max(Covariance(amounts, amounts), 0);
}
