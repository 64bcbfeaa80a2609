using System.Text;
using OxyPlot;

namespace Mortality.Charts;

/// <summary>Writes what OxyPlot draws as compact SVG, with no ids and no style sheet, so that any number of charts can share a page.</summary>
/// <remarks>Nothing is clipped, since every axis covers its data. OxyPlot's own exporter numbers its clip paths alike in every chart.</remarks>
internal sealed class SvgCanvas : ClippingRenderContext
{
    /// <summary>The distance between lines of text, in font sizes.</summary>
    public const double Leading = 1.3;

    private readonly StringBuilder body = new();

    public string ToSvg(int width, int height, string title, string description) =>
        Invariant($"<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {width} {height}\" width=\"{width}\" height=\"{height}\" role=\"img\" ")
        + "style=\"max-width:100%;height:auto\" font-family=\"Helvetica,Arial,sans-serif\" direction=\"ltr\">\n"
        + $"<title>{Lettering.Escape(title)}</title>\n<desc>{Lettering.Escape(description)}</desc>\n"
        + Invariant($"<rect width=\"{width}\" height=\"{height}\" fill=\"#FFFFFF\"/>\n{body}</svg>\n");

    /// <summary>Writes lines of text downwards from <paramref name="top"/>, and returns where they end.</summary>
    public double Write(string[] lines, double x, double top, double size, OxyColor colour, bool bold = false, HorizontalAlignment align = HorizontalAlignment.Left)
    {
        foreach (string line in lines)
        {
            DrawText(new(x, top), line, colour, "", size, bold ? FontWeights.Bold : FontWeights.Normal, 0, align, VerticalAlignment.Top, null);
            top += Leading * size;
        }

        return top;
    }

    /// <summary>Fills cells of a lattice, each one unit wide, as strokes in the lattice's own whole numbers: the shortest form of a heat map.</summary>
    public void DrawColumns(IEnumerable<(int X, int From, int To)> cells, OxyColor colour, ScreenPoint origin, ScreenVector unit)
    {
        string path = string.Concat(cells.Select(cell => Invariant($"M{cell.X} {cell.From}V{cell.To}")));
        body.Append(Invariant($"<path transform=\"matrix({unit.X:0.####} 0 0 {unit.Y:0.####} {origin.X:0.##} {origin.Y:0.##})\" "))
            .Append("shape-rendering=\"crispEdges\" d=\"").Append(path).Append("\" fill=\"none\"").Append(Stroke(colour, 1, null)).Append("/>\n");
    }

    public override void DrawLine(IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[]? dashArray, LineJoin lineJoin)
    {
        if (points.Count > 1 && stroke.IsVisible() && thickness > 0)
        {
            Path(Trace(points), "fill=\"none\" stroke-linejoin=\"round\"" + Stroke(stroke, thickness, dashArray));
        }
    }

    public override void DrawLineSegments(
        IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[]? dashArray, LineJoin lineJoin)
    {
        if (points.Count > 1 && stroke.IsVisible() && thickness > 0)
        {
            Path(string.Concat(points.Chunk(2).Select(Trace)), "fill=\"none\"" + Stroke(stroke, thickness, dashArray));
        }
    }

    public override void DrawPolygon(
        IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[]? dashArray, LineJoin lineJoin)
    {
        string outline = stroke.IsVisible() && thickness > 0 ? Stroke(stroke, thickness, dashArray) : "";
        if (points.Count > 2 && (fill.IsVisible() || outline.Length > 0))
        {
            Path(Trace(points) + "Z", $"fill=\"{(fill.IsVisible() ? Hex(fill) : "none")}\"{outline}");
        }
    }

    /// <summary>Dots of one size. Those that fall on the same pixel are written once, so a scatter's size is bounded by its area.</summary>
    public override void DrawEllipses(IList<OxyRect> rectangles, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode)
    {
        if (rectangles.Count > 0)
        {
            IEnumerable<string> dots = rectangles.Select(dot => (X: (int)Math.Round(dot.Center.X), Y: (int)Math.Round(dot.Center.Y))).Distinct()
                .Select(dot => Invariant($"M{dot.X} {dot.Y}h0"));
            Path(string.Concat(dots), "stroke-linecap=\"round\"" + Stroke(fill, rectangles[0].Width, null));
        }
    }

    public override void DrawText(
        ScreenPoint p, string text, OxyColor fill, string fontFamily, double fontSize, double fontWeight, double rotate,
        HorizontalAlignment halign, VerticalAlignment valign, OxySize? maxSize)
    {
        double baseline = p.Y + fontSize * valign switch { VerticalAlignment.Top => 0.9, VerticalAlignment.Middle => 0.35, _ => -0.2 };
        body.Append(Invariant($"<text x=\"{p.X:0.#}\" y=\"{baseline:0.#}\" font-size=\"{fontSize}\" fill=\"{Hex(fill)}\""))
            .Append(halign switch { HorizontalAlignment.Center => " text-anchor=\"middle\"", HorizontalAlignment.Right => " text-anchor=\"end\"", _ => "" })
            .Append(fontWeight >= FontWeights.Bold ? " font-weight=\"bold\"" : "")
            .Append(rotate == 0 ? "" : Invariant($" transform=\"rotate({rotate} {p.X:0.#} {p.Y:0.#})\""))
            .Append('>').Append(Lettering.Escape(text)).Append("</text>\n");
    }

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text) ? OxySize.Empty : new(Lettering.Width(text, fontSize, fontWeight >= FontWeights.Bold), Leading * fontSize);

    protected override void SetClip(OxyRect clippingRectangle)
    {
    }

    protected override void ResetClip()
    {
    }

    private static string Hex(OxyColor colour) => Invariant($"#{colour.R:X2}{colour.G:X2}{colour.B:X2}");

    private static string Stroke(OxyColor colour, double thickness, double[]? dashes) =>
        Invariant($" stroke=\"{Hex(colour)}\" stroke-width=\"{thickness:0.##}\"")
        + (dashes is { Length: > 0 } ? $" stroke-dasharray=\"{string.Join(' ', dashes.Select(dash => Invariant($"{dash * thickness:0.#}")))}\"" : "");

    private static string Trace(IEnumerable<ScreenPoint> points) => "M" + string.Join(' ', points.Select(point => double.IsFinite(point.X + point.Y)
        ? Invariant($"{point.X:0.#},{point.Y:0.#}")
        : throw new InvalidOperationException("A value is too large to draw. Rescale the quantity.")));

    private void Path(string data, string paint) => body.Append("<path d=\"").Append(data).Append("\" ").Append(paint).Append("/>\n");
}
