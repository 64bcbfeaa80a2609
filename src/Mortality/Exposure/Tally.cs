using System.Runtime.InteropServices;

namespace Mortality.Exposure;

/// <summary>The running sums of one group of lives. Its size depends on the ages, years and causes, never on the number of lives.</summary>
internal sealed class Tally(ExposureStudy study)
{
    public const string WeightedNote = "Deaths and exposure are weighted by the records' amounts.";

    private const int AgeCount = AgeGrid.OldestAge, UsualOldestAge = 120;

    private readonly Clock clock = new(study.DayCount);
    private readonly int firstYear = study.Start.Year;

    // Each plane holds a cell at (year - firstYear) * AgeCount + age.
    private readonly double[] ticks = new double[study.Years.Count * AgeCount];
    private readonly double[]? ticksBySquaredAmount = study.WeightByAmount ? new double[study.Years.Count * AgeCount] : null;
    private readonly double[] yearsAfterDeath = new double[study.Years.Count * AgeCount];
    private readonly Dictionary<(string Cause, int Cell), double> deaths = [];
    private readonly Dictionary<string, long> assumptions = [];
    private long records, leftBefore, enteredAfter, diedAfter, otherExits, withoutTime;
    private int oldestAge;

    public static ArgumentException NullRecord(long number) => new(Invariant($"Record {number} is null. Leave it out of the records."));

    /// <summary>Axes that hold every tally. Of spellings that differ only in letter case, the one with lower case earliest is kept.</summary>
    public static Layout CommonLayout(IReadOnlyCollection<Tally> tallies, YearRange years)
    {
        string[] causes = [.. tallies.SelectMany(tally => tally.deaths.Keys).Select(key => key.Cause).Distinct()
            .OrderDescending(StringComparer.Ordinal).Distinct(StringComparer.OrdinalIgnoreCase).Order(StringComparer.OrdinalIgnoreCase)];
        int oldest = tallies.Select(tally => Math.Min(tally.oldestAge + 1, AgeCount - 1)).Append(UsualOldestAge).Max();
        return new(AgeGrid.SingleYears(0, oldest, open: true), years, causes.Length > 0 ? causes : CauseList.Undivided);
    }

    public void Add(LifeRecord life, long number)
    {
        records++;
        if ((life ?? throw NullRecord(number)).Assumptions is string assumption)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(assumptions, assumption, out _)++;
        }

