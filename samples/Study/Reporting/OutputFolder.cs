using Mortality.IO;

namespace Study;

/// <summary>Writes the page and the CSV tables. Earlier output is replaced only once every new file is whole.</summary>
internal static class OutputFolder
{
    /// <summary>Tables that some data does not allow. One left by an earlier run would pass for this run's, so it is removed.</summary>
    private static readonly string[] OptionalTables =
        ["forecasts", "backtest", "halved-cause", "dependence", "stress-tests", "term-claims", "capital", "contributions", "diversification"];

    public static void Write(string folder, Report report)
    {
        DirectoryInfo staging = Directory.CreateDirectory(Path.Combine(folder, "." + Path.GetRandomFileName()));
        try
        {
            Stage(staging.FullName, report);
            string[] names = [.. staging.GetFiles().Select(file => file.Name)];
            Array.ForEach(names, name => File.Move(Path.Combine(staging.FullName, name), Path.Combine(folder, name), overwrite: true));
            foreach (string stale in OptionalTables.Select(table => table + ".csv").Except(names))
            {
                File.Delete(Path.Combine(folder, stale));
            }
        }
        finally
        {
            staging.Delete(recursive: true);
        }
    }

    private static void Stage(string folder, Report report)
    {
        File.WriteAllText(Path.Combine(folder, "report.html"), HtmlPage.Render(report));

        // This table's columns are fixed, so it marks simulated data in the names of the forecasts.
        string Basis(string name) => report.IsSimulated && name != DataSection.Observed ? name + " (simulated data)" : name;
        CsvFile.Write(
            Path.Combine(folder, "life-expectancy.csv"),
            ["year", "age", "basis", "life_expectancy"],
            report.LifeExpectancies.Select(row => new object[] { row.Year, row.Age, Basis(row.Basis), row.Value }));

        (string[] header, string[] mark) = report.IsSimulated ? (["data"], ["simulated"]) : (Array.Empty<string>(), Array.Empty<string>());
        foreach (Table table in report.Blocks.OfType<Table>())
        {
            CsvFile.Write(
                Path.Combine(folder, table.Name + ".csv"), [.. table.Columns.Select(column => column.Name), .. header], table.Rows.Select(row => row.Concat(mark)));
        }
    }
}
