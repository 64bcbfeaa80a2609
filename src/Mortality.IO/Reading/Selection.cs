namespace Mortality.IO;

/// <summary>Narrows <see cref="Observations"/> to one population, without totals or unknowns.</summary>
internal static class Selection
{
    /// <summary>Deaths of unknown age above this share of all make every rate too low by enough to matter.</summary>
    private const double MaterialShare = 0.01;

    /// <summary>The quantities that are of no use beside the others that a file has.</summary>
    /// <param name="has">Whether the file has a quantity.</param>
    /// <param name="wanted">What the caller asks for; null for the file's own rates, whatever else it has.</param>
    public static Predicate<Quantity> Needless(Func<Quantity, bool> has, Quantity? wanted)
    {
        if (wanted == Quantity.Exposure)
        {
            return quantity => quantity > Quantity.Exposure && has(Quantity.Exposure);
        }

        bool table = has(Quantity.Probability) || has(Quantity.Survivors);
        bool counts = wanted is not null && has(Quantity.Deaths) && !(wanted == Quantity.Probability && table)
            && (wanted == Quantity.Deaths || has(Quantity.Exposure) || !(table || has(Quantity.Rate)));
        return quantity => counts ? quantity >= Quantity.Rate : quantity == Quantity.Deaths;
    }

    public static void KeepQuantities(Observations found)
    {
        HashSet<Quantity> present = [.. found.Slabs.Select(slab => slab.Quantity)];
        Predicate<Quantity> needless = Needless(present.Contains, found.Wanted);
        found.Slabs.RemoveAll(slab => needless(slab.Quantity));
        if (present.Count > 0 && present.IsSubsetOf(
            [Quantity.Expectancy, Quantity.YearsLived, Quantity.YearsBeforeDeath]))
        {
            string names = string.Join(" and ", present.Select(quantity =>
                quantity == Quantity.Expectancy ? "life expectancy in years" : Observations.NameOf(quantity)));
            throw found.Error($"the numbers are {names}, from which no rates follow. Get the table's qx, lx or mx.");
        }
    }

    /// <summary>Keeps the sex that was chosen, or the only one, and returns it.</summary>
    public static Sex? KeepSex(Observations found)
    {
        string[] present = [.. found.Sexes.Order().Select(sex => sex.ToString())];
        Sex? chosen = found.Options.Sex ?? (found.Sexes.Count > 1
            ? throw found.Error(
                $"the file has more than one sex ({string.Join(", ", present)}). Choose one with ReadOptions.Sex.")
                .Needing(nameof(ReadOptions.Sex), present)
            : found.Sexes.Cast<Sex?>().FirstOrDefault());
        bool pair = found.Sexes.IsSupersetOf([Sex.Female, Sex.Male]);
        if (found.Sexes.Count > 0 && !found.Sexes.Contains(chosen!.Value) && !(chosen == Sex.Both && pair))
        {
            throw found.Error(
                $"there is nothing for the sex {chosen}. The file has: {string.Join(", ", present)}. "
                    + "Check ReadOptions.Sex.");
        }

        if (chosen == Sex.Both)
        {
            // A total that lacks some of the cells, as a subtotal does, gives way to the two sexes.
            HashSet<Quantity> totalled =
            [
                .. from slabs in found.Slabs.GroupBy(slab => slab.Quantity)
                   let both = Count(slabs.Where(slab => slab.Sex == Sex.Both))
                   where both > 0 && (!pair || 3 * both >= Count(slabs))
                   select slabs.Key,
            ];
            Drop(found, slab => slab.Sex is not null && (slab.Sex == Sex.Both) != totalled.Contains(slab.Quantity));
            if (found.Slabs.Exists(slab => slab is { Quantity: >= Quantity.Rate, Sex: Sex.Female or Sex.Male }))
            {
                throw found.Error("the rates of two sexes cannot be added. Read each sex with its exposure, and call CombineSexes.");
            }
        }

        return chosen;
    }

