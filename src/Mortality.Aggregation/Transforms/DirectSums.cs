using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mortality.Aggregation;

/// <summary>
/// Deficits u = sum over sizes y of a(y) (1 - z^y), term by term. A transform errs by epsilon times the expected number
/// of claims; these sums keep their relative accuracy where u is small, which is where the generating function is large.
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
        for (int from = 0, to = 0; from < sizes.Length; from = to)
        {
            var totals = new double[sectors.Length];
            (double centre, double most) = (0, -1);
            for (; to < sizes.Length && sizes[to] - sizes[from] < Reach && sizes[to] * sizes[from] > 0; to++)
            {
                double claims = 0;
                for (int k = 0; k < sectors.Length; k++)
                {
                    claims += sectors[k].Intensities[to];
                }

                (centre, most) = claims > most ? (sizes[to], claims) : (centre, most);
            }

            for (int i = from; i < to; i++)
            {
                offsets[i] = Reach + (int)(sizes[i] - centre);
                distances |= 1u << Math.Abs(offsets[i] - Reach);
            }

            for (int k = 0; k < sectors.Length; k++)
            {
                totals[k] = Sums.Of(sectors[k].Intensities.AsSpan(from..to));
            }

            clusters.Add(new(from, to, circle.Wrap(centre), totals));
        }
    }

    /// <summary>Rough processor cycles for one frequency.</summary>
    public double Cost => sectors.Length * (0.3 * offsets.Length + 3 * clusters.Count)
        + 5 * (clusters.Count + uint.PopCount(distances));

    private static int RunCells => Frequencies.Run / ComplexLanes.Count;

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
    private void SumCluster(double[] intensities, Cluster cluster, ReadOnlySpan<ComplexLanes> table, Span<ComplexLanes> sums)
    {
        ComplexLanes sum0 = default, sum1 = default, sum2 = default, sum3 = default;
        ReadOnlySpan<int> places = offsets.AsSpan(cluster.From..cluster.To);
        ReadOnlySpan<double> weights = intensities.AsSpan(cluster.From, places.Length);
        for (int i = 0; i < places.Length; i++)
        {
            var weight = new Doubles(weights[i]);
            ReadOnlySpan<ComplexLanes> row = table.Slice(places[i] * Vectors, Vectors);
            sum0 = sum0.Plus(weight, row[0]);
            sum1 = sum1.Plus(weight, row[1]);
            sum2 = sum2.Plus(weight, row[2]);
            sum3 = sum3.Plus(weight, row[3]);
        }

        sums[0] = sum0;
        sums[1] = sum1;
        sums[2] = sum2;
        sums[3] = sum3;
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
