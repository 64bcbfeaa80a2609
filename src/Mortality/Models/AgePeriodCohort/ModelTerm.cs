using Mortality.Numerics;
using Mortality.TimeSeries;

namespace Mortality.Models;

/// <summary>One term of an <see cref="AgePeriodCohortModel"/>: a function of age times a parameter for each age, year or cohort.</summary>
/// <remarks>Terms are immutable. A constraint returns a new term, and its sum runs over the ages, years or cohorts that were fitted.</remarks>
/// <example><c>ModelTerm.Period(x => x - 70).Centred()</c></example>
public sealed class ModelTerm
{
    private const int HighestDegree = 5;

    private ModelTerm(TermAxis axis, Func<double, double>? byAge, Func<double, double>[] constraints, int degree, SeriesModel? series)
    {
        Axis = axis;
        ByAge = byAge;
        Constraints = constraints;
        Degree = degree;
        Series = series;
    }

    internal TermAxis Axis { get; }

    /// <summary>Null if it is estimated.</summary>
    internal Func<double, double>? ByAge { get; }

    internal Func<double, double>[] Constraints { get; }

    /// <summary>The degree of the polynomials that the parameters are orthogonal to; -1 for none.</summary>
    internal int Degree { get; }

    /// <summary>A cohort term's time series.</summary>
    internal SeriesModel? Series { get; }

    /// <summary>a(x): a level for each age.</summary>
    public static ModelTerm Age() => new(TermAxis.Age, _ => 1, [], -1, null);

    /// <summary>f(x) k(t): an index for each year, times a given function of age.</summary>
    /// <param name="byAge">The function f; 1 at every age by default.</param>
    public static ModelTerm Period(Func<double, double>? byAge = null) => new(TermAxis.Period, byAge ?? (_ => 1), [], -1, null);

    /// <summary>b(x) k(t): an index for each year, times an estimated function of age that sums to 1. A model may have one.</summary>
    public static ModelTerm FreePeriod() => new(TermAxis.Period, null, [], -1, null);

    /// <summary>f(x) g(t - x): an effect for each year of birth, times a given function of age. A model may have one.</summary>
    /// <param name="series">The time series that carries g on to later cohorts.</param>
    /// <param name="byAge">The function f; 1 at every age by default.</param>
    public static ModelTerm Cohort(SeriesModel series, Func<double, double>? byAge = null)
    {
        ArgumentNullException.ThrowIfNull(series);
        return new(TermAxis.Cohort, byAge ?? (_ => 1), [], -1, series);
    }

    /// <summary>The parameters sum to 0.</summary>
    public ModelTerm Centred() => WithoutTrend(degree: 0);

    /// <summary>The parameters hold no polynomial of this degree: at 2, the sums of g, c g and c^2 g over the cohorts c are 0.</summary>
    /// <param name="degree">From 0 to 5.</param>
    public ModelTerm WithoutTrend(int degree) =>
        new(Axis, ByAge, Constraints, Math.Max(Degree, Require.Between(degree, 0, HighestDegree)), Series);

    /// <summary>The parameters sum to 0 when each is multiplied by a <paramref name="weight"/> for its age, year or year of birth.</summary>
    /// <remarks><c>year => year == 2000 ? 1 : 0</c> sets an index to 0 in 2000.</remarks>
    public ModelTerm Constrained(Func<double, double> weight)
    {
        ArgumentNullException.ThrowIfNull(weight);
        return new(Axis, ByAge, [.. Constraints, weight], Degree, Series);
    }
}

/// <summary>What a term has a parameter for.</summary>
internal enum TermAxis
{
    Age,
    Period,
    Cohort,
}
