namespace Mortality.Exposure;

/// <summary>When one life's age changes. Under every definition that is once in each calendar year, on a day counted from the birth itself.</summary>
internal readonly struct Birthdays
{
    private readonly int yearOfAgeZero, commonTick, leapTick;

    public Birthdays(DateOnly birth, AgeDefinition definition, Clock clock)
    {
        (int year, int month, int day) = birth;
        (yearOfAgeZero, month) = definition switch
        {
            AgeDefinition.LastBirthday => (year, month),
            AgeDefinition.NextBirthday => (year - 1, month),
            _ => month <= 6 ? (year - 1, month + 6) : (year, month - 6),
        };
        (commonTick, leapTick) = (clock.Tick(leap: false, month, day), clock.Tick(leap: true, month, day));
    }

    /// <summary>The tick at which the age changes.</summary>
    public int Change(bool leap) => leap ? leapTick : commonTick;

    /// <summary>The age from the change in <paramref name="year"/> onwards.</summary>
    public int AgeAfterChange(int year) => year - yearOfAgeZero;

    public int Age((int Year, int Tick) time) => AgeAfterChange(time.Year) - (time.Tick < Change(Clock.IsLeap(time.Year)) ? 1 : 0);

    /// <summary>The end of the rate interval of <paramref name="age"/>.</summary>
    public (int Year, int Tick) EndOf(int age) => (yearOfAgeZero + age + 1, Change(Clock.IsLeap(yearOfAgeZero + age + 1)));
}
