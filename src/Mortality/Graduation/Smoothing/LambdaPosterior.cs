namespace Mortality.Graduation;

/// <summary>The smoothings that the deaths allow, on a grid of log lambda, each with its posterior weight.</summary>
/// <remarks>
/// On a thin book REML often picks a straight line where a bend would fit nearly as well, and the line's own error is
/// then too small. The likelihood is exp(-REML), and the prior is flat in log lambda up to
/// <see cref="RemlSearch.NearlyInfinite"/>.
/// </remarks>
internal static class LambdaPosterior
{
    /// <summary>The grid does not spread from a point whose log weight is this far below the best.</summary>
    private const double Negligible = 5;

    private const double Tolerance = 1e-4;

    /// <summary>Reads the fit at each point of the grid.</summary>
    /// <param name="fit">The fit that REML chose.</param>
    /// <param name="open">The axes whose smoothing it chose.</param>
    /// <param name="read">What is wanted of a fit.</param>
    /// <param name="keepsFit">Whether that holds on to the fit, which must then not be used for the next point.</param>
    public static (T Value, double Weight)[] Over<T>(
        PenalisedFit fit,
        int[] open,
        Func<PenalisedFit, T> read,
        bool keepsFit)
    {
        SmoothingAxis[] axes = fit.Basis.Axes;
        double Largest(int axis) => Math.Max(RemlSearch.LeastLambda, RemlSearch.NearlyInfinite(fit.Data, axes[axis]));
        double[] centre =
        [
            .. fit.Lambdas.Select((lambda, axis) => open.Contains(axis) ? Math.Min(lambda, Largest(axis)) : lambda),
        ];
        PenalisedFit NewFit() => new(fit.Data, axes, [.. centre.Select(double.IsPositiveInfinity)]);

        PenalisedFit? reused = keepsFit ? null : NewFit();
        List<(T Value, double LogWeight)> grid = [];
        double best = double.NegativeInfinity;
        HashSet<(int, int)> seen = [(0, 0)];
        var waiting = new Queue<(int, int)>(seen);
        while (waiting.TryDequeue(out (int Age, int Year) point))
        {
            double[] lambdas = [centre[0] * Math.Exp(point.Age), centre[1] * Math.Exp(point.Year)];
            if (open.Any(axis => lambdas[axis] < RemlSearch.LeastLambda || lambdas[axis] > Largest(axis)))
            {
                continue;
            }

            PenalisedFit other = reused ?? NewFit();
            other.Solve(lambdas, Tolerance, exact: false);
            double logWeight = -other.Reml;
            grid.Add((read(other), logWeight));
            best = Math.Max(best, logWeight);
            if (logWeight > best - Negligible)
            {
                foreach ((int, int) neighbour in open.SelectMany(axis => Neighbours(point, axis)).Where(seen.Add))
                {
                    waiting.Enqueue(neighbour);
                }
            }
        }

        double total = grid.Sum(point => Math.Exp(point.LogWeight - best));
        return [.. grid.Select(point => (point.Value, Math.Exp(point.LogWeight - best) / total))];
    }

    private static (int, int)[] Neighbours((int Age, int Year) point, int axis) => axis == 0
        ? [(point.Age - 1, point.Year), (point.Age + 1, point.Year)]
        : [(point.Age, point.Year - 1), (point.Age, point.Year + 1)];
}
