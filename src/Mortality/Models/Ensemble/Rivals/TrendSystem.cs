namespace Mortality.Models;

/// <summary>
/// The linear system behind a <see cref="TrendFilter"/>, which all causes share. The state holds the log rate of
/// each age, then this year's passing effect,
/// then the parts of the trend as values at knots: of age, and of year of birth. Each year the trend is added to the log rates and then decays.
/// </summary>
internal sealed class TrendSystem
{
    private const double AgeSpacing = 10, CohortSpacing = 5;

    /// <summary>Cohorts that come of age more than this many years after the data have no trend of their own.</summary>
    private const int CohortsAhead = 30;

    private static readonly TrendSettings.Field LevelShape = new(2, 1.4, 25), LevelDetail = new(0, 0.17, 4);

    private readonly AgeScale ages;
    private readonly List<double> decays = [];
    private readonly List<(int Start, int Count, Func<int, double> Covariance)> blocks = [];
    private readonly List<int> ageBlocks = [];
    private readonly (int State, double Weight)[][][] loadings;
    private readonly double firstAgeKnot, firstCohortKnot;
    private readonly int ageKnots, cohortKnots, cohortBlock;

    public TrendSystem(AgeScale ages, int years, TrendSettings settings)
    {
        (this.ages, Settings) = (ages, settings);
        firstAgeKnot = Math.Floor(ages.Places[0] / AgeSpacing) * AgeSpacing;
        ageKnots = (int)((ages.Places[^1] - firstAgeKnot) / AgeSpacing) + 2;
        firstCohortKnot = -Math.Ceiling(ages.Middles[^1] + ages.Widths[^1] / 2);
        cohortKnots = settings.HasCohorts
            ? Math.Max(0, (int)((years + CohortsAhead - Math.Max(15, ages.Middles[0]) - firstCohortKnot) / CohortSpacing) + 1)
            : 0;

        decays.AddRange(ages.Places.Select(_ => 1.0));
        AddBlock(1, halfLife: 0, _ => settings.Passing * settings.Passing);
        foreach (TrendSettings.Slope slope in settings.Turning is { } turning ? [settings.Lasting, turning] : new[] { settings.Lasting })
        {
            ageBlocks.Add(AddBlock(ageKnots, slope.HalfLife, apart => slope.Field.Covariance(apart * AgeSpacing)));
        }

        cohortBlock = AddBlock(cohortKnots, TrendSettings.CohortHalfLife, apart => TrendSettings.CohortCovariance(apart * CohortSpacing));
        Decays = [.. decays];
        loadings = [.. Enumerable.Range(0, years + PastForecast.Horizon).Select(FindLoadings)];
        Noise = Covariance(1, distance => settings.Walk.Covariance(distance), TrendSettings.OwnWalk, decay => 1 - decay * decay);
    }

    public TrendSettings Settings { get; }

    public int Size => Decays.Length;

    /// <summary>The position of the passing effect in the state.</summary>
    public int Passing => ages.Count;

    /// <summary>The part of each state that is left a year later.</summary>
    public double[] Decays { get; }

    /// <summary>The covariance of a year's disturbances, by rows.</summary>
    public double[] Noise { get; }

    /// <summary>
    /// The covariance before any data: a vague smooth curve of levels, and trends in their steady state,
    /// scaled by <paramref name="variance"/>.
    /// </summary>
    public double[] Prior(double variance) =>
        Covariance(variance, distance => LevelShape.Covariance(distance) + LevelDetail.Covariance(distance), 0.02, _ => 1);

    /// <summary>For each age, the states that add up to its change from the year at position <paramref name="t"/> to the next.</summary>
    public (int State, double Weight)[][] Loadings(int t) => t < loadings.Length ? loadings[t] : FindLoadings(t);

    /// <summary>Linear interpolation between two knots; beyond the last knot the value falls to 0.</summary>
    private static IEnumerable<(int State, double Weight)> Between(int block, int knots, double position, double weight)
    {
        int left = (int)position;
        (int Knot, double Part)[] pair = [(left, left + 1 - position), (left + 1, position - left)];
        return pair.Where(end => end.Knot < knots).Select(end => (block + end.Knot, weight * end.Part));
    }

    private int AddBlock(int count, double halfLife, Func<int, double> covariance)
    {
        blocks.Add((decays.Count, count, covariance));
        decays.AddRange(Enumerable.Repeat(Math.Pow(0.5, 1 / halfLife), count));
        return blocks[^1].Start;
    }

    private (int State, double Weight)[][] FindLoadings(int t) => [.. ages.Middles.Select((age, a) =>
    {
        IEnumerable<(int State, double Weight)> parts =
            ageBlocks.SelectMany(block => Between(block, ageKnots, (ages.Places[a] - firstAgeKnot) / AgeSpacing, 1));
        int slices = cohortKnots > 0 && TrendSettings.CohortLoading(age) > 0 ? (int)ages.Widths[a] : 0;
        IEnumerable<(int State, double Weight)> cohorts = Enumerable.Range(0, slices).SelectMany(slice => Between(
            cohortBlock, cohortKnots, (t - (age - ages.Widths[a] / 2 + slice) - firstCohortKnot) / CohortSpacing,
            TrendSettings.CohortLoading(age) / slices));
        return parts.Concat(cohorts.AggregateBy(part => part.State, 0.0, (sum, part) => sum + part.Weight).Select(sum => (sum.Key, sum.Value)))
            .ToArray();
    })];

    private double[] Covariance(double trendScale, Func<double, double> levels, double ownLevel, Func<double, double> part)
    {
        var matrix = new double[Size * Size];
        for (int a = 0; a < ages.Count; a++)
        {
            for (int b = 0; b < ages.Count; b++)
            {
                matrix[a * Size + b] = levels(ages.Places[a] - ages.Places[b]) + (a == b ? ownLevel * ownLevel : 0);
            }
        }

        foreach ((int start, int count, Func<int, double> covariance) in blocks)
        {
            for (int i = 0; i < count * count; i++)
            {
                matrix[(start + i / count) * Size + start + i % count] = trendScale * part(Decays[start]) * covariance(i / count - i % count);
            }
        }

        return matrix;
    }
}
