using System.Text.RegularExpressions;

namespace Mortality.IO;

/// <summary>Eurostat's bulk files, SDMX-CSV, table exports and workbooks, with codes or with labels.</summary>
internal sealed partial class Eurostat(TableFile table, string dataset) : Provider(table)
{
    /// <summary>The causes of the European shortlist whose code or label holds no ICD range.</summary>
    private static readonly Lazy<CauseCatalogue> Shortlist = new(() => new("""
        a_b_oth|other infectious < A00-B99; c_oth|other malignant < C00-C97; e_oth|other endocrine < E00-E89
        f_oth|other mental < F01-F99; g_h_oth|other diseases of the nervous < G00-H95
        i_oth|other diseases of the circ < I00-I99
        j_oth|other diseases of the resp < J00-J99; k_oth|other diseases of the dig < K00-K92
        m_oth|other diseases of the musc < M00-M99
        n_oth|other diseases of the genit < N00-N99; r_oth|other symptoms < R00-R99
        v01-y89_oth|other external < V01-Y89
        acc_oth|other accidents < V01-X59; u_cov19_oth|covid-19, other < U08-U10; toxico|drug dependence < F11-F19
        rheum_arthro|rheumatoid arthritis < M05-M19; acc$|accidents$ = V01-X59, Y85-Y86
        c$|malignant neoplasms$ = C00-C97
        e$ = E00-E89; f$ = F01-F99; i$ = I00-I99; j$ = J00-J99; k$ = K00-K92; l$ = L00-L99; m$ = M00-M99; n$ = N00-N99
        o$ = O00-O99; p$ = P00-P96; q$ = Q00-Q99; r$ = R00-R99; neoplasms$ = C00-D48; non-malignant neoplasms = D00-D48
        tuberculosis = A15-A19, B90; meningococcal = A39; viral hepatitis = B15-B19, B94.2
        chronic viral hepatitis = B18.0-B18.2
        human immunodeficiency|aids = B20-B24; malignant (?:neoplasm of|melanoma)|hodgkin|leukaemia < C00-C97
        diabetes mellitus = E10-E14; dementia = F01, F03
        mental and behavioural disorders due to use of alcohol|alcoholic = F10
        parkinson = G20; alzheimer = G30; meningitis = G00-G03; ischaemic heart = I20-I25; acute myocardial = I21-I22
        other ischaemic = I20, I23-I25; other heart = I30-I51; cerebrovascular = I60-I69; influenza = J09-J11
        pneumonia = J12-J18
        chronic lower respiratory = J40-J47; asthma = J45-J46; other lower respiratory = J40-J44, J47
        ulcer of stomach = K25-K28
        chronic liver disease < K70-K77; diseases of kidney = N00-N29; sudden infant = R95
        ill-defined and unknown = R96-R99
        transport accidents = V01-V99, Y85; falls = W00-W19; accidental drowning = W65-W74
        accidental poisoning = X40-X49
        intentional self-harm|suicide = X60-X84, Y87.0; assault|homicide = X85-Y09, Y87.1
        events? of undetermined = Y10-Y34, Y87.2
        covid-19, virus identified = U07.1; covid-19, virus not = U07.2
        """));

    private static readonly Dictionary<string, string> Codes = new(StringComparer.OrdinalIgnoreCase)
    {
        ["Y_OPEN"] = AgeText.OpenClass,
        ["Open-ended age class"] = AgeText.OpenClass,
        ["DEATHRATE"] = "mx",
        ["PROBDEATH"] = "qx",
        ["PROBSURV"] = "px",
        ["SURVIVORS"] = "lx",
        ["NUMBERDYING"] = "dx",
        ["PYLIVED"] = "Lx",
        ["TOTPYLIVED"] = "Tx",
        ["LIFEXP"] = "ex",
    };

    private readonly int firstCode = Sdmx.FirstCode(table);

    public override string Name => "Eurostat";

