using Mortality;
using Mortality.Graduation;
using Mortality.Valuation;

namespace Study;

/// <summary>The ways in which files that are each sound can make a basis that does not suit the portfolio.</summary>
internal static class BasisChecks
{
    /// <summary>Lives that are valued on rates which are not, or may not be, those of their own sex.</summary>
    public static IEnumerable<MortalityWarning> OfSexes(StudyInputs inputs, Population population)
    {
        int Count(Func<Sex?, bool> condition) => inputs.Lives.Count(life => condition(life.Sex));

        bool hasBoth = Count(sex => sex == Sex.Female) > 0 && Count(sex => sex == Sex.Male) > 0;
        if (inputs.Populations.Count > 1)
        {
            if (hasBoth && inputs.SharesOneTable && inputs.History is null)
            {
                yield return new("Women and men are valued on the same table. "
                    + "For one each, give --female-table and --male-table.");
            }
        }
        else if (population.Sex is Sex.Female or Sex.Male)
        {
            string basis = $"valued on the basis for {Section.People(population.Sex)}";
            if (Count(sex => sex is Sex.Female or Sex.Male && sex != population.Sex) is > 0 and int others)
            {
                yield return new(Invariant($"Lives of the other sex are {basis}: {others:N0}. ")
                    + "Give deaths of both sexes, and leave --sex out.");
            }

            // A file with no sexes at all is taken to be of the sex that was chosen.
            if (Count(sex => sex is null) is > 0 and int unknown && Count(sex => sex is not null) > 0)
            {
                yield return new(
                    Invariant($"Lives with no sex are {basis}: {unknown:N0}. Give each its sex in the portfolio."));
            }
        }
        else if (Count(sex => sex is Sex.Female or Sex.Male) > 0 && (hasBoth || population.Sex == Sex.Both))
        {
            yield return new("The portfolio gives sexes, but every life is valued on the same rates. "
                + "For each sex's own, give deaths by sex and leave --sex out.");
        }
    }

    /// <summary>A valuation inside the data's years knows what happened after its date.</summary>
    public static IEnumerable<MortalityWarning> OfHindsight(int year, YearRange observed)
    {
        if (year <= observed.Last)
        {
            yield return new(
                Invariant($"The valuation is at the start of {year}, but uses the deaths up to {observed.Last}, ")
                + "which were not known then. To leave them out, "
                + Invariant($"give --years {observed.First}-{year - 1}."));
        }
    }

    /// <summary>Deaths of the history at ages or in years that the standard lacks.</summary>
    public static IEnumerable<MortalityWarning> OfUnusedDeaths(MortalityData history, ExperienceBasis basis)
    {
        double all = history.Years.Sum(history.TotalDeaths);
        double unused = all - basis.Position?.ActualToExpected.Actual ?? 0;
        if (unused >= 0.5)
        {
            yield return new(
                Invariant($"Of the history's {all:N0} deaths, {unused:N0} are left out, because the standard has no ")
                + "rate for their age or year. Widen --ages or --years, or give a standard that covers them.");
        }
    }

    /// <summary>Refuses a portfolio with lives below the first age of the population's rates.</summary>
    public static void RequireAges(StudyInputs inputs, Population population)
    {
        int first = population.Data.Ages.Start;
        IEnumerable<Life> lives =
            inputs.Lives.Where(life => inputs.Populations.Count == 1 || life.Sex == population.Sex);
        if (lives.Select(life => life.Age).DefaultIfEmpty(first).Min() is double youngest && youngest < first)
        {
            throw new ArgumentException(
                Invariant($"The portfolio has a life aged {youngest:0.#}, but the deaths start at age {first}. ")
                + (inputs.Options.Ages is null ? "Give deaths at younger ages, or a --table." : "Widen --ages."));
        }
    }
}
