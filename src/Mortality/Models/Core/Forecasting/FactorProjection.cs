using System.Numerics.Tensors;
using Mortality.Numerics;
using Mortality.TimeSeries;

namespace Mortality.Models;

/// <summary>The rates on the <paramref name="future"/> axes, from each index's change since its last known value.</summary>
/// <param name="future">The axes.</param>
/// <param name="changes">The period indices in each of the years, and then the cohort indices at each of their steps.</param>
/// <remarks>A bootstrap keeps one for each replicate, so it should hold on to neither the data nor the fit.</remarks>
internal delegate double[] FutureCells(Layout future, double[][] changes);

/// <summary>Carries a model's period and cohort indices forward, and turns their changes into rates.</summary>
/// <remarks>The shocks to the period indices have the correlation of their residuals. Those to each cohort index are independent.</remarks>
internal sealed class FactorProjection
{
    private readonly string name;
    private readonly AgePeriodFactor[] factors;
    private readonly PeriodIndex[] periods;
    private readonly CohortIndex[] cohorts;
    private readonly FutureCells rates;
    private readonly JointShocks shocks;
    private readonly RareCauseCeiling? ceiling;

    /// <param name="name">The model's name, for messages.</param>
    /// <param name="past">The axes of the data.</param>
    /// <param name="modelled">The causes that were fitted: those of the data, or their total.</param>
    /// <param name="factors">The period factors.</param>
    /// <param name="cohorts">The cohort indices.</param>
    /// <param name="rates">The rates that their changes give.</param>
    public FactorProjection(string name, Layout past, CauseSurface[] modelled, AgePeriodFactor[] factors, CohortIndex[] cohorts, FutureCells rates)
    {
        this.name = name;
        this.factors = factors;
        this.cohorts = cohorts;
        this.rates = rates;
        Past = past;
        periods = [.. factors.Select(factor => factor.Index)];
        shocks = new(periods.Select(index => index.Residuals));
        if (modelled.Any(RareCauseCeiling.IsRare))
        {
            double[][] noChange = [.. factors.Select(_ => new double[1]), .. cohorts.Select(cohort => new double[cohort.StepsFor(1)])];
            ceiling = new(modelled, rates(Projection.After(past, 1), noChange));
        }
    }

    private FactorProjection(FactorProjection original, PeriodIndex[] periods, CohortIndex[] cohorts, FutureCells rates)
    {
        name = original.name;
        factors = original.factors;
        shocks = original.shocks;
        ceiling = original.ceiling;
        Past = original.Past;
        this.periods = periods;
        this.cohorts = cohorts;
        this.rates = rates;
    }

    public Layout Past { get; }

    public MortalityRates Forecast(int years)
    {
        Layout future = Projection.After(Past, years);
        return Checked(future, [.. Project(years).Select(projection => projection.Mean)]);
    }

    public IEnumerable<MortalityRates> Simulate(int years, int paths, int seed)
    {
        SeriesProjection[] projections = Project(Projection.After(Past, years).Years.Count);
        return Projection.Paths(Past, years, paths, seed, (future, random) => Draw(future, random, projections));
    }

    public MortalityRates Draw(Layout future, RandomStream random) => Draw(future, random, Project(future.Years.Count));

    /// <summary>One bootstrap replicate.</summary>
    /// <remarks>
    /// The series are re-estimated from histories that are drawn jointly, so errors in the drifts move together too. The
    /// <paramref name="refit"/> to resampled deaths gives the age factors and the jump-off. Its own period factors carry the Poisson
    /// noise twice, which would inflate the volatility, so they follow these by regression. That also undoes a change of sign or scale.
    /// </remarks>
    public FactorProjection Resampled(FactorProjection refit, RandomStream random)
    {
        (int Position, double Slope)[][] slopes = [.. refit.factors.Select(factor => factor.RegressOn(factors))];
        double[][] histories = shocks.Draw(random, Past.Years.Count);
        PeriodIndex[] newPeriods = [.. periods.Zip(histories, (index, history) => index.Resampled(history))];
        CohortIndex[] newCohorts = [.. cohorts.Select(cohort => cohort.Resampled(random))];
        return new(this, newPeriods, newCohorts, Following(refit.rates, slopes, periods.Length));
    }

