using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace Mortality.TimeSeries;

/// <summary>The best regression coefficients and variance for given ARMA coefficients.</summary>
/// <param name="Ar">The autoregressive coefficients.</param>
/// <param name="Ma">The moving-average coefficients.</param>
/// <param name="Beta">One coefficient for each regressor.</param>
/// <param name="Variance">The sum of squared residuals over the degrees of freedom.</param>
/// <param name="LogLikelihood">At the variance that maximises it.</param>
/// <param name="Residuals">One for each year; NaN where there is none.</param>
/// <param name="Gram">The cross products of the whitened regressors.</param>
internal sealed record ArimaEstimate(double[] Ar, double[] Ma, double[] Beta, double Variance, double LogLikelihood, double[] Residuals, Matrix<double>? Gram);

/// <summary>The exact likelihood of one model on one series, with the regression and the variance profiled out, and its maximum.</summary>
internal sealed class ArimaLikelihood
{
    private readonly double[][] columns;
    private readonly double roundingNoise;

    public ArimaLikelihood(Arima model, double[] values, int firstYear)
    {
        (Model, Values, FirstYear) = (model, values, firstYear);
        if (model is { D: 2, Drift: true })
        {
            throw new ArgumentException($"{model} cannot be estimated: two differences remove a drift. Set Drift to false.");
        }

        if (model.D == 0)
        {
            Regressors.Add(("mean", _ => 1));
        }

        if (model.Drift)
        {
            Regressors.Add(("drift", t => t + 1));
        }

        Regressors.AddRange(model.Interventions.Select(item => (item.ToString(), (Func<int, double>)(t => item.Affects(firstYear + t) ? 1 : 0))));
        Observations = values.Count(double.IsFinite) - model.D;
        DegreesOfFreedom = Observations - model.P - model.Q - Regressors.Count;
        if (DegreesOfFreedom < 1)
        {
            int known = Observations + model.D;
            throw new ArgumentException(Invariant(
                $"The series has {known} known values, but {model} needs {known - DegreesOfFreedom + 1} here. Give more years, or take a simpler model."));
        }

        columns = [.. Regressors.Select(regressor => Enumerable.Range(0, values.Length).Select(regressor.At).ToArray())];
        roundingNoise = 1e-14 * values.Where(double.IsFinite).Max(Math.Abs);
        RequireDistinctRegressors();
    }

    public Arima Model { get; }

    /// <summary>NaN marks a missing year.</summary>
    public double[] Values { get; }

    public int FirstYear { get; }

    public List<(string Name, Func<int, double> At)> Regressors { get; } = [];

    /// <summary>Known values less differences.</summary>
    public int Observations { get; }

    public int DegreesOfFreedom { get; }

    /// <summary>The regression terms of year <paramref name="t"/>, counted from 0.</summary>
    public double Regression(double[] beta, int t)
    {
        double sum = 0;
        for (int j = 0; j < beta.Length; j++)
        {
            sum += beta[j] * Regressors[j].At(t);
        }

        return sum;
    }

    /// <summary>Generalised least squares.</summary>
    public ArimaEstimate Profile(double[] ar, double[] ma)
    {
        var filter = new ArimaFilter(ar, ma, Model.D, Values);
        double[] residuals = filter.Whiten(Values), beta = [];
        double[][] white = Array.ConvertAll(columns, filter.Whiten);
        Matrix<double>? gram = white.Length > 0 ? Gram(white) : null;
        if (gram is not null)
        {
            beta = [.. gram.Solve(CreateVector.Dense(white.Length, j => TensorPrimitives.Dot<double>(white[j], residuals)))];
            for (int j = 0; j < beta.Length; j++)
            {
                TensorPrimitives.MultiplyAdd<double>(white[j], -beta[j], residuals, residuals);
            }
        }

        if (TensorPrimitives.Norm<double>(residuals) <= roundingNoise * Math.Sqrt(Observations))
        {
            Array.Clear(residuals);
        }

        double squares = TensorPrimitives.SumOfSquares<double>(residuals);
        double logLikelihood = -(Observations * (Math.Log(Math.Tau * squares / Observations) + 1) + filter.LogDeterminant) / 2;
        return new(ar, ma, beta, squares / DegreesOfFreedom, logLikelihood, [.. residuals.Select((e, t) => filter.HasResidual(t) ? e : double.NaN)], gram);
    }

