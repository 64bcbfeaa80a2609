namespace Mortality.Models;

/// <summary>Where one population sits in an <see cref="AdditivePanel"/>.</summary>
/// <param name="Training">Its data.</param>
/// <param name="Label">"female " or "male " in a joint fit, to go before "age" in a message; otherwise empty.</param>
/// <param name="DataCause">For each of the panel's causes, its position in the data.</param>
/// <param name="FirstStratum">The stratum of its youngest age.</param>
/// <param name="FirstCohortPlace">The place in theta of its earliest cohort.</param>
/// <param name="Cohorts">Its number of cohort terms; 0 if the model has none.</param>
internal sealed record AdditivePopulation(TrainingData Training, string Label, int[] DataCause, int FirstStratum, int FirstCohortPlace, int Cohorts)
{
    public MortalityData Data => Training.Source;

    public int FirstBirthYear { get; } = Training.Layout.Years.First - Training.Layout.Ages[^1].Start;

    /// <summary>The place in theta of a cohort's term; -1 if it has none.</summary>
    public int CohortPlace(int birthYear) =>
        birthYear >= FirstBirthYear && birthYear < FirstBirthYear + Cohorts ? FirstCohortPlace + birthYear - FirstBirthYear : -1;
}

/// <summary>One value of all the parameters: <paramref name="Theta"/> as <see cref="AdditivePanel"/> lays it out, and each cause's factor variance.</summary>
internal sealed record AdditivePoint(double[] Theta, double[] Variances);
