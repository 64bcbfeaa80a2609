using Mortality.Numerics;

namespace Mortality.CompetingRisks;

/// <summary>What becomes of one life that enters a span of ages.</summary>
/// <param name="Hazard">-log of the probability of getting through.</param>
/// <param name="Years">The years lived in the span.</param>
/// <param name="Deaths">The probability of dying there of each cause.</param>
internal sealed record Passage(double Hazard, double Years, double[] Deaths)
{
    /// <summary>Below this death probability, rounding hides where in a span the deaths fall.</summary>
    private const double LeastShaped = 1e-9;

    public static Passage Across(AgeStep step, double[] shares) =>
        new(step.Hazard, step.YearsLived(0, step.Width), Array.ConvertAll(shares, share => share * step.DeathProbability));

    /// <summary>This span and then the next.</summary>
    public Passage Then(Passage next)
    {
        double alive = Math.Exp(-Hazard);
        return new(Hazard + next.Hazard, Years + alive * next.Years, [.. Deaths.Zip(next.Deaths, (here, there) => here + alive * there)]);
    }

    /// <summary>The life-table step with the same survival, years lived and deaths by cause.</summary>
    public TableRow ToRow(int start, double width)
    {
        double[] shares = [.. Deaths];
        LifeTable.ToShares(shares, 1);
        double dead = -Accurate.ExpM1(-Hazard);
        if (double.IsInfinity(width) || dead < LeastShaped)
        {
            return new(start, AgeStep.ConstantForce(width, double.IsInfinity(width) ? 1 / Years : Hazard / width), shares);
        }

        // Only rounding can take the fraction to an end, when the deaths come all at once.
        double fraction = Math.Clamp((Years / width - Math.Exp(-Hazard)) / dead, 1e-12, 1 - 1e-12);
        return new(start, AgeStep.WithFraction(width, Hazard, fraction), shares);
    }
}
