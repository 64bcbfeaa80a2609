using Mortality.Numerics;

namespace Mortality.Exposure;

/// <summary>The result of <see cref="Estimators.MultiState"/>.</summary>
public sealed class MultiStateEstimate
{
    private readonly Dictionary<string, double> waiting = new(StringComparer.OrdinalIgnoreCase);
    private readonly (string From, string To, double Count)[] moves;
    private readonly TransitionIntensities counts;

    internal MultiStateEstimate(IEnumerable<(string State, double Years)> waitingTimes, IEnumerable<(string From, string To, double Count)> transitions)
    {
        ArgumentNullException.ThrowIfNull(waitingTimes);
        ArgumentNullException.ThrowIfNull(transitions);
        foreach ((string state, double years) in waitingTimes)
        {
            if (!waiting.TryAdd(state, Require.NonNegative(years, $"The waiting time in \"{state}\"")))
            {
                throw new ArgumentException($"The waiting time in \"{state}\" is given twice. Give each state's total once.", nameof(waitingTimes));
            }
        }

        moves = [.. transitions];
        counts = new(waiting.Keys, moves, "count");
        Intensities = new(counts.States, moves.Select(move => (move.From, move.To, move.Count / WaitingTime(move.From))), "intensity");
    }

    /// <summary>The fitted model, which gives the probabilities of transition over any time.</summary>
    public TransitionIntensities Intensities { get; }

    /// <summary>Transitions over waiting time, with a Poisson interval.</summary>
    public RateEstimate Intensity(string from, string to, double level = 0.95) => Estimators.Poisson(counts.Intensity(from, to), WaitingTime(from), level);

    /// <summary>The probability that a life which leaves <paramref name="from"/> goes next to <paramref name="to"/>, with a binomial interval.</summary>
    /// <remarks>It is the share of the transitions out of the state, whenever they happen; not the probability of a move within a year.</remarks>
    public RateEstimate JumpProbability(string from, string to, double level = 0.95) => counts.Leaving(from) > 0
        ? Estimators.Binomial(counts.Intensity(from, to), counts.Leaving(from), level)
        : throw new ArgumentException($"Nobody left \"{from}\", so where they go cannot be estimated. Choose a state with transitions.", nameof(from));

    /// <summary>Each transition with its count, waiting time, intensity and interval.</summary>
    public override string ToString()
    {
        var table = new TextTable("Multi-state estimates", "transition", "count", "years", "intensity", "95% from", "to");
        foreach ((string from, string to, double count) in moves)
        {
            RateEstimate estimate = Intensity(from, to);
            table.Add($"{from} to {to}", count, WaitingTime(from), estimate.Value, estimate.Lower, estimate.Upper);
        }

        return table.ToString();
    }

    private double WaitingTime(string state) => waiting.GetValueOrDefault(state) is > 0 and var years
        ? years
        : throw new ArgumentException($"No time was spent in \"{state}\", so no intensity out of it can be estimated. Give its waiting time.", nameof(state));
}
