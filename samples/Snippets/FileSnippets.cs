using Mortality;
using Mortality.IO;

namespace Snippets;

internal static class FileSnippets
{
    [Snippet("read-files")]
    public static void Read() => InFolder(folder =>
    {
        string deaths = Path.Combine(folder, "deaths.csv"), population = Path.Combine(folder, "population.csv");
        File.WriteAllText(deaths, """
            Invented deaths by cause

            Sex;Age group;Cause of death;2018;2019
            F;80-84;All causes;410;395
            F;80-84;Cancer;120;118
            F;85 and over;All causes;905;930
            F;85 and over;Cancer;140;151
            F;Unknown;All causes;2;1
            """);
        File.WriteAllText(population, """
            Invented mid-year population, women
            year,80-84,85-89,90+
            2018,9100,4800,2100
            2019,9250,4900,2200
            """);
        MortalityData data = MortalityFile.Read(deaths, new ReadOptions { Sex = Sex.Female, ExposurePath = population });
        Console.WriteLine(data);                                   // the causes, then a note on each thing left out
        Console.WriteLine(data.Rates.Rate(age: 90, year: 2019));   // 930 / 7100
    });

    [Snippet("describe-file")]
    public static void Describe() => InFolder(folder =>
    {
        string path = Path.Combine(folder, "download.csv");
        File.WriteAllText(path, """
            Invented deaths
            ,,Males,,Females,
            Region,Age,2018,2019,2018,2019
            North,80-84,510,495,410,395
            North,85+,705,730,905,930
            South,80-84,310,295,210,195
            South,85+,405,430,605,630
            """);
        FileDescription file = MortalityFile.Describe(path);
        Console.WriteLine(file);
        MortalityData men = MortalityFile.Read(path, file.Tables[0].Options with { Sex = Sex.Male });
        Console.WriteLine(men.TotalDeaths(2019));
    });

    [Snippet("map-columns")]
    public static void MapColumns() => InFolder(folder =>
    {
        string path = Path.Combine(folder, "book.csv");
        File.WriteAllText(path, "cy,band,office,claims,at_risk\n2019,sixties,Leeds,12,1500\n2019,sixties,York,7,900\n");
        MortalityData leeds = MortalityFile.Read(path, new ReadOptions
        {
            Columns = new() { Year = "cy", Age = "band", Deaths = "claims", Exposure = "at_risk" },
            Where = new Dictionary<string, string> { ["office"] = "Leeds" },
            Labels = new Dictionary<string, string> { ["sixties"] = "60-69" },
        });
        Console.WriteLine(leeds);
    });

    [Snippet("write-files")]
    public static void Write() => InFolder(folder =>
    {
        MortalityData simulated = new SimulatedPopulation().Generate(seed: 1);
        CsvFile.Write(Path.Combine(folder, "data.csv"), simulated);
        CsvFile.Write(Path.Combine(folder, "table.csv"), simulated.Rates.PeriodTable(2024));
        CsvFile.Write(Console.Out, ["cause", "share"], simulated.LeadingCauses(2024).Select(line => new object[] { line.Cause, line.Share }));
        LifeTable table = MortalityFile.ReadLifeTable(Path.Combine(folder, "table.csv"));
        Console.WriteLine(table.LifeExpectancy(65));
    });

    private static void InFolder(Action<string> work)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("mortality-");
        try
        {
            work(folder.FullName);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
