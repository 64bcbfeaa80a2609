using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>The assumptions that <see cref="AdditiveFit.Check"/> tests.</summary>
public enum AdditiveCheckKind
{
    /// <summary>The variance over the years of (n - rho) / sqrt(rho) about its trend, for one age and cause, against a simulated band.</summary>
    Variance,

    /// <summary>The covariance of two such series, for one cause at two ages, against a simulated band.</summary>
    Covariance,

    /// <summary>The correlation of the residuals of two causes at one age, against Student's test.</summary>
    CauseCorrelation,

    /// <summary>The correlation of one age and cause's residuals with those of the year before, against a normal band.</summary>
    SerialCorrelation,

    /// <summary>The Kolmogorov-Smirnov distance of a factor's realisations from its gamma law.</summary>
    FactorDistribution,
}

/// <summary>One statistic, and the band in which the model expects it.</summary>
/// <param name="Kind">What it measures.</param>
/// <param name="Cause">The cause.</param>
/// <param name="Statistic">The observed value.</param>
/// <param name="Lower">The lower end of the band.</param>
/// <param name="Upper">The upper end of the band.</param>
public sealed record AdditiveCheck(AdditiveCheckKind Kind, string Cause, double Statistic, double Lower, double Upper)
{
    /// <summary>The first age of the group; null for a factor's distribution.</summary>
    public int? Age { get; init; }

    /// <summary>The second age of a covariance.</summary>
    public int? OtherAge { get; init; }

    /// <summary>The second cause of a correlation.</summary>
    public string? OtherCause { get; init; }

    /// <summary>Whether the statistic is within the band.</summary>
    public bool Passed => Statistic >= Lower && Statistic <= Upper;

    /// <summary>The name and value of each property.</summary>
    public override string ToString() => RecordText.Of(this, PrintMembers);
}

/// <summary>The tests of an additive fit. When the model holds, a share of about <see cref="Level"/> of each kind passes.</summary>
/// <remarks>A series is tested if it has five observed years and a death; a factor, if it has five years and a variance above 0.</remarks>
public sealed class AdditiveChecks
{
    internal AdditiveChecks(double level, List<AdditiveCheck> results) => (Level, Results) = (level, results.AsReadOnly());

    /// <summary>The probability of each band.</summary>
    public double Level { get; }

    /// <summary>Every test that could be made.</summary>
    public IReadOnlyList<AdditiveCheck> Results { get; }

    /// <summary>The share of the tests of one kind that passed; null if there were none.</summary>
    public double? PassRate(AdditiveCheckKind kind)
    {
        Require.Defined(kind);
        return Results.Where(result => result.Kind == kind).Average(result => (double?)(result.Passed ? 1 : 0));
    }

    /// <summary>The number of tests of each kind, and the share that passed.</summary>
    public override string ToString()
    {
        var table = new TextTable(Invariant($"Checks of the additive model at level {Level}"), "check", "tests", "share passed");
        foreach (AdditiveCheckKind kind in Enum.GetValues<AdditiveCheckKind>())
        {
            table.Add(kind, Results.Count(result => result.Kind == kind), PassRate(kind) is double rate ? Invariant($"{rate:F3}") : "");
        }

        return table.ToString();
    }
}
