using System.Text.RegularExpressions;

namespace Mortality.IO;

/// <summary>The one vocabulary of column names, for files of deaths and of policies alike.</summary>
internal static partial class HeaderWords
{
    /// <summary>
    /// Whole names, as <see cref="Words.Key"/> gives them. Among rivals for a role the lowest rank is taken.
    /// </summary>
    private static readonly (Role Role, int Rank, string Pattern)[] KeyNames =
    [
        (Role.Year, 0, "(calendar|cal|data|reference|death|registration|observation)?(years?|yr)(of(death"
            + "|registration|occurrence))?|annees?|jahre?|anos?|anno|jaar|rok|ar|vuosi|berichtsjahr"),
        (Role.Year, 1, "(time|ref|reference)?(period|date)|time|year(id|code|1|start|from)|(start|first)year"
            + "|period(e|o|en|s)|zeit|stichtag|tid"),
        (Role.LastYear, 0, "year(2|end|to)|(end|last)year"),
        (Role.Age, 0, @"(attained|exact|\w+year)?ages?(groups?|grp|band|range|class|category|cat|at(timeof)?death|last"
            + "|lastbirthday|years|inyears|name|label|x|ofdeceased|revolu|exact)?"),
        (Role.Age, 0, "(vollendetes)?alter|alters(gruppe|klasse|jahre)n?|(grupos?de?)?edad|(classedi)?eta"
            + "|leeftijd|idade|(groupe|classe|tranche)dages?|alder|ika|vek|wiek|faixaetaria"),
        (Role.Age, 1, @"age(group|grp)?(start|from|lower|low|min)|(start|from|lower|min)age|\w*ages?(groups?)?code"),
        (Role.Age, 3, "x"),
        (Role.LastAge, 0, "age(group|grp)?(end|to|upper|high|max)|(end|to|upper|max)age"),
        (Role.AgeWidth, 0, "(age(group|grp)?)?(width|span)|ageint(erval)?"),
        (Role.Sex, 0, "(sex|gender)(name|label)?|sexe|geschlecht|sexo|sesso|geslacht|kon|kjonn|sukupuoli|pohlavi|plec"),
        (Role.Sex, 1, "(sex|gender)(code|id)"),
        (Role.Cause, 0, "(underlying|death)?causes?(ofdeath)?(name|label)?|cod|causes?dedeces|(todes)?ursachen?"
            + "|causas?(demuerte|dimorte)?|doodsoorza(ak|ken)|dodsorsak|dodsarsak"),
        (Role.Cause, 1, "cause(ofdeath)?(group|category|code|id)|icd(9|10)?(codes?|chapter)?|diagnosis|disease"
            + "|decrement"),
        (Role.Measure, 0, "(measure|variable|(demographic)?indicator|quantity|statistic|series|type|item"
            + "|characteristics|element|contents|(lifetable)?function|funcion(es)?)(name|label)?"),
        (Role.Unit, 0, "units?(of)?(measure)?|uom|metric(name)?|einheit|unite|unidad|scalarfactor|unitmult(iplier)?"),
        (Role.Season, 0, "(iso)?week(number|no)?|month(ofdeath)?|quarter|woche|kalenderwoche|monat|mois|semaine"
            + "|mes|semana"),
        (Role.Population, 0, "(country|region|state|county|province|area|geo|geography|location|district|territory|pays"
            + "|land|pais|entity|(ref|reference)area|countryorarea|bundesland|geopoliticalentity)(name|code)?|popname"),
        (Role.Population, 0, @"(single)?race\d*|ethnicity|hispanicorigin|(census|hhs)(region|division)|\d*urbanization"
            + "|smoker|product|(residence|occurrence)(state|county)"),
    ];

    /// <summary>One pattern for all the names, in which the group that matched tells the line of the table.</summary>
    private static readonly Regex AnyKey = new(
        $"^(?:{string.Join('|', KeyNames.Select((name, i) => Invariant($"(?<{i + 1}>{name.Pattern})")))})$",
        RegexOptions.ExplicitCapture);

    /// <summary>Words within a name, in the order in which they are tried.</summary>
    /// <remarks>A ~ stands where another measure was named, and a "per 1,000" after it is that measure's.</remarks>
    public static IReadOnlyList<(Quantity Quantity, Regex Pattern, int Rank)> Quantities { get; } =
    [
        (Quantity.Probability, Word("(death |mortality )?rates?,? [(]?n?q ?x[)]?|n?q ?x|q ?[(]x(, ?n)?[)]"
            + "|(death |mortality )?probabilit(y|ies)( of (death|dying))?|probabilites? de deces"
            + "|sterbewahrscheinlichkeit(en)?|quotients? de mortalite|(riesgo|probabilidad) de muerte|sterftekans"
            + "|probabilita di morte"), 0),
        (Quantity.Rate, Word("n?m ?x|m ?[(]x(, ?n)?[)]|(crude |central |age.specific )?(death |mortality )?rates?"
            + "|(deaths? )?(?<!~[ ,(]*)(?=per [0-9])|sterbe(raten?|ziffern?)|taux( de mortalite)?"
            + "|tasas?( de mortalidad)?"), 0),
        (Quantity.Exposure, Word(
            "(central )?(exposures?|exposed)( to risk|(?! to ))|(person|life|policy).?years( lived)?"
            + "|years lived|expo?s?|etr|pyrs|py|exposition"), 0),
        (Quantity.Deaths, Word("n?deaths?|n?dths?|died|dead|deces|sterbefalle|todesfalle|gestorbene|defunciones|muertes"
            + "|fallecidos|decessi|morti|obitos|overledenen|doda|dode|kuolleet|zemreli|zemrele|zgony"), 0),
        (Quantity.Exposure, Word("(estimated |resident |average |mean |mid.?year )*(populations?|popn?)( at risk)?"
            + "|at risk|lives|bevolkerung(sstand)?|einwohner|poblacion|popolazione|populacao|bevolking|folkmangd"), 1),
    ];

