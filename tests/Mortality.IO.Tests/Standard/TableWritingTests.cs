using CsCheck;

namespace Mortality.IO.Tests.Standard;

public sealed class TableWritingTests : FileTest
{
    private static readonly Gen<UltimateTable> Tables =
        from first in Gen.Int[0, 100]
        from values in Gen.OneOf(Gen.Double.Unit, Gen.Double[-40, 0].Select(Math.Exp), Gen.OneOfConst(0.0, 1.0, 0.125)).Array[1, 60]
        select new UltimateTable("Abridged <factors> & \"Männer\", ALB", first, values)
        {
            Description = "Two\nlines",
            Notes = ["Smoothed.", "Closed at 120."],
            Warnings = [new("Few deaths (under 10): take care.") { FirstAge = first, Cause = "all" }],
        };

    private static readonly UltimateTable Closed = new("Invented", 98, [0.3, 0.5, 1]);

    private string Target => Folder.PathOf("table.csv");

    [Fact]
    public void Write_UltimateTable_ReadsBackToTheLastBit() => Tables.ForAll(
        table =>
        {
            CsvFile.Write(Target, table);
            Cells(StandardTableFile.ReadUltimate(Target)).Should().Equal(Cells(table));
            StandardTableFile.Write(Folder.PathOf("table.xml"), table);
            UltimateTable back = StandardTableFile.ReadUltimate(Folder.PathOf("table.xml"));
            Cells(back).Should().Equal(Cells(table));
            (back.Name, back.Description).Should().Be((table.Name, table.Description));
            back.Notes.Should().Equal(table.Notes);
            back.Warnings.Should().Equal(table.Warnings);
        },
        cases: 40);

    [Fact]
    public void Write_UltimateTableAsCsv_IsAlsoALifeTable()
    {
        CsvFile.Write(Target, Closed);
        File.ReadAllText(Target).Should().Be("age,age_width,qx\n98,1,0.3\n99,1,0.5\n100,1,1\n");
        MortalityFile.ReadLifeTable(Target).CurtateLifeExpectancy(98).ShouldBeNear(0.7 + 0.35, 1e-15);
    }

    [Fact]
    public void ReadUltimate_AnyLifeTable_GivesSingleAges()
    {
        string path = Write("age,sex,qx,mx / 60-61,F,0.19, / 62+,F,1,0.5 / 60-61,M,0.3, / 62+,M,1,0.6");
        ShouldRefuse(() => StandardTableFile.ReadUltimate(path), "*ReadOptions.Sex*");
        UltimateTable table = StandardTableFile.ReadUltimate(path, new() { FileOptions = new() { Sex = Sex.Female } });
        new[] { table.DeathProbability(61), table.DeathProbability(90) }.ShouldBeNear([0.1, 1 - Math.Exp(-0.5)], 1e-14);
        table.ToLifeTable().LifeExpectancy(62).ShouldBeNear(2, 1e-12);
    }

    [Fact]
    public void Write_RatesOfAStandardTable_KeepTheirProbabilitiesAndTheColumns()
    {
        CsvFile.Write(Target, Closed.ToRates(new(2020, 2022)));
        string[] lines = File.ReadAllLines(Target);
        (lines[0], lines[3]).Should().Be(("year,age,age_width,cause,rate", "2020,100,,all,2"));
        lines[^1].Should().Be("# Death probability 1 at ages 100 to 100 in 2020 to 2022");
        MortalityRates back = MortalityFile.ReadRates(Target, null, out IReadOnlyList<DataNote> notes);
        (back.FinalAge, notes.Count).Should().Be((100, 0));
        back.CohortTable(98, 2020, LifeTableConvention.UniformDeaths).CurtateLifeExpectancy(98).ShouldBeNear(0.7 + 0.35, 1e-15);
        MortalityFile.ReadRates(Target, new() { Year = 2021 }).FinalAge.Should().Be(100);
        MortalityFile.ReadLifeTables(Target)[2021].CurtateLifeExpectancy(98).ShouldBeNear(0.7 + 0.35, 1e-15);

        // As a spreadsheet saves it again.
        File.WriteAllLines(Target, lines.Select((line, i) => i == 0 ? line.ToUpperInvariant() : line[0] == '#' ? line + ",,,," : line));
        MortalityFile.ReadRates(Target).FinalAge.Should().Be(100);
    }

    [Fact]
    public void Write_RatesWithCertainDeathAnywhere_ReadBackTheSame() => Gen.Int.ForAll(
        seed =>
        {
            var random = new Random(seed);
            double Probability(int age, int year) => random.Next(4) == 0 ? 1 : random.NextDouble();
            MortalityRates observed = MortalityRates.Create(AgeGrid.SingleYears(60, 64, open: false), new(2000, 2000), ["all"], (_, _, _) => 0.4);
            var table = new GenerationalTable("Invented", 60, 64, new(2001, 2006), (age, year) => year == 2001 ? 0.2 : Probability(age, year));
            MortalityRates rates = observed.FollowedBy(table.ToRates());
            CsvFile.Write(Target, rates);
            MortalityRates back = MortalityFile.ReadRates(Target);
            Numbers(back).Should().Equal(Numbers(rates));
            static IEnumerable<double> Probabilities(MortalityRates all) =>
                from year in all.Years
                from age in all.Ages
                select all.CohortTable(age.Start, year, LifeTableConvention.UniformDeaths).DeathProbability(age.Start, age.Start + 1);
            Probabilities(back).Should().Equal(Probabilities(rates));
        },
        cases: 15);

    [Fact]
    public void Write_LifeTableThatEndsInCertainDeath_ReadsBack()
    {
        LifeTable table = Closed.ToRates(new(2020, 2020)).PeriodTable(2020);
        CsvFile.Write(Target, table);
        LifeTable back = MortalityFile.ReadLifeTable(Target);
        (back.Survival(98, 101), back.IsComplete).Should().Be((0, true));
        back.LifeExpectancy(98).ShouldBeNear(table.LifeExpectancy(98), 1e-13);
    }

    private static IEnumerable<(int, double)> Cells(UltimateTable table) =>
        table.Ages.Select(age => (age.Start, table.DeathProbability(age.Start)));
}
