using System.Runtime.CompilerServices;
using MathNet.Numerics.RootFinding;
using Mortality.Numerics;

namespace Mortality.CompetingRisks;

/// <summary>An assumption about how the causes depend on each other: the survival copula of the ages at which each would kill.</summary>
/// <remarks>
/// All-cause survival is C(S1, ..., Sm), where Sj is the net survival of cause j from the table's first age, so that age is part of the
/// assumption. Death counts cannot tell one copula from another: show results over a range.
/// </remarks>
public sealed partial class Copula
{
    /// <summary>Below this, theta times a hazard could underflow, and the copula equals independence to every digit.</summary>
    private const double LeastTheta = 1e-100;

    /// <summary>Above this, theta times the rounding of a hazard is no longer small.</summary>
    private const double MostTheta = 1e6;

    private readonly Func<CauseList, Dependence> bind;
    private readonly ConditionalWeakTable<CauseList, Dependence> bound = [];

    private Copula(string name, Func<CauseList, Dependence> bind) => (Name, this.bind) = (name, bind);

    /// <summary>Chiang's assumption: a change in one cause leaves the force of every other as it was.</summary>
    public static Copula Independence { get; } = Archimedean("independence", null, null, 0, Generator.Independence);

    /// <summary>The family and its parameters, for tables and charts.</summary>
    public string Name { get; }

    /// <summary>Theta, or the common correlation; null if no one number describes the copula.</summary>
    public double? Parameter { get; private init; }

    /// <summary>Kendall's rank correlation between any two causes; null if it differs between pairs or is not known.</summary>
    public double? KendallsTau { get; private init; }

    internal bool IsIndependence => Psi == Generator.Independence;

    private CopulaFamily? Family { get; init; }

    /// <summary>The generator of a one-level Archimedean copula.</summary>
    private Generator? Psi { get; init; }

    /// <summary>C = (sum of u^-theta - m + 1)^(-1 / theta). Dependence is strongest among the longest lives.</summary>
    /// <param name="theta">From 0, which is independence, to a million. Kendall's tau is theta / (theta + 2).</param>
    public static Copula Clayton(double theta) => Archimedean(
        CopulaFamily.Clayton, Theta(theta, 0), theta / (theta + 2), theta < LeastTheta ? Generator.Independence : new Generator.Clayton(theta));

    /// <summary>Frank's copula, with generator -log(1 - (1 - e^-theta) e^-t) / theta. Dependence fades at both ends of life.</summary>
    /// <param name="theta">From 0, which is independence, to a million.</param>
    public static Copula Frank(double theta) => Archimedean(
        CopulaFamily.Frank, Theta(theta, 0), Generator.Frank.KendallsTau(theta), theta < LeastTheta ? Generator.Independence : new Generator.Frank(theta));

    /// <summary>C = exp(-(sum of (-log u)^theta)^(1 / theta)). Dependence is strongest among the earliest deaths.</summary>
    /// <param name="theta">From 1, which is independence, to a million. Kendall's tau is 1 - 1 / theta.</param>
    public static Copula Gumbel(double theta) => Archimedean(
        CopulaFamily.Gumbel, Theta(theta, 1), (theta - 1) / theta, theta == 1 ? Generator.Independence : new Generator.Gumbel(theta));

    /// <summary>The member of a family with Kendall's <paramref name="tau"/>. Its <see cref="Parameter"/> is the converted value.</summary>
    /// <remarks>A tau of 1/3 gives Clayton's theta 1 and Gumbel's 1.5.</remarks>
    public static Copula FromKendallsTau(CopulaFamily family, double tau)
    {
        (double least, double most) = family == CopulaFamily.Gaussian ? (-0.97, 0.97) : (0, 0.99999);
        if (!(tau >= least && tau <= most))
        {
            throw new ArgumentOutOfRangeException(nameof(tau), Invariant($"tau is {tau}. For the {family} family it must be from {least} to {most}."));
        }

        return Require.Defined(family) switch
        {
            CopulaFamily.Clayton => Clayton(2 * tau / (1 - tau)),
            CopulaFamily.Gumbel => Gumbel(1 / (1 - tau)),
            CopulaFamily.Gaussian => Gaussian(Math.Sin(Math.PI / 2 * tau)),
            _ => Frank(tau < 1e-9 ? 9 * tau : Brent.FindRoot(theta => Generator.Frank.KendallsTau(theta) / tau - 1, 8 * tau, 5 / (1 - tau), 1e-15, 500)),
        };
    }

