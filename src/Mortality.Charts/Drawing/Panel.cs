using System.Globalization;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Mortality.Charts;

/// <summary>One pair of axes and its marks, drawn by OxyPlot. No user's text reaches OxyPlot, which would read _{ and ^{ as formulas.</summary>
internal sealed class Panel(string title = "")
{
    private readonly PlotModel model = new() { Padding = new(0), PlotAreaBorderThickness = new(0), Culture = CultureInfo.InvariantCulture };
    private readonly List<(OxyColor Colour, int FirstX, (int X, int From, int To)[] Cells)> columns = [];

    public string Title => title;

    public Extent X { get; private set; } = Extent.Empty;

    public Extent Y { get; private set; } = Extent.Empty;

    /// <summary>Makes the vertical axis reach <paramref name="y"/>.</summary>
    public Panel Reaching(double y)
    {
        Y = Y.With(y);
        return this;
    }

    /// <summary>Makes the horizontal axis reach <paramref name="x"/>.</summary>
    public Panel StartingAt(double x)
    {
        X = X.With(x);
        return this;
    }

    /// <summary>A line that breaks wherever y is NaN. A point with no neighbour is drawn as a dot.</summary>
    public Panel Line(IEnumerable<(double X, double Y)> points, Pen pen)
    {
        (double X, double Y)[] all = [.. points];
        var line = new LineSeries { Color = pen.Colour, StrokeThickness = pen.Thickness, Dashes = pen.Dashes, MinimumSegmentLength = 1 };
        line.Points.AddRange(Cover(all));
        model.Series.Add(line);

        bool Known(int i) => i >= 0 && i < all.Length && !double.IsNaN(all[i].Y);
        return Dots(all.Where((_, i) => Known(i) && !Known(i - 1) && !Known(i + 1)), pen.Colour, pen.Thickness);
    }

    public Panel Dots(IEnumerable<(double X, double Y)> points, OxyColor colour, double radius)
    {
        var dots = new ScatterSeries { MarkerType = MarkerType.Circle, MarkerFill = colour, MarkerSize = radius };
        dots.Points.AddRange(Cover(points).Select(point => new ScatterPoint(point.X, point.Y)));
        model.Series.Add(dots);
        return this;
    }

    /// <summary>The area between two curves, under every line. Later areas cover earlier ones.</summary>
    public Panel Band(IEnumerable<(double X, double Low, double High)> points, OxyColor colour)
    {
        (double X, double Low, double High)[] all = [.. points];
        var area = new PolygonAnnotation { Fill = colour, StrokeThickness = 0, Layer = AnnotationLayer.BelowSeries, MinimumSegmentLength = 0.05 };
        area.Points.AddRange(Cover(all.Select(point => (point.X, point.High)).Concat(Enumerable.Reverse(all).Select(point => (point.X, point.Low)))));
        model.Annotations.Add(area);
        return this;
    }

    /// <summary>Cells of a heat map, each one unit wide and centred on its x.</summary>
    public void Columns(IReadOnlyList<(int X, int From, int To)> cells, OxyColor colour)
    {
        Cover(cells.SelectMany(cell => new (double, double)[] { (cell.X - 0.5, cell.From), (cell.X + 0.5, cell.To) }));
        columns.Add((colour, cells[0].X, [.. cells.Select(cell => (cell.X - cells[0].X, cell.From, cell.To))]));
    }

    /// <summary>Draws the marks in <paramref name="area"/>, and the ticks and their labels in the <paramref name="margins"/> round it.</summary>
    public void Draw(SvgCanvas canvas, OxyRect area, OxyThickness margins, Scale x, Scale y)
    {
        LinearAxis across = x.ToAxis(AxisPosition.Bottom), upright = y.ToAxis(AxisPosition.Left);
        model.Axes.Add(across);
        model.Axes.Add(upright);
        model.PlotMargins = margins;
        ((IPlotModel)model).Update(true);
        ((IPlotModel)model).Render(canvas, area.Inflate(margins));

        // OxyPlot catches a failure and draws its message in place of the chart.
        if (model.GetLastPlotException() is Exception failure)
        {
            throw new InvalidOperationException($"The chart could not be drawn. {failure.Message}", failure);
        }

        foreach ((OxyColor colour, int firstX, (int X, int From, int To)[] cells) in columns)
        {
            canvas.DrawColumns(cells, colour, across.Transform(firstX, 0, upright), new(across.Scale, upright.Scale));
        }
    }

    private List<DataPoint> Cover(IEnumerable<(double X, double Y)> points)
    {
        List<DataPoint> covered = [];
        foreach ((double x, double y) in points)
        {
            (X, Y) = (X.With(x), double.IsNaN(y) ? Y : Y.With(y));
            covered.Add(new(x, y));
        }

        return covered;
    }
}
