using Mortality.Numerics;

namespace Mortality.CompetingRisks;

/// <summary>Li and Lu's closed form: over a step, psi^-1 of a cause's net survival grows by its share of the growth of psi^-1(S).</summary>
internal sealed class ArchimedeanDependence(Generator generator) : Dependence
{
    public override NetPoint At(double[] net)
    {
        double[] logs = Array.ConvertAll(net, generator.ToLog);
        return new(net, generator.ToHazard(LogScale.Sum(logs)), logs);
    }

    public override Func<double, double[]> Path(double[] net, double[] shares, double span)
    {
        NetPoint start = At(net);
        double origin = generator.ToLog(start.Hazard);
        double[] logShares = Array.ConvertAll(shares, Math.Log);
        return hazard =>
        {
            double growth = LogScale.Subtract(generator.ToLog(start.Hazard + hazard), origin);
            double[] end = [.. net];
            for (int c = 0; c < end.Length && hazard > 0; c++)
            {
                if (shares[c] > 0)
                {
                    end[c] = Math.Max(net[c], generator.ToHazard(LogScale.Add(start.Logs[c], logShares[c] + growth)));
                }
            }

            return end;
        };
    }

    public override double[] Shares(NetPoint from, NetPoint to)
    {
        var growth = new double[from.Logs.Length];
        for (int c = 0; c < growth.Length; c++)
        {
            growth[c] = LogScale.Subtract(to.Logs[c], from.Logs[c]);
        }

        return LogScale.ToShares(growth);
    }
}
