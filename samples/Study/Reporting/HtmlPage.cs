using System.Net;

namespace Study;

/// <summary>The report as one page that needs no other file, no script and no network.</summary>
internal static class HtmlPage
{
    private const string Style = """
        body { font: 16px/1.5 system-ui, "Segoe UI", Helvetica, Arial, sans-serif; color: #1b1f24; background: #fff; max-width: 880px; margin: 2.5rem auto; padding: 0 1rem; overflow-wrap: break-word; }
        h1 { font-size: 2rem; margin: 0; }
        h2 { margin-top: 3rem; padding-bottom: .2rem; border-bottom: 2px solid #0072b2; }
        h3 { margin: 2rem 0 .4rem; }
        .subject { font-size: 1.15rem; color: #4a535e; margin: .2rem 0 .8rem; }
        nav a { color: #005a8c; margin-right: 1rem; white-space: nowrap; }
        li { margin: .4rem 0; }
        .warning { background: #fff4dc; border-left: 4px solid #e69f00; padding: .6rem 1rem; }
        figure { margin: 1.5rem 0; }
        svg { max-width: 100%; height: auto; }
        .table { overflow-x: auto; margin: 1.2rem 0; }
        table { border-collapse: collapse; width: 100%; font-size: .92rem; font-variant-numeric: tabular-nums; }
        caption { text-align: left; font-weight: 600; padding-bottom: .3rem; }
        th, td { padding: .25rem .6rem; text-align: left; border-bottom: 1px solid #dde2e7; }
        th { vertical-align: bottom; border-bottom: 1.5px solid #1b1f24; }
        .number { text-align: right; }
        td.number { white-space: nowrap; }
        details { font-size: .92rem; margin: .5rem 0; }
        summary { color: #005a8c; cursor: pointer; }
        @media print { nav { display: none; } figure, tr { break-inside: avoid; } h2, h3 { break-after: avoid; } ::details-content { content-visibility: visible; } }
        """;

    public static string Render(Report report)
    {
        (string Title, List<Block> Blocks)[] sections =
            [("Findings", [new Bullets(report.Findings)]), .. report.Sections, ("Assumptions", [new Bullets(report.Assumptions)])];
        string links = string.Join(' ', sections.Select((section, i) => Invariant($"<a href=\"#section-{i}\">{Text(section.Title)}</a>")));
        string body = string.Join('\n', sections.Select((section, i) =>
            Invariant($"<h2 id=\"section-{i}\">{Text(section.Title)}</h2>\n") + string.Join('\n', section.Blocks.Select(Render))));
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
            {(report.IsSimulated ? "<p class=\"warning\">Every figure here comes from simulated data. It describes no real population.</p>" : "")}
            <nav>{links}</nav>
            {body}
            </body>
            </html>

            """;
    }

    private static string Render(Block block) => block switch
    {
        Heading heading => $"<h3>{Text(heading.Text)}</h3>",
        Paragraph paragraph => $"<p>{Text(paragraph.Text)}</p>",
        Figure figure => $"<figure>{figure.Svg}</figure>",
        Bullets { Summary: string summary } list => $"<details><summary>{Text(summary)}</summary>{Render(list with { Summary = null })}</details>",
        Bullets list => $"<ul>{string.Concat(list.Items.Select(item => $"<li>{Text(item)}</li>"))}</ul>",
        Table table => Render(table),
        _ => $"<p class=\"warning\">{Text(block.ToString())}</p>",
    };

    private static string Render(Table table)
    {
        string Row(string tag, IEnumerable<string> cells) => "<tr>" + string.Concat(cells.Zip(
            table.Columns, (cell, column) => $"<{tag}{(column.Format is null ? "" : " class=\"number\"")}>{Text(cell)}</{tag}>")) + "</tr>\n";
        return $"<div class=\"table\"><table><caption>{Text(table.Caption)}</caption>\n<thead>{Row("th", table.Columns.Select(column => column.Title))}</thead>"
            + $"<tbody>{string.Concat(table.Shown.Select(row => Row("td", row)))}</tbody></table></div>";
    }

    private static string Text(string text) => WebUtility.HtmlEncode(text);
}
