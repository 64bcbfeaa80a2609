using Mortality.Numerics;

namespace Mortality.CompetingRisks;

/// <summary>Years lived and deaths by cause along a curve of net hazards, by Romberg's rule on panels that halve where the error is largest.</summary>
/// <remarks>
/// The basic rule takes a constant force and constant shares between neighbouring points. It needs no derivative, so it stands
/// the infinite net intensity with which a cause can start, and its deaths add up to the exact total at every stage.
/// </remarks>
internal static class PassageIntegral
{
    private const int MostPanels = 120;
    private const int MostHalvings = 4;

    public static Passage Over(Dependence dependence, Func<double, NetPoint> curve, double from, double to)
    {
        double origin = curve(from).Hazard, hazard = Math.Max(curve(to).Hazard - origin, 0);
        if (!double.IsFinite(hazard))
        {
            throw new InvalidOperationException(
                "Survival after the change is too near 0 to follow under this copula. Use a milder shock, or an Archimedean copula.");
        }

        double allowed = -dependence.Tolerance * Accurate.ExpM1(-hazard) + 1e-15 * (1 + origin);
        var panels = new PriorityQueue<Panel, double>();
        void Add(double left, double right)
        {
            Panel panel = Romberg(parts => Rule(dependence, curve, left, right, parts, origin, to - from), left, right, allowed);
            panels.Enqueue(panel, -panel.Error);
        }

        Add(from, to);
        while (panels.Peek().Error > allowed && panels.Count < MostPanels)
        {
            Panel worst = panels.Dequeue();
            Add(worst.From, (worst.From + worst.To) / 2);
            Add((worst.From + worst.To) / 2, worst.To);
        }

        // Extrapolation can take a cause that has next to no deaths a rounding error below 0.
        double[] sums = [.. Enumerable.Range(0, panels.Peek().Sums.Length).Select(i => Math.Max(panels.UnorderedItems.Sum(item => item.Element.Sums[i]), 0))];
        return double.IsFinite(hazard + sums.Sum()) && panels.Peek().Error < 1e-5
            ? new(hazard, sums[^1] * (to - from), sums[..^1])
            : throw new InvalidOperationException("Survival under the copula could not be worked out accurately. Use a milder shock or weaker dependence.");
    }

    private static Panel Romberg(Func<int, double[]> rule, double from, double to, double allowed)
    {
        List<double[]> previous = [rule(1)];
        for (int halvings = 1; ; halvings++)
        {
            List<double[]> current = [rule(1 << halvings)];
            for (int order = 1; order <= halvings; order++)
            {
                double[] fine = current[^1], coarse = previous[order - 1], better = new double[fine.Length];
                for (int i = 0; i < better.Length; i++)
                {
                    better[i] = fine[i] + (fine[i] - coarse[i]) / ((1 << (2 * order)) - 1);
                }

                current.Add(better);
            }

            double error = current[^1].Zip(previous[^1], (a, b) => Math.Abs(a - b)).Max();
            if (error <= allowed || halvings == MostHalvings)
            {
                return new(from, to, current[^1], error);
            }

            previous = current;
        }
    }

    /// <summary>Deaths by cause and, last, the years lived over <paramref name="width"/>, for a life that was alive at hazard <paramref name="origin"/>.</summary>
    private static double[] Rule(Dependence dependence, Func<double, NetPoint> curve, double from, double to, int parts, double origin, double width)
    {
        NetPoint left = curve(from);
        var sums = new double[left.Net.Length + 1];
        for (int k = 1; k <= parts; k++)
        {
            NetPoint right = curve(k == parts ? to : from + (to - from) * k / parts);
            double hazard = right.Hazard - left.Hazard, alive = Math.Exp(origin - left.Hazard), dead = -alive * Accurate.ExpM1(-hazard);
            double[] shares = dependence.Shares(left, right);
            for (int c = 0; c < shares.Length; c++)
            {
                sums[c] += dead * shares[c];
            }

            sums[^1] += (hazard == 0 ? alive : dead / hazard) * (to - from) / parts / width;
            left = right;
        }

        return sums;
    }

    private sealed record Panel(double From, double To, double[] Sums, double Error);
}