        DateOnly exit = life.Exit ?? DateOnly.MaxValue;
        if (life.Entry >= study.End)
        {
            enteredAfter++;
        }
        else if (exit < study.Start || (exit == study.Start && life.Cause is null))
        {
            leftBefore++;
        }
        else
        {
            Observe(life, exit, number);
        }
    }

    /// <summary>The sums on the given axes. A tally of parts of lives takes its notes from the tally of the <paramref name="whole"/> lives.</summary>
    public Experience ToExperience(Layout layout, string name, Sex? sex = null, Tally? whole = null)
    {
        double[] InYears(double[] plane) => layout.FillPlane((a, t) => plane[t * AgeCount + a] / clock.TicksInYear(Clock.IsLeap(firstYear + t)));
        double[] exposure = InYears(ticks), died = new double[layout.Size];
        double[]? squares = ticksBySquaredAmount is null ? null : InYears(ticksBySquaredAmount);
        if (squares?.All(double.IsFinite) == false)
        {
            throw new ArgumentException("The amounts are too large to add up. Give them in a larger unit.");
        }

        foreach (((string cause, int cell), double count) in deaths)
        {
            died[layout.At(cell % AgeCount, cell / AgeCount, layout.Causes.IndexOf(cause))] += count;
        }

        int unexposed = Enumerable.Range(0, layout.PlaneSize).Count(place => exposure[place] == 0 && layout.SumCauses(died, place) > 0);
        var info = new DataInfo { Name = name, Sex = sex, Notes = [.. (whole ?? this).Notes(unexposed), .. study.AgeDefinition.Notes(layout.Ages.Count)] };
        double[] initial = layout.FillPlane((a, t) => exposure[layout.At(a, t)] + yearsAfterDeath[t * AgeCount + a]);
        return new(new(layout, died, exposure, info), study.AgeDefinition, initial, squares);
    }

    public IEnumerable<DataNote> Notes(int unexposedCells)
    {
        DataNote[] notes =
        [
            .. assumptions.SelectMany(pair => pair.Key.Split('\n', StringSplitOptions.RemoveEmptyEntries), (pair, text) => new DataNote(text, pair.Value))
                .GroupBy(note => note.Text, (text, same) => new DataNote(text, same.Sum(note => note.Count))).OrderBy(note => note.Text, StringComparer.Ordinal),
            new("Records that ended before the study were left out.", leftBefore),
            new("Records that began after the study were left out.", enteredAfter),
            new("Lives that died after the study count as alive at its end.", diedAfter),
            new("Exits with no cause end the exposure and are not deaths.", otherExits),
            new("Records that exit on their first day in the study add no exposure; their deaths count.", withoutTime),
            new("Cells with deaths but no exposure have no rate; their deaths count in every total.", unexposedCells),
            new(WeightedNote, study.WeightByAmount ? records : 0),
        ];
        return records == 0 ? [new("There were no records.", 0)] : notes.Where(note => note.Count > 0);
    }

    private void Observe(LifeRecord life, DateOnly exit, long number)
    {
        bool exits = exit < study.End, dies = exits && life.Cause is not null;
        (int Year, int Tick) from = clock.Locate(life.Entry > study.Start ? life.Entry : study.Start), to = clock.Locate(exits ? exit : study.End);
        var birthdays = new Birthdays(life.Birth, study.AgeDefinition, clock);
        int lastAge = birthdays.Age(to);
        if (lastAge >= AgeCount)
        {
            throw new ArgumentException(Invariant(
                $"Record {number} ({life}) reaches age {lastAge} in the study. Correct its birth, give it an exit, or end the study earlier."));
        }

        oldestAge = Math.Max(oldestAge, !dies && birthdays.EndOf(lastAge - 1) == to ? lastAge - 1 : lastAge);
        double weight = study.WeightByAmount ? life.Amount : 1;
        Expose(ticks, birthdays, from, to, weight);
        if (ticksBySquaredAmount is not null)
        {
            Expose(ticksBySquaredAmount, birthdays, from, to, weight * weight);
        }

        if (dies)
        {
            int cell = (to.Year - firstYear) * AgeCount + lastAge;
            CollectionsMarshal.GetValueRefOrAddDefault(deaths, (life.Cause!, cell), out _) += weight;
            yearsAfterDeath[cell] += weight * clock.Years(to, birthdays.EndOf(lastAge));
        }

        diedAfter += !exits && life.Cause is not null ? 1 : 0;
        otherExits += exits && !dies ? 1 : 0;
        withoutTime += from == to ? 1 : 0;
    }

    /// <summary>Each calendar year gives two cells: one before the age changes and one after.</summary>
    private void Expose(double[] plane, Birthdays birthdays, (int Year, int Tick) from, (int Year, int Tick) to, double weight)
    {
        for (int year = from.Year; year <= to.Year; year++)
        {
            bool leap = Clock.IsLeap(year);
            int first = year == from.Year ? from.Tick : 0, last = year == to.Year ? to.Tick : clock.TicksInYear(leap);
            int change = Math.Clamp(birthdays.Change(leap), first, last), cell = (year - firstYear) * AgeCount + birthdays.AgeAfterChange(year);
            if (change > first)
            {
                plane[cell - 1] += weight * (change - first);
            }

            if (last > change)
            {
                plane[cell] += weight * (last - change);
            }
        }
    }
}
