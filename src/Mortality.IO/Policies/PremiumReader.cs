using Mortality.Valuation;
using static Mortality.IO.PortfolioField;

namespace Mortality.IO;

/// <summary>The premiums that remain of a row's contract, and its expenses and lapses.</summary>
internal sealed class PremiumReader(PortfolioCells cells, PortfolioRates rates, Instalments instalments)
{
    /// <summary>A due date this close to the valuation date, in periods, differs from it only by rounding.</summary>
    private const double SameDate = 1e-6;

    private readonly bool hasExpenses =
        cells.All(ExpensePerYear, ExpenseShare, FirstYearExpense, FirstYearExpenseShare, ExpensePerDeath).Length > 0;

    /// <summary><paramref name="elapsed"/> is the years since issue, if they are known.</summary>
    public LifeContract Add(LifeContract contract, double? elapsed) =>
        WithLapses(WithExpenses(WithPremium(contract, elapsed), elapsed));

    private LifeContract WithPremium(LifeContract contract, double? elapsed)
    {
        if (cells.Money(cells[Premium]) is not (> 0 and double premium))
        {
            return contract;
        }

        double? term = cells.YearsOrLife(PremiumTerm);
        if (term == 0)
        {
            throw cells.Error(
                PremiumTerm,
                "The row has a premium. Give the years for which it is paid, "
                + "or leave this empty for the whole contract.");
        }

        double? left = term is < PortfolioCells.LifelongTerm ? cells.Rounded(term.Value - (elapsed ?? 0)) : null;
        if (left <= 0 || (contract is { Kind: ContractKind.Annuity, Deferment: 0 } && left is null) || IsPaidUp()
            || instalments.IsSinglePremium)
        {
            return AlreadyPaid(contract);
        }

        (PaymentFrequency frequency, int factor) = instalments.OfPremium();
        if (left > contract.ExactEnd + PortfolioCells.DateSlack)
        {
            throw cells.Contradiction(
                PremiumTerm, "Premiums would be paid after the contract ends. Correct one of the two terms.");
        }

        LifeContract paying = contract.WithPremium(factor * premium);
        paying = left is double years ? paying.WithPremiumYears(Math.Min(years, contract.ExactEnd ?? years)) : paying;
        paying = frequency == PaymentFrequency.Yearly ? paying : paying.PremiumsPaid(frequency);
        paying = rates.One(PremiumEscalation) is double growth ? paying.PremiumsEscalating(growth) : paying;
        double next = cells.Options.ExactAges ? NextDue(frequency, elapsed, paying.ExactPremiumYears) : 0;
        return next == 0 ? paying
            : next > paying.ExactPremiumYears - PortfolioCells.DateSlack ? AlreadyPaid(contract)
            : paying.NextPremiumIn(next);
    }

    /// <summary>
    /// The years to the next due date, counted on from issue or else back from the last premium's end.
    /// </summary>
    private static double NextDue(PaymentFrequency frequency, double? elapsed, double? left)
    {
        if (Instalments.PerYear(frequency) is not int perYear)
        {
            return 0;
        }

        double periods = perYear * (-elapsed ?? left ?? 0);
        double part = periods - Math.Floor(periods);
        return Math.Min(part, 1 - part) < SameDate ? 0 : part / perYear;
    }

    private LifeContract AlreadyPaid(LifeContract contract)
    {
        cells.Note(
            "Premiums are taken as already paid where their term is over, "
            + "the policy is paid up or the annuity is in payment.");
        return contract;
    }

    private bool IsPaidUp() => cells.Text(Status) is ['p' or 'P', ..] status && Words.Key(status) == "paidup";

    private LifeContract WithExpenses(LifeContract contract, double? elapsed)
    {
        if (!hasExpenses)
        {
            return contract;
        }

        var expenses = new Expenses
        {
            PerYear = cells.Money(cells[ExpensePerYear]) ?? 0,
            ShareOfPremium = rates.One(ExpenseShare) ?? 0,
            PerDeath = cells.Money(cells[ExpensePerDeath]) ?? 0,
            Inflation = rates.One(ExpenseInflation) ?? 0,
        };
        double? first = cells.Money(cells[FirstYearExpense]), firstShare = rates.One(FirstYearExpenseShare);
        if ((first ?? firstShare) is not null)
        {
            bool isSpent = elapsed is double years && cells.Rounded(years) > 0;
            expenses = isSpent ? expenses : expenses with { FirstYear = first, FirstYearShareOfPremium = firstShare };
            if (isSpent || elapsed is null)
            {
                cells.Note(isSpent
                    ? "First-year expenses are taken as already spent on policies issued before the valuation date."
                    : "With no date of issue, first-year expenses are taken to fall on the valuation date.");
            }
        }

        return expenses == new Expenses() ? contract : contract.WithExpenses(expenses);
    }

    private LifeContract WithLapses(LifeContract contract)
    {
        if (!cells.Has(Lapses))
        {
            return contract;
        }

        double[] lapses = rates.ByYear(Lapses) ?? [];
        if (lapses is [1] && cells.Options.Columns.Lapses is null && cells.IsNamed(Lapses, "lapse"))
        {
            throw cells.Error(
                Lapses,
                "It could be a flag or a rate. Name the column as PortfolioColumns.Lapses, "
                + "or list it in PortfolioReadOptions.IgnoredColumns.");
        }

        if (Array.TrueForAll(lapses, rate => rate == 0))
        {
            if (cells.IsFilled(SurrenderValues))
            {
                cells.Note("Surrender values are not used on policies with no lapse rate.");
            }

            return contract;
        }

        contract = cells.Apply(Lapses, () => contract.WithLapses(lapses));
        return cells.Amounts(SurrenderValues) is double[] values
            ? cells.Apply(SurrenderValues, () => contract.WithSurrenderValues(values))
            : contract;
    }
}
