using Mortality;
using Mortality.IO;
using Mortality.Valuation;

namespace Study;

/// <summary>Every file of a study, read and checked against the others before any model is fitted.</summary>
internal sealed class StudyInputs
{
    private readonly Dictionary<Population, StandardTable> tables = [];

    public StudyInputs(StudyOptions options)
    {
        Options = options;
        Portfolio = options.Arguments["--portfolio"] is string book ? ReadPortfolio(book, options) : null;
        History = options.Arguments["--history"] is string history ? new(history, options) : null;
        (Interest, CurveNotes) = ReadInterest(options);
        Populations = [.. ReadDeaths().Select(data => new Population(data, options))];
        foreach (Population population in Populations)
        {
            if (options.Arguments[TableFlag(population)] is string path)
            {
                // A file that is read without a sex gives the same table for either.
                (StandardTable table, bool isBySex) = ReadTable(path, options, population.Sex);
                Population? earlier = tables.Keys.FirstOrDefault(other => options.Arguments[TableFlag(other)] == path);
                tables[population] = earlier is null || isBySex ? table : tables[earlier];
            }
        }

        if (options.Files.Select(file => file.Flag).Where(flag => flag.EndsWith("table", StringComparison.Ordinal))
            .Except(Populations.Select(TableFlag)).FirstOrDefault() is string unused)
        {
            throw new ArgumentException(
                $"{unused} is given, but it is the table of no population that is studied. Leave it out, "
                + "or give --sex each.");
        }

        if (Populations.Any(population => population.Data.Years.Last != Populations[0].Data.Years.Last))
        {
            throw new ArgumentException(
                "The two sexes end in different years. Choose years that both have with --years.");
        }

        Array.ForEach([.. Populations], population => ScenariosOf(population));
    }

    public StudyOptions Options { get; }

    /// <summary>One population, or women and then men.</summary>
    public IReadOnlyList<Population> Populations { get; }

    public Portfolio? Portfolio { get; }

    public History? History { get; }

    public YieldCurve Interest { get; }

    public IReadOnlyList<DataNote> CurveNotes { get; }

    /// <summary>Whether there is a basis to build, beyond the population's own rates.</summary>
    public bool HasInsurer => Portfolio is not null || History is not null || tables.Count > 0;

    /// <summary>Whether one table serves both sexes, and not a table for each in one file.</summary>
    public bool SharesOneTable => tables.Values.ToArray() is [var women, var men] && ReferenceEquals(women, men);

    /// <summary>The year whose start is nearest the valuation date; by default the first after the data.</summary>
    public int ValuationYear =>
        Options.PortfolioRead.ValuationDate is DateOnly date
            ? date.Year + (date.Month > 6 ? 1 : 0)
            : Populations[0].Data.Years.Last + 1;

    /// <summary>Every insured person, spouses too.</summary>
    public IEnumerable<Life> Lives => Portfolio?.Policies
        .SelectMany(policy => policy.Contract.NeedsSpouse ? new[] { policy.Life, policy.Spouse } : [policy.Life])
        .OfType<Life>() ?? [];

    public static Portfolio ReadPortfolio(string path, StudyOptions options) =>
        Wording.Reading(ReadFlags.Portfolio, () => PortfolioFile.Read(path, options.PortfolioRead));

    /// <summary>The table in a file, or that of <paramref name="sex"/> if it holds one for each.</summary>
    public static (StandardTable Table, bool IsBySex) ReadTable(string path, StudyOptions options, Sex? sex)
    {
        StandardTable Read(Sex? chosen)
        {
            ReadOptions? file = chosen is not null || ReadFlags.TableFile.GivenIn(options.Arguments).Any()
                ? ReadFlags.TableFile.Fill(new ReadOptions { Sex = chosen }, options.Arguments)
                : null;
            StandardTableReadOptions read =
                ReadFlags.Table.Fill(new StandardTableReadOptions { FileOptions = file }, options.Arguments);
            return Wording.Reading(ReadFlags.Table, () => StandardTableFile.Read(path, read));
        }

        try
        {
            return (Read(null), false);
        }
        catch (ArgumentException refusal) when (sex is not null && AsksForSex(refusal))
        {
            return (Read(sex), true);
        }
    }

