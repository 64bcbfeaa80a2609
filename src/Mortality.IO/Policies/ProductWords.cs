using Mortality.Valuation;

namespace Mortality.IO;

/// <summary>What the name of a product says about its contract.</summary>
internal sealed record ProductName(ContractKind Kind, AnnuityTiming? Timing = null)
{
    public LivesCovered Lives { get; init; }

    public bool IsDecreasing { get; init; }
}

/// <summary>
/// What the name of a product means. A name with an unknown word, which may change the payments, is left to the caller.
/// </summary>
internal sealed class ProductWords(PortfolioCells cells)
{
    public const string NoFall = "Nothing says how the cover falls. Give the loan's interest in a column named as "
        + "PortfolioColumns.LoanRate, or to value it as level, give the name in PortfolioReadOptions.Products.";

    private static readonly string[] Fillers = ["insurance", "assurance", "policy", "level"];

    /// <summary>The words for the lives covered, each before any that it starts with.</summary>
    private static readonly (string Key, LivesCovered Lives)[] LivesWords =
    [
        ("jointlifelastsurvivor", LivesCovered.LastSurvivor), ("jointlifeseconddeath", LivesCovered.LastSurvivor),
        ("lastsurvivor", LivesCovered.LastSurvivor), ("seconddeath", LivesCovered.LastSurvivor),
        ("jointlifefirstdeath", LivesCovered.JointLife), ("jointlives", LivesCovered.JointLife),
        ("jointlife", LivesCovered.JointLife), ("joint", LivesCovered.JointLife),
        ("firstdeath", LivesCovered.JointLife),
        ("reversionary", LivesCovered.Reversionary), ("singlelife", LivesCovered.OneLife),
        ("onelife", LivesCovered.OneLife),
    ];

    private readonly Dictionary<string, ProductName> seen = [];
    private readonly ProductName? common = cells.Options.Kind is ContractKind kind ? new(kind) : null;

    /// <summary>The row's product, with the lives that a column of its own gives.</summary>
    public ProductName Read()
    {
        ProductName product = common ?? Meaning(cells.Text(PortfolioField.Product) ?? "");
        PortfolioField source = PortfolioField.Product;
        if (cells.Word(PortfolioField.Lives) is string word)
        {
            source = PortfolioField.Lives;
            LivesCovered lives = LivesOf(word);
            product = product.Lives == LivesCovered.OneLife || product.Lives == lives
                ? product with { Lives = lives }
                : throw cells.Contradiction(source, "The product's name covers other lives. Correct one of them.");
        }

        return product.Lives != LivesCovered.Reversionary || product.Kind == ContractKind.Annuity
            ? product
            : throw cells.Contradiction(
                source, "Only an annuity is reversionary. Correct the product, or the lives covered.");
    }

    /// <summary>When the row's annuity is paid: as its column says, or its name, or else the options.</summary>
    public AnnuityTiming Timing(ProductName product, PaymentFrequency frequency)
    {
        AnnuityTiming? stated = cells.Word(PortfolioField.Timing) switch
        {
            null => product.Timing,
            "advance" or "inadvance" or "due" or "adv" => AnnuityTiming.Due,
            "arrears" or "inarrears" or "arrear" or "arr" or "immediate" => AnnuityTiming.Immediate,
            _ => throw cells.Error(PortfolioField.Timing, "It must be in advance or in arrears."),
        };
        if (product.Timing is not null && stated != product.Timing)
        {
            throw cells.Contradiction(
                PortfolioField.Timing, "The product's name says the opposite. Correct one of them.");
        }

        if (stated is null && frequency != PaymentFrequency.Continuous)
        {
            string often = frequency == PaymentFrequency.Yearly ? "yearly " : "";
            string when = cells.Options.AnnuityTiming == AnnuityTiming.Due ? "advance" : "arrears";
            cells.Note($"Annuities are taken as paid {often}in {when}. See PortfolioReadOptions.AnnuityTiming.");
        }

        return stated ?? cells.Options.AnnuityTiming;
    }

    private LivesCovered LivesOf(string word) => word switch
    {
        "single" or "s" or "sl" or "no" or "n" or "false" => LivesCovered.OneLife,
        "j" or "jl" or "yes" or "y" or "true" => LivesCovered.JointLife,
        _ when Array.Find(LivesWords, known => known.Key == word) is { Key: not null } found => found.Lives,
        _ => throw cells.Error(PortfolioField.Lives, "It must be single, joint life, last survivor or reversionary."),
    };

    private ProductName Meaning(string text) => seen.TryGetValue(text, out ProductName? known)
        ? known
        : seen[text] = cells.Options.Products.TryGetValue(text, out ContractKind given) ? new(given) : Parse(text);

    private ProductName Parse(string text)
    {
        string key = Fillers.Aggregate(
            Words.Key(text), (name, filler) => name.Replace(filler, "", StringComparison.Ordinal));
        (string? words, LivesCovered lives) = Array.Find(
            LivesWords, known => key.Contains(known.Key, StringComparison.Ordinal));
        key = words is null ? key : key.Replace(words, "", StringComparison.Ordinal);
        bool isDecreasing = key is "decreasingterm" or "decreasing" or "mortgage" or "mortgageprotection" or "dta";
        if (isDecreasing && cells.All(PortfolioField.LoanRate, PortfolioField.Schedule, PortfolioField.Increase) is [])
        {
            throw cells.Contradiction(PortfolioField.Product, NoFall);
        }

        (ContractKind kind, AnnuityTiming? timing) = KindOf(isDecreasing ? "term" : key);
        return new(kind, timing) { Lives = lives, IsDecreasing = isDecreasing };
    }

    /// <summary>To an insurer an "immediate annuity" is one that is not deferred, so that name does not settle the timing.</summary>
    private (ContractKind Kind, AnnuityTiming? Timing) KindOf(string key) =>
        key switch
        {
            "term" or "termlife" or "temporary" => (ContractKind.Term, null),
            "wholelife" or "wholeoflife" or "wl" or "wol" => (ContractKind.WholeLife, null),
            "endowment" => (ContractKind.Endowment, null),
            "pureendowment" => (ContractKind.PureEndowment, null),
            "annuity" or "lifeannuity" or "wholelifeannuity" or "immediateannuity" or "annuityinpayment" or "pension" or "pensioninpayment" =>
                (ContractKind.Annuity, null),
            "annuitydue" or "lifeannuitydue" or "annuityinadvance" => (ContractKind.Annuity, AnnuityTiming.Due),
            "annuityimmediate" or "annuityinarrears" or "annuityinarrear" => (ContractKind.Annuity, AnnuityTiming.Immediate),
            "deferredannuity" or "deferredpension" =>
                cells.Has(PortfolioField.Deferment) || cells.Has(PortfolioField.StartAge)
                ? (ContractKind.Annuity, null)
                : throw cells.Error(
                    PortfolioField.Product,
                    "No column gives the years of deferment. Set PortfolioColumns.Deferment or StartAge."),
            _ => throw cells.Error(PortfolioField.Product,
                "It must be term, whole life, endowment, pure endowment or annuity, or be given in PortfolioReadOptions.Products."),
        };
}
