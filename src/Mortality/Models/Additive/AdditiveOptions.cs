using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>The ways to estimate an <see cref="AdditiveModel"/>.</summary>
public enum AdditiveEstimator
{
    /// <summary>Maximises the likelihood with the factors integrated out, by Newton's method.</summary>
    MaximumLikelihood,

    /// <summary>Regresses the linked crude rates and the log weights on the trend. It needs no iteration, and is the least precise.</summary>
    Moments,

    /// <summary>Finds the joint mode of the parameters and the factors. It understates small factor variances, often as 0.</summary>
    MaximumAPosteriori,

    /// <summary>Samples the posterior by Hamiltonian Monte Carlo. The estimates are posterior means.</summary>
    Mcmc,
}

/// <summary>Time as the additive model sees it, T(t) = arctan(eta (t - zeta)) / eta: a trend whose pace halves after 1 / eta years.</summary>
public sealed record TrendReduction
{
    /// <summary>The reciprocal of the years in which the pace halves; 1/150 by default. At 0 the trend is a straight line.</summary>
    public double Eta { get; init => field = Require.NonNegative(value, nameof(Eta)); } = 1.0 / 150;

    /// <summary>The calendar year of full pace, in which T is 0; null, the default, for the first year of the data.</summary>
    public double? Zeta { get; init => field = value is double year ? Require.Finite(year, nameof(Zeta)) : null; }

    /// <summary>The name and value of each property.</summary>
    public override string ToString() => RecordText.Of(this, PrintMembers);

    internal double At(int year, int firstYear)
    {
        double elapsed = year - (Zeta ?? firstYear);
        return Eta == 0 ? elapsed : Math.Atan(Eta * elapsed) / Eta;
    }
}

/// <summary>Normal priors, with mean 0, on the differences of the additive model's parameters from one age group to the next.</summary>
/// <remarks>Each setting is a standard deviation: the smaller, the smoother. Null, the default, leaves that parameter free.</remarks>
public sealed record AgeSmoothing
{
    /// <summary>The order of the differences, from 1 to 3. The default, 2, pulls towards a straight line across the groups.</summary>
    public int Order { get; init => field = Require.Between(value, 1, 3, nameof(Order)); } = 2;

    /// <summary>For alpha, the level of the all-cause rate.</summary>
    public double? Alpha { get; init => field = Scale(value, nameof(Alpha)); }

    /// <summary>For beta, the yearly trend of the all-cause rate.</summary>
    public double? Beta { get; init => field = Scale(value, nameof(Beta)); }

    /// <summary>For u, the level of each cause's weight.</summary>
    public double? WeightLevel { get; init => field = Scale(value, nameof(WeightLevel)); }

    /// <summary>For v, the yearly trend of each cause's weight.</summary>
    public double? WeightTrend { get; init => field = Scale(value, nameof(WeightTrend)); }

    /// <summary>The name and value of each property.</summary>
    public override string ToString() => RecordText.Of(this, PrintMembers);

    private static double? Scale(double? value, string name) => value is double scale ? Require.Positive(scale, name) : null;
}

/// <summary>The length and seed of a run of <see cref="AdditiveEstimator.Mcmc"/>.</summary>
public sealed record McmcOptions
{
    /// <summary>The number of chains, which run in parallel; 4 by default.</summary>
    public int Chains { get; init => field = Require.Between(value, 1, 1000, nameof(Chains)); } = 4;

    /// <summary>The moves of each chain that tune its step and are then thrown away; 200 by default.</summary>
    public int Warmup { get; init => field = Require.AtLeast(value, 20, nameof(Warmup)); } = 200;

    /// <summary>The draws kept from each chain; 1,000 by default.</summary>
    public int Draws { get; init => field = Require.AtLeast(value, 20, nameof(Draws)); } = 1000;

    /// <summary>The same seed gives the same draws on any number of threads; 1 by default.</summary>
    public int Seed { get; init; } = 1;
}
