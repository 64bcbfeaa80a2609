namespace Mortality.IO;

/// <summary>Finds the exposure, and puts it on the grid of the deaths.</summary>
internal sealed partial class DataAssembler
{
    private Source? OpenExposure(Source main, Quantity primary)
    {
        bool sheet = options.ExposurePath is null && !main.Has(Quantity.Exposure) && main.Found.HasExposureSheet;
        if (options.ExposurePath is null && !sheet)
        {
            return main.Has(Quantity.Exposure) ? main : null;
        }

        ReadOptions second = options.ExposureOptions ?? options with
        {
            Sheet = null,
            Entry = sheet ? options.Entry : null,
            Delimiter = null,
            Content = null,
        };
        second = second with { Sex = second.Sex ?? main.Sex, ExposurePath = null };
        TableSet tables = sheet && options.ExposureOptions is null
            ? file
            : TableSet.Open(options.ExposurePath ?? file.Path, second);
        Observations found = Gatherer.Read(tables, new(second, Quantity.Exposure, Notes));
        if (found.Slabs.RemoveAll(slab => slab.Quantity != Quantity.Exposure) > 0 && found.Slabs.Count == 0)
        {
            throw found.Error(
                "it is given as the exposure, but holds deaths or rates. Check ReadOptions.ExposurePath, or say otherwise with Columns or Content in "
                + "ReadOptions.ExposureOptions.");
        }

        Notes.Add($"The exposure in {main.Found.Name} was not used, since {found.Name} gives it.", main.Has(Quantity.Exposure) ? 1 : 0);
        Notes.Warn(
            $"The titles of {main.Found.Name} and {found.Name} name different populations. Check that they belong together.",
            main.Found.Provider.Population is string one && found.Provider.Population is string two
                && one != two ? 1 : 0);

        bool sexAssumed = found.Sexes.Count == 0 && options.ExposureOptions?.Sex is null
            && main.Found.Sexes.Count > 0 && main.Sex != Sex.Both;
        Notes.Warn(
            $"{found.Name} names no sex, so it is taken to be the exposure for the sex {main.Sex}. Check that it is "
                + "not for both together, and confirm it with Sex in ReadOptions.ExposureOptions.",
            sexAssumed ? 1 : 0);

        // A year chosen for pooled deaths only labels them. The exposure is needed for every year of the pool.
        found.Year = main.Periods.Values.Any(period => period.Count > 1) ? null : found.Year;
        return new(found, main[primary].Years.Count == 1 ? main[primary].Years.First() : null);
    }

    /// <summary>The groups of <paramref name="ages"/>, joined where a boundary would cut a group of the exposure.</summary>
    private AgeGrid CommonAges(Source main, Source lived, AgeGrid ages, YearRange years)
    {
        HashSet<int> needed = [.. main.Periods.Values.SelectMany(period => period), .. years];
        int next = lived.Date switch { PopulationDate.StartOfYear => 1, PopulationDate.EndOfYear => -1, _ => 0 };
        needed.UnionWith([.. needed.Select(year => year + next)]);
        HashSet<AgeSpan> whole = AgeAxis.Indivisible(lived.Found, lived[Quantity.Exposure], needed.Contains);
        foreach (AgeSpan span in whole.Where(span => span.Straddles(ages.Start) || (ages.End is int end && span.Straddles(end))))
        {
            throw lived.Found.Error(
                $"the exposure for age {span} reaches beyond the ages of {main.Found.Name}, {ages}, and cannot be divided. Give finer exposure.");
        }

        Notes.Warn(
            Invariant(
                $"The last age of {main.Found.Name}, {ages[^1].Start}, was read as {ages[^1]}. If it is not open, set ReadOptions.LastAgeIsOpen to false."),
            main.OpenByAssumption && whole.Any(span => span.Start > ages[^1].Start) ? 1 : 0,
            AgeSpan.Of(ages[^1]));
        return AgeAxis.Grid([.. ages.Select(AgeSpan.Of)], whole);
    }

    private double[] Exposure(Source main, Source? lived, Layout layout)
    {
        if (lived is null)
        {
            Notes.Add(
                $"{main.Found.Name} has no exposure, so there are no rates. "
                + "Give it as ReadOptions.ExposurePath, or name its column with ReadOptions.Columns.",
                layout.PlaneSize);
            return layout.FillPlane((_, _) => double.NaN);
        }

        double[] exposure = Census.ExposureFor(lived, main, layout.Ages, layout.Years);
        int missing = exposure.Count(double.IsNaN);
        if (missing == exposure.Length && lived != main)
        {
            Series held = lived[Quantity.Exposure];
            throw lived.Found.Error(Invariant($"there is no exposure for the ages {layout.Ages} in {layout.Years}. ")
                + Invariant($"The file has the ages {held.Spans[0]} to {held.Spans[^1]} in {held.Years.Min()} to ")
                + Invariant($"{held.Years.Max()}."));
        }

        Notes.Add($"The exposure is missing for some ages and years, because {lived.Found.Name} does not give it.", missing);

        // A year without exposure is passed over by a fit, but ages without it are filled in from their neighbours.
        int count = layout.Ages.Count;
        bool[] given = [.. exposure.Chunk(count).Select(year => year.Any(double.IsFinite))];
        Notes.Warn(
            cells => $"{lived.Found.Name} has no exposure for {cells}, so any rate there is a guess from other ages. "
                + "Give the exposure as ReadOptions.ExposurePath, or select the ages that have it.",
            [.. Enumerable.Range(0, exposure.Length)
                .Where(place => double.IsNaN(exposure[place]) && given[place / count])],
            layout.Ages,
            layout.Years);
        return exposure;
    }
}
