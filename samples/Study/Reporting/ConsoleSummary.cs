namespace Study;

/// <summary>The findings, the main tables and the steps that were not possible, as plain text.</summary>
internal static class ConsoleSummary
{
    private static readonly string[] MainTables = ["leading-causes", "forecasts", "term-claims"];

    public static void Write(Report report, TextWriter output)
    {
        output.WriteLine();
        output.WriteLine(report.Subject);
        report.Findings.ForEach(finding => output.WriteLine("- " + finding));
        foreach (Table table in report.Blocks.OfType<Table>().Where(table => MainTables.Contains(table.Name)))
        {
            string[][] rows = [[.. table.Columns.Select(column => column.Title)], .. table.Shown];
            int[] widths = [.. table.Columns.Select((_, i) => rows.Max(row => row[i].Length))];
            output.WriteLine();
            output.WriteLine(table.Caption);
            foreach (string[] row in rows)
            {
                output.WriteLine(string.Join("  ", row.Select((cell, i) => table.Columns[i].Format is null ? cell.PadRight(widths[i]) : cell.PadLeft(widths[i]))));
            }
        }

        output.WriteLine();
        foreach (Omission omission in report.Blocks.OfType<Omission>())
        {
            output.WriteLine(omission);
        }
    }
}
