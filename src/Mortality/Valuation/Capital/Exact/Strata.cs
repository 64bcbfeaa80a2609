using MathNet.Numerics.LinearAlgebra;
using Mortality.Models;

namespace Mortality.Valuation;

/// <summary>
/// The age groups of an additive fit, or of both sexes' fits, and how their rates vary in the year at risk.
/// </summary>
internal sealed class Strata
{
    /// <summary>Errors on new years are this many times as large as those inside the years fitted.</summary>
    /// <remarks>
    /// It was chosen on six countries, for the coverage of the 90% interval; docs/capital.md names them.
    /// </remarks>
    private const double OutOfSample = 1.1;

    private readonly Matrix<double> measured, least;

    public Strata(AdditiveFit[] fits, ObservedLevels levels, int year)
    {
        Fits = fits;
        Year = year;
        Levels = levels;

        // The level walks unseen through any years between the data and the year at risk.
        LevelFilter filter = levels.Filter;
        int idleYears = year - fits[0].Past.Years.Last - 1;
        Gain = filter.GainAfter(idleYears);
        measured = OutOfSample * OutOfSample * (filter.NextYear + idleYears * filter.Walk);
        least = OutOfSample * OutOfSample * (filter.PriorShare * filter.UsualNextYear + idleYears * filter.Walk);
    }

    /// <summary>The one fit, or the women's and then the men's.</summary>
    public AdditiveFit[] Fits { get; }

    public int Year { get; }

    public ObservedLevels Levels { get; }

    public int Count => measured.RowCount;

    /// <summary>The change in each level that each error in the year's observed log rates brings.</summary>
    public Matrix<double> Gain { get; }

    public int Of(Life life)
    {
        AdditiveFit fit = life.Sex == Sex.Male ? Fits[^1] : Fits[0];
        return fit.FirstStratum + RateChanges.NearestGroup(fit.Past.Ages, (int)life.RatedAge);
    }

    /// <summary>
    /// The covariance of the year's log rates: as measured, unless that gives this sum of them too little variance.
    /// </summary>
    public Matrix<double> CovarianceAlong(Vector<double> weights) =>
        weights * measured * weights >= weights * least * weights ? measured : least;
}
