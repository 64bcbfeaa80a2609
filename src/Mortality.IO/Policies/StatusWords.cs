namespace Mortality.IO;

/// <summary>What the status of a policy means. Codes whose meaning differs between offices, such as D or 2, are left to the caller.</summary>
internal sealed class StatusWords(IReadOnlyDictionary<string, PolicyStatus> given)
{
    private const int MostRemembered = 1000;

    private static readonly HashSet<string> Deaths = Words.Set(
        "death dead died deceased deathclaim dth décès décédé décédée tod verstorben gestorben overleden "
        + "fallecido fallecida deceduto deceduta decesso fallecimiento overlijden todesfall");

    private static readonly HashSet<string> InForce = Words.Set(
        "active inforce alive living live current censored inpayment paidup premiumpaying deferred survived "
        + "vivant vivante actif encours aktiv lebend actief activo vivo attivo vigente");

    private static readonly HashSet<string> OtherExits = Words.Set(
        "lapse lapsed surrender surrendered withdrawal withdrawn withdrew maturity matured expiry expired cancelled canceled cancellation "
        + "terminated transfer transferred transferout converted conversion left emigrated losttofollowup "
        + "rachat résilié storno storniert afkoop rescate riscatto ablauf kündigung rückkauf échéance scadenza "
        + "vencimiento");

    private static readonly HashSet<string> Yes = Words.Set("1 true t yes y"), No = Words.Set("0 false f no n");

    private readonly Dictionary<(string Text, bool Flag), (PolicyStatus? Status, bool IsBlank)> seen = [];

    /// <summary>
    /// Once the caller has named deaths of their own, such as "cancer", a status of "other" may be one too.
    /// </summary>
    private readonly bool otherIsExit = !given.ContainsKey("other")
        && given.All(pair => pair.Value != PolicyStatus.Death || Deaths.Contains(Words.Key(pair.Key)));

    /// <summary>Whether a cell is a number or a letter or two, which mean nothing outside their own column.</summary>
    public static bool IsCode(string text) => text.Length <= 2 || NumberText.Whole(text) is not null;

    /// <summary>
    /// Whether a cell is the word "other", and is taken for an exit alive only for want of a better meaning.
    /// </summary>
    public bool IsVague(ReadOnlySpan<char> text) =>
        otherIsExit && text.Equals("other", StringComparison.OrdinalIgnoreCase);

    /// <summary>The status that a cell names, if any, and whether it is blank. In a <paramref name="flag"/> column, such as "died", yes and no will do.</summary>
    public (PolicyStatus? Status, bool IsBlank) Meaning(string text, bool flag)
    {
        if (!seen.TryGetValue((text, flag), out (PolicyStatus?, bool) meaning))
        {
            meaning = (Parse(text, flag), IsBlank(text));
            if (seen.Count < MostRemembered)
            {
                seen[(text, flag)] = meaning;
            }
        }

        return meaning;
    }

    private PolicyStatus? Parse(string text, bool flag)
    {
        if (given.TryGetValue(text, out PolicyStatus status))
        {
            return status;
        }

        string key = NumberText.Parse(text, '.') is double code ? Invariant($"{code}") : Words.Key(text);
        return Deaths.Contains(key) || (flag && Yes.Contains(key)) ? PolicyStatus.Death
            : InForce.Contains(key) || (flag && No.Contains(key)) ? PolicyStatus.InForce
            : OtherExits.Contains(key) || IsVague(text) ? PolicyStatus.OtherExit
            : null;
    }

    /// <summary>Whether a cell is empty or a placeholder. "Unknown" is neither: it says that something happened.</summary>
    private static bool IsBlank(string text) =>
        Words.Key(text) is "na" or "nan" or "null" or "none" or "notapplicable" || (NumberText.IsMissing(text) && Words.Key(text) == "");
}
