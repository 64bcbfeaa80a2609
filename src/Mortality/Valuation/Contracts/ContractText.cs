namespace Mortality.Valuation;

/// <summary>Contracts in words.</summary>
internal static class ContractText
{
    public static string Of(LifeContract contract)
    {
        string kind = contract.Kind switch
        {
            ContractKind.Term => "term insurance",
            ContractKind.WholeLife => "insurance",
            ContractKind.Endowment => "endowment",
            ContractKind.PureEndowment => "pure endowment",
            _ when contract.Frequency == PaymentFrequency.Continuous => "annuity",
            _ => contract.Timing == AnnuityTiming.Due ? "annuity due" : "annuity in arrears",
        };
        string length = contract.ExactYears is double years ? Invariant($"{years:0.####}-year") : "whole-life";
        string?[] clauses =
        [
            Invariant($"{length} {kind} of {contract.Amount:G12}"),
            .. Benefit(contract),
            .. contract.Riders.Select(rider => rider.ToString()),
            .. Premium(contract),
            contract.Expenses is null ? null : "with expenses",
            contract.Terms.Lapses is null ? null : "with lapses",
            contract.Terms.SurrenderValues is null ? null : "with surrender values",
        ];
        return string.Join(", ", clauses.OfType<string>());
    }

    public static string Span(double? years) => years switch
    {
        null => "for life",
        1 => "for 1 year",
        _ => Invariant($"for {years:0.####} years"),
    };

    private static string?[] Benefit(LifeContract contract) =>
    [
        contract.Lives switch
        {
            LivesCovered.JointLife => "on joint lives",
            LivesCovered.LastSurvivor => "on the last survivor",
            LivesCovered.Reversionary => "to the spouse after the first life's death",
            _ => null,
        },
        contract.ExactDeferment > 0 ? Invariant($"deferred {contract.ExactDeferment:0.####} years") : null,
        Paid(contract.Frequency),
        contract.DeathTiming switch
        {
            DeathBenefitTiming.EndOfMonth => "paid at the end of the month of death",
            DeathBenefitTiming.AtOnce => "paid at once on death",
            _ => null,
        },
        Growth(contract.Escalation),
        contract.Increase == 0 ? null : Invariant($"changing by {contract.Increase:G12} a year"),
        contract.Terms.Schedule is null ? null : "on a schedule",
        contract.Terms.Loan is Loan loan ? Invariant($"falling with a loan at {100 * loan.Rate:G6}%") : null,
        contract.Guarantee > 0 ? $"guaranteed {Span(contract.Guarantee)}" : null,
        contract.Reversion > 0 ? Invariant($"{100 * contract.Reversion:G6}% to the spouse") : null,
        contract.Terms.RevertsInDeferment ? "also after a death in deferment" : null,
    ];

    private static string?[] Premium(LifeContract contract) => contract.Premium == 0 ? [] :
    [
        Invariant($"premium {contract.Premium:G12} {Span(contract.ExactPremiumYears)}"),
        Paid(contract.PremiumFrequency),
        contract.Terms.FirstPremiumIn > 0 ? Invariant($"next in {contract.Terms.FirstPremiumIn:0.####} years") : null,
        Growth(contract.Terms.PremiumEscalation),
    ];

    private static string? Growth(double rate) => rate == 0 ? null : Invariant($"escalating at {100 * rate:G6}%");

    private static string? Paid(PaymentFrequency frequency) => frequency switch
    {
        PaymentFrequency.HalfYearly => "paid half-yearly",
        PaymentFrequency.Quarterly => "paid quarterly",
        PaymentFrequency.Monthly => "paid monthly",
        PaymentFrequency.Continuous => "paid continuously",
        _ => null,
    };
}
