using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>One value of every parameter of an <see cref="AdditiveModel"/> for one population: the estimate, or a draw around it.</summary>
/// <remarks>Its rates are expectations, with every factor at its mean of 1. An age names the group that holds it.</remarks>
public sealed class AdditiveParameters
{
    private readonly AdditiveEstimate estimate;
    private readonly AdditivePanel panel;
    private readonly AdditivePopulation population;
    private readonly AdditivePoint point;

    /// <summary>Null leaves every share on its trend.</summary>
    private readonly Lazy<RareCauseShares>? rare;

    internal AdditiveParameters(
        AdditiveEstimate estimate, AdditivePopulation population, AdditivePoint point, Lazy<RareCauseShares>? rare)
    {
        this.estimate = estimate;
        this.population = population;
        this.point = point;
        this.rare = rare;
        panel = estimate.Panel;
    }

    /// <summary>The cause whose u and v are 0, and against which the others are measured: the one with the most deaths.</summary>
    public string ReferenceCause => panel.Causes[0];

    private Layout Past => population.Data.Layout;

    /// <summary>The level of the all-cause rate, on the scale of the link, where T is 0.</summary>
    public double Alpha(int age) => Block(age)[0];

    /// <summary>The yearly trend of the all-cause rate. While the rate is below 0.5, -0.02 is a fall of about 2% a year.</summary>
    public double Beta(int age) => Block(age)[1];

    /// <summary>
    /// The factor on the trend's all-cause rate in every year after the data, which starts forecasts from the observed
    /// level.
    /// </summary>
    /// <remarks>It is 1 under <see cref="JumpOff.Fitted"/>, and the same in every draw.</remarks>
    public double StartFactor(int age) => StartFactorAt(Past.Ages.IndexOf(age));

    /// <summary>The cohort term for a year less the first age of a group; 0 without that term, and for cohorts outside the data.</summary>
    public double Gamma(int birthYear) => population.CohortPlace(birthYear) is >= 0 and var place ? point.Theta[place] : 0;

    /// <summary>u: the log of the cause's weight over that of the <see cref="ReferenceCause"/>, where T is 0.</summary>
    public double WeightLevel(int age, string cause) => WeightParameter(age, cause, 0);

    /// <summary>v: the yearly trend of that log ratio.</summary>
    public double WeightTrend(int age, string cause) => WeightParameter(age, cause, 1);

    /// <summary>The variance s^2 of a cause's factor in the years of the data; 0 for an idiosyncratic cause.</summary>
    public double FactorVariance(string cause) => point.Variances[panel.IndexOf(cause)];

    /// <summary>The variance of a cause's factor in a year: s^2 (1 + d h)^2 when the year is h years after the data.</summary>
    public double FactorVariance(string cause, int year) => FactorVariance(cause) * Widening(Require.Between(year, 0, 9999));

    /// <summary>
    /// The expected central death rate from all causes, m, in any year. After the data it includes the
    /// <see cref="StartFactor"/>.
    /// </summary>
    public double Rate(int age, int year) => RateAt(Past.Ages.IndexOf(age), Require.Between(year, 0, 9999));

    /// <summary>The expected central death rate from one cause, m w, in any year.</summary>
    public double Rate(int age, int year, string cause) => Rate(age, year) * Weight(age, year, cause);

    /// <summary>The cause's expected share w of the deaths, in any year.</summary>
    /// <remarks>
    /// After the data, a rare cause whose trend would take over is held at a ceiling, and the fit warns of it.
    /// </remarks>
    public double Weight(int age, int year, string cause) => Weights(age, year)[panel.IndexOf(cause)];

    /// <summary>Every cause with its expected share of the deaths at an age in any year, largest first.</summary>
    /// <remarks>The deaths are those expected in 100,000 years lived.</remarks>
    public IReadOnlyList<CauseShare> LeadingCauses(int age, int year)
    {
        double deaths = 1e5 * Rate(age, year);
        double[] weights = Weights(age, year);
        IEnumerable<CauseShare> shares =
            Past.Causes.Select(cause => (Cause: cause, Weight: weights[panel.IndexOf(cause)]))
            .Select(item => new CauseShare(item.Cause, deaths * item.Weight, item.Weight));
        return [.. shares.OrderByDescending(item => item.Share)];
    }

