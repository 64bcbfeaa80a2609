using System.Numerics.Tensors;

namespace Mortality.Models;

/// <summary>Why a <see cref="NewtonSearch"/> goes on, or stopped.</summary>
internal enum SearchState
{
    /// <summary>A further step is worth taking. As a result of the search, it ran out of steps.</summary>
    Moving,

    /// <summary>The last step was within the tolerance.</summary>
    Converged,

    /// <summary>The curvature leaves some direction undetermined.</summary>
    Singular,

    /// <summary>No part of the step climbs.</summary>
    Stuck,

    /// <summary>The parameters are running off to infinity.</summary>
    Diverged,
}

/// <summary>Newton's method as every model uses it. A model supplies the step, since only it knows the shape of its curvature.</summary>
internal static class NewtonSearch
{
    /// <summary>After this many halvings a step is below the rounding of any parameter.</summary>
    private const int MostHalvings = 60;

    /// <summary>The part of itself by which rounding alone may lower an objective.</summary>
    private const double Rounding = 1e-12;

    /// <summary>Takes steps until one ends the search.</summary>
    /// <param name="mostSteps">The number of steps at which to give up.</param>
    /// <param name="step">Takes the step of a number from 0, and says how the search stands.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    public static (SearchState State, int Steps) Run(int mostSteps, Func<int, SearchState> step, CancellationToken cancellationToken = default)
    {
        SearchState state = SearchState.Moving;
        int steps = 0;
        while (state == SearchState.Moving && steps < mostSteps)
        {
            cancellationToken.ThrowIfCancellationRequested();
            state = step(steps++);
        }

        return (state, steps);
    }

    /// <summary>Moves along a direction, halving the step until the objective does not fall; null if it always does.</summary>
    /// <param name="point">The parameters, which are left as they are.</param>
    /// <param name="direction">The full step.</param>
    /// <param name="value">The objective at <paramref name="point"/>.</param>
    /// <param name="objective">The function to maximise. Its last call is at the point returned.</param>
    /// <param name="bend">For a curved path, which reaches point + t direction + t^2 bend at the part t of the step.</param>
    public static (double[] Point, double Value)? Advance(
        double[] point, double[] direction, double value, Func<double[], double> objective, double[]? bend = null)
    {
        var trial = new double[point.Length];
        for (int halvings = 0; halvings < MostHalvings; halvings++)
        {
            double part = Math.ScaleB(1, -halvings);
            TensorPrimitives.MultiplyAdd<double>(direction, part, point, trial);
            if (bend is not null)
            {
                TensorPrimitives.MultiplyAdd<double>(bend, part * part, trial, trial);
            }

            double reached = objective(trial);
            if (double.IsFinite(reached) && reached >= value - Rounding * Math.Abs(value))
            {
                return (trial, reached);
            }
        }

        return null;
    }
}
