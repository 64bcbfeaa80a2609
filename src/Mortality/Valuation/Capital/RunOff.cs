using Mortality.Numerics;

namespace Mortality.Valuation;

/// <summary>The present value of all a book's future payments, over whole simulated paths of mortality.</summary>
/// <remarks>
/// Each path runs to the end of the contracts, with the book's level and any pandemics drawn too. Given the path, the
/// lifetimes add a normal error with the variance that they have on the central basis.
/// </remarks>
public sealed class RunOff
{
    /// <summary>
    /// Next year's deaths this skewed mean that a few claims matter, so a normal error has too thin a tail.
    /// </summary>
    private const double NotableSkewness = 1;

    /// <summary>Paths are held in memory this many at a time.</summary>
    private const int Batch = 32;

    private readonly Outcomes values;
    private readonly string title;

    internal RunOff(MovingBook book, Futures futures, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        CapitalOptions options = futures.Options;
        int repeats = Outcomes.RepeatsFor(options.Paths);
        double lifetimes = Math.Sqrt(LifetimeVariance.Of(book.Portfolio, book.Basis));
        var drawn = new double[options.Paths * repeats];
        int done = 0;
        foreach (MortalityRates[][] batch in futures.WholePaths().Chunk(Batch))
        {
            ParallelLoop.For(batch.Length, i => Value(done + i, batch[i]), cancellationToken);
            done += batch.Length;
            progress?.Report((double)done / options.Paths);
        }

        values = new(drawn, repeats, options.Seed);
        title = $"Run-off, {futures.ModelName}: {book.Basis}";
        Provisions = book.Opening.Provisions;
        Warnings = book.Warnings;
        Notes = ValueList.Of([.. book.Opening.Assumptions, .. book.Notes, .. Findings(book, futures)]);

        void Value(int path, MortalityRates[] future)
        {
            RandomStream random = CapitalStreams.RunOff.For(options, path);
            ValuationBasis basis = book.BasisOn(future, MovingBook.DrawLevel(options, random));
            if (options.Pandemic is Pandemic pandemic)
            {
                double[] severities = [.. Enumerable.Range(0, futures.Years)
                    .Select(_ => pandemic.DrawSeverity(random))];
                basis = basis.MapRates(
                    (rates, _) => RateChanges.WithPandemics(rates, book.Basis.Year, pandemic, severities));
            }

            double expected = book.Value(basis);
            for (int repeat = 0; repeat < repeats; repeat++)
            {
                drawn[path * repeats + repeat] = expected + lifetimes * random.NextNormal();
            }
        }
    }

    /// <summary>The present value on the central basis.</summary>
    public double Provisions { get; }

    /// <summary>The mean present value over the paths.</summary>
    public double Mean => values.Mean;

    /// <summary>The standard deviation of the present value.</summary>
    public double StandardDeviation => values.StandardDeviation;

    /// <summary>What the values assume or leave out.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>What the data, the fit or the basis warned of, at the ages and years that the book uses.</summary>
    public IReadOnlyList<MortalityWarning> Warnings { get; }

    /// <summary>
    /// The present value that is not exceeded with probability <paramref name="level"/>, from 0 to 1.
    /// </summary>
    public double PresentValue(double level) => values.Quantile(level).Value;

    /// <summary>What that present value needs beyond the provisions.</summary>
    public double ValueAtRisk(double level) => PresentValue(level) - Provisions;

    /// <summary>The sampling error of <see cref="PresentValue"/> and of <see cref="ValueAtRisk"/>.</summary>
    public double StandardError(double level) => values.Quantile(level).StandardError;

    /// <summary>Five quantiles of the present value.</summary>
    public override string ToString()
    {
        var table = new TextTable(title, "", "present value", "over provisions", "standard error");
        table.Add("provisions", Money.Show(Provisions));
        foreach (double level in (double[])[0.005, 0.05, 0.5, 0.95, 0.995])
        {
            table.Add(
                Invariant($"{100 * level:G4}%"),
                Money.Show(PresentValue(level)),
                Money.Show(ValueAtRisk(level)),
                Money.Show(StandardError(level)));
        }

        return table.ToString(Notes.Concat(Warnings.Lines()));
    }

    private static IEnumerable<string> Findings(MovingBook book, Futures futures)
    {
        if (futures.Options.Pandemic is Pandemic pandemic)
        {
            yield return $"The paths include {pandemic}.";
        }

        if (LifetimeVariance.IsSampled(book.Portfolio))
        {
            yield return Invariant(
                $"The variance of the lifetimes is from a sample of {LifetimeVariance.SampleSize} policies, by size.");
        }

        if (futures.Populations.Length > 1)
        {
            yield return "The sexes' paths are paired by rank, so a good future for one is as good for the other.";
        }

        if (Math.Abs(book.Risk.Deaths.Skewness) > NotableSkewness)
        {
            yield return "A few lives or large policies dominate this book. "
                + "Its lifetimes are taken to add a normal error, so the far quantiles are rough.";
        }
    }
}
