using Mortality.Valuation;
using static Mortality.IO.PortfolioField;

namespace Mortality.IO;

/// <summary>What remains of a row's contract on the valuation date.</summary>
internal sealed class ContractReader(PortfolioCells cells)
{
    /// <summary>Policy systems write a term such as 99 or 999 for "for life".</summary>
    private const int LifelongTerm = 99, LongestTerm = 9999;

    private static readonly HashSet<string> ForLife = Words.Set("life lifetime forlife wholelife wholeoflife wl");
    private static readonly HashSet<string> Yearly = Words.Set("annual annually yearly year a y 1");

    private readonly ProductWords products = new(cells);
    private readonly int? frequency = cells.Table.Find("premiumfrequency", "paymentfrequency", "frequency", "premiummode", "paymentmode");

    /// <summary>Null if it has run out. <paramref name="elapsed"/> is the years since issue, if they are known.</summary>
    public LifeContract? Read(double? elapsed)
    {
        (ContractKind kind, AnnuityTiming timing) = products.Read();
        double wait = cells.Number(Deferment, LifelongTerm) ?? 0;
        int deferment = Math.Max(PortfolioCells.Nearest(wait - (elapsed ?? 0)), 0);
        if (deferment > 0 && kind is ContractKind.Endowment or ContractKind.PureEndowment)
        {
            throw cells.Error(Deferment, "An endowment has no deferment. Leave it empty, or correct the product.");
        }

        (double? left, PortfolioField source) = YearsLeft(kind, wait, deferment, elapsed);
        if (left <= 0)
        {
            cells.Note("Policies whose term has run out were left out.");
            return null;
        }

        int? years = left is double exact ? WholeYears(exact, source, deferment) : null;
        double amount = ReadAmount(kind);
        LifeContract contract = kind switch
        {
            ContractKind.Term => LifeContract.Term(years!.Value, amount, deferment),
            ContractKind.WholeLife => LifeContract.WholeLife(amount, deferment),
            ContractKind.Endowment => LifeContract.Endowment(years!.Value, amount),
            ContractKind.PureEndowment => LifeContract.PureEndowment(years!.Value, amount),
            _ => LifeContract.Annuity(amount, years, deferment, timing),
        };
        return WithRider(WithPremium(contract, elapsed));
    }

    /// <summary>The years until the contract ends, null for life, and the column that tells.</summary>
    private (double? Years, PortfolioField Source) YearsLeft(ContractKind kind, double wait, int deferment, double? elapsed)
    {
        bool lifelong = kind is ContractKind.WholeLife or ContractKind.Annuity;
        double? Stated(PortfolioField field) => Years(field) is double years && !(lifelong && years is 0 or >= LifelongTerm) ? years : null;
        (double? left, PortfolioField source) = Stated(RemainingTerm) is double remaining ? (deferment + remaining, RemainingTerm)
            : Years(RemainingTerm) == 0 && Stated(Term) is not null ? (0, RemainingTerm)
            : kind != ContractKind.WholeLife && cells.YearsTo(cells[MaturityDate]) is double toEnd ? (toEnd, MaturityDate)
            : (wait + Stated(Term) - (elapsed ?? 0), Term);
        if (left is null && !lifelong)
        {
            throw cells.Table.RowError("This kind of contract needs a term. Fill it in, or set PortfolioColumns.Term, RemainingTerm or MaturityDate.");
        }

        if (left is not null && kind == ContractKind.WholeLife)
        {
            throw cells.Error(source, "Whole-life insurance has no term. Leave it empty; if it is the premiums' term, set PortfolioColumns.PremiumTerm.");
        }

        if (kind == ContractKind.Annuity && left is null && (Years(RemainingTerm) == 0 || Years(Term) == 0))
        {
            cells.Note("Annuities with a term of 0 are taken as paid for life.");
        }

        if (elapsed is null && ((left is not null && source == Term) || wait > 0))
        {
            cells.Note("With no date of issue, terms and deferments are counted from the valuation date.");
        }

        return (left, source);
    }

