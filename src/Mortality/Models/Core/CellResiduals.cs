using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>Observed deaths against a model's, cell by cell, on the Poisson scale. Cells that the fit left out have no residual.</summary>
public sealed class CellResiduals
{
    private readonly Layout layout;
    private readonly double[] deaths, expected;

    /// <summary>Takes one surface and one plane of fitted rates for each cause.</summary>
    internal CellResiduals(Layout layout, IEnumerable<CauseSurface> surfaces, double[] rates)
    {
        this.layout = layout;
        deaths = [.. surfaces.SelectMany(surface => surface.Deaths)];
        expected = [.. surfaces.SelectMany(surface => surface.Exposure).Select((exposure, i) => exposure > 0 ? exposure * rates[i] : double.NaN)];
    }

    /// <summary>The age groups.</summary>
    public AgeGrid Ages => layout.Ages;

    /// <summary>The years of the data.</summary>
    public YearRange Years => layout.Years;

    /// <summary>The causes that were modelled; <see cref="MortalityData.AllCauses"/> alone if they were modelled together.</summary>
    public IReadOnlyList<string> Causes => layout.Causes;

    /// <summary>The signed root of the cell's deviance; null if the cell was left out. The squares add up to the fit's deviance.</summary>
    public double? Deviance(int age, int year, string cause) =>
        Residual(layout.Find(age, year, cause), (observed, mean) => Math.CopySign(Math.Sqrt(CauseSurface.CellDeviance(observed, mean)), observed - mean));

    /// <summary>(observed - fitted) / sqrt(fitted); null if the cell was left out.</summary>
    public double? Pearson(int age, int year, string cause) =>
        Residual(layout.Find(age, year, cause), (observed, mean) => observed == mean ? 0 : (observed - mean) / Math.Sqrt(mean));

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

    private double? Residual(int place, Func<double, double, double> of) => double.IsNaN(expected[place]) ? null : of(deaths[place], expected[place]);
}
