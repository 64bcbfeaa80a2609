using System.Numerics.Tensors;

namespace Mortality.Models;

/// <summary>Starts at the moment estimate and climbs: a Newton step in theta, then each factor's best variance, until neither gains.</summary>
internal sealed class AdditiveSearch
{
    private const int MostIterations = 2000;

    /// <summary>The squared length, in standard errors, of a step that is not worth taking.</summary>
    private const double Tolerance = 1e-9;

    private readonly AdditivePanel panel;
    private readonly AdditiveSeries series;
    private readonly double[] gradient;

    public AdditiveSearch(AdditivePanel panel, AdditiveSeries series)
    {
        this.panel = panel;
        this.series = series;
        var moments = new AdditiveMoments(panel, series);
        (Theta, gradient, Prior, Surface) = (moments.Theta(), new double[panel.Size], new(panel, series), new(panel));
        Surface.MoveTo(Theta);
        Tracks = [.. moments.Variances(Surface.CauseExpected).Select((variance, k) => new FactorTrack(panel, series, k, variance))];
    }

    public double[] Theta { get; private set; }

    public AdditivePrior Prior { get; }

    public AdditiveSurface Surface { get; }

    public FactorTrack[] Tracks { get; }

    public AdditivePoint Point => new(Theta, [.. Tracks.Select(track => track.Variance)]);

    public void Climb(Action<double> progress, CancellationToken cancellationToken)
    {
        var curvature = AdditiveCurvature.For(panel, series, Prior, Tracks);
        double previous = double.PositiveInfinity;

        SearchState Next(int iteration)
        {
            progress(iteration / (iteration + 4.0));
            for (int k = 0; k < Tracks.Length; k++)
            {
                Tracks[k].UpdateVariance(Surface.CauseExpected[k]);
            }

            double value = Objective(Theta);
            Surface.Gradient([.. Tracks.Select(track => track.Values)], gradient);
            Prior.LogDensity(Theta, gradient);

            // The last factorisation is kept for as long as it shrinks the step tenfold or more.
            (double[] step, double decrement) = iteration > 0 ? NewtonStep(curvature) : ([], previous);
            if (!(decrement < previous / 100) && !(decrement < Tolerance))
            {
                Factor(curvature, observed: iteration > 0, (_, _) => double.PositiveInfinity);
                (step, decrement) = NewtonStep(curvature);
            }

            if (decrement < Tolerance)
            {
                return SearchState.Converged;
            }

            (Theta, _) = NewtonSearch.Advance(Theta, step, value, MoveTo) ?? throw Failure(
                "found no step that raises the likelihood");
            previous = decrement;
            return SearchState.Moving;
        }

        if (NewtonSearch.Run(MostIterations, Next, cancellationToken).State != SearchState.Converged)
        {
            throw Failure(Invariant($"was still moving after {MostIterations} iterations"));
        }
    }

    /// <summary>The normal approximation to the posterior of theta, with the constraints lifted. This ends the search.</summary>
    /// <param name="centring">The precision of the priors that replace them, by cause and constraint; null for none.</param>
    /// <returns>Its centre, with the variances that it assumes, and its precision, factored.</returns>
    public (AdditivePoint Centre, AdditiveCurvature Precision) Approximate(double[][]? centring = null)
    {
        for (int k = 0; k < Tracks.Length; k++)
        {
            // The estimated variance is too small by the fitted level and trend, and is itself uncertain: Student's variance allows for both.
            FactorTrack track = Tracks[k];
            double poisson = track.PoissonVariance(Surface.CauseExpected[k]), years = track.Years.Length;
            track.Variance = panel.HasFactor[k] ? (track.Variance + Math.Min(1, poisson)) * years / Math.Max(1, years - 4) - Math.Min(1, poisson) : 0;
        }

        var curvature = AdditiveCurvature.For(panel, series, Prior, Tracks);
        Objective(Theta);
        Factor(curvature, observed: centring is not null, (k, j) => centring?[k][j] ?? 0);
        return (Point, curvature);
    }

    private static ConvergenceException Failure(string what) =>
        new($"The additive model's search {what}. Keep CentreFactors on, group sparse ages or causes, or use the Moments estimator.");

    private void Factor(AdditiveCurvature curvature, bool observed, Func<int, int, double> centring)
    {
        if (!(observed && curvature.TryFactor(Surface, observed: true, centring)) && !curvature.TryFactor(Surface, observed: false, centring))
        {
            throw Failure("met parameters that the data does not determine");
        }
    }

    private (double[] Step, double Decrement) NewtonStep(AdditiveCurvature matrix)
    {
        var step = new double[matrix.Size];
        gradient.CopyTo(step, 0);
        matrix.SolveLower(step);
        double decrement = TensorPrimitives.SumOfSquares<double>(step);
        matrix.SolveUpper(step);
        return (step[..panel.Size], decrement);
    }

    private double MoveTo(double[] theta)
    {
        Surface.MoveTo(theta);
        return Objective(theta);
    }

    private double Objective(double[] theta) =>
        Surface.DeathsTerm + Prior.LogDensity(theta, []) + Tracks.Select((track, k) => track.Profile(Surface.CauseExpected[k])).Sum();
}
