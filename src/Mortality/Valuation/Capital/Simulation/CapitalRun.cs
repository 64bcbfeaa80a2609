using Mortality.Numerics;

namespace Mortality.Valuation;

/// <summary>The simulated one-year losses of one book, with the part that each source has in each.</summary>
internal sealed class CapitalRun
{
    private readonly int repeats;

    /// <summary>By source, the loss in each outcome. The outcomes of a path are together.</summary>
    private readonly double[][] parts;

    private int[] paths = [];

    private CapitalRun(MovingBook book, Futures futures)
    {
        Book = book;
        Futures = futures;
        repeats = Outcomes.RepeatsFor(Options.Paths);
        long values = (long)Options.Paths * repeats * Enum.GetValues<CapitalSource>().Length;
        Options.Limits.CheckValues(values, Invariant($"{Options.Paths:N0} paths"), nameof(Options.Paths));
        parts = Array.ConvertAll(Enum.GetValues<CapitalSource>(), _ => new double[Options.Paths * repeats]);
    }

    public MovingBook Book { get; }

    public Futures Futures { get; }

    public CapitalOptions Options => Futures.Options;

    public Outcomes Losses => field ??= OutcomesOf(Enum.GetValues<CapitalSource>());

    /// <summary>Runs several books on the same paths, so that each refit is made once.</summary>
    public static CapitalRun[] Of(
        IEnumerable<MovingBook> books,
        Futures futures,
        IProgress<double>? progress,
        CancellationToken cancellationToken)
    {
        CapitalRun[] runs = [.. books.Select(book => new CapitalRun(book, futures))];
        int[] paths = futures.Revise(
            (path, future) => Array.ForEach(runs, run => run.Add(path, future)), progress, cancellationToken);
        Array.ForEach(runs, run => run.paths = paths);
        return runs;
    }

    /// <summary>The losses from some of the sources, on the paths whose refit succeeded.</summary>
    public Outcomes OutcomesOf(params CapitalSource[] sources)
    {
        var sums = new double[paths.Length * repeats];
        foreach (CapitalSource source in sources)
        {
            for (int place = 0; place < sums.Length; place++)
            {
                sums[place] += Part(source, place);
            }
        }

        return new(sums, repeats, Options.Seed);
    }

    /// <summary>The path of the outcome at a place of <see cref="Losses"/>.</summary>
    public int PathOf(int place) => paths[place / repeats];

    public double Part(CapitalSource source, int place) =>
        parts[(int)source][PathOf(place) * repeats + place % repeats];

    public double LevelOf(int path) => MovingBook.DrawLevel(Options, CapitalStreams.Level.For(Options, path));

    private Span<double> Of(CapitalSource source, int path) => parts[(int)source].AsSpan(path * repeats, repeats);

    private void Add(int path, MortalityRates[] future)
    {
        double level = LevelOf(path);
        ValuationBasis basis = Book.BasisOn(future, level);
        double loss = Book.Loss(basis);

        // The level's part is valued alone, and next year's rates by the sums at risk. The refit has what is left.
        double ofLevel = level == 1 ? 0 : Book.Loss(Book.BasisAt(level));
        double ofYear = Futures.Years == 1 ? loss - ofLevel : Book.Risk.LossFromRates(basis, level);
        Of(CapitalSource.Level, path).Fill(ofLevel);
        Of(CapitalSource.YearlyFactors, path).Fill(ofYear);
        Of(CapitalSource.Trend, path).Fill(loss - ofLevel - ofYear);
        AddDeaths(path, Book.Risk.Ratios(basis));
    }

    private void AddDeaths(int path, double[] ratios)
    {
        RandomStream deaths = CapitalStreams.BookDeaths.For(Options, path);
        Span<double> random = Of(CapitalSource.RandomDeaths, path);
        Book.Risk.Deaths.Draw(ratios, random, deaths);
        if (Options.Pandemic is not Pandemic pandemic)
        {
            return;
        }

        RandomStream pandemics = CapitalStreams.Pandemics.For(Options, path);
        for (int repeat = 0; repeat < repeats; repeat++)
        {
            if (pandemic.DrawSeverity(pandemics) is > 0 and var severity)
            {
                Of(CapitalSource.Catastrophe, path)[repeat] = Book.Risk.PandemicLoss(severity, ratios);
                Book.Risk.Deaths.Draw(Book.Risk.InPandemic(severity, ratios), random.Slice(repeat, 1), deaths);
            }
        }
    }
}