    public static (YieldCurve Curve, IReadOnlyList<DataNote> Notes) ReadInterest(StudyOptions options)
    {
        YieldCurveReadOptions read = ReadFlags.Curve.Fill(new YieldCurveReadOptions(), options.Arguments);
        return options.Arguments["--curve"] is string path
            ? Wording.Reading(
                ReadFlags.Curve, () => (YieldCurveFile.Read(path, read, out IReadOnlyList<DataNote> notes), notes))
            : (YieldCurve.Flat(options.Interest), []);
    }

    public StandardTable? TableOf(Population population) => tables.GetValueOrDefault(population);

    public Scenario[] ScenariosOf(Population population) =>
    [
        .. Options.Arguments.All("--scenario").Distinct()
            .Select(words => Wording.Using("--scenario", () => Scenario.Parse(words, population.Data.Causes))),
    ];

    private static bool AsksForSex(ArgumentException refusal) =>
        refusal.InnerException is MortalityFileException { Choice.Option: "Sex" };

    private string TableFlag(Population population) =>
        (population.Sex switch { Sex.Female => "--female-table", Sex.Male => "--male-table", _ => null }) is string own
        && Options.Arguments[own] is not null ? own : "--table";

    private IEnumerable<MortalityData> ReadDeaths()
    {
        Sex[]? insured = InsuredSexes();
        if (Options.File is null)
        {
            return (Options.Sexes ?? insured ?? [Sex.Female])
                .Select(sex => new SimulatedPopulation { Sex = sex }.Generate(seed: 1));
        }

        if (Options.Sexes is Sex[] asked)
        {
            return asked.Select(sex => Read(sex));
        }

        try
        {
            return [Read(null)];
        }
        catch (ArgumentException refusal) when (insured is not null && AsksForSex(refusal))
        {
            return insured.Select(sex => Read(sex));
        }
    }

    /// <summary>
    /// The sexes in the portfolio, or else in the history; both together if it names none, and null with neither file.
    /// </summary>
    private Sex[]? InsuredSexes()
    {
        IEnumerable<Sex?>? sexes = Portfolio is not null ? Lives.Select(life => life.Sex) : History?.Sexes;
        Sex[]? named = sexes is null ? null : [.. new[] { Sex.Female, Sex.Male }.Intersect(sexes.OfType<Sex>())];
        return named is [] ? [Sex.Both] : named;
    }

    private MortalityData Read(Sex? sex)
    {
        // The exposure's own sex is a confirmation that silences a warning, so only --exposure-sex may set it.
        ReadOptions read = Options.Read with { Sex = sex };
        try
        {
            MortalityData data = MortalityFile.Read(Options.File!, read);
            if (read.ExposureOptions?.Sex is Sex exposed && data.Info.Sex is Sex dead && exposed != dead)
            {
                throw new ArgumentException($"--exposure-sex is {Options.Arguments["--exposure-sex"]}, but the "
                    + $"deaths are of {Section.People(dead)}. Give deaths and exposure of the same --sex.");
            }

            return data.WithInfo(
                data.Info with { Notes = [.. data.Info.Notes.Select(note => Wording.Of(note, ReadFlags.Deaths))] });
        }
        catch (MortalityFileException refusal)
        {
            bool isExposure = refusal.FileName == Path.GetFileName(read.ExposurePath)
                && refusal.FileName != Path.GetFileName(Options.File);
            throw new ArgumentException(
                Wording.Of(refusal, isExposure ? ReadFlags.Exposure : ReadFlags.Deaths), refusal);
        }
    }
}
