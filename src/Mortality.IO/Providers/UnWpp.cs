using System.Text.RegularExpressions;

namespace Mortality.IO;

/// <summary>
/// The UN's World Population Prospects: its CSV files, its workbooks, and the text files of its R packages.
/// </summary>
internal sealed partial class UnWpp(TableFile table, Match fileName) : Provider(table)
{
    private const double Thousands = 1e3;

    private static readonly HashSet<string> Bookkeeping = Words.Set(
        "sortorder locid iso3_code iso2_code sdmx_code loctypeid loctypename parentid varid midperiod sexid "
        + "parentcode type iso3alphacode iso2alphacode");

    private readonly bool countsInThousands = Has(table, "locid") || fileName.Success;

    public override string Name => "UN World Population Prospects";

    public static Provider? Recognise(TableFile table, ReadOptions _)
    {
        Match fileName = Has(table, "countrycode age") ? FileName().Match(table.ContentName) : Match.Empty;
        return fileName.Success || Has(table, "locid variant") || Has(table, "variant parentcode")
            ? new UnWpp(table, fileName)
            : null;
    }

    /// <summary>
    /// Only its name says what a text file holds: mxF.txt is women's central rates, and popM.txt men in thousands.
    /// </summary>
    public override void Complete(Caption caption)
    {
        if (fileName.Success)
        {
            caption.Quantity = fileName.Groups["rates"].Success ? Quantity.Rate : Quantity.Exposure;
            caption.Sex = Labels.SexOfWord(Words.Key(fileName.Groups["sex"].Value));
        }

        // A workbook's title is about population whatever it holds, but its line "File MORT/01: ..." tells.
        string? line = Table.Above.Select(row => string.Concat(row))
            .FirstOrDefault(text => text.StartsWith("File ", StringComparison.Ordinal));
        caption.Quantity = Caption.Single(line ?? "") ?? caption.Quantity;
    }

    public override double? ScaleOf(Quantity quantity) =>
        countsInThousands && quantity <= Quantity.Exposure ? Thousands : null;

    public override void Finish(Observations found) => found.Notes.Add(
        $"The counts in {found.Name} are in thousands, as the UN publishes them, and were multiplied out.",
        countsInThousands && (found.Has(Quantity.Deaths) || found.Has(Quantity.Exposure)) ? 1 : 0);

    protected override string? PlainName(string key, int column) =>
        Bookkeeping.Contains(key) ? HeaderRow.Ignored
        : key is "variant" or "name" || key.StartsWith("regionsubregion", StringComparison.Ordinal) ? "region"
        : null;

    [GeneratedRegex(@"^(?:(?<rates>mx)|pop)(?<sex>[FMB])[0-9]?(?:projMed)?\.")]
    private static partial Regex FileName();
}
