using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>One parameter's posterior, and how well the chains explored it.</summary>
/// <param name="Name">The parameter, such as "beta, age 70-74".</param>
/// <param name="Mean">The posterior mean.</param>
/// <param name="StandardDeviation">The posterior standard deviation.</param>
/// <param name="RHat">Split R-hat, which is near 1 when the halves of all chains agree.</param>
/// <param name="EffectiveDraws">The number of independent draws that would give the mean as precisely.</param>
public sealed record McmcParameter(string Name, double Mean, double StandardDeviation, double RHat, double EffectiveDraws)
{
    /// <summary>The name and value of each property.</summary>
    public override string ToString() => RecordText.Of(this, PrintMembers);
}

/// <summary>Whether a posterior sample can be trusted.</summary>
public sealed class McmcDiagnostics
{
    internal const double RHatLimit = 1.05, EnoughDraws = 400;

    internal McmcDiagnostics(McmcParameter[] parameters, int draws, double acceptanceRate, double dic) =>
        (Parameters, Draws, AcceptanceRate, Dic) = (parameters.AsReadOnly(), draws, acceptanceRate, dic);

    /// <summary>Every sampled parameter.</summary>
    public IReadOnlyList<McmcParameter> Parameters { get; }

    /// <summary>The draws kept, from all chains together.</summary>
    public int Draws { get; }

    /// <summary>The mean probability of accepting a move after the warm-up. Tuning aims at 0.8 or a little more.</summary>
    public double AcceptanceRate { get; }

    /// <summary>The deviance information criterion: twice the mean deviance, less the deviance at the posterior mean. Smaller is better.</summary>
    public double Dic { get; }

    /// <summary>The worst split R-hat of any parameter.</summary>
    public double LargestRHat => Parameters.Max(parameter => parameter.RHat);

    /// <summary>The worst effective sample size of any parameter.</summary>
    public double FewestEffectiveDraws => Parameters.Min(parameter => parameter.EffectiveDraws);

    /// <summary>Whether every parameter has an R-hat under 1.05 and 400 effective draws. If not, the fit has a warning.</summary>
    public bool Converged => LargestRHat < RHatLimit && FewestEffectiveDraws >= EnoughDraws;

    internal string Summary => Invariant(
        $"{Draws} draws, {AcceptanceRate:F2} accepted; R-hat at most {LargestRHat:F3}, effective draws at least {FewestEffectiveDraws:F0}; DIC {Dic:F1}.");

    /// <summary>The summary, and the ten parameters with the fewest effective draws.</summary>
    public override string ToString()
    {
        var table = new TextTable(Summary, "parameter", "mean", "sd", "R-hat", "effective draws");
        foreach (McmcParameter item in Parameters.OrderBy(parameter => parameter.EffectiveDraws).Take(10))
        {
            table.Add(item.Name, item.Mean, item.StandardDeviation, Invariant($"{item.RHat:F3}"), Invariant($"{item.EffectiveDraws:F0}"));
        }

        return table.ToString();
    }
}
