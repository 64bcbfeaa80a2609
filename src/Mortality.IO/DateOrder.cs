namespace Mortality.IO;

/// <summary>How to read a date such as 03/04/2010.</summary>
public enum DateOrder
{
    /// <summary>3 April 2010.</summary>
    DayFirst,

    /// <summary>4 March 2010.</summary>
    MonthFirst,
}
