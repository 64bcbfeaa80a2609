namespace Mortality.IO;

/// <summary>The meanings of a portfolio file's columns, named as in <see cref="PortfolioColumns"/>.</summary>
internal enum PortfolioField
{
    Id, Sex, Age, Birth, IssueAge, IssueDate, Duration, Product, Amount, Term, RemainingTerm, MaturityDate, Deferment,
    Premium, PremiumTerm, RiderAmount, RiderCause, Count, Status, Exit,
}

/// <summary>The roles of the columns of a portfolio file, with their usual names.</summary>
internal sealed class PortfolioHeader(PortfolioColumns given)
{
    /// <summary>In the order of <see cref="PortfolioField"/>.</summary>
    public IReadOnlyList<ColumnRole> All { get; } = [.. Enum.GetValues<PortfolioField>().Select(each => Role(each, given))];

    public TableSearch Search => new(
        header => ColumnRole.Score(All, header),
        "A portfolio file needs ages or dates of birth, products, and amounts. Name them in PortfolioReadOptions.Columns.");

    private static ColumnRole Role(PortfolioField field, PortfolioColumns given)
    {
        (string? name, string usual) = field switch
        {
            PortfolioField.Id => (given.Id, $"{PolicyHeader.IdNames} modelpoint"),
            PortfolioField.Sex => (given.Sex, ""),
            PortfolioField.Age => (given.Age, "attainedage currentage ageatvaluation valuationage agenow age"),
            PortfolioField.Birth => (given.Birth, PolicyHeader.BirthNames),
            PortfolioField.IssueAge => (given.IssueAge, "issueage ageatissue entryage ageatentry"),
            PortfolioField.IssueDate => (given.IssueDate, $"{PolicyHeader.IssueDateNames} startdate entrydate dateofentry"),
            PortfolioField.Duration => (given.Duration, "yearsinforce durationinforce elapsedyears durationyears policyduration duration"),
            PortfolioField.Product => (given.Product, "producttype contracttype policytype plantype benefittype product contract plan kind type"),
            PortfolioField.Amount => (given.Amount,
                "sumassured suminsured faceamount face deathbenefit annualannuity annualpension annualpayment annualamount "
                + "annuityamount pensionamount annuity pension benefitamount benefit payment amount"),
            PortfolioField.Term => (given.Term, "policyterm originalterm termyears terminyears contractterm benefitterm term years"),
            PortfolioField.RemainingTerm => (given.RemainingTerm,
                "remainingterm outstandingterm unexpiredterm termremaining remainingyears yearsremaining yearstomaturity"),
            PortfolioField.MaturityDate => (given.MaturityDate, "maturitydate dateofmaturity expirydate expirationdate maturity expiry enddate"),
            PortfolioField.Deferment => (given.Deferment,
                "deferment defermentperiod defermentyears deferral deferralperiod deferralyears deferredyears deferredperiod"),
            PortfolioField.Premium => (given.Premium, "annualpremium yearlypremium annualisedpremium annualizedpremium premiumpa premium"),
            PortfolioField.PremiumTerm => (given.PremiumTerm, "premiumterm premiumyears premiumpayingterm premiumpaymentterm premiumperiod ppt"),
            PortfolioField.RiderAmount => (given.RiderAmount, "rideramount ridersumassured riderbenefit accidentaldeathbenefit accidentbenefit adb rider"),
            PortfolioField.RiderCause => (given.RiderCause, "ridercause"),
            PortfolioField.Count => (given.Count, "policycount numberofpolicies numberoflives lives policies count"),
            PortfolioField.Status => (given.Status, $"status policystatus polstatus statuscode {PolicyHeader.FlagNames}"),
            _ => (given.Exit, "exitdate dateofexit termdate terminationdate dateofdeath deathdate dod lapsedate surrenderdate withdrawaldate cancellationdate"),
        };
        string option = $"{nameof(PortfolioColumns)}.{field}";
        return field switch
        {
            PortfolioField.Sex => PolicyHeader.SexRole(option, name),
            PortfolioField.Age => new(option, name, usual) { Shared = PolicyHeader.IsPlainAge },
            PortfolioField.Birth => new(option, name, usual) { Rarer = PolicyHeader.RarerBirthNames },
            _ => new(option, name, usual),
        };
    }
}
