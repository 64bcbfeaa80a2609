namespace Mortality.Tests.Data;

public class MortalityDataTests
{
    private static MortalityData Small(Func<int, int, string, double?> deaths = null, double? exposure = 1000, Sex? sex = null) => MortalityData.Create(
        AgeGrid.Open([40, 45, 50]), new(2000, 2002), ["a", "b"],
        deaths ?? ((age, year, cause) => age + (year - 2000) + (cause == "a" ? 0.5 : 100)), (_, _) => exposure, new DataInfo { Sex = sex });

    [Fact]
    public void Deaths_AgeNamesItsGroup()
    {
        Small().Deaths(49, 2001, "A").Should().Be(46.5);
        Small().Deaths(107, 2002).Should().Be(204.5);
        Small().Rates.Rate(44, 2000, "b").Should().Be(0.14);
    }

    [Theory]
    [InlineData(-3)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void Create_BadValue_NamesTheCell(double value)
    {
        FluentActions.Invoking(() => Small((age, year, cause) => (age, year, cause) == (45, 2001, "b") ? value : 1))
            .Should().Throw<ArgumentException>().WithMessage("*deaths for age 45-49, 2001, \"b\"*");
        FluentActions.Invoking(() => Small(exposure: value)).Should().Throw<ArgumentException>().WithMessage("*exposure for age 40-44, 2000 is*");
    }

    [Fact]
    public void Create_DeathsWithoutExposure_Refused() =>
        FluentActions.Invoking(() => Small(exposure: 0)).Should().Throw<ArgumentException>().WithMessage("*age 40-44, 2000, \"a\"*exposure is 0*");

    [Fact]
    public void MissingCell_IsNotZero()
    {
        MortalityData data = Small((age, year, cause) => (age, year, cause) == (45, 2001, "b") ? null : 0);
        data.MissingCells.Should().Be(1);
        data.HasDeaths(45, 2001, "a").Should().BeTrue();
        data.Invoking(d => d.Deaths(45, 2001)).Should().Throw<MissingDataException>().WithMessage("*age 45-49, 2001, \"b\"*");
        data.Invoking(d => d.Rates.PeriodTable(2001)).Should().Throw<MissingDataException>();
        data.GroupAges(AgeGrid.Open([40])).HasDeaths(40, 2001, "b").Should().BeFalse();
        data.GroupCauses(CauseGrouping.AllCauses).HasDeaths(45, 2001).Should().BeFalse();
    }

    [Fact]
    public void UnknownCoordinates_ListWhatThereIs()
    {
        Small().Invoking(d => d.Deaths(40, 2000, "c")).Should().Throw<ArgumentException>().WithMessage("No cause \"c\". The data has: a, b.*");
        Small().Invoking(d => d.Deaths(39, 2000)).Should().Throw<ArgumentException>().WithMessage("*40-44, 45-49, 50+*");
        Small().Invoking(d => d.SelectYears(2000, 2003)).Should().Throw<ArgumentException>().WithMessage("*2000-2002*");
    }

    [Fact]
    public void Select_IncludesBothEnds()
    {
        MortalityData part = Small().SelectYears(2001, 2002).SelectAges(45, 49);
        part.Ages.Should().Equal(AgeGrid.Closed([45], 50));
        part.Years.Should().Equal(2001, 2002);
        part.Deaths(45, 2002, "b").Should().Be(147);
        Small().SelectAges(45, 100).Ages.IsOpen.Should().BeTrue();
    }

    [Fact]
    public void GroupAges_AddsDeathsAndExposure()
    {
        MortalityData wide = Small().GroupAges(AgeGrid.Open([40, 50]));
        (wide.Deaths(42, 2000, "a"), wide.Exposure(42, 2000)).Should().Be((86, 2000));
        Small().Invoking(d => d.GroupAges(AgeGrid.Open([40, 47]))).Should().Throw<ArgumentException>().WithMessage("*47+*45-49*");
        Small().Invoking(d => d.GroupAges(AgeGrid.Open([45]))).Should().Throw<ArgumentException>().WithMessage("*SelectAges*");
    }

    [Fact]
    public void CombineSexes_AddsBoth_AndRefusesTheSameSexTwice()
    {
        MortalityData both = Small(sex: Sex.Female).CombineSexes(Small((_, _, _) => 1, 500, Sex.Male));
        (both.Deaths(40, 2000, "a"), both.Exposure(40, 2000), both.Info.Sex).Should().Be((41.5, 1500, Sex.Both));
        Small(sex: Sex.Male).Invoking(d => d.CombineSexes(d)).Should().Throw<ArgumentException>().WithMessage("*twice*");
    }

    [Fact]
    public void FollowedBy_JoinsAdjoiningYearsOnly()
    {
        MortalityRates rates = Small().Rates;
        rates.SelectYears(2000, 2000).FollowedBy(rates.SelectYears(2001, 2002)).RateCells.Should().Equal(rates.RateCells);
        rates.Invoking(r => r.FollowedBy(r)).Should().Throw<ArgumentException>().WithMessage("*from 2003*");
    }

    [Fact]
    public void LeadingCauses_LargestFirst() => Small().LeadingCauses(2000)[0].Should().Be(new CauseShare("b", 435, 435 / 571.5));

    [Fact]
    public void SimulatedPopulation_IsSeededPoissonAroundItsTrueRates()
    {
        var population = new SimulatedPopulation();
        MortalityData data = population.Generate(3);
        MortalityRates truth = population.TrueRates(3);
        data.Info.IsSimulated.Should().BeTrue();
        data.DeathCells.Should().Equal(population.Generate(3).DeathCells).And.NotEqual(population.Generate(4).DeathCells);
        data.Rates.PeriodTable(2024).LifeExpectancy(0).Should().BeInRange(78, 88);
        data.DeathCells.Select((deaths, i) => (deaths, mean: truth.RateCells[i] * data.ExposureCells[i % data.ExposureCells.Length]))
            .Where(cell => cell.mean > 5).Average(cell => Math.Pow(cell.deaths - cell.mean, 2) / cell.mean).Should().BeApproximately(1, 0.08);
    }
}
