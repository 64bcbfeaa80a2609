using System.Numerics.Tensors;
using Mortality.Numerics;

namespace Mortality.Valuation;

/// <summary>
/// Shares a value at risk among the sources and the causes, by their mean loss in the outcomes around it.
/// </summary>
internal sealed class CapitalAllocation(CapitalRun run, double level)
{
    /// <summary>The most paths that are refitted again to find the causes.</summary>
    private const int MostPaths = 64;

    private readonly (int Place, double Weight)[] tail = run.Losses.TailWithMean(run.Losses.Quantile(level).Value);

    private MovingBook Book => run.Book;

    private Population[] Populations => run.Futures.Populations;

    private CauseList Causes => Populations[0].Data.Layout.Causes;

    public CapitalParts Parts(OneYearCapital capital, CancellationToken cancellationToken)
    {
        CapitalSource[] sources = Enum.GetValues<CapitalSource>();
        double[] contributions = Array.ConvertAll(sources, Contribution);
        double[] alone = Array.ConvertAll(sources, source => run.OutcomesOf(source).Quantile(level).Value);

        CauseList causes = RateChanges.WithCauseOf(run.Options.Pandemic, Causes);
        var byCause = new double[causes.Count];

        // The causes' own losses leave a little of the total, from their interaction. It is shared by their sizes.
        double[] losses = LossesByCause(cancellationToken);
        double ofRates = Contribution(CapitalSource.YearlyFactors)
            + Contribution(CapitalSource.Trend)
            + Contribution(CapitalSource.Level);
        losses.CopyTo(byCause, 0);
        Share(ofRates - losses.Sum(), losses, byCause);

        // Given the rates the causes' deaths are all but independent, so each has the share of its variance.
        Share(Contribution(CapitalSource.RandomDeaths), [.. Causes.Select(VarianceOf)], byCause);
        if (run.Options.Pandemic is Pandemic pandemic)
        {
            byCause[causes.IndexOf(pandemic.CauseName)] += Contribution(CapitalSource.Catastrophe);
        }

        return new(capital, level, contributions, alone, causes, byCause);
    }

    /// <summary>
    /// Adds <paramref name="amount"/> to the sums, in proportion to the sizes, or evenly if they are all 0.
    /// </summary>
    private static void Share(double amount, double[] sizes, double[] sums)
    {
        double total = sizes.Sum(Math.Abs);
        for (int c = 0; c < sizes.Length; c++)
        {
            sums[c] += amount * (total > 0 ? Math.Abs(sizes[c]) / total : 1.0 / sizes.Length);
        }
    }

    private static MortalityRates WithCauseFrom(MortalityRates rates, double[] other, string cause)
    {
        double[] cells = [.. rates.RateCells];
        int start = rates.Layout.At(0, 0, rates.Layout.Causes.IndexOf(cause));
        Array.Copy(other, start, cells, start, rates.Layout.PlaneSize);
        return rates.Derive(rates.Layout, cells);
    }

    private double Contribution(CapitalSource source) =>
        tail.Sum(outcome => outcome.Weight * run.Part(source, outcome.Place));

    /// <summary>
    /// The variance of a cause's random deaths. A basis that lacks the data's causes takes its shares at each age.
    /// </summary>
    private double VarianceOf(string cause) => Book.Risk.Classes.Sum(lives =>
    {
        if (Book.Risk.Causes.SameNamesAs(Causes))
        {
            return lives.Variance[Book.Risk.Causes.IndexOf(cause)];
        }

        MortalityRates rates = (lives.Sex == Sex.Male ? Populations[^1] : Populations[0]).Central;
        int age = rates.Ages[RateChanges.NearestGroup(rates.Ages, lives.Age)].Start;
        double all = rates.Rate(age, rates.Years.First);
        return all > 0 ? lives.Variance.Sum() * rates.Rate(age, rates.Years.First, cause) / all : 0;
    });

    /// <summary>
    /// The loss if one cause at a time takes the mean rates of the tail's paths, their levels included.
    /// </summary>
    private double[] LossesByCause(CancellationToken cancellationToken)
    {
        if (Causes.Count == 1)
        {
            return [0];
        }

        double[][] means = Array.ConvertAll(Populations, sex => new double[sex.Central.Layout.Size]);
        foreach ((int Path, double Weight)[] batch in TailPaths().Chunk(Environment.ProcessorCount))
        {
            var futures = new MortalityRates[batch.Length][];
            ParallelLoop.For(
                batch.Length,
                i => futures[i] = run.Futures.Revised(batch[i].Path, cancellationToken),
                cancellationToken);
            foreach ((MortalityRates[] future, (int path, double weight)) in futures.Zip(batch))
            {
                foreach ((MortalityRates rates, double[] mean) in future.Zip(means))
                {
                    TensorPrimitives.MultiplyAdd<double>(rates.RateCells, weight * run.LevelOf(path), mean, mean);
                }
            }
        }

        MortalityRates[] Future(string cause) =>
            [.. Populations.Zip(means, (sex, mean) => WithCauseFrom(sex.Central, mean, cause))];

        return [.. Causes.Select(cause => Book.Loss(Book.BasisOn(Future(cause), level: 1)))];
    }

    /// <summary>
    /// The paths of the tail with their weights, or an evenly spaced sample by weight if there are many.
    /// </summary>
    private (int Path, double Weight)[] TailPaths()
    {
        (int Path, double Weight)[] paths = [.. tail
            .GroupBy(
                outcome => run.PathOf(outcome.Place),
                (path, outcomes) => (path, outcomes.Sum(outcome => outcome.Weight)))];
        if (paths.Length <= MostPaths)
        {
            return paths;
        }

        var sample = new List<(int Path, double Weight)>();
        double reached = 0;
        foreach ((int path, double weight) in paths)
        {
            double hits = Math.Round((reached + weight) * MostPaths) - Math.Round(reached * MostPaths);
            reached += weight;
            if (hits > 0)
            {
                sample.Add((path, hits / MostPaths));
            }
        }

        return [.. sample];
    }
}
