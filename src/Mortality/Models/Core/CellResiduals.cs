using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>Observed deaths against a model's, cell by cell. Cells that the fit left out have no residual.</summary>
/// <remarks>They are on the Poisson scale, or on the binomial one under a logit link.</remarks>
public sealed class CellResiduals
{
    private readonly Layout layout;
    private readonly double[] deaths, expected;

    /// <summary>The lives at risk in a binomial cell; infinity in a Poisson one. Null if all are Poisson.</summary>
    private readonly double[]? trials;

    /// <summary>Takes one surface and one plane of fitted rates for each cause.</summary>
    internal CellResiduals(Layout layout, IEnumerable<CauseSurface> surfaces, double[] rates)
        : this(
            layout,
            [.. surfaces.SelectMany(surface => surface.Deaths)],
            [.. surfaces.SelectMany(surface => surface.Exposure).Select((exposure, i) => exposure > 0 ? exposure * rates[i] : double.NaN)],
            trials: null)
    {
    }

    /// <summary>Takes the cells of all causes. The <paramref name="expected"/> deaths are NaN in those left out.</summary>
    internal CellResiduals(Layout layout, double[] deaths, double[] expected, double[]? trials)
    {
        this.layout = layout;
        this.deaths = deaths;
        this.expected = expected;
        this.trials = trials;
    }

    /// <summary>The age groups.</summary>
    public AgeGrid Ages => layout.Ages;

    /// <summary>The years of the data.</summary>
    public YearRange Years => layout.Years;

    /// <summary>The causes that were modelled; <see cref="MortalityData.AllCauses"/> alone if they were modelled together.</summary>
    public IReadOnlyList<string> Causes => layout.Causes;

    /// <summary>The signed root of the cell's deviance; null if the cell was left out. The squares add up to the fit's deviance.</summary>
    public double? Deviance(int age, int year, string cause) =>
        Residual(layout.Find(age, year, cause), (observed, mean, lives) => Math.CopySign(Math.Sqrt(CellDeviance(observed, mean, lives)), observed - mean));

    /// <summary>Observed less fitted deaths, over their standard deviation; null if the cell was left out.</summary>
    public double? Pearson(int age, int year, string cause) =>
        Residual(layout.Find(age, year, cause), (observed, mean, lives) => observed == mean ? 0 : (observed - mean) / Math.Sqrt(mean * (1 - mean / lives)));

    /// <summary>The spread and the extremes of each cause's deviance residuals. Pure Poisson noise has a root mean square near 1.</summary>
    public override string ToString()
    {
        var table = new TextTable("Deviance residuals", "cause", "cells", "root mean square", "lowest", "highest");
        foreach (string cause in Causes)
        {
            double[] values = [.. Years.SelectMany(year => Ages.Select(group => Deviance(group.Start, year, cause))).OfType<double>()];
            table.Add(cause, values.Length, Math.Sqrt(values.Average(value => value * value)), values.Min(), values.Max());
        }

        return table.ToString();
    }

    /// <summary>A binomial cell's deviance is the Poisson one of its deaths and that of its survivors.</summary>
    internal static double CellDeviance(double deaths, double mean, double lives) =>
        CauseSurface.CellDeviance(deaths, mean) + (double.IsFinite(lives) ? CauseSurface.CellDeviance(lives - deaths, lives - mean) : 0);

    private double? Residual(int place, Func<double, double, double, double> of) =>
        double.IsNaN(expected[place]) ? null : of(deaths[place], expected[place], trials?[place] ?? double.PositiveInfinity);
}
