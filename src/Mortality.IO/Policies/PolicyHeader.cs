namespace Mortality.IO;

/// <summary>The roles of the columns of a policy file, with their usual names.</summary>
internal sealed class PolicyHeader
{
    public const string IdNames = "policynumber policyno policyid polnum polno polid policynum policy id recordid memberid lifeid contractnumber contractid";
    public const string BirthNames = "dateofbirth birthdate birth dob birthday born datebirth birthdt geburtsdatum datedenaissance";
    public const string IssueDateNames = "issuedate dateofissue issue issued issuedt commencementdate dateofcommencement inceptiondate effectivedate policydate";

    public const string RarerBirthNames =
        "birthdat dobth datenaissance naissance geboortedatum fechadenacimiento fechanacimiento datadinascita "
        + "datanascita";

    /// <summary>Names for the sum assured that count only where no usual one is found.</summary>
    public const string RarerAmountNames = "faceamt versicherungssumme capitalassure capitalasegurado "
        + "capitaleassicurato verzekerdbedrag verzekerdkapitaal";

    /// <summary>Columns in which 1, true and yes mean a death.</summary>
    public const string FlagNames = "died dead death deceased isdead deathflag deathindicator event";

    public PolicyHeader(PolicyColumns given)
    {
        static string Option(string name) => $"{nameof(PolicyColumns)}.{name}";
        Id = new(Option(nameof(Id)), given.Id, IdNames);
        Birth = new(Option(nameof(Birth)), given.Birth, BirthNames)
        {
            Rarer = $"{RarerBirthNames} yearofbirth birthyear yob geburtsjahr",
        };
        IssueAge = new(
            Option(nameof(IssueAge)),
            given.IssueAge,
            "issueage ageatissue entryage ageatentry ageentry agein startage agestart ageatstart enterage "
            + "eintrittsalter age")
        {
            Shared = IsPlainAge,
            IsTime = true,
        };
        Entry = new(
            Option(nameof(Entry)),
            given.Entry,
            $"entrydate dateofentry entry doe {IssueDateNames} startdate start joindate datejoined dateofjoining")
        {
            Rarer = "datein indate enter entered entrydt entrydat dateentry datestart begin begindate entrytime "
                + "entryyear yearofentry issueyear yearofissue dateentree datedentree dateeffet datedeffet eintritt "
                + "eintrittsdatum beginn versicherungsbeginn ingangsdatum fechadealta fechaalta dataingresso "
                + "datadiingresso decorrenza",
            IsTime = true,
        };
        Exit = new(
            Option(nameof(Exit)),
            given.Exit,
            "exitdate dateofexit exit dox termdate terminationdate dateoftermination enddate end stop dateofleaving "
            + "leavedate lapsedate surrenderdate withdrawaldate cancellationdate censordate censoringdate")
        {
            Rarer = "dateout outdate exitdt exitdat dateexit dateend doend fudate lastfollowup lastcontact lastseen "
                + "exittime exityear yearofexit datesortie datedesortie austritt austrittsdatum abgangsdatum einddatum "
                + "fechadebaja fechabaja datauscita datadiuscita termdt",
            IsTime = true,
        };
        ExitAge = new(
            Option(nameof(Exit)), null, "exitage ageatexit ageexit ageout endage ageend ageatend austrittsalter")
        {
            IsTime = true,
        };
        Duration = new(
            Option(nameof(Duration)),
            given.Duration,
            "duration policyduration timeatrisk followup followuptime futime survivaltime survtime exposure time "
            + "duree dauer")
        {
            IsTime = true,
        };
        DeathDate = new(Option(nameof(DeathDate)), given.DeathDate, "dateofdeath deathdate dod deathdt dodth")
        {
            Rarer = "datedeath datedeces datededeces sterbedatum todesdatum overlijdensdatum fechadedefuncion "
                + "datadimorte",
        };
        DeathAge = new(Option(nameof(DeathDate)), null, "ageatdeath deathage yearofdeath deathyear") { IsTime = true };
        Status = new(
            Option(nameof(Status)),
            given.Status,
            "status policystatus polstatus statuscode vitalstatus exitstatus exitreason reasonforexit exittype "
            + $"terminationreason termreason reason decrement {FlagNames}");
        Outcome = new(
            Option(nameof(Status)), null,
            "exitstat fustat outcome fail cens censor censored statut estado stato abgangsgrund termcause "
            + "motifdesortie motifsortie causedesortie causauscita causadiuscita motivodebaja");
        Cause = new(
            Option(nameof(Cause)), given.Cause, "causeofdeath deathcause cause cod underlyingcause icd10 icd exitcause")
        {
            // A diagnosis, which is a cause in a file of deaths, is none in a file of lives.
            Shared = name => HeaderName.Parse(name) is { Role: Role.Cause, Rank: 0 },
        };
        Amount = new(
            Option(nameof(Amount)),
            given.Amount,
            "amount sumassured suminsured faceamount face benefitamount benefit deathbenefit pensionamount "
            + "annuityamount")
        {
            Rarer = RarerAmountNames,
        };
        Sex = SexRole(Option(nameof(Sex)), given.Sex);
        All =
        [
            Id, Birth, IssueAge, Entry, Exit, ExitAge, Duration, DeathDate, DeathAge,
            Status, Outcome, Cause, Amount, Sex,
        ];
    }

    public IReadOnlyList<ColumnRole> All { get; }

    public ColumnRole Id { get; }

    public ColumnRole Birth { get; }

    public ColumnRole IssueAge { get; }

    public ColumnRole Entry { get; }

    public ColumnRole Exit { get; }

    /// <summary>Stands in for a missing <see cref="Exit"/>.</summary>
    public ColumnRole ExitAge { get; }

    public ColumnRole Duration { get; }

    public ColumnRole DeathDate { get; }

    /// <summary>
    /// The age or year of death, which stands in for a missing <see cref="DeathDate"/> if nothing else tells of deaths.
    /// </summary>
    public ColumnRole DeathAge { get; }

    public ColumnRole Status { get; }

    /// <summary>
    /// Stands in for a missing <see cref="Status"/>. Its codes differ between sources: 1 in "cens" is often a death.
    /// </summary>
    public ColumnRole Outcome { get; }

    public ColumnRole Cause { get; }

    public ColumnRole Amount { get; }

    public ColumnRole Sex { get; }

    public TableSearch Search => new(
        header => ColumnRole.Score(All, header),
        "A policy file needs dates of birth or issue ages, dates of entry and exit, and a status or cause. Name them in PolicyReadOptions.Columns.");

    public static ColumnRole SexRole(string option, string? given) =>
        new(option, given, "sex gender") { Shared = name => HeaderName.Parse(name).Role == Role.Sex };

    /// <summary>
    /// Whether a name is another language's word for age, and not a group of ages or an age at some event.
    /// </summary>
    public static bool IsPlainAge(string name) =>
        name.Length <= "leeftijd".Length && !Words.Key(name).Contains("age", StringComparison.Ordinal)
        && HeaderName.Parse(name) is { Role: Role.Age, Rank: 0 };
}
