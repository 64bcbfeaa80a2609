using Mortality.Numerics;

namespace Mortality;

/// <summary>Kannisto's law of old-age mortality, mu(x) = a e^(b(x-80)) / (1 + a e^(b(x-80))).</summary>
public sealed class KannistoCurve
{
    private KannistoCurve(double a, double b) => (A, B) = (a, b);

    /// <summary>The level: mu / (1 - mu) at age 80.</summary>
    public double A { get; }

    /// <summary>The yearly rise in the logit of the force of mortality.</summary>
    public double B { get; }

    /// <summary>Fits one year's all-cause deaths by Poisson likelihood, taking each group at its mid-age.</summary>
    /// <param name="data">Deaths and exposure.</param>
    /// <param name="year">The calendar year.</param>
    /// <param name="fitFrom">The youngest age used. The open group has no mid-age, so it is not used; nor are missing cells.</param>
    /// <exception cref="InvalidOperationException">Fewer than two groups have deaths, or mortality does not rise with age.</exception>
    public static KannistoCurve Fit(MortalityData data, int year, int fitFrom = 80)
    {
        ArgumentNullException.ThrowIfNull(data);
        (double X, double Deaths, double Exposure)[] cells = [.. data.Ages
            .Where(group => group.Start >= fitFrom && !group.IsOpen && data.Rates.HasRate(group.Start, year))
            .Select(group => (group.Start + group.Width / 2 - 80, data.Deaths(group.Start, year), data.Exposure(group.Start, year)))];
        if (cells.Count(cell => cell.Deaths > 0) < 2)
        {
            throw new InvalidOperationException(Invariant(
                $"The Kannisto curve needs deaths in two closed groups from age {fitFrom}; {year} has fewer among the ages {data.Ages}. ")
                + (data.Ages.Count(group => !group.IsOpen) < 2 ? "Give finer age groups." : "Lower fitFrom, or leave that year out with SelectYears."));
        }

        return Maximise(cells) is { B: > 0 } curve
            ? curve
            : throw new InvalidOperationException(Invariant($"No rising Kannisto curve fits the deaths of {year} from age {fitFrom}. Lower fitFrom, or leave that year out."));
    }

    /// <summary>The force of mortality at exact <paramref name="age"/>. It approaches 1.</summary>
    public double Force(double age) => Logistic(Math.Log(A) + B * (Require.Finite(age) - 80));

    /// <summary>The two parameters.</summary>
    public override string ToString() => Invariant($"Kannisto curve: a = {A:G6}, b = {B:G6}");

    private static double Logistic(double score) => 1 / (1 + Math.Exp(-score));

    /// <summary>Fisher scoring on (log a, b), in steps that move no logit by more than 1.</summary>
    private static KannistoCurve? Maximise((double X, double Deaths, double Exposure)[] cells)
    {
        double level = Math.Log(0.05), slope = 0.1;
        for (int iteration = 0; iteration < 500; iteration++)
        {
            double g0 = 0, g1 = 0, h00 = 0, h01 = 0, h11 = 0;
            foreach ((double x, double deaths, double exposure) in cells)
            {
                double mu = Logistic(level + slope * x), score = (deaths - exposure * mu) * (1 - mu), weight = exposure * mu * (1 - mu) * (1 - mu);
                (g0, g1, h00, h01, h11) = (g0 + score, g1 + score * x, h00 + weight, h01 + weight * x, h11 + weight * x * x);
            }

            double determinant = h00 * h11 - h01 * h01, d0 = (h11 * g0 - h01 * g1) / determinant, d1 = (h00 * g1 - h01 * g0) / determinant;
            double move = Math.Max(Math.Abs(d0 + d1 * cells[0].X), Math.Abs(d0 + d1 * cells[^1].X));
            (level, slope) = (level + d0 / Math.Max(1, move), slope + d1 / Math.Max(1, move));
            if (move < 1e-12)
            {
                return new(Math.Exp(level), slope);
            }
        }

        return null;
    }
}
