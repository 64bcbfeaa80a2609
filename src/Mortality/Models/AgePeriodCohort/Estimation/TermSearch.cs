using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;
using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>Maximises a design's likelihood under its constraints C theta = target, by Newton's method on all parameters at once.</summary>
/// <remarks>
/// The information H is singular along the directions that the constraints fix. M = H + rho C'C is not, and gives the same constrained
/// step: M^-1 (score - C' lambda), with the lambda that keeps C step = 0.
/// </remarks>
internal sealed class TermSearch
{
    private const int MostSteps = 300;

    /// <summary>The fall in deviance that the last step may promise. That step is taken, and leaves far less.</summary>
    private const double Tolerance = 1e-11;

    /// <summary>Once a step promises less than this, the curvature hardly changes, and is kept while each promise shrinks a hundredfold.</summary>
    private const double NearTop = 1, Shrinkage = 100;

    /// <summary>A pivot below this part of its diagonal entry is rounding: that parameter is not determined.</summary>
    private const double LeastPivot = 1e-12;

    private readonly TermDesign design;
    private readonly TermLikelihood likelihood;
    private readonly BandMatrix matrix;
    private readonly double[] score;

    /// <summary>M^-1 C' by constraint, and the inverse of C M^-1 C'.</summary>
    private double[][] responses = [];
    private Matrix<double>? inverse;
    private double[] theta;
    private double value;
    private double promise = double.PositiveInfinity;

    /// <summary>Whether the observed information last served. Once it fails, it is next tried near the top.</summary>
    private bool isConcave = true;

    /// <summary>Whether the search starts on the floor of the valley of <see cref="StartFromDetrended"/>.</summary>
    private bool isInValley;

    private TermSearch(TermDesign design)
    {
        this.design = design;
        likelihood = new(design);
        matrix = new(design.Size, bandwidth: design.Size - 1);
        score = new double[design.Size];
        theta = new double[design.Size];
    }

    /// <summary>The parameters at the maximum and each cell's expected deaths there; null if there is no unique maximum.</summary>
    public static (double[] Theta, double[] Means)? Maximise(
        TermDesign design, CancellationToken cancellationToken, double tolerance = Tolerance)
    {
        var search = new TermSearch(design);
        bool started = design.FreeTerm < 0
            ? search.StartFromRegression()
            : search.StartFromDetrended(cancellationToken) || search.StartFromLeeCarter();
        if (!started)
        {
            return null;
        }

        search.value = search.likelihood.Evaluate(search.theta);
        SearchState state = NewtonSearch.Run(MostSteps, _ => search.Step(tolerance), cancellationToken).State;
        return state == SearchState.Converged ? (search.theta, search.likelihood.Means) : null;
    }

    private bool StartFromRegression()
    {
        likelihood.UseObserved();
        if (!TryFactor(observed: false))
        {
            return false;
        }

        theta = Direction(score).Step;
        return true;
    }

    /// <summary>A trend in g trades against b k along a long, flat valley. The maximum without that trend lies on the valley's floor.</summary>
    private bool StartFromDetrended(CancellationToken cancellationToken)
    {
        if (design.Cohort is not { Degree: < 1 }
            || Maximise(new(design.Cells, detrendsCohort: true), cancellationToken, NearTop) is not (double[] start, _))
        {
            return false;
        }

        theta = start;
        isInValley = true;
        return true;
    }

    /// <summary>With b k the likelihood is not concave, and the start decides which maximum is found.</summary>
    private bool StartFromLeeCarter()
    {
        TermCells cells = design.Cells;
        int ages = cells.Grid.Ages.Length;
        CauseSurface band = cells.Surface.SelectAges(cells.FirstAge, ages);
        BilinearTerms start = PoissonBilinear.Fit(band, new(band.KnownYears, HasBreak: false, IsHeld: false), []);
        start.B[0].CopyTo(theta, design.FreeStart);
        if (design.HasLevel)
        {
            start.A.CopyTo(theta, design.PeriodSize);
        }

        // Without a level of its own for each age, b k has to carry the level too.
        double level = design.HasLevel ? 0 : start.A.Sum();
        foreach (int t in cells.Years)
        {
            theta[design.PeriodPlace(t, design.FreeTerm)] = level + start.K[0][t];
        }

        foreach (Constraint constraint in design.Constraints)
        {
            constraint.AddTo(theta, constraint.Target - constraint.Times(theta));
        }

        return true;
    }

