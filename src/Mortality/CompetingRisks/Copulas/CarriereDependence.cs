using Mortality.Numerics;

namespace Mortality.CompetingRisks;

/// <summary>Any differentiable copula, by Carriere's equations.</summary>
/// <remarks>
/// With H = -log C and g(j) = dH / dh(j), a cause's crude force is g(j) times its net force. So against the all-cause hazard t,
/// d log h(j) / dt = share(j) / (h(j) g(j)). The equations are singular where a cause starts, at h g = 0; adding a mass far
/// below the tolerance to h g removes that, at the price of an error of a few dozen times that mass in the cause's crude hazard.
/// </remarks>
internal abstract class CarriereDependence : Dependence
{
    private const int MostCorrections = 200;

    /// <summary>The least h g that <see cref="Dependence.At"/> can tell from 0.</summary>
    protected virtual double LeastMass => 1e-90;

    public override Func<double, double[]> Path(double[] net, double[] shares, double span)
    {
        int[] moving = [.. Enumerable.Range(0, net.Length).Where(c => shares[c] > 0)];
        double[] floors = Array.ConvertAll(moving, c => Math.Max(LeastMass, Tolerance / 100 * shares[c] * span));
        double[] Net(double[] logs)
        {
            double[] values = [.. net];
            for (int i = 0; i < moving.Length; i++)
            {
                values[moving[i]] = Math.Max(net[moving[i]], Math.Exp(logs[i]));
            }

            return values;
        }

        double[] Slope(double hazard, double[] logs)
        {
            // No net hazard exceeds the all-cause one, nor that the sum of them, so a point far beyond is an overshoot.
            if (logs.Max() > Math.Log(2 * (net.Max() + hazard) + 1) + 1)
            {
                return [double.NaN];
            }

            NetPoint point = At(Net(logs));
            return [.. moving.Select((c, i) => shares[c] / (point.Net[c] * Math.Exp(point.Logs[c]) + floors[i]))];
        }

        // While a cause's mass is small beside what the step will add, an error in it is diluted in proportion.
        DormandPrince? solution = null;
        return hazard => hazard == 0 || moving.Length == 0 ? net : Net((solution ??= new(
            Slope, [.. moving.Select((c, i) => Math.Log(Math.Max(net[c], floors[i])))], slope => Math.Min(Tolerance / 10 * (1 + span * slope), 1e-3), span))
            .At(hazard) ?? throw Unsolved());
    }

    public override double[] Shares(NetPoint from, NetPoint to) => LogScale.ToShares([.. to.Net.Select((net, c) => net > from.Net[c]
        ? Math.Log(net - from.Net[c]) + LogScale.Add(from.Net[c] > 0 ? from.Logs[c] : to.Logs[c], to.Logs[c])
        : double.NegativeInfinity)]);

    /// <summary>Shoots for the end point. A cause's net increase times its g is near its crude hazard, so the miss in that corrects the guess.</summary>
    public override (double Hazard, double[] Shares) Crude(NetPoint from, NetPoint to)
    {
        double[] Masses(NetPoint end) => [.. end.Net.Select((net, c) => net > from.Net[c] ? (net - from.Net[c]) * Math.Exp(end.Logs[c]) : 0)];
        double[] target = Masses(to), crude = [.. target];
        for (int i = 0; i < MostCorrections; i++)
        {
            double[] shares = [.. crude];
            double hazard = LifeTable.ToShares(shares, 1)[0], change = 0;
            double[] reached = Masses(At(Path(from.Net, shares, hazard)(hazard)));
            for (int c = 0; c < crude.Length; c++)
            {
                double next = target[c] > 0 ? crude[c] * Math.Clamp(target[c] / reached[c], 0.1, 10) : 0;
                (change, crude[c]) = (Math.Max(change, Math.Abs(next - crude[c])), next);
            }

            if (change <= Tolerance * (hazard + from.Hazard) + 100 * LeastMass)
            {
                return (LifeTable.ToShares(crude, 1)[0], crude);
            }
        }

        throw Unsolved();
    }

    private static InvalidOperationException Unsolved() =>
        new("Carriere's equations have no solution that could be found for this copula and table. Use weaker dependence, or end the table earlier.");
}
