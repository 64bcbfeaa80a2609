namespace Mortality.IO;

/// <summary>Statistics Canada's database files, with a column for each dimension and many for bookkeeping.</summary>
internal sealed class StatisticsCanada(TableFile table) : Provider(table)
{
    private static readonly HashSet<string> Bookkeeping = Words.Set(
        "dguid uom_id scalar_id vector coordinate status symbol terminated decimals identificateurdunitedemesure "
        + "identificateurscalaire vecteur coordonnees statut symbole termine decimales");

    private static readonly Dictionary<string, string> French = new()
    {
        ["periodedereference"] = "year",
        ["ageaumomentdudeces"] = "age",
        ["caracteristiques"] = "measure",
        ["unitedemesure"] = "unit",
        ["facteurscalaire"] = "scalar factor",
    };

    public override string Name => "Statistics Canada";

    public static Provider? Recognise(TableFile table, ReadOptions _) =>
        Has(table, "refdate geo uom value") || Has(table, "periodedereference geo unitedemesure valeur")
            ? new StatisticsCanada(table)
            : null;

    /// <summary>The population of 1 July, in persons, and the deaths by cause name no measure.</summary>
    public override void Complete(Caption caption)
    {
        int unit = Math.Max(ColumnOf(Table, "uom"), ColumnOf(Table, "unitedemesure"));
        bool byCause = Table.Keys.Any(key => key.Contains("causeofdeath", StringComparison.Ordinal));
        if (Table.Peek(1) is [string[] first] && first[unit] is "Persons" or "Personnes")
        {
            caption.Quantity = Quantity.Exposure;
        }
        else if (byCause)
        {
            caption.Quantity = Quantity.Deaths;
        }
    }

    public override string PlainLabel(Role role, string label) =>
        role == Role.Age ? label.Replace("Âge au moment du décès, ", "", StringComparison.Ordinal) : label;

    protected override string? PlainName(string key, int column) =>
        Bookkeeping.Contains(key) ? HeaderRow.Ignored : French.GetValueOrDefault(key);
}
