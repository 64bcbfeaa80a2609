namespace Mortality.IO;

/// <summary>The upper levels of the Global Burden of Disease's list, whose downloads do not give the level.</summary>
internal static class IhmeCauses
{
    private const string Cancers = "cancer|leukemia|lymphoma|melanoma|myeloma|mesothelioma|neoplasms|sarcoma|blastoma";

    private const string Cardiovascular = "^(?!congenital).*heart disease|stroke$|^intracerebral|^subarachnoid"
        + "|cardiomyopathy|myocarditis|^atrial fib|^aortic aneurysm|arter(?:y|ial) disease|^endocarditis"
        + "|valve disease|^pulmonary arterial|^other cardiovascular";

    private const string Respiratory = "^chronic obstructive|pneumoconiosis|^asthma|^interstitial lung"
        + "|^other chronic respiratory|^silicosis|^asbestosis";

    private const string Digestive = "cirrhosis|^upper digestive|^peptic ulcer|^gastritis|^appendicitis"
        + "|^paralytic ileus|hernia$|^inflammatory bowel|^vascular intestinal|^gallbladder and biliary diseases"
        + "|^pancreatitis|^other digestive";

    private const string Neurological = "^alzheimer|^parkinson|epilepsy|^multiple sclerosis|^motor neuron"
        + "|^other neurological";

    private const string Metabolic = "^diabetes mellitus|^chronic kidney|^acute glomerulonephritis";

    private const string Substances = "use disorders$";

    private const string Lungs = "tuberculosis$|respiratory infections$|^otitis|^covid-19";

    private const string Transport = "road injuries$|^other transport";

    private const string Unintentional = "^falls$|^drowning|^fire, heat|^poisoning|mechanical forces$"
        + "|^adverse effects of medical|animal contact$|^foreign body|^environmental heat|^exposure to forces"
        + "|^other unintentional";

    private const string Violence = "^self-harm|violence|^conflict and terrorism|^police conflict|^executions";

    public static CauseFamilies Families => field ??= new(
        ("non-communicable diseases",
            $"{Cancers}|{Cardiovascular}|{Respiratory}|{Digestive}|{Neurological}|{Metabolic}|{Substances}"
            + "|^(?:cardiovascular|chronic respiratory|digestive|diabetes and kidney|other non-communicable) diseases"
            + "|^(?:neurological|mental|musculoskeletal) disorders|^skin and subcutaneous|^congenital"),
        ("communicable, maternal, neonatal,? and nutritional diseases",
            $"{Lungs}|^hiv/aids|^enteric|^diarrheal|malaria$|^other infectious|^meningitis|^measles|^maternal"
            + "|^neonatal|^nutritional def|^protein-energy|^sexually transmitted"),
        ("injuries", $"{Transport}|{Unintentional}|{Violence}|^(?:transport|unintentional) injuries"),
        ("neoplasms", Cancers),
        ("total cancers", $"^(?!neoplasms$|other neoplasms$).*(?:{Cancers})"),
        ("leukemia", "leukemia$"),
        ("liver cancer", "^liver cancer due to"),
        ("cardiovascular diseases", Cardiovascular),
        ("stroke", "^ischemic stroke|^intracerebral|^subarachnoid"),
        ("chronic respiratory diseases", Respiratory),
        ("digestive diseases", Digestive),
        ("neurological disorders", Neurological),
        ("diabetes and kidney diseases", Metabolic),
        ("diabetes mellitus", "^diabetes mellitus type"),
        ("chronic kidney disease", "^chronic kidney disease due to"),
        ("substance use disorders", Substances),
        ("drug use disorders", "^(?:opioid|cocaine|amphetamine|other drug) use"),
        ("respiratory infections and tuberculosis", $"^(?!hiv).*(?:{Lungs})"),
        ("hiv/aids and sexually transmitted infections", "^hiv/aids|^sexually transmitted"),
        ("enteric infections", "^diarrheal|^typhoid"),
        ("neglected tropical diseases and malaria", "^malaria|^dengue|^chagas|^rabies"),
        ("maternal and neonatal disorders", "^maternal|^neonatal"),
        ("transport injuries", Transport),
        ("road injuries", "road injuries$"),
        ("unintentional injuries", Unintentional),
        ("self-harm and interpersonal violence", Violence));
}