    /// <summary>The warnings on a forecast of some years: of the rare causes that reach their ceiling, and of rates that run away.</summary>
    public IEnumerable<FitNote> Warnings(int years, MortalityData data)
    {
        Layout future = Projection.After(Past, years);
        SeriesProjection[] projections = Project(years);
        double[] central = Cells(future, [.. projections.Select(projection => projection.Mean)]);
        var outlook = new Outlook(future, central, UpperEnds(future, projections));
        return [.. ceiling?.Notes(outlook) ?? [], .. RunawayCheck.Warnings(outlook, data)];
    }

    /// <summary>The central rates some years ahead, with no ceiling, by cause and then age. They may have overflowed.</summary>
    public double[] RatesAfter(int years)
    {
        double[][] changes = Changes([.. Project(years).Select(projection => projection.Mean)]);
        int year = Past.Years.Last + years;
        double[][] last = [.. changes.Select((path, i) => i < periods.Length ? [path[^1]] : path)];
        return rates(Past.With(years: new(year, year)), last);
    }

    private static FutureCells Following(FutureCells rates, (int Position, double Slope)[][] slopes, int periodCount) => (future, changes) =>
    {
        double[] Followed((int Position, double Slope)[] terms) =>
            [.. future.Years.Select((_, h) => terms.Sum(term => term.Slope * changes[term.Position][h]))];
        return rates(future, [.. slopes.Select(Followed), .. changes[periodCount..]]);
    };

    private PeriodIndex Index(int i) => i < periods.Length ? periods[i] : cohorts[i - periods.Length].Index;

    private SeriesProjection[] Project(int years) =>
        [.. periods.Select(index => index.Project(years)), .. cohorts.Select(cohort => cohort.Project(years))];

    /// <summary>The highest rates when the indices lie at the ends of their 95% intervals: all on one side, or on alternate sides.</summary>
    private double[] UpperEnds(Layout future, SeriesProjection[] projections)
    {
        double[][] widths = [.. projections.Select((projection, i) =>
            Array.ConvertAll(projection.UnitVariances(), variance => RunawayCheck.UpperPoint * Index(i).Volatility * Math.Sqrt(variance)))];
        var upper = new double[future.Size];
        foreach ((int even, int odd) in new[] { (1, 1), (-1, -1), (1, -1), (-1, 1) })
        {
            double[] Shifted(SeriesProjection projection, int i) =>
                [.. projection.Mean.Zip(widths[i], (mean, width) => mean + (i % 2 == 0 ? even : odd) * width)];
            TensorPrimitives.Max<double>(upper, Cells(future, [.. projections.Select(Shifted)]), upper);
        }

        return upper;
    }

    private MortalityRates Draw(Layout future, RandomStream random, SeriesProjection[] projections)
    {
        // Each cohort index has a stream of its own, so that a longer path begins as a shorter one does.
        RandomStream[] streams = [.. cohorts.Select(_ => new RandomStream(random.Next()))];
        double[][] periodShocks = shocks.Draw(random, future.Years.Count);
        IEnumerable<double[]> cohortShocks = streams.Select((stream, i) => CohortIndex.Shocks(stream, projections[periods.Length + i].Mean.Length));
        return Checked(future, [.. periodShocks.Concat(cohortShocks).Select((drawn, i) => projections[i].Path(drawn, Index(i).Volatility))]);
    }

    private MortalityRates Checked(Layout future, double[][] levels) =>
        MortalityRates.Computed(future, Cells(future, levels), $"The {name} forecast");

    private double[] Cells(Layout future, double[][] levels)
    {
        double[] cells = rates(future, Changes(levels));
        return ceiling?.Apply(future, cells) ?? cells;
    }

    private double[][] Changes(double[][] levels) => [.. levels.Select((path, i) =>
    {
        var changes = new double[path.Length];
        TensorPrimitives.Subtract<double>(path, Index(i).JumpOff, changes);
        return changes;
    })];
}
