using Mortality.CompetingRisks;

namespace Mortality.Models;

/// <summary>The cohorts alive at the start of a year, one for each single age, and the way between their crude and net rates from then on.</summary>
internal sealed class CohortFlow
{
    private readonly Dependence dependence;
    private readonly NetPoint[] cohorts;

    private CohortFlow(Dependence dependence, NetPoint[] cohorts) => (this.dependence, this.cohorts) = (dependence, cohorts);

    private delegate NetPoint Step(NetPoint from, double[] given, out double[] found);

    /// <summary>Cohorts that have met the first year of <paramref name="crude"/> all their lives.</summary>
    public static CohortFlow Stationary(Dependence dependence, MortalityRates crude)
    {
        var flow = new CohortFlow(dependence, new NetPoint[crude.Ages.Count]);
        flow.cohorts[0] = dependence.At(new double[crude.Causes.Count]);
        for (int a = 1; a < flow.cohorts.Length; a++)
        {
            flow.cohorts[a] = flow.CrudeToNet(flow.cohorts[a - 1], Cell(crude, a - 1, 0), out _);
        }

        return flow;
    }

    /// <summary>The net intensities behind crude rates, and the cohorts as they stand after the last year.</summary>
    public (MortalityRates Rates, CohortFlow After) ToNet(MortalityRates crude, CancellationToken cancellationToken = default) =>
        Run(crude, CrudeToNet, cancellationToken);

    public MortalityRates ToCrude(MortalityRates net) => Run(net, NetToCrude, default).Rates;

    private static double[] Cell(MortalityRates rates, int a, int t)
    {
        var byCause = new double[rates.Causes.Count];
        for (int c = 0; c < byCause.Length; c++)
        {
            byCause[c] = rates.RateCells[rates.Layout.At(a, t, c)];
        }

        return byCause;
    }

    private (MortalityRates Rates, CohortFlow After) Run(MortalityRates given, Step step, CancellationToken cancellationToken)
    {
        Layout layout = given.Layout;
        var cells = new double[layout.Size];
        NetPoint[] now = cohorts;
        for (int t = 0; t < layout.Years.Count; t++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            var next = new NetPoint[now.Length + 1];
            next[0] = cohorts[0];
            for (int a = 0; a < now.Length; a++)
            {
                next[a + 1] = step(now[a], Cell(given, a, t), out double[] found);
                for (int c = 0; c < found.Length; c++)
                {
                    cells[layout.At(a, t, c)] = found[c];
                }
            }

            now = next[..^1];
        }

        return (MortalityRates.Computed(layout, cells, "The Li-Lu model"), new(dependence, now));
    }

    private NetPoint CrudeToNet(NetPoint from, double[] crude, out double[] net)
    {
        double hazard = LifeTable.ToShares(crude, 1)[0];
        double[] end = dependence.Path(from.Net, crude, hazard)(hazard);
        net = [.. end.Select((total, c) => total - from.Net[c])];
        return dependence.At(end);
    }

    private NetPoint NetToCrude(NetPoint from, double[] net, out double[] crude)
    {
        NetPoint end = dependence.At([.. net.Select((intensity, c) => from.Net[c] + intensity)]);
        (double hazard, double[] shares) = dependence.Crude(from, end);
        crude = Array.ConvertAll(shares, share => share * hazard);
        return end;
    }
}
