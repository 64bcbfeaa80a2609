using OxyPlot;

namespace Mortality.Charts;

/// <summary>A whole chart, from the top: heading, legend, panels, caption and notes.</summary>
internal sealed class Figure(string title, ChartOptions? options)
{
    private const double Margin = 14, Gap = 12, TitleSize = 16, NoteSize = 11, NarrowestGrid = 220;

    /// <summary>More would take more room than the chart.</summary>
    private const int MostWarningsDrawn = 4;

    private readonly ChartOptions settings = options ?? new();
    private readonly List<string> notes = [];
    private readonly List<MortalityWarning> warnings = [];

    public Legend Legend { get; } = new();

    /// <summary>Adds a sentence under the chart, if <paramref name="applies"/>.</summary>
    public void Note(string text, bool applies = true)
    {
        if (applies)
        {
            notes.Add(text);
        }
    }

    /// <summary>Adds warnings under the chart, each once. They stand before the notes.</summary>
    public void Warn(IEnumerable<MortalityWarning> met) => warnings.AddRange(met);

    /// <summary>Grids of one panel each stand side by side if there is room. Others are stacked.</summary>
    public string ToSvg(params PanelGrid[] grids) => ToSvg(
        grids.Select(grid => $"Vertical axis: {grid.YLabel}. Horizontal axis: {grid.XLabel}."),
        (canvas, box) => DrawGrids(canvas, grids, box.Top, box.Width, settings.Height is null ? null : box.Height));

    /// <param name="contents">What the body shows, in words.</param>
    /// <param name="body">Draws in a box, whose height is 0 if the chart may take any, and returns where it ends.</param>
    public string ToSvg(IEnumerable<string> contents, Func<SvgCanvas, OxyRect, double> body)
    {
        var canvas = new SvgCanvas();
        double width = settings.Width - 2 * Margin;
        string[] heading = Lettering.Wrap(settings.Title ?? title, width, TitleSize, bold: true);
        string[] doubts = WarningLines();
        string further = doubts.Length > MostWarningsDrawn
            ? Invariant($"Further warnings, in the chart's description: {doubts.Length - MostWarningsDrawn}.")
            : "";
        string[] paragraphs = [settings.Caption ?? "", .. doubts.Take(MostWarningsDrawn), further, string.Join(' ', notes)];
        string[] footer = [.. paragraphs.SelectMany(paragraph => Lettering.Wrap(paragraph, width, NoteSize))];
        double top = canvas.Write(heading, Margin, Margin, TitleSize, Palette.Ink, bold: true) + (heading.Length > 0 ? 8 : 0);
        top = Legend.Draw(canvas, Margin, top, width);
        double room = settings.Height - top - footer.Length * SvgCanvas.Leading * NoteSize - Margin ?? 0;
        top = body(canvas, new(Margin, top, width, Math.Max(room, 0)));
        top = canvas.Write(footer, Margin, top, NoteSize, Palette.Muted);

        string?[] description =
        [
            .. contents,
            Legend.Names.Any() ? $"Key: {string.Join("; ", Legend.Names)}." : null, settings.Caption, .. doubts, .. notes,
        ];
        return canvas.ToSvg(settings.Width, (int)Math.Round(top + Margin), heading.Length > 0 ? settings.Title ?? title : title, string.Join(' ', description.OfType<string>()));
    }

    /// <summary>Each warning once. Those on all causes come first, so that they are drawn.</summary>
    private string[] WarningLines() =>
    [
        .. warnings.Concat(settings.Warnings).OrderBy(warning => warning.Cause is not (null or MortalityData.AllCauses))
            .Select(warning => $"Warning: {settings.RewordWarning?.Invoke(warning.ToString()) ?? warning.ToString()}").Distinct(),
    ];

    private static double DrawGrids(SvgCanvas canvas, PanelGrid[] grids, double top, double width, double? room)
    {
        int abreast = grids.All(grid => grid.Panels.Count == 1) && width >= NarrowestGrid * grids.Length ? grids.Length : 1;
        double each = (width - Gap * (abreast - 1)) / abreast;
        PanelGrid[][] rows = [.. grids.Chunk(abreast)];
        double[] natural = [.. rows.Select(row => row.Max(grid => grid.Heights(each).Natural))];
        double stretch = (room - Gap * (rows.Length - 1)) / natural.Sum() ?? 1;
        foreach ((int r, PanelGrid[] row) in rows.Index())
        {
            double height = Math.Max(stretch * natural[r], row.Max(grid => grid.Heights(each).Least));
            foreach ((int i, PanelGrid grid) in row.Index())
            {
                grid.Draw(canvas, new(Margin + i * (each + Gap), top, each, height));
            }

            top += height + Gap;
        }

        return top - Gap;
    }
}
