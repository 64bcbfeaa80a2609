using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mortality.Aggregation;

/// <summary>
/// Deficits u = sum over sizes y of a(y) (1 - z^y), term by term. A transform errs by epsilon times the expected number
/// of claims; these sums keep their relative accuracy where u is small, which is where the generating function is
/// large.
/// </summary>
/// <remarks>
/// Sizes that lie close together form a cluster round the most frequent of them, c. With D = 1 - z^c and
/// d = 1 - z^(y - c), 1 - z^y = D + d - D d. All clusters and sectors share one short table of d, so a term
/// costs two multiply-adds.
/// </remarks>
internal sealed class DirectSums
{
    private const int Reach = 32, Vectors = 4;

    private readonly Circle circle;
    private readonly Sector[] sectors;
    private readonly List<Cluster> clusters = [];

    // For each size, Reach + y - c; and a bit for each |y - c| that occurs.
    private readonly int[] offsets;
    private readonly uint distances;

    [MethodImpl(Compiled.Hot)]
    public DirectSums(double[] sizes, Sector[] sectors, Circle circle)
    {
        (this.sectors, this.circle) = (sectors, circle);
        offsets = new int[sizes.Length];
        using var scratch = new Scratch(sizes.Length);
        Span<double> claims = scratch.Values;
        Sector.SumIntensities(sectors, claims);
        for (int from = 0, to = 0; from < sizes.Length; from = to)
        {
            // A cluster that passed 0 would lose the relative accuracy of its low frequencies.
            double limit = sizes[from] < 0 ? Math.Min(-sizes[from], Reach) : Reach;
            int centre = from;
            for (; to < sizes.Length && sizes[to] - sizes[from] < limit; to++)
            {
                centre = claims[to] > claims[centre] ? to : centre;
            }

            uint seen = 0;
            for (int i = from; i < to; i++)
            {
                int gap = double.ConvertToIntegerNative<int>(sizes[i] - sizes[centre]);
                offsets[i] = Reach + gap;
                seen |= 1u << Math.Abs(gap);
            }

            var totals = new double[sectors.Length];
            for (int k = 0; k < sectors.Length; k++)
            {
                totals[k] = Sums.Of(sectors[k].Intensities.AsSpan(from..to));
            }

            distances |= seen;
            clusters.Add(new(from, to, circle.Wrap(sizes[centre]), totals));
        }
    }

    private static int RunCells => Frequencies.Run / ComplexLanes.Count;

    /// <summary>Rough processor cycles for one run of frequencies.</summary>
    public static double Cost(double[] sizes, int sectors)
    {
        double clusters = Math.Min(sizes.Length, (sizes[^1] - sizes[0]) / Reach + 1);
        double powers = clusters + Math.Min(sizes.Length - 1, Reach);
        return Frequencies.Run * (sectors * (0.35 * sizes.Length + 3 * clusters) + 7 * powers);
    }

    /// <summary>Each sector's deficits in turn, at the run of frequencies from <paramref name="first"/> on.</summary>
    /// <param name="first">The first frequency.</param>
    /// <param name="deficits">Receives them.</param>
    /// <param name="terms">Receives the size of what was added up for each, which its rounding error follows.</param>
    [MethodImpl(Compiled.Hot)]
    public void Sum(int first, Span<ComplexLanes> deficits, Span<Doubles> terms)
    {
        using Scratch scratch = Scratch.OfCells((2 * Reach + 2) * Vectors + deficits.Length);
        Span<ComplexLanes> table = scratch.Cells[..(2 * Reach * Vectors)];
        Span<ComplexLanes> centres = scratch.Cells.Slice(table.Length, Vectors);
        Span<ComplexLanes> inner = scratch.Cells.Slice(table.Length + Vectors, Vectors);
        Span<ComplexLanes> lost = scratch.Cells[(table.Length + 2 * Vectors)..];
        deficits.Clear();
        terms.Clear();
        lost.Clear();
        for (int cell = 0; cell < RunCells; cell += Vectors)
        {
            int frequency = first + cell * ComplexLanes.Count;
            Tabulate(frequency, table);
            foreach (Cluster cluster in clusters)
            {
                OneLessPowers(frequency, cluster.Centre, centres);
                for (int k = 0; k < sectors.Length; k++)
                {
                    SumCluster(sectors[k].Intensities, cluster, table, inner);
                    var total = new Doubles(cluster.Totals[k]);
                    for (int i = 0, at = k * RunCells + cell; i < Vectors; i++, at++)
                    {
                        ComplexLanes term = (inner[i] - centres[i] * inner[i]).Plus(total, centres[i]);
                        Sums.Add(ref deficits[at], ref lost[at], term);
                        terms[at] += centres[i].Magnitude() * total;
                    }
                }
            }
        }

        for (int i = 0; i < deficits.Length; i++)
        {
            deficits[i] += lost[i];
        }
    }

