namespace Mortality.Valuation;

/// <summary>
/// Finds terms that cannot stand together. Each answer says what is wrong and what to do; null if nothing is.
/// </summary>
internal static class Contradiction
{
    public static string? In(LifeContract contract, double? statedPremiumYears) =>
        InKind(contract) ?? InDates(contract, statedPremiumYears) ?? InAmounts(contract) ?? InLapses(contract);

    private static string? InKind(LifeContract contract) => contract switch
    {
        { Kind: not ContractKind.Annuity, Frequency: not PaymentFrequency.Yearly } =>
            "Only an annuity is paid in instalments. Use PremiumsPaid or DeathBenefitPaid.",
        { Kind: not ContractKind.Annuity, Guarantee: > 0 } => "Only an annuity has a guarantee. Leave it out.",
        { Kind: not ContractKind.Annuity, Reversion: > 0 } =>
            "Only an annuity has a reversion. Leave it out, or use OnJointLives or OnLastSurvivor.",
        { Kind: not ContractKind.Term, Terms.Loan: not null } =>
            "Only a term insurance follows a mortgage. Use LifeContract.Term, or WithSchedule.",
        { Kind: ContractKind.WholeLife, ExactYears: not null } =>
            "A whole-life insurance has no term. Use LifeContract.Term.",
        { Kind: ContractKind.Endowment or ContractKind.PureEndowment, ExactDeferment: > 0 } =>
            "An endowment has no deferment. Leave it out.",
        { Lives: not LivesCovered.OneLife, Reversion: > 0 } =>
            "A reversion follows an annuity on one life. Leave out either the reversion or the second life's cover.",
        { Lives: LivesCovered.Reversionary, Guarantee: > 0 } =>
            "A reversionary annuity has no fixed start for a guarantee to count from. Leave the guarantee out.",
        _ => null,
    };

    private static string? InDates(LifeContract contract, double? statedPremiumYears)
    {
        if (contract.Guarantee > contract.ExactYears + TermChecks.SameTime)
        {
            return Invariant($"The guarantee is longer than the term. Guarantee at most {contract.ExactYears} years.");
        }

        if (statedPremiumYears > contract.ExactEnd + TermChecks.SameTime)
        {
            return Invariant(
                $"Premiums would be paid after the end. Let them run for at most {contract.ExactEnd} years.");
        }

        return contract.Terms.FirstPremiumIn > contract.ExactPremiumYears - TermChecks.SameTime
            ? Invariant($"Premiums stop in {contract.ExactPremiumYears} years, before the next one. ")
                + "Give longer premium years first, or leave out NextPremiumIn and the premium."
            : null;
    }

    private static string? InAmounts(LifeContract contract)
    {
        ContractTerms terms = contract.Terms;
        ReadOnlySpan<bool> changes =
            [terms.Escalation != 0, terms.HasIncrease, terms.Schedule is not null, terms.Loan is not null];
        if (changes.Count(true) > 1)
        {
            return "The benefit changes in two ways. Keep one of Escalating, Increasing, Decreasing and WithSchedule.";
        }

        if (terms.Schedule?.Count > contract.End)
        {
            return Invariant($"The schedule outlasts the contract. Give at most {contract.End} multiples.");
        }

        // The last year's amount is Amount + (End - 1) Increase. A fall to exactly 0 may round to just below it.
        double fall = -contract.Increase * (contract.End - 1 ?? double.PositiveInfinity);
        return contract.Increase < 0 && fall > contract.Amount * (1 + 1e-12)
            ? "The benefit would fall below 0. Give a smaller fall or a shorter term, or use WithSchedule."
            : null;
    }

    private static string? InLapses(LifeContract contract) => contract switch
    {
        { Terms: { SurrenderValues: not null, Lapses: null } } =>
            "Surrender values are paid on lapses, and there are none. Call WithLapses first.",
        { Kind: ContractKind.Annuity, ExactDeferment: 0, Terms.Lapses: { } rates } when rates.Any(rate => rate > 0) =>
            "An annuity in payment cannot lapse. Leave out the lapses, or give the deferment first.",
        _ => null,
    };
}
