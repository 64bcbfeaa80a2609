using Mortality.Models;
using Mortality.Numerics;

namespace Mortality.Valuation;

/// <summary>
/// Tries capital on real years. For each, it fits the years before, sets the capital, and then finds the loss.
/// </summary>
/// <remarks>
/// The loss is the book's value on the year's observed rates, followed by the forecast of a full fit to the same years
/// and that one, less the opening provisions.
/// </remarks>
public sealed record CapitalBacktest
{
    /// <summary>The years in each fit; 20 by default.</summary>
    public int FitYears { get; init => field = Require.AtLeast(value, 3, nameof(FitYears)); } = 20;

    /// <summary>The years at risk; null, the default, for all that have <see cref="FitYears"/> before them.</summary>
    /// <remarks>Those that the data cannot test are left out, with a note.</remarks>
    public YearRange? Years { get; init; }

    /// <summary>The level of the capital; 0.995 by default.</summary>
    public double Level { get; init => field = Require.Level(value, nameof(Level)); } = 0.995;

    /// <summary>The probability of the central interval for the loss; 0.9 by default.</summary>
    public double IntervalLevel { get; init => field = Require.Level(value, nameof(IntervalLevel)); } = 0.9;

    /// <summary>The interest from the start of each year; 2% by default.</summary>
    public YieldCurve Interest
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(Interest));
    } = YieldCurve.Flat(0.02);

    /// <summary>
    /// The record of <see cref="Valuation.OneYearCapital"/>. The books share each year's paths and refits.
    /// </summary>
    /// <param name="books">One or more books.</param>
    /// <param name="model">Any model.</param>
    /// <param name="data">The population.</param>
    /// <param name="options">Each year adds its number to the seed.</param>
    /// <param name="progress">Receives the part of the work done, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ArgumentException">
    /// No year can be tested, or a book cannot be valued on the data's ages.
    /// </exception>
    public CapitalRecord OneYearCapital(
        IEnumerable<BacktestBook> books,
        IMortalityModel model,
        MortalityData data,
        CapitalOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        CapitalOptions settings = options ?? new();
        return new CapitalBacktestRun(this, books, data, settings.Seed).Record(Predict, progress, cancellationToken);

        BacktestForecast Predict(MortalityData past, Portfolio[] portfolios, int years)
        {
            var futures = new Futures(
                model, [past], years, settings with { Seed = settings.Seed + past.Years.Last }, cancellationToken);
            ValuationBasis basis = futures.CentralBasis(Interest);
            CapitalRun[] runs = CapitalRun.Of(
                portfolios.Select(book => new MovingBook(book, basis, futures)), futures, null, cancellationToken);
            return new(futures.Populations[0], [.. runs.Select(Quantiles)], futures.Warnings);
        }

        static Func<double, double> Quantiles(CapitalRun run) => level => run.Losses.Quantile(level).Value;
    }

    /// <summary>The record of <see cref="Valuation.OneYearLoss"/>, the additive model's exact distribution.</summary>
    /// <param name="books">One or more books.</param>
    /// <param name="model">The additive model's settings.</param>
    /// <param name="data">The population.</param>
    /// <param name="options">They may have neither a <c>Year</c> nor <c>AdjustRates</c>.</param>
    /// <param name="progress">Receives the part of the work done, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ArgumentException">
    /// No year can be tested, or a book cannot be valued on the data's ages.
    /// </exception>
    public CapitalRecord OneYearLoss(
        IEnumerable<BacktestBook> books,
        AdditiveModel model,
        MortalityData data,
        OneYearOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        OneYearOptions settings = options ?? new();
        if (settings.Year is not null || settings.AdjustRates is not null)
        {
            throw new ArgumentException(
                "A backtest values each year on the model's own rates. Leave Year and AdjustRates unset.",
                nameof(options));
        }

        return new CapitalBacktestRun(this, books, data, settings.Seed).Record(Predict, progress, cancellationToken);

        BacktestForecast Predict(MortalityData past, Portfolio[] portfolios, int years)
        {
            var population = new Population(model, past, years, cancellationToken);
            return new(population, [.. portfolios.Select(book => Quantiles(book, (AdditiveFit)population.Fit))], []);
        }

        Func<double, double> Quantiles(Portfolio book, AdditiveFit fit) =>
            book.OneYearLoss(fit, Interest, settings, null, cancellationToken).Distribution.ValueAtRisk;
    }

    /// <summary>The settings, in the invariant culture.</summary>
    public override string ToString() => RecordText.Of(this, PrintMembers);
}
