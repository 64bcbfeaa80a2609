namespace Mortality.IO;

/// <summary>A file, and the tables that were found in it.</summary>
internal sealed record TableSet(string Path, InputFile File, IReadOnlyList<TableLocation> Tables)
{
    private const string Advice =
        "A table needs columns such as year, age, deaths and exposure, or ages, years or causes across the top. "
        + "Name other columns with ReadOptions.Columns.";

    public static TableSet Open(string path, ReadOptions options)
    {
        InputFile file = InputFile.Open(path, options);
        var header = new HeaderRow(options.Columns, new(options.Labels));
        var search = new TableSearch(header.Score, Advice)
        {
            FindHeader = new HeaderFinder(header).Find,
            IsCompanion = sheet => Caption.Single(sheet) == Quantity.Exposure,
        };
        return new(path, file, new TableLocator(file, options, search).FindAll());
    }
}

/// <summary>Turns the tables of a file, in any layout, into <see cref="Observations"/>.</summary>
internal static class Gatherer
{
    public static Observations Read(TableSet set, Request request)
    {
        var sheets = new SheetChoice(set, request);
        var map = new LabelMap(request.Options.Labels);
        var tally = new Tally();
        Observations found = Pass(set.File, sheets.Chosen, request, tally, map);
        found.HasExposureSheet = sheets.HasExposure;
        if (found.Slabs.Count == 0 && tally.UselessKinds.Count > 0)
        {
            throw found.Error(
                $"the numbers have {string.Join(", ", tally.UselessKinds.Take(12))}, so they are not deaths, exposure, "
                + "death rates or a life table. Get the table that has those. If this one does, say so: "
                + "map a label with ReadOptions.Labels, or overrule a title with ReadOptions.Content.");
        }

        sheets.AddNotes();
        tally.AddNotes(found);
        found.Notes.Add(
            $"Labels of {found.Name} were mapped as ReadOptions.Labels says: {Words.List(map.Used)}.",
            map.Used.Count());
        found.Notes.Add(
            $"ReadOptions.Labels has labels that were not met in {found.Name}: {Words.List(map.Unused)}.",
            request.IsForExposure ? 0 : map.Unused.Count());
        return found;
    }

    private static Observations Pass(
        InputFile file, IReadOnlyList<TableLocation> tables, Request request, Tally tally, LabelMap map)
    {
        Observations? found = null;
        foreach (TableLocation location in tables)
        {
            using var table = new TableFile(file, request.Options, location);
            Provider provider = Provider.Of(table, request.Options);
            found ??= Start(file, tables, request, provider);
            var scan = new TableScan(table, provider, found, request, tally, map);
            scan.Run();
            if (tally.RowsKept == 0 && ReferenceEquals(location, tables[^1]))
            {
                throw tally.RowsFiltered == 0
                    ? table.FileError("there are no rows below the header.")
                    : scan.NothingKept();
            }
        }

        return found!;
    }

    private static Observations Start(
        InputFile file, IReadOnlyList<TableLocation> tables, Request request, Provider provider)
    {
        // The second pass meets the labels in the same order, so it gives them the same positions.
        List<Sighting> Locate(Func<Entry, bool> test)
        {
            var tally = new Tally { Watch = test };
            Pass(file, tables, request with { Notes = [] }, tally, new(request.Options.Labels));
            return tally.Sightings;
        }

        var found = new Observations(file.Name, request, provider) { Locate = Locate };
        found.Causes.Add(MortalityData.AllCauses, new(MortalityData.AllCauses));
        return found;
    }
}
