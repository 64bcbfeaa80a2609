namespace Mortality.Graduation;

/// <summary>How much a <see cref="WhittakerHenderson"/> fit was smoothed.</summary>
public sealed record Smoothing
{
    internal Smoothing(PenalisedFit fit)
    {
        Lambda = fit.Lambdas[0];
        YearLambda = fit.Basis.Axes[1].Count > 1 ? fit.Lambdas[1] : null;
        Penalty = fit.Penalty;
        Reml = fit.Reml;
    }

    /// <summary>
    /// The weight of the squared differences along age. Infinity makes the log rates a polynomial in age.
    /// </summary>
    public double Lambda { get; }

    /// <summary>The same along calendar years; null for a fit by age alone.</summary>
    public double? YearLambda { get; }

    /// <summary>The weighted sum of the squared differences, h'Ph.</summary>
    public double Penalty { get; }

    /// <summary>
    /// The REML criterion over the ages and years that have exposure. Less is better, among fits of the same order.
    /// </summary>
    public double Reml { get; }

    /// <summary>The lambdas and the criterion.</summary>
    public override string ToString() =>
        Invariant($"lambda {Lambda:G6}")
        + (YearLambda is double year ? Invariant($" by age and {year:G6} by year") : "")
        + Invariant($", REML {Reml:G6}");
}
