using Mortality.Exposure;
using Mortality.Numerics;

namespace Mortality.Graduation;

/// <summary>
/// Smooth all-cause death rates by age, with their standard errors and the deaths that they were fitted to.
/// </summary>
/// <remarks>An age names the group that holds it, under the data's own age definition.</remarks>
public sealed class GraduatedRates
{
    private readonly Observations fitted;
    private readonly Observations shown;
    private readonly Curve curve;

    internal GraduatedRates(Observations fitted, Curve curve, AgeGrid? ages = null)
    {
        this.fitted = fitted;
        this.curve = curve;
        shown = ages is null ? fitted : fitted.On(ages);
        Notes = ValueList.Of([.. curve.Notes, .. fitted.Notes]);
        Warnings = WarningsOn(Ages);
    }

    /// <summary>The method, such as "Whittaker-Henderson".</summary>
    public string Name => curve.Name;

    /// <summary>
    /// The data's age groups. An open group is replaced by a closed one as wide as the one before, with an extrapolated
    /// rate.
    /// </summary>
    public AgeGrid Ages => shown.Ages;

    /// <summary>What the ages mean.</summary>
    public AgeDefinition AgeDefinition => fitted.Definition;

    /// <summary>The Poisson deviance of the deaths by age.</summary>
    public double Deviance => fitted.Deviance(a => Math.Exp(curve.LogRate(fitted.MidAge(fitted.Ages[a]))));

    /// <summary>
    /// The number of parameters, or for Whittaker-Henderson the effective degrees of freedom, trace(VW).
    /// </summary>
    public double EffectiveParameters => curve.EffectiveParameters;

    /// <summary>
    /// The parameters of a law or a positioning, in the order of its formula. Whittaker-Henderson has none.
    /// </summary>
    public IReadOnlyList<FittedParameter> Parameters => curve.Parameters;

    /// <summary>The smoothing of a Whittaker-Henderson fit; null for other methods.</summary>
    public Smoothing? Smoothing => curve.Smoothing;

    /// <summary>What was left out or assumed.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>The data's warnings, the ages that are extrapolated, and parameters that ran to a bound.</summary>
    public IReadOnlyList<MortalityWarning> Warnings { get; }

    /// <summary>
    /// The graduated central death rate, which is the force of mortality in the middle of the year of age.
    /// </summary>
    public double Rate(int age) => RateAt(MidAge(age));

    /// <summary>
    /// The standard error of the logarithm of <see cref="Rate"/>, and so about its relative error. It takes lambda as
    /// known.
    /// </summary>
    public double LogStandardError(int age) => curve.StandardError(MidAge(age));

    /// <summary>The rate with its interval at one age, exp(log rate ± z standard errors).</summary>
    /// <remarks>Where REML chose the smoothing, the error also allows for the doubt about that choice.</remarks>
    public RateEstimate Estimate(int age, double level = 0.95) =>
        Likelihood.LogNormal(Rate(age), (curve.IntervalError ?? curve.StandardError)(MidAge(age)), level);

    /// <summary>The deaths used at an age, or their amount.</summary>
    public double Deaths(int age) => shown.Deaths[IndexOf(age)];

    /// <summary>The central exposure used at an age; 0 where the rate is interpolated or extrapolated.</summary>
    public double Exposure(int age) => shown.Exposure[IndexOf(age)];

    /// <summary>The deaths over the exposure, with Garwood's interval.</summary>
    /// <exception cref="MissingDataException">The age has no exposure.</exception>
    public RateEstimate Crude(int age, double level = 0.95)
    {
        double unit = shown.Units[IndexOf(age)];
        return Exposure(age) > 0
            ? Estimators.Poisson(Deaths(age) / unit, Exposure(age) / unit, level)
            : throw new MissingDataException(
                Invariant($"Age {age} has no exposure, so it has no crude rate. Use Rate, or choose another age."));
    }

