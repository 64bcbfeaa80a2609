using System.Globalization;
using Mortality.Numerics;

namespace Mortality.Aggregation;

/// <summary>The distribution of the loss S of a <see cref="NetRiskPortfolio"/>, in money; a gain is negative. It is safe to share between threads.</summary>
/// <remarks>
/// It comes from a Fourier transform, so probabilities have an absolute error, of about 1e-15 times the expected number of claims, and not
/// the relative accuracy of <see cref="LossDistribution"/>. Levels must therefore be from 1e-8 to 1 - 1e-8, and
/// with over 100,000 expected claims they must be 1e-13 times that number away from 0 and 1.
/// </remarks>
public sealed class NetLossDistribution
{
    private const double LeastTail = 1e-8, LeastTailPerClaim = 1e-13, LeastListed = 1e-14, Tie = 1e-12;
    private const int Batch = 16, DefaultMaxCount = 10_000_000;

    private readonly double origin, leastTail;
    private readonly long start;
    private readonly int components;
    private readonly double[] masses, tails, squaredTails;
    private readonly Moments moments;

    private NetLossDistribution(NetMixer mixer, double origin, double unit)
    {
        (this.origin, LossUnit, start, components, moments) = (origin, unit, mixer.Start, mixer.Count, mixer.Moments.Times(unit));

        // It has the three digits that a refusal prints.
        double least = Math.Max(LeastTail, LeastTailPerClaim * mixer.Claims);
        leastTail = double.Parse(Invariant($"{least:e2}"), CultureInfo.InvariantCulture);
        masses = mixer.Masses;
        if (components > 1)
        {
            Sums.Scale(masses, 1.0 / components);
            Sums.Scale(mixer.Squares, 1.0 / components);
        }

        tails = NetLattice.Tails(masses);
        squaredTails = NetLattice.Tails(mixer.Squares);
    }

    /// <summary>The spacing of the possible losses.</summary>
    public double LossUnit { get; }

    /// <summary>E[S], analytically.</summary>
    public double Mean => origin + moments.Mean;

    /// <summary>Var(S), analytically, with the amounts as rounded.</summary>
    public double Variance => moments.Variance;

    /// <summary>The square root of <see cref="Variance"/>.</summary>
    public double StandardDeviation => Math.Sqrt(Variance);

    /// <summary>The third central moment over the cube of the standard deviation; 0 for a loss that is certain.</summary>
    public double Skewness => Variance > 0 ? moments.Third / Variance / StandardDeviation : 0;