    /// <summary>The expected rates in the <paramref name="years"/> that follow the data.</summary>
    public MortalityRates Forecast(int years) => Rates(Projection.After(Past, years), (_, _) => 1);

    /// <summary>Random futures in which only the factors vary: these parameters are taken as known.</summary>
    public IEnumerable<MortalityRates> Simulate(int years, int paths, int seed) => Projection.Paths(Past, years, paths, seed, Path);

    /// <summary>Alpha, beta and the leading cause of the last year, by age.</summary>
    public override string ToString()
    {
        var table = new TextTable($"Additive parameters: {Past}", "age", "alpha", "beta", Invariant($"leading cause in {Past.Years.Last}"), "weight");
        foreach (AgeGroup group in Past.Ages)
        {
            CauseShare leading = LeadingCauses(group.Start, Past.Years.Last)[0];
            table.Add(group, Alpha(group.Start), Beta(group.Start), leading.Cause, leading.Share);
        }

        return table.ToString();
    }

    /// <summary>One future. The factors are drawn year by year in the panel's order of causes, so both sexes draw the same ones.</summary>
    internal MortalityRates Path(Layout future, RandomStream random) =>
        Rates(future, (t, k) => GammaFactor.Draw(point.Variances[k] * Widening(future.Years[t]), random));

    /// <summary>The expected rates times a factor for each year's position and each of the panel's causes.</summary>
    internal MortalityRates Rates(Layout layout, Func<int, int, double> factor)
    {
        double[] rates = new double[layout.Size], weights = new double[panel.CauseCount], factors = new double[panel.CauseCount];
        for (int t = 0; t < layout.Years.Count; t++)
        {
            int year = layout.Years[t];
            (double rateTime, double weightTime) = (panel.RateTime(year), panel.WeightTime(year));
            for (int k = 0; k < factors.Length; k++)
            {
                factors[k] = factor(t, k);
            }

            for (int a = 0; a < layout.Ages.Count; a++)
            {
                double rate = RateAt(a, year, rateTime);
                FillWeights(a, year, weightTime, rate, weights);
                for (int k = 0; k < weights.Length; k++)
                {
                    rates[layout.At(a, t, population.DataCause[k])] = rate * weights[k] * factors[k];
                }
            }
        }

        return MortalityRates.Computed(layout, rates, "The additive model");
    }

    private double StartFactorAt(int a) => estimate.Levels?.StartFactors[population.FirstStratum + a] ?? 1;

    private double RateAt(int a, int year, double? time = null)
    {
        ReadOnlySpan<double> block = panel.Block(point.Theta, population.FirstStratum + a);
        double trend = AdditiveLinks.Laplace(
            block[0] + block[1] * (time ?? panel.RateTime(year)) + Gamma(year - Past.Ages[a].Start));
        return year > Past.Years.Last ? trend * StartFactorAt(a) : trend;
    }

    private double[] Weights(int age, int year)
    {
        var weights = new double[panel.CauseCount];
        FillWeights(Past.Ages.IndexOf(age), year, panel.WeightTime(year), Rate(age, year), weights);
        return weights;
    }

    private void FillWeights(int a, int year, double time, double rate, double[] weights)
    {
        AdditiveLinks.Weights(panel.Block(point.Theta, population.FirstStratum + a), time, weights);
        if (year > Past.Years.Last)
        {
            rare?.Value.Hold(a, rate, weights);
        }
    }

    private double Widening(int year) => Math.Pow(1 + panel.Model.VarianceWidening * Math.Max(0, year - Past.Years.Last), 2);

    private double WeightParameter(int age, string cause, int offset)
    {
        ReadOnlySpan<double> block = Block(age);
        return panel.IndexOf(cause) is > 0 and var k ? block[2 * k + offset] : 0;
    }

    private ReadOnlySpan<double> Block(int age) => panel.Block(point.Theta, population.FirstStratum + Past.Ages.IndexOf(age));
}