    public static void LeaveOutTotals(Observations found)
    {
        found.LeaveOut((year, _) => found.Years[year].Kind == LabelKind.Total, "Totals over years");
        KeepTotalPopulation(found);
        Dashes.SettleByTotals(found);
        string[] summaries = [.. found.Ages.Items.Where(age => age.Kind == LabelKind.Summary).Select(age => age.Text)];
        found.LeaveOut(
            (_, age) => found.Ages[age].Kind == LabelKind.Summary,
            $"Summaries among the ages, {Words.List(summaries)},");
        bool IsAllAges(int age) =>
            found.Ages[age] is { Kind: LabelKind.Total } or { Label: { Start: 0, End: AgeLabel.Open } };
        AgeItem[] used = [.. found.Used().Select(place => place.Age).Distinct().Where(age => !IsAllAges(age))
            .Select(age => found.Ages[age])];
        if (used.Any(age => age.Kind == LabelKind.Part))
        {
            found.LeaveOut((_, age) => IsAllAges(age), "Totals over ages");
        }

        LeaveOutInfancy(found, used);
        LeaveOutUnknowns(found);
        found.Notes.Add($"{found.Name} has no ages, so all its values are in the one group 0+.", found.HasAges ? 0 : 1);
    }

    /// <summary>Refuses several populations, unless they are to be added.</summary>
    public static void CheckPopulations(Observations found)
    {
        bool adds = (found.Provider.AddsRows || found.Options.Duplicates != DuplicateCells.Refuse)
            && found.Slabs.TrueForAll(slab => slab.Quantity <= Quantity.Exposure);
        int[] used = [.. found.Slabs.Select(slab => slab.Extras).Distinct()];
        foreach (ExtraColumn column in found.Extras.Columns.Where(column => column.Kind == ExtraKind.Population))
        {
            string?[] labels = [.. used.Select(extras => found.Extras.Label(extras, column)).Distinct()];
            string name = Words.Quote(column.Name);
            if (!adds && (labels.Length > 1 || labels.Contains(ExtraLabels.Others)))
            {
                string[] all =
                    [.. column.Parts.Union(labels.OfType<string>().Where(label => label != ExtraLabels.Others))];
                bool counts = found.Slabs.TrueForAll(slab => slab.Quantity <= Quantity.Exposure);
                throw found.Error(
                    $"the column {name} has several populations: {Words.List(all)}. Choose one with ReadOptions.Where"
                        + (counts ? ", or add them with ReadOptions.Duplicates." : "."))
                    .Needing(nameof(ReadOptions.Where), all, column.Name);
            }

            found.Notes.Add($"The populations in the column {name} of {found.Name} were added.", labels.Length > 1 ? labels.Length : 0);
        }
    }

    private static long Count(IEnumerable<Slab> slabs) => slabs.Sum(slab => slab.Cells().LongCount());

    private static void Drop(Observations found, Predicate<Slab> unwanted)
    {
        found.Slabs.FindAll(unwanted).ForEach(slab => slab.Release());
        found.Slabs.RemoveAll(unwanted);
    }

    private static void LeaveOutInfancy(Observations found, AgeItem[] used)
    {
        string[] labels = [.. used.Where(age => age.Kind == LabelKind.Infancy).Select(age => age.Text)];
        if (labels.Length > 0 && !used.Any(age => age is { Kind: LabelKind.Part, Label.Start: 0 }))
        {
            throw found.Error(
                $"the first year of life is given only in parts: {Words.List(labels)}. With ReadOptions.Labels, "
                + "map those that make it up to \"0\", and any that overlap them to an empty text.");
        }

        found.LeaveOut((_, age) => found.Ages[age].Kind == LabelKind.Infancy, $"Parts of age 0, {Words.List(labels)},");
    }

