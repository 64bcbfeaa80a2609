using Mortality.Valuation;
using static Mortality.IO.PortfolioField;

namespace Mortality.IO;

/// <summary>
/// How a row's benefit changes, when it is paid on death, how long it is guaranteed, and whose lives it covers.
/// </summary>
internal sealed class BenefitReader(PortfolioCells cells, PortfolioRates rates)
{
    /// <summary>A schedule with a larger number holds the sums themselves.</summary>
    private const double LargestMultiple = 100;

    /// <param name="contract">The level contract on one life.</param>
    /// <param name="product">What the product's name says.</param>
    /// <param name="factor">What makes the row's amounts yearly.</param>
    /// <param name="sinceStart">The years for which an annuity has been paid, if they are known.</param>
    public LifeContract Add(LifeContract contract, ProductName product, int factor, double? sinceStart)
    {
        contract = WithChanges(WithDeathTiming(contract), product, factor);
        return WithLives(WithGuarantee(contract, sinceStart), product, factor);
    }

    private LifeContract WithDeathTiming(LifeContract contract)
    {
        DeathBenefitTiming timing = cells.Word(DeathTiming) switch
        {
            null => cells.Options.DeathTiming,
            "endofyear" or "yearend" or "eoy" => DeathBenefitTiming.EndOfYear,
            "endofmonth" or "monthend" or "eom" => DeathBenefitTiming.EndOfMonth,
            "atonce" or "immediate" or "immediately" or "ondeath" or "momentofdeath" or "continuous" =>
                DeathBenefitTiming.AtOnce,
            _ => throw cells.Error(DeathTiming, "It must be end of year, end of month, or at once."),
        };
        return timing == DeathBenefitTiming.EndOfYear ? contract : contract.DeathBenefitPaid(timing);
    }

    private LifeContract WithChanges(LifeContract contract, ProductName product, int factor)
    {
        if (rates.One(Escalation) is double growth and not 0)
        {
            contract = contract.Escalating(growth);
        }

        if (cells.SignedMoney(cells[Increase]) is double step and not 0)
        {
            contract = cells.Apply(Increase, () => contract.Increasing(factor * step));
        }

        // A rate of 0 is a cover that falls in equal steps only if the product says that it falls.
        double? loanRate = rates.One(LoanRate);
        if (loanRate is double interest && (interest != 0 || product.IsDecreasing))
        {
            contract = cells.Apply(LoanRate, () => contract.Decreasing(interest));
        }

        if (cells.Numbers(Schedule) is double[] multiples)
        {
            return contract.Amount > 1 && multiples.Max() > LargestMultiple
                ? throw cells.Contradiction(
                    Schedule,
                    "It must hold multiples of the amount, such as 1|0.8|0.5. For the sums themselves, "
                    + "give an amount of 1.")
                : cells.Apply(Schedule, () => contract.WithSchedule(multiples));
        }

        return product.IsDecreasing && loanRate is null && contract.Increase >= 0
            ? throw cells.Contradiction(Product, ProductWords.NoFall)
            : contract;
    }

    private LifeContract WithGuarantee(LifeContract contract, double? sinceStart)
    {
        double? remaining = cells.Years(RemainingGuarantee, LifeDates.OldestAge);
        double? atStart = cells.Years(Guarantee, LifeDates.OldestAge);
        if ((remaining ?? atStart) is not (> 0 and double stated))
        {
            return contract;
        }

        bool hasRun = remaining is null && contract.ExactDeferment == 0;
        if (hasRun && sinceStart is null)
        {
            cells.Note("With no date of issue, guarantees are counted from the valuation date.");
        }

        double years = hasRun && sinceStart > 0 ? Math.Max(cells.Rounded(stated - sinceStart.Value), 0) : stated;

        // A guarantee that ends with the term must not outlast it by rounding alone.
        double slack = cells.Options.ExactAges ? PortfolioCells.DateSlack : 0.5;
        years = contract.ExactYears is double term && years > term && years - term < slack ? term : years;
        return cells.Apply(remaining is null ? Guarantee : RemainingGuarantee, () => contract.Guaranteed(years));
    }

    private LifeContract WithLives(LifeContract contract, ProductName product, int factor)
    {
        (double share, PortfolioField source) = ReversionShare(contract, factor);
        LivesCovered lives = product.Lives;
        if (contract.Kind == ContractKind.Annuity && lives == LivesCovered.JointLife)
        {
            // To an insurer a "joint life annuity" is one with a spouse's share.
            lives = share > 0 ? LivesCovered.OneLife : lives;
            if (share == 0)
            {
                cells.Note("Joint life annuities with no reversion are taken to end at the first death.");
            }
        }

        contract = lives switch
        {
            LivesCovered.JointLife => contract.OnJointLives(),
            LivesCovered.LastSurvivor => contract.OnLastSurvivor(),
            _ => contract,
        };
        if (share == 0)
        {
            return contract;
        }

        bool inDeferment = cells.Word(RevertsInDeferment) switch
        {
            null or "no" or "n" or "false" or "0" => false,
            "yes" or "y" or "true" or "1" => true,
            _ => throw cells.Error(RevertsInDeferment, "It must be yes or no."),
        };
        if (contract.ExactDeferment > 0 && !cells.Has(RevertsInDeferment))
        {
            cells.Note(
                "A spouse is taken to get nothing after a death in the deferment. "
                + "See PortfolioColumns.RevertsInDeferment.");
        }

        return cells.Apply(source, () => contract.WithReversion(share, inDeferment));
    }

    private (double Share, PortfolioField Source) ReversionShare(LifeContract contract, int factor)
    {
        if (rates.One(Reversion) is double share)
        {
            return (share, Reversion);
        }

        double amount = factor * (cells.Money(cells[SpouseAmount]) ?? 0);
        if (amount > 0 && (amount > contract.Amount || (amount <= factor && contract.Amount > factor)))
        {
            throw cells.Contradiction(
                SpouseAmount,
                "It must be a sum of money, no more than the annuity. If it is a share, "
                + "name the column as PortfolioColumns.Reversion.");
        }

        return (amount == 0 ? 0 : amount / contract.Amount, SpouseAmount);
    }
}
