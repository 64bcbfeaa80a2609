using Mortality.Numerics;

namespace Mortality.IO;

/// <summary>Builds a life table for each year of a file.</summary>
internal sealed class LifeTableAssembler
{
    /// <summary>The probabilities of several causes that should add up to 1 can fall this short by rounding.</summary>
    private const double Certain = 1 - 1e-14;

    /// <summary>Chiang's a must lie this far inside its group.</summary>
    private const double LeastFraction = 1e-6;

    /// <summary>A shorter life expectancy beyond the last age, in years, is only what rounding leaves.</summary>
    private const double ShortestExpectancy = 0.1;

    private readonly Source source;
    private readonly List<MortalityWarning> warnings = [];
    private readonly AgeGrid ages;
    private readonly YearRange years;
    private readonly List<(string Name, double[] Plane)> probabilities;
    private readonly double[]? rates, yearsBeforeDeath, expectancy, survivors, yearsLived;

    private LifeTableAssembler(Source source)
    {
        this.source = source;
        bool given = source.Has(Quantity.Probability);
        (ages, years) = source.Axes(given ? Quantity.Probability : Quantity.Survivors);
        probabilities = given
            ? source.ByCause(Quantity.Probability, ages, years)
            : [(MortalityData.AllCauses, FromSurvivors(Shared(Quantity.Survivors)!))];
        rates = source.Has(Quantity.Rate)
            ? source.ByCause(Quantity.Rate, ages, years).Select(cause => cause.Plane).Aggregate((x, y) => [.. x.Zip(y, (a, b) => a + b)])
            : null;
        (yearsBeforeDeath, expectancy) = (Shared(Quantity.YearsBeforeDeath), Shared(Quantity.Expectancy));
        (survivors, yearsLived) = (Shared(Quantity.Survivors), Shared(Quantity.YearsLived));
    }

    /// <param name="source">The file.</param>
    /// <param name="rates">Its central rates, if it has neither qx nor lx.</param>
    public static SortedDictionary<int, LifeTable> Build(Source source, MortalityRates? rates)
    {
        LifeTableAssembler? assembler = rates is null ? new(source) : null;
        var tables = new SortedDictionary<int, LifeTable>();
        string? firstFault = null;
        YearRange years = rates?.Years ?? assembler!.years;
        foreach (int year in years)
        {
            try
            {
                tables[year] = rates?.PeriodTable(year) ?? assembler!.Table(year);
            }
            catch (Exception error) when (error is ArgumentException or MissingDataException)
            {
                firstFault ??= (source.Found.HasYears ? Invariant($"In {year}: ") : "") + error.Message;
            }
        }

        source.Found.Notes.Add($"Years of {source.Found.Name} that give no whole table were left out. {firstFault}", years.Count - tables.Count);
        string[] notes = [.. source.Found.Notes.Select(note => note.ToString())];
        MortalityWarning[] all = [.. source.Found.Notes.Warnings, .. assembler?.warnings ?? []];
        LifeTable Finished(int year) =>
            WithNotes(tables[year], notes).WithWarnings(all.Where(warning => warning.BearsOnYears(year, year)));
        return tables.Count > 0
            ? new(tables.Keys.ToDictionary(year => year, Finished))
            : throw source.Found.Error($"there is no whole life table. {firstFault}");
    }

    private static LifeTable WithNotes(LifeTable table, IEnumerable<string> notes)
    {
        double[] shares =
            [.. from cause in Enumerable.Range(0, table.Causes.Count) from i in Enumerable.Range(0, table.Ages.Count) select table.Share(i, cause)];
        return new(table.Ages, table.CauseList, table.Steps.ToArray(), shares, table.Convention, table.Notes.Concat(notes));
    }

    private double[]? Shared(Quantity quantity) => source.Has(quantity) ? source.Shared(quantity, ages, years) : null;

    private double[] FromSurvivors(double[] alive) => [.. alive.Select((l, i) =>
        (i + 1) % ages.Count > 0 ? (l - alive[i + 1]) / l : ages.IsOpen ? 1 : double.NaN)];

