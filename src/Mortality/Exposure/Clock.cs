namespace Mortality.Exposure;

/// <summary>Places dates within their calendar year in whole ticks, so that sums of time are exact and do not depend on their order.</summary>
internal readonly struct Clock(DayCount dayCount)
{
    /// <summary>The least common multiple of 28, 29, 30 and 31.</summary>
    private const int TicksInMonth = 377_580;

    private static ReadOnlySpan<int> DaysBefore => [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];

    /// <summary>Unlike <see cref="DateTime.IsLeapYear"/>, this accepts the year after the last date.</summary>
    public static bool IsLeap(int year) => year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);

    public int TicksInYear(bool leap) => dayCount == DayCount.EqualMonths ? 12 * TicksInMonth : leap ? 366 : 365;

    /// <summary>Ticks from 1 January to the start of a day. A day that the month lacks is the month's last.</summary>
    public int Tick(bool leap, int month, int day)
    {
        int length = DaysBefore[month] - DaysBefore[month - 1] + (leap && month == 2 ? 1 : 0);
        int daysGone = Math.Min(day, length) - 1;
        return dayCount == DayCount.EqualMonths
            ? (month - 1) * TicksInMonth + daysGone * (TicksInMonth / length)
            : DaysBefore[month - 1] + (leap && month > 2 ? 1 : 0) + daysGone;
    }

    public (int Year, int Tick) Locate(DateOnly date)
    {
        (int year, int month, int day) = date;
        return (year, Tick(IsLeap(year), month, day));
    }

    /// <summary>The years from the start of one day to the start of another.</summary>
    public double Years(DateOnly from, DateOnly to) => Years(Locate(from), Locate(to));

    public double Years((int Year, int Tick) from, (int Year, int Tick) to)
    {
        long first = TicksInYear(IsLeap(from.Year)), last = TicksInYear(IsLeap(to.Year));
        return (double)((to.Year - from.Year) * first * last + to.Tick * first - from.Tick * last) / (first * last);
    }
}
