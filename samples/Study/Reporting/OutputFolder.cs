using Mortality.IO;

namespace Study;

/// <summary>
/// Writes the page, the workbook and the CSV tables. Earlier output is replaced only once every new file is whole.
/// </summary>
internal static class OutputFolder
{
    /// <summary>
    /// The list of a run's files. One that the next run does not write would pass for that run's, so it is removed.
    /// </summary>
    private const string Manifest = ".mortality-files";

    /// <summary>The tables that may be left from a run that wrote no list.</summary>
    private static readonly string[] UnlistedTables =
        [
            "forecasts", "backtest", "halved-cause", "dependence", "stress-tests", "term-claims", "capital",
            "contributions", "diversification",
        ];

    /// <param name="folder">The output folder.</param>
    /// <param name="report">What to write.</param>
    /// <param name="inputs">The run's input files, which are never replaced or removed.</param>
    /// <param name="cancellationToken">Stops the writing, unless the files are already being moved into place.</param>
    public static void Write(
        string folder, Report report, IEnumerable<string> inputs, CancellationToken cancellationToken)
    {
        HashSet<string> kept = [.. inputs.Select(Path.GetFullPath)];
        string PathOf(string name) => Path.GetFullPath(Path.Combine(folder, name));
        string[] earlier = File.Exists(PathOf(Manifest))
            ? File.ReadAllLines(PathOf(Manifest))
            : [.. UnlistedTables.Select(name => name + ".csv")];
        DirectoryInfo staging = Directory.CreateDirectory(PathOf("." + Path.GetRandomFileName()));
        try
        {
            string[] names = Stage(staging.FullName, report, cancellationToken);
            Array.ForEach(names, name => RequireReplaceable(PathOf(name), kept));
            cancellationToken.ThrowIfCancellationRequested();

            Array.ForEach(
                names, name => File.Move(Path.Combine(staging.FullName, name), PathOf(name), overwrite: true));
            IEnumerable<string> stale = earlier.Except(names)
                .Where(name => name == Path.GetFileName(name) && name.EndsWith(".csv", StringComparison.Ordinal));
            foreach (string path in stale.Select(PathOf).Except(kept))
            {
                File.Delete(path);
            }
        }
        finally
        {
            staging.Delete(recursive: true);
        }
    }

    /// <summary>Finds what would stop a move before any is made, such as a workbook that is open in Excel.</summary>
    private static void RequireReplaceable(string path, HashSet<string> inputs)
    {
        if (inputs.Contains(path) || Directory.Exists(path))
        {
            throw new IOException(
                $"The study would overwrite {path}, which is {(inputs.Contains(path) ? "an input" : "a folder")}. "
                + "Name another folder with --out.");
        }

        if (OperatingSystem.IsWindows() && File.Exists(path))
        {
            File.Open(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None).Dispose();
        }
    }

    private static string[] Stage(string folder, Report report, CancellationToken cancellationToken)
    {
        File.WriteAllText(Path.Combine(folder, "report.html"), HtmlPage.Render(report));
        IReadOnlyList<Table> tables = report.StoredTables();
        foreach (Table table in tables)
        {
            cancellationToken.ThrowIfCancellationRequested();
            CsvFile.Write(
                Path.Combine(folder, table.Name + ".csv"), table.Columns.Select(column => column.Name), table.Rows);
        }

        Workbook.Write(Path.Combine(folder, "results.xlsx"), report, tables, cancellationToken)
            .GetAwaiter().GetResult();
        string[] names =
            [.. Directory.GetFiles(folder).Select(path => Path.GetFileName(path)).Order(StringComparer.Ordinal)];
        File.WriteAllLines(
            Path.Combine(folder, Manifest),
            [$"Files of the last study: {report.Subject.ReplaceLineEndings(" ")}:", .. names]);
        return [.. names, Manifest];
    }
}
