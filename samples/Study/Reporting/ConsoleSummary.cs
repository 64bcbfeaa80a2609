namespace Study;

/// <summary>The findings, the main tables and the steps that were not possible, as plain text.</summary>
internal static class ConsoleSummary
{
    public static void Write(Report report, TextWriter output)
    {
        var reader = new WarningReader();
        void Warn(IReadOnlyList<string> warnings)
        {
            Array.ForEach(reader.Lines(warnings), line => output.WriteLine("  " + line));
            if (warnings.Count > WarningReader.MostShown)
            {
                output.WriteLine(
                    "  Further warnings on this, in the report: "
                    + Invariant($"{warnings.Count - WarningReader.MostShown}."));
            }
        }

        output.WriteLine();
        output.WriteLine(report.Subject);
        foreach (Finding finding in report.Findings)
        {
            output.WriteLine("- " + finding.Text);
            Warn(finding.Warnings);
        }

        foreach (Section section in report.Sections)
        {
            foreach (Table table in section.Blocks.OfType<Table>()
                .Where(table => table.Placement == Placement.PageAndConsole))
            {
                output.WriteLine();
                output.WriteLine(
                    section.Sex is null ? table.Caption : $"{table.Caption}: {Section.People(section.Sex)}");
                Write(table, output);
                Warn(table.Warnings);
            }
        }

        output.WriteLine();
        foreach (Omission omission in report.Blocks.OfType<Omission>())
        {
            output.WriteLine(omission);
        }
    }

    private static void Write(Table table, TextWriter output)
    {
        string[][] rows = [[.. table.Columns.Select(column => column.Title)], .. table.Shown];
        int[] widths = [.. table.Columns.Select((_, i) => rows.Max(row => row[i].Length))];
        string Pad(string cell, int i) =>
            table.Columns[i].Format is null ? cell.PadRight(widths[i]) : cell.PadLeft(widths[i]);
        Array.ForEach(rows, row => output.WriteLine(string.Join("  ", row.Select(Pad))));
    }
}
