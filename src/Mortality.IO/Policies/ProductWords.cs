using Mortality.Valuation;

namespace Mortality.IO;

/// <summary>What the name of a product means. A name with any word that may change the payments, such as "decreasing" or "joint", is left
/// to the caller.</summary>
internal sealed class ProductWords(PortfolioCells cells)
{
    private static readonly string[] Fillers = ["insurance", "assurance", "policy", "level"];

    private readonly Dictionary<string, (ContractKind Kind, AnnuityTiming? Timing)> seen = [];

    public (ContractKind Kind, AnnuityTiming Timing) Read()
    {
        (ContractKind kind, AnnuityTiming? timing) = cells.Options.Kind is ContractKind all ? (all, null) : Meaning(cells.Text(PortfolioField.Product) ?? "");
        if (kind == ContractKind.Annuity && timing is null)
        {
            cells.Note(cells.Options.AnnuityTiming == AnnuityTiming.Due
                ? "Annuities are taken as paid yearly in advance. See PortfolioReadOptions.AnnuityTiming."
                : "Annuities are taken as paid yearly in arrears. See PortfolioReadOptions.AnnuityTiming.");
        }

        return (kind, timing ?? cells.Options.AnnuityTiming);
    }

    private (ContractKind Kind, AnnuityTiming? Timing) Meaning(string text) => seen.TryGetValue(text, out (ContractKind, AnnuityTiming?) known)
        ? known
        : seen[text] = cells.Options.Products.TryGetValue(text, out ContractKind given) ? (given, null) : Parse(text);

    /// <summary>To an insurer an "immediate annuity" is one that is not deferred, so that name does not settle the timing.</summary>
    private (ContractKind Kind, AnnuityTiming? Timing) Parse(string text) =>
        Fillers.Aggregate(Words.Key(text), (key, filler) => key.Replace(filler, "", StringComparison.Ordinal)) switch
        {
            "term" or "termlife" or "temporary" => (ContractKind.Term, null),
            "wholelife" or "wholeoflife" or "wl" or "wol" => (ContractKind.WholeLife, null),
            "endowment" => (ContractKind.Endowment, null),
            "pureendowment" => (ContractKind.PureEndowment, null),
            "annuity" or "lifeannuity" or "wholelifeannuity" or "immediateannuity" or "annuityinpayment" or "pension" or "pensioninpayment" =>
                (ContractKind.Annuity, null),
            "annuitydue" or "lifeannuitydue" or "annuityinadvance" => (ContractKind.Annuity, AnnuityTiming.Due),
            "annuityimmediate" or "annuityinarrears" or "annuityinarrear" => (ContractKind.Annuity, AnnuityTiming.Immediate),
            "deferredannuity" or "deferredpension" => cells.Has(PortfolioField.Deferment)
                ? (ContractKind.Annuity, null)
                : throw cells.Error(PortfolioField.Product, "No column gives the years of deferment. Set PortfolioColumns.Deferment."),
            _ => throw cells.Error(PortfolioField.Product,
                "It must be term, whole life, endowment, pure endowment or annuity, or be given in PortfolioReadOptions.Products."),
        };
}
