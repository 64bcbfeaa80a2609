using System.Numerics.Tensors;
using Mortality.Exposure;
using Mortality.Numerics;

namespace Mortality.Graduation;

/// <summary>Smooth all-cause death rates by age and calendar year, with their standard errors.</summary>
public sealed class GraduatedSurface
{
    private const int MostAddedYears = 200;

    private readonly Observations fitted;
    private readonly YearRange fittedYears;
    private readonly PenalisedFit fit;
    private readonly SurfaceGrid grid;
    private readonly Layout layout;
    private readonly Lazy<double[]>? widening;

    internal GraduatedSurface(Observations fitted, YearRange years, PenalisedFit fit, int[] chosenAxes)
    {
        this.fitted = fitted;
        fittedYears = years;
        this.fit = fit;
        grid = SurfaceGrid.Of(fit);
        layout = new(fitted.Ages, years, CauseList.Undivided);
        widening = chosenAxes.Length > 0 ? new(() => SurfaceGrid.Widening(fit, chosenAxes)) : null;
    }

    private GraduatedSurface(GraduatedSurface inner, SurfaceGrid grid, Layout layout)
    {
        fitted = inner.fitted;
        fittedYears = inner.fittedYears;
        fit = inner.fit;
        widening = inner.widening;
        this.grid = grid;
        this.layout = layout;
    }

    /// <summary>The age groups, none of them open.</summary>
    public AgeGrid Ages => layout.Ages;

    /// <summary>The calendar years.</summary>
    public YearRange Years => layout.Years;

    /// <summary>The Poisson deviance of the deaths by age and year.</summary>
    public double Deviance => fitted.Deviance(cell => Math.Exp(fit.LogRates[cell]));

    /// <summary>The effective degrees of freedom, trace(VW).</summary>
    public double EffectiveParameters => fit.EffectiveParameters;

    /// <summary>The two lambdas and the criterion.</summary>
    public Smoothing Smoothing => new(fit);

    /// <summary>What was left out or assumed.</summary>
    public IReadOnlyList<string> Notes => ValueList.Of(fitted.Notes);

    /// <summary>The data's warnings, and the ages and years that are extrapolated.</summary>
    public IReadOnlyList<MortalityWarning> Warnings =>
        field ??= fitted
            .Warnings.Concat(fitted.ExtrapolatedAges(Ages))
            .Concat(ExtrapolatedYears())
            .BearingOn(Ages, Years);

    /// <summary>The years that were fitted, without any that were added.</summary>
    internal YearRange FittedYears => fittedYears;

    /// <summary>The graduated central death rate.</summary>
    public double Rate(int age, int year) => Math.Exp(grid.LogRates[layout.Find(age, year)]);

    /// <summary>The standard error of the logarithm of <see cref="Rate"/>. It takes the lambdas as known.</summary>
    public double LogStandardError(int age, int year) => Math.Sqrt(grid.CellVariance(layout.Find(age, year)));

    /// <summary>The rate with its interval in one cell, exp(log rate ± z standard errors).</summary>
    /// <remarks>
    /// Where REML chose the smoothing, the error also allows for the doubt about that choice. The first call takes some
    /// more fits.
    /// </remarks>
    public RateEstimate Estimate(int age, int year, double level = 0.95) =>
        Likelihood.LogNormal(Rate(age, year), LogStandardError(age, year) * Widening(age, year), level);

