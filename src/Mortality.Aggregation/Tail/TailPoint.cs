using Mortality.Numerics;

namespace Mortality.Aggregation;

/// <summary>The lattice point of a VaR, and how the mass there is divided by the level.</summary>
internal sealed class TailPoint
{
    public TailPoint(LatticeLaw law, LossScale scale, double level)
    {
        (Scale, Level, Point) = (scale, level, law.Quantile(Require.Level(level), scale.Side));
        Mass = law.Answer(Query.At, Point);
        double inTail = level > 0.5 ? 1 - level - law.Answer(scale.Worse, Point) : law.Answer(scale.Better, Point + scale.Side) - level;
        Share = Mass > 0
            ? Math.Clamp(inTail / Mass, 0, 1)
            : throw new ArgumentOutOfRangeException(nameof(level), Invariant($"level is {level}, where the probabilities underflow. Use 1e-300 or more."));
        IsLeastLoss = scale.Side > 0 ? Point == 0 || law.Zero == 0 && Point == law.Least : Point == law.Most;
    }

    public LossScale Scale { get; }

    public double Level { get; }

    public long Point { get; }

    /// <summary>The probability of the point.</summary>
    public double Mass { get; }

    /// <summary>The part of that probability that belongs to the worst 1 - level of outcomes.</summary>
    public double Share { get; }

    public bool IsLeastLoss { get; }

    public double Interpolated => Scale.Loss(Point) - (IsLeastLoss ? 0 : Share * Scale.Spacing);
}
