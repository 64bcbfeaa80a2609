using Mortality.Numerics;

namespace Mortality.Graduation;

/// <inheritdoc cref="MortalityLaw.HeligmanPollard"/>
internal sealed class HeligmanPollardLaw() : MortalityLaw("Heligman-Pollard")
{
    /// <summary>The childhood term has three parameters, so it needs three groups below this age.</summary>
    private const int EndOfChildhood = 10;

    /// <summary>The ageing term needs ages beyond the hump.</summary>
    private const int EndOfHump = 50;

    /// <summary>
    /// The ranges keep each term in its part of life: childhood, the accident hump of young adults, and ageing.
    /// </summary>
    private protected override LawParameter[] Parameters { get; } =
    [
        new("A", 1e-7, 0.5, Logged: true),
        new("B", 1e-6, 2, Logged: true),
        new("C", 1e-3, 1, Logged: true),
        new("D", 1e-7, 0.1, Logged: true),
        new("E", 0.1, 100, Logged: true),
        new("F", 10, EndOfHump, Logged: true),
        new("G", 1e-9, 0.1, Logged: true),
        new("H", 1.001, 1.3, Logged: true),
    ];

    private protected override MortalityLaw Simpler => Makeham;

    private protected override double LogRate(double[] theta, double age, double[] gradient)
    {
        // Theta holds the logarithms of A to H. The formula takes the age at the start of the year.
        double x = Math.Max(0, age - 0.5);
        double b = Math.Exp(theta[1]);
        double c = Math.Exp(theta[2]);
        double e = Math.Exp(theta[4]);

        double power = Math.Pow(x + b, c);
        double childhood = Math.Exp(theta[0] * power);
        gradient[0] = childhood * power;
        gradient[1] = childhood * theta[0] * power * c * b / (x + b);
        gradient[2] = childhood * theta[0] * power * c * Math.Log(x + b);

        double distance = x > 0 ? Math.Log(x) - theta[5] : 0;
        double hump = x > 0 ? Math.Exp(theta[3] - e * distance * distance) : 0;
        gradient[3] = hump;
        gradient[4] = -hump * e * distance * distance;
        gradient[5] = 2 * hump * e * distance;

        double ageing = Math.Exp(theta[6] + theta[7] * x);
        gradient[6] = ageing;
        gradient[7] = ageing * x;

        // m = -log(1 - q) = log(1 + odds).
        double odds = childhood + hump + ageing;
        double rate = Accurate.Log1p(odds);
        for (int i = 0; i < gradient.Length; i++)
        {
            gradient[i] /= (1 + odds) * rate;
        }

        return Math.Log(rate);
    }

    /// <summary>
    /// The likelihood often has several maxima, so the hump starts narrow and early, wider, and broad and late.
    /// </summary>
    private protected override IEnumerable<double[]> Starts((double Age, double Deaths, double Exposure)[] points)
    {
        if (points.Count(point => point.Age < EndOfChildhood) < 3 || points[^1].Age < EndOfHump)
        {
            throw new ArgumentException(
                Invariant($"{Name} describes the whole of life: ")
                + Invariant($"it needs three age groups below {EndOfChildhood} and one above {EndOfHump}. ")
                    + Invariant($"The exposure is at mid-ages {points[0].Age} to {points[^1].Age}. ")
                    + "Use MortalityLaw.Makeham, or WhittakerHenderson.");
        }

        double g = Math.Exp(MatchingLevel([.. points.Where(point => point.Age >= EndOfHump)], GompertzLaw.UsualSlope));
        double h = Math.Exp(GompertzLaw.UsualSlope);
        double a = (points[1].Deaths + 0.5) / points[1].Exposure;
        (double E, double F)[] humps = [(15, 20), (5, 25), (1, 40)];
        return humps.Select(hump => Array.ConvertAll([a, 0.02, 0.1, 15 * g, hump.E, hump.F, g, h], Math.Log));
    }
}
