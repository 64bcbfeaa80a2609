using Mortality.Exposure;
using Mortality.Numerics;

namespace Mortality.Tests.Exposure;

public class PolicyYearTests
{
    private static readonly ExposureStudy Study = new(new(2015, 3, 10), new(2021, 1, 1));
    private static readonly UltimateTable Ultimate = new(
        "Ultimate",
        0,
        Enumerable.Range(0, 110).Select(age => 0.001 * (age + 1)));
    private static readonly SelectTable Select = new("Select", 20, 90, 3, (age, year) => 0.0002 * age * year, Ultimate);

    [Fact]
    public void RunByPolicyYear_CutsAtAnniversaries()
    {
        // Issued on 29 February, so the anniversary is 28 February in common years. The death is on the third.
        LifeRecord life = new(new(1960, 1, 1), new(2016, 2, 29), new(2019, 2, 28), "all");
        IReadOnlyDictionary<int, Experience> years = Study.RunByPolicyYear([life]);
        years.Keys.Should().Equal(1, 2, 3, 4);
        years[1].CentralExposure(56).ShouldBeNear(307 / 366.0, 1e-14);
        years[1].CentralExposure(57).ShouldBeNear(58 / 365.0, 1e-14);
        years[3].Deaths(59).Should().Be(0);
        years[4].Deaths(59, 2019).Should().Be(1);
        years[1].Data.Info.Notes.Should().BeEmpty();
    }

    [Fact]
    public void Issue_BeforeTheEntry_SetsThePolicyYear()
    {
        LifeRecord life = new(new(1960, 1, 1), new(2020, 1, 1)) { Issue = new(2010, 7, 1) };
        Study.RunByPolicyYear([life]).Keys.Should().Equal(10, 11);
        life.Invoking(record => record with { Issue = new(2020, 1, 2) })
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*2020-01-02*");
    }

    [Theory]
    [InlineData(AgeDefinition.LastBirthday, DayCount.ActualDays)]
    [InlineData(AgeDefinition.NearestBirthday, DayCount.EqualMonths)]
    public void PolicyYearsAndKeys_AddUpToTheStudy(AgeDefinition definition, DayCount dayCount)
    {
        ExposureStudy study = Study with { AgeDefinition = definition, DayCount = dayCount, WeightByAmount = true };
        LifeRecord[] lives = Lives(400);
        Experience whole = study.Run(lives);
        Experience[] parts = [.. study.RunByPolicyYear(lives).Values];
        foreach (int age in Enumerable.Range(30, 50))
        {
            parts.Sum(part => part.Deaths(age, 2018)).Should().Be(whole.Deaths(age, 2018));
            parts.Sum(part => part.CentralExposure(age, 2018)).ShouldBeNear(whole.CentralExposure(age, 2018), 1e-12);
            parts.Sum(part => part.InitialExposure(age)).ShouldBeNear(whole.InitialExposure(age), 1e-12);
        }

        RateEstimate byAmounts = study
            .Compare(lives, life => life, _ => Ultimate, (_, cell) => cell.Year)
            .Rows[2018]
            .ByAmounts;
        RateEstimate expected = whole.SelectYears(2018, 2018).Against(Ultimate).Ratio;
        new[] { byAmounts.Value, byAmounts.Lower, byAmounts.Upper }.ShouldBeNear(
            [expected.Value, expected.Lower, expected.Upper],
            1e-10);
    }

