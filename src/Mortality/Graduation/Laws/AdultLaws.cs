using Mortality.Numerics;

namespace Mortality.Graduation;

/// <inheritdoc cref="MortalityLaw.Gompertz"/>
internal sealed class GompertzLaw() : MortalityLaw("Gompertz")
{
    /// <summary>The usual yearly rise in the log force of adults.</summary>
    public const double UsualSlope = 0.1;

    private protected override LawParameter[] Parameters { get; } = [new("log B", -200, 200), new("log c", -1, 1)];

    private protected override double LogRate(double[] theta, double age, double[] gradient)
    {
        gradient[0] = 1;
        gradient[1] = age;
        return theta[0] + theta[1] * age;
    }

    private protected override IEnumerable<double[]> Starts((double Age, double Deaths, double Exposure)[] points) =>
        [[MatchingLevel(points, UsualSlope), UsualSlope]];
}

/// <inheritdoc cref="MortalityLaw.Makeham"/>
internal sealed class MakehamLaw() : MortalityLaw("Makeham")
{
    private protected override LawParameter[] Parameters { get; } =
    [new("log B", -200, 200), new("log c", -1, 1), new("A", 0, 10)];

    private protected override MortalityLaw Simpler => Gompertz;

    private protected override double LogRate(double[] theta, double age, double[] gradient)
    {
        double ageing = Math.Exp(theta[0] + theta[1] * age);
        double force = theta[2] + ageing;
        gradient[0] = ageing / force;
        gradient[1] = age * ageing / force;
        gradient[2] = 1 / force;
        return Math.Log(force);
    }

    /// <summary>With no constant, and with one that takes half the deaths beside a steeper curve.</summary>
    private protected override IEnumerable<double[]> Starts((double Age, double Deaths, double Exposure)[] points)
    {
        const double Slope = GompertzLaw.UsualSlope;
        yield return [MatchingLevel(points, Slope), Slope, 0];
        yield return
        [
            MatchingLevel(points, 2 * Slope) - Math.Log(2),
            2 * Slope,
            Math.Exp(MatchingLevel(points, 0)) / 2,
        ];
    }
}

/// <inheritdoc cref="MortalityLaw.Kannisto"/>
internal sealed class KannistoLaw() : MortalityLaw("Kannisto")
{
    private const double Origin = 80;

    private protected override LawParameter[] Parameters { get; } = [new("log a", -30, 10), new("b", -1, 1)];

    private protected override double LogRate(double[] theta, double age, double[] gradient)
    {
        double logit = theta[0] + theta[1] * (age - Origin);
        double complement = 1 / (1 + Math.Exp(logit));
        gradient[0] = complement;
        gradient[1] = complement * (age - Origin);
        return -LogScale.OnePlus(-logit);
    }

    private protected override IEnumerable<double[]> Starts((double Age, double Deaths, double Exposure)[] points) =>
        [[MatchingLevel(points, GompertzLaw.UsualSlope) + GompertzLaw.UsualSlope * Origin, GompertzLaw.UsualSlope]];
}
