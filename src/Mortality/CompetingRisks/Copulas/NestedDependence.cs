namespace Mortality.CompetingRisks;

/// <summary>Two levels: the outer copula gives each group's survival, and the group's own copula splits it among its causes.</summary>
/// <param name="outer">The copula between the groups.</param>
/// <param name="groups">Each group's copula and the positions of its causes. Every cause is in exactly one.</param>
internal sealed class NestedDependence(Dependence outer, (Dependence Inner, int[] Members)[] groups) : Dependence
{
    public override NetPoint At(double[] net)
    {
        NetPoint[] within = Array.ConvertAll(groups, group => group.Inner.At(Pick(net, group.Members)));
        NetPoint between = outer.At(Array.ConvertAll(within, point => point.Hazard));
        return new(net, between.Hazard, [], [.. within, between]);
    }

    public override Func<double, double[]> Path(double[] net, double[] shares, double span)
    {
        double[] start = At(net).Groups![^1].Net, totals = Array.ConvertAll(groups, group => Pick(shares, group.Members).Sum());
        Func<double, double[]> between = outer.Path(start, totals, span);
        Func<double, double[]>[] within = [.. groups.Select((group, g) =>
            group.Inner.Path(Pick(net, group.Members), Array.ConvertAll(group.Members, c => shares[c] > 0 ? shares[c] / totals[g] : 0), span))];
        return hazard =>
        {
            double[] end = between(hazard);
            return Join(net.Length, g => within[g](end[g] - start[g]));
        };
    }

    public override double[] Shares(NetPoint from, NetPoint to)
    {
        double[] between = outer.Shares(from.Groups![^1], to.Groups![^1]);
        return Join(from.Net.Length, g => Array.ConvertAll(groups[g].Inner.Shares(from.Groups[g], to.Groups[g]), share => share * between[g]));
    }

    private static double[] Pick(double[] values, int[] members) => Array.ConvertAll(members, c => values[c]);

    private double[] Join(int causes, Func<int, double[]> ofGroup)
    {
        var values = new double[causes];
        for (int g = 0; g < groups.Length; g++)
        {
            foreach ((int c, double value) in groups[g].Members.Zip(ofGroup(g)))
            {
                values[c] = value;
            }
        }

        return values;
    }
}
