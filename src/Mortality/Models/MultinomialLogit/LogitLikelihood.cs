using System.Numerics.Tensors;
using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>Newton's method on the multinomial likelihood, which is concave.</summary>
/// <remarks>
/// An age and year with a cell that is not used is still multinomial in its other outcomes, with the same odds, so the cell
/// simply drops out of the lives.
/// </remarks>
internal sealed class LogitLikelihood
{
    private const int MostIterations = 200;

    /// <summary>The fall in deviance that the last step may still promise. That step is taken, and leaves about the square of this.</summary>
    private const double Tolerance = 1e-10;

    private readonly LogitDesign design;
    private readonly double[] deaths, logOdds, residuals, coupling;

    /// <summary>One value for each age and year.</summary>
    private readonly double[] survivors, lives, inverseRoots, rowOdds;
    private readonly bool[] used;
    private readonly BlockCholesky information;
    private double objective;

    /// <summary>Starts from a weighted regression of the observed log-odds.</summary>
    public LogitLikelihood(LogitDesign design, double[] deaths, double[] survivors, bool[] used, BlockCholesky information)
    {
        (this.design, this.deaths, this.survivors, this.used, this.information) = (design, deaths, survivors, used, information);
        (Expected, coupling, ExpectedSurvivors) = (new double[deaths.Length], new double[deaths.Length], new double[survivors.Length]);
        (lives, rowOdds, residuals, logOdds) = ([.. survivors], new double[survivors.Length], new double[deaths.Length], new double[deaths.Length]);
        double[] weights = new double[deaths.Length], weighted = new double[deaths.Length];
        for (int cell = 0; cell < deaths.Length; cell++)
        {
            lives[design.Row(cell)] += deaths[cell];
            (weights[cell], weighted[cell]) = (used[cell] ? deaths[cell] + 0.1 : 0, (deaths[cell] + 0.1) / (survivors[design.Row(cell)] + 0.1));
        }

        inverseRoots = Array.ConvertAll(lives, count => count > 0 ? 1 / Math.Sqrt(count) : 0);
        TensorPrimitives.Log<double>(weighted, weighted);
        TensorPrimitives.Multiply<double>(weights, weighted, weighted);
        information.Factor(weights, null);
        Coefficients = information.Solve(design.Score(weighted));
        objective = Evaluate(Coefficients);
    }

    public double[] Coefficients { get; private set; }

    /// <summary>The fitted deaths of each cell; 0 where it is not used.</summary>
    public double[] Expected { get; }

    public double[] ExpectedSurvivors { get; }

    /// <summary>The deaths and survivors of each age and year together.</summary>
    public IReadOnlyList<double> Lives => lives;

    /// <summary>Twice the log-likelihood that the saturated model has over this one.</summary>
    public double Deviance => 2 * (Divergence(deaths, Expected) + Divergence(survivors, ExpectedSurvivors));

    /// <summary>Climbs to the maximum and returns the number of steps.</summary>
    public int Maximise(Action<int>? stepped, CancellationToken cancellationToken)
    {
        SearchState Next(int iteration)
        {
            (_, double promise) = Step();
            stepped?.Invoke(iteration + 1);
            return promise < Tolerance && !information.IsSingular ? SearchState.Converged : SearchState.Moving;
        }

        (SearchState state, int steps) = NewtonSearch.Run(MostIterations, Next, cancellationToken);
        return state == SearchState.Converged ? steps : throw Failure();
    }

    /// <summary>Takes one step, halved until it climbs. Returns the full step and the fall in deviance that it promised.</summary>
    public (double[] Direction, double Promise) Step()
    {
        TensorPrimitives.Subtract<double>(deaths, Expected, residuals);
        information.Factor(Expected, coupling);
        double[] score = design.Score(residuals);
        double[] direction = information.Solve(score);
        (Coefficients, objective) = NewtonSearch.Advance(Coefficients, direction, objective, Evaluate) ?? throw Failure();
        return (direction, TensorPrimitives.Dot<double>(score, direction));
    }

    public static ConvergenceException Failure() =>
        new("The multinomial likelihood did not reach its maximum. Group the rarest causes or the thinnest ages, or use fewer terms.");

    /// <summary>The sum of y log(y / mean) - (y - mean), whose terms are small and never negative.</summary>
    private static double Divergence(double[] counts, double[] means)
    {
        double sum = 0;
        for (int i = 0; i < counts.Length; i++)
        {
            double y = counts[i], excess = y - means[i];
            sum += (y == 0 ? 0 : y * (Math.Abs(excess) < 0.5 * y ? Accurate.Log1p(excess / means[i]) : Math.Log(y / means[i]))) - excess;
        }

        return Math.Max(sum, 0);
    }

    /// <summary>The log-likelihood, without its constant. Sets the expected counts on the way.</summary>
    private double Evaluate(double[] coefficients)
    {
        design.Predict(coefficients, logOdds);
        TensorPrimitives.Exp<double>(logOdds, Expected);
        double value = TensorPrimitives.Dot<double>(deaths, logOdds);
        int years = design.Years;
        for (int a = 0; a < design.Ages; a++)
        {
            Span<double> odds = rowOdds.AsSpan(a * years, years);
            odds.Clear();
            for (int cell = design.Cell(a, 0, 0), end = design.Cell(a + 1, 0, 0); cell < end;)
            {
                for (int t = 0; t < odds.Length; t++, cell++)
                {
                    odds[t] += used[cell] ? Expected[cell] : Expected[cell] = 0;
                }
            }
        }

        for (int row = 0; row < lives.Length; row++)
        {
            ExpectedSurvivors[row] = lives[row] / (1 + rowOdds[row]);
            value -= lives[row] * Accurate.Log1p(rowOdds[row]);
        }

        for (int series = 0; series < design.Series; series++)
        {
            Span<double> expected = Expected.AsSpan(series * years, years);
            int rows = series / design.Causes * years;
            TensorPrimitives.Multiply(expected, ExpectedSurvivors.AsSpan(rows, years), expected);
            TensorPrimitives.Multiply(expected, inverseRoots.AsSpan(rows, years), coupling.AsSpan(series * years, years));
        }

        return value;
    }
}
