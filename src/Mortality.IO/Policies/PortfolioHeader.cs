using static Mortality.IO.PortfolioField;

namespace Mortality.IO;

/// <summary>The meanings of a portfolio file's columns, named as in <see cref="PortfolioColumns"/>.</summary>
internal enum PortfolioField
{
    Id, Sex, Age, Birth, IssueAge, IssueDate, Duration, Product, Amount, Term, RemainingTerm, MaturityDate, Deferment,
    Premium, PremiumTerm, RiderAmount, RiderCause, Count, Status, Exit,
    StartAge, Frequency, PremiumFrequency, Timing, DeathTiming,
    Escalation, Increase, LoanRate, Schedule, PremiumEscalation, Guarantee, RemainingGuarantee,
    Lives, Reversion, SpouseAmount, RevertsInDeferment, SpouseAge, SpouseBirth, SpouseSex, SpouseLoading,
    SpouseAgeRating,
    Loading, AgeRating, YearsSinceSelection,
    ExpensePerYear, ExpenseShare, FirstYearExpense, FirstYearExpenseShare, ExpensePerDeath, ExpenseInflation,
    Lapses, SurrenderValues,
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
        (string? name, string usual) = Names(field, given);
        string option = $"{nameof(PortfolioColumns)}.{field}";
        return field switch
        {
            PortfolioField.Sex => PolicyHeader.SexRole(option, name),
            Age => new(option, name, usual) { Shared = PolicyHeader.IsPlainAge },
            Birth => new(option, name, usual) { Rarer = PolicyHeader.RarerBirthNames },
            Amount => new(option, name, usual) { Rarer = PolicyHeader.RarerAmountNames },
            Premium => new(option, name, usual)
            {
                Rarer = Periodic("premium") + " modalpremium instalmentpremium premiumamount",
            },
            Duration or Term or RemainingTerm or Deferment or PremiumTerm or Guarantee or RemainingGuarantee =>
                new(option, name, usual) { IsTime = true },
            _ => new(option, name, usual),
        };
    }

    private static string Each(string nouns, Func<string, string> names) =>
        string.Join(' ', nouns.Split(' ').Select(names));

    private static string Periodic(string nouns) => Each(nouns, noun =>
        $"yearly{noun} {noun}pa {noun}peryear {noun}perannum {noun}annual annual{noun} monthly{noun} {noun}permonth "
        + $"{noun}monthly quarterly{noun}");

    private static string OfSpouse(string nouns) => Each(nouns, noun =>
        $"spouse{noun} spouses{noun} {noun}spouse {noun}ofspouse partner{noun} dependant{noun} dependent{noun} "
        + $"secondlife{noun} joint{noun} {noun}2");

    private static string Rates(string nouns) =>
        Each(nouns, noun => $"{noun}rate {noun} {noun}pct {noun}percent {noun}percentage");

    private static (string? Given, string Usual) Names(PortfolioField field, PortfolioColumns given) => field switch
    {
        Id => (given.Id, $"{PolicyHeader.IdNames} modelpoint"),
        PortfolioField.Sex => (given.Sex, ""),
        Age => (given.Age, "attainedage currentage ageatvaluation valuationage agenow age"),
        Birth => (given.Birth, PolicyHeader.BirthNames),
        IssueAge => (given.IssueAge, "issueage ageatissue entryage ageatentry"),
        IssueDate => (given.IssueDate, $"{PolicyHeader.IssueDateNames} startdate entrydate dateofentry"),
        Duration => (given.Duration, "yearsinforce durationinforce elapsedyears durationyears policyduration duration"),
        Product =>
            (given.Product, "producttype contracttype policytype plantype benefittype product contract plan kind type"),
        Amount => (given.Amount,
            "sumassured suminsured faceamount face deathbenefit annualannuity annualpension annualpayment annualamount "
            + "annuityamount pensionamount annuity pension benefitamount benefit payment amount "
            + Periodic("pension annuity payment benefit amount")),
        Term => (given.Term, "policyterm originalterm termyears terminyears contractterm benefitterm term years"),
        RemainingTerm => (given.RemainingTerm,
            "remainingterm outstandingterm unexpiredterm termremaining remainingyears yearsremaining yearstomaturity"),
        MaturityDate =>
            (given.MaturityDate, "maturitydate dateofmaturity expirydate expirationdate maturity expiry enddate"),
        Deferment => (given.Deferment,
            "deferment defermentperiod defermentyears deferral deferralperiod deferralyears deferredyears "
            + "deferredperiod"),
        Premium => (given.Premium, "annualpremium yearlypremium annualisedpremium annualizedpremium premiumpa premium"),
        PremiumTerm =>
            (given.PremiumTerm, "premiumterm premiumyears premiumpayingterm premiumpaymentterm premiumperiod ppt"),
        RiderAmount => (given.RiderAmount, "rideramount ridersumassured riderbenefit accidentaldeathbenefit "
            + "accidentbenefit adb rider"),
        RiderCause => (given.RiderCause, "ridercause"),
        Count => (given.Count, "policycount numberofpolicies numberoflives lives policies count"),
        Status => (given.Status, $"status policystatus polstatus statuscode {PolicyHeader.FlagNames}"),
        Exit => (given.Exit,
            "exitdate dateofexit termdate terminationdate dateofdeath deathdate dod lapsedate surrenderdate "
            + "withdrawaldate cancellationdate"),
        StartAge => (given.StartAge, "retirementage normalretirementage nra pensionage vestingage"),
        Frequency => (given.Frequency,
            "annuityfrequency pensionfrequency benefitfrequency paymentfrequency payfrequency paymentfreq "
            + "paymentsperyear frequency freq paymentmode"),
        PremiumFrequency => (given.PremiumFrequency, "premiumfrequency premiumfreq premiummode premiumsperyear"),
        Timing => (given.Timing, "annuitytiming paymenttiming advancearrears advanceorarrears timing"),
        DeathTiming => (given.DeathTiming, "deathbenefittiming deathtiming claimtiming deathbenefitpaid"),
        Escalation => (given.Escalation,
            Rates("escalation indexation benefitescalation pensionincrease cola") + " increaserate increasepct"),
        Increase => (given.Increase, "increaseamount fixedincrease increaseperyear"),
        LoanRate => (given.LoanRate, "loanrate mortgagerate loaninterest mortgageinterest loaninterestrate "
            + "mortgageinterestrate"),
        Schedule => (given.Schedule, "benefitschedule schedule"),
        PremiumEscalation => (given.PremiumEscalation, Rates("premiumescalation premiumindexation")),
        Guarantee => (given.Guarantee,
            "guaranteeperiod guaranteedperiod guaranteeterm guaranteedterm certainperiod periodcertain yearscertain "
            + "yearsguaranteed guarantee guaranteed"),
        RemainingGuarantee =>
            (given.RemainingGuarantee, "remainingguarantee guaranteeremaining unexpiredguarantee outstandingguarantee"),
        Lives => (given.Lives, "livescovered livesbasis lifebasis coverbasis lifetype jointlife singlejoint joint"),
        Reversion => (given.Reversion,
            Rates("reversion reversionary") + " reversionshare reversionfraction survivorpct survivorpercent "
                + "survivorshare "
            + "spousepct spousepercent spousepercentage spouseshare spousefraction spouseproportion spousereversion"),
        SpouseAmount => (given.SpouseAmount, "spousepension spousespension spouseannuity spouseamount "
            + "dependantpension survivorpension"),
        RevertsInDeferment => (given.RevertsInDeferment, "revertsindeferment reversionindeferment"),
        SpouseAge => (given.SpouseAge, OfSpouse("age")),
        SpouseBirth => (given.SpouseBirth, OfSpouse("dateofbirth birthdate birth dob")),
        SpouseSex => (given.SpouseSex, OfSpouse("sex gender")),
        SpouseLoading => (given.SpouseLoading, OfSpouse("loading extramortality")),
        SpouseAgeRating => (given.SpouseAgeRating, OfSpouse("agerating")),
        Loading => (given.Loading, "mortalityloading extramortality extramortalitypct loadingpct loading"),
        AgeRating => (given.AgeRating, "agerating ratingyears ageadjustment yearsrated"),
        YearsSinceSelection => (given.YearsSinceSelection, "yearssinceselection yearssinceunderwriting selectduration"),
        ExpensePerYear => (given.ExpensePerYear,
            "expenseperyear expensesperyear renewalexpense renewalexpenses annualexpense annualexpenses "
            + "maintenanceexpense perpolicyexpense expenses expense"),
        ExpenseShare =>
            (given.ExpenseShare, "expenseshare expensepct expenserate premiumexpense " + Rates("renewalcommission")),
        FirstYearExpense =>
            (given.FirstYearExpense, "firstyearexpense firstyearexpenses initialexpense initialexpenses"),
        FirstYearExpenseShare =>
            (given.FirstYearExpenseShare, "firstyearexpenseshare initialexpensepct " + Rates("initialcommission")),
        ExpensePerDeath => (given.ExpensePerDeath, "expenseperdeath claimexpense claimexpenses"),
        ExpenseInflation => (given.ExpenseInflation, Rates("expenseinflation")),
        Lapses => (given.Lapses, Rates("lapse") + " lapserates lapses surrenderrate withdrawalrate"),
        _ => (given.SurrenderValues, "surrendervalues surrendervalue cashvalues cashvalue"),
    };
}
