using OxyPlot;

namespace Mortality.Charts;

/// <summary>
/// Horizontal bars on one scale, each with its name on the left and its amount on the right, under headings.
/// </summary>
internal sealed class NamedBars
{
    private const double FontSize = 12, Line = SvgCanvas.Leading * FontSize, Padding = 4, Gap = 10, BarHeight = 12;

    /// <summary>The most of the width that names take. A longer name is wrapped.</summary>
    private const double NameShare = 0.3;

    /// <summary>A heading has no amount.</summary>
    private readonly List<(string Name, double? Amount, OxyColor Colour)> rows = [];

    /// <summary>Every bar in words, for a reader who cannot see them.</summary>
    public string Description =>
        string.Join(
            ' ', rows.Select(row => row.Amount is double amount ? $"{row.Name}: {Label(amount)}." : $"{row.Name}."));

    private Extent Range => rows.Aggregate(new Extent(0, 0), (extent, row) => extent.With(row.Amount ?? 0));

    public void Heading(string name) => rows.Add((name, null, Palette.Ink));

    public void Add(string name, double amount, OxyColor colour) => rows.Add((name, amount, colour));

    /// <summary>
    /// Draws downwards from the top of <paramref name="box"/>, filling its height if it has room, and returns where it
    /// ends.
    /// </summary>
    public double Draw(SvgCanvas canvas, OxyRect box)
    {
        double nameWidth = Math.Min(NameShare * box.Width, rows.Max(row => Lettering.Width(row.Name, FontSize)) + 1);
        double amountWidth = rows.Max(row => Lettering.Width(Label(row.Amount ?? 0), FontSize));
        double left = box.Left + nameWidth + Gap;
        double scale = Range.Length > 0 ? Math.Max(Gap, box.Right - amountWidth - Gap - left) / Range.Length : 0;
        double zero = left - Range.Low * scale;

        string[][] names = [.. rows
            .Select(row => Lettering.Wrap(row.Name, row.Amount is null ? box.Width : nameWidth, FontSize))];
        double padding = Math.Max(Padding, (box.Height - Line * names.Sum(lines => lines.Length)) / rows.Count);
        double top = box.Top;
        foreach (((_, double? amount, OxyColor colour), string[] name) in rows.Zip(names))
        {
            double bottom = top + Line * name.Length + padding;
            if (amount is double value)
            {
                canvas.Write(name, box.Left + nameWidth, top, FontSize, Palette.Ink, align: HorizontalAlignment.Right);
                canvas.Write([Label(value)], box.Right, top, FontSize, Palette.Ink, align: HorizontalAlignment.Right);
                canvas.DrawLine(
                    [new(zero, top), new(zero, bottom)],
                    Palette.Grey,
                    1,
                    EdgeRenderingMode.Automatic,
                    null,
                    LineJoin.Round);
                var bar = new OxyRect(zero + Math.Min(value, 0) * scale, top + 1, Math.Abs(value) * scale, BarHeight);
                canvas.DrawRectangle(bar, colour, OxyColors.Undefined, 0, EdgeRenderingMode.Automatic);
            }
            else
            {
                canvas.Write(name, box.Left, top + Padding / 2, FontSize, Palette.Ink, bold: true);
            }

            top = bottom;
        }

        return top;
    }

    private string Label(double amount) =>
        Scale.Amount(amount, Range.Length > 0 ? Math.Min(1, Range.Length / 1000) : 1);
}
