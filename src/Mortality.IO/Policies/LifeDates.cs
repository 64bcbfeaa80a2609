namespace Mortality.IO;

/// <summary>Dates from decimal years, ages and durations, to the nearest day.</summary>
internal static class LifeDates
{
    public const int OldestAge = 130;
    public const double DaysInAYear = 365.25;

    /// <summary>1940.25 is a quarter of the way through 1940.</summary>
    public static DateOnly OfYear(double year) => After(new((int)year, 1, 1), year - (int)year);

    /// <summary>
    /// The date so many <paramref name="years"/> later. Whole years end on an anniversary, and no fraction reaches the
    /// next.
    /// </summary>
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

    /// <summary>
    /// The years from one date to a later one, with each calendar month a twelfth: three months are exactly 0.25.
    /// </summary>
    public static double Between(DateOnly start, DateOnly end)
    {
        int months = 12 * (end.Year - start.Year) + end.Month - start.Month;
        months -= start.AddMonths(months) > end ? 1 : 0;
        DateOnly reached = start.AddMonths(months);
        int length = reached.Year < DateOnly.MaxValue.Year
            ? start.AddMonths(months + 1).DayNumber - reached.DayNumber
            : 31;
        return (months + (double)(end.DayNumber - reached.DayNumber) / length) / 12;
    }

    public static double PerYear(this TimeUnit unit) => unit switch
    {
        TimeUnit.Months => 12,
        TimeUnit.Weeks => DaysInAYear / 7,
        TimeUnit.Days => DaysInAYear,
        _ => 1,
    };
}
