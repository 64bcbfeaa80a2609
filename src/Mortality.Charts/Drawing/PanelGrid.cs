using OxyPlot;

namespace Mortality.Charts;

/// <summary>One panel, or small multiples in rows, under one pair of axis labels.</summary>
internal sealed record PanelGrid(string XLabel, string YLabel, IReadOnlyList<Panel> Panels)
{
    private const double LabelSize = 12, Line = SvgCanvas.Leading * LabelSize, NarrowestCell = 170, TickRoom = 24, TopRoom = 8, RowGap = 10;

    public ScaleKind XKind { get; init; } = ScaleKind.Whole;

    public ScaleKind YKind { get; init; }

    /// <summary>Whether every panel has the same vertical scale.</summary>
    public bool SharedY { get; init; }

    /// <summary>The most panels side by side, for those that need more width than a small multiple.</summary>
    public int MostColumns { get; init; } = int.MaxValue;

    /// <summary>The height that suits the panels at a width, and the least at which they can be read.</summary>
    public (double Natural, double Least) Heights(double width)
    {
        (int columns, int rows) = Shape(width);
        double text = TitleHeight(width) + TopRoom + TickRoom;
        double plot = Math.Clamp((Panels.Count == 1 ? 0.42 : 0.56) * width / columns, Panels.Count == 1 ? 190 : 100, 600);
        double rest = (rows - 1) * RowGap + Line * XLines(width).Length + 6;
        return (rows * (plot + text) + rest, rows * (70 + text) + rest);
    }

    public void Draw(SvgCanvas canvas, OxyRect box)
    {
        (int columns, int rows) = Shape(box.Width);
        string[] xLines = XLines(box.Width);
        double gridHeight = box.Height - Line * xLines.Length - 6, cellHeight = (gridHeight + RowGap) / rows, titleHeight = TitleHeight(box.Width);
        double plotHeight = cellHeight - titleHeight - TopRoom - TickRoom - RowGap;
        string[] yLines = Lettering.Wrap(YLabel, gridHeight - titleHeight, LabelSize);
        double left = box.Left + Line * yLines.Length + 4, cellWidth = (box.Right - left) / columns;

        Extent all = Panels.Aggregate(Extent.Empty, (extent, panel) => extent.With(panel.Y));
        Scale[] upright = [.. Panels.Select(panel => Scale.Upright(YKind, SharedY ? all : panel.Y, plotHeight))];
        double overhang = Panels.Max(panel => Scale.Across(XKind, panel.X, cellWidth).LabelWidth) / 2;
        var margins = new OxyThickness(Math.Max(upright.Max(scale => scale.LabelWidth) + 7, overhang), TopRoom, Math.Max(overhang, 12), TickRoom);
        double plotWidth = Math.Max(20, cellWidth - margins.Left - margins.Right);
        double widestTitle = Panels.SelectMany(panel => TitleLines(panel, box.Width)).Select(line => Lettering.Width(line, LabelSize, bold: true)).DefaultIfEmpty().Max();
        double indent = Math.Clamp(cellWidth - widestTitle - 6, 0, margins.Left);
        foreach ((int i, Panel panel) in Panels.Index())
        {
            double x = left + i % columns * cellWidth, top = box.Top + i / columns * cellHeight + titleHeight;
            string[] title = TitleLines(panel, box.Width);
            canvas.Write(title, x + indent, top - Line * title.Length, LabelSize, Palette.Ink, bold: true);
            panel.Draw(canvas, new(x + margins.Left, top + TopRoom, plotWidth, plotHeight), margins, Scale.Across(XKind, panel.X, plotWidth), upright[i]);
        }

        canvas.Write(xLines, (left + margins.Left + box.Right - margins.Right) / 2, box.Top + gridHeight, LabelSize, Palette.Ink, align: HorizontalAlignment.Center);
        foreach ((int i, string line) in yLines.Index())
        {
            var middle = new ScreenPoint(box.Left + i * Line, box.Top + (titleHeight + TopRoom + gridHeight - TickRoom) / 2);
            canvas.DrawText(middle, line, Palette.Ink, "", LabelSize, FontWeights.Normal, -90, HorizontalAlignment.Center, VerticalAlignment.Top, null);
        }
    }

    /// <summary>The fewest rows, filled evenly: six panels are three by two, not four and two.</summary>
    private (int Columns, int Rows) Shape(double width)
    {
        int most = Math.Clamp((int)(width / NarrowestCell), 1, MostColumns), rows = (Panels.Count + most - 1) / most;
        return ((Panels.Count + rows - 1) / rows, rows);
    }

    private string[] XLines(double width) => Lettering.Wrap(XLabel, width - 60, LabelSize);

    private string[] TitleLines(Panel panel, double width) => Lettering.Wrap(panel.Title, (width - 40) / Shape(width).Columns - 6, LabelSize, bold: true);

    private double TitleHeight(double width) => Line * Panels.Max(panel => TitleLines(panel, width).Length);
}
