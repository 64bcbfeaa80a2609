namespace Mortality.IO;

/// <summary>The multiple that a column gives to the numbers of each row: a unit of "Thousands", or SDMX's UNIT_MULT of 3.</summary>
internal sealed class RowMultiples(TableFile table, TableSchema schema)
{
    private static readonly HashSet<string> Names = Words.Set("unit units uom unitofmeasure unitmeasure scalarfactor unitmult unitmultiplier");

    private readonly (int Column, bool IsExponent, LabelList<double?> Known)[] columns =
    [
        .. from column in schema.Extras
           let key = Words.Key(table.Header[column])
           where Names.Contains(key)
           select (column, key == "unitmult", new LabelList<double?>()),
    ];

    /// <summary>The multiple of the current row; null if it has none.</summary>
    public double? Current()
    {
        foreach ((int column, bool isExponent, LabelList<double?> known) in columns)
        {
            if (known[known.TryFind(table[column], out int i) ? i : known.Add(table[column], Parse(column, isExponent))] is double multiple)
            {
                return multiple;
            }
        }

        return null;
    }

    private double? Parse(int column, bool isExponent)
    {
        string unit = Words.Plain(table[column]).Replace('_', ' ');
        double? multiple = isExponent ? NumberText.Whole(unit) is > 0 and int power ? Math.Pow(10, power) : null : unit.Split(' ', ',')[0] switch
        {
            "hundreds" => 1e2,
            "thousand" or "thousands" or "ths" or "'000" or "000s" => 1e3,
            "million" or "millions" or "mio" => 1e6,
            _ => unit.Contains("thousands", StringComparison.Ordinal) ? 1e3 : null,
        };
        return multiple is null || schema.Values.DistinctBy(value => value.Quantity).Count() == 1
            ? multiple
            : throw table.Error(column, "It could apply to more than one column. Put it in the right one's name, as in \"population (thousands)\".");
    }
}
