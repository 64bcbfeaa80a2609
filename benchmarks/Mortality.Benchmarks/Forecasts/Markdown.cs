namespace Mortality.Benchmarks.Forecasts;

internal static class Markdown
{
    /// <summary>Prints a table whose first column is text and whose others are numbers.</summary>
    public static void Table(string title, string[] header, IEnumerable<IEnumerable<string>> rows)
    {
        Console.WriteLine($"\n### {title}\n\n| {string.Join(" | ", header)} |");
        Console.WriteLine($"|---|{string.Concat(Enumerable.Repeat("--:|", header.Length - 1))}");
        foreach (IEnumerable<string> row in rows)
        {
            Console.WriteLine($"| {string.Join(" | ", row)} |");
        }
    }
}
