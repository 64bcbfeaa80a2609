using Mortality.Exposure;

namespace Mortality.Tests.Exposure;

public class CensusTests
{
    private static readonly AgeGrid Ages = AgeGrid.SingleYears(49, 51, open: false);

    private static readonly Census Women = Insurer(12, 31, AgeDefinition.NearestBirthday, [1602, 1506, 1610], [1568, 1497, 1587], [1639, 1508, 1411]);

    [Fact]
    public void Exposure_TwoInsurersOfTheLecture()
    {
        double manLife = Insurer(9, 30, AgeDefinition.LastBirthday, [4789, 4953, 5300], [4296, 5009, 5186], [4367, 4809, 5902]).Exposure(50, 2016);
        double men = Insurer(12, 31, AgeDefinition.LastBirthday, [1832, 1800, 1966], [1650, 1750, 1756], [1698, 1550, 1569]).Exposure(50, 2016);
        double women = Women.ConvertTo(AgeDefinition.LastBirthday).Exposure(50, 2016);
        new[] { manLife, manLife + men, manLife + men + women }.ShouldBeNear([4987, 6762, 8312], 1e-15);
    }

    [Fact]
    public void Exposure_IsTheAreaUnderUnevenDates()
    {
        var census = new Census(AgeGrid.Open([0]), [(new(2020, 1, 1), [0]), (new(2019, 1, 1), [100]), (new(2019, 1, 11), [200])]);
        census.Exposure(30, 2019).ShouldBeNear((10 * 150 + 355 * 100) / 365.0, 1e-15);
        census.Exposure(30, new(2019, 1, 3), new(2019, 1, 5)).ShouldBeNear(2 * 130 / 365.0, 1e-15);
    }

    [Theory]
    [InlineData(AgeDefinition.LastBirthday, AgeDefinition.NearestBirthday, 0, new double[] { 5, 15, 30, 100 })]
    [InlineData(AgeDefinition.LastBirthday, AgeDefinition.NextBirthday, 1, new double[] { 10, 20, 40, 80 })]
    [InlineData(AgeDefinition.NearestBirthday, AgeDefinition.LastBirthday, 0, new double[] { 20, 30, 100 })]
    [InlineData(AgeDefinition.NearestBirthday, AgeDefinition.NextBirthday, 1, new double[] { 20, 30, 100 })]
    public void ConvertTo_KeepsEveryLifeOfAWholePopulation(AgeDefinition from, AgeDefinition to, int firstAge, double[] expected)
    {
        Census converted = Steady(AgeGrid.SingleYears(0, 3, open: true), from, [10, 20, 40, 80]).ConvertTo(to);
        converted.Ages.Should().Equal(AgeGrid.SingleYears(firstAge, firstAge + expected.Length - 1, open: true));
        converted.Ages.Select(group => converted.Exposure(group.Start, 2019)).Should().Equal(expected);
    }

    [Theory]
    [InlineData(AgeDefinition.LastBirthday, 48, new double[] { 10, 20, 40 })]
    [InlineData(AgeDefinition.NearestBirthday, 49, new double[] { 15, 30 })]
    public void ConvertTo_FromNextBirthday(AgeDefinition to, int firstAge, double[] expected)
    {
        Census converted = Steady(Ages, AgeDefinition.NextBirthday, [10, 20, 40]).ConvertTo(to);
        converted.Ages.Start.Should().Be(firstAge);
        converted.Ages.Select(group => converted.Exposure(group.Start, 2019)).Should().Equal(expected);
    }

    [Fact]
    public void Tabulate_ConvertsTheCensusAndKeepsTheDeaths()
    {
        MortalityData data = Women.Tabulate(AgeGrid.SingleYears(49, 50, open: false), AgeDefinition.LastBirthday, new(2016, 2017), ["all"], (age, _, _) => age - 43);
        (data.Deaths(50, 2016), data.Exposure(50, 2016)).Should().Be((7, 1550));
        data.ToString().Should().Contain("nearest birthday were converted to age last birthday");
        var experience = new Experience(data);
        experience.DeathProbability(50, 2016).Value.Should().Be(7 / 1553.5);
        experience.Invoking(e => e.InitialExposure(50)).Should().Throw<InvalidOperationException>();
        Women.ToString().Should().Contain("2016-12-31").And.Contain("1497");
    }

    [Fact]
    public void BadInput_IsNamed()
    {
        static void Refused(Func<object> call, string message) => call.Should().Throw<ArgumentException>().WithMessage(message);
        DateOnly date = new(2018, 12, 31);
        Refused(() => new Census(Ages, [(date, [1, 2, 3])]), "*two or more*");
        Refused(() => new Census(Ages, [(date, [1, 2, 3]), (date, [1, 2, 3])]), "*2018-12-31 is given twice*");
        Refused(() => new Census(Ages, [(date, [1, 2, 3]), (date.AddYears(1), [1, 2, 3])]).Exposure(50, 2019), "*CountedAtEndOfDay*");
        Refused(() => Steady(Ages, default, [1, 2]), "*2 counts*Give 3*");
        Refused(() => Steady(Ages, default, [1, -2, 3]), "The count at age 50 on 2019-01-01 is -2*");
        Refused(() => Women.Exposure(50, 2015), "*within the censuses*");
        Refused(() => Women.Tabulate(Ages, AgeDefinition.LastBirthday, new(2016, 2016), ["all"], (_, _, _) => 1), "Age 51 last birthday reaches outside*");
        Refused(() => Steady(AgeGrid.Open([40, 45]), default, [1, 2]).ConvertTo(AgeDefinition.NearestBirthday), "*40-44 would be cut*");
        Refused(() => Steady(AgeGrid.Open([0, 1, 2]), AgeDefinition.NextBirthday, [1, 2, 3]).ConvertTo(default), "*aged 0 next birthday*");
    }

    private static Census Insurer(int month, int day, AgeDefinition definition, params double[][] counts) =>
        new(Ages, counts.Select((lives, i) => (new DateOnly(2015 + i, month, day), (IReadOnlyList<double>)lives)))
        {
            AgeDefinition = definition,
            DayCount = DayCount.EqualMonths,
            CountedAtEndOfDay = true,
        };

    private static Census Steady(AgeGrid ages, AgeDefinition definition, double[] lives) =>
        new(ages, [(new(2019, 1, 1), lives), (new(2020, 1, 1), lives)]) { AgeDefinition = definition };
}
