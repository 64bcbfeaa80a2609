using Mortality.Numerics;

namespace Mortality;

/// <summary>Life tables from <see cref="MortalityRates"/>, across one year or along one cohort.</summary>
public static class RateTables
{
    /// <summary>A cohort in an open group is followed year by year up to this age.</summary>
    private const int OldestFollowed = 120;

    /// <summary>The table of a life that meets the rates of one calendar <paramref name="year"/> at every age.</summary>
    /// <param name="rates">The rates.</param>
    /// <param name="year">The calendar year.</param>
    /// <param name="convention">Constant force by default.</param>
    /// <exception cref="MissingDataException">A rate of that year is missing.</exception>
    public static LifeTable PeriodTable(this MortalityRates rates, int year, LifeTableConvention? convention = null)
    {
        ArgumentNullException.ThrowIfNull(rates);
        return Table(rates, rates.Ages, _ => year, convention, []);
    }

    /// <summary>The period life expectancy at exact <paramref name="age"/> under a constant force, without building the table.</summary>
    /// <remarks>It is that of <see cref="PeriodTable"/> to rounding, and suits the many paths of a simulation.</remarks>
    /// <exception cref="MissingDataException">A rate of that year is missing at that age or above.</exception>
    /// <exception cref="InvalidOperationException">The table would not be complete.</exception>
    public static double LifeExpectancy(this MortalityRates rates, int age, int year)
    {
        ArgumentNullException.ThrowIfNull(rates);
        Layout layout = rates.Layout;
        int first = rates.Ages.IndexOf(age), t = rates.Years.IndexOf(year), last = rates.Ages.Count - 1;
        double RateOf(int a) => Cells.ReadTotal(rates.RateCells, "the rate", layout, layout.At(a, t));
        if (rates.Forms is not null || !rates.Ages.IsOpen || RateOf(last) == 0)
        {
            return rates.PeriodTable(year).LifeExpectancy(age);
        }

        // e(x) = q / m + (1 - q) e(x + n), backwards from e = 1 / m in the open group.
        double expectancy = 1 / RateOf(last);
        for (int a = last - 1; a >= first; a--)
        {
            double rate = RateOf(a);
            double years = rates.Ages[a + 1].Start - Math.Max(age, rates.Ages[a].Start);
            double q = -Accurate.ExpM1(-rate * years);
            expectancy = (rate > 0 ? q / rate : years) + (1 - q) * expectancy;
        }

        return expectancy;
    }

    /// <summary>The single-year table of a life of exact <paramref name="age"/> at the start of <paramref name="year"/>.</summary>
    /// <param name="rates">The rates.</param>
    /// <param name="age">The table's first age.</param>
    /// <param name="year">The calendar year in which that age is lived.</param>
    /// <param name="convention">Constant force by default.</param>
    /// <param name="holdLastYear">
    /// Use the last year's rates for all later years. Otherwise the table ends with the last year, and is complete only if
    /// the cohort has reached an open group by then.
    /// </param>
    /// <remarks>
    /// Age x + k takes the rate of its group in year t + k. In an open group the cohort is followed for as long as there are years,
    /// to age 120 at most, and keeps its last rate from then on. The table ends with the first age whose q is 1.
    /// </remarks>
    public static LifeTable CohortTable(this MortalityRates rates, int age, int year, LifeTableConvention? convention = null, bool holdLastYear = false)
    {
        ArgumentNullException.ThrowIfNull(rates);
        AgeGroup first = rates.Ages[rates.Ages.IndexOf(age)];
        int ageInLastYear = age + rates.Years.Count - 1 - rates.Years.IndexOf(year);
        int oldest = rates.Ages.End - 1 ?? Math.Max(rates.Ages[^1].Start, Math.Min(ageInLastYear, Math.Max(age, OldestFollowed)));
        int last = holdLastYear ? oldest : Math.Min(oldest, ageInLastYear);
        int YearAt(int x) => Math.Min(year + x - age, rates.Years.Last);
        for (int x = age; x < last && rates.Forms is not null; x++)
        {
            if (rates.FormAt(rates.Layout.Find(x, YearAt(x))) == RateForm.CertainDeath)
            {
                last = x;
            }
        }

        var notes = new List<string>();
        if (last > ageInLastYear)
        {
            notes.Add(Invariant($"From age {ageInLastYear + 1} the cohort keeps the rates of {rates.Years.Last}, the last year."));
        }

        if (age == 0 && first.Width > 1)
        {
            notes.Add($"Age 0 takes the rate of the whole group {first}.");
        }

        var ages = AgeGrid.SingleYears(age, last, open: rates.Ages.IsOpen && last == oldest);
        return Table(rates, ages, YearAt, convention, notes);
    }

    private static LifeTable Table(MortalityRates rates, AgeGrid ages, Func<int, int> yearAt, LifeTableConvention? convention, List<string> notes)
    {
        Layout layout = rates.Layout;
        var cells = new double[layout.Causes.Count * ages.Count];
        RateForm[]? forms = rates.Forms is null ? null : new RateForm[ages.Count];
        for (int i = 0; i < ages.Count; i++)
        {
            int place = layout.Find(ages[i].Start, yearAt(ages[i].Start));
            forms?[i] = rates.FormAt(place);
            for (int c = 0; c < layout.Causes.Count; c++)
            {
                cells[c * ages.Count + i] = Cells.Read(rates.RateCells, "the rate", layout, c * layout.PlaneSize + place);
            }
        }

        LazyWarnings? warnings = rates.WarningSource?.Select(all => WarningsMet(all, ages, yearAt));
        return LifeTable.FromRateCells(ages, layout.Causes, cells, convention, notes, forms, warnings);
    }

    /// <summary>The warnings that a life meets on its way through the rates, narrowed to the ages at which it meets them.</summary>
    private static List<MortalityWarning> WarningsMet(IEnumerable<MortalityWarning> warnings, AgeGrid ages, Func<int, int> yearAt)
    {
        var met = new List<MortalityWarning>();
        foreach (MortalityWarning warning in warnings)
        {
            int first = -1, last = -1;
            for (int i = 0; i < ages.Count; i++)
            {
                int year = yearAt(ages[i].Start);
                if (warning.BearsOnAges(ages[i].Start, ages[i].End - 1) && warning.BearsOnYears(year, year))
                {
                    first = first < 0 ? i : first;
                    last = i;
                }
            }

            if (first >= 0)
            {
                met.Add(warning with { FirstAge = ages[first].Start, LastAge = ages[last].End - 1 });
            }
        }

        return met;
    }
}
