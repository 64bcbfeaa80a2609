using System.Runtime.CompilerServices;
using Mortality.Numerics;

namespace Mortality.Aggregation;

/// <summary>An extended CreditRisk+ book whose claims may be gains as well as losses, such as insurances and annuities on the same factors.</summary>
/// <remarks>
/// Sector 0 is idiosyncratic, and sector k has the k-th factor. Amounts are rounded stochastically to the loss unit as they are added, which keeps
/// the mean. One thread at a time may add to a book. Where all amounts have one sign, <see cref="RiskPortfolio"/> reaches much further into the tails.
/// </remarks>
public sealed class NetRiskPortfolio
{
    private const int LargestSize = 1 << 21;

    private readonly double[] variances;

    /// <summary>One row of sectors for each size, in the order 0, -1, 1, -2, 2.</summary>
    private double[] table = [];

    /// <summary>An empty book with an idiosyncratic sector and one further sector for each of <paramref name="factorVariances"/>.</summary>
    public NetRiskPortfolio(IEnumerable<double> factorVariances, double lossUnit)
    {
        ArgumentNullException.ThrowIfNull(factorVariances);
        variances = [0, .. factorVariances.Select((variance, i) => Require.NonNegative(variance, Invariant($"factorVariances[{i}]")))];
        LossUnit = Require.Positive(lossUnit);
    }

    /// <summary>The spacing of the lattice of losses, in money.</summary>
    public double LossUnit { get; }

    /// <summary>The loss if there is no claim, of either sign. It need not be a multiple of the loss unit.</summary>
    public double Constant { get; set => field = Require.Finite(value, nameof(Constant)); }

    /// <summary>Adds claims of one amount to one sector.</summary>
    /// <param name="sector">0 for the idiosyncratic sector, 1 for the first factor.</param>
    /// <param name="intensity">The expected number of such claims.</param>
    /// <param name="amount">What each adds to the loss, in money; negative for a gain.</param>
    /// <exception cref="AggregationLimitException">The amount is more than two million loss units.</exception>
    [MethodImpl(Compiled.Hot)]
    public void Add(int sector, double intensity, double amount)
    {
        // This runs for every policy and cause, so sound arguments pass on one test.
        if (!((uint)sector < (uint)variances.Length && intensity > 0 && double.IsFinite(intensity + amount)))
        {
            Require.Between(sector, 0, variances.Length - 1);
            Require.Finite(amount);
            if (Require.NonNegative(intensity) == 0)
            {
                return;
            }
        }

        (int size, double up) = Split(amount, LossUnit);
        Cell(size, sector) += intensity * (1 - up);
        Cell(size + 1, sector) += intensity * up;
    }

    /// <summary>The distribution of the constant plus all claims. Claims added later do not change it.</summary>
    /// <exception cref="AggregationLimitException">It would need too many points.</exception>
    public NetLossDistribution Aggregate(CancellationToken cancellationToken = default) => NetLossDistribution.Mixture(1, _ => this, null, cancellationToken);

    /// <summary>The expected claims and expected loss of each sector, as a table.</summary>
    public override string ToString()
    {
        (double[] sizes, Sector[] sectors) = Read();
        var text = new TextTable(Invariant($"Net portfolio with a constant of {Constant:G6}"), "sector", "variance", "claims", "expected loss");
        foreach ((int k, Sector sector) in sectors.Index())
        {
            text.Add(k, sector.Variance, sector.Total, LossUnit * Sums.Dot(sector.Intensities, sizes));
        }

        return text.ToString();
    }

    /// <summary>The size at or below an amount, and the share of its intensity that goes to the next size.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static (int Size, double Up) Split(double amount, double unit)
    {
        double units = Rounder.Snap(amount / unit, Math.Abs(amount / unit)), size = Math.Floor(units);
        return Math.Abs(units) < LargestSize ? ((int)size, units - size) : throw TooLarge(amount, unit);
    }

    /// <summary>
    /// The sizes other than 0 that have claims, in increasing order, and each sector's intensities for them.
    /// </summary>
    [MethodImpl(Compiled.Hot)]
    internal (double[] Sizes, Sector[] Sectors) Read()
    {
        int width = variances.Length, rows = table.Length / width;
        List<double> sizes = [];
        for (int size = -(rows / 2); Row(size) < rows; size++)
        {
            if (size != 0 && HasClaims(table.AsSpan(Row(size) * width, width)))
            {
                sizes.Add(size);
            }
        }

        double[][] intensities = Array.ConvertAll(variances, _ => new double[sizes.Count]);
        for (int i = 0; i < sizes.Count; i++)
        {
            ReadOnlySpan<double> row = table.AsSpan(Row((int)sizes[i]) * width, width);
            for (int k = 0; k < row.Length; k++)
            {
                intensities[k][i] = row[k];
            }
        }

        return ([.. sizes], [.. variances.Select((variance, k) => new Sector(variance, intensities[k]))]);
    }

    private static AggregationLimitException TooLarge(double amount, double unit) => NetLattice.TooFine(
        unit, Math.Abs(amount / unit), LargestSize, "An amount", NetLattice.UnitFor(1, Math.Abs(amount), LargestSize));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool HasClaims(ReadOnlySpan<double> row)
    {
        foreach (double intensity in row)
        {
            if (intensity > 0)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The row of a size.</summary>
    private static int Row(int size) => (size << 1) ^ (size >> 31);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref double Cell(int size, int sector)
    {
        int row = Row(size), place = checked(row * variances.Length + sector);
        if (place >= table.Length)
        {
            Array.Resize(ref table, checked((row + row / 2 + 16) * variances.Length));
        }

        return ref table[place];
    }
}
