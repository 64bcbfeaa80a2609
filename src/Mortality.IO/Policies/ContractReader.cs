using Mortality.Valuation;
using static Mortality.IO.PortfolioField;

namespace Mortality.IO;

/// <summary>What remains of a row's contract on the valuation date.</summary>
internal sealed class ContractReader
{
    private const int LifelongTerm = PortfolioCells.LifelongTerm;

    private readonly PortfolioCells cells;
    private readonly LifeReader lives;
    private readonly ProductWords products;
    private readonly Instalments instalments;
    private readonly BenefitReader benefits;
    private readonly PremiumReader premiums;

    public ContractReader(PortfolioCells cells, PortfolioRates rates, LifeReader lives)
    {
        this.cells = cells;
        this.lives = lives;
        products = new(cells);
        instalments = new(cells);
        benefits = new(cells, rates);
        premiums = new(cells, rates, instalments);
    }

    /// <summary>Null if it has run out. <paramref name="elapsed"/> is the years since issue, if they are known.</summary>
    public LifeContract? Read(double? elapsed)
    {
        ProductName product = products.Read();
        ContractKind kind = product.Kind;
        (double wait, double? sinceStart) = Wait(kind, elapsed);
        double deferment = Math.Max(cells.Rounded(wait - (elapsed ?? 0)), 0);
        if (deferment > 0 && kind is ContractKind.Endowment or ContractKind.PureEndowment)
        {
            throw cells.Contradiction(
                Deferment, "An endowment has no deferment. Leave it empty, or correct the product.");
        }

        (double? left, PortfolioField source) = YearsLeft(kind, wait, deferment, elapsed);
        if (left <= TermChecks.SameTime)
        {
            cells.Note("Policies whose term has run out were left out.");
            return null;
        }

        double? years = left is double exact ? TermYears(exact, source, deferment) : null;
        (double amount, int column) = ReadAmount();
        (PaymentFrequency frequency, int factor) = kind == ContractKind.Annuity
            ? instalments.OfAnnuity(column)
            : (PaymentFrequency.Yearly, 1);
        LifeContract contract = Level(product, factor * amount, frequency, years, deferment);
        if (cells.Options.ExactAges && kind == ContractKind.Annuity && deferment == 0)
        {
            cells.Note("The dates of annuities in payment are counted from the valuation date.");
        }

        return WithRider(premiums.Add(benefits.Add(contract, product, factor, sinceStart), elapsed));
    }

    private LifeContract Level(
        ProductName product, double amount, PaymentFrequency frequency, double? years, double deferment)
    {
        int? wholeYears = (int?)years is int whole ? Math.Max(whole, 1) : null;
        LifeContract contract = product.Kind switch
        {
            ContractKind.Term => LifeContract.Term(wholeYears!.Value, amount, (int)deferment),
            ContractKind.WholeLife => LifeContract.WholeLife(amount, (int)deferment),
            ContractKind.Endowment => LifeContract.Endowment(wholeYears!.Value, amount),
            ContractKind.PureEndowment => LifeContract.PureEndowment(wholeYears!.Value, amount),
            _ when product.Lives == LivesCovered.Reversionary =>
                LifeContract.ReversionaryAnnuity(amount, products.Timing(product, frequency)),
            _ => LifeContract.Annuity(amount, wholeYears, (int)deferment, products.Timing(product, frequency)),
        };
        contract = years is double exact && exact != contract.ExactYears ? contract.Lasting(exact) : contract;
        contract = deferment != contract.ExactDeferment ? contract.DeferredBy(deferment) : contract;
        return frequency == PaymentFrequency.Yearly ? contract : contract.Paid(frequency);
    }

    /// <summary>
    /// The years from issue to the start of cover or payments, and from that start to now if they are known.
    /// </summary>
    private (double Wait, double? SinceStart) Wait(ContractKind kind, double? elapsed)
    {
        double? wait = cells.Years(Deferment, LifelongTerm);
        if (wait is null && kind == ContractKind.Annuity && !IsInPayment()
            && cells.Number(StartAge, LifeDates.OldestAge) is double start)
        {
            // The annuity must start at that age on the life's age as it is valued.
            double toStart = start - cells.Rounded(lives.ExactAge(elapsed));
            if (toStart > 0)
            {
                cells.Note(
                    $"Annuities on lives below {Words.Quote(cells.Table.Header[cells[StartAge]!.Value])} are taken "
                    + "to start at that age.");
            }

            wait = Math.Max(toStart + (elapsed ?? 0), 0);
            return (wait.Value, elapsed - wait ?? -toStart);
        }

        return (wait ?? 0, elapsed - (wait ?? 0));
    }

    /// <summary>Whether the status or the product says so, as it may of a pension that began early.</summary>
    private bool IsInPayment() => cells.Has(StartAge)
        && (cells.Word(Status) is "inpayment"
            || cells.Word(Product) is "pensioninpayment" or "annuityinpayment" or "immediateannuity");

    /// <summary>The years until the contract ends, null for life, and the column that tells.</summary>
    private (double? Years, PortfolioField Source) YearsLeft(
        ContractKind kind, double wait, double deferment, double? elapsed)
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

        if (elapsed is null && ((left is not null && source == Term) || (wait > 0 && cells.IsFilled(Deferment))))
        {
            cells.Note("With no date of issue, terms and deferments are counted from the valuation date.");
        }

        return (left, source);
    }

    /// <summary>The years of cover or payments after the deferment.</summary>
    private double TermYears(double left, PortfolioField source, double deferment)
    {
        if (left > AgeGrid.OldestAge)
        {
            throw cells.Error(source, "It is too long for a term in years.");
        }

        if (cells.Options.ExactAges)
        {
            return left - deferment > TermChecks.SameTime
                ? left - deferment
                : throw cells.Contradiction(
                    source, "The contract ends before its deferment does. Correct one of them.");
        }

        if (!double.IsInteger(left))
        {
            cells.Note("Remaining terms are rounded to the nearest year, and to at least one.");
        }

        return Math.Max(cells.Rounded(left) - deferment, 1);
    }

    private double? Years(PortfolioField field) => cells.YearsOrLife(field);

    /// <summary>Insurances and annuities often have a column each, so the amount is whichever the row fills.</summary>
    private (double Amount, int Column) ReadAmount()
    {
        (double? amount, int source) = (null, cells[Amount]!.Value);
        foreach (int column in cells.All(Amount))
        {
            // A "monthly pension" beside the yearly one says the same again.
            bool repeats = amount > 0 && instalments.IsForPartOfAYear(column);
            if (!repeats && cells.Money(column) is double value && (amount is null || value > 0))
            {
                (amount, source) = amount > 0 && value != amount
                    ? throw cells.Table.Error(column, $"The row has another amount in {Words.Quote(cells.Table.Header[source])}. Set PortfolioColumns.Amount.")
                    : (value, column);
            }
        }

        return amount is double found
            ? (found, source)
            : throw cells.Table.Error(source, "Every policy needs a sum assured or a yearly annuity.");
    }

    private LifeContract WithRider(LifeContract contract) => cells.Money(cells[RiderAmount]) is not (> 0 and double amount) ? contract
        : (cells.Text(RiderCause) ?? cells.Options.RiderCause) is string cause && !string.IsNullOrWhiteSpace(cause) ? contract.WithRider(cause, amount)
        : throw cells.Error(RiderAmount, "The rider has no cause. Set PortfolioReadOptions.RiderCause, or give a column of causes.");
}
