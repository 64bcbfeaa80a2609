using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>Where a <see cref="LogitCoefficient"/> got its value, or why it has none.</summary>
public enum LogitCoefficientStatus
{
    /// <summary>It was estimated from data.</summary>
    Estimated,

    /// <summary>It was given, and has no standard error.</summary>
    Given,

    /// <summary>Other coefficients already do its work, so it has no estimate and counts as 0. R prints NA.</summary>
    Aliased,

    /// <summary>It bears only on cells that are fitted with no deaths at all, so it has no finite estimate.</summary>
    Separated,
}

/// <summary>One row of a multinomial logit's coefficient table.</summary>
public sealed record LogitCoefficient
{
    /// <summary>A published coefficient, for <see cref="MultinomialLogitModel.FromCoefficients"/>.</summary>
    /// <param name="term">Its term.</param>
    /// <param name="estimate">Its value, on the scale of log-odds.</param>
    /// <param name="cause">Its cause, if and only if the term holds <see cref="LogitTerm.Cause"/>.</param>
    /// <param name="age">An age in its group, if and only if the term holds <see cref="LogitTerm.Age"/>.</param>
    public LogitCoefficient(LogitTerm term, double estimate, string? cause = null, int? age = null)
    {
        if (term.HasCause != cause is not null || term.HasAge != age is not null)
        {
            throw new ArgumentException(
                $"A coefficient of {term} takes {(term.HasCause ? "a" : "no")} cause and {(term.HasAge ? "an" : "no")} age.", nameof(term));
        }

        (Term, Estimate, Cause, Age, Status) = (term, Require.Finite(estimate), cause, age, LogitCoefficientStatus.Given);
        Name = term.Label(cause, Invariant($"{age}"));
    }

    internal LogitCoefficient(LogitTerm term, string? cause, AgeGroup? group) =>
        (Term, Cause, Age, Name) = (term, cause, group?.Start, term.Label(cause, group?.ToString()));

    /// <summary>Its label in the table, such as cause[dementia]:age[85-89]:t.</summary>
    public string Name { get; }

    /// <summary>The term that it belongs to.</summary>
    public LogitTerm Term { get; }

    /// <summary>Its cause; null if it bears on all.</summary>
    public string? Cause { get; }

    /// <summary>The age that names its group; null if it bears on all.</summary>
    public int? Age { get; }

    /// <summary>Whether it was estimated or given, or why it has no value.</summary>
    public LogitCoefficientStatus Status { get; internal init; }

    /// <summary>Its value; null if it is aliased or separated.</summary>
    public double? Estimate { get; internal init; }

    /// <summary>The standard error, with any allowance for over-dispersion; null unless it was estimated.</summary>
    public double? StandardError { get; internal init; }

    /// <summary>The estimate over its standard error: t where the dispersion is estimated, otherwise z.</summary>
    public double? Statistic => Estimate == 0 && StandardError == 0 ? 0 : Estimate / StandardError;

    /// <summary>The two-sided p-value of the hypothesis that it is 0.</summary>
    public double? PValue { get; internal init; }

    /// <summary>The name and the estimate.</summary>
    public override string ToString() =>
        Estimate is null ? $"{Name}: {Status.ToString().ToLowerInvariant()}"
        : Invariant($"{Name}: {Estimate:G6}") + (StandardError is null ? "" : Invariant($" (standard error {StandardError:G4}, p = {PValue:G3})"));
}
