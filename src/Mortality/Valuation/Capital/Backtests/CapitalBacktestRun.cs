using Mortality.Models;

namespace Mortality.Valuation;

/// <summary>What was known at the start of a year.</summary>
/// <param name="Population">The fit to the years before.</param>
/// <param name="Quantiles">For each book, the loss at any level.</param>
/// <param name="Warnings">What the simulation warned of.</param>
internal sealed record BacktestForecast(
    Population Population, Func<double, double>[] Quantiles, IReadOnlyList<MortalityWarning> Warnings);

/// <summary>
/// Rolls a <see cref="CapitalBacktest"/> over the years of one population, and finds what each year cost.
/// </summary>
internal sealed class CapitalBacktestRun
{
    /// <summary>
    /// A book within this part of the population's size counts as the population, whose size drifts from year to year.
    /// </summary>
    private const double SameSize = 0.2;

    private readonly CapitalBacktest settings;
    private readonly BacktestBook[] books;
    private readonly MortalityData data;
    private readonly int seed;
    private readonly List<CapitalYear> rows = [];
    private readonly List<string> notes = [];
    private readonly List<MortalityWarning> warnings = [];

    public CapitalBacktestRun(CapitalBacktest settings, IEnumerable<BacktestBook> books, MortalityData data, int seed)
    {
        ArgumentNullException.ThrowIfNull(books);
        ArgumentNullException.ThrowIfNull(data);
        this.settings = settings;
        this.books = [.. books];
        this.data = data;
        this.seed = seed;
        int names = this.books.Select(book => book?.Name).OfType<string>().Distinct().Count();
        if (names == 0 || names < this.books.Length)
        {
            throw new ArgumentException(
                "Give one or more books, with none null and each under its own name.", nameof(books));
        }
    }

    /// <summary>Sets the capital for the books at the end of the past, on a forecast of so many years.</summary>
    public delegate BacktestForecast Predict(MortalityData past, Portfolio[] portfolios, int years);

    public CapitalRecord Record(Predict predict, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        int[] years = TestedYears();
        foreach ((int done, int year) in years.Index())
        {
            cancellationToken.ThrowIfCancellationRequested();
            try
            {
                AddYear(year, predict, cancellationToken);
            }
            catch (ConvergenceException failure) when (rows.Count > 0 || year != years[^1])
            {
                warnings.Add(new(Invariant($"{year} is left out, because a fit failed. {failure.Message}")));
            }

            progress?.Report((done + 1.0) / years.Length);
        }

        return new(settings.Level, settings.IntervalLevel, rows, notes, warnings);
    }

    private int[] TestedYears()
    {
        bool IsObserved(int year) =>
            data.Years.Contains(year) && data.Ages.All(group => data.Rates.HasRate(group.Start, year));

        int first = data.Years.First + settings.FitYears;
        int[] asked = settings.Years is YearRange range ? [.. range] : [.. data.Years.Where(year => year >= first)];
        int[] years = [.. asked.Where(year => year >= first && IsObserved(year))];
        if (years.Length == 0)
        {
            throw new ArgumentException(
                $"The data for {data.Years} has no year to test: one needs a rate at every age and "
                + Invariant($"{settings.FitYears} years ")
                + "before it. Lower FitYears, choose other Years, or select ages with no missing cell.");
        }

        if (years.Length < asked.Length)
        {
            notes.Add(
                $"Left out, for a missing rate or too few years before: {string.Join(", ", asked.Except(years))}.");
        }

        return years;
    }

    private void AddYear(int year, Predict predict, CancellationToken cancellationToken)
    {
        MortalityData past = data.SelectYears(year - settings.FitYears, year - 1);
        MortalityData longer = data.SelectYears(past.Years.First, year);
        Portfolio[] portfolios = Array.ConvertAll(books, book => book.After(past));
        BacktestForecast forecast = predict(past, portfolios, portfolios.Max(book => book.YearsNeeded(past.Ages)));

        MortalityRates revised = forecast.Population.Revised(
            data.Rates.SelectYears(year, year), longer, afresh: true, cancellationToken);
        var opening = new ValuationBasis(forecast.Population.Central, settings.Interest);
        var closing = new ValuationBasis(revised, settings.Interest);
        double tail = (1 - settings.IntervalLevel) / 2;
        foreach ((BacktestBook book, Portfolio portfolio, Func<double, double> quantile)
            in books.Zip(portfolios, forecast.Quantiles))
        {
            double provisions = portfolio.Value(opening).Provisions;
            double loss = portfolio.Value(closing).Provisions - provisions + OwnDeaths(book, portfolio, opening);
            rows.Add(
                new(book.Name, year, provisions, quantile(settings.Level), quantile(tail), quantile(1 - tail), loss));
        }

        warnings.AddRange([.. longer.Warnings, .. forecast.Warnings]);
    }

    /// <summary>
    /// What the book's own deaths add to the population's, if it is a random sample of the population.
    /// </summary>
    /// <remarks>
    /// The observed rates hold the part n / N of a sample's variance, so the other 1 - n / N is drawn.
    /// </remarks>
    private double OwnDeaths(BacktestBook book, Portfolio portfolio, ValuationBasis basis)
    {
        var risk = new BookRisk(portfolio, basis, pandemic: null);
        double share = risk.ShareOfPopulation(data, basis.Year);
        if (share > 1 + SameSize)
        {
            notes.Add($"\"{book}\" is larger than the population, whose deaths are noisier than its own would be, "
                + "so the test is harsh.");
        }

        if (share > 1 - SameSize)
        {
            return 0;
        }

        notes.Add($"\"{book}\" is smaller than the population, so its own random deaths are simulated.");
        Span<double> loss = [0];
        risk.Deaths.Draw(risk.Ratios(basis), loss, CapitalStreams.Backtest.For(seed, rows.Count));
        return Math.Sqrt(1 - share) * loss[0];
    }
}
