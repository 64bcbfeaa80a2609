using Mortality.Numerics;

namespace Mortality.Valuation;

/// <summary>A portfolio on its opening basis, which moves in proportion to the population's rates.</summary>
internal sealed class MovingBook
{
    private readonly Population[] populations;

    public MovingBook(Portfolio portfolio, ValuationBasis basis, Futures futures)
    {
        Portfolio = portfolio;
        Basis = basis;
        populations = futures.Populations;
        Opening = portfolio.Value(basis);
        Risk = new(portfolio, basis, futures.Options.Pandemic);
        futures.Options.Pandemic?.RequireCauseAmong(populations[0].Data.Layout.Causes, Risk.Causes);
    }

    public Portfolio Portfolio { get; }

    public ValuationBasis Basis { get; }

    public PortfolioValue Opening { get; }

    public BookRisk Risk { get; }

    /// <summary>
    /// Those of the basis, and those of the model that moves it, which a basis that the user gave does not carry.
    /// </summary>
    public IReadOnlyList<MortalityWarning> Warnings => field ??= Opening.Warnings
        .Concat(populations
            .Where(sex => sex.Central != Basis.RatesOf(Sex.Female) && sex.Central != Basis.RatesOf(Sex.Male))
            .SelectMany(sex => sex.Central.Warnings)
            .Where(BearsOnBook))
        .Once();

    /// <summary>How the population's changes reach a basis with other years or ages.</summary>
    public IEnumerable<string> Notes
    {
        get
        {
            int next = populations[0].Central.Years.First;
            if (Basis.Year != next)
            {
                yield return Invariant(
                    $"The basis starts in {Basis.Year}, and moves as the model's rates do from {next}.");
            }

            foreach (AgeGrid ages in populations.Select(sex => sex.Data.Ages).Distinct())
            {
                if (Risk.Classes.Any(lives => !ages.Covers(lives.Age)))
                {
                    yield return $"Lives outside the data's ages ({ages}) move with its nearest age group.";
                }
            }
        }
    }

    /// <summary>A lognormal factor with mean 1 for the book's true level over its measured one.</summary>
    public static double DrawLevel(CapitalOptions options, RandomStream random)
    {
        double deviation = options.LevelUncertainty;
        return Math.Exp(deviation * random.NextNormal() - deviation * deviation / 2);
    }

    /// <summary>
    /// The basis if each population has the rates of <paramref name="future"/> in place of its central forecast.
    /// </summary>
    public ValuationBasis BasisOn(MortalityRates[] future, double level) => Basis.MapRates((rates, sex) =>
    {
        int i = sex == Sex.Male ? populations.Length - 1 : 0;
        return RateChanges.Moved(rates, Basis.Year, populations[i].Central, future[i], level);
    });

    /// <summary>The basis on the central forecast, at another level.</summary>
    public ValuationBasis BasisAt(double level) => BasisOn(Array.ConvertAll(populations, sex => sex.Central), level);

    public double Value(ValuationBasis basis) => Portfolio.Value(basis).Provisions;

    /// <summary>The expected loss if <paramref name="basis"/> holds in place of the opening one.</summary>
    /// <remarks>
    /// A provision is the expected payments of a year plus the provisions after it, so no other term is needed.
    /// </remarks>
    public double Loss(ValuationBasis basis) => Value(basis) - Opening.Provisions;

    private bool BearsOnBook(MortalityWarning warning) =>
        Risk.Classes.Any(lives => warning.BearsOnAges(lives.Age, lives.Age + populations[0].Central.Years.Count - 1));
}
