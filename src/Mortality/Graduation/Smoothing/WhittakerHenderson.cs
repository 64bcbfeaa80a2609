using Mortality.Exposure;
using Mortality.Numerics;

namespace Mortality.Graduation;

/// <summary>
/// Graduation by a penalty on roughness: the log rates h minimise the Poisson deviance + lambda |Dh|², where D takes
/// differences.
/// </summary>
/// <remarks>
/// A cell with no deaths counts in full. One with no exposure, or a missing one, has no weight and is interpolated.
/// Where REML has no finite optimum, lambda is infinite and the result is the polynomial: at order 2, Gompertz's law.
/// </remarks>
public sealed record WhittakerHenderson
{
    internal const string Title = "Whittaker-Henderson";

    private const int HighestOrder = 4;

    /// <summary>
    /// The order of the differences along age, from 1 to 4. The default of 2 smooths towards a straight line.
    /// </summary>
    public int Order { get; init => field = Require.Between(value, 1, HighestOrder, nameof(Order)); } = 2;

    /// <summary>The order of the differences along the years of a surface; 2 by default.</summary>
    public int YearOrder { get; init => field = Require.Between(value, 1, HighestOrder, nameof(YearOrder)); } = 2;

    /// <summary>
    /// The smoothing along age, up to <see cref="double.PositiveInfinity"/>. By default REML chooses it.
    /// </summary>
    public double? Lambda { get; init => field = CheckedLambda(value, nameof(Lambda)); }

    /// <summary>The smoothing along the years of a surface. By default REML chooses it.</summary>
    public double? YearLambda { get; init => field = CheckedLambda(value, nameof(YearLambda)); }

    /// <summary>
    /// Whether to regress log crude rates with the deaths as weights, as older work does. That loses every cell with no
    /// deaths.
    /// </summary>
    public bool Classical { get; init; }

    /// <summary>Graduates the deaths from all causes by age, with the years pooled.</summary>
    /// <exception cref="ArgumentException">There are too few deaths. The message names a simpler method.</exception>
    public GraduatedRates Fit(MortalityData data) => Fit(Experience.OfCounts(data));

    /// <summary>The same for an experience, which may be by amounts.</summary>
    /// <inheritdoc cref="Fit(MortalityData)"/>
    public GraduatedRates Fit(Experience experience)
    {
        Observations all = Observations.Of(experience, poolYears: true);
        all.RequireDeaths(
            Invariant($"{Title} of order {Order}"),
            Order,
            Order + 1,
            Order > 2 ? "Order = 2" : Positioning.Remedy(all.Counts.Sum()));

        // Ages beyond the exposure would not change the fit, so they are left to the curve.
        Observations cells = all.On(ExposedSpan(all));
        PenalisedFit fit = Solve(
            cells,
            [AgeAxis(cells), SmoothingAxis.Point],
            [Lambda, double.PositiveInfinity],
            CancellationToken.None);
        var curve = new SmoothedCurve(fit);
        return new(all, new Curve(Title, curve.LogRate, curve.StandardError, fit.EffectiveParameters)
        {
            IntervalError = Lambda is null ? curve.ErrorOverLambdas : null,
            Smoothing = new(fit),
            Notes = [.. Notes(cells, fit, [Lambda, double.PositiveInfinity])],
        });
    }

    /// <summary>
    /// Graduates the deaths from all causes by age and calendar year, over the ages and years that have exposure.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// There are too few deaths or years. The message names a simpler method.
    /// </exception>
    public GraduatedSurface FitSurface(MortalityData data, CancellationToken cancellationToken = default) =>
        FitSurface(Experience.OfCounts(data), cancellationToken);

