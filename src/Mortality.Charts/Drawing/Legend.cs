using OxyPlot;

namespace Mortality.Charts;

/// <summary>The key to a chart's lines and areas, outside the axes: in one row if it fits, otherwise in columns.</summary>
internal sealed class Legend
{
    private const double FontSize = 12, Gap = 16;

    private readonly List<(string Name, Pen Pen, bool IsArea)> entries = [];

    public IEnumerable<string> Names => entries.Select(entry => entry.Name);

    public void Add(string name, Pen pen) => entries.Add((name, pen, false));

    public void Add(string name, OxyColor fill) => entries.Add((name, new(fill), true));

    /// <summary>Draws downwards from <paramref name="top"/>, and returns where it ends.</summary>
    public double Draw(SvgCanvas canvas, double left, double top, double width)
    {
        if (entries.Count == 0)
        {
            return top;
        }

        double[] widths = [.. entries.Select(entry => Indent(entry.IsArea) + Lettering.Width(entry.Name, FontSize) + Gap)];
        bool oneRow = widths.Sum() - Gap <= width;
        int columns = oneRow ? entries.Count : Math.Max((int)(width / widths.Max()), width >= 600 ? 2 : 1);
        foreach (int[] row in Enumerable.Range(0, entries.Count).Chunk(columns))
        {
            double x = left, bottom = top + SvgCanvas.Leading * FontSize;
            foreach (int i in row)
            {
                double room = oneRow ? widths[i] : width / columns;
                bottom = Math.Max(bottom, DrawEntry(canvas, entries[i], x, top, room - Gap + 1));
                x += room;
            }

            top = bottom + 2;
        }

        return top + 6;
    }

    private static double Indent(bool isArea) => isArea ? 19 : 34;

    private static double DrawEntry(SvgCanvas canvas, (string Name, Pen Pen, bool IsArea) entry, double x, double top, double width)
    {
        (string name, Pen pen, bool isArea) = entry;
        if (isArea)
        {
            canvas.DrawRectangle(new(x, top, 13, 13), pen.Colour, Palette.Grey, 0.5, EdgeRenderingMode.Automatic);
        }
        else
        {
            canvas.DrawLine([new(x, top + 7), new(x + 28, top + 7)], pen.Colour, pen.Thickness, EdgeRenderingMode.Automatic, pen.Dashes, LineJoin.Round);
        }

        return canvas.Write(Lettering.Wrap(name, width - Indent(isArea), FontSize), x + Indent(isArea), top, FontSize, Palette.Ink);
    }
}
