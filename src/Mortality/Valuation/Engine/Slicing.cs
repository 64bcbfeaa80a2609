using MathNet.Numerics.Integration;

namespace Mortality.Valuation;

/// <summary>Cuts a year into slices within which everything is smooth, and integrates over them.</summary>
internal static class Slicing
{
    /// <summary>The eight-point rule integrates exp(-3 t) from 0 to 1 to rounding.</summary>
    private const double MostDecayInAPanel = 3;

    private static readonly GaussLegendreRule Rule = new(0, 1, order: 8);
    private static readonly double[] Points = Rule.Abscissas, Weights = Rule.Weights;

    /// <summary>Adds the phases at which a life moves to another cell of the rates.</summary>
    public static void AddBirthdays(this List<double> cuts, LifeTrack? life)
    {
        foreach (Stretch stretch in life is null ? [] : life.Stretches[1..])
        {
            cuts.Add(stretch.From);
        }
    }

    /// <summary>Adds the phases at which a death benefit's date or amount changes.</summary>
    public static void AddSteps(this List<double> cuts, Flow flow)
    {
        if (flow.Trigger == Trigger.OnDeath)
        {
            // Half-years and quarters end on months, so the finer of the two grids holds the other.
            int perYear = Math.Max(flow.PerYear, flow.Loan?.PerYear ?? 1);
            for (int step = 1; step < perYear; step++)
            {
                cuts.Add((double)step / perYear);
            }
        }
    }

    /// <summary>
    /// Whether a death benefit needs an integral, because it matters when in a slice the death falls.
    /// </summary>
    /// <remarks>A rider on two lives does, since the order of the deaths settles whose cause counts.</remarks>
    public static bool NeedsIntegral(Flow flow) => flow.Trigger == Trigger.OnDeath
        && (flow.PerYear == 0 || flow.Loan?.PerYear == 0
            || (flow.Cause is not null && flow.States != StateWeights.FirstAlive));

    /// <summary>
    /// Gauss-Legendre nodes for a sum of exponentials whose rates are at most <paramref name="steepness"/> in size.
    /// </summary>
    public static void Nodes(double from, double to, double steepness, List<(double Phase, double Weight)> nodes)
    {
        nodes.Clear();
        double half = (to - from) / 2;
        double finest = MostDecayInAPanel / steepness;
        if (to - from <= finest)
        {
            AddPanel(from, to, nodes);
            return;
        }

        // A steep exponential has its mass at one end, so panels double in width from each end to the middle.
        for (double inner = 0, outer = finest; inner < half; inner = outer, outer *= 2)
        {
            AddPanel(from + inner, from + Math.Min(outer, half), nodes);
            AddPanel(to - Math.Min(outer, half), to - inner, nodes);
        }
    }

    private static void AddPanel(double from, double to, List<(double Phase, double Weight)> nodes)
    {
        for (int i = 0; i < Points.Length; i++)
        {
            nodes.Add((from + (to - from) * Points[i], (to - from) * Weights[i]));
        }
    }
}
