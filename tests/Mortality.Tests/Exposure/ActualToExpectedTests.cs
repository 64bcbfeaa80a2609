using Mortality.Exposure;

namespace Mortality.Tests.Exposure;

public class ActualToExpectedTests
{
    /// <summary>Forces of 0.1, 0.2 and 0.4 at ages 60 to 62.</summary>
    private static readonly UltimateTable Table = new("Invented", 60, new[] { 0.1, 0.2, 0.4 }.Select(force => 1 - Math.Exp(-force)));

    [Theory]
    [InlineData(AgeDefinition.LastBirthday, 20 + 40)]
    [InlineData(AgeDefinition.NearestBirthday, 15 + 30)]
    [InlineData(AgeDefinition.NextBirthday, 10 + 20)]
    public void Against_UsesTheForceOfTheRateInterval(AgeDefinition definition, double expected)
    {
        ActualToExpected result = new Experience(Data(AgeGrid.SingleYears(61, 62, open: false)), definition).Against(Table).SelectYears(2020, 2020);
        result.Actual.Should().Be(6);
        result.Expected.ShouldBeNear(expected, 1e-14);
        result.Notes.Should().BeEmpty();
    }

    [Fact]
    public void Against_ReportsAgesThatTheTableLacks()
    {
        ActualToExpected result = new Experience(Data(AgeGrid.SingleYears(59, 63, open: true))).Against(Table);
        result.Ratio.Value.ShouldBeNear(18 / 140.0, 1e-14);
        result.SelectAges(60, 60).SelectYears(2021, 2021).Ratio.Upper.ShouldBeNear(0.876727306974232, 1e-12);
        result.ToString().Should().Contain("60-69").And.Contain("left out: 4, at ages 59 to 63 in 2020-2021, with deaths of 12 and exposure of 400");
        result.SelectAges(0, 59).Invoking(part => part.Ratio).Should().Throw<MissingDataException>();
    }

    [Fact]
    public void Against_RatesByYearAndGroup()
    {
        MortalityRates rates = MortalityRates.Create(AgeGrid.Open([0, 61]), new(2021, 2030), ["a", "b"], (age, _, _) => age == 0 ? 0.01 : 0.05);
        ActualToExpected result = new Experience(Data(AgeGrid.Open([60, 61, 65]))).Against(rates);
        result.Expected.ShouldBeNear(2 + 10 + 10, 1e-15);
        result.Notes.Should().ContainSingle().Which.Should().Contain("left out: 3");
        new Experience(Data(AgeGrid.Closed([60], 62))).Invoking(e => e.Against(Table)).Should().Throw<ArgumentException>().WithMessage("*60-61 spans*");
    }

    [Fact]
    public void Ratio_ByAmountCoversTheTruthAtAboutItsLevel()
    {
        var random = new Random(1);
        var study = new ExposureStudy(new(2021, 1, 1), new(2022, 1, 1)) { WeightByAmount = true };
        LifeRecord Draw(int i) => -Math.Log(random.NextDouble()) / 0.1 is < 1 and var time
            ? new(new(1961, 1, 1), study.Start, study.Start.AddDays((int)(365 * time)), "all", amount: i % 5 == 0 ? 9000 : 1000)
            : new(new(1961, 1, 1), study.Start, amount: i % 5 == 0 ? 9000 : 1000);
        int covered = Enumerable.Range(0, 400)
            .Count(_ => study.Run(Enumerable.Range(0, 2000).Select(Draw)).Against(Table, level: 0.8).Ratio is { Lower: < 1, Upper: > 1 });
        covered.Should().BeInRange(304, 352);
    }

    private static MortalityData Data(AgeGrid ages) => MortalityData.Create(ages, new(2020, 2021), ["all"], (_, _, _) => 3, (_, _) => 100);
}
