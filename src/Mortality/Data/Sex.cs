namespace Mortality;

/// <summary>The sex of a population.</summary>
public enum Sex
{
    /// <summary>Women and girls.</summary>
    Female,

    /// <summary>Men and boys.</summary>
    Male,

    /// <summary>The two together.</summary>
    Both,
}
