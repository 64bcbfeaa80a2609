namespace Mortality.Models;

/// <summary>A fit that can take in more data faster than its model would fit it all afresh.</summary>
internal interface IRefittable
{
    /// <summary>The same model on <paramref name="longer"/>, which is this fit's data with one more year. It may be called on many threads.</summary>
    IFittedModel Refit(MortalityData longer);
}
