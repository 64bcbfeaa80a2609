namespace Mortality.Valuation;

/// <summary>One thread's cohorts. It asks the shared <see cref="CohortSource"/> only for what is new to it.</summary>
internal sealed class CohortCache(CohortSource source)
{
    private const int Sexes = (int)Sex.Both + 1;

    private readonly Dictionary<CohortKey, Cohort> cohorts = [];

    /// <summary>A shortcut to the cohorts with no loading or selection, by age and sex.</summary>
    private readonly Cohort?[] plain = new Cohort?[Sexes * (AgeGrid.OldestAge + 1)];
    private readonly Cohort unused = new(table: null);
    private bool notedPartYears, notedFractionalAge;

    public CohortSource Source => source;

    /// <summary>
    /// The cohort that a life follows from a phase of each year on, once the basis is known to cover the plan.
    /// </summary>
    /// <param name="life">The life.</param>
    /// <param name="age">Its whole age, after any rating, at that phase of the first year.</param>
    /// <param name="month">Its month of that age, if the basis takes them one by one; otherwise 0.</param>
    /// <param name="policyYears">The whole years since selection then; null on ultimate rates.</param>
    /// <param name="plan">The flows that will be valued.</param>
    /// <param name="phase">The start of the stretch.</param>
    public Cohort For(Life life, int age, int month, int? policyYears, FlowPlan plan, double phase)
    {
        int years = (int)Math.Ceiling(TermChecks.Snap(plan.Horizon - phase));
        if (phase > 0 && years <= 0 && !plan.IsForLife)
        {
            return unused;
        }

        bool isPlain = life.Loading == 0 && policyYears is null && month == 0 && age is >= 0 and <= AgeGrid.OldestAge;
        Cohort cohort = isPlain
            ? plain[Sexes * age + (int)(life.Sex ?? Sex.Both)] ??= Find(source.KeyOf(life, age, null))
            : Find(source.KeyOf(life, age, policyYears) with { Month = month });
        if (years > cohort.AdmittedYears || (plan.IsForLife && !cohort.IsAdmittedForLife))
        {
            source.Admit(source.KeyOf(life, age, policyYears), years, plan.IsForLife);
            cohort.AdmittedYears = Math.Max(cohort.AdmittedYears, years);
            cohort.IsAdmittedForLife |= plan.IsForLife;
        }

        return cohort;
    }

    /// <summary>Tells the source, once, that survival within a year was used.</summary>
    public void NoteUse(bool partYears, bool hasFractionalAge)
    {
        if ((partYears && !notedPartYears) || (hasFractionalAge && !notedFractionalAge))
        {
            notedPartYears = true;
            notedFractionalAge |= hasFractionalAge;
            source.NotePartYears(hasFractionalAge);
        }
    }

    private Cohort Find(CohortKey key)
    {
        if (!cohorts.TryGetValue(key, out Cohort? cohort))
        {
            if (cohorts.Count == CohortSource.MostKept)
            {
                cohorts.Clear();
            }

            cohorts[key] = cohort = source.NewCohort(key);
        }

        return cohort;
    }
}
