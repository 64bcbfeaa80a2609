using Mortality.Numerics;

namespace Mortality.CompetingRisks;

/// <summary>
/// An Archimedean generator psi, between a cumulative hazard h and log psi^-1(exp(-h)).
/// Both ends are logarithms because S^-theta overflows at high ages and 1 - S loses its digits at low ones.
/// </summary>
internal abstract class Generator
{
    public static Generator Independence { get; } = new Gumbel(1);

    /// <summary>log psi^-1(exp(-hazard)).</summary>
    public abstract double ToLog(double hazard);

    /// <summary>The inverse of <see cref="ToLog"/>.</summary>
    public abstract double ToHazard(double log);

    /// <summary>psi^-1(u) = u^-theta - 1.</summary>
    internal sealed class Clayton(double theta) : Generator
    {
        public override double ToLog(double hazard) => LogScale.LessOne(theta * hazard);

        public override double ToHazard(double log) => LogScale.OnePlus(log) / theta;
    }

    /// <summary>psi^-1(u) = (-log u)^theta.</summary>
    internal sealed class Gumbel(double theta) : Generator
    {
        public override double ToLog(double hazard) => theta * Math.Log(hazard);

        public override double ToHazard(double log) => Math.Exp(log / theta);
    }

    /// <summary>psi^-1(u) = -log r, with r = (1 - exp(-theta u)) / (1 - exp(-theta)). Each branch works with the smaller of r and 1 - r.</summary>
    internal sealed class Frank(double theta) : Generator
    {
        private readonly double logScale = LogScale.OneMinus(theta);

        /// <summary>1 - 4 (1 - D(theta)) / theta, with D the first Debye function.</summary>
        public static double KendallsTau(double theta)
        {
            if (theta < 0.3)
            {
                double square = theta * theta;
                return theta * (1.0 / 9 - square * (1.0 / 900 - square * (1.0 / 52920 - square * (1.0 / 2721600 - square / 131725440))));
            }

            double integral = Math.PI * Math.PI / 6;
            for (double k = Math.Ceiling(40 / theta); k >= 1; k--)
            {
                integral -= Math.Exp(-k * theta) * (theta / k + 1 / (k * k));
            }

            return 1 - 4 / theta * (1 - integral / theta);
        }

        public override double ToLog(double hazard)
        {
            double scaled = theta * Math.Exp(-hazard);
            double logRest = -scaled + LogScale.OneMinus(-theta * Accurate.ExpM1(-hazard)) - logScale;
            return logRest < -0.7
                ? LogOfMinusLog1m(logRest)
                : Math.Log(logScale - (scaled < 1e-20 ? Math.Log(theta) - hazard : LogScale.OneMinus(scaled)));
        }

        public override double ToHazard(double log)
        {
            double inverse = Math.Exp(log), logRest = log < -40 ? log : LogScale.OneMinus(inverse);
            double dead = LogScale.OnePlus(logRest + theta + logScale) / theta;
            if (dead < 0.5)
            {
                return -Accurate.Log1p(-dead);
            }

            return Math.Log(theta) - (logScale - inverse < -0.7
                ? LogOfMinusLog1m(logScale - inverse)
                : Math.Log(-LogScale.Add(logRest, -inverse - theta)));
        }

        /// <summary>log(-log(1 - x)) from log x.</summary>
        private static double LogOfMinusLog1m(double log) => log < -40 ? log : Math.Log(-Accurate.Log1p(-Math.Exp(log)));
    }
}
