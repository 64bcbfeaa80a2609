namespace Mortality.Valuation;

/// <summary>
/// For each year, a flow's level times the discount to the year's start times the part that has not lapsed.
/// </summary>
/// <remarks>The last few are kept, since most policies of a book share them.</remarks>
internal sealed class YearWeights
{
    private const int Kept = 8;

    /// <summary>
    /// More years are computed than were asked for, so that the next life, which may be younger, finds them.
    /// </summary>
    private const int SpareYears = 16;

    private readonly Entry[] entries = new Entry[Kept];
    private int oldest;

    /// <summary>
    /// The weights from year <paramref name="first"/>, where the discount is 1, to year <paramref name="years"/> - 1.
    /// </summary>
    public double[] Of(Flow flow, FlowPlan plan, Discounting interest, int first, int years)
    {
        FlowPlan? lapses = plan.HasLapses ? plan : null;
        bool onLapse = flow.Trigger == Trigger.OnLapse;
        foreach (ref Entry entry in entries.AsSpan())
        {
            if (entry.Interest == interest && entry.Levels.IsSameAs(flow.Levels) && entry.Lapses == lapses
                && entry.OnLapse == onLapse && entry.First == first)
            {
                return entry.Years >= years ? entry.Weights : Fill(ref entry, years);
            }
        }

        ref Entry replaced = ref entries[oldest];
        oldest = (oldest + 1) % Kept;
        replaced = new(interest, flow.Levels, lapses, onLapse, first, Years: 0, replaced.Weights ?? []);
        return Fill(ref replaced, years);
    }

    private static double[] Fill(ref Entry entry, int years)
    {
        entry.Years = years + SpareYears;
        entry.Interest.Extend(entry.Years);
        if (!entry.Weights.Holds(entry.Years))
        {
            entry.Weights = Lanes.Array(2 * entry.Years);
        }

        // Growth is compounded with the discount, since either alone could overflow where their product does not.
        Levels levels = entry.Levels with { Growth = 0 };
        double growth = 1 + entry.Levels.Growth;
        double weight = entry.First == 0 ? 1 : Math.Pow(growth, entry.First);
        for (int year = entry.First; year < entry.Years; year++)
        {
            double lapse = entry.Lapses?.LapseRate(year) ?? 0;
            entry.Weights[year] = weight * levels.In(year) * (entry.OnLapse ? lapse : 1);
            weight *= growth * entry.Interest.Factor[year] * (1 - lapse);
        }

        return entry.Weights;
    }

    private record struct Entry(
        Discounting Interest, Levels Levels, FlowPlan? Lapses, bool OnLapse, int First, int Years, double[] Weights);
}
