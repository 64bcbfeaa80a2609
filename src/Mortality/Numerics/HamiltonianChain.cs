using System.Numerics.Tensors;

namespace Mortality.Numerics;

/// <summary>The logarithm of a density, up to a constant, at <paramref name="position"/>; its gradient goes to <paramref name="gradient"/>.</summary>
internal delegate double LogDensity(double[] position, double[] gradient);

/// <summary>Hamiltonian Monte Carlo for a target that has been scaled to be roughly standard normal.</summary>
/// <remarks>
/// On a standard normal, a trajectory of length pi/2 ends at an independent draw. The length is drawn around that, so that
/// no direction resonates. The step is tuned by Hoffman and Gelman's dual averaging.
/// </remarks>
internal sealed class HamiltonianChain
{
    private const double TargetAcceptance = 0.8;
    private const int MostSteps = 128;

    private readonly LogDensity target;
    private readonly RandomStream random;
    private readonly double[] momentum;
    private readonly double firstLogStep;
    private double[] gradient, trial, trialGradient;
    private double logDensity, shortfall, settledLogStep;
    private int tunings;

    public HamiltonianChain(LogDensity target, double[] start, RandomStream random)
    {
        (this.target, this.random, Position) = (target, random, start);
        (momentum, gradient, trial, trialGradient) = (new double[start.Length], new double[start.Length], new double[start.Length], new double[start.Length]);
        logDensity = target(start, gradient);
        settledLogStep = firstLogStep = -0.25 * Math.Log(start.Length);
    }

    public double[] Position { get; private set; }

    /// <summary>Makes one move and adjusts the step. Such moves are not draws from the target.</summary>
    public void Tune()
    {
        double acceptance = Move(Math.Exp(TrialLogStep()));
        tunings++;
        shortfall += (TargetAcceptance - acceptance - shortfall) / (tunings + 10);
        settledLogStep += (TrialLogStep() - settledLogStep) * Math.Pow(tunings, -0.75);
    }

    /// <summary>Makes one move with the tuned step, and returns the probability with which it was accepted.</summary>
    public double Advance() => Move(Math.Exp(settledLogStep));

    private double TrialLogStep() => Math.Min(0, firstLogStep - Math.Sqrt(tunings) * shortfall / 0.1);

    private double Move(double longestStep)
    {
        // Now and then a short step lets the chain into, and out of, corners that are narrower than the bulk.
        double step = longestStep * (random.NextDouble() < 0.1 ? 0.4 : 1), length = Math.PI / 2 * (0.6 + 0.8 * random.NextDouble());
        int steps = (int)Math.Min(MostSteps, Math.Ceiling(length / step));
        step = Math.Min(step, length / steps);
        for (int i = 0; i < momentum.Length; i++)
        {
            momentum[i] = random.NextNormal();
        }

        double before = logDensity - TensorPrimitives.SumOfSquares<double>(momentum) / 2, reached = Leapfrog(step, steps);
        double gain = reached - TensorPrimitives.SumOfSquares<double>(momentum) / 2 - before;
        double acceptance = double.IsFinite(gain) ? Math.Exp(Math.Min(0, gain)) : 0;
        if (random.NextDouble() < acceptance)
        {
            (Position, trial, gradient, trialGradient, logDensity) = (trial, Position, trialGradient, gradient, reached);
        }

        return acceptance;
    }

    private double Leapfrog(double step, int steps)
    {
        Position.CopyTo(trial, 0);
        TensorPrimitives.MultiplyAdd<double>(gradient, step / 2, momentum, momentum);
        double reached = logDensity;
        for (int i = 1; i <= steps && double.IsFinite(reached); i++)
        {
            TensorPrimitives.MultiplyAdd<double>(momentum, step, trial, trial);
            reached = target(trial, trialGradient);
            TensorPrimitives.MultiplyAdd<double>(trialGradient, i < steps ? step : step / 2, momentum, momentum);
        }

        return reached;
    }
}