    /// <summary>The same for an experience, which may be by amounts.</summary>
    /// <inheritdoc cref="FitSurface(MortalityData, CancellationToken)"/>
    public GraduatedSurface FitSurface(Experience experience, CancellationToken cancellationToken = default)
    {
        const string Simpler = "Fit, which pools the years";
        Observations all = Observations.Of(experience, poolYears: false);
        all.RequireDeaths($"A {Title} surface", Order * YearOrder, Order + 1, Simpler);
        int[] YearsWith(double[] cells) =>
            [.. cells.Chunk(all.Ages.Count).Index().Where(year => year.Item.Sum() > 0).Select(year => year.Index)];
        if (YearsWith(all.Deaths).Length is int count && count <= YearOrder)
        {
            throw new ArgumentException(
                Invariant($"A {Title} surface needs deaths in {YearOrder + 1} years or more, and there are {count}. ")
                + Invariant($"Use {Simpler}."));
        }

        int[] exposed = YearsWith(all.Exposure);
        var years = new YearRange(experience.Data.Years[exposed[0]], experience.Data.Years[exposed[^1]]);
        Observations cells = all.On(ExposedSpan(all), exposed[0], years.Count);
        SmoothingAxis[] axes = [AgeAxis(cells), SmoothingAxis.Whole(years.First, years.Last, YearOrder)];
        PenalisedFit fit = Solve(cells, axes, [Lambda, YearLambda], cancellationToken);
        int[] chosenAxes = [.. Enumerable.Range(0, 2).Where(axis => (axis == 0 ? Lambda : YearLambda) is null)];
        return new(
            cells with
            {
                Notes = [.. Notes(cells, fit, [Lambda, YearLambda]), .. cells.Notes],
            },
            years,
            fit,
            chosenAxes);
    }

    /// <summary>The name and value of each property.</summary>
    public override string ToString() => RecordText.Of(this, PrintMembers);

    private static double? CheckedLambda(double? lambda, string name) =>
        lambda is null or >= RemlSearch.LeastLambda
            ? lambda
            : throw new ArgumentOutOfRangeException(
                name,
                Invariant($"{name} is {lambda}. It must be {RemlSearch.LeastLambda} or more, or null for REML."));

    private static AgeGrid ExposedSpan(Observations cells)
    {
        int[] exposed = cells.ExposedAges;
        return cells.Ages.Select(cells.Ages[exposed[0]].Start, cells.Ages[exposed[^1]].Start);
    }

    private SmoothingAxis AgeAxis(Observations cells) => new([.. cells.Ages.Select(cells.MidAge)], Order);

    private PenalisedFit Solve(
        Observations cells,
        SmoothingAxis[] axes,
        double?[] lambdas,
        CancellationToken cancellationToken)
    {
        var data = new SmoothingData(cells.Counts, cells.Lives, Classical);
        foreach ((int axis, double? lambda) in lambdas.Index())
        {
            double largest = RemlSearch.LargestLambda(data, axes[axis]);
            if (lambda > largest && lambda < double.PositiveInfinity)
            {
                throw new ArgumentException(
                    Invariant($"{(axis == 0 ? nameof(Lambda) : nameof(YearLambda))} is {lambda:G3}. ")
                    + Invariant($"Above {largest:G3} these deaths are lost in its rounding. ")
                + "Give less, or double.PositiveInfinity for the polynomial that it tends to.");
            }
        }

        return new RemlSearch(data, axes, cancellationToken).Run(lambdas);
    }

    private IEnumerable<string> Notes(Observations cells, PenalisedFit fit, double?[] given)
    {
        for (int axis = 0; axis < 2; axis++)
        {
            if (given[axis] is null && double.IsPositiveInfinity(fit.Lambdas[axis]))
            {
                string shape = fit.Basis.Axes[axis].Order switch
                {
                    1 => "constant",
                    2 => "a straight line",
                    3 => "a parabola",
                    _ => "a cubic",
                };
                yield return "REML chose infinite smoothing: "
                    + $"the log rates are {shape} in {(axis == 0 ? "age" : "the year")}.";
            }
        }

        if (given[0] is null && cells.Ages.Start == 0 && cells.Deaths[0] > 0)
        {
            yield return "The steep fall after birth makes REML smooth every age less. For adults, use SelectAges.";
        }

        if (cells.Exposure.Count(exposure => exposure == 0) is > 0 and var empty)
        {
            yield return Invariant($"Cells with no exposure take their rates from their neighbours: {empty}.");
        }

        if (Classical
            && cells.Exposure.Where((exposure, i) => exposure > 0 && cells.Deaths[i] == 0).Count() is > 0 and var lost)
        {
            yield return Invariant(
                $"The classical form gives no weight to cells with no deaths, which biases the rates upwards: {lost}.");
        }
    }
}
