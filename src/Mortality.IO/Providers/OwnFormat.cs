namespace Mortality.IO;

/// <summary>The files that <see cref="CsvFile"/> writes, and others with its column of widths.</summary>
internal sealed class OwnFormat(TableFile table) : Provider(table)
{
    private static readonly HashSet<string> Written =
    [
        "year,age,age_width,cause,deaths,exposure",
        "year,age,age_width,cause,rate",
        "age,age_width,cause,mx,qx,ax,lx,dx,Lx,ex",
    ];

    public override bool IsExact => true;

    public override bool IsWhole { get; } =
        Written.Contains(string.Join(',', table.Header.Where(name => name is not ("sex" or "simulated"))));

    public override bool CausesAreExclusive => IsWhole;

    public override int ExposureRoundsAwayFrom => 0;

    public static Provider? Recognise(TableFile table, ReadOptions _) =>
        table.Header.Contains(CsvFile.AgeWidth) ? new OwnFormat(table) : null;
}
