using CsCheck;
using Mortality.Aggregation;
using Sylvan.Data.Csv;

namespace Mortality.IO.Tests;

public sealed class CsvFileTests : FileTest
{
    private static readonly string[] Names = ["=SUM(A1)", "'=1", "-", "a, \"b\"", "two\nlines", "Cœur; 心", "007", "@x", "NA", "#1"];

    private static readonly Gen<MortalityData> Data =
        from seed in Gen.Int
        from widths in Gen.Int[1, 6].Array[1, 5]
        from start in Gen.Int[0, 2]
        from open in Gen.Bool
        from causes in Gen.Shuffle(Names.ToArray(), 3)
        let random = new Random(seed)
        let starts = widths.Select((_, i) => start + widths.Take(i).Sum())
        select MortalityData.Create(
            open ? AgeGrid.Open(starts) : AgeGrid.Closed(starts, start + widths.Sum()),
            new(1999, 1999 + random.Next(3)),
            causes,
            (_, _, _) => random.Next(6) switch { 0 => null, 1 => 1.234, _ => Math.Exp(40 * random.NextDouble() - 20) },
            (_, _) => random.Next(6) switch { 0 => null, 1 => 0, _ => 1e5 * random.NextDouble() },
            new() { Sex = random.Next(4) is < 3 and int sex ? (Sex)sex : null, IsSimulated = random.Next(2) == 0 },
            allowDeathsWithoutExposure: true);

    private string Target => Folder.PathOf("out.csv");

    [Fact]
    public void Write_DataAndRates_ReadBackToTheLastBit() => Data.ForAll(
        data =>
        {
            CsvFile.Write(Target, data);
            MortalityData back = MortalityFile.Read(Target);
            (back.Ages, back.Years, back.Info.Sex, back.Info.IsSimulated).Should().Be((data.Ages, data.Years, data.Info.Sex, data.Info.IsSimulated));
            back.Causes.Should().Equal(data.Causes);
            Assert.Equal(Numbers(data), Numbers(back));
            CsvFile.Write(Target, data.Rates);
            Assert.Equal(Numbers(data.Rates), Numbers(MortalityFile.ReadRates(Target)));
        },
        cases: 40);

    [Theory]
    [InlineData(false, 200)]
    [InlineData(true, 200)]
    [InlineData(true, 60)]
    public void Write_LifeTable_ReadsBack(bool coaleDemeny, int lastAge)
    {
        MortalityRates rates = new SimulatedPopulation().TrueRates(seed: 1).SelectAges(0, lastAge);
        LifeTable table = rates.PeriodTable(rates.Years.Last, coaleDemeny ? LifeTableConvention.CoaleDemeny(Sex.Male) : null);
        CsvFile.Write(Target, table);
        LifeTable back = MortalityFile.ReadLifeTable(Target);
        static IEnumerable<double> Columns(LifeTable t) =>
            from age in t.Ages from cause in t.Causes from value in new[] { t.Rate(age.Start, cause), t.YearsLived(age.Start), t.Survivors(age.Start + 0.5) } select value;
        back.Ages.Should().Equal(table.Ages);
        Columns(back).ShouldBeNear(Columns(table), 1e-12);
    }

    [Fact]
    public void Write_LossDistribution_ReadsBack()
    {
        var book = new RiskPortfolio(factorVariances: []);
        book.Add(intensity: 2, amount: 10, weights: [1]);
        LossDistribution losses = book.Aggregate(new AggregationOptions { LossUnit = 10, Method = AggregationMethod.Panjer }).SubtractFrom(15);
        CsvFile.Write(Target, losses);
        IReadOnlyList<(double Loss, double Probability)> back = MortalityFile.ReadLosses(Target);
        back.Should().Equal(losses.Probabilities());
        back.Single(point => point.Loss == -15).Probability.ShouldBeNear(Math.Exp(-2) * 8 / 6, 1e-14);
        ShouldRefuse(() => MortalityFile.ReadLosses(Write("loss,probability / 0,0.7 / 1,0.4")), "*line 3*more than 1*");
    }

    [Fact]
    public void Write_AnyTable_GuardsTextButNotNumbers()
    {
        CsvFile.Write(Target, ["=a", "b"], [["=SUM(A1)", -1.5], ["x;+1", null], [new DateOnly(2010, 4, 3), double.NaN], [" @y", true]]);
        File.ReadAllText(Target).Should().Be("'=a,b\n'=SUM(A1),-1.5\n\"x;+1\",\n2010-04-03,\n' @y,true\n");
    }

    [Fact]
    public void Write_ThatFails_LeavesTheOldFileAndNothingElse()
    {
        File.WriteAllText(Target, "old");
        FluentActions.Invoking(() => CsvFile.Write(Target, ["a"], [[1], [1, 2]])).Should().Throw<ArgumentException>().WithMessage("Row 2 has 2*");
        (File.ReadAllText(Target), Directory.GetFiles(Folder.Path).Length).Should().Be(("old", 1));
    }

    [Fact]
    public void WriteAndSplit_AgreeWithAnotherCsvLibrary() => Gen.String[Gen.Char["ab,\"; \n"], 0, 6].Select(text => $"a{text}b").Array[3].Array[1, 5].ForAll(
        rows =>
        {
            CsvFile.Write(Target, ["x", "y", "z"], rows);
            using CsvDataReader other = CsvDataReader.Create(Target, new CsvDataReaderOptions { Delimiter = ',' });
            using var own = new TextRows(new(Target, new()), ",");
            own.Next();
            foreach (string[] row in rows)
            {
                (other.Read(), own.Next()).Should().Be((true, true));
                row.Should().Equal(own.ToArray()).And.Equal(other.GetString(0), other.GetString(1), other.GetString(2));
            }
        },
        cases: 30);
}
