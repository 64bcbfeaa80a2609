namespace Mortality.Exposure;

/// <summary>How days become years. Under both rules a whole calendar year is 1, and the parts of a period add up to the whole.</summary>
public enum DayCount
{
    /// <summary>A day is 1/365 of a year, or 1/366 in a leap year.</summary>
    ActualDays,

    /// <summary>A calendar month is 1/12 of a year, shared equally among its days, as in calculations by hand.</summary>
    EqualMonths,
}
