using System.Globalization;
using Mortality;

namespace Study;

/// <summary>A piece of a section. All text is plain, and is escaped when it is written.</summary>
internal abstract record Block;

internal sealed record Heading(string Text) : Block;

internal sealed record Paragraph(string Text) : Block;

/// <summary>A chart, as the library's SVG.</summary>
internal sealed record Figure(string Svg) : Block;

/// <summary>A list, folded under <paramref name="Summary"/> if there is one.</summary>
internal sealed record Bullets(IReadOnlyList<string> Items, string? Summary = null) : Block;

/// <summary>A step that the data did not allow, with the library's reason.</summary>
internal sealed record Omission(string Step, string Reason) : Block
{
    public override string ToString() => $"Not available: {Step}. {Reason}";
}

/// <summary>A headline result, with the warnings that bear on its figures.</summary>
internal sealed record Finding(string Text, IReadOnlyList<string> Warnings)
{
    /// <summary>Those on all causes come first, so that they are never among the ones folded away.</summary>
    public static string[] Texts(IEnumerable<MortalityWarning> warnings) =>
        [
            .. warnings.OrderBy(warning => warning.Cause is not (null or MortalityData.AllCauses))
                .Select(warning => Wording.Of(warning.ToString())).Distinct(),
        ];
}

/// <summary>
/// A table of the report. It is also written, with every digit, to <paramref name="Name"/>.csv and to a sheet of that
/// name.
/// </summary>
internal sealed record Table(
    string Name, string Caption, IReadOnlyList<Column> Columns, IReadOnlyList<object?[]> Rows) : Block
{
    /// <summary>The warnings that bear on its figures.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public Placement Placement { get; init; }

    /// <summary>The rows as they are shown.</summary>
    public IEnumerable<string[]> Shown =>
        Rows.Select(row => row.Zip(Columns, (cell, column) => column.Show(cell)).ToArray());
}

/// <summary>Where a table appears, beside its CSV file and its sheet.</summary>
internal enum Placement
{
    Page,
    PageAndConsole,
    FoldedOnPage,
    FilesOnly,
}

/// <param name="Name">The header in the CSV.</param>
/// <param name="Title">The header on the page.</param>
/// <param name="Format">The number format, which .NET and spreadsheets read alike; null for text.</param>
internal sealed record Column(string Name, string Title, string? Format = null)
{
    public const string Whole = "0", Count = "#,##0", Years = "0.00", Percent = "0.0%";
    public const string Change = "+0.0;-0.0;0.0", MoneyChange = "+#,##0;-#,##0;0";

    public string Show(object? cell) =>
        cell is IFormattable number ? number.ToString(Format, CultureInfo.InvariantCulture) : cell?.ToString() ?? "-";
}