    /// <summary>
    /// The same fit at the ages <paramref name="firstAge"/> to <paramref name="lastAge"/>, which may be fewer or more.
    /// </summary>
    /// <remarks>
    /// A law follows its formula. Whittaker-Henderson of order 2 goes on in a straight line of log rates, with growing
    /// errors.
    /// </remarks>
    public GraduatedRates ForAges(int firstAge, int lastAge) =>
        new(fitted, curve, Observations.Span(fitted.Ages, firstAge, lastAge));

    /// <summary>The standard tests of the fit, on all the ages that it used.</summary>
    /// <param name="leastExpected">
    /// Neighbouring ages are pooled until they expect this many deaths. With 0 each age stands alone.
    /// </param>
    public GraduationTests Tests(double leastExpected = 5)
    {
        double[] counts = fitted.Counts;
        double[] lives = fitted.Lives;
        IEnumerable<(double, double)> ages = fitted.ExposedAges.Select(a =>
            (counts[a], lives[a] * RateAt(fitted.MidAge(fitted.Ages[a]))));
        return new(Name, ages, EffectiveParameters, leastExpected);
    }

    /// <summary>
    /// The probabilities q(x) = 1 - exp(-m) at every single age, where m is the rate at exact age x + 1/2.
    /// </summary>
    /// <param name="name">The table's title; by default the method's name.</param>
    /// <remarks>
    /// For grouped ages, or ages nearest or next birthday, that rate is read from the curve between the data's own
    /// mid-ages.
    /// </remarks>
    public UltimateTable ToTable(string? name = null)
    {
        AgeGrid ages = Ages.ToSingleYears();
        return new(name ?? Name, ages.Start, ages.Select(group => -Accurate.ExpM1(-RateAt(group.Start + 0.5))))
        {
            Description = Invariant($"{Name} graduation. Each q runs from exact age x to x + 1."),
            Notes = ages.Equals(Ages)
                ? Notes
                : [.. Notes, $"Single ages are read from a curve through the groups {Ages}."],
            Warnings = WarningsOn(ages),
        };
    }

    /// <summary>The fit, and each age with its deaths, exposure, crude and graduated rate, and interval.</summary>
    public override string ToString()
    {
        string title = Invariant($"{Name}: deviance {Deviance:G6}, {EffectiveParameters:G4} parameters");
        string[] fit =
        [
            title,
            .. Smoothing is null ? Parameters.Select(parameter => parameter.ToString()) : [Smoothing.ToString()],
        ];
        var table = new TextTable(
            string.Join('\n', fit),
            "age",
            "deaths",
            "exposure",
            "crude",
            "graduated",
            "95% from",
            "to");
        foreach (AgeGroup group in Ages)
        {
            int age = group.Start;
            RateEstimate rate = Estimate(age);
            table.Add(
                group,
                Deaths(age),
                Exposure(age),
                Exposure(age) > 0 ? Deaths(age) / Exposure(age) : "-",
                rate.Value,
                rate.Lower,
                rate.Upper);
        }

        return table.ToString([.. Notes, .. Warnings.Lines()]);
    }

    private IReadOnlyList<MortalityWarning> WarningsOn(AgeGrid ages) =>
        fitted
            .Warnings.Concat(curve.Warnings)
            .Concat(curve.Extrapolates ? fitted.ExtrapolatedAges(ages) : [])
            .BearingOn(ages);

    private double MidAge(int age) => shown.MidAge(Ages[IndexOf(age)]);

    private int IndexOf(int age) =>
        Ages.Covers(age)
            ? Ages.IndexOf(age)
            : throw new ArgumentOutOfRangeException(
                nameof(age),
                Invariant($"No age {age}. The ages are {Ages}; ForAges extrapolates to others."));

    private double RateAt(double exactAge) =>
        Math.Exp(curve.LogRate(exactAge)) is var rate && double.IsFinite(rate)
            ? rate
            : throw new InvalidOperationException(
                Invariant($"{Name} has no finite rate at age {exactAge}. Use ForAges to keep nearer to the data."));
}