    /// <summary>The highest of the maxima reached from several starts; null if no search settled.</summary>
    public ArimaEstimate? TryMaximise()
    {
        int count = Model.P + Model.Q;
        ArimaEstimate plain = Profile(new double[Model.P], new double[Model.Q]);
        if (count == 0 || plain.Variance == 0)
        {
            return plain;
        }

        // Nearly cancelling roots give the likelihood further peaks, at either sign of the first partial autocorrelations.
        double[] firsts = Model.Q > 0 ? [0, 1, -1] : [0];
        return firsts.Select(first => Climb(CreateVector.Dense(count, i => i == 0 || i == Model.P ? first : 0), plain.LogLikelihood))
            .MaxBy(estimate => estimate?.LogLikelihood);
    }

    /// <summary>The covariance of the ARMA coefficients, from the profile likelihood's curvature; null if it has no peak there.</summary>
    public Matrix<double>? ArmaCovariance(ArimaEstimate at)
    {
        const double Step = 1e-4;
        double Value(int i, double di, int j, double dj) =>
            Shifted(at, i, di, j, dj) is var (ar, ma) && ArmaPolynomial.RootsExceed(ar, 1) ? Profile(ar, ma).LogLikelihood : double.NaN;
        var curvature = CreateMatrix.Dense(Model.P + Model.Q, Model.P + Model.Q, (i, j) =>
            (Value(i, Step, j, -Step) + Value(i, -Step, j, Step) - Value(i, Step, j, Step) - Value(i, -Step, j, -Step)) / (4 * Step * Step));
        return curvature.ForAll(double.IsFinite) && curvature.Evd(Symmetricity.Symmetric).EigenValues.All(value => value.Real > 0) ? curvature.Inverse() : null;
    }

    /// <summary>The ARMA coefficients with those at positions <paramref name="i"/> and <paramref name="j"/> moved.</summary>
    public static (double[] Ar, double[] Ma) Shifted(ArimaEstimate at, int i, double di, int j = 0, double dj = 0)
    {
        double[] all = [.. at.Ar, .. at.Ma];
        all[i] += di;
        all[j] += dj;
        return (all[..at.Ar.Length], all[at.Ar.Length..]);
    }

    private static Matrix<double> Gram(double[][] white) =>
        CreateMatrix.Dense(white.Length, white.Length, (i, j) => TensorPrimitives.Dot<double>(white[i], white[j]));

    /// <summary>The sine keeps partial autocorrelations in range, and makes a maximum on the boundary an ordinary smooth one.</summary>
    private ArimaEstimate At(Vector<double> angles) => Profile(
        ArmaPolynomial.FromPartials(angles.Take(Model.P).Select(angle => (1 - 1e-6) * Math.Sin(angle))),
        [.. ArmaPolynomial.FromPartials(angles.Skip(Model.P).Select(Math.Sin)).Select(value => -value)]);

    /// <summary>Nelder and Mead's search, restarted until a fresh simplex gains nothing.</summary>
    private ArimaEstimate? Climb(Vector<double> angles, double baseline)
    {
        IObjectiveFunction relativeVariance = ObjectiveFunction.Value(point =>
            Math.Exp(2 * (baseline - At(point).LogLikelihood) / Observations) is var value && double.IsFinite(value) ? value : 1e100);
        double reached = double.NegativeInfinity;
        try
        {
            for (int restart = 0; restart < 20; restart++)
            {
                Vector<double> steps = CreateVector.Dense(angles.Count, restart == 0 ? 0.3 : 0.01);
                angles = NelderMeadSimplex.Minimum(relativeVariance, angles, steps, 1e-12, 2000 * angles.Count).MinimizingPoint;
                ArimaEstimate estimate = At(angles);
                if (estimate.LogLikelihood <= reached + 1e-8)
                {
                    return estimate;
                }

                reached = estimate.LogLikelihood;
            }
        }
        catch (MaximumIterationsException)
        {
            // This start found no peak; another may.
        }

        return null;
    }

    private void RequireDistinctRegressors()
    {
        if (Model.Interventions.Count == 0)
        {
            return;
        }

        double[][] white = Array.ConvertAll(columns, new ArimaFilter([], [], Model.D, Values).Whiten);
        double determinant = 1;
        for (int j = 0; j < white.Length; j++)
        {
            double larger = Gram(white[..(j + 1)]).Determinant();
            if (!(larger > 1e-9 * determinant))
            {
                throw new ArgumentException(Invariant(
                    $"The {Regressors[j].Name} cannot be estimated from {FirstYear}-{FirstYear + Values.Length - 1}: ") +
                    "its year is missing or outside the series, or the other terms already account for it. Leave it out.");
            }

            determinant = larger;
        }
    }
}
