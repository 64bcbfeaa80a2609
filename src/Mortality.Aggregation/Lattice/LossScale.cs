namespace Mortality.Aggregation;

/// <summary>Turns lattice points into money: loss = Constant + Side x point x Step loss units.</summary>
internal readonly record struct LossScale(double Unit, double Step, int Side = 1, double Constant = 0)
{
    /// <summary>No computed point lies this far out, and sums of such points do not overflow.</summary>
    public const double Farthest = 1e18;

    /// <summary>The money between neighbouring points.</summary>
    public double Spacing => new Rounder(Unit).Money(Step);

    /// <summary>The probability of a greater loss than at a point.</summary>
    public Query Worse => Side > 0 ? Query.Above : Query.Below;

    /// <summary>The probability of a smaller loss than at a point.</summary>
    public Query Better => Side > 0 ? Query.Below : Query.Above;

    /// <summary>The expected excess, in points, over the loss at a point.</summary>
    public Query Excess => Side > 0 ? Query.ExcessAbove : Query.ExcessBelow;

    public double Loss(long point) => Constant + Side * new Rounder(Unit).Money(point * Step);

    /// <summary>The point with the greatest loss that is not above <paramref name="loss"/>, and how far above it that loss is, in points.</summary>
    public (long Point, double Beyond) Locate(double loss)
    {
        double points = Math.Clamp((loss - Constant) / Spacing, -Farthest, Farthest);
        points = Rounder.Snap(points, Math.Max(Math.Abs(loss), Math.Abs(Constant) / 100) / Spacing);
        return (Side * (long)Math.Floor(points), points - Math.Floor(points));
    }
}
