using System.Globalization;

namespace Mortality;

public sealed partial class CauseGrouping
{
    /// <summary>The 22 chapters of ICD-10.</summary>
    /// <remarks>Each runs to the end of its block, so that national ranges such as E00-E88 or V01-Y89 fall inside.</remarks>
    public static CauseGrouping Icd10Chapters { get; } = Ready(
    [
        ("infectious", "A00-B99"), ("neoplasms", "C00-D49"), ("blood", "D50-D99"), ("endocrine", "E00-E99"),
        ("mental", "F00-F99"), ("nervous", "G00-G99"), ("eye", "H00-H59"), ("ear", "H60-H99"),
        ("circulatory", "I00-I99"), ("respiratory", "J00-J99"), ("digestive", "K00-K99"), ("skin", "L00-L99"),
        ("musculoskeletal", "M00-M99"), ("genitourinary", "N00-N99"), ("maternal", "O00-O99"), ("perinatal", "P00-P99"),
        ("congenital", "Q00-Q99"), ("ill-defined", "R00-R99"), ("injury", "S00-T99"), ("special", "U00-U99"),
        ("external", "V00-Y99"), ("health-status", "Z00-Z99"),
    ],
    rest: null,
    fringes: [("nervous", "H00-H99")]);

    /// <summary>The seven groups of Valter (2019), Table 3.1.</summary>
    public static CauseGrouping Valter { get; } = Ready(
    [
        ("circulatory", "I00-I99"), ("digestive", "K00-K93"), ("external", "V01-Y98"), ("neoplasms", "C00-D48"),
        ("nervous", "G00-G99"), ("respiratory", "J00-J99"),
    ],
    rest: "other",
    fringes: [("digestive", "K94-K99"), ("external", "V00, Y99"), ("neoplasms", "D49"), ("nervous", "H00-H99")]);

    /// <summary>The six groups of Ulcinaite and Tomas (2023). Dementia includes Alzheimer's and Parkinson's diseases.</summary>
    public static CauseGrouping UlcinaiteTomas { get; } = Ready(
    [
        ("circulatory", "I00-I99"), ("dementia", "F01, F03, G20-G21, G30"), ("external", "U01, V01-Y84"),
        ("neoplasms", "C00-C97"), ("respiratory", "J00-J98, U04"),
    ],
    rest: "other",
    fringes:
    [
        ("dementia", "F00, F02, G22"), ("external", "V00, Y85-Y99"), ("neoplasms", "C98-D49"), ("respiratory", "J99"),
    ]);

    /// <summary>The nine groups of Guan (2014), Tables 7.1 and 7.2.</summary>
    /// <remarks>Influenza is J10-J11 there; J09, which lies between the listed ranges, is taken as respiratory too.</remarks>
    public static CauseGrouping Guan { get; } = Ready(
    [
        ("infectious", "A00-B99"), ("neoplasms", "C00-C97"), ("diabetes", "E10-E14"), ("cardiovascular", "I00-I78"),
        ("respiratory", "J00-J98"), ("genitourinary", "N00-N07, N10-N12, N13.6, N15.1, N17-N19, N25-N27, N40, N70-N76"),
        ("accident", "V01-X59, Y85-Y86"), ("digestive", "K25-K28, K35-K38, K40-K46, K70, K73-K74, K80-K82"),
    ],
    rest: "miscellaneous",
    fringes:
    [
        ("neoplasms", "C98-D49"), ("cardiovascular", "I79-I99"), ("respiratory", "J99"),
        ("genitourinary", "N08, N13-N16, N77"), ("accident", "V00"),
    ]);

    /// <summary>Names for the causes 1 to 16 of the Human Cause-of-Death Database's short list.</summary>
    /// <remarks>Its longer lists use the same numbers for other causes; a number above 16 is refused.</remarks>
    public static CauseGrouping HcdShortList { get; } = Numbered(
    [
        "infectious", "neoplasms", "blood", "endocrine", "mental", "nervous", "heart", "cerebrovascular",
        "other-circulatory", "acute-respiratory", "other-respiratory", "digestive", "skin-musculoskeletal",
        "genitourinary-maternal", "perinatal-congenital", "external",
    ]);

    /// <summary>A published grouping, which has to meet the slightly different ranges that offices publish.</summary>
    private static CauseGrouping Ready((string, string)[] groups, string? rest, (string, string)[] fringes)
    {
        var rule = new Icd10Rule(groups, rest, fringes);
        return new(rule.Groups, rest, rule.Place, []);
    }

    private static CauseGrouping Numbered(string[] names)
    {
        Placement Find(CauseLabel cause)
        {
            if (cause.IsRemainder)
            {
                return new(cause.Name);
            }

            bool isNumber = int.TryParse(cause.Name, NumberStyles.None, CultureInfo.InvariantCulture, out int number);
            return isNumber && number >= 1 && number <= names.Length
                ? new(names[number - 1])
                : throw new ArgumentException(
                    Invariant($"\"{cause.Name}\" is not one of the short list's causes, 1 to {names.Length}. ")
                    + "Group the causes of another list with CauseGrouping.ByName.",
                    nameof(cause));
        }

        return new(names, null, Find, []);
    }
}
