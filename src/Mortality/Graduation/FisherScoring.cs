using MathNet.Numerics.LinearAlgebra;

namespace Mortality.Graduation;

/// <summary>
/// Maximum likelihood for a few parameters within bounds, by Fisher scoring with Marquardt's damping.
/// </summary>
/// <param name="cells">The number of cells.</param>
/// <param name="predictor">A cell's predictor.</param>
/// <param name="likelihood">A cell's likelihood at its predictor.</param>
/// <param name="bounds">The range of each parameter.</param>
internal sealed class FisherScoring(
    int cells,
    FisherScoring.Predictor predictor,
    Func<int, double, Likelihood> likelihood,
    (double Least, double Most)[] bounds)
{
    private const int MostSteps = 2000;

    /// <summary>
    /// Steps whose gain is lost in rounding still sharpen the parameters. The search ends after this many.
    /// </summary>
    private const int MostFlatSteps = 12;

    /// <summary>
    /// Added to an information matrix scaled to a unit diagonal, so that a parameter with no effect has a vast variance
    /// and not none.
    /// </summary>
    private const double LeastDamping = 1e-13;

    private const double MostDamping = 1e12;

    /// <summary>Returns a cell's predictor, and writes its derivative in each parameter.</summary>
    public delegate double Predictor(double[] parameters, int cell, double[] gradient);

    /// <summary>The maximum that is reached from <paramref name="start"/>; null if none is.</summary>
    public Optimum? From(double[] start)
    {
        Point here = Evaluate(Within(start));
        double damping = LeastDamping;
        int flatSteps = 0;
        for (int steps = 0; steps < MostSteps && double.IsFinite(here.Loss); steps++)
        {
            Vector<double> step = Inverse(here, damping) * here.Score;
            Point next = Evaluate(Within([.. here.Parameters.Select((value, i) => value + step[i])]));
            double rounding = 1e-9 + 1e-14 * Math.Abs(here.Loss);
            if (next.Loss <= here.Loss + rounding)
            {
                flatSteps = next.Loss < here.Loss - rounding ? 0 : flatSteps + 1;
                damping = Math.Max(damping / 5, LeastDamping);
                here = next;
            }
            else
            {
                damping = Math.Max(10 * damping, 1e-8);
            }

            if (flatSteps == MostFlatSteps || damping > MostDamping)
            {
                bool[] held = [.. Enumerable.Range(0, bounds.Length).Select(i => IsHeld(here, i))];
                return new(here.Parameters, here.Loss, Inverse(here, LeastDamping), held);
            }
        }

        return null;
    }

    private double[] Within(double[] parameters) =>
        [.. parameters.Select((value, i) => Math.Clamp(value, bounds[i].Least, bounds[i].Most))];

    /// <summary>Whether a parameter is at a bound that the likelihood would take it past.</summary>
    private bool IsHeld(Point point, int i) =>
        (point.Parameters[i] == bounds[i].Least && point.Score[i] <= 0)
        || (point.Parameters[i] == bounds[i].Most && point.Score[i] >= 0);

    /// <summary>
    /// The inverse of the damped information of the free parameters, with zeros for those that are held.
    /// </summary>
    private Matrix<double> Inverse(Point point, double damping)
    {
        int size = bounds.Length;
        double[] scales = [.. Enumerable.Range(0, size)
            .Select(i => IsHeld(point, i) ? 0 : 1 / Math.Sqrt(Math.Max(point.Information[i, i], 1e-12)))];
        Matrix<double> scaled = Matrix<double>.Build.Dense(
            size,
            size,
            (i, j) => i == j ? 1 + damping : scales[i] * point.Information[i, j] * scales[j]);
        return scaled.Inverse().MapIndexed((i, j, value) => scales[i] * value * scales[j]);
    }

    private Point Evaluate(double[] parameters)
    {
        int size = parameters.Length;
        double[] gradient = new double[size], score = new double[size];
        var information = new double[size, size];
        double loss = 0;
        for (int cell = 0; cell < cells; cell++)
        {
            Likelihood part = likelihood(cell, predictor(parameters, cell, gradient));
            loss += part.Loss;
            for (int i = 0; i < size; i++)
            {
                score[i] += part.Score * gradient[i];
                for (int j = 0; j < size; j++)
                {
                    information[i, j] += part.Weight * gradient[i] * gradient[j];
                }
            }
        }

        return new(parameters, loss, Vector<double>.Build.Dense(score), information);
    }

    /// <summary>
    /// A maximum. The covariance is the inverse of the expected information, with the parameters at their bounds taken
    /// as known.
    /// </summary>
    public sealed record Optimum(double[] Parameters, double Loss, Matrix<double> Covariance, bool[] AtBound)
    {
        /// <summary>The standard error of a function of the parameters, by the delta method.</summary>
        public double StandardError(double[] gradient)
        {
            Vector<double> slopes = Vector<double>.Build.Dense(gradient);
            return Math.Sqrt(Math.Max(0, slopes * Covariance * slopes));
        }
    }

    private sealed record Point(double[] Parameters, double Loss, Vector<double> Score, double[,] Information);
}
