namespace Mortality.IO;

/// <summary>Builds what the caller asked for from the main file and, if there is one, the exposure file.</summary>
internal sealed partial class DataAssembler(TableSet file, ReadOptions options, Quantity wanted)
{
    private const double Radix = 100_000;

    public DataAssembler(string path, ReadOptions options, Quantity wanted)
        : this(TableSet.Open(path, options), options, wanted)
    {
    }

    public NoteList Notes { get; } = [];

    public MortalityData ToData() => ToData(Open(fallbackYear: null));

    public MortalityRates ToRates() => ToRates(Open(fallbackYear: null)).WithWarnings(Notes.Warnings);

    public SortedDictionary<int, LifeTable> ToTables(bool single) => ToTables(Open(single ? 0 : null), single);

    public SortedDictionary<int, LifeTable> ToTables(Source main, bool single)
    {
        SortedDictionary<int, LifeTable> tables = LifeTableAssembler.Build(main, IsLifeTable(main) ? null : ToRates(main));
        return !single || tables.Count == 1
            ? tables
            : throw main.Found.Error(Invariant(
                $"there are tables for {tables.Count} years, {tables.Keys.First()} to {tables.Keys.Last()}. ")
                + "Choose one with ReadOptions.Year, or call ReadLifeTables.")
                .Needing(nameof(options.Year), tables.Keys.Reverse().Select(year => Invariant($"{year}")));
    }

    public static bool IsLifeTable(Source source) => source.Has(Quantity.Probability) || source.Has(Quantity.Survivors);

    private static double[] Join(List<(string Name, double[] Plane)> causes)
    {
        int size = causes[0].Plane.Length;
        double[] cells = GC.AllocateUninitializedArray<double>(causes.Count * size);
        for (int c = 0; c < causes.Count; c++)
        {
            causes[c].Plane.CopyTo(cells, c * size);
        }

        return cells;
    }

    private static MortalityRates FromTables(Source main, out double[] yearsLived)
    {
        SortedDictionary<int, LifeTable> tables = LifeTableAssembler.Build(main, null);
        var layout = new Layout(
            tables.Values.MaxBy(table => table.Ages.Count)!.Ages,
            new(tables.Keys.First(), tables.Keys.Last()),
            tables.Values.First().Causes);
        double Read(int a, int t, Func<LifeTable, int, double> value) =>
            tables.TryGetValue(layout.Years[t], out LifeTable? table) && table.Ages.Covers(layout.Ages[a].Start)
                ? value(table, layout.Ages[a].Start)
                : double.NaN;
        yearsLived = layout.FillPlane((a, t) => Read(a, t, (table, age) => Radix * table.YearsLived(age)));
        return new MortalityRates(
            layout, layout.Fill((a, t, c) => Read(a, t, (table, age) => table.Rate(age, layout.Causes[c]))))
            .WithWarnings(tables.Values.SelectMany(table => table.Warnings));
    }

    public Observations Gather() => Gatherer.Read(file, new(options, wanted, Notes));

    private Source Open(int? fallbackYear) => new(Gather(), fallbackYear);

    public MortalityRates ToRates(Source main)
    {
        if (main.Has(Quantity.Rate))
        {
            (AgeGrid ages, YearRange years) = main.Axes(Quantity.Rate);
            List<(string Name, double[] Plane)> causes = main.ByCause(Quantity.Rate, ages, years);
            return new(new(ages, years, causes.Select(cause => cause.Name)), Join(causes));
        }

        if (IsLifeTable(main))
        {
            return FromTables(main, out _);
        }

        MortalityData data = ToData(main);
        return main.Has(Quantity.Deaths) && data.ExposureCells.Any(double.IsFinite)
            ? data.Rates
            : throw main.Found.Error("there are no rates, nor both deaths and exposure. Give the exposure as ReadOptions.ExposurePath.");
    }

    public MortalityData ToData(Source main)
    {
        bool deaths = main.Has(Quantity.Deaths), rates = main.Has(Quantity.Rate) || IsLifeTable(main);
        if (!deaths && !rates)
        {
            return ExposureOnly(main);
        }

        Source? lived = OpenExposure(main, deaths ? Quantity.Deaths : main.Found.Slabs[0].Quantity);
        return deaths ? FromDeaths(main, lived) : FromRates(main, lived);
    }

