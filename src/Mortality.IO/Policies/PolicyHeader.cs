namespace Mortality.IO;

/// <summary>The roles of the columns of a policy file, with their usual names.</summary>
internal sealed class PolicyHeader
{
    public const string IdNames = "policynumber policyno policyid polnum polno polid policynum policy id recordid memberid lifeid contractnumber contractid";
    public const string BirthNames = "dateofbirth birthdate birth dob birthday born datebirth birthdt geburtsdatum datedenaissance";
    public const string IssueDateNames = "issuedate dateofissue issue issued issuedt commencementdate dateofcommencement inceptiondate effectivedate policydate";
    public const string SexNames = "sex gender geschlecht sexe sexo";

    /// <summary>Columns in which 1, true and yes mean a death.</summary>
    public const string FlagNames = "died dead death deceased isdead deathflag deathindicator event";

    public PolicyHeader(PolicyColumns given)
    {
        static ColumnRole Role(string option, string? name, string usual) => new($"{nameof(PolicyColumns)}.{option}", name, usual);
        All =
        [
            Id = Role(nameof(Id), given.Id, IdNames),
            Birth = Role(nameof(Birth), given.Birth, BirthNames),
            IssueAge = Role(nameof(IssueAge), given.IssueAge, "issueage ageatissue entryage ageatentry age"),
            Entry = Role(nameof(Entry), given.Entry, $"entrydate dateofentry entry doe {IssueDateNames} startdate start joindate datejoined dateofjoining"),
            Exit = Role(
                nameof(Exit),
                given.Exit,
                "exitdate dateofexit exit dox termdate terminationdate dateoftermination enddate end stop dateofleaving leavedate "
                + "lapsedate surrenderdate withdrawaldate cancellationdate censordate censoringdate"),
            DeathDate = Role(nameof(DeathDate), given.DeathDate, "dateofdeath deathdate dod deathdt dodth"),
            Status = Role(
                nameof(Status),
                given.Status,
                $"status policystatus polstatus statuscode vitalstatus exitstatus exitreason reasonforexit exittype terminationreason termreason reason decrement {FlagNames}"),
            Cause = Role(nameof(Cause), given.Cause, "causeofdeath deathcause cause cod underlyingcause icd10 icd exitcause"),
            Amount = Role(nameof(Amount), given.Amount, "amount sumassured suminsured faceamount face benefitamount benefit deathbenefit pensionamount annuityamount"),
            Sex = Role(nameof(Sex), given.Sex, SexNames),
        ];
    }

    public IReadOnlyList<ColumnRole> All { get; }

    public ColumnRole Id { get; }

    public ColumnRole Birth { get; }

    public ColumnRole IssueAge { get; }

    public ColumnRole Entry { get; }

    public ColumnRole Exit { get; }

    public ColumnRole DeathDate { get; }

    public ColumnRole Status { get; }

    public ColumnRole Cause { get; }

    public ColumnRole Amount { get; }

    public ColumnRole Sex { get; }

    public TableSearch Search => new(
        header => ColumnRole.Score(All, header),
        "A policy file needs dates of birth or issue ages, dates of entry and exit, and a status or cause. Name them in PolicyReadOptions.Columns.");
}
