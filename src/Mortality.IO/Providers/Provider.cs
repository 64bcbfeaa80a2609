namespace Mortality.IO;

/// <summary>What is known of one provider's files. It puts their words into plain ones for the shared reader.</summary>
/// <remarks>This class itself stands for a file from nobody in particular.</remarks>
internal class Provider(TableFile table)
{
    /// <summary>Each gives its provider if it recognises the table. The first that does is taken.</summary>
    private static readonly Func<TableFile, ReadOptions, Provider?>[] Known =
    [
        OwnFormat.Recognise, Wonder.Recognise, Hcd.Recognise, Stmf.Recognise, WhoRaw.Recognise, Ihme.Recognise,
        StatisticsCanada.Recognise, Eurostat.Recognise, Destatis.Recognise, Ssa.Recognise, UnWpp.Recognise,
        Sdmx.Recognise, Aihw.Recognise,
        Nchs.Recognise, UsCensus.Recognise, WhoObservatory.Recognise, OurWorldInData.Recognise, StatLine.Recognise,
        Hmd.Recognise,
    ];

    public virtual string? Name => null;

    /// <summary>Whether a cause with no row has no deaths.</summary>
    public virtual bool AbsentIsZero => false;

    /// <summary>Follows the note on cells that have no row.</summary>
    public virtual string AbsenceAdvice => " If that means no deaths, set ReadOptions.AbsentAsZero.";

    public virtual bool DashIsZero => false;

    /// <summary>Whether each death stands under one cause only, whatever the codes suggest.</summary>
    public virtual bool CausesAreExclusive => false;

    /// <summary>
    /// Whether rows that differ in a further column are parts to add, and a hidden one makes the sum unknown.
    /// </summary>
    public virtual bool AddsRows => false;

    /// <summary>Whether the numbers were accepted once already, and are to come back as they are.</summary>
    public virtual bool IsExact => false;

    /// <summary>Whether no cause is a total, whatever its name.</summary>
    public virtual bool IsWhole => false;

    /// <summary>Whether a blank label may repeat the one above it.</summary>
    public virtual bool MayFillDown => true;

    /// <summary>
    /// Whether a column's age group changes from row to row, so that <see cref="AgeOf"/> must be asked.
    /// </summary>
    public virtual bool AgesVaryByRow => false;

    /// <summary>The age from which rounding can leave deaths on an exposure of 0.</summary>
    public virtual int ExposureRoundsAwayFrom => int.MaxValue;

    /// <summary>The population that the title names, by which two files are checked to belong together.</summary>
    public virtual string? Population => null;

    /// <summary>Says which rows <see cref="KeepsRow"/> leaves out, when none are left.</summary>
    public virtual string FilterAdvice => "";

    /// <summary>Which of the causes that have no codes lie inside which.</summary>
    public virtual CauseFamilies Families => CauseFamilies.Usual;

    protected TableFile Table => table;

    public static Provider Of(TableFile table, ReadOptions options) =>
        Known.Select(recognise => recognise(table, options)).FirstOrDefault(provider => provider is not null)
            ?? new(table);

    /// <summary>Adds what the provider's titles and file names mean.</summary>
    public virtual void Complete(Caption caption)
    {
    }

    /// <summary>The columns under plain names. <see cref="HeaderRow.Ignored"/> hides one.</summary>
    public string[] PlainHeader() =>
        [.. table.Header.Select((name, column) => PlainName(Words.Key(name), column) ?? name)];

    public virtual string PlainLabel(Role role, string label) => label;

    /// <summary>A label of years that only this provider writes; null for any other.</summary>
    public virtual YearLabel? Year(string label) => null;

    public virtual CauseLabel Cause(string name, string? code) => new(name, code);

    /// <summary>The multiple or the base that a quantity has where the file does not say.</summary>
    public virtual double? ScaleOf(Quantity quantity) => null;

    public virtual bool KeepsRow() => true;

    public virtual bool IsTotalRow() => false;

    /// <summary>The age group of a column on the current row; null if it has none there.</summary>
    public virtual string? AgeOf(int column) => null;

    /// <summary>Whether a negative value is a residue of the provider's sums.</summary>
    public virtual bool TakesAsZero(double value, Quantity quantity) => false;

    /// <summary>Adds what is known only once all the rows have been read.</summary>
    public virtual void Finish(Observations found)
    {
    }

    /// <summary>Whether the header has all these names, given as keys that are set apart by spaces.</summary>
    protected static bool Has(TableFile table, string keys) => keys.Split(' ').All(key => ColumnOf(table, key) >= 0);

    protected static int ColumnOf(TableFile table, string key) => Array.IndexOf(table.Keys, key);

    /// <summary>The lines above the header, in plain lower case.</summary>
    protected static string TitleOf(TableFile table) =>
        Words.Plain(string.Join(' ', table.Above.SelectMany(row => row).Where(cell => cell != "")));

    /// <summary>The plain name of a column; null to keep its own.</summary>
    protected virtual string? PlainName(string key, int column) => null;
}
