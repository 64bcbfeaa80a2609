using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>How one cell departs from a multinomial logit.</summary>
/// <param name="Age">The first age of its group.</param>
/// <param name="Year">Its calendar year.</param>
/// <param name="Cause">Its cause.</param>
/// <param name="Fitted">The fitted log-odds.</param>
/// <param name="Residual">Observed less fitted log-odds for least squares; the Pearson residual of the deaths for maximum likelihood.</param>
/// <param name="Leverage">The cell's pull on its own fitted value, from 0 to 1.</param>
/// <param name="Standardised">The residual over its standard error; null where the leverage is 1, so that the cell is fitted exactly.</param>
public sealed record LogitResidual(int Age, int Year, string Cause, double Fitted, double Residual, double Leverage, double? Standardised)
{
    /// <summary>The name and value of each property.</summary>
    public override string ToString() => RecordText.Of(this, PrintMembers);
}

/// <summary>A scatter of points and a line through them, ready to draw.</summary>
public sealed class DiagnosticPlot
{
    internal DiagnosticPlot(string title, string xLabel, string yLabel, (double X, double Y)[] points, IEnumerable<(double X, double Y)> line) =>
        (Title, XLabel, YLabel, Points, Line) = (title, xLabel, yLabel, [.. points], [.. line]);

    /// <summary>The heading of the plot.</summary>
    public string Title { get; }

    /// <summary>What the horizontal axis shows.</summary>
    public string XLabel { get; }

    /// <summary>What the vertical axis shows.</summary>
    public string YLabel { get; }

    /// <summary>One point for each cell, from left to right.</summary>
    public IReadOnlyList<(double X, double Y)> Points { get; }

    /// <summary>The line's height at each point, from left to right.</summary>
    public IReadOnlyList<(double X, double Y)> Line { get; }

    /// <summary>The line at up to nine evenly ranked points.</summary>
    public override string ToString()
    {
        var table = new TextTable(Invariant($"{Title}: {Points.Count:N0} points"), XLabel, YLabel, "line");
        foreach (int i in Enumerable.Range(0, Points.Count > 0 ? 9 : 0).Select(step => step * (Points.Count - 1) / 8).Distinct())
        {
            table.Add(Points[i].X, Points[i].Y, Line[i].Y);
        }

        return table.ToString();
    }
}

/// <summary>The residuals of a multinomial logit, and the first three plots that R draws for a regression.</summary>
public sealed class LogitDiagnostics
{
    private const string FittedLabel = "fitted log-odds";

    internal LogitDiagnostics(LogitEstimate estimate)
    {
        Residuals = [.. Enumerable.Range(0, estimate.Design.Cells).Where(cell => estimate.Used[cell]).Select(cell => ResidualOf(estimate, cell))];
        (double X, double Y)[] standardised = [.. Residuals.Where(cell => cell.Standardised is not null).Select(cell => (cell.Fitted, cell.Standardised!.Value))];
        ResidualsAgainstFitted = Smoothed("Residuals against fitted", "residual", Residuals.Select(cell => (cell.Fitted, cell.Residual)));
        NormalQuantiles = Quantiles([.. standardised.Select(point => point.Y).Order()]);
        ScaleLocation = Smoothed("Scale-location", "root of |standardised residual|", standardised.Select(point => (point.X, Math.Sqrt(Math.Abs(point.Y)))));
    }

    /// <summary>Every cell that determines the coefficients, by age, then cause, then year.</summary>
    public IReadOnlyList<LogitResidual> Residuals { get; }

    /// <summary>Residuals with their LOWESS curve, which stays near 0 if the terms are enough.</summary>
    public DiagnosticPlot ResidualsAgainstFitted { get; }

    /// <summary>Standardised residuals against normal quantiles, with the line through the quartiles, as <c>qqnorm</c> and <c>qqline</c> give.</summary>
    public DiagnosticPlot NormalQuantiles { get; }

    /// <summary>The root of each standardised residual's size, with its LOWESS curve, which is level if the variance is right.</summary>
    public DiagnosticPlot ScaleLocation { get; }

    /// <summary>The ten cells that the model fits worst.</summary>
    public override string ToString()
    {
        var table = new TextTable(Invariant($"The largest of {Residuals.Count:N0} residuals"), "cause", "age", "year", "fitted", "residual", "standardised");
        foreach (LogitResidual cell in Residuals.OrderByDescending(cell => Math.Abs(cell.Standardised ?? 0)).Take(10))
        {
            table.Add(cell.Cause, cell.Age, cell.Year, cell.Fitted, cell.Residual, cell.Standardised);
        }

        return table.ToString();
    }

    private static LogitResidual ResidualOf(LogitEstimate estimate, int cell)
    {
        LogitDesign design = estimate.Design;
        int t = cell % design.Years, c = cell / design.Years % design.Causes, a = cell / design.Years / design.Causes;

        // A multinomial cell's mean responds to its own log-odds less the mean of all outcomes' log-odds, weighted by these probabilities.
        var probabilities = new double[design.Causes];
        double weight = 1, rest = 1;
        if (estimate.Likelihood is { Expected: var expected } likelihood)
        {
            double lives = likelihood.Lives[design.Row(cell)];
            probabilities = [.. probabilities.Select((_, k) => expected[design.Cell(a, t, k)] / lives)];
            rest = 1 - probabilities[c];
            weight = expected[cell] / rest;
        }

        double dying = probabilities.Sum(), residual = estimate.Residuals[cell] / Math.Sqrt(rest);
        double leverage = Math.Min(1, weight * estimate.Information.Variance(a, column =>
            design.TimeValues(column.Term)[t] * ((column.Touches(c) ? 1 : 0) - (column.Cause < 0 ? dying : probabilities[column.Cause]))));
        double? standardised = leverage > 1 - 1e-8 ? null : residual == 0 ? 0 : residual / Math.Sqrt(estimate.VarianceScale * (1 - leverage));
        return new(design.Layout.Ages[a].Start, design.Layout.Years[t], design.Layout.Causes[c], estimate.LogOdds[cell], residual, leverage, standardised);
    }

    private static DiagnosticPlot Smoothed(string title, string label, IEnumerable<(double X, double Y)> cells)
    {
        (double X, double Y)[] points = [.. cells.OrderBy(point => point.X)];
        double[] x = Array.ConvertAll(points, point => point.X);
        return new(title, FittedLabel, label, points, x.Zip(Lowess.Smooth(x, Array.ConvertAll(points, point => point.Y))));
    }

    private static DiagnosticPlot Quantiles(double[] sorted)
    {
        double offset = sorted.Length <= 10 ? 0.375 : 0.5;
        (double X, double Y)[] points = [.. sorted.Select((value, i) => (Normal.InvCDF(0, 1, (i + 1 - offset) / (sorted.Length + 1 - 2 * offset)), value))];
        double lower = SortedArrayStatistics.QuantileCustom(sorted, 0.25, QuantileDefinition.R7);
        double upper = SortedArrayStatistics.QuantileCustom(sorted, 0.75, QuantileDefinition.R7);
        double slope = (upper - lower) / (2 * Normal.InvCDF(0, 1, 0.75));
        return new("Normal quantiles", "normal quantile", "standardised residual", points, points.Select(point => (point.X, (lower + upper) / 2 + slope * point.X)));
    }
}