    private static void LeaveOutUnknowns(Observations found)
    {
        int[] causes =
            [.. found.Slabs.Where(slab => slab.Quantity == Quantity.Deaths).Select(slab => slab.Cause).Distinct()];
        bool overlapping = causes.Length > 1
            && (found.Provider.AddsRows || causes.Any(cause => CauseAxis.IsTotal(found.Causes[cause])));
        if (found.Ages.Items.Any(age => age.Kind == LabelKind.Unknown))
        {
            WarnOfUnknownAges(found);
        }

        found.LeaveOut(
            (year, _) => found.Years[year].Kind == LabelKind.Unknown,
            "Values of unknown year",
            withDeaths: !overlapping);
        found.LeaveOut(
            (_, age) => found.Ages[age].Kind == LabelKind.Unknown,
            "Values of unknown age",
            withDeaths: !overlapping);
    }

    private static void WarnOfUnknownAges(Observations found)
    {
        var all = new double[found.Years.Items.Count];
        var unknown = new double[all.Length];
        foreach ((int place, double deaths) in found.Slabs.Where(slab => slab.Quantity == Quantity.Deaths)
            .SelectMany(slab => slab.Cells()))
        {
            (int year, int age) = found.Places[place];
            all[year] += deaths > 0 ? deaths : 0;
            unknown[year] += deaths > 0 && found.Ages[age].Kind == LabelKind.Unknown ? deaths : 0;
        }

        int[] labels = [.. Enumerable.Range(0, all.Length).Where(year => unknown[year] > MaterialShare * all[year])];
        if (labels.Length > 0)
        {
            double most = labels.Max(year => unknown[year] / all[year]);
            found.Notes.Warn(
                Invariant($"Up to {100 * most:F0}% of a year's deaths in {found.Name} have no age and are not ")
                    + "counted, so the rates are too low.",
                labels.Length,
                years: found.HasYears
                    ? labels.SelectMany(year => new[] { found.Years[year].First, found.Years[year].Last })
                    : null);
        }
    }

    /// <summary>Where a further column has a total beside its parts, as race = All, only the total is kept.</summary>
    private static void KeepTotalPopulation(Observations found)
    {
        foreach (ExtraColumn column in found.Extras.Columns.Where(column => column.Parts.Count > 0))
        {
            bool IsTotal(Slab slab) =>
                found.Extras.Label(slab.Extras, column) is string label && ExtraColumn.IsTotal(label);
            ILookup<int, Slab> totals = found.Slabs.Where(IsTotal).ToLookup(slab => slab.Cause);
            if (totals.Count == 0)
            {
                continue;
            }

            if (column.Kind == ExtraKind.Season)
            {
                LeaveOutSeasonsWithTotals(found, column, totals, IsTotal);
                continue;
            }

            // A label that marks rows of its own, and repeats no cell, is no total.
            long repeated = 0, parts = 0;
            foreach (Slab slab in found.Slabs.Where(slab => !IsTotal(slab)))
            {
                Slab[] above = [.. totals[slab.Cause]];
                parts += Count([slab]);
                repeated += slab.Cells().Count(cell => Array.Exists(above, total => !total[cell.Place].IsAbsent()));
            }

            if (repeated > 0)
            {
                bool whole = repeated == parts;
                string what = whole ? "The parts of the total" : "Totals";
                found.Notes.Add(
                    $"{what} over {Words.Quote(column.Name)} in {found.Name} were left out.",
                    whole ? parts : Count(found.Slabs.Where(IsTotal)));
                Drop(found, slab => IsTotal(slab) != whole);
            }
        }
    }

    /// <summary>Some years may have only a total and others only seasons, so the choice is made cell by cell.</summary>
    private static void LeaveOutSeasonsWithTotals(
        Observations found, ExtraColumn column, ILookup<int, Slab> totals, Predicate<Slab> isTotal)
    {
        long count = 0;
        foreach (Slab total in totals.SelectMany(slabs => slabs))
        {
            bool IsPart(Slab slab) =>
                (slab.Quantity, slab.Sex, slab.Cause) == (total.Quantity, total.Sex, total.Cause) && !isTotal(slab);
            HashSet<(int, int)> places = [.. total.Cells().Select(cell => found.Places[cell.Place])];
            count += found.Remove((year, age) => places.Contains((year, age)), IsPart).Count;
        }

        found.Notes.Add(
            $"The parts of the total over {Words.Quote(column.Name)} in {found.Name} were left out.", count);
    }
}
