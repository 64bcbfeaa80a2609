using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>A test of whether a model's extra terms improve on a smaller model within it, as R's <c>anova</c> gives.</summary>
public sealed class NestedModelTest
{
    private readonly LogitEstimate smaller, larger;
    private readonly bool isF;

    internal NestedModelTest(LogitEstimate one, LogitEstimate other, bool isF)
    {
        (smaller, larger) = one.ParameterCount <= other.ParameterCount ? (one, other) : (other, one);
        this.isF = isF;
        CheckNested();
        double fall = Math.Max(smaller.Deviance - larger.Deviance, 0);
        Statistic = fall == 0 ? 0
            : isF ? fall / DegreesOfFreedom / larger.Dispersion
            : larger.IsLeastSquares ? larger.Observations * Accurate.Log1p(fall / larger.Deviance)
            : fall / larger.VarianceScale;
        PValue = isF ? Tail.F(Statistic, DegreesOfFreedom, ResidualDegreesOfFreedom) : Tail.ChiSquared(Statistic, DegreesOfFreedom);
    }

    /// <summary>F, or the chi-squared statistic of a likelihood-ratio test.</summary>
    public double Statistic { get; }

    /// <summary>The number of extra parameters in the larger model.</summary>
    public int DegreesOfFreedom => larger.ParameterCount - smaller.ParameterCount;

    /// <summary>Those of the larger model, which are the denominator's in an F-test.</summary>
    public int ResidualDegreesOfFreedom => larger.DegreesOfFreedom;

    /// <summary>The chance of so large a statistic if the smaller model is true.</summary>
    public double PValue { get; }

    /// <summary>The analysis-of-deviance table.</summary>
    public override string ToString() =>
        new TextTable(isF ? "F-test" : "Likelihood-ratio test", "model", "parameters", "deviance", "df", isF ? "F" : "chi-squared", "p-value")
            .Add(smaller.Model.Formula, smaller.ParameterCount, Invariant($"{smaller.Deviance:F3}"))
            .Add(larger.Model.Formula, larger.ParameterCount, Invariant($"{larger.Deviance:F3}"), DegreesOfFreedom, Statistic, Tail.Format(PValue))
            .ToString();

    private void CheckNested()
    {
        (LogitCounts few, LogitCounts many) = (smaller.Counts, larger.Counts);
        if (smaller.IsLeastSquares != larger.IsLeastSquares || smaller.Observations != larger.Observations || few.Design.Layout.Years != many.Design.Layout.Years
            || !few.Deaths.SequenceEqual(many.Deaths) || !few.Survivors.SequenceEqual(many.Survivors) || !few.Observed.SequenceEqual(many.Observed))
        {
            throw new ArgumentException(
                "The two fits have different responses. Fit the same data with the same estimator, convention, zero cells and excluded years.");
        }

        if (DegreesOfFreedom == 0 || !smaller.Design.Terms.All(term => larger.Design.Terms.Any(wider => wider.Spans(term))))
        {
            throw new ArgumentException(
                $"Neither of {smaller.Model.Formula} and {larger.Model.Formula} is a smaller model within the other. Compare them by AIC.");
        }

        if (isF && ResidualDegreesOfFreedom == 0)
        {
            throw new ArgumentException($"{larger.Model.Formula} leaves no degrees of freedom for an F-test. Use the likelihood-ratio test.");
        }
    }
}
