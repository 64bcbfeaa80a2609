using Mortality.Exposure;
using Mortality.Models;

namespace Mortality.Graduation;

/// <summary>
/// A formula for mortality by age, fitted by Poisson likelihood to the deaths from all causes, with the years pooled.
/// </summary>
/// <remarks>
/// A cell with no deaths counts in full, and one with no exposure has no weight. Every parameter has a range, because
/// on some data the likelihood has no maximum. An estimate at the end of its range has no standard error, and the
/// result says so.
/// </remarks>
public abstract class MortalityLaw
{
    private protected MortalityLaw(string name) => Name = name;

    /// <summary>The force B c^x at exact age x. The parameters are log B and log c.</summary>
    public static MortalityLaw Gompertz { get; } = new GompertzLaw();

    /// <summary>The force A + B c^x. The parameters are log B, log c and A, which cannot be negative.</summary>
    public static MortalityLaw Makeham { get; } = new MakehamLaw();

    /// <summary>
    /// For the oldest ages: logit force = log a + b (x - 80), so the force stays below 1. The parameters are log a and
    /// b.
    /// </summary>
    public static MortalityLaw Kannisto { get; } = new KannistoLaw();

    /// <summary>
    /// For the whole of life: q / (1 - q) = A^((x + B)^C) + D exp(-E log²(x / F)) + G H^x at whole ages x, with no hump
    /// at 0.
    /// </summary>
    public static MortalityLaw HeligmanPollard { get; } = new HeligmanPollardLaw();

    /// <summary>The law's name.</summary>
    public string Name { get; }

    /// <summary>The parameters, in the order of the formula.</summary>
    private protected abstract LawParameter[] Parameters { get; }

    /// <summary>
    /// The law to name when there are too few deaths for this one; null if positioning is all that is simpler.
    /// </summary>
    private protected virtual MortalityLaw? Simpler => null;

    /// <summary>Fits the law at the middle of each closed age group.</summary>
    /// <exception cref="ArgumentException">
    /// There are too few deaths or ages. The message names a simpler method.
    /// </exception>
    /// <exception cref="ConvergenceException">No maximum was found.</exception>
    public GraduatedRates Fit(MortalityData data) => Fit(Experience.OfCounts(data));

    /// <summary>The same for an experience, which may be by amounts.</summary>
    /// <inheritdoc cref="Fit(MortalityData)"/>
    public GraduatedRates Fit(Experience experience)
    {
        Observations cells = Observations.Of(experience, poolYears: true);
        double[] counts = cells.Counts;
        double[] lives = cells.Lives;
        string remedy = Remedy(counts.Sum(), counts.Count(count => count > 0));
        cells.RequireDeaths(Name, Parameters.Length, Parameters.Length + 1, remedy);

        (double Age, double Deaths, double Exposure)[] points =
        [
            .. cells.ExposedAges.Select(a => (cells.MidAge(cells.Ages[a]), counts[a], lives[a])),
        ];
        var scoring = new FisherScoring(
            points.Length,
            (theta, i, gradient) => LogRate(theta, points[i].Age, gradient),
            (i, logRate) => Likelihood.Poisson(points[i].Deaths, points[i].Exposure, logRate),
            [.. Parameters.Select(parameter => parameter.Bounds)]);
        FisherScoring.Optimum best =
            Starts(points).Select(scoring.From).OfType<FisherScoring.Optimum>().MinBy(optimum => optimum.Loss)
            ?? throw new ConvergenceException(
                $"{Name} found no maximum of the likelihood. Use WhittakerHenderson, or {remedy}.");
        return new(cells, ToCurve(best));
    }

    /// <summary>The law's name.</summary>
    public override string ToString() => Name;

    /// <summary>
    /// The log central rate of the year of age whose middle is <paramref name="age"/>, and its derivative in each
    /// parameter.
    /// </summary>
    private protected abstract double LogRate(double[] theta, double age, double[] gradient);

    /// <summary>The points from which the search starts.</summary>
    private protected abstract IEnumerable<double[]> Starts((double Age, double Deaths, double Exposure)[] points);

    /// <summary>The log B that makes B c^x expect the deaths that there are.</summary>
    private protected static double MatchingLevel((double Age, double Deaths, double Exposure)[] points, double logC) =>
        Math.Log(points.Sum(point => point.Deaths) / points.Sum(point => point.Exposure * Math.Exp(logC * point.Age)));

    /// <summary>The first simpler method for which the deaths are enough.</summary>
    private string Remedy(double deaths, int ages) => Simpler switch
    {
        null => Positioning.Remedy(deaths),
        { Parameters.Length: var size } when deaths >= Observations.DeathsPerParameter * size && ages > size =>
            $"MortalityLaw.{Simpler.Name}",
        _ => Simpler.Remedy(deaths, ages),
    };

    private Curve ToCurve(FisherScoring.Optimum optimum)
    {
        double[] theta = optimum.Parameters;
        double StandardError(double age)
        {
            var gradient = new double[theta.Length];
            LogRate(theta, age, gradient);
            return optimum.StandardError(gradient);
        }

        FittedParameter[] fitted = [.. Parameters.Select((parameter, i) =>
            parameter.Report(theta[i], optimum.AtBound[i] ? null : Math.Sqrt(optimum.Covariance[i, i])))];
        FittedParameter[] held = [.. fitted.Where(parameter => parameter.StandardError is null)];

        // A term that is 0 has dropped out, which leaves a sound fit of a simpler law. Any other bound shapes the
        // curve.
        string[] dropped = [.. held.Where(parameter => parameter.Value == 0).Select(parameter => parameter.Name)];
        string[] stopped =
        [
            .. held.Where(parameter => parameter.Value != 0)
                .Select(parameter => Invariant($"{parameter.Name} = {parameter.Value:G3}")),
        ];
        return new(Name, age => LogRate(theta, age, new double[theta.Length]), StandardError, theta.Length)
        {
            Parameters = fitted,
            Notes = [.. dropped.Select(name => $"{name} would be negative, so it is held at 0.")],
            Warnings =
                stopped.Length == 0
                    ? []
                    :
                    [
                        new(
                            $"The likelihood of {Name} has no maximum within its ranges, "
                            + $"so the fit stops at {string.Join(", ", stopped)}. "
                                + "The law does not suit these deaths: look at its tests, or use WhittakerHenderson."),
                    ],
        };
    }
}

/// <summary>
/// A parameter of a law, with its range. One that is <paramref name="Logged"/> is searched on the log scale.
/// </summary>
internal sealed record LawParameter(string Name, double Least, double Most, bool Logged = false)
{
    public (double Least, double Most) Bounds => Logged ? (Math.Log(Least), Math.Log(Most)) : (Least, Most);

    public FittedParameter Report(double searched, double? standardError) =>
        Logged ? new(Name, Math.Exp(searched), Math.Exp(searched) * standardError) : new(Name, searched, standardError);
}