    [Fact]
    public void Compare_OnASelectTable_AgreesWithCountingDays()
    {
        LifeRecord[] lives = Lives(120);
        static int Completed(DateOnly from, DateOnly day) =>
            day.Year - from.Year - (from.AddYears(day.Year - from.Year) > day ? 1 : 0);
        double[] expected = new double[30], amounts = new double[30], deaths = new double[30];
        foreach (LifeRecord life in lives)
        {
            for (
                DateOnly day = life.Entry > Study.Start ? life.Entry : Study.Start;
                day < Study.End && !(day > life.Exit);
                day = day.AddDays(1))
            {
                int policyYear = Completed(life.Issue, day) + 1;
                double force = -Math.Log(1 - Select.DeathProbability(Completed(life.Birth, life.Issue), policyYear));
                double years = day == life.Exit ? 0 : 1.0 / (DateTime.IsLeapYear(day.Year) ? 366 : 365);
                expected[policyYear] += force * years;
                amounts[policyYear] += force * years * life.Amount;
                deaths[policyYear] += day == life.Exit && life.Cause is not null ? 1 : 0;
            }
        }

        ExperienceComparison<int> comparison = Study.Compare(
            lives,
            life => life,
            _ => Select,
            (_, cell) => cell.PolicyYear);
        int[] keys = [.. comparison.Rows.Keys];
        keys.Should().BeInAscendingOrder().And.HaveCountGreaterThan(8);
        comparison.Rows.Values.Select(row => row.ExpectedDeaths).ShouldBeNear(keys.Select(key => expected[key]), 1e-10);
        comparison.Rows.Values.Select(row => row.ExpectedAmount).ShouldBeNear(keys.Select(key => amounts[key]), 1e-10);
        comparison.Rows.Values.Select(row => (double)row.Deaths).Should().Equal(keys.Select(key => deaths[key]));
        comparison.Total.ByLives.Should().Be(Estimators.Poisson(deaths.Sum(), comparison.Total.ExpectedDeaths));
    }

    [Fact]
    public void Compare_ReportsWhatTheStandardLacks()
    {
        LifeRecord[] lives =
        [
            new(new(1960, 1, 1), new(2019, 1, 1)),
            new(new(2010, 1, 1), new(2019, 1, 1), new(2020, 1, 1), "all"),
        ];
        ExperienceComparison<object> comparison = Study.Compare(
            lives,
            life => life,
            _ => Select,
            (_, cell) => (object)new { cell.Age });
        comparison.Rows.Should().HaveCount(2);
        comparison
            .ToString()
            .Should()
            .Contain("Exposure of 1 years, with deaths of 1, has no standard rate")
            .And.Contain("issue age last birthday");

        MortalityRates rates = MortalityRates
            .Create(AgeGrid.Open([0, 60, 61]), new(2020, 2020), ["a", "b"], (_, _, _) => 0.01)
            .WithWarnings(new("Met.") { FirstAge = 60 }, new("Not met.") { FirstAge = 61 });
        ExperienceComparison<int> national = Study.Compare(lives, life => life, _ => rates, (_, _) => 0);
        national.Total.ExpectedDeaths.ShouldBeNear(0.02, 1e-14);
        national.Warnings.Should().ContainSingle().Which.Text.Should().Be("Met.");

        Study
            .Invoking(study =>
                study.Compare(lives, life => life, _ => new ImprovementScale("Scale", 0, [0.01]), (_, _) => 0))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*holds improvements*");
    }

    private static LifeRecord[] Lives(int count)
    {
        var random = new RandomStream(1);
        return [.. Enumerable.Range(0, count).Select(i =>
        {
            DateOnly birth = i % 10 == 0 ? new(1960, 2, 29) : new DateOnly(1940, 1, 1).AddDays(random.Next(15_000));
            DateOnly issue = i % 7 == 0 ? new(2012, 2, 29) : new DateOnly(2008, 1, 1).AddDays(random.Next(5000));
            DateOnly entry = issue.AddDays(i % 3 == 0 ? random.Next(300) : 0);
            DateOnly exit = i % 4 == 0 ? issue.AddYears(1 + random.Next(9)) : entry.AddDays(random.Next(4000));
                    return new LifeRecord(birth, entry, exit, i % 3 > 0 ? "all" : null, amount: 1 + random.Next(9))
                    {
                        Issue = issue,
                    };
        })];
    }
}