    private MortalityData FromDeaths(Source main, Source? lived)
    {
        (AgeGrid ages, YearRange years) = main.Axes(Quantity.Deaths);
        AgeGrid common = lived is null ? ages : CommonAges(main, lived, ages, years);
        Notes.Add($"The exposure has wider age groups than the deaths, which were added into {common}.", ages.Count - common.Count);
        List<(string Name, double[] Plane)> causes = main.ByCause(Quantity.Deaths, common, years);
        var layout = new Layout(common, years, causes.Select(cause => cause.Name));
        (double[] deaths, double[] exposure) = (Join(causes), Exposure(main, lived, layout));
        if (lived is not null)
        {
            ExposureChecks.Run(main, lived, layout, deaths, exposure);
        }

        return Finish(main, lived, layout, deaths, exposure);
    }

    private MortalityData FromRates(Source main, Source? lived)
    {
        if (lived is null && !IsLifeTable(main))
        {
            throw main.Found.Error("the file holds rates, not deaths. Give the exposure as ReadOptions.ExposurePath, or call MortalityFile.ReadRates.");
        }

        MortalityRates rates = ToRates(main);
        Layout layout = rates.Layout;
        double[] exposure;
        if (lived is null)
        {
            MortalityRates own = FromTables(main, out double[] stationary);
            exposure = layout.FillPlane((a, t) => own.Ages.Covers(layout.Ages[a].Start) && own.Years.Contains(layout.Years[t])
                ? stationary[own.Layout.Find(layout.Ages[a].Start, layout.Years[t])]
                : double.NaN);
            Notes.Warn($"{main.Found.Name} holds life tables. The deaths and exposure are those of 100,000 births a "
                + "year, not of the real population, "
                + "so standard errors mean nothing. For real counts give ReadOptions.ExposurePath.", layout.Years.Count);
        }
        else if (CommonAges(main, lived, layout.Ages, layout.Years).Equals(layout.Ages))
        {
            exposure = Exposure(main, lived, layout);
            Notes.Add($"The deaths are the rates of {main.Found.Name} times the exposure.", layout.Size);
        }
        else
        {
            throw lived.Found.Error($"the exposure has wider age groups than the rates, {layout.Ages}. Give exposure for those groups or finer ones.");
        }

        double[] deaths = layout.Fill((a, t, c) => exposure[layout.At(a, t)] is var years && years == 0 ? 0 : years * rates.RateCells[layout.At(a, t, c)]);
        return Finish(main, lived, layout, deaths, exposure);
    }

    private MortalityData ExposureOnly(Source main)
    {
        bool lacksDeaths = main.Found.HasExposureColumn && options.Content != FileContent.Exposure;
        if (options.ExposurePath is not null || lacksDeaths || !main.Has(Quantity.Exposure))
        {
            throw main.Found.Error("there is no column of deaths or rates. Name it with ReadOptions.Columns, or say what the numbers are with ReadOptions.Content. "
                + "A file of exposure goes in ReadOptions.ExposurePath.");
        }

        return PopulationAlone(main);
    }

    public MortalityData PopulationAlone(Source main)
    {
        (AgeGrid ages, YearRange years) = main.Axes(Quantity.Exposure);
        var layout = new Layout(ages, years, CauseList.Undivided);
        Notes.Add(
            $"{main.Found.Name} holds only exposure, so all deaths are missing. Read the deaths, with this file as ReadOptions.ExposurePath.",
            layout.Size);
        Notes.Warn(
            $"The counts in {main.Found.Name} are the population on {Census.NameOf(main.Date)}, and stand as they are. "
                + "They become years lived when the file is given as ReadOptions.ExposurePath.",
            main.Date == PopulationDate.MidYear ? 0 : layout.Size);
        double[] counts = main.Shared(Quantity.Exposure, ages, years);
        return Finish(main, main, layout, layout.FillPlane((_, _) => double.NaN), counts);
    }

    private MortalityData Finish(Source main, Source? lived, Layout layout, double[] deaths, double[] exposure) =>
        new(
            layout, deaths, exposure,
            new() { Name = main.Found.Name, Sex = main.Sex ?? lived?.Sex, IsSimulated = main.Found.IsSimulated, Notes = [.. Notes] });
}
