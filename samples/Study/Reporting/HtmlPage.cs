using System.Net;

namespace Study;

/// <summary>The report as one page that needs no other file, no script and no network.</summary>
internal sealed class HtmlPage
{
    private const string Style = """
        body { font: 16px/1.5 system-ui, "Segoe UI", Helvetica, Arial, sans-serif; color: #1b1f24; background: #fff;
               max-width: 880px; margin: 2.5rem auto; padding: 0 1rem; overflow-wrap: break-word; }
        h1 { font-size: 2rem; margin: 0; }
        h2 { margin-top: 3rem; padding-bottom: .2rem; border-bottom: 2px solid #0072b2; }
        h3 { margin: 2rem 0 .4rem; }
        .subject { font-size: 1.15rem; color: #4a535e; margin: .2rem 0 .8rem; }
        nav a { color: #005a8c; margin-right: 1rem; display: inline-block; }
        ul { padding-left: 1.3rem; }
        li { margin: .4rem 0; }
        .warning { background: #fff4dc; border-left: 4px solid #e69f00; padding: .4rem .8rem;
                   margin: .4rem 0; font-size: .92rem; }
        .warning p { margin: .2rem 0; }
        figure { margin: 1.5rem 0; overflow-x: auto; }
        /* Charts are laid out for Helvetica. Where a wider font stands in for it, this scales that font to fit. */
        svg { max-width: 100%; height: auto; font-size-adjust: ch-width 0.556; }
        .caption { font-weight: 600; margin: 1.2rem 0 .3rem; }
        .table { overflow-x: auto; margin-bottom: 1rem; }
        table { border-collapse: collapse; width: 100%; font-size: .92rem; font-variant-numeric: tabular-nums; }
        th, td { padding: .25rem .6rem; text-align: left; border-bottom: 1px solid #dde2e7; }
        th { vertical-align: bottom; border-bottom: 1.5px solid #1b1f24; }
        .number { text-align: right; }
        td.number { white-space: nowrap; }
        .experience td { white-space: nowrap; }
        .run td { overflow-wrap: anywhere; }
        details { font-size: .92rem; margin: .5rem 0; }
        summary { color: #005a8c; cursor: pointer; }
        @media screen and (max-width: 640px) {
            body { font-size: 15px; margin-top: 1rem; } svg { min-width: 620px; }
            table { font-size: .78rem; } th, td { padding: .25rem .3rem; }
            .diversification td:last-child, .scenarios td:first-child { min-width: 11rem; }
            figure::before { content: "Scroll sideways for the whole chart."; font-size: .78rem; color: #4a535e; }
        }
        @media print {
            body { margin: 0 auto; font-size: 10pt; } nav { display: none; } figure, .table { overflow: visible; }
            table, .warning { font-size: 8.5pt; } details { font-size: 8pt; } details li { margin: .1rem 0; }
            h2 { margin-top: 1.5rem; } figure { margin: .8rem 0; } th, td { padding: .15rem .5rem; }
            figure, tr, li > .warning, .table:not(:has(tr:nth-child(25))) { break-inside: avoid; }
            h2, h3, .caption, summary { break-after: avoid; }
            .basis { columns: 3; }
            ::details-content { content-visibility: visible; }
        }
        """;

    private const string Simulated =
        "<p class=\"warning\">The population here is simulated data. It describes no real one.</p>";

    private readonly WarningReader reader = new();

    public static string Render(Report report) => new HtmlPage().Page(report);

    private static string Text(string text) => WebUtility.HtmlEncode(text);

    private static string List(IEnumerable<string> items) =>
        $"<ul>{string.Concat(items.Select(item => $"<li>{item}</li>"))}</ul>";

    private static string Folded(string summary, string content) =>
        $"<details><summary>{Text(summary)}</summary>{content}</details>";

    private string Page(Report report)
    {
        (string Title, string Html)[] sections =
        [
            ("Findings", List(report.Findings.Select(finding => Text(finding.Text) + Warnings(finding.Warnings)))),
            .. report.Sections.Where(section => section.Blocks.Count > 0).GroupBy(section => section.Title)
                .Select(parts => (parts.Key, string.Join('\n', parts.SelectMany(part => part.Blocks).Select(Render)))),
        ];
        string links = string.Join(
            ' ', sections.Select((section, i) => Invariant($"<a href=\"#section-{i}\">{Text(section.Title)}</a>")));
        string body = string.Join(
            '\n',
            sections.Select(
                (section, i) => Invariant($"<h2 id=\"section-{i}\">{Text(section.Title)}</h2>\n{section.Html}")));
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>Mortality study: {Text(report.Subject)}</title>
            <style>
            {Style}
            </style>
            </head>
            <body>
            <h1>Mortality study</h1>
            <p class="subject">{Text(report.Subject)}</p>
            {(report.IsSimulated ? Simulated : "")}
            <nav>{links}</nav>
            {body}
            </body>
            </html>

            """;
    }

    private string Render(Block block) => block switch
    {
        Heading heading => $"<h3>{Text(heading.Text)}</h3>",
        Paragraph paragraph => $"<p>{Text(paragraph.Text)}</p>",
        Figure figure => $"<figure>{figure.Svg}</figure>",
        Bullets { Summary: string summary } list => Folded(summary, List(list.Items.Select(Text))),
        Bullets list => List(list.Items.Select(Text)),
        Table { Placement: Placement.FilesOnly } => "",
        Table { Placement: Placement.FoldedOnPage } table => Folded(table.Caption, Grid(table)),
        Table table => $"<p class=\"caption\">{Text(table.Caption)}</p>{Grid(table)}",
        _ => $"<p class=\"warning\">{Text(block.ToString())}</p>",
    };

    private string Grid(Table table)
    {
        static string Cell(string tag, string text, Column column) =>
            $"<{tag}{(column.Format is null ? "" : " class=\"number\"")}>{Text(text)}</{tag}>";
        string Row(string tag, IEnumerable<string> cells) =>
            $"<tr>{string.Concat(cells.Zip(table.Columns, (cell, column) => Cell(tag, cell, column)))}</tr>\n";
        return $"<div class=\"table {table.Name}\"><table aria-label=\"{Text(table.Caption)}\">\n"
            + $"<thead>{Row("th", table.Columns.Select(column => column.Title))}</thead>"
            + $"<tbody>{string.Concat(table.Shown.Select(row => Row("td", row)))}</tbody></table></div>"
            + Warnings(table.Warnings);
    }

    private string Warnings(IReadOnlyList<string> warnings)
    {
        string shown = string.Concat(reader.Lines(warnings).Select(line => $"<p>{Text(line)}</p>"));
        string[] rest = [.. warnings.Skip(WarningReader.MostShown)];
        string folded = rest.Length == 0
            ? ""
            : Folded(Invariant($"Further warnings ({rest.Length})"), List(rest.Select(Text)));
        return warnings.Count == 0 ? "" : $"<div class=\"warning\">{shown}{folded}</div>";
    }
}