    public static Provider? Recognise(TableFile table, ReadOptions _)
    {
        string flow = table.Keys[0] is "dataflow" or "structure" && table.Peek(1) is [string[] first]
            ? $"{first[0]} {first[1]}"
            : "";
        string dataset = Words.Plain($"{flow} {TitleOf(table)} {table.ContentName}");
        bool matches = table.Header.Any(name => Corner().IsMatch(name))
            || (Has(table, "time geo value") && table.Header.Contains("GEO"))
            || Has(table, "geo timeperiod obsvalue") || dataset.Contains("estat:", StringComparison.Ordinal)
            || Named().IsMatch(TitleOf(table));
        return matches ? new Eurostat(table, dataset) : null;
    }

    /// <summary>Eurostat's populations by age are those of 1 January.</summary>
    public override void Complete(Caption caption)
    {
        caption.Date ??= PopulationDate.StartOfYear;
        Match known = Dataset().Match(dataset);
        if (known.Groups["standardised"].Success)
        {
            throw Table.FileError(
                "the rates are standardised for age. Get the deaths (hlth_cd_aro) or the crude rates by age "
                    + "(hlth_cd_acdr2).");
        }

        caption.Quantity = known.Groups["population"].Success ? Quantity.Exposure
            : known.Groups["deaths"].Success ? Quantity.Deaths
            : caption.Quantity ?? (HasCauses ? Quantity.Deaths : null);
    }

    public override string PlainLabel(Role role, string label)
    {
        // With both codes and labels a cell is "Y_LT1:Less than 1 year".
        string code = role != Role.Population && CodeAndLabel().Match(label) is { Success: true } both
            ? both.Groups[1].Value
            : label;
        return role is Role.Age or Role.Measure ? Codes.GetValueOrDefault(code, code) : code;
    }

    public override CauseLabel Cause(string name, string? code)
    {
        Match both = CodeAndLabel().Match(name);
        string own = both.Success ? both.Groups[1].Value : name;
        CauseLabel cause = Icd10Set.OfCause(name) is null || own.Contains("_OTH", StringComparison.Ordinal)
            || own.Contains("remainder", StringComparison.OrdinalIgnoreCase) ? Shortlist.Value.Find(own) : new(own);
        return both.Success
            ? cause with { Name = both.Groups[2].Value, Codes = cause.Codes ?? (cause.Within is null ? own : null) }
            : cause with { Codes = cause.Codes ?? code };
    }

    /// <summary>Death rates by cause are per 100,000.</summary>
    public override double? ScaleOf(Quantity quantity) => quantity == Quantity.Rate && HasCauses ? 1e5 : null;

    private bool HasCauses => Table.Keys.Any(key => key.Contains("icd10", StringComparison.Ordinal))
        || dataset.Contains("icd-10", StringComparison.Ordinal);

    protected override string? PlainName(string key, int column) => key switch
    {
        // SDMX-CSV 2 can follow each column of codes with one of labels.
        _ when firstCode >= 0 && (column < firstCode || (column - firstCode) % 2 == 1) => HeaderRow.Ignored,
        "dataflow" or "structure" or "structureid" or "lastupdate" or "confstatus" or "obsstatus" => HeaderRow.Ignored,
        "indicde" or "indicdelabels" => "measure",
        "resid" or "citizen" or "cbirth" => "region",
        _ => null,
    };

    [GeneratedRegex(@"(?i:geo\\time)|^(?:GEO|AGE|SEX|TIME|ICD10)(?:/[A-Z0-9]+$| \((?:Labels|Codes)\)$)")]
    private static partial Regex Corner();

    [GeneratedRegex(@"\b(?:euro|e)stat\b")]
    private static partial Regex Named();

    [GeneratedRegex("^([A-Z0-9_-]+): ?(.+)$")]
    private static partial Regex CodeAndLabel();

    [GeneratedRegex(
        "(?<population>demo_(?:r_)?(?:pjan|d2jan))|(?<deaths>demo_(?:r_)?(?:magec|mwk|mweek|mmonth))"
        + "|(?<standardised>hlth_cd_y?asdr)")]
    private static partial Regex Dataset();
}
