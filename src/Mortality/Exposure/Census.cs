using Mortality.Numerics;

namespace Mortality.Exposure;

/// <summary>Lives counted by age on any dates, from which the trapezium rule gives the central exposure.</summary>
/// <remarks>The count at each age is taken to be linear between dates. Nothing is extrapolated beyond the first or the last.</remarks>
public sealed class Census
{
    private readonly (DateOnly Date, double[] Lives)[] counts;

    /// <summary>A census from two or more dates, in any order, each with one count for each age group.</summary>
    public Census(AgeGrid ages, IEnumerable<(DateOnly Date, IReadOnlyList<double> Lives)> counts)
    {
        ArgumentNullException.ThrowIfNull(ages);
        ArgumentNullException.ThrowIfNull(counts);
        Ages = ages;
        this.counts = [.. counts.OrderBy(count => count.Date).Select(count => (count.Date, Checked(count.Date, count.Lives)))];
        if (this.counts.Length < 2)
        {
            throw new ArgumentException(Invariant($"The trapezium rule needs two or more census dates, but there are {this.counts.Length}."), nameof(counts));
        }

        if (Dates.GroupBy(date => date).FirstOrDefault(same => same.Count() > 1) is { } repeated)
        {
            throw new ArgumentException(Invariant($"The census of {repeated.Key:O} is given twice. Give each date once."), nameof(counts));
        }
    }

    /// <summary>The age groups of the counts.</summary>
    public AgeGrid Ages { get; }

    /// <summary>The dates of the counts, earliest first.</summary>
    public IReadOnlyList<DateOnly> Dates => [.. counts.Select(count => count.Date)];

    /// <summary>What the ages of the counts mean. Last birthday by default.</summary>
    public AgeDefinition AgeDefinition { get; init => field = Require.Defined(value, nameof(AgeDefinition)); }

    /// <summary>Actual days by default.</summary>
    public DayCount DayCount { get; init => field = Require.Defined(value, nameof(DayCount)); }

    /// <summary>Whether lives were counted at the close of each date, so that 31 December stands for 1 January. By default it is at the start.</summary>
    public bool CountedAtEndOfDay { get; init; }

    /// <summary>The years lived in the group that holds <paramref name="age"/>, from <paramref name="start"/> up to, but not including, <paramref name="end"/>.</summary>
    public double Exposure(int age, DateOnly start, DateOnly end) => Exposures(start, end)[Ages.IndexOf(age)];

    /// <summary>The years lived in the group that holds <paramref name="age"/> during a calendar year.</summary>
    public double Exposure(int age, int year) => Exposures(year)[Ages.IndexOf(age)];

    /// <summary>The counts of a census by single ages under another definition of age, with birthdays spread evenly over the year.</summary>
    /// <remarks>
    /// Age 50 last birthday is half of age 50 and half of age 51 nearest birthday. The result has only the ages that the counts cover in full:
    /// 49 to 51 nearest birthday give 49 and 50 last birthday.
    /// </remarks>
    public Census ConvertTo(AgeDefinition ageDefinition)
    {
        if (ageDefinition == AgeDefinition)
        {
            return this;
        }

        double shift = AgeDefinition.Offset() - ageDefinition.Offset();
        int first = AgeDefinition.ExactAges(Ages[0]).From == 0 ? (int)-ageDefinition.Offset() : (int)Math.Ceiling(Ages.Start + shift);
        int last = (int)Math.Floor((Ages.End - 1 ?? Ages[^1].Start) + shift);
        AgeGrid ages = last >= first
            ? AgeGrid.SingleYears(first, last, Ages.IsOpen)
            : throw new ArgumentException($"The ages {Ages} cover no whole age {ageDefinition.Words()}. Add a neighbouring age.", nameof(ageDefinition));
        return new(ages, counts.Select(count => (count.Date, (IReadOnlyList<double>)Regroup(count.Lives, ages, ageDefinition))))
        {
            AgeDefinition = ageDefinition,
            DayCount = DayCount,
            CountedAtEndOfDay = CountedAtEndOfDay,
        };
    }

