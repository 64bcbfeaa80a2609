namespace Mortality.CompetingRisks;

/// <summary>A copula laid over the causes of one table, by position. It works on cumulative hazards, -log S, throughout.</summary>
internal abstract class Dependence
{
    /// <summary>The relative accuracy to which quantities under this copula are worked out.</summary>
    public virtual double Tolerance => 1e-12;

    /// <summary>The all-cause hazard, -log C(exp(-net)), with whatever <see cref="Shares"/> needs at that point.</summary>
    public abstract NetPoint At(double[] net);

    /// <summary>The all-cause hazard alone.</summary>
    public virtual double Hazard(double[] net) => At(net).Hazard;

    /// <summary>Crude to net: the net hazards once a further all-cause hazard has passed, of which each cause has a constant share.</summary>
    /// <param name="net">The net hazards so far.</param>
    /// <param name="shares">The shares.</param>
    /// <param name="span">The all-cause hazard of the step, which sets the scale of a numerical solution. The path goes on beyond it.</param>
    public abstract Func<double, double[]> Path(double[] net, double[] shares, double span);

    /// <summary>Each cause's share of the deaths between two near points. The error is of second order, and symmetric in the points.</summary>
    public abstract double[] Shares(NetPoint from, NetPoint to);

    /// <summary>Net to crude, the inverse of <see cref="Path"/>: the all-cause hazard and the constant shares that lead between two points.</summary>
    public virtual (double Hazard, double[] Shares) Crude(NetPoint from, NetPoint to) => (Math.Max(to.Hazard - from.Hazard, 0), Shares(from, to));

    /// <summary>What to multiply a computed hazard by, given that <paramref name="net"/> should lead back to <paramref name="hazard"/>.</summary>
    public virtual double Correction(double[] net, double hazard) => 1;
}

/// <summary>The net cumulative hazards of the causes at one age.</summary>
/// <param name="Net">-log of each cause's net survival.</param>
/// <param name="Hazard">-log of the all-cause survival.</param>
/// <param name="Logs">For each cause, log psi^-1 under an Archimedean copula, and otherwise the log of d Hazard / d Net.</param>
/// <param name="Groups">Under a hierarchical copula, the point within each group and then the point between the groups.</param>
internal sealed record NetPoint(double[] Net, double Hazard, double[] Logs, NetPoint[]? Groups = null);