    /// <summary>
    /// The surface with further single ages and years. The fitted cells do not move, and the new ones add the least
    /// roughness.
    /// </summary>
    /// <param name="firstAge">The youngest age, if it is below the fit's.</param>
    /// <param name="lastAge">The oldest age, if it is above the fit's.</param>
    /// <param name="firstYear">The earliest year, if it is before the fit's.</param>
    /// <param name="lastYear">The latest year, if it is after the fit's.</param>
    /// <remarks>It continues the slope of the last few years, so it is no substitute for a forecast.</remarks>
    public GraduatedSurface Extend(
        int? firstAge = null,
        int? lastAge = null,
        int? firstYear = null,
        int? lastYear = null)
    {
        int youngest = Require.Between(firstAge ?? Ages.Start, 0, Ages.Start, nameof(firstAge));
        int oldest = Require.Between(
            lastAge ?? Ages.End!.Value - 1,
            Ages.End!.Value - 1,
            AgeGrid.OldestAge - 1,
            nameof(lastAge));
        var years = new YearRange(
            Require.Between(
                firstYear ?? Years.First,
                fittedYears.First - MostAddedYears,
                Years.First,
                nameof(firstYear)),
            Require.Between(lastYear ?? Years.Last, Years.Last, fittedYears.Last + MostAddedYears, nameof(lastYear)));
        AgeGrid ages = Observations.Span(fitted.Ages, youngest, oldest);
        SmoothingAxis[] axes =
        [
            new([.. ages.Select(fitted.MidAge)], grid.Axes[0].Order, fit.Basis.Axes[0].Spacing),
            SmoothingAxis.Whole(years.First, years.Last, grid.Axes[1].Order),
        ];
        return new(this, SurfaceGrid.Extended(fit, axes), new(ages, years, CauseList.Undivided));
    }

    /// <summary>
    /// One year of the surface, for its table, its chart or its tests. Its parameters are that year's share of them
    /// all.
    /// </summary>
    public GraduatedRates InYear(int year)
    {
        int first = layout.At(0, Years.IndexOf(year));
        SmoothingAxis axis = grid.Axes[0];
        double LogRate(double age) =>
            TensorPrimitives.Dot<double>(axis.WeightsAt(age), grid.LogRates.AsSpan(first, Ages.Count));
        double StandardError(double age)
        {
            var weights = new double[layout.PlaneSize];
            axis.WeightsAt(age).CopyTo(weights, first);
            return Math.Sqrt(grid.Variance(weights) + axis.UnseenVariance(age) / Smoothing.Lambda);
        }

        int t = year - fittedYears.First;
        int ages = fitted.Ages.Count;
        double parameters = fittedYears.Contains(year) ? fit.Leverages.AsSpan(t * ages, ages).ToArray().Sum() : 0;
        Observations ofYear = fitted.On(Ages, t) with
        {
            Warnings = Warnings
                .Concat(fitted.ExtrapolatedAges(AgeGrid.SingleYears(0, AgeGrid.OldestAge - 1, open: false)))
                .BearingOn(0, null, new YearRange(year, year))
                .InEveryYear(),
        };
        string name = Invariant($"{WhittakerHenderson.Title}, {year}");
        return new(ofYear, new Curve(name, LogRate, StandardError, parameters)
        {
            IntervalError = age => StandardError(age) * Widening((int)age, year),
            Smoothing = Smoothing,
            Extrapolates = false,
        });
    }

    /// <summary>The rates of every age and year, with the warnings.</summary>
    public MortalityRates ToRates() =>
        MortalityRates
            .Computed(layout, Array.ConvertAll(grid.LogRates, Math.Exp), "The graduated surface")
            .WithWarnings(Warnings);

    /// <summary>The fit, and the rate of each age in up to five evenly spaced years.</summary>
    public override string ToString() => string.Join('\n',
    [
        Invariant($"{WhittakerHenderson.Title} surface: deviance {Deviance:G6}, {EffectiveParameters:G4} parameters"),
        Smoothing.ToString(),
        ToRates().ToString(),
        .. Notes,
    ]);

    /// <summary>How much the doubt about lambda widens the error of the nearest fitted cell.</summary>
    private double Widening(int age, int year)
    {
        int a = fitted.Ages.IndexOf(Math.Clamp(age, fitted.Ages.Start, fitted.Ages[^1].Start));
        int t = Math.Clamp(year - fittedYears.First, 0, fittedYears.Count - 1);
        return widening?.Value[t * fitted.Ages.Count + a] ?? 1;
    }

    private IEnumerable<MortalityWarning> ExtrapolatedYears() =>
        [
            new(Invariant($"Rates before {fittedYears.First} are extrapolated from the graduation."))
            {
                LastYear = fittedYears.First - 1,
            },
            new(Invariant($"Rates after {fittedYears.Last} are extrapolated from the graduation."))
            {
                FirstYear = fittedYears.Last + 1,
            },
        ];
}
