using Mortality.Models;
using Mortality.Numerics;

namespace Mortality.Valuation;

/// <summary>
/// The simulated futures of one population, or of women and men together. Any number of books can share them.
/// </summary>
internal sealed class Futures
{
    private readonly List<string> notes = [];
    private readonly List<MortalityWarning> warnings = [];

    /// <summary>Next year's rates, by population and path.</summary>
    private readonly MortalityRates[][] nextYears;

    public Futures(
        IMortalityModel model,
        MortalityData[] data,
        int years,
        CapitalOptions options,
        CancellationToken cancellationToken)
    {
        int paths = options.Limits.CheckPaths(options.Paths, nameof(options.Paths));
        long kept = Outcomes.SizeFor(paths) + paths * data.Sum(sex => (long)sex.Ages.Count * sex.Causes.Count);
        options.Limits.CheckValues(kept, Invariant($"{paths:N0} paths"), nameof(options.Paths));

        Options = options;
        Years = years;
        ModelName = model.Name;
        Populations = Array.ConvertAll(data, sex => new Population(model, sex, years, cancellationToken));
        nextYears = [.. Populations.Select((sex, i) => sex.Simulate(1, paths, SeedOf(i)).ToArray())];
        if (Populations is [Population female, Population male])
        {
            double correlation = SexPairing.Correlation(female.Data, male.Data);
            int[] partners = SexPairing.Partners(
                Array.ConvertAll(nextYears[0], female.ExpectedDeaths),
                Array.ConvertAll(nextYears[1], male.ExpectedDeaths),
                correlation,
                CapitalStreams.Pairing.For(options, 0));
            nextYears[1] = Array.ConvertAll(partners, partner => nextYears[1][partner]);
            notes.Add(Invariant($"Next year's mortality of women and of men has a correlation of {correlation:F2}."));
        }

        if (Array.Exists(nextYears, drawn => drawn.All(path => path.RateCells.SequenceEqual(drawn[0].RateCells))))
        {
            warnings.Add(new($"The paths of \"{ModelName}\" are all alike, so the capital has no risk in the "
                + "death rates. Use a model that simulates them."));
        }
    }

    public CapitalOptions Options { get; }

    public string ModelName { get; }

    /// <summary>The length of every future.</summary>
    public int Years { get; }

    /// <summary>The one population, or the women and then the men.</summary>
    public Population[] Populations { get; }

    public IReadOnlyList<string> Notes => notes;

    public IReadOnlyList<MortalityWarning> Warnings => warnings;

    /// <summary>The central forecast as a basis.</summary>
    public ValuationBasis CentralBasis(YieldCurve interest) => Populations is [Population female, Population male]
        ? new(female.Central, male.Central, interest)
        : new(Populations[0].Central, interest);

    /// <summary>For each population, next year's rates on a path and then the forecast of the refit.</summary>
    public MortalityRates[] Revised(int path, CancellationToken cancellationToken)
    {
        RandomStream random = CapitalStreams.NationalDeaths.For(Options, path);
        return [.. Populations.Select((sex, i) =>
            sex.Revised(
                nextYears[i][path], sex.WithDeathsAt(nextYears[i][path], random), afresh: false, cancellationToken))];
    }

    /// <summary>
    /// Hands each path's revised rates to <paramref name="use"/>, on many threads, and returns the paths that had them.
    /// </summary>
    /// <exception cref="InvalidOperationException">Most of the refits failed.</exception>
    public int[] Revise(
        Action<int, MortalityRates[]> use, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        var failures = new Exception?[Options.Paths];
        var laterRates = new double[Options.Paths];
        var gate = new Lock();
        int done = 0;
        ParallelLoop.For(Options.Paths, Step, cancellationToken);

        int[] kept = [.. Enumerable.Range(0, Options.Paths).Where(path => failures[path] is null)];
        Report([.. failures.OfType<Exception>()]);
        if (Years > 1 && kept.All(path => laterRates[path] == laterRates[kept[0]]))
        {
            warnings.Add(new($"Next year's deaths do not change the forecast of \"{ModelName}\", "
                + "so the capital has no trend risk. "
                + Invariant($"Check that {Populations[0].Central.Years.First} is not among its ExcludedYears.")));
        }

        return kept;

        void Step(int path)
        {
            MortalityRates[]? future = null;
            try
            {
                future = Revised(path, cancellationToken);
            }
            catch (Exception failure)
                when (failure is ArgumentException or InvalidOperationException or ArithmeticException)
            {
                failures[path] = failure;
            }

            if (future is not null)
            {
                Layout layout = future[0].Layout;
                laterRates[path] = layout.SumCauses(future[0].RateCells, layout.PlaneSize - 1);
                use(path, future);
            }

            lock (gate)
            {
                progress?.Report((double)++done / Options.Paths);
            }
        }
    }

    /// <summary>Futures that are random in every year, made as they are read.</summary>
    /// <remarks>The sexes are paired by rank: over decades their trends cannot part.</remarks>
    public IEnumerable<MortalityRates[]> WholePaths()
    {
        if (Populations is not [Population female, Population male])
        {
            return Populations[0].Simulate(Years, Options.Paths, SeedOf(0)).Select(path => (MortalityRates[])[path]);
        }

        // Ranks within a batch are nearly those within all paths, and only a batch has to be held.
        const int Batch = 250;
        RandomStream random = CapitalStreams.Pairing.For(Options, 1);
        return female.Simulate(Years, Options.Paths, SeedOf(0)).Chunk(Batch)
            .Zip(male.Simulate(Years, Options.Paths, SeedOf(1)).Chunk(Batch))
            .SelectMany(batch => SexPairing
                .Partners(
                    Array.ConvertAll(batch.First, female.ExpectedDeaths),
                    Array.ConvertAll(batch.Second, male.ExpectedDeaths),
                    correlation: 1,
                    random)
                .Select((partner, i) => (MortalityRates[])[batch.First[i], batch.Second[partner]]));
    }

    /// <summary>
    /// The men's paths have another seed, so that the pairing alone decides how the sexes move together.
    /// </summary>
    private int SeedOf(int population) => population == 0 ? Options.Seed : ~Options.Seed;

    private void Report(Exception[] failures)
    {
        if (failures.Length == 0)
        {
            return;
        }

        string count = Invariant($"{failures.Length:N0} of {Options.Paths:N0} refits of \"{ModelName}\" failed");
        if (2 * failures.Length >= Options.Paths)
        {
            throw new InvalidOperationException(
                $"{count}, which leaves no basis for capital. Use another model. The first said: {failures[0].Message}",
                failures[0]);
        }

        warnings.Add(new($"{count}, and their paths are left out. Extreme years fail most often, so the capital may be "
            + $"too low. The first said: {failures[0].Message}"));
    }
}
