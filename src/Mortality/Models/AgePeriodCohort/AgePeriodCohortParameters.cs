using Mortality.Numerics;
using Mortality.TimeSeries;

namespace Mortality.Models;

/// <summary>One cause's parameters and measures of fit under an <see cref="AgePeriodCohortModel"/>.</summary>
public sealed class AgePeriodCohortParameters
{
    private readonly CauseEstimate estimate;

    internal AgePeriodCohortParameters(CauseEstimate estimate)
    {
        this.estimate = estimate;
        if (estimate.Terms is TermEstimate terms)
        {
            AgeGrid all = estimate.Surface.Layout.Ages;
            Ages = all.Select(all[terms.Cells.FirstAge].Start, all[terms.Cells.FirstAge + terms.A.Length - 1].Start);
            Cohorts = ValueList.Of(terms.Cells.Knots.Take(terms.G.Length).Select(terms.Cells.Grid.Birth));
        }
    }

    /// <summary>The cause; <see cref="MortalityData.AllCauses"/> if causes were fitted together.</summary>
    public string Cause => estimate.Surface.Cause;

    /// <summary>The ages at which the model's terms were fitted. Any others follow Lee-Carter; null if all do.</summary>
    public AgeGrid? Ages { get; }

    /// <summary>The period terms in the model's order, each with its time series; then Lee-Carter's, if some ages follow it.</summary>
    public IReadOnlyList<AgePeriodFactor> Factors => estimate.Factors.AsReadOnly();

    /// <summary>Whether there is a level <see cref="A"/> for each age.</summary>
    public bool HasAgeLevel => estimate.Terms?.HasLevel ?? false;

    /// <summary>The years of birth that have a fitted effect; empty without a cohort term. On groups of n years they are n apart.</summary>
    public IReadOnlyList<double> Cohorts { get; } = ValueList.Of<double>([]);

    /// <summary>The time series of the cohort effect; null if there is none, or too few cohorts settle one.</summary>
    public ArimaFit? CohortSeries => estimate.Cohort?.Index.Fit;

    /// <summary>The deviance over the cells that had weight, zero cells included.</summary>
    public double Deviance => estimate.Deviance;

    /// <summary>The log-likelihood of those cells.</summary>
    public double LogLikelihood => estimate.LogLikelihood;

    /// <summary>The coefficients less the constraints.</summary>
    public int ParameterCount => estimate.ParameterCount;

    /// <summary>The level a of one of the <see cref="Ages"/>.</summary>
    /// <exception cref="InvalidOperationException">There is no such term.</exception>
    public double A(int age) => HasAgeLevel ? estimate.Terms!.A[Ages!.IndexOf(age)] : throw NoTerm("level for each age", nameof(HasAgeLevel));

    /// <summary>The effect g of a year of birth, t - x, within the data.</summary>
    /// <remarks>A young cohort that had no weight has its forecast, and an old one the first fitted effect.</remarks>
    /// <exception cref="InvalidOperationException">There is no such term.</exception>
    public double G(double birthYear)
    {
        CohortGrid grid = Cohorts.Count > 0 ? estimate.Terms!.Cells.Grid : throw NoTerm("cohort effect", nameof(Cohorts));
        double first = grid.Birth(0);
        double last = grid.Birth(grid.Knots - 1);
        return birthYear >= first && birthYear <= last
            ? grid.Effect(estimate.CohortEffects, birthYear)
            : throw new ArgumentOutOfRangeException(nameof(birthYear), Invariant($"No cohort {birthYear}. The cohorts are {first} to {last}."));
    }

    /// <summary>The time series of each index.</summary>
    public override string ToString() => string.Join("\n\n", [
        .. Factors.Select(factor => $"{factor.Name}: {factor.Index}"),
        .. estimate.Cohort is null ? [] : new[] { $"{Cause}, g: {estimate.Cohort.Index}" }]);

    private InvalidOperationException NoTerm(string term, string property) => new($"\"{Cause}\" has no {term}. Look at {property} first.");
}
