using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>Minus the Hessian of the joint log density, in theta and in the smooth movements of the log factors.</summary>
/// <remarks>
/// It is held as a square root L. Vectors have theta in their first places. Solving with it eliminates the factors,
/// which gives the curvature in theta alone.
/// </remarks>
internal abstract class AdditiveCurvature(FactorTrack[] tracks)
{
    /// <summary>A constraint is a direction this many times stiffer than the data could make it.</summary>
    private const double Stiffness = 1e4;

    /// <summary>Up to this many causes the exact matrix is cheap at any number of ages.</summary>
    private const int FewCauses = 32;

    public int Size => Matrix.Size;

    protected abstract SkylineMatrix Matrix { get; }

    /// <summary>
    /// The cheaper form: blocks by age cost ages x causes^3, and blocks by cause cost causes x ages^3.
    /// </summary>
    /// <remarks>
    /// Blocks by cause misjudge priors on alpha and beta, and the flat directions of factors that are not centred.
    /// </remarks>
    public static AdditiveCurvature For(
        AdditivePanel panel, AdditiveSeries series, AdditivePrior prior, FactorTrack[] tracks)
    {
        AdditiveModel model = panel.Model;
        bool suits = model.CentreFactors && model.Smoothing is { Alpha: null, Beta: null };
        return suits && panel.CauseCount > Math.Max(FewCauses, panel.StratumCount)
            ? new CurvatureByCause(panel, series, prior, tracks)
            : new CurvatureByAge(panel, prior, tracks);
    }

    /// <summary>Builds and factors the matrix; false if it is not positive definite.</summary>
    /// <param name="surface">The expected deaths.</param>
    /// <param name="observed">The Hessian itself, which is exact but may be indefinite far from the peak; otherwise its expectation.</param>
    /// <param name="centring">The precision with which each cause's each constraint holds; infinity for exactly.</param>
    public abstract bool TryFactor(AdditiveSurface surface, bool observed, Func<int, int, double> centring);

    /// <summary>Solves L y = x in place.</summary>
    public virtual void SolveLower(Span<double> x) => Matrix.SolveLower(x);

    /// <summary>Solves L' y = x in place. Standard normal x gives y with the curvature as its precision.</summary>
    public virtual void SolveUpper(Span<double> x) => Matrix.SolveUpper(x);

    /// <summary>Adds the block of cause k's factor, whose rows begin at <paramref name="first"/>.</summary>
    protected void AddFactor(int k, int first, double[] rho, bool observed, Func<int, int, double> centring)
    {
        FactorTrack track = tracks[k];
        int count = track.Basis.Length;
        if (track.Variance == 0)
        {
            for (int q = first; q < first + count; q++)
            {
                Matrix[q, q] = 1;
            }

            return;
        }

        var direction = new double[count];
        foreach (int t in track.Years)
        {
            for (int q = 0; q < count; q++)
            {
                direction[q] = track.Basis[q][t];
            }

            AddOuter(first, direction, observed ? track.Curvature(t) : (rho[t] + 1 / track.Variance) * track.Values[t]);
        }

        double stiffness = Stiffness * Matrix[first, first];
        for (int j = 0; j < track.Constraints; j++)
        {
            double[] normal = [.. track.Basis.Select(basis => track.Years.Sum(t => track.Basis[j][t] * track.Values[t] * basis[t]))];
            AddOuter(first, normal, Math.Min(stiffness, centring(k, j)));
        }
    }

    private void AddOuter(int first, double[] direction, double scale)
    {
        for (int q = 0; q < direction.Length; q++)
        {
            ShortVectors.AddScaled(Matrix.Row(first + q, first, q + 1), scale * direction[q], direction);
        }
    }
}