    /// <summary>A two-level Archimedean copula: closer dependence within groups of causes than between them.</summary>
    /// <param name="outer">Joins the groups and every cause that is in none.</param>
    /// <param name="groups">
    /// Each group's copula and its two or more causes. The copula is of the outer one's family, with a theta at least as large;
    /// under an independent outer copula it may be any of Clayton, Frank and Gumbel.
    /// </param>
    /// <exception cref="ArgumentException">The nesting is not a copula, or a cause is in two groups.</exception>
    public static Copula Hierarchical(Copula outer, params IEnumerable<(Copula Inner, IReadOnlyList<string> Causes)> groups)
    {
        ArgumentNullException.ThrowIfNull(outer);
        ArgumentNullException.ThrowIfNull(groups);
        (Copula Inner, string[] Causes)[] nests = [.. groups.Select(group => (CheckNesting(outer, group.Inner), group.Causes?.ToArray() ?? []))];
        if (nests.Length == 0 || nests.Any(nest => nest.Causes.Length < 2))
        {
            throw new ArgumentException("A hierarchical copula needs at least one group, and each group needs two causes or more.", nameof(groups));
        }

        CauseList grouped = CauseList.Of(nests.SelectMany(nest => nest.Causes));
        string within = string.Join("; ", nests.Select(nest => $"{nest.Inner} within {string.Join(", ", nest.Causes)}"));
        return new($"{outer}; {within}", causes => new NestedDependence(outer.Over(causes),
        [
            .. nests.Select(nest => (nest.Inner.Over(causes), Array.ConvertAll(nest.Causes, causes.IndexOf))),
            .. causes.Where(cause => !grouped.Has(cause)).Select(cause => (outer.Over(causes), new[] { causes.IndexOf(cause) })),
        ]));
    }

    /// <summary>C(u): the probability of surviving every cause, given the net survival of each.</summary>
    /// <param name="survival">Each cause's net survival, from 0 to 1.</param>
    /// <param name="causes">Their names, in the same order. Needed only by a copula that names causes.</param>
    public double Evaluate(IReadOnlyList<double> survival, IReadOnlyList<string>? causes = null)
    {
        ArgumentNullException.ThrowIfNull(survival);
        if (survival.Count == 0 || (causes is not null && causes.Count != survival.Count))
        {
            throw new ArgumentException(Invariant($"There are {survival.Count} probabilities. Give one for each cause."), nameof(survival));
        }

        double[] net = [.. survival.Select(u => Math.Abs(Math.Log(Require.Probability(u, nameof(survival)))))];
        Dependence dependence = Over(CauseList.Of(causes ?? survival.Select((_, i) => Invariant($"unnamed {i + 1}"))));
        return net.Any(double.IsInfinity) ? 0 : Math.Exp(-dependence.Hazard(net));
    }

    /// <inheritdoc cref="Name"/>
    public override string ToString() => Name;

    /// <summary>The copula over these causes, refused if it names others or cannot join so many.</summary>
    internal Dependence Over(CauseList causes) => bound.GetOrAdd(causes, bind);

    private static Copula Archimedean(CopulaFamily family, double theta, double tau, Generator generator) =>
        Archimedean(Invariant($"{family}({theta:G6})"), family, theta, tau, generator);

    private static Copula Archimedean(string name, CopulaFamily? family, double? theta, double tau, Generator generator) =>
        new(name, _ => new ArchimedeanDependence(generator)) { Family = family, Parameter = theta, KendallsTau = tau, Psi = generator };

    private static double Theta(double theta, double least) => theta >= least && theta <= MostTheta
        ? theta
        : throw new ArgumentOutOfRangeException(nameof(theta), Invariant(
            $"theta is {theta}. It must be from {least} (independence) to {MostTheta:N0}. For negative dependence use a Gaussian copula."));

    private static Copula CheckNesting(Copula outer, Copula inner)
    {
        ArgumentNullException.ThrowIfNull(inner);
        if (outer.Psi is null || inner.Psi is null)
        {
            throw new ArgumentException($"{inner} cannot be nested in {outer}. Both must be one of independence, Clayton, Frank and Gumbel.", nameof(inner));
        }

        return outer.IsIndependence || (inner.Family == outer.Family && inner.Parameter >= outer.Parameter)
            ? inner
            : throw new ArgumentException(
                $"{inner} cannot be nested in {outer}. A group's copula must be of the same family, with a theta at least as large.", nameof(inner));
    }
}
