using System.Numerics.Tensors;
using Mortality.Numerics;
using Mortality.TimeSeries;

namespace Mortality.Models;

/// <summary>The rates on the <paramref name="future"/> axes, from each period factor's change since the jump-off in each of those years.</summary>
/// <remarks>A bootstrap keeps one for each replicate, so it should hold on to neither the data nor the fit.</remarks>
internal delegate double[] FutureCells(Layout future, double[][] changes);

/// <summary>Carries a model's period factors forward together, and turns their changes into rates.</summary>
internal sealed class FactorProjection
{
    /// <summary>A cause is reported if, within this many years, it passes a multiple of its age's first all-cause rate.</summary>
    private const int WatchedYears = 50, CentralMultiple = 3, UpperMultiple = 10;

    private readonly string name;
    private readonly Layout past;
    private readonly PeriodIndex[] indices;
    private readonly JointShocks shocks;

    /// <summary>Each factor follows its own series, unless <paramref name="indices"/> gives others.</summary>
    public FactorProjection(string name, Layout past, AgePeriodFactor[] factors, FutureCells rates, PeriodIndex[]? indices = null)
    {
        (this.name, this.past, Factors, Rates, this.indices) = (name, past, factors, rates, indices ?? [.. factors.Select(factor => factor.Index)]);
        shocks = new(factors.Select(factor => factor.Index.Residuals));
    }

    public Layout Past => past;

    private AgePeriodFactor[] Factors { get; }

    private FutureCells Rates { get; }

    public MortalityRates Forecast(int years)
    {
        Layout future = Projection.After(past, years);
        return Checked(future, [.. Project(future).Select(projection => projection.Mean)]);
    }

    public IEnumerable<MortalityRates> Simulate(int years, int paths, int seed)
    {
        SeriesProjection[] projections = Project(Projection.After(past, years));
        return Projection.Paths(past, years, paths, seed, (future, random) => Draw(future, random, projections));
    }

    public MortalityRates Draw(Layout future, RandomStream random) => Draw(future, random, Project(future));

    /// <summary>
    /// One bootstrap replicate. The series are re-estimated from histories that are drawn jointly, so errors in the drifts move together too.
    /// The <paramref name="refit"/> to resampled deaths gives the age factors and the jump-off. Its own period factors carry the Poisson noise
    /// twice, which would inflate the volatility, so they follow these by regression; that also undoes any change of sign, scale or order.
    /// </summary>
    public FactorProjection Resampled(FactorProjection refit, RandomStream random) => new(
        name, past, Factors,
        Following(refit.Rates, [.. refit.Factors.Select(factor => factor.RegressOn(Factors))]),
        [.. indices.Zip(shocks.Draw(random, past.Years.Count), (index, history) => index.Resampled(history))]);

    /// <summary>A warning for each cause whose trend, or else whose volatility, takes it out of all proportion.</summary>
    public IEnumerable<FitNote> RunawayWarnings()
    {
        Layout future = Projection.After(past, WatchedYears);
        SeriesProjection[] projections = Project(future);
        double[][] widths = [.. projections.Select((projection, i) => Array.ConvertAll(projection.UnitVariances(), v => 1.96 * indices[i].Volatility * Math.Sqrt(v)))];
        double[] Shifted(int even, int odd) => Cells(future, [.. projections.Select((projection, i) =>
            projection.Mean.Zip(widths[i], (mean, width) => mean + (i % 2 == 0 ? even : odd) * width).ToArray())]);

        double[] centre = Shifted(0, 0), upper = Shifted(1, 1);
        foreach ((int even, int odd) in new[] { (-1, -1), (1, -1), (-1, 1) })
        {
            TensorPrimitives.Max(upper, Shifted(even, odd), upper);
        }

        double[] start = [.. Enumerable.Range(0, past.Ages.Count).Select(x => future.SumCauses(centre, x))];
        for (int c = 0; c < past.Causes.Count; c++)
        {
            string? Passing(double[] cells, int multiple) => Enumerable.Range(future.At(0, 0, c), future.PlaneSize)
                .Where(i => !(cells[i] <= multiple * start[i % start.Length])).Select(future.Positions)
                .Select(at => Invariant($"its rate at age {past.Ages[at.A]} passes {multiple} times the present all-cause rate there in {future.Years[at.T]}."))
                .FirstOrDefault();
            string? finding = Passing(centre, CentralMultiple) is string central ? "On its trend, " + central
                : Passing(upper, UpperMultiple) is string high ? "At the edge of the 95% interval, " + high : null;
            if (finding is not null)
            {
                yield return new(FitNoteKind.Warning, past.Causes[c], finding + " Forecast fewer years, fit later years, or group it with other causes.");
            }
        }
    }

    private static FutureCells Following(FutureCells rates, (int Position, double Slope)[][] slopes) => (future, changes) => rates(future, [.. slopes.Select(terms =>
        Enumerable.Range(0, future.Years.Count).Select(h => terms.Sum(term => term.Slope * changes[term.Position][h])).ToArray())]);

    private SeriesProjection[] Project(Layout future) => [.. indices.Select(index => index.Project(future.Years.Count))];

    private MortalityRates Draw(Layout future, RandomStream random, SeriesProjection[] projections) =>
        Checked(future, [.. shocks.Draw(random, future.Years.Count).Select((drawn, i) => projections[i].Path(drawn, indices[i].Volatility))]);

    private MortalityRates Checked(Layout future, double[][] levels) => MortalityRates.Computed(future, Cells(future, levels), $"The {name} forecast");

    private double[] Cells(Layout future, double[][] levels) =>
        Rates(future, [.. levels.Select((path, i) => Array.ConvertAll(path, level => level - indices[i].JumpOff))]);
}