    /// <summary>The loss that follows one of <paramref name="count"/> equally likely books, such as one for each parameter draw.</summary>
    /// <param name="count">
    /// The number of books, up to ten million. The overload with <c>maxCount</c> takes more.
    /// </param>
    /// <param name="book">Builds book i. It is called once for each, from several threads, and the books are not kept. They share a loss unit.</param>
    /// <param name="progress">Receives the part of the work done, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <remarks>The lattice runs through the first book's constant, and the other constants are rounded stochastically to it.</remarks>
    /// <exception cref="AggregationLimitException">It would need too many points.</exception>
    public static NetLossDistribution Mixture(
        int count, Func<int, NetRiskPortfolio> book,
        IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
        Mixture(count, DefaultMaxCount, book, progress, cancellationToken);

    /// <summary>The same, with another limit on the number of books.</summary>
    /// <param name="count">The number of books.</param>
    /// <param name="maxCount">The most that are taken on. More are refused at once.</param>
    /// <param name="book">Builds book i.</param>
    /// <param name="progress">Receives the part of the work done, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="AggregationLimitException">It would need too many points.</exception>
    public static NetLossDistribution Mixture(
        int count, int maxCount, Func<int, NetRiskPortfolio> book,
        IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(book);
        if (Require.AtLeast(count, 1) > Require.AtLeast(maxCount, 1))
        {
            throw new ArgumentOutOfRangeException(
                nameof(count),
                Invariant($"{count:N0} books are more than the limit of {maxCount:N0}. ")
                + "Ask for fewer, or pass a higher maxCount.");
        }

        var work = new Work(progress, cancellationToken);
        work.Report(0);
        NetRiskPortfolio first = book(0) ?? throw new ArgumentNullException(nameof(book));
        (double origin, double unit) = (first.Constant, first.LossUnit);
        var mixer = new NetMixer(unit);
        foreach (int[] batch in Enumerable.Range(0, count).Chunk(Batch))
        {
            var lattices = new NetLattice[batch.Length];
            work.For(batch.Length, worthThreads: true, i =>
                lattices[i] = Place(batch[i] == 0 ? first : book(batch[i]), origin, unit));
            Array.ForEach(lattices, mixer.Admit);

            // Once a book does not fit, the rest are only measured, so that the refusal names a unit that suits them
            // all.
            if (mixer.Fits)
            {
                var masses = new double[batch.Length][];
                work.For(batch.Length, worthThreads: true, i => masses[i] = lattices[i].Masses());

                // They are added in order, so that the sum is the same on any number of threads.
                for (int i = 0; i < batch.Length; i++)
                {
                    mixer.Add(lattices[i], masses[i]);
                }
            }

            work.Report((batch[^1] + 1.0) / count);
        }

        return mixer.Fits
            ? new(mixer, origin, unit)
            : throw mixer.Refusal(count == 1 ? "The distribution" : "The mixture");
    }

    /// <summary>P(S = <paramref name="loss"/>); 0 between lattice points.</summary>
    public double Probability(double loss) => Locate(loss) is var at && double.IsInteger(at) && at >= 0 && at < masses.Length ? masses[(int)at] : 0;

    /// <summary>P(S &lt;= <paramref name="loss"/>).</summary>
    public double DistributionFunction(double loss) => 1 - Survival(loss);

    /// <summary>P(S > <paramref name="loss"/>).</summary>
    public double Survival(double loss) => Locate(loss) is >= 0 and var at ? Math.Min(tails[(int)Math.Min(at, tails.Length - 1)], 1) : 1;

    /// <summary>The points with a probability above 1e-14, in order of loss, for charts and export.</summary>
    public IEnumerable<(double Loss, double Probability)> Probabilities() =>
        masses.Select((mass, i) => (Loss: Loss(i), Probability: mass)).Where(point => point.Probability > LeastListed);

    /// <summary>The smallest loss s with P(S &lt;= s) at least <paramref name="level"/>.</summary>
    public double ValueAtRisk(double level) => Loss(Quantile(level));

    /// <summary>VaR + E[(S - VaR)+] / (1 - <paramref name="level"/>): the mean of the worst outcomes, with their share of the mass at the VaR.</summary>
    public double ExpectedShortfall(double level)
    {
        int at = Quantile(level);
        return Loss(at) + LossUnit * Sums.Of(tails.AsSpan(at)) / (1 - level);
    }

    /// <summary>The standard error of the VaR, if the books of a mixture are independent draws; 0 for a single book.</summary>
    /// <remarks>It carries the standard error of the books' mean probability of exceeding the VaR over to the scale of losses.</remarks>
    public double StandardError(double level)
    {
        int at = Quantile(level);
        if (components == 1 || tails[at] == 0)
        {
            return 0;
        }

        double spread = Math.Exp(Math.Sqrt(Math.Max(squaredTails[at] / (tails[at] * tails[at]) - 1, 0) / (components - 1)));
        return LossUnit * (FirstWithin((1 - level) / spread) - FirstWithin(Math.Min((1 - level) * spread, 1 - LeastTail))) / 2;
    }

    /// <summary>The exact shares of a book's claims in the VaR and expected shortfall.</summary>
    /// <param name="level">Such as 0.995.</param>
    /// <param name="book">The book that was aggregated, unchanged. For a mixture, ask for each of its books and add the answers.</param>
    public NetContributions Contributions(double level, NetRiskPortfolio book)
    {
        int at = Quantile(level);
        double atPoint = 1 / (masses[at] * components), inTail = 1 / ((1 - level) * components);
        NetLattice lattice = Place(book, origin, LossUnit);
        if (!lattice.Fits)
        {
            throw new ArgumentException(
                "This book is not one of those that were aggregated. Pass it unchanged.", nameof(book));
        }

        return new(lattice, LossUnit, start + at, new(atPoint, inTail), (1 - level - tails[at]) / masses[at]);
    }

    /// <summary>The moments and the usual risk measures, as a table.</summary>
    public override string ToString() => new TextTable("Net loss distribution")
        .Add("mean", LossDistribution.Money(Mean)).Add("standard deviation", LossDistribution.Money(StandardDeviation)).Add("skewness", Skewness)
        .Add("VaR 99.5%", LossDistribution.Money(ValueAtRisk(0.995))).Add("expected shortfall 99%", LossDistribution.Money(ExpectedShortfall(0.99)))
        .Add("loss unit", LossDistribution.Money(LossUnit)).Add("points", masses.Length).Add("books mixed", components).ToString();

    private static NetLattice Place(NetRiskPortfolio book, double origin, double unit)
    {
        ArgumentNullException.ThrowIfNull(book);
        return book.LossUnit == unit
            ? new(book, origin)
            : throw new ArgumentException(Invariant($"The books have loss units {unit} and {book.LossUnit}. Give them all the same one."), nameof(book));
    }

    private double Loss(int index) => origin + new Rounder(LossUnit).Money(start + index);

    private double Locate(double loss) =>
        Rounder.Snap((Require.Finite(loss) - origin) / LossUnit, Math.Max(Math.Abs(loss), Math.Abs(origin)) / LossUnit) - start;

    private int Quantile(double level) => Require.Level(level) >= leastTail && level <= 1 - leastTail
        ? FirstWithin(1 - level + Tie * Math.Min(level, 1 - level) + 2e-16) // A level that is met exactly must not be missed by rounding.
        : throw new ArgumentOutOfRangeException(
            nameof(level), Invariant($"level is {level}. This net loss is accurate for levels from {leastTail:0.##e0} to 1 - {leastTail:0.##e0}."));

    /// <summary>The first point that is exceeded with at most this probability.</summary>
    private int FirstWithin(double tail)
    {
        int low = 0, high = tails.Length - 1;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = tails[middle] <= tail ? (low, middle) : (middle + 1, high);
        }

        return low;
    }
}
