namespace Mortality.IO;

/// <summary>Dates from decimal years, ages and durations, to the nearest day.</summary>
internal static class LifeDates
{
    public const int OldestAge = 130;
    public const double DaysInAYear = 365.25;

    /// <summary>1940.25 is a quarter of the way through 1940.</summary>
    public static DateOnly OfYear(double year) => After(new((int)year, 1, 1), year - (int)year);

    /// <summary>The date so many <paramref name="years"/> later. Whole years end on an anniversary, and no fraction reaches the next.</summary>
    public static DateOnly After(DateOnly start, double years)
    {
        int whole = (int)years;
        DateOnly anniversary = start.AddYears(whole);
        int length = start.AddYears(whole + 1).DayNumber - anniversary.DayNumber;
        return anniversary.AddDays(Math.Min((int)Math.Round((years - whole) * length), length - 1));
    }

    /// <summary>The birth of a life that has an exact <paramref name="age"/> on <paramref name="date"/>.</summary>
    public static DateOnly Birth(DateOnly date, double age)
    {
        int whole = (int)age;
        int sinceBirthday = Math.Min((int)Math.Round((age - whole) * DaysInAYear), 364);
        return date.AddDays(-sinceBirthday).AddYears(-whole);
    }

    public static double PerYear(this TimeUnit unit) => unit switch
    {
        TimeUnit.Months => 12,
        TimeUnit.Weeks => DaysInAYear / 7,
        TimeUnit.Days => DaysInAYear,
        _ => 1,
    };
}