    /// <summary>Deaths, exactly as given, with the exposure that corresponds to them. The census is converted to the ages of the deaths.</summary>
    /// <param name="ages">The age groups of the deaths.</param>
    /// <param name="ageDefinition">What the ages of the deaths mean.</param>
    /// <param name="years">The calendar years, all within the census dates.</param>
    /// <param name="causes">The causes; <see cref="MortalityData.AllCauses"/> alone if deaths are not split.</param>
    /// <param name="deaths">Deaths for a group's first age, a year and a cause; null if missing.</param>
    public MortalityData Tabulate(AgeGrid ages, AgeDefinition ageDefinition, YearRange years, IEnumerable<string> causes, Func<int, int, string, double?> deaths)
    {
        ArgumentNullException.ThrowIfNull(ages);
        double[][] exposure = [.. years.Select(year => Regroup(Exposures(year), ages, ageDefinition))];
        List<DataNote> notes = [new("Exposure is by the trapezium rule: lives are taken to vary linearly between census dates.", counts.Length)];
        if (ageDefinition != AgeDefinition)
        {
            notes.Add(new($"Censuses by age {AgeDefinition.Words()} were converted to age {ageDefinition.Words()}, with birthdays spread evenly.", counts.Length));
        }

        var info = new DataInfo { Name = "Census study", Notes = [.. notes, .. ageDefinition.Notes(ages.Count)] };
        return MortalityData.Create(ages, years, causes, deaths, (age, year) => exposure[years.IndexOf(year)][ages.IndexOf(age)], info);
    }

    /// <summary>The counts, with a row for each age and a column for each date.</summary>
    public override string ToString()
    {
        var table = new TextTable($"Census, age {AgeDefinition.Words()}", ["age", .. counts.Select(count => Invariant($"{count.Date:O}"))]);
        for (int a = 0; a < Ages.Count; a++)
        {
            table.Add([Ages[a], .. counts.Select(count => Invariant($"{count.Lives[a]:0.##}"))]);
        }

        return table.ToString();
    }

    private double[] Checked(DateOnly date, IReadOnlyList<double> lives) => lives?.Count == Ages.Count
        ? [.. lives.Select((count, a) => Require.NonNegative(count, Invariant($"The count at age {Ages[a]} on {date:O}")))]
        : throw new ArgumentException(Invariant($"The census of {date:O} has {lives?.Count ?? 0} counts for the ages {Ages}. Give {Ages.Count}, one for each group."));

    private DateOnly Moment(int census) => CountedAtEndOfDay ? counts[census].Date.AddDays(1) : counts[census].Date;

    private double[] Exposures(int year) => Exposures(new(Require.Between(year, 1, 9998), 1, 1), new(year + 1, 1, 1));

    private double[] Exposures(DateOnly start, DateOnly end)
    {
        if (end < start || start < Moment(0) || end > Moment(counts.Length - 1))
        {
            throw new ArgumentException(
                Invariant($"The period from {start:O} until {end:O} does not run forwards within the censuses, {counts[0].Date:O} to {counts[^1].Date:O}. ")
                + "Add a census or shorten the period." + (CountedAtEndOfDay ? "" : " If 31 December stands for 1 January, set CountedAtEndOfDay."));
        }

        var clock = new Clock(DayCount);
        var exposure = new double[Ages.Count];
        for (int i = 1; i < counts.Length; i++)
        {
            DateOnly earlier = Moment(i - 1), later = Moment(i), from = start > earlier ? start : earlier, to = end < later ? end : later;
            if (from >= to)
            {
                continue;
            }

            // The area under a line is its width times its height at the middle.
            double width = clock.Years(from, to), laterShare = (clock.Years(earlier, from) + width / 2) / clock.Years(earlier, later);
            for (int a = 0; a < exposure.Length; a++)
            {
                exposure[a] += width * (counts[i - 1].Lives[a] + laterShare * (counts[i].Lives[a] - counts[i - 1].Lives[a]));
            }
        }

        return exposure;
    }

    /// <summary>Shares a value for each census group among other groups, by the exact ages that they have in common.</summary>
    private double[] Regroup(double[] values, AgeGrid ages, AgeDefinition definition)
    {
        if (AgeDefinition.ExactAges(Ages[0]).To == 0 && values[0] > 0)
        {
            throw new ArgumentException("The census has lives aged 0 next birthday, which nobody is. Check its AgeDefinition.");
        }

        return [.. ages.Select(group =>
        {
            (double from, double to) = definition.ExactAges(group);
            return from >= AgeDefinition.ExactAges(Ages[0]).From && to <= AgeDefinition.ExactAges(Ages[^1]).To
                ? Ages.Select((source, a) => values[a] * Share(source, from, to)).Sum()
                : throw new ArgumentException(
                    $"Age {group} {definition.Words()} reaches outside the census, which has ages {Ages} {AgeDefinition.Words()}. Leave that age out, or count more ages.");
        })];
    }

    private double Share(AgeGroup source, double from, double to)
    {
        (double first, double last) = AgeDefinition.ExactAges(source);
        if (last <= from || first >= to)
        {
            return 0;
        }

        if (first >= from && last <= to)
        {
            return 1;
        }

        return source.Width == 1
            ? (Math.Min(last, to) - Math.Max(first, from)) / (last - first)
            : throw new ArgumentException(Invariant(
                $"The census group {source} would be cut at exact age {(from > first ? from : to)}, and only single ages can be. Count single ages, or group the deaths to match."));
    }
}
