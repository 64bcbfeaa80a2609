using Mortality.Numerics;

namespace Mortality.Valuation;

/// <summary>Equal and independent lives, each of which may die once next year.</summary>
/// <param name="Class">Their place in <see cref="BookRisk.Classes"/>.</param>
/// <param name="Count">Their number. A fraction is one more life, with that part of the chance.</param>
/// <param name="Claims">Each sum at risk of one life, with its chance.</param>
internal sealed record Lives(int Class, double Count, (double Chance, double Amount)[] Claims)
{
    public double Chance { get; } = Claims.Sum(claim => claim.Chance);

    public double Largest { get; } = Claims.Max(claim => Math.Abs(claim.Amount));

    public double Mean { get; } = Claims.Sum(claim => claim.Chance * claim.Amount);

    /// <summary>E[X^power] of one life's claim X, which is 0 if it survives.</summary>
    public double Moment(int power) => Claims.Sum(claim => claim.Chance * Math.Pow(claim.Amount, power));
}

/// <summary>Draws what a book's own deaths add to its loss beyond their expectation.</summary>
/// <remarks>
/// The largest sums at risk are drawn life by life. Once they hold many deaths, every smaller sum is a small part of
/// the standard deviation, and all the rest are drawn together with their exact variance and third moment.
/// </remarks>
internal sealed class RandomDeaths
{
    /// <summary>With this many deaths among larger sums, a sum is under a seventh of the standard deviation.</summary>
    private const double ManyDeaths = 50;

    /// <summary>The greatest chance of death, so that its hazard is finite.</summary>
    private const double AllButCertain = 1 - 1e-15;

    private readonly List<Lives> singly = [];
    private readonly PooledLives[] pooled;

    public RandomDeaths(IEnumerable<Lives> book, int classes)
    {
        pooled = new PooledLives[classes];
        var all = default(PooledLives);
        double deaths = 0;
        foreach (Lives lives in book.OrderByDescending(lives => lives.Largest))
        {
            double expected = lives.Count * lives.Chance;
            if (deaths < ManyDeaths && expected <= ManyDeaths)
            {
                singly.Add(lives);
            }
            else
            {
                pooled[lives.Class].Add(lives);
            }

            all.Add(lives);
            deaths += expected * Math.Max(0, 1 - lives.Chance);
        }

        Skewness = all.Variance(1) > 0 ? all.ThirdCumulant(1) / Math.Pow(all.Variance(1), 1.5) : 0;
    }

    /// <summary>The skewness of the whole on the opening basis.</summary>
    public double Skewness { get; }

    /// <summary>Fills <paramref name="losses"/> with independent draws, each with mean 0.</summary>
    /// <param name="ratios">For each class, the chance of death over that on the opening basis.</param>
    /// <param name="losses">Receives the draws.</param>
    /// <param name="random">The stream.</param>
    public void Draw(double[] ratios, Span<double> losses, RandomStream random)
    {
        DrawPooled(ratios, losses, random);
        double expected = 0;
        double wait = -Math.Log(random.NextDouble());
        foreach (Lives lives in singly)
        {
            double chance = Math.Min(lives.Chance * ratios[lives.Class], AllButCertain);
            double whole = Math.Floor(lives.Count);
            AddDeaths(lives, whole, chance, losses, ref wait, random);
            if (lives.Count > whole)
            {
                AddDeaths(lives, 1, (lives.Count - whole) * chance, losses, ref wait, random);
            }

            expected += lives.Count * chance * lives.Mean / lives.Chance;
        }

        foreach (ref double loss in losses)
        {
            loss -= expected;
        }
    }

    /// <summary>Steps from death to death through every life in every draw, so that survivors cost nothing.</summary>
    /// <remarks>
    /// <paramref name="wait"/> is the hazard left until the next death. It is exponential, so it can be carried over.
    /// </remarks>
    private static void AddDeaths(
        Lives lives, double count, double chance, Span<double> losses, ref double wait, RandomStream random)
    {
        double hazard = -Accurate.Log1p(-chance);
        double left = count * losses.Length;
        while (wait < hazard * left)
        {
            left -= Math.Min(Math.Floor(wait / hazard) + 1, left);
            losses[(int)(left % losses.Length)] += DrawAmount(lives, random);
            wait = -Math.Log(random.NextDouble());
        }

        wait -= hazard * left;
    }

    private static double DrawAmount(Lives lives, RandomStream random)
    {
        double left = lives.Claims.Length > 1 ? lives.Chance * random.NextDouble() : 0;
        foreach ((double chance, double amount) in lives.Claims)
        {
            left -= chance;
            if (left < 0)
            {
                return amount;
            }
        }

        return lives.Claims[^1].Amount;
    }

    private void DrawPooled(double[] ratios, Span<double> losses, RandomStream random)
    {
        double variance = 0;
        double third = 0;
        for (int i = 0; i < pooled.Length; i++)
        {
            // A ratio that takes a loaded life's chance past 1 leaves it no variance.
            variance += Math.Max(0, pooled[i].Variance(ratios[i]));
            third += pooled[i].ThirdCumulant(ratios[i]);
        }

        losses.Clear();
        if (variance == 0)
        {
            return;
        }

        // The normal power law, z + skewness (z^2 - 1) / 6, scaled back to unit variance.
        double bend = third / Math.Pow(variance, 1.5) / 6;
        double scale = Math.Sqrt(variance / (1 + 2 * bend * bend));
        foreach (ref double loss in losses)
        {
            double z = random.NextNormal();
            loss = scale * (z + bend * (z * z - 1));
        }
    }

    /// <summary>
    /// The cumulants of many lives' claims, as polynomials in the ratio r by which every chance is multiplied.
    /// </summary>
    private struct PooledLives
    {
        private double second, firstSquared, third, secondTimesFirst, firstCubed;

        public void Add(Lives lives)
        {
            double mean = lives.Mean;
            double square = lives.Moment(2);
            second += lives.Count * square;
            firstSquared += lives.Count * mean * mean;
            third += lives.Count * lives.Moment(3);
            secondTimesFirst += lives.Count * square * mean;
            firstCubed += lives.Count * mean * mean * mean;
        }

        /// <summary>The sum of r m2 - (r m1)^2.</summary>
        public readonly double Variance(double r) => r * (second - r * firstSquared);

        /// <summary>The sum of r m3 - 3 r^2 m2 m1 + 2 (r m1)^3.</summary>
        public readonly double ThirdCumulant(double r) => r * (third - r * (3 * secondTimesFirst - 2 * r * firstCubed));
    }
}
