using Mortality.Models;
using Mortality.Numerics;

namespace Mortality.Validation;

/// <summary>One model fitted at one origin: its forecast and score, or why it has none.</summary>
public sealed class BacktestRun
{
    internal BacktestRun(YearRange fitYears, MortalityRates forecast, Tallies tallies, IReadOnlyList<FitNote> notes) =>
        (FitYears, Forecast, Tallies, Score, Notes) =
            (fitYears, forecast, tallies, new(tallies.Overall), ValueList.Of(notes));

    internal BacktestRun(YearRange fitYears, Exception failure) =>
        (FitYears, Failure, Notes) = (fitYears, failure, ValueList.Of<FitNote>([]));

    /// <summary>The years that the model was given. The last is the origin.</summary>
    public YearRange FitYears { get; }

    /// <summary>The central forecast of the scored years; null if the run failed.</summary>
    public MortalityRates? Forecast { get; }

    /// <summary>The score over those years; null if the run failed.</summary>
    public BacktestScore? Score { get; }

    /// <summary>What the model threw while fitting, forecasting or simulating; null if it ran.</summary>
    public Exception? Failure { get; }

    /// <summary>The notes of the fit.</summary>
    public IReadOnlyList<FitNote> Notes { get; }

    internal Tallies? Tallies { get; }

    /// <summary>The score, or the failure.</summary>
    public override string ToString() =>
        BacktestScore.Table("Backtest run", "fitted", [(FitYears, Score)]).ToString(Failure is null ? [] : [Failure.Message]);
}
