using System.Text.RegularExpressions;

namespace Mortality.Models;

/// <summary>
/// The groups of ICD chapters whose trends differ from the rest in much the same way in every country.
/// </summary>
internal enum CauseChapter
{
    Other,
    Cancer,
    MentalOrNervous,
}

/// <summary>Reads a cause's chapter from its ICD-10 codes or, if it has none, from its English name.</summary>
internal static partial class CauseChapters
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    private static readonly Icd10Set CancerCodes = Icd10Set.Parse("C00-D49")!;
    private static readonly Icd10Set MentalOrNervousCodes = Icd10Set.Parse("F00-H95")!;
    private static readonly Icd10Set SenseOrganCodes = Icd10Set.Parse("H00-H95")!;

    public static CauseChapter Of(string cause)
    {
        if (Icd10Set.OfCause(cause) is Icd10Set codes)
        {
            // Many offices count the eye and the ear with the nervous system; alone they are neither.
            bool isMentalOrNervous = MentalOrNervousCodes.Contains(codes) && !SenseOrganCodes.Contains(codes);
            return CancerCodes.Contains(codes) ? CauseChapter.Cancer
                : isMentalOrNervous ? CauseChapter.MentalOrNervous
                : CauseChapter.Other;
        }

        // What follows a word such as "except" is what the cause does not hold.
        string held = Exclusion().Split(cause)[0];
        return CancerWords().IsMatch(held) ? CauseChapter.Cancer
            : MentalOrNervousWords().IsMatch(held) ? CauseChapter.MentalOrNervous
            : CauseChapter.Other;
    }

    [GeneratedRegex("(?<![a-z])(?:non|not(?![a-z])|except|excl|without|other.than)", AnyCase)]
    private static partial Regex Exclusion();

    [GeneratedRegex("cancer|neoplas|tumou?r", AnyCase)]
    private static partial Regex CancerWords();

    [GeneratedRegex("(?<![a-z])(?:mental|nervous|dementia|alzheimer|parkinson)", AnyCase)]
    private static partial Regex MentalOrNervousWords();
}