    /// <summary>A table ends early once everyone has died, or where the file says no more.</summary>
    private LifeTable Table(int year)
    {
        int offset = years.IndexOf(year) * ages.Count, last = offset + ages.Count - 1;
        double[] q = [.. Enumerable.Range(offset, ages.Count).Select(i => probabilities.Sum(cause => cause.Plane[i]))];
        double? openRate = new[] { rates?[last], 1 / expectancy?[last], 1 / yearsBeforeDeath?[last] }
            .FirstOrDefault(rate => rate is > 0 and < double.PositiveInfinity);
        int end = Array.FindIndex(q, value => value >= Certain) is >= 0 and int certain ? certain + 1 : Array.FindLastIndex(q, double.IsFinite) + 1;
        end -= end == ages.Count && ages.IsOpen && openRate is null ? 1 : 0;
        if (Array.FindIndex(q, 0, Math.Max(end, 1), double.IsNaN) is >= 0 and int gap)
        {
            throw new MissingDataException($"The probability of death at age {ages[gap]} is missing.");
        }

        AgeGrid kept = end > 0 ? ages.Select(ages.Start, ages[end - 1].Start) : throw new MissingDataException($"The group {ages[0]} needs mx or ex.");
        var notes = new List<string>();
        if (end < ages.Count)
        {
            notes.Add(Invariant($"The table ends at age {kept.End}, beyond which the file has no survivors or no rate."));
        }

        double[] Column(double[] plane) =>
            [.. q[..end].Select((all, i) => plane[offset + i] * (all is >= Certain and < 1 ? 1 + 1e-13 : 1))];
        List<(string Name, double[] Plane)> columns =
            probabilities.ConvertAll(cause => (cause.Name, Column(cause.Plane)));
        Dictionary<AgeGroup, double>? fractions = yearsBeforeDeath is null
            ? ImpliedFractions(kept, q, offset)
            : Fractions(kept, offset, year);
        if (columns is [(string name, double[] column)] && !kept.IsOpen
            && RateBeyond(kept, q[end - 1], offset + end - 1, fractions) is double beyond)
        {
            notes.Add(Invariant($"The file's probabilities end at age {kept.End}. ")
                + "The rate from there on is the one that its last ex implies.");
            kept = AgeGrid.Open(kept.Select(group => group.Start).Append(kept.End!.Value));
            columns = [(name, [.. column, 1])];
            openRate = beyond;
        }

        LifeTableConvention? convention = fractions is null
            ? null
            : LifeTableConvention.Chiang(group => fractions[group]);
        IEnumerable<(string, IReadOnlyList<double>)> causes =
            columns.Select(cause => (cause.Name, (IReadOnlyList<double>)cause.Plane));
        return WithNotes(
            LifeTable.FromCauseProbabilities(kept, causes, convention, kept.IsOpen ? openRate : null),
            notes);
    }

    /// <summary>
    /// A table that stops with some alive is closed by e(x) = L(x) / l(x) + p(x) e(x + n), if it has e.
    /// </summary>
    private double? RateBeyond(AgeGrid kept, double q, int place, Dictionary<AgeGroup, double>? fractions)
    {
        if (expectancy is null || q is <= 0 or >= Certain || kept.End >= AgeGrid.OldestAge)
        {
            return null;
        }

        double width = kept[^1].Width;
        double lived = fractions is null
            ? width * q / -Accurate.Log1p(-q)
            : width * (1 - q + (fractions[kept[^1]] * q));
        double left = (expectancy[place] - lived) / (1 - q);
        return left > ShortestExpectancy ? 1 / left : null;
    }

    /// <summary>Chiang's a from L(x) / l(x) = n (1 - q + a q); null if the file has no years lived to keep.</summary>
    /// <remarks>
    /// Without Lx, the years lived come from e(x) - p(x) e(x + n), which rounding spoils at single ages.
    /// </remarks>
    private Dictionary<AgeGroup, double>? ImpliedFractions(AgeGrid kept, double[] q, int offset)
    {
        bool hasYearsLived = yearsLived is not null && survivors is not null;
        if (!hasYearsLived && (expectancy is null || kept.All(group => group.IsOpen || group.Width == 1)))
        {
            return null;
        }

        var fractions = new Dictionary<AgeGroup, double>();
        foreach ((int i, AgeGroup group) in kept.Index().Where(item => !item.Item.IsOpen))
        {
            int place = offset + i;
            double next = i + 1 < ages.Count ? expectancy?[place + 1] ?? double.NaN : double.NaN;
            double lived = hasYearsLived
                ? yearsLived![place] / survivors![place]
                : expectancy![place] - ((1 - q[i]) * next);
            double a = ((lived / group.Width) - (1 - q[i])) / q[i];

            // Where few die, the file's rounding can put a outside the group, and there a hardly matters.
            fractions[group] = a is > LeastFraction and < 1 - LeastFraction ? a : 0.5;
        }

        return fractions;
    }

    /// <summary>The file's ax is in years, and Chiang's a is a part of the group.</summary>
    private Dictionary<AgeGroup, double> Fractions(AgeGrid kept, int offset, int year)
    {
        var fractions = new Dictionary<AgeGroup, double>();
        foreach ((int i, AgeGroup group) in kept.Index().Where(item => !item.Item.IsOpen))
        {
            double a = yearsBeforeDeath![offset + i] / group.Width;
            fractions[group] = a is > LeastFraction and < 1 - LeastFraction ? a : 0.5;
            if (fractions[group] != a && probabilities.Exists(cause => cause.Plane[offset + i] > 0))
            {
                warnings.Add(new($"Age {group} has uniform deaths: the file's ax is missing or not inside the group.")
                {
                    FirstAge = group.Start,
                    LastAge = group.End - 1,
                    FirstYear = year,
                    LastYear = year,
                });
            }
        }

        return fractions;
    }
}
