using Mortality.Models;

namespace Mortality.Graduation;

/// <summary>
/// Chooses the smoothing of each axis that the user left open, by minimising REML over log lambda up to infinity.
/// </summary>
/// <remarks>
/// The slope is 0 where the two parts of each <see cref="RemlSlope"/> are equal. The logarithm of their ratio is nearly
/// straight in log lambda, so Newton's method finds that point in a few steps. A step that raises the criterion is
/// halved.
/// </remarks>
internal sealed class RemlSearch(SmoothingData data, SmoothingAxis[] axes, CancellationToken cancellationToken)
{
    /// <summary>The least smoothing. It lets second differences of the log rates be as large as 100.</summary>
    public const double LeastLambda = 1e-4;

    private const int MostSteps = 100;

    // Where the criterion is flat, the search ends after this many steps in a row that each gain less than this.
    private const int MostIdleSteps = 4;
    private const double IdleGain = 1e-4;

    // The last Newton step in a log rate, during the search and at its end.
    private const double RoughTolerance = 1e-4;
    private const double FinalTolerance = 1e-9;

    // Steps in log lambda.
    private const double ShortestStep = 1e-3;
    private const double LastStep = 0.01;
    private const double LongestStep = 3;
    private const double ScanStep = 1.5;

    /// <summary>The lambda of differences of 0.1 in the log rates.</summary>
    private const double ThinStart = 100;

    /// <summary>
    /// With fewer effective parameters than this beyond its polynomials, an axis is compared with its infinite limit.
    /// </summary>
    private const double NearlyPolynomial = 3;

    /// <summary>With fewer than this, more smoothing changes nothing that matters.</summary>
    private const double Polynomial = 1e-3;

    /// <summary>The largest lambda at which rounding leaves four digits of W in W + P.</summary>
    public static double LargestLambda(SmoothingData data, SmoothingAxis axis) =>
        1e12 * data.MeanDeaths / Math.Pow(4, axis.Order);

    /// <summary>
    /// A lambda that leaves a hundredth of even the smoothest bend that has a penalty, if rounding allows.
    /// </summary>
    public static double NearlyInfinite(SmoothingData data, SmoothingAxis axis) =>
        Math.Min(LargestLambda(data, axis), 100 * data.MeanDeaths / axis.Eigenvalues.Last(s => s > 0));

    /// <summary>The fit at the best smoothing. A null lambda is chosen; the others are kept.</summary>
    public PenalisedFit Run(double?[] given)
    {
        var fit = new PenalisedFit(data, axes, [.. given.Select(lambda => lambda is double.PositiveInfinity)]);
        int[] open = [.. Enumerable.Range(0, 2).Where(axis => given[axis] is null)];

        // The start gives the penalty the weight of a typical cell, but smooths thin data more.
        double[] lambdas = [.. given.Select(lambda => lambda ?? Math.Max(data.MeanDeaths, ThinStart))];
        if (open is [int only])
        {
            lambdas[only] = Scan(fit, lambdas, only);
        }

        fit.Solve(open.Length > 0 ? Descend(fit, lambdas, open) : lambdas, FinalTolerance, exact: true);

        PenalisedFit best = fit;
        foreach (int axis in open.Where(axis => fit.Freedom(axis) < NearlyPolynomial))
        {
            PenalisedFit limit = Run([.. given.Select((lambda, i) => i == axis ? double.PositiveInfinity : lambda)]);
            best = limit.Reml <= best.Reml + Polynomial ? limit : best;
        }

        return best;
    }

    /// <summary>The best of a coarse grid, since the criterion can have more than one minimum.</summary>
    private double Scan(PenalisedFit fit, double[] lambdas, int axis)
    {
        double[] trial = [.. lambdas];
        (double Lambda, double Reml) best = (lambdas[axis], double.PositiveInfinity);
        for (trial[axis] = NearlyInfinite(data, axes[axis]); trial[axis] > 1; trial[axis] /= Math.Exp(ScanStep))
        {
            cancellationToken.ThrowIfCancellationRequested();
            fit.Solve(trial, RoughTolerance, exact: false);
            best = fit.Reml < best.Reml ? (trial[axis], fit.Reml) : best;
        }

        return best.Lambda;
    }

