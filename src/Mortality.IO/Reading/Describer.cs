using Mortality.Numerics;

namespace Mortality.IO;

/// <summary>Describes a file by reading it, and making each choice that a refusal asks for.</summary>
internal static class Describer
{
    private const int MostChoices = 12;

    public static FileDescription Describe(string path, ReadOptions options)
    {
        string name = Path.GetFileName(Path.TrimEndingDirectorySeparator(path));
        try
        {
            return new(name, Tables(path, options));
        }
        catch (MortalityFileException error)
            when (error.Choice is { Option: nameof(options.Entry) } choice && options.Entry is null)
        {
            TableDescription[] tables =
                [.. choice.Values.SelectMany(entry => Describe(path, options with { Entry = entry }).Tables)];
            return new(name, tables, tables.Length == 0 ? error.Message : null);
        }
        catch (MortalityFileException error)
        {
            return new(name, [], error.Message);
        }
    }

    private static List<TableDescription> Tables(string path, ReadOptions options)
    {
        TableSet set = TableSet.Open(path, options);
        bool IsReal(TableLocation table) => table is { Score.HasRows: true, IsHidden: false };
        List<TableDescription> tables = [.. set.Tables.Where(table => IsReal(table) || !set.Tables.Any(IsReal))
            .Select(table => Describe(set, table, options with { Sheet = table.SheetName }))];

        // Beside sheets that read, those that do not are the workbook's notes and summaries.
        return tables.Exists(table => table.Problem is null)
            ? [.. tables.OrderBy(table => table.Problem is not null)]
            : tables;
    }

    private static TableDescription Describe(TableSet set, TableLocation location, ReadOptions options)
    {
        var table = new TableDescription(options) { HeaderLine = location.Line };
        table.Columns = ValueList.Of(location.Header.Select(
            (_, i) => new ColumnDescription(HeaderRow.NameOf(location.Header, i), "not read", [])));
        var choices = new List<ReadChoice>();
        while (true)
        {
            try
            {
                Read(set, table, choices);
                break;
            }
            catch (MortalityFileException error)
            {
                bool isNew = error.Choice is { Values.Count: > 0 } choice && choices.Count < MostChoices
                    && !choices.Exists(made => (made.Option, made.Column) == (choice.Option, choice.Column));
                if (!isNew || With(table.Options, error.Choice!) is not ReadOptions next)
                {
                    table.Problem = error.Message;
                    break;
                }

                choices.Add(error.Choice!);
                table.Options = next;
            }
        }

        table.Choices = ValueList.Of(choices);
        return table;
    }

    private static void Read(TableSet set, TableDescription table, List<ReadChoice> choices)
    {
        var assembler = new DataAssembler(set, table.Options, Quantity.Deaths);
        Observations found = assembler.Gather();
        table.Provider = found.Provider.Name;
        table.Columns = ValueList.Of(found.Columns);
        table.Sexes = table.Sexes.Count > 0 ? table.Sexes : ValueList.Of(found.Sexes.Order());
        var source = new Source(found, fallbackYear: 0);
        table.Content = found.Has(Quantity.Deaths) ? FileContent.Deaths
            : found.Has(Quantity.Probability) ? FileContent.Probabilities
            : found.Has(Quantity.Survivors) ? FileContent.Survivors
            : found.Has(Quantity.Rate) ? FileContent.Rates
            : FileContent.Exposure;
        table.HasExposure = found.Has(Quantity.Exposure) || found.HasExposureSheet
            || table.Options.ExposurePath is not null;
        Layout layout = table.Content switch
        {
            FileContent.Deaths => assembler.ToData(source).Layout,
            FileContent.Exposure => assembler.PopulationAlone(source).Layout,
            _ => assembler.ToRates(source).Layout,
        };
        bool undated = !found.HasYears && table.Options.Year is null;
        table.Ages = layout.Ages;
        table.Years = undated ? null : layout.Years;
        table.Causes = table.Content == FileContent.Exposure ? [] : ValueList.Of(layout.Causes);
        table.Notes = ValueList.Of(assembler.Notes);
        if (undated && table.Content is FileContent.Deaths or FileContent.Rates)
        {
            choices.Add(new(nameof(ReadOptions.Year), []));
        }
    }

    private static ReadOptions? With(ReadOptions options, ReadChoice choice)
    {
        string first = choice.Values[0];
        return choice.Option switch
        {
            nameof(options.Sex) => options with { Sex = Enum.Parse<Sex>(first) },
            nameof(options.Where) =>
                options with { Where = new Dictionary<string, string>(options.Where) { [choice.Column!] = first } },
            nameof(options.Year) => options with { Year = NumberText.Whole(first) },
            nameof(options.Content) => options with { Content = Enum.Parse<FileContent>(first) },
            nameof(options.RatesPer) => options with { RatesPer = NumberText.Whole(first) },
            nameof(options.DecimalSeparator) => options with { DecimalSeparator = first[0] },
            nameof(options.Causes) => options with { Causes = [first] },
            nameof(options.AllowDeathsWithoutExposure) => options with { AllowDeathsWithoutExposure = true },
            _ => null,
        };
    }
}
