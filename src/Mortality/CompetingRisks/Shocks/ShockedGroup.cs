namespace Mortality.CompetingRisks;

/// <summary>The survival curve through one age group once its net intensities are changed, at any point of the group.</summary>
internal sealed class ShockedGroup
{
    private const int MostOpenSpans = 1000;

    private readonly Dependence dependence;
    private readonly TableRow row;
    private readonly NetChange change;
    private readonly History before;
    private readonly Func<double, double[]> path;
    private readonly Dictionary<double, NetPoint> points = [];

    public ShockedGroup(Dependence dependence, TableRow row, NetChange change, History before)
    {
        (this.dependence, this.row, this.change, this.before) = (dependence, row, change, before);
        path = dependence.Path(before.Net, row.Shares, row.HazardTo(row.Span));
    }

    /// <summary>Whether anybody dies in the group after the change.</summary>
    public bool HasDeaths => change.Hazards(row.HazardTo(row.Span), row.Shares, 1).Any(hazard => hazard > 0);

    /// <summary>What a life brings to the next group.</summary>
    public History After
    {
        get
        {
            double hazard = row.HazardTo(row.Span);
            double[] net = path(hazard);
            return new(before.Hazard + hazard, net, Shock(net, row.Span));
        }
    }

    /// <summary>The passage between two points of the group, in years from its start.</summary>
    public Passage Cross(double from, double to)
    {
        Passage passage = PassageIntegral.Over(dependence, At, from, to);
        bool certain = to == row.Step.Width && double.IsInfinity(row.Step.Hazard) && change.Hazards(1, row.Shares, 0).Any(hazard => hazard > 0);
        return certain
            ? new(double.PositiveInfinity, passage.Years, Array.ConvertAll(passage.Deaths, deaths => deaths / passage.Deaths.Sum()))
            : passage;
    }

    /// <summary>An open group as up to <paramref name="singleYears"/> passages of one year, and then one for the rest of life.</summary>
    /// <remarks>The curve is followed until the survivors are too few to matter; they keep the last force.</remarks>
    public List<Passage> CrossOpen(int singleYears)
    {
        var spans = new List<Passage>();
        double from = 0, width = 1, hazard = 0, enough = -0.75 * Math.Log(dependence.Tolerance), force;
        do
        {
            spans.Add(Cross(from, from + width));
            (from, hazard, force) = (from + width, hazard + spans[^1].Hazard, spans[^1].Hazard / width);
            width = spans.Count < singleYears ? 1 : Math.Min(2 * width, 2 / force);
        }
        while (hazard < enough && spans.Count < MostOpenSpans);

        spans.Add(Passage.Across(AgeStep.ConstantForce(double.PositiveInfinity, force), spans[^1].ToRow(0, double.PositiveInfinity).Shares));
        int kept = Math.Min(singleYears, spans.Count - 1);
        return [.. spans.Take(kept), spans.Skip(kept).Aggregate((first, next) => first.Then(next))];
    }

    private NetPoint At(double years)
    {
        if (!points.TryGetValue(years, out NetPoint? point))
        {
            double hazard = row.HazardTo(years);
            double[] net = path(hazard);
            point = dependence.At(Shock(net, years));
            points[years] = point = point with { Hazard = point.Hazard * dependence.Correction(net, before.Hazard + hazard) };
        }

        return point;
    }

    private double[] Shock(double[] net, double years)
    {
        var shocked = new double[net.Length];
        for (int c = 0; c < shocked.Length; c++)
        {
            shocked[c] = before.Shocked[c] + change.Factors[c] * (net[c] - before.Net[c]) + change.Additions[c] * years;
        }

        return shocked;
    }

    /// <summary>Cumulative hazards from the table's first age: all-cause and net before the change, and net after it.</summary>
    internal sealed record History(double Hazard, double[] Net, double[] Shocked);
}
