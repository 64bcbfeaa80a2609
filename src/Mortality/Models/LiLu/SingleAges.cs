namespace Mortality.Models;

/// <summary>The single ages that cohorts pass through beneath a grid of age groups, and the way between the two.</summary>
internal sealed class SingleAges
{
    private const int OldestFollowed = 120;

    private readonly AgeGrid groups;
    private readonly int[] groupOf;

    public SingleAges(AgeGrid groups)
    {
        this.groups = groups;
        Ages = AgeGrid.SingleYears(groups.Start, groups.End - 1 ?? Math.Max(groups[^1].Start, OldestFollowed), groups.IsOpen);
        groupOf = [.. Ages.Select(age => groups.IndexOf(age.Start))];
    }

    public AgeGrid Ages { get; }

    /// <summary>One rate for each single age, from the positions of that age, its group, the year and the cause.</summary>
    public MortalityRates Fill(Layout grouped, Func<int, int, int, int, double> rate)
    {
        Layout single = grouped.With(ages: Ages);
        return new(single, single.Fill((a, t, c) => rate(a, groupOf[a], t, c)));
    }

    /// <summary>Each age takes its group's rate.</summary>
    public MortalityRates Spread(MortalityRates grouped) => Fill(grouped.Layout, (_, g, t, c) => grouped.RateCells[grouped.Layout.At(g, t, c)]);

    /// <summary>
    /// Each group's mean rate. A closed group weights its ages equally, which keeps survival across it.
    /// An open one weights them by the years lived under that year's <paramref name="crude"/> rates, which keeps its life expectancy.
    /// </summary>
    public MortalityRates Group(MortalityRates single, MortalityRates crude)
    {
        Layout layout = single.Layout.With(ages: groups);
        var cells = new double[layout.Size];
        for (int t = 0; t < layout.Years.Count; t++)
        {
            double[] weights = Weights(crude, t);
            for (int c = 0; c < layout.Causes.Count; c++)
            {
                for (int a = 0; a < weights.Length; a++)
                {
                    cells[layout.At(groupOf[a], t, c)] += weights[a] * single.RateCells[single.Layout.At(a, t, c)];
                }
            }
        }

        return new(layout, cells);
    }

    private double[] Weights(MortalityRates crude, int t)
    {
        double[] weights = Array.ConvertAll(groupOf, g => 1 / groups[g].Width);
        if (!groups.IsOpen)
        {
            return weights;
        }

        int open = groups[^1].Start - groups.Start;
        double alive = 1, total = 0;
        for (int a = open; a < weights.Length; a++)
        {
            double rate = crude.Layout.SumCauses(crude.RateCells, crude.Layout.At(a, t)), width = rate > 0 ? Ages[a].Width : 1;
            total += weights[a] = alive * AgeStep.ConstantForce(width, rate).YearsLived(0, width);
            alive *= Math.Exp(-rate);
        }

        return [.. weights.Select((weight, a) => a < open ? weight : weight / total)];
    }
}
