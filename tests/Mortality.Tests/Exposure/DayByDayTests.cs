using CsCheck;
using Mortality.Exposure;

namespace Mortality.Tests.Exposure;

/// <summary>The study against a walk through every day of every life, on dates that crowd around month ends and each other.</summary>
public class DayByDayTests
{
    private static readonly Gen<DateOnly> Dates = Gen.Select(
        Gen.Int[1998, 2005], Gen.OneOf(Gen.Int[1, 12], Gen.OneOfConst(1, 2, 8)), Gen.OneOf(Gen.Int[1, 31], Gen.OneOfConst(1, 1, 28, 29, 31)),
        (year, month, day) => new DateOnly(year, month, Math.Min(day, DateTime.DaysInMonth(year, month))));

    private static readonly Gen<LifeRecord> Lives = Gen.Select(Dates.Array[3], Gen.Int[0, 5], Gen.OneOfConst(0, 4, 100), Gen.Int[0, 9], (dates, kind, back, amount) =>
    {
        Array.Sort(dates);
        DateOnly? exit = kind switch { 0 => null, 1 => dates[1], _ => dates[2] };
        return new LifeRecord(dates[0].AddYears(-back), kind == 2 ? dates[0] : dates[1], exit, kind is 0 or 3 ? null : kind == 4 ? "b" : "a", amount);
    });

    private static readonly Gen<ExposureStudy> Studies = Gen.Select(Dates, Dates, Gen.Enum<AgeDefinition>(), Gen.Enum<DayCount>(), Gen.Bool,
        (one, other, definition, dayCount, weighted) =>
            new ExposureStudy(one < other ? one : other, one < other ? other : one.AddDays(2)) { AgeDefinition = definition, DayCount = dayCount, WeightByAmount = weighted });

    [Fact]
    public void Run_MatchesBruteForce() => Gen.Select(Studies, Lives.Array[0, 12]).ForAll(
        drawn =>
        {
            (ExposureStudy study, LifeRecord[] lives) = drawn;
            Experience experience = study.Run(lives);
            var sums = new Dictionary<(string, int, int), double>();
            foreach (LifeRecord life in lives)
            {
                Walk(study, life, (what, age, year, value) => sums[(what, age, year)] = sums.GetValueOrDefault((what, age, year)) + value);
            }

            Assert.All(sums.Keys, key => Assert.True(experience.Data.Ages.Covers(key.Item2) && experience.Data.Years.Contains(key.Item3)));
            foreach ((int age, int year) in experience.Data.Ages.SelectMany(_ => experience.Data.Years, (group, year) => (group.Start, year)))
            {
                double Sum(string what) => sums.GetValueOrDefault((what, age, year));
                experience.CentralExposure(age, year).ShouldBeNear(Sum("lived"), 1e-12);
                experience.InitialExposure(age, year).ShouldBeNear(Sum("lived") + Sum("unlived"), 1e-12);
                Assert.Equal(Sum("a") + Sum("b"), experience.Deaths(age, year));
                Assert.Equal(Sum("b"), experience.Data.Causes.Contains("b") ? experience.Deaths(age, year, "b") : 0);
            }
        },
        cases: 300);

    [Fact]
    public void Run_SplittingAStudyKeepsEveryTotal() => Gen.Select(Studies, Lives.Array[12], Dates).Where((study, _, cut) => study.Start < cut && cut < study.End).ForAll(drawn =>
    {
        (ExposureStudy study, LifeRecord[] lives, DateOnly cut) = drawn;
        Experience Part(DateOnly start, DateOnly end) =>
            new ExposureStudy(start, end) { AgeDefinition = study.AgeDefinition, DayCount = study.DayCount, WeightByAmount = study.WeightByAmount }.Run(lives);
        Experience whole = study.Run(lives), first = Part(study.Start, cut), second = Part(cut, study.End);
        foreach (int age in whole.Data.Ages.Select(group => group.Start))
        {
            Assert.Equal(whole.Deaths(age), first.Deaths(age) + second.Deaths(age));
            (first.CentralExposure(age) + second.CentralExposure(age)).ShouldBeNear(whole.CentralExposure(age), 1e-14);
            (first.InitialExposure(age) + second.InitialExposure(age)).ShouldBeNear(whole.InitialExposure(age), 1e-14);
        }
    });

    private static void Walk(ExposureStudy study, LifeRecord life, Action<string, int, int, double> add)
    {
        double weight = study.WeightByAmount ? life.Amount : 1;
        double Length(DateOnly day) => study.DayCount == DayCount.EqualMonths
            ? 1.0 / (12 * DateTime.DaysInMonth(day.Year, day.Month))
            : 1.0 / new DateOnly(day.Year, 12, 31).DayOfYear;
        int Age(DateOnly day)
        {
            int monthsEarly = study.AgeDefinition switch { AgeDefinition.LastBirthday => 0, AgeDefinition.NearestBirthday => 6, _ => 12 };
            int age = day.Year - life.Birth.Year + 2;
            while (life.Birth.AddMonths(12 * age - monthsEarly) > day)
            {
                age--;
            }

            return age;
        }

        for (DateOnly day = study.Start; day < study.End; day = day.AddDays(1))
        {
            if (day >= life.Entry && !(day >= life.Exit))
            {
                add("lived", Age(day), day.Year, weight * Length(day));
            }

            if (day == life.Exit && life.Cause is not null)
            {
                add(life.Cause, Age(day), day.Year, weight);
                for (DateOnly later = day; Age(later) == Age(day); later = later.AddDays(1))
                {
                    add("unlived", Age(day), day.Year, weight * Length(later));
                }
            }
        }
    }
}