    private int WholeYears(double left, PortfolioField source, int deferment)
    {
        if (left > AgeGrid.OldestAge)
        {
            throw cells.Error(source, "It is too long for a term in years.");
        }

        if (!double.IsInteger(left))
        {
            cells.Note("Remaining terms are rounded to the nearest year, and to at least one.");
        }

        return Math.Max(PortfolioCells.Nearest(left) - deferment, 1);
    }

    private double? Years(PortfolioField field) =>
        cells.Text(field) is [> '9', ..] text && ForLife.Contains(Words.Key(text)) ? LongestTerm : cells.Number(field, LongestTerm);

    /// <summary>Insurances and annuities often have a column each, so the amount is whichever the row fills.</summary>
    private double ReadAmount(ContractKind kind)
    {
        (double? amount, int source) = (null, cells[Amount]!.Value);
        foreach (int column in cells.All(Amount))
        {
            if (cells.Money(column) is double value && (amount is null || value > 0))
            {
                (amount, source) = amount > 0 && value != amount
                    ? throw cells.Table.Error(column, $"The row has another amount in {Words.Quote(cells.Table.Header[source])}. Set PortfolioColumns.Amount.")
                    : (value, column);
            }
        }

        RequireYearly(source, kind == ContractKind.Annuity && cells.Options.Columns.Amount is null, Amount);
        return amount ?? throw cells.Table.Error(source, "Every policy needs a sum assured or a yearly annuity.");
    }

    private LifeContract WithPremium(LifeContract contract, double? elapsed)
    {
        if (cells.Money(cells[Premium]) is not (> 0 and double premium))
        {
            return contract;
        }

        double? term = Years(PremiumTerm);
        int? left = term is < LifelongTerm ? PortfolioCells.Nearest(term.Value - (elapsed ?? 0)) : null;
        if (term == 0)
        {
            throw cells.Error(PremiumTerm, "The row has a premium. Give the years for which it is paid, or leave this empty for the whole contract.");
        }

        if (left <= 0 || (contract is { Kind: ContractKind.Annuity, Deferment: 0 } && left is null) || IsPaidUp())
        {
            cells.Note("Premiums are taken as already paid where their term is over, the policy is paid up or the annuity is in payment.");
            return contract;
        }

        RequireYearly(cells[Premium]!.Value, cells.Options.Columns.Premium is null, Premium);
        return left > contract.End
            ? throw cells.Error(PremiumTerm, "Premiums would be paid after the contract ends. Correct one of the two terms.")
            : contract.WithPremium(premium, left);
    }

    private bool IsPaidUp() => cells.Text(Status) is ['p' or 'P', ..] status && Words.Key(status) == "paidup";

    private LifeContract WithRider(LifeContract contract) => cells.Money(cells[RiderAmount]) is not (> 0 and double amount) ? contract
        : (cells.Text(RiderCause) ?? cells.Options.RiderCause) is string cause && !string.IsNullOrWhiteSpace(cause) ? contract.WithRider(cause, amount)
        : throw cells.Error(RiderAmount, "The rider has no cause. Set PortfolioReadOptions.RiderCause, or give a column of causes.");

    /// <summary>Beside a frequency such as "monthly", an amount under a name that was guessed may be one instalment.</summary>
    private void RequireYearly(int column, bool guessed, PortfolioField field)
    {
        TableFile table = cells.Table;
        if (guessed && frequency is int often && !table[often].IsEmpty && !Yearly.Contains(Words.Key(table[often]))
            && Words.Key(table.Header[column]) is var name
            && !name.StartsWith("annual", StringComparison.Ordinal) && !name.StartsWith("yearly", StringComparison.Ordinal))
        {
            throw table.Error(column, $"{Words.Quote(table.Header[often])} is {Words.Quote(table[often])}, so this may be one instalment. "
                + $"Give yearly amounts, and name their column in PortfolioColumns.{field}.");
        }
    }
}
