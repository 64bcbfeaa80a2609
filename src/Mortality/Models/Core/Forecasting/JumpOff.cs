namespace Mortality.Models;

/// <summary>The rates that a forecast starts from. Both are those of the last year that the fit used.</summary>
public enum JumpOff
{
    /// <summary>The observed rates, so that the forecast joins the data. A rate that is 0 or missing gets a positive value from the fit.</summary>
    Observed,

    /// <summary>The model's own rates, which are free of that year's noise but also miss whatever the model misses.</summary>
    Fitted,
}
