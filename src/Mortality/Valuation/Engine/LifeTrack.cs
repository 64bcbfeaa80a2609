namespace Mortality.Valuation;

/// <summary>What is known of a life at the start of a projection.</summary>
internal enum Fate
{
    Alive,
    Dead,

    /// <summary>Alive on the valuation date and a year later.</summary>
    SurvivesFirstYear,

    /// <summary>Alive on the valuation date, and dead a year later.</summary>
    DiesInFirstYear,
}

/// <summary>One life's chance of being alive at every later time. It is reused from one life to the next.</summary>
/// <remarks>
/// A life of 63.25 is 63 for the first three quarters of the first calendar year and 64 for the last. So in every year
/// it follows the cohort that is now 63, and then the one that is now 64. A select life also changes on its policy
/// anniversary.
/// </remarks>
internal sealed class LifeTrack(CohortCache cohorts)
{
    private Stretch[] stretches = [];
    private int count;

    /// <summary>The parts of a year, in order.</summary>
    public ReadOnlySpan<Stretch> Stretches => stretches.AsSpan(0, count);

    /// <summary>The first year that is like all later ones.</summary>
    public int Settled { get; private set; }

    /// <summary>Whether a year comes that nobody survives.</summary>
    public bool Ends { get; private set; }

    /// <summary>The first year at whose start the life is certainly dead; int.MaxValue if there is none.</summary>
    public int DeadFrom { get; private set; }

    /// <summary>The fastest that survival can change, which tells how finely to integrate.</summary>
    public double Steepest { get; private set; }

    /// <summary>Finds the cohorts that a life follows, and refuses it if the basis does not reach far enough.</summary>
    public void Follow(Life life, FlowPlan plan)
    {
        double age = life.RatedAge >= 0 ? life.RatedAge : throw new ArgumentException(
            Invariant($"With its rating the life is aged {life.RatedAge}. Give an AgeRating of {-life.Age} or more."));
        double? selected = cohorts.Source.YearsSinceSelection(life);
        int parts = cohorts.Source.PartsOfYear;
        double partLength = 1.0 / parts;
        count = 0;
        Settled = 0;
        Ends = true;
        Steepest = 0;
        for (double from = 0, to; from < 1; from = to)
        {
            // The age is counted in parts, which are years or months.
            double exactAge = TermChecks.Snap((age + from) * parts);
            double begun = Math.Floor(exactAge);
            double entry = (exactAge - begun) * partLength;
            to = from + partLength - entry;
            int? policyYears = null;
            if (selected is double years)
            {
                double duration = TermChecks.Snap(years + from);
                policyYears = (int)duration;
                to = Math.Min(to, from + 1 - duration % 1);
            }

            to = Math.Min(TermChecks.Snap(to), 1);
            (int wholeAge, int month) = parts == 1 ? ((int)begun, 0) : Math.DivRem((int)begun, parts);
            Cohort cohort = cohorts.For(life, wholeAge, month, policyYears, plan, from);
            Next().Place(from, to, cohort, entry);
            Settled = Math.Max(Settled, cohort.Settled);
            Ends &= cohort.Ends;
            Steepest = Math.Max(Steepest, cohort.Steepest);
        }

        cohorts.NoteUse(plan.UsesPartYears, hasFractionalAge: !double.IsInteger(age));
    }

    /// <summary>
    /// Computes survival from the start of year <paramref name="first"/> to the end of year <paramref name="years"/> -
    /// 1.
    /// </summary>
    public void Fill(int first, int years, Fate fate)
    {
        foreach (Stretch stretch in Stretches)
        {
            stretch.Fill(years);
        }

        if (fate is Fate.SurvivesFirstYear or Fate.DiesInFirstYear)
        {
            FixFirstYear(years, fate);
        }

        double[] atStart = stretches[0].Alive;
        double alive = Lanes.RunningProduct(fate == Fate.Dead ? 0 : 1, Chain(years), atStart, first, years);
        DeadFrom = int.MaxValue;
        if (alive == 0)
        {
            int dead = atStart.AsSpan(first, years - first).IndexOf(0.0);
            DeadFrom = dead < 0 ? years : first + dead;
        }

        for (int i = 1; i < count; i++)
        {
            Lanes.Multiply(stretches[i - 1].Alive, stretches[i - 1].Across, stretches[i].Alive, years);
        }
    }

    /// <summary>The stretch that holds a phase.</summary>
    public Stretch At(double phase)
    {
        int i = 0;
        while (i < count - 1 && phase >= stretches[i].To)
        {
            i++;
        }

        return stretches[i];
    }

    /// <summary>The chance of being alive at a time within the years that were filled.</summary>
    public double AliveAt(double time)
    {
        int year = (int)time;
        Stretch stretch = At(time - year);
        return stretch.Alive[year] * (1 - stretch.Dying(year, time - year));
    }

    /// <summary>The chance that a life who begins a year survives it.</summary>
    public double Survival(int year)
    {
        double survival = 1;
        foreach (Stretch stretch in Stretches)
        {
            survival *= stretch.Across[year];
        }

        return survival;
    }

    /// <summary>The chance of dying of each cause in the first year, on a track that was filled from then.</summary>
    public double[] FirstYearDeaths(int causes)
    {
        var deaths = new double[causes];
        foreach (Stretch stretch in Stretches)
        {
            double dying = stretch.Alive[0] * stretch.Dying(0, stretch.To);
            for (int c = 0; c < causes; c++)
            {
                deaths[c] += dying * stretch.Cohort.FirstYearShare(c);
            }
        }

        return deaths;
    }

    /// <summary>
    /// Survival across each whole year. The last stretch's Alive is free to hold it until that is computed.
    /// </summary>
    private double[] Chain(int years)
    {
        double[] product = stretches[0].Across;
        for (int i = 1; i < count; i++)
        {
            Lanes.Multiply(product, stretches[i].Across, stretches[count - 1].Alive, years);
            product = stretches[count - 1].Alive;
        }

        return product;
    }

    /// <summary>Makes the first year conditional on its outcome. Given a death, survival is (S - p) / q.</summary>
    private void FixFirstYear(int years, Fate fate)
    {
        // The chance of dying later in the year, for a life who is alive at the end of the stretch.
        double later = 0;
        for (int i = count - 1; i >= 0; i--)
        {
            Stretch stretch = stretches[i];
            double dyingLater = stretch.Across[0] * later;
            later = stretch.Dying(0, stretch.To) + dyingLater;
            if (fate == Fate.SurvivesFirstYear)
            {
                stretch.SetFirstYear(years, bend: 0, slope: 0, across: 1);
            }
            else if (later > 0)
            {
                stretch.SetFirstYear(years, stretch.Bend[0] / later, stretch.Slope[0] / later, dyingLater / later);
            }
            else
            {
                // The rates give no death from here on, so one that is supposed is spread evenly.
                double left = 1 - stretch.From;
                stretch.SetFirstYear(years, bend: 0, slope: -1 / left, across: (1 - stretch.To) / left);
            }
        }
    }

    private Stretch Next()
    {
        if (count == stretches.Length)
        {
            stretches = [.. stretches, new Stretch()];
        }

        return stretches[count++];
    }
}
