using System.Text.RegularExpressions;

namespace Mortality.IO;

/// <summary>The German statistical office's GENESIS tables, as displayed or as flat files.</summary>
internal sealed partial class Destatis(TableFile table) : Provider(table)
{
    /// <summary>
    /// The causes of its short list. A ? stands for an umlaut, which may have been damaged on the way.
    /// </summary>
    private static readonly Lazy<CauseCatalogue> ShortList = new(() => new("""
        bestimmte infekti = A00-B99; tuberkulose = A15-A19, B90; meningokokken = A39; virushepatitis = B15-B19
        hiv = B20-B24
        neubildungen = C00-D48; b?sartige neubildungen = C00-C97; bn der leber, der = C22-C25; bn der leber und = C22
        bn des pankreas = C25; bn d. larynx = C32-C34; bn der bronchien = C34; melanom und = C43-C44
        b?sartiges melanom = C43
        bn der genital = C51-C68; bn der cervix = C53; bn des corpus = C54-C55; bn des ovars = C56
        bn der prostata = C61
        bn der niere = C64; bn der harnblase = C67; bn d. lymphat = C81-C96; leuk?mie = C91-C95; bn der lippe = C00-C14
        bn des ?sophagus = C15; bn des magens = C16; bn des dickdarms = C18; bn des rektums = C19-C21
        bn der brustdr = C50
        gutartige neubildungen = D10-D36; krankheiten des blutes = D50-D89; endokrine = E00-E90; diabetes = E10-E14
        psychische und verhaltensst?rungen$ = F00-F99; psychische und .* alkohol = F10; psych\. u = F11-F16, F18-F19
        krankheiten d. nervensystems = G00-H95; meningitis = G00-G03; krankheiten des kreislauf = I00-I99
        hypertonie = I10-I15
        isch?mische = I20-I25; akuter oder rezidivierender = I21-I22; sonstige formen der herz = I30-I52
        sonstige krankheiten des endokards = I34-I38; zerebrovask = I60-I69; schlaganfall = I64
        krankheiten der arterien = I70-I79
        krankheiten des atmung = J00-J99; grippe = J09-J11; pneumonie = J12-J18
        chronische krankheiten der unteren = J40-J47
        asthma = J45-J46; covid-19, virus nachgewiesen = U07.1; covid-19, virus nicht = U07.2
        krankheiten des verdauung = K00-K93
        ulcus = K25-K28; krankheiten der leber = K70-K77; alkoh\.leber = K70, K73-K74; krankheiten der haut = L00-L99
        krankh. des muskel = M00-M99; chronische polyarthritis = M05-M06, M15-M19; krankheiten des urogenital = N00-N99
        krankheiten der niere = N00-N29; schwangerschaft = O00-O99; best.zust = P00-P96; angeb\. fehlbildungen = Q00-Q99
        angeborene fehlbildungen des nerven = Q00-Q07; angeborene fehlbildungen des kreislauf = Q20-Q28
        symptome = R00-R99
        pl?tzlicher kindstod = R95; sonst\. ungenau = R96-R99; ?u?ere ursachen = V01-Y98; unf?lle = V01-X59, Y85-Y86
        transportmittel = V01-V99; st?rze = W00-W19; ertrinken = W65-W74; exposition gegen = X00-X09; akzid = X40-X49
        vors?tzliche = X60-X84; t?tlicher angriff = X85-Y09; ereignis, dessen = Y10-Y34
        """.Replace("?", ".{1,3}", StringComparison.Ordinal)));

    private readonly string[]? firstOfFlat = IsFlat(table) ? table.Peek(1).FirstOrDefault() : null;

    public override string Name => "Destatis";

    public override bool DashIsZero => true;

    public static Provider? Recognise(TableFile table, ReadOptions _) =>
        IsFlat(table) || Title().IsMatch(TitleOf(table)) ? new Destatis(table) : null;

    public override CauseLabel Cause(string name, string? code) =>
        code is null && Icd10Set.OfCause(name) is null ? ShortList.Value.Find(name) : new(name, code);

    /// <summary>A flat file names each dimension on every row, in a column before that of its labels.</summary>
    protected override string? PlainName(string key, int column)
    {
        if (firstOfFlat is null)
        {
            return null;
        }

        if (MemberColumn().Match(key) is { Success: true } member)
        {
            string number = member.Groups[1].Value;
            int dimension = Math.Max(
                ColumnOf(Table, number + "merkmallabel"), ColumnOf(Table, number + "variablelabel"));
            return dimension < 0 ? null : firstOfFlat[dimension].Split(' ', '(')[0];
        }

        // The older flat file has a column for each measure, such as BEV002__Gestorbene__Anzahl.
        return key switch
        {
            "zeit" or "time" or "value" => null,
            "valueunit" => "unit",
            "valuevariablelabel" => "measure",
            _ => Table.Header[column].Split("__") is [_, string measure, not "q"]
                ? measure.Replace('_', ' ')
                : HeaderRow.Ignored,
        };
    }

    private static bool IsFlat(TableFile table) => table.Keys[0] is "statistikcode" or "statisticscode";

    [GeneratedRegex(@"^(?:genesis-)?(?:tabelle|table): [0-9]{5}-")]
    private static partial Regex Title();

    [GeneratedRegex("^([0-9])(?:auspraegung|variableattribute)label$")]
    private static partial Regex MemberColumn();
}
