using Mortality.Validation;

namespace Mortality.Charts;

/// <summary>Which part of a <see cref="BacktestScore"/> a chart shows.</summary>
public enum BacktestMeasure
{
    /// <inheritdoc cref="BacktestScore.Misallocated"/>
    Misallocated,

    /// <inheritdoc cref="BacktestScore.Bias"/>
    Bias,

    /// <inheritdoc cref="BacktestScore.LogRateError"/>
    LogRateError,

    /// <inheritdoc cref="BacktestScore.LifeExpectancyError"/>
    LifeExpectancyError,

    /// <inheritdoc cref="BacktestScore.Coverage"/>
    Coverage,

    /// <inheritdoc cref="BacktestScore.LifeExpectancyCoverage"/>
    LifeExpectancyCoverage,

    /// <inheritdoc cref="BacktestScore.IntervalScore"/>
    IntervalScore,
}
