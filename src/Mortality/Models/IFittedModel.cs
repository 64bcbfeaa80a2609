namespace Mortality.Models;

/// <summary>A model estimated from data. All its rates have the data's ages and causes.</summary>
public interface IFittedModel
{
    /// <summary>The model's name.</summary>
    string Name { get; }

    /// <summary>The model's rates for the years of the data.</summary>
    MortalityRates FittedRates { get; }

    /// <summary>Whatever the fit had to leave out, penalise or replace.</summary>
    IReadOnlyList<FitNote> Notes { get; }

    /// <summary>The central forecast for the <paramref name="years"/> that follow the data.</summary>
    MortalityRates Forecast(int years);

    /// <summary>Random futures of the underlying rates, without the Poisson noise of the deaths.</summary>
    /// <remarks>Paths are made as they are read. Path i depends on <paramref name="seed"/> and i alone.</remarks>
    IEnumerable<MortalityRates> Simulate(int years, int paths, int seed);
}