    private SearchState Step(double tolerance)
    {
        double[]? step = promise < NearTop ? StepOnOldCurvature() : null;
        if (step is null)
        {
            // Far from the top the observed information may have a negative direction. The expected information never does.
            isConcave = (isConcave || promise < NearTop) && TryFactor(observed: true);
            if (!isConcave && !(design.FreeTerm >= 0 && TryFactor(observed: false)))
            {
                return SearchState.Singular;
            }

            (step, promise) = Direction(score);
        }

        // The product b k curves the valley, and a straight step soon leaves its floor. A bent one follows it.
        double[]? bend = isInValley ? Direction(likelihood.ScoreOfProduct(theta, step)).Step : null;
        if (NewtonSearch.Advance(theta, step, value, likelihood.Evaluate, bend) is not (double[] point, double reached))
        {
            return SearchState.Stuck;
        }

        theta = point;
        value = reached;
        return promise < tolerance ? SearchState.Converged : SearchState.Moving;
    }

    private double[]? StepOnOldCurvature()
    {
        likelihood.Accumulate(theta, score, null, observed: false);
        (double[] step, double next) = Direction(score);
        if (!(next * Shrinkage < promise))
        {
            return null;
        }

        promise = next;
        return step;
    }

    private bool TryFactor(bool observed)
    {
        matrix.Clear();
        likelihood.Accumulate(theta, score, matrix, observed);
        AddConstraints();
        double[] diagonal = [.. Enumerable.Range(0, design.Size).Select(i => matrix[i, i])];
        if (!matrix.TryFactor() || diagonal.Where((entry, i) => matrix[i, i] * matrix[i, i] < LeastPivot * entry).Any())
        {
            return false;
        }

        responses = Array.ConvertAll(design.Constraints, Respond);
        int count = responses.Length;
        inverse = count == 0 ? null : CreateMatrix.Dense(count, count, (i, j) => design.Constraints[i].Times(responses[j])).Inverse();
        return true;
    }

    /// <summary>Adds rho C'C, with each constraint's rho on the scale of the information in its own parameters.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddConstraints()
    {
        double[] scales = Array.ConvertAll(design.Constraints, constraint => constraint.Places.Sum(place => matrix[place, place]));
        foreach (((int[] places, double[] weights, _), double rho) in design.Constraints.Zip(scales))
        {
            for (int q = 0; q < places.Length; q++)
            {
                for (int p = q; p < places.Length; p++)
                {
                    matrix[places[p], places[q]] += rho * weights[p] * weights[q];
                }
            }
        }
    }

    private double[] Respond(Constraint constraint)
    {
        var row = new double[design.Size];
        constraint.AddTo(row, 1);
        return matrix.Solve(row);
    }

    /// <summary>The step that keeps the constraints, and the fall in deviance that it promises.</summary>
    private (double[] Step, double Promise) Direction(double[] gradient)
    {
        double[] step = matrix.Solve(gradient);
        double[] pull = [.. gradient];
        if (inverse is not null)
        {
            Vector<double> lambda = inverse * CreateVector.Dense(Array.ConvertAll(design.Constraints, constraint => constraint.Times(step)));
            for (int i = 0; i < responses.Length; i++)
            {
                TensorPrimitives.MultiplyAdd<double>(responses[i], -lambda[i], step, step);
                design.Constraints[i].AddTo(pull, -lambda[i]);
            }
        }

        return (step, TensorPrimitives.Dot<double>(step, pull));
    }
}
