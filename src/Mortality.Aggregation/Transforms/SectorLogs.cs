using System.Numerics;
using System.Runtime.CompilerServices;

namespace Mortality.Aggregation;

/// <summary>Adds one sector's -log(1 + v u) / v to log G, and its rounding error to that of log G.</summary>
/// <param name="sector">The sector.</param>
/// <param name="logNegligible">No sector raises |G|, so a frequency below this needs no more logarithms.</param>
/// <param name="isFirst">Whether the sums start with this sector. They may then overwrite its deficits.</param>
internal readonly struct SectorLogs(Sector sector, double logNegligible, bool isFirst)
{
    public const double Epsilon = 1.2e-16;

    /// <summary>For deficits from a transform, which errs in proportion to the expected number of claims.</summary>
    [MethodImpl(Compiled.Hot)]
    public void AddTransformed(ReadOnlySpan<ComplexLanes> deficits, Span<ComplexLanes> logs, Span<Doubles> errors)
    {
        double v = sector.Variance;
        ComplexLanes total = ComplexLanes.Broadcast(sector.Total, 0);
        ComplexLanes logZero = ComplexLanes.Broadcast(sector.LogZero, 0);
        Doubles ratio = new(v / sector.Rest), lessShape = new(-1 / v), negligible = new(logNegligible);
        var errorIfSmall = new Doubles(2 * Epsilon * (2 * sector.Total / sector.Rest - sector.LogZero));
        for (int i = 0; i < deficits.Length; i++)
        {
            if (!isFirst && Vector.LessThanAll(logs[i].Real, negligible))
            {
                continue;
            }

            // 1 + v u = (1 + v mu) (1 + x). At most frequencies u is near mu, so x is small and a short series serves.
            ComplexLanes x = (deficits[i] - total) * ratio, log;
            Doubles square = x.SquaredModulus(), error = errorIfSmall;
            if (v != 0 && Vector.LessThanAll(square, new Doubles(LaneMath.SmallForLog * LaneMath.SmallForLog)))
            {
                log = logZero.Plus(lessShape, LaneMath.Log1pOfSmall(x, square));
            }
            else
            {
                log = Log(v, deficits[i], total.Real + total.Real, out error);
            }

            logs[i] = isFirst ? log : logs[i] + log;
            errors[i] = isFirst ? error : errors[i] + error;
        }
    }

    /// <summary>For deficits from <see cref="DirectSums"/>, with the size of the terms that it reports.</summary>
    [MethodImpl(Compiled.Hot)]
    public void AddSummed(
        ReadOnlySpan<ComplexLanes> deficits, ReadOnlySpan<Doubles> terms, Span<ComplexLanes> logs, Span<Doubles> errors)
    {
        for (int i = 0; i < deficits.Length; i++)
        {
            if (isFirst || !Vector.LessThanAll(logs[i].Real, new Doubles(logNegligible)))
            {
                // The sum of a(y) |1 - z^y| is at most sqrt(2 mu Re u), and the clusters' centres may add more.
                Doubles own = Vector.SquareRoot(Vector.Abs(deficits[i].Real)) * Math.Sqrt(2 * sector.Total);
                ComplexLanes log =
                    Log(sector.Variance, deficits[i], Vector.MaxNative(terms[i], own), out Doubles error);
                logs[i] = isFirst ? log : logs[i] + log;
                errors[i] = isFirst ? error : errors[i] + error;
            }
        }
    }

    /// <summary>
    /// The error in u is epsilon times <paramref name="terms"/>, and the logarithm divides it by |1 + v u|.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ComplexLanes Log(double v, ComplexLanes deficit, Doubles terms, out Doubles error)
    {
        ComplexLanes log = default(ComplexLanes) - deficit;
        if (v != 0)
        {
            log = LaneMath.Log1p(deficit * new Doubles(v), out Doubles squaredModulus) * new Doubles(-1 / v);
            terms /= Vector.SquareRoot(squaredModulus);
        }

        error = (terms + log.Magnitude()) * (2 * Epsilon);
        return log;
    }
}
