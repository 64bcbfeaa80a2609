using System.Globalization;
using Sylvan.Data.Csv;

namespace Mortality.IO;

/// <summary>Gathers the cells of tidy CSV files for one sex.</summary>
internal sealed class TidyCsv(Sex? chosen)
{
    private readonly Dictionary<(int Age, int Year, string Cause), double?> deaths = [];
    private readonly Dictionary<(int Age, int Year), double> exposure = [];
    private Sex? sex;

    public void Add(string path, string[] quantities)
    {
        string file = Path.GetFileName(path);
        try
        {
            using var csv = CsvDataReader.Create(path);
            string[] header = [.. Enumerable.Range(0, csv.FieldCount).Select(i => csv.GetName(i).Trim().ToLowerInvariant())];
            if (quantities.Concat(["year", "age"]).FirstOrDefault(name => !header.Contains(name)) is string absent)
            {
                throw new MortalityFileException($"{file} has no column \"{absent}\". Its columns are: {string.Join(", ", header)}.");
            }

            while (csv.Read())
            {
                AddRow(name => Array.IndexOf(header, name) is >= 0 and int i ? csv.GetString(i).Trim() : null, quantities, Invariant($"{file}, line {csv.RowNumber + 1}"));
            }
        }
        catch (Exception error) when (error is CsvFormatException or CsvMissingHeadersException or CsvRecordTooLargeException)
        {
            throw new MortalityFileException($"{file} is not a readable CSV: {error.Message}");
        }
    }

    public MortalityData ToData(string file)
    {
        if (deaths.Count == 0)
        {
            throw new MortalityFileException($"{file} has no rows{(chosen is null ? "" : $" for {chosen}")}.");
        }

        try
        {
            return MortalityData.Create(
                AgeGrid.Open(deaths.Keys.Select(key => key.Age).Distinct().Order()),
                new(deaths.Keys.Min(key => key.Year), deaths.Keys.Max(key => key.Year)),
                deaths.Keys.Select(key => key.Cause).Distinct(),
                (age, year, cause) => deaths.GetValueOrDefault((age, year, cause)),
                (age, year) => exposure.TryGetValue((age, year), out double lived) ? lived : null,
                new DataInfo { Name = file, Sex = chosen ?? sex });
        }
        catch (ArgumentException error)
        {
            throw new MortalityFileException($"{file}: {error.Message}");
        }
    }

    private void AddRow(Func<string, string?> field, string[] quantities, string line)
    {
        if (field("sex") is string text)
        {
            Sex found = Enum.TryParse(text, ignoreCase: true, out Sex parsed) && char.IsLetter(text[0])
                ? parsed
                : throw new MortalityFileException($"{line}: sex is \"{text}\". Write female, male or both.");
            if (found != (chosen ?? (sex ??= found)))
            {
                _ = chosen ?? throw new MortalityFileException($"{line}: the file has more than one sex. Choose one with ReadOptions.Sex.");
                return;
            }
        }

        int Whole(string name) => int.TryParse(field(name), NumberStyles.None, CultureInfo.InvariantCulture, out int value)
            ? value
            : throw new MortalityFileException($"{line}: {name} is \"{field(name)}\". It must be a whole number.");
        (int age, int year, string cause) = (Whole("age"), Whole("year"), field("cause") ?? MortalityData.AllCauses);
        string cell = Invariant($"age {age}, {year}, \"{cause}\"");
        double? Amount(string name) => field(name) is "" ? null
            : double.TryParse(field(name), NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && value >= 0 && double.IsFinite(value) ? value
            : throw new MortalityFileException($"{line}: {name} for {cell} is {field(name)}. It must be a finite number and cannot be negative.");

        if (quantities.Contains("deaths") && !deaths.TryAdd((age, year, cause), Amount("deaths")))
        {
            throw new MortalityFileException($"{line}: {cell} appears twice. Keep one row for each cell.");
        }

        if (quantities.Contains("exposure") && Amount("exposure") is double lived && !exposure.TryAdd((age, year), lived) && exposure[(age, year)] != lived)
        {
            throw new MortalityFileException(Invariant($"{line}: exposure for {cell} is {lived}, but an earlier row has {exposure[(age, year)]}. All causes share one exposure."));
        }
    }
}
