using System.Numerics.Tensors;
using Mortality.Models;
using Mortality.Numerics;

namespace Mortality.Graduation;

/// <summary>
/// Minimises deviance + h'Ph by Newton's method, for one smoothing after another, each from the solution before.
/// </summary>
/// <remarks>
/// The factor of W + P is the costly part, so it is kept for as long as the log rates stay near those at which W was
/// taken. That slows the convergence a little and does not move its limit.
/// </remarks>
internal sealed class PenalisedFit
{
    private const int MostSteps = 300;

    /// <summary>The change in a log rate at which W is taken afresh.</summary>
    private const double StaleDrift = 0.1;

    /// <summary>A step that moves no log rate by more than this is taken whole: rounding could hide its gain.</summary>
    private const double SafeStep = 1e-3;

    private readonly SmoothingData data;
    private readonly BandMatrix factor;
    private readonly BandMatrix covariance;
    private double[] factoredWeights = [];
    private double[] factoredLogRates = [];
    private Point? current;

    public PenalisedFit(SmoothingData data, SmoothingAxis[] axes, bool[] polynomial)
    {
        this.data = data;
        Basis = new(axes, polynomial);
        factor = new(Basis.Size, Basis.Bandwidth);
        covariance = new(Basis.Size, Basis.Bandwidth);
    }

    public SmoothingData Data => data;

    public SmoothingBasis Basis { get; }

    /// <summary>The smoothing of each axis; infinite for a polynomial one.</summary>
    public double[] Lambdas { get; private set; } = [];

    public double[] LogRates => Current.LogRates;

    /// <summary>The diagonal of W.</summary>
    public double[] Weights => Current.Weights;

    public double Penalty => Current.Penalty;

    /// <summary>The variance of each log rate, from V = (W + P)^-1.</summary>
    public double[] Variances { get; private set; } = [];

    /// <summary>The diagonal of VW.</summary>
    public double[] Leverages { get; private set; } = [];

    /// <summary>trace(VW).</summary>
    public double EffectiveParameters => TensorPrimitives.Sum<double>(Leverages);

    /// <summary>[deviance + h'Ph + log det(W + P) - log det+(P) - n0 log 2 pi] / 2.</summary>
    public double Reml { get; private set; }

    private Point Current => current!;

    /// <summary>Finds the optimum, until no log rate moves by <paramref name="tolerance"/>.</summary>
    /// <param name="lambdas">The smoothing of each axis.</param>
    /// <param name="tolerance">The last step.</param>
    /// <param name="exact">Whether V must be that of the optimum itself. A search can do with a V from nearby.</param>
    public void Solve(double[] lambdas, double tolerance, bool exact)
    {
        Lambdas = [.. lambdas];
        current = Evaluate(current?.Theta ?? Start());
        Factor();
        for (int steps = 0; TakeStep() > tolerance; steps++)
        {
            if (steps == MostSteps)
            {
                throw NoOptimum();
            }

            if (Drift() > StaleDrift)
            {
                Factor();
            }
        }

        if (exact && Drift() > tolerance)
        {
            Factor();
        }

        Assess();
    }

    /// <summary>
    /// For one axis's penalty P_i: theta' P_i theta, the pull P_i theta, and the move V P_i theta that it makes.
    /// </summary>
    /// <remarks>A unit more of log lambda changes theta by minus that move.</remarks>
    public (double Penalty, double[] Pull, double[] Move) Along(int axis)
    {
        var pull = new double[Basis.Size];
        double penalty = Basis.Penalise(axis, Lambdas[axis], Current.Theta, pull);
        return (penalty, pull, factor.Solve(pull));
    }

    /// <summary>trace((P^+ - V) P_i): the effective parameters of one axis beyond its polynomials.</summary>
    public double Freedom(int axis) =>
        Basis.LogPenaltyDeterminant(Lambdas).Slopes[axis] - Lambdas[axis] * Basis.PenaltyTrace(axis, covariance);

    /// <summary>The variance of a weighted sum of the log rates.</summary>
    public double Variance(double[] weights)
    {
        double[] coefficients = Basis.ToCoefficients(weights);
        return TensorPrimitives.Dot<double>(coefficients, factor.Solve(coefficients));
    }

    private static ConvergenceException NoOptimum() => new(
        "Whittaker-Henderson found no optimum: the deaths lie in too few cells to fix the rates at the others. "
        + "Select the ages and years that have deaths, or use Positioning on a standard.");

    private static double LargestChange(double[] from, double[] to)
    {
        double largest = 0;
        for (int i = 0; i < from.Length; i++)
        {
            largest = Math.Max(largest, Math.Abs(to[i] - from[i]));
        }

        return largest;
    }

    private double Drift() => data.IsClassical ? 0 : LargestChange(factoredLogRates, LogRates);

    private double[] Start()
    {
        (double[] weights, double[] weightedLogRates) = data.Start();
        Factor(weights);
        return factor.Solve(Basis.ToCoefficients(weightedLogRates));
    }

    private void Factor()
    {
        Factor(Current.Weights);
        factoredLogRates = LogRates;
    }

    private void Factor(double[] weights)
    {
        Basis.Assemble(factor, weights, Lambdas);
        factoredWeights = weights;
        if (!factor.TryFactor())
        {
            throw NoOptimum();
        }
    }

    /// <summary>
    /// Solves (W + P) step = deaths - fitted - Ph, halves the step until it gains, and returns its full length.
    /// </summary>
    private double TakeStep()
    {
        double[] step = factor.Solve(Current.Gradient);
        double length = Math.Abs(TensorPrimitives.MaxMagnitude<double>(Basis.ToCells(step)));
        if (!double.IsFinite(length))
        {
            throw NoOptimum();
        }

        for (double part = 1; ; part /= 2)
        {
            var theta = new double[step.Length];
            TensorPrimitives.MultiplyAdd<double>(step, part, Current.Theta, theta);
            Point next = Evaluate(theta);
            if (next.Objective <= Current.Objective || part * length < SafeStep)
            {
                current = next;
                return length;
            }
        }
    }

    private Point Evaluate(double[] theta)
    {
        double[] logRates = Basis.ToCells(theta);
        (double deviance, double[] scores, double[] weights) = data.At(logRates);
        var pull = new double[theta.Length];
        double penalty = Basis.Free.Sum(axis => Basis.Penalise(axis, Lambdas[axis], theta, pull));
        double[] gradient = Basis.ToCoefficients(scores);
        TensorPrimitives.Subtract<double>(gradient, pull, gradient);
        return new(theta, logRates, weights, gradient, penalty, deviance + penalty);
    }

    /// <summary>The variances and the criterion.</summary>
    private void Assess()
    {
        factor.InvertInto(covariance);
        Variances = Basis.CellVariances(covariance);
        Leverages = new double[Variances.Length];
        TensorPrimitives.Multiply<double>(Variances, Current.Weights, Leverages);

        // The derivative of log det(W + P) in a cell's weight is its variance, which corrects for a factor taken
        // nearby.
        double logDeterminant =
            factor.LogDeterminant() + EffectiveParameters - TensorPrimitives.Dot<double>(Variances, factoredWeights);
        double logPenaltyDeterminant = Basis.LogPenaltyDeterminant(Lambdas).Value;
        int unpenalised = Basis.Axes[0].Order * Basis.Axes[1].Order;
        Reml = (Current.Objective + logDeterminant - logPenaltyDeterminant - unpenalised * Math.Log(2 * Math.PI)) / 2;
    }

    private sealed record Point(
        double[] Theta,
        double[] LogRates,
        double[] Weights,
        double[] Gradient,
        double Penalty,
        double Objective);
}