    public static (Role Role, int Rank)? KeyOf(string key)
    {
        Match match = AnyKey.Match(key);
        for (int i = 0; match.Success && i < KeyNames.Length; i++)
        {
            if (match.Groups[i + 1].Success)
            {
                return (KeyNames[i].Role, KeyNames[i].Rank);
            }
        }

        return null;
    }

    /// <summary>What is worked out from the numbers, or stands beside them.</summary>
    [GeneratedRegex(
        @"\b(?:(?:lower|upper)(?! (?:resp|air|limb|gastro|dig))|ci|lci|uci|lcl|ucl|confidence|se|std|standard"
        + @"|standardi[sz]ed|adjusted|expected|percent|percentage|pct|share|ratio|cumulative|log|ln|rank"
        + @"|unnamed|index|id|flags?|notes?|footnotes?|remarks?|comments?|margin of error)\b|% of|\bm\.e\.")]
    public static partial Regex Derived();

    /// <summary>What offices tabulate by age and year that is neither deaths nor the population.</summary>
    [GeneratedRegex(
        @"\b(?:prevalence|incidence|dalys?|ylls?|ylds?|pyll|years of (?:potential )?life lost|life expectanc(?:y|ies)"
        + @"|expectation of life|lebenserwartung|esperance de vie|esperanza de vida|(?:live )?births|birth rates?"
        + @"|fertility|(?:im|e)?migra(?:tion|nts)|marriages|(?:mean|median|average) age|excess (?:deaths|mortality)"
        + @"|infant mortality rates?|probability of surviv\w+|survival probabilit\w+"
        + @"|(?<!and )(?:percentages?|proportions?|shares?) of (?:all |total )?deaths|hospital admissions"
        + @"|hospitali[sz]ations?|(?:mortality )?improvement (?:rates?|factors?|scale)|mortality improvements?"
        + @"|(?<!and |and age.)(?:standardi[sz]ed|age.adjusted) (?:\w+ )?rates?)\b")]
    public static partial Regex OtherMeasure();

    [GeneratedRegex(
        @"(?:per|pour|por|je) (?<digits>10{0,2}(?:[,. ]?000|k)+|100)\b"
        + @"(?: (?:population|persons|people|inhabitants|einwohner|person.years))?|per (?:thousand|mille|million)"
        + @"|(?:in )?\b(?:thousands|millions|milliers|tausend)\b|(?<![0-9,.])'?000'?s?(?![0-9-])"
        + @"|(?:x ?|in |(?<=\())1[, ]?000s?(?![0-9,-])|‰|\(%\)")]
    public static partial Regex Scale();

    [GeneratedRegex(
        @"(?<!\p{L})(?:both(?: sexes)?|persons|(?:fe)?males?|(?:wo)?men|femmes|hommes|frauen|manner|weiblich"
        + @"|m.{1,2}nnlich|mujeres|hombres|femmine|maschi|vrouwen|mannen|kvinnor|kvinner|zeny?|muz[iu]|kobiety"
        + @"|mezczyzni|mulheres|homens|(?:sexe )?(?:masculin|feminin)|(?<![^ ])[fm](?![^ ]))(?!\p{L})")]
    public static partial Regex Sex();

    /// <summary>Words that say only that a column holds numbers.</summary>
    [GeneratedRegex(
        @"^(?:(?:number|num|no|nr|nb|n|#|of|de|d'|counts?|values?|val|obs|observations?|observed|actual|registered"
        + @"|estimates?|total|all|sum|in|years|anzahl|wert|nombre|valeur|valor|valore|numero|aantal|antal|hodnota"
        + @"|insgesamt|ensemble|indhold)(?:[ .()]+|$))*$")]
    public static partial Regex PlainValue();

    /// <summary>
    /// A column of causes, as "ICD-10 113 Cause List" is. So seems "Heart disease", which holds numbers.
    /// </summary>
    [GeneratedRegex(@"\b(?:causes?|icd(?:9|10)?|chapter|diagnosis|disease|cod|ucd|mcd)\b")]
    public static partial Regex CauseColumn();

    /// <summary>Words that mark a label as a cause when nothing else does.</summary>
    [GeneratedRegex(
        "cancer|neoplas|tumou?r|circulat|cardi|heart|stroke|vascular|respir|external|accident|injur|suicide"
        + "|infect|diabet|dementia|digest|covid|disease|cause|^others?$|ursache|krankheit|neubildung|maladie|enfermedad"
        + "|malatti|ziekte")]
    public static partial Regex CauseName();

    private static Regex Word(string pattern) =>
        new($@"(?<!\p{{L}})(?:{pattern})(?:(?<!\p{{L}})|(?!\p{{L}}))", RegexOptions.ExplicitCapture);
}