    [MethodImpl(Compiled.Hot)]
    private void SumCluster(
        double[] intensities, Cluster cluster, ReadOnlySpan<ComplexLanes> table, Span<ComplexLanes> sums)
    {
        Doubles s0 = default, s1 = default, s2 = default, s3 = default;
        Doubles s4 = default, s5 = default, s6 = default, s7 = default;
        ReadOnlySpan<int> places = offsets.AsSpan(cluster.From, cluster.To - cluster.From);
        ReadOnlySpan<double> weights = intensities.AsSpan(cluster.From, places.Length);
        ref ComplexLanes start = ref MemoryMarshal.GetReference(table[..(2 * Reach * Vectors)]);
        for (int i = 0; i < places.Length; i++)
        {
            var weight = new Doubles(weights[i]);
            ref Doubles row = ref Unsafe.As<ComplexLanes, Doubles>(ref Unsafe.Add(ref start, places[i] * Vectors));
            s0 = Vector.MultiplyAddEstimate(weight, row, s0);
            s1 = Vector.MultiplyAddEstimate(weight, Unsafe.Add(ref row, 1), s1);
            s2 = Vector.MultiplyAddEstimate(weight, Unsafe.Add(ref row, 2), s2);
            s3 = Vector.MultiplyAddEstimate(weight, Unsafe.Add(ref row, 3), s3);
            s4 = Vector.MultiplyAddEstimate(weight, Unsafe.Add(ref row, 4), s4);
            s5 = Vector.MultiplyAddEstimate(weight, Unsafe.Add(ref row, 5), s5);
            s6 = Vector.MultiplyAddEstimate(weight, Unsafe.Add(ref row, 6), s6);
            s7 = Vector.MultiplyAddEstimate(weight, Unsafe.Add(ref row, 7), s7);
        }

        sums[0] = new(s0, s1);
        sums[1] = new(s2, s3);
        sums[2] = new(s4, s5);
        sums[3] = new(s6, s7);
    }

    [MethodImpl(Compiled.Hot)]
    private void Tabulate(int frequency, Span<ComplexLanes> table)
    {
        table.Slice(Reach * Vectors, Vectors).Clear();
        for (int distance = 1; distance < Reach; distance++)
        {
            if ((distances >> distance & 1) == 1)
            {
                Span<ComplexLanes> above = table.Slice((Reach + distance) * Vectors, Vectors);
                OneLessPowers(frequency, distance, above);
                for (int i = 0; i < Vectors; i++)
                {
                    table[(Reach - distance) * Vectors + i] = above[i].Conjugate();
                }
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private void OneLessPowers(int frequency, int power, Span<ComplexLanes> target)
    {
        for (int i = 0; i < target.Length; i++)
        {
            target[i] = circle.OneLessPower(Circle.From(frequency + i * ComplexLanes.Count), power);
        }
    }

    /// <summary>A range of sizes, its centre's place on the circle, and each sector's expected claims in it.</summary>
    private readonly record struct Cluster(int From, int To, int Centre, double[] Totals);
}
