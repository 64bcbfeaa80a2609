using System.Globalization;

namespace Mortality.IO.Tests.Stored;

/// <summary>The files in this folder were written by version 1.0, and must always open whole.</summary>
public sealed class StoredFileTests : FileTest
{
    private string Copy => Folder.PathOf("copy.csv");

    [Fact]
    public void Read_Data_GivesEveryDigitAndWritesTheSameFile()
    {
        MortalityData data = MortalityFile.Read(PathOf("data.csv"));
        (data.Info.Sex, data.Info.IsSimulated, data.MissingCells).Should().Be((Sex.Female, true, 0));
        foreach (string[] row in Rows("data.csv", data.Ages.Count * data.Years.Count * data.Causes.Count))
        {
            (int year, int age) = ((int)Number(row[0]), (int)Number(row[2]));
            (data.Deaths(age, year, row[4]), data.Exposure(age, year)).Should().Be((Number(row[5]), Number(row[6])));
        }

        CsvFile.Write(Copy, data);
        File.ReadAllLines(Copy).Should().Equal(File.ReadAllLines(PathOf("data.csv")));
    }

    [Fact]
    public void ReadRates_GivesEveryDigitAndWritesTheSameFile()
    {
        MortalityRates rates = MortalityFile.ReadRates(PathOf("rates.csv"));
        foreach (string[] row in Rows("rates.csv", rates.Ages.Count * rates.Years.Count * rates.Causes.Count))
        {
            rates.Rate((int)Number(row[1]), (int)Number(row[0]), row[3]).Should().Be(Number(row[4]));
        }

        CsvFile.Write(Copy, rates);
        File.ReadAllLines(Copy).Should().Equal(File.ReadAllLines(PathOf("rates.csv")));
    }

    [Fact]
    public void ReadLifeTable_GivesEveryColumnToRounding()
    {
        LifeTable table = MortalityFile.ReadLifeTable(PathOf("life-table.csv"));
        foreach (string[] row in Rows("life-table.csv", table.Ages.Count * table.Causes.Count))
        {
            double age = Number(row[0]), end = row[1] == "" ? double.PositiveInfinity : age + Number(row[1]);
            double[] read =
            [
                table.Rate(age, row[2]), table.DeathProbability(age, end, row[2]),
                1e5 * table.Survivors(age), 1e5 * table.YearsLived(age), table.LifeExpectancy(age),
            ];
            read.ShouldBeNear(new[] { row[3], row[4], row[6], row[8], row[9] }.Select(Number), 1e-14);
        }
    }

    [Fact]
    public void ReadLosses_GivesEveryDigit() => MortalityFile.ReadLosses(PathOf("losses.csv"))
        .Should().Equal(Rows("losses.csv", 47).Select(row => (Number(row[0]), Number(row[1]))));

    private static string PathOf(string name) => Path.Combine(AppContext.BaseDirectory, "Stored", name);

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static string[][] Rows(string name, int count)
    {
        string[][] rows = [.. File.ReadLines(PathOf(name)).Skip(1).Select(line => line.Split(','))];
        rows.Should().HaveCount(count);
        return rows;
    }
}
