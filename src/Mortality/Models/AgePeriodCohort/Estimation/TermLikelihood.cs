using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>The Poisson or binomial likelihood of a design, with its score and curvature.</summary>
internal sealed class TermLikelihood
{
    /// <summary>Added to the deaths of each cell for the first guess, so that a cell without any has a logarithm.</summary>
    private const double Nudge = 0.1;

    private readonly TermDesign design;
    private readonly TermCell[] cells;
    private readonly double[] eta, deaths, sizes, residuals, variances, scratch;

    public TermLikelihood(TermDesign design)
    {
        this.design = design;
        cells = design.Cells.Cells;
        deaths = Array.ConvertAll(cells, cell => cell.Deaths);
        sizes = Array.ConvertAll(cells, cell => cell.Size);
        eta = new double[cells.Length];
        residuals = new double[cells.Length];
        variances = new double[cells.Length];
        scratch = new double[cells.Length];
        Means = new double[cells.Length];
    }

    /// <summary>The expected deaths of each cell, at the point last evaluated.</summary>
    public double[] Means { get; }

    private bool IsBinomial => design.Cells.Link == ModelLink.Logit;

    /// <summary>The log-likelihood without its constant. It sets the point that <see cref="Accumulate"/> works at.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(double[] theta)
    {
        Span<int> places = stackalloc int[design.MostEntries];
        Span<double> slopes = stackalloc double[design.MostEntries];
        for (int i = 0; i < cells.Length; i++)
        {
            eta[i] = design.Row(cells[i], theta, places, slopes).Eta;
        }

        TensorPrimitives.Exp<double>(eta, scratch);
        double value = TensorPrimitives.Dot<double>(deaths, eta);
        for (int i = 0; i < cells.Length; i++)
        {
            // Poisson: D eta - E e^eta. Binomial: D eta - N log(1 + e^eta).
            double survival = IsBinomial ? 1 / (1 + scratch[i]) : 1;
            Means[i] = sizes[i] * scratch[i] * survival;
            variances[i] = Means[i] * survival;
            residuals[i] = deaths[i] - Means[i];
            value -= IsBinomial ? sizes[i] * Accurate.Log1p(scratch[i]) : Means[i];
        }

        return value;
    }

    /// <summary>Sets up the weighted regression of the observed eta, so that a step from theta = 0 gives a first guess.</summary>
    public void UseObserved()
    {
        for (int i = 0; i < cells.Length; i++)
        {
            double died = deaths[i] + Nudge;
            double others = IsBinomial ? sizes[i] - deaths[i] + Nudge : sizes[i];
            variances[i] = IsBinomial ? died * others / (died + others) : died;
            residuals[i] = variances[i] * Math.Log(died / others);
        }
    }

    /// <summary>Writes the score, and adds the information to <paramref name="curvature"/> if one is given.</summary>
    /// <param name="theta">The point last evaluated.</param>
    /// <param name="score">Receives the first derivatives.</param>
    /// <param name="curvature">Receives minus the second derivatives, on and below the diagonal.</param>
    /// <param name="observed">Whether to include the second derivative of b k itself, whose expectation is 0.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Accumulate(double[] theta, double[] score, BandMatrix? curvature, bool observed)
    {
        Span<int> places = stackalloc int[design.MostEntries];
        Span<double> slopes = stackalloc double[design.MostEntries];
        Array.Clear(score);
        for (int i = 0; i < cells.Length; i++)
        {
            int count = design.Row(cells[i], theta, places, slopes).Count;
            for (int p = 0; p < count; p++)
            {
                score[places[p]] += residuals[i] * slopes[p];
                for (int q = 0; curvature is not null && q <= p; q++)
                {
                    curvature[places[p], places[q]] += variances[i] * slopes[p] * slopes[q];
                }
            }

            if (observed && curvature is not null && design.FreeTerm >= 0)
            {
                curvature[design.FreeStart + cells[i].X, places[design.FreeTerm]] -= residuals[i];
            }
        }
    }

    /// <summary>The score that offsets what a step adds to eta beyond its linear part: -J' W (step in b)(step in k).</summary>
    /// <param name="theta">The point last evaluated.</param>
    /// <param name="step">A step from it, in a design that has b k.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] ScoreOfProduct(double[] theta, double[] step)
    {
        Span<int> places = stackalloc int[design.MostEntries];
        Span<double> slopes = stackalloc double[design.MostEntries];
        var score = new double[theta.Length];
        for (int i = 0; i < cells.Length; i++)
        {
            int count = design.Row(cells[i], theta, places, slopes).Count;
            double product = step[design.FreeStart + cells[i].X] * step[places[design.FreeTerm]];
            for (int p = 0; p < count; p++)
            {
                score[places[p]] -= variances[i] * product * slopes[p];
            }
        }

        return score;
    }
}
