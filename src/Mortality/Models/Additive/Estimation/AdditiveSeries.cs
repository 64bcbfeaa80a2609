namespace Mortality.Models;

/// <summary>What each stratum and cause has to go on: its pooled rate, and whether it can settle a level and a trend of its own.</summary>
internal sealed class AdditiveSeries
{
    private const double FewDeaths = 50, Jump = 5, NearCeiling = 0.9;

    private readonly AdditivePanel panel;
    private readonly Tally[][] tallies;

    public AdditiveSeries(AdditivePanel panel)
    {
        this.panel = panel;
        Erratic = [.. Enumerable.Range(0, panel.CauseCount).Select(IsErratic)];
        Episodic = [.. Enumerable.Range(0, panel.CauseCount).Select(k => Erratic[k] && IsEpisodic(k))];
        tallies = [.. Enumerable.Range(0, panel.StratumCount).Select(s => Enumerable.Range(0, panel.CauseCount).Select(k => Count(s, k, k + 1)).ToArray())];
        Lead = [.. tallies.Select(causes => Enumerable.Range(0, causes.Length).MaxBy(k => (!Erratic[k], causes[k].Deaths)))];
        SparseStratum = [.. Enumerable.Range(0, panel.StratumCount).Select(s => Count(s, 0, panel.CauseCount).IsSparse)];
        Saturated = [.. Enumerable.Range(0, panel.StratumCount).Select(IsSaturated)];
    }

    /// <summary>By cause: some year has no deaths, or the crude rate jumps fivefold from one year to the next.</summary>
    public bool[] Erratic { get; }

    /// <summary>By cause: erratic, with many deaths in few years, as in an epidemic. Beyond Poisson noise, its rate's spread exceeds its mean.</summary>
    public bool[] Episodic { get; }

    /// <summary>By stratum, the steady cause with the most deaths, against which the others are regressed or steadied.</summary>
    public int[] Lead { get; }

    /// <summary>By stratum: all causes together are too sparse for a trend.</summary>
    public bool[] SparseStratum { get; }

    /// <summary>By stratum: the crude rate comes close to the link's ceiling of 1, or passes it.</summary>
    public bool[] Saturated { get; }

    /// <summary>Whether a cause's weight in a stratum cannot be left to the likelihood alone.</summary>
    public bool IsSparse(int s, int k) => k != Lead[s] && (Erratic[k] || tallies[s][k].IsSparse || tallies[s][Lead[s]].IsSparse);

    /// <summary>The crude rate over all years; that of the nearest ages if this one has no exposure.</summary>
    /// <remarks>Half a death is shared among the causes, so that none is 0. On a tiny exposure it adds no more than the rate of the nearest ages.</remarks>
    public double PooledRate(int s, int k) => tallies[s][k] is { Years: > 0 } tally
        ? Math.Min((tally.Deaths + 0.5 / panel.CauseCount) / tally.Exposure, tally.Deaths / tally.Exposure + NearbyRate(s, k))
        : NearbyRate(s, k);

    public double PooledRate(int s) => Enumerable.Range(0, panel.CauseCount).Sum(k => PooledRate(s, k));

    /// <summary>Deaths from all causes, and their exposure; both 0 unless every cause is known.</summary>
    public (double Deaths, double Exposure) Total(int s, int t) => Sum(s, t, 0, panel.CauseCount);

    private double NearbyRate(int s, int k)
    {
        AdditivePopulation population = panel.PopulationOf(s);
        Tally[] ages = [.. tallies.Skip(population.FirstStratum).Take(population.Data.Ages.Count).Select(causes => causes[k])];
        double rate = NearbyAges.Rate(Array.ConvertAll(ages, age => age.Deaths), Array.ConvertAll(ages, age => age.Exposure), s - population.FirstStratum);
        return double.IsFinite(rate)
            ? rate
            : throw new ArgumentException(
                $"Every {population.Label}cell of \"{panel.Causes[k]}\" is missing or excluded. Give its deaths, or leave the cause out.");
    }

    private (double Deaths, double Exposure) Sum(int s, int t, int from, int to)
    {
        double deaths = 0;
        for (int i = panel.Cell(s, t) + from; i < panel.Cell(s, t) + to; i++)
        {
            if (panel.Exposure[i] == 0)
            {
                return (0, 0);
            }

            deaths += panel.Deaths[i];
        }

        return (deaths, panel.Exposure[panel.Cell(s, t) + from]);
    }

    private Tally Count(int s, int from, int to)
    {
        Tally tally = default;
        for (int t = 0; t < panel.YearCount; t++)
        {
            (double deaths, double exposure) = Sum(s, t, from, to);
            tally = new(tally.Deaths + deaths, tally.Exposure + exposure, tally.Years + (exposure > 0 ? 1 : 0), tally.YearsWithDeaths + (deaths > 0 ? 1 : 0));
        }

        return tally;
    }

    private bool IsErratic(int k)
    {
        double[] rates = [.. panel.ObservedYears[k].Select(t => panel.CauseDeaths[k][t] / panel.CauseExposure[k][t])];
        return rates.Contains(0) || rates.Zip(rates.Skip(1)).Any(pair => pair.First > Jump * pair.Second || pair.Second > Jump * pair.First);
    }

    private bool IsEpisodic(int k)
    {
        double[] deaths = panel.CauseDeaths[k], exposure = panel.CauseExposure[k];
        double rate = deaths.Sum() / exposure.Sum();
        return deaths.Sum() >= FewDeaths
            && panel.ObservedYears[k].Average(t => Math.Pow(deaths[t] / (rate * exposure[t]) - 1, 2) - 1 / (rate * exposure[t])) > 1;
    }

    private bool IsSaturated(int s) => PooledRate(s) > NearCeiling
        || Enumerable.Range(0, panel.YearCount).Select(t => Total(s, t)).Any(year => year.Deaths >= FewDeaths && year.Deaths > NearCeiling * year.Exposure);

    private readonly record struct Tally(double Deaths, double Exposure, int Years, int YearsWithDeaths)
    {
        public bool IsSparse => Deaths < FewDeaths || YearsWithDeaths < Math.Max(3, 0.75 * Years);
    }
}
