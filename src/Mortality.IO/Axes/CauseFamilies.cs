using System.Text.RegularExpressions;

namespace Mortality.IO;

/// <summary>Which causes lie inside which, for lists that give names and no codes.</summary>
/// <param name="families">Patterns for the whole of a parent's plain name, and for words of its parts' names.</param>
internal sealed class CauseFamilies(params (string Whole, string Parts)[] families)
{
    private const string Cancers = "cancer|malignant|leuka?emia|lymphoma|melanoma|myeloma|mesothelioma";

    private const string Accidents = "accident|^falls$|drowning|road injur|transport injur";

    private readonly (Regex Whole, Regex Parts)[] patterns =
        [.. families.Select(family => (new Regex($"^(?:all )?(?:{family.Whole})$"), new Regex(family.Parts)))];

    /// <summary>The chapters and blocks of ICD-10 under their usual English names.</summary>
    /// <remarks>A name that starts with "other" is a sibling, so it is in none of them.</remarks>
    public static CauseFamilies Usual => field ??= new(
        ("neoplasms", $"^(?!other|non-cancer).*(?:{Cancers}|(?:benign|in situ) neoplasm)"),
        ("malignant neoplasms", $"^(?!other|non-|neoplasms|cancers?$|all ).*(?:{Cancers})"),
        ("diseases of the circulatory system|circulatory system diseases",
            "^(?!other (?:dis|circ)|congenital).*(?:heart|myocardial|cerebrovascular|stroke|hypertens)"),
        ("ischa?emic heart diseases?", "myocardial infarction"),
        ("diseases of the respiratory system|respiratory system diseases",
            "pneumonia|influenza|asthma|chronic lower resp|chronic obstructive|^copd$"),
        ("diseases of the digestive system", "liver disease|diseases of (?:the )?liver|cirrhosis|^ulcer"),
        ("diseases of the nervous system(?: and (?:the )?sense organs)?", "^alzheimer|^parkinson|^meningitis"),
        ("endocrine,? nutritional,? and metabolic diseases", "^diabetes"),
        ("certain infectious and parasitic diseases", "tuberculosis|viral hepatitis|^hiv|^meningococc"),
        ("external causes of (?:morbidity and mortality|injury and poisoning)",
            $"{Accidents}|suicide|self-harm|assault|homicide"));

    /// <summary>The test for the parts of a cause; null if none are known. It takes a plain name.</summary>
    public Func<string, bool>? PartsOf(string whole) =>
        Array.Find(patterns, family => family.Whole.IsMatch(whole)) is (Regex own, Regex parts)
            ? name => parts.IsMatch(name) && !own.IsMatch(name)
            : null;
}
