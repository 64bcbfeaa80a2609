namespace Mortality.CompetingRisks;

/// <summary>The copulas that one number settles.</summary>
public enum CopulaFamily
{
    /// <summary>See <see cref="Copula.Clayton"/>.</summary>
    Clayton,

    /// <summary>See <see cref="Copula.Frank"/>.</summary>
    Frank,

    /// <summary>See <see cref="Copula.Gumbel"/>.</summary>
    Gumbel,

    /// <summary>See <see cref="Copula.Gaussian(double)"/>. A Student t copula with the same correlation has the same tau.</summary>
    Gaussian,
}