    private double[] Descend(PenalisedFit fit, double[] lambdas, int[] open)
    {
        Position here = Visit(fit, lambdas, open);
        double[] last = [0, 0];
        double lowest = here.Reml;
        for (int steps = 0, idleSteps = 0; steps < MostSteps; steps++)
        {
            // Where the criterion is not convex, the imbalance itself still points downhill: it is Fellner and Schall's
            // step. On a plateau that is short, so an axis that keeps its direction doubles its last step.
            double[] plain =
            [
                .. here.Imbalance.Select(
                    (value, axis) => value == 0 ? 0 : value * Math.Max(1, 2 * last[axis] / value)),
            ];
            double[] step = NewtonStep(here) ?? plain;
            if (step.Concat(here.Imbalance).All(change => Math.Abs(change) < LastStep))
            {
                // So near the minimum each step leaves a small part of the error, so this one needs no check.
                return Move(here, step, 1, open);
            }

            if ((StepDown(fit, here, step, open) ?? StepDown(fit, here, here.Imbalance, open)) is not Position next)
            {
                return here.Lambdas;
            }

            last =
            [
                .. here.Lambdas.Zip(next.Lambdas, (before, after) => before == after ? 0 : Math.Log(after / before)),
            ];
            here = next;
            idleSteps = here.Reml < lowest - IdleGain ? 0 : idleSteps + 1;
            lowest = Math.Min(lowest, here.Reml);
            if (idleSteps == MostIdleSteps)
            {
                return here.Lambdas;
            }
        }

        throw new ConvergenceException(
            Invariant($"REML did not settle in {MostSteps} steps. Give Lambda, such as {here.Lambdas[0]:G3}."));
    }

    /// <summary>
    /// The first of a step and its halves that lowers the criterion; null if none that is long enough to matter does.
    /// </summary>
    private Position? StepDown(PenalisedFit fit, Position from, double[] step, int[] open)
    {
        double length = step.Max(Math.Abs);
        for (double part = Math.Min(1, LongestStep / length); part * length >= ShortestStep; part /= 2)
        {
            // Near the minimum the gain is lost in the rounding of the criterion, but the slopes still show it.
            Position next = Visit(fit, Move(from, step, part, open), open);
            bool stillFalling = step[0] * next.Slope[0] + step[1] * next.Slope[1] < 0;
            bool flatter = next.Slope.Sum(Math.Abs) < from.Slope.Sum(Math.Abs) / 2;
            if (next.Reml < from.Reml || ((stillFalling || flatter) && next.Reml < from.Reml + Polynomial))
            {
                return next;
            }
        }

        return null;
    }

    private double[] Move(Position from, double[] step, double part, int[] open) =>
    [
        .. from.Lambdas.Select((lambda, axis) => open.Contains(axis)
            ? Math.Clamp(lambda * Math.Exp(part * step[axis]), LeastLambda, LargestLambda(data, axes[axis]))
            : lambda),
    ];

    private Position Visit(PenalisedFit fit, double[] lambdas, int[] open)
    {
        cancellationToken.ThrowIfCancellationRequested();
        fit.Solve(lambdas, RoughTolerance, exact: false);
        var slope = new RemlSlope(fit, open);
        var position = new Position(lambdas, fit.Reml, new double[2], new double[2], slope.Jacobian);
        foreach (int axis in open)
        {
            double up = slope.Up[axis];
            double down = slope.Down[axis];
            bool atLimit = down > up
                ? down < Polynomial || lambdas[axis] >= LargestLambda(data, axes[axis])
                : up < Polynomial || lambdas[axis] <= LeastLambda;
            if (!atLimit)
            {
                position.Slope[axis] = (up - down) / 2;
                position.Imbalance[axis] = Math.Log(down / up);
            }
        }

        return position;
    }

    /// <summary>The step that would bring the imbalance to 0; null unless it leads down to a minimum.</summary>
    private static double[]? NewtonStep(Position at)
    {
        double[] r = at.Imbalance;
        double Entry(int i, int j) => r[i] != 0 && r[j] != 0 ? at.Jacobian[i, j] : i == j ? 1 : 0;
        double determinant = Entry(0, 0) * Entry(1, 1) - Entry(0, 1) * Entry(1, 0);
        double[] step =
        [
            (Entry(1, 1) * r[0] - Entry(0, 1) * r[1]) / determinant,
            (Entry(0, 0) * r[1] - Entry(1, 0) * r[0]) / determinant,
        ];
        bool convex = Entry(0, 0) > 0 && determinant > 0;
        return convex && step[0] * at.Slope[0] + step[1] * at.Slope[1] < 0 ? step : null;
    }

    /// <summary>
    /// A point of the search. The imbalance is log(Down / Up); it and the slope are 0 on an axis that cannot move.
    /// </summary>
    private sealed record Position(
        double[] Lambdas,
        double Reml,
        double[] Slope,
        double[] Imbalance,
        double[,] Jacobian);
}
