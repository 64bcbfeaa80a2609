namespace Mortality.CompetingRisks;

/// <summary>A copula known only as a function. Its derivatives are central differences of fourth order.</summary>
internal sealed class CustomDependence : CarriereDependence
{
    private readonly string name;
    private readonly Func<double[], double> copula;

    /// <summary>Checks the margins, which catches most functions that are not copulas of so many causes.</summary>
    public CustomDependence(string name, Func<double[], double> copula, int causes)
    {
        (this.name, this.copula) = (name, copula);
        for (int c = 0; c < causes; c++)
        {
            double[] survival = [.. Enumerable.Range(0, causes).Select(other => other == c ? 0.7 : 1)];
            if (Math.Abs(Value(survival) - 0.7) > 1e-9)
            {
                throw Refusal(survival, "With all other arguments at 1, a copula returns the remaining one.");
            }
        }
    }

    public override double Tolerance => 1e-8;

    protected override double LeastMass => 1e-11;

    public override double Hazard(double[] net) => Math.Abs(Math.Log(Value(Survival(net))));

    public override NetPoint At(double[] net)
    {
        double hazard = Hazard(net);
        return new(net, hazard, [.. net.Select((h, c) => h > 0 ? Math.Log(Derivative(net, c, hazard)) : double.NegativeInfinity)]);
    }

    private static double[] Survival(double[] net) => Array.ConvertAll(net, hazard => Math.Exp(-hazard));

    private double Derivative(double[] net, int cause, double hazard)
    {
        double[] moved = [.. net];
        double Shifted(double by)
        {
            moved[cause] = Math.Max(net[cause] + by, 0);
            return Hazard(moved);
        }

        // Near u = 1 a plainly written copula can lose half its digits, so the step is wider there, where little depends on it.
        double h = net[cause], step = Math.Min(h, 0.3) * Math.Clamp(Math.Sqrt(1e-8 / h), 1e-3, 0.25);
        double rise = (8 * (Shifted(step) - Shifted(-step)) - Shifted(2 * step) + Shifted(-2 * step)) / 12;
        return rise < -1e-7 * (1 + hazard) ? throw Refusal(Survival(net), "It falls as an argument rises there, which no copula does.") : Math.Max(rise, 0) / step;
    }

    private double Value(double[] survival) =>
        copula(survival) is >= 0 and <= 1 + 1e-12 and var value ? value : throw Refusal(survival, "A copula returns a probability.");

    private ArgumentException Refusal(double[] survival, string rule) =>
        new(Invariant($"The copula \"{name}\" gives {copula(survival)} at ({string.Join(", ", survival.Select(u => Invariant($"{u:G6}")))}). {rule}"));
}
