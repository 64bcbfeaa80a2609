using Mortality.Numerics;

namespace Mortality;

/// <summary>A seeded, invented population with six causes of death, for trying the library and testing methods against a known truth.</summary>
/// <remarks>
/// Each cause has an age curve, a trend that fades at high ages, and a random walk around that trend. Deaths are Poisson.
/// The levels resemble a rich country's; no real population's figures went into them.
/// </remarks>
public sealed record SimulatedPopulation
{
    private static readonly Curve[] Curves =
    [
        new("circulatory", Infant: 8e-5, Floor: 6e-6, At70: 4.2e-3, Slope: 0.116, Trend: -0.024, Noise: 0.012, Male: 1.7),
        new("dementia", Infant: 0, Floor: 1e-7, At70: 2.6e-4, Slope: 0.175, Trend: 0.018, Noise: 0.02, Male: 0.9),
        new("external", Infant: 2e-4, Floor: 5e-5, At70: 2.6e-4, Slope: 0.09, Trend: -0.006, Noise: 0.018, Male: 2.3, Hump: 1.3e-4),
        new("neoplasms", Infant: 1e-5, Floor: 2e-5, At70: 5.6e-3, Slope: 0.088, Trend: -0.009, Noise: 0.007, Male: 1.45, Ceiling: 0.022),
        new("other", Infant: 4.5e-3, Floor: 5e-5, At70: 2.4e-3, Slope: 0.092, Trend: -0.008, Noise: 0.012, Male: 1.3),
        new("respiratory", Infant: 1e-4, Floor: 6e-6, At70: 1.3e-3, Slope: 0.112, Trend: -0.011, Noise: 0.025, Male: 1.5),
    ];

    /// <summary>The sex; female by default. <see cref="Sex.Both"/> takes rates midway between the two.</summary>
    public Sex Sex { get; init => field = Require.Defined(value, nameof(Sex)); } = Sex.Female;

    /// <summary>The calendar years; 1985-2024 by default.</summary>
    public YearRange Years { get; init; } = new(1985, 2024);

    /// <summary>The age groups; 0, 1-4, 5-9, ..., 100+ by default.</summary>
    public AgeGrid Ages { get; init => field = value ?? throw new ArgumentNullException(nameof(Ages)); } = AgeGrid.Abridged(100);

    /// <summary>Births a year, which set the size of the population and so its Poisson noise; 400,000 by default.</summary>
    public double Births { get; init => field = Require.Positive(value, nameof(Births)); } = 400_000;

    /// <summary>The name and value of each property.</summary>
    public override string ToString() => RecordText.Of(this, PrintMembers);

    /// <summary>The rates that <see cref="Generate"/> draws deaths from, for the same <paramref name="seed"/>.</summary>
    public MortalityRates TrueRates(int seed) => Expected(seed).Rates;

    /// <summary>Draws a population. The same <paramref name="seed"/> always gives the same one.</summary>
    public MortalityData Generate(int seed)
    {
        MortalityData expected = Expected(seed);
        var random = new RandomStream(seed, stream: -1);
        double[] deaths = Array.ConvertAll(expected.DeathCells, random.NextPoisson);
        return new(expected.Layout, deaths, expected.ExposureCells, expected.Info);
    }

    private MortalityData Expected(int seed)
    {
        var layout = new Layout(Ages, Years, Curves.Select(curve => curve.Name));
        double[] deaths = new double[layout.Size], exposure = new double[layout.PlaneSize], walks = new double[Curves.Length];
        var random = new RandomStream(seed, stream: Sex == Sex.Female ? -2 : -3);
        double maleShare = Sex switch { Sex.Female => 0, Sex.Male => 1, _ => 0.5 };
        int end = Ages.End ?? Math.Max(115, Ages[^1].Start + 5);
        for (int t = 0; t < Years.Count; t++)
        {
            for (int c = 0; c < Curves.Length; c++)
            {
                walks[c] += Curves[c].Noise * random.NextNormal();
            }

            // Each year's population is the stationary one of that year's rates.
            double alive = Births;
            for (int age = 0; age < end; age++)
            {
                double[] rates = [.. Curves.Select((curve, c) => curve.Rate(age, t - 20, walks[c], maleShare))];
                double total = rates.Sum(), lived = -alive * Accurate.ExpM1(-total) / total;
                alive *= Math.Exp(-total);
                if (age < Ages.Start)
                {
                    continue;
                }

                int a = Ages.IndexOf(age);
                exposure[layout.At(a, t)] += lived;
                for (int c = 0; c < Curves.Length; c++)
                {
                    deaths[layout.At(a, t, c)] += lived * rates[c];
                }
            }
        }

        return new(layout, deaths, exposure, new DataInfo { Name = "Built-in population", Sex = Sex, IsSimulated = true });
    }

    private sealed record Curve(
        string Name, double Infant, double Floor, double At70, double Slope, double Trend, double Noise, double Male, double Hump = 0, double Ceiling = 0.45)
    {
        public double Rate(int age, int time, double walk, double maleShare)
        {
            double x = age + 0.5, senescent = At70 * Math.Exp(Slope * (x - 70));
            double level = Infant / Math.Pow(age + 1, 4) + Floor + Hump * Math.Exp(-Math.Pow(Math.Log(x / 24) / 0.4, 2))
                + senescent / (1 + senescent / Ceiling);
            double fading = 1 / (1 + Math.Exp((x - 95) / 8));
            return level * Math.Exp(fading * (Trend * time + walk + maleShare * Math.Log(Male)));
        }
    }
}
