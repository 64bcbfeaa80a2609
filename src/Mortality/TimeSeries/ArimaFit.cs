using System.Collections.ObjectModel;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using Mortality.Numerics;

namespace Mortality.TimeSeries;

/// <summary>An <see cref="Arima"/> estimated from a series.</summary>
public sealed class ArimaFit
{
    private readonly ArimaLikelihood likelihood;
    private readonly ArimaEstimate estimate;
    private readonly Lazy<Matrix<double>?> armaCovariance;

    internal ArimaFit(ArimaLikelihood likelihood, ArimaEstimate estimate, ArimaFit[] runnersUp)
    {
        (this.likelihood, this.estimate, RunnersUp) = (likelihood, estimate, runnersUp.AsReadOnly());
        armaCovariance = new(() => ArmaTerms > 0 ? likelihood.ArmaCovariance(estimate) : null);
    }

    /// <summary>The order and terms that were fitted; after an <see cref="AutoArima"/>, those it chose.</summary>
    public Arima Model => likelihood.Model;

    /// <summary>The other models that an <see cref="AutoArima"/> compared, best first; empty if the order was given.</summary>
    public IReadOnlyList<ArimaFit> RunnersUp { get; }

    /// <summary>The estimates by name: "ar1", ..., "ma1", ..., "mean", "drift", "pulse 1918", "step 1997".</summary>
    public IReadOnlyDictionary<string, SeriesCoefficient> Coefficients => field ??= ListCoefficients();

    /// <summary>The yearly trend; 0 in a model without one.</summary>
    public double Drift => Model.Drift ? estimate.Beta[Model.D == 0 ? 1 : 0] : 0;

    /// <summary>The variance of the innovations, as R reports it: squared residuals over observations less coefficients.</summary>
    public double Variance => estimate.Variance;

    /// <summary>The number of known values less the number of differences.</summary>
    public int Observations => likelihood.Observations;

    /// <summary>The maximum of the exact Gaussian log-likelihood; infinity if the model fits without error.</summary>
    public double LogLikelihood => estimate.LogLikelihood;

    /// <summary>Akaike's criterion, -2 log L + 2 k, where k counts the coefficients and the variance.</summary>
    public double Aic => 2 * (Parameters - LogLikelihood);

    /// <summary>AIC + 2 k (k + 1) / (n - k - 1) for n <see cref="Observations"/>; infinity unless n exceeds k + 1.</summary>
    public double Aicc => Observations > Parameters + 1 ? Aic + 2.0 * Parameters * (Parameters + 1) / (Observations - Parameters - 1) : double.PositiveInfinity;

    /// <summary>Schwarz's criterion, -2 log L + k log n.</summary>
    public double Bic => Parameters * Math.Log(Observations) - 2 * LogLikelihood;

    /// <summary>One-step errors by year, scaled to have <see cref="Variance"/>. Missing years and the first d known ones have none.</summary>
    public IReadOnlyDictionary<int, double> Residuals => field ??= ByYear(likelihood.FirstYear, estimate.Residuals);

    internal double[] ResidualCells => estimate.Residuals;

    internal int NextYear => likelihood.FirstYear + likelihood.Values.Length;

    private int ArmaTerms => Model.P + Model.Q;

    private int Parameters => Observations - likelihood.DegreesOfFreedom + 1;

    /// <summary>The mean and a central interval for each of the <paramref name="years"/> that follow the series, by year.</summary>
    /// <param name="years">The horizon, 1 to 1000.</param>
    /// <param name="level">The interval's coverage.</param>
    /// <param name="parameterError">
    /// Add the variance of the estimated coefficients, by the delta method, and use Student's t. For a random walk with drift on n steps
    /// that is exact: the variance after h years grows from h to h + h^2 / n times <see cref="Variance"/>.
    /// </param>
    public SeriesForecast Forecast(int years, double level = 0.95, bool parameterError = false)
    {
        double tail = (1 - Require.Level(level)) / 2;
        SeriesProjection projection = Project(years);
        double[] variances = Array.ConvertAll(projection.UnitVariances(), unit => unit * Variance);
        if (parameterError && Variance > 0)
        {
            AddParameterError(variances, projection.Mean);
        }

        double width = parameterError ? StudentQuantile.TwoSided(level, likelihood.DegreesOfFreedom) : -Normal.InvCDF(0, 1, tail);
        return new(Model.ToString(), NextYear, level, projection.Mean, Array.ConvertAll(variances, Math.Sqrt), width);
    }

    /// <summary>Random futures, each by year. Path i depends on <paramref name="seed"/> and i alone.</summary>
    /// <param name="years">The horizon, 1 to 1000.</param>
    /// <param name="paths">The number of paths, which are made as they are read.</param>
    /// <param name="seed">Any number.</param>
    /// <param name="parameterError">Give each path coefficients of its own, re-estimated from a series simulated from this fit.</param>
    public IEnumerable<IReadOnlyDictionary<int, double>> Simulate(int years, int paths, int seed, bool parameterError = false) =>
        Simulate(years, paths, seed, parameterError, SizeLimits.Default);

    /// <summary>The same paths, under other <c>limits</c> on their number.</summary>
    public IEnumerable<IReadOnlyDictionary<int, double>> Simulate(int years, int paths, int seed, bool parameterError, SizeLimits limits) =>
        JointShocks.Paths([this], years, paths, seed, parameterError, limits).Select(path => path[0]);

    /// <summary>The coefficients with their standard errors, and the measures of fit.</summary>
    public override string ToString()
    {
        var table = new TextTable(Invariant($"{Model}, {likelihood.FirstYear}-{NextYear - 1}"), "term", "estimate", "standard error");
        foreach ((string name, SeriesCoefficient coefficient) in Coefficients)
        {
            table.Add(name, coefficient.Estimate, coefficient.StandardError ?? (object)"unknown");
        }

        return table.ToString([Invariant($"variance {Variance:G6}; log-likelihood {LogLikelihood:F3}; AICc {Aicc:F3}")]);
    }

    internal static ArimaFit Maximise(ArimaLikelihood likelihood) => new(
        likelihood,
        likelihood.TryMaximise() ?? throw new InvalidOperationException($"The likelihood of {likelihood.Model} has no clear maximum on this series. Take a lower order."),
        []);

    /// <summary>The values that are not NaN, in order of year.</summary>
    internal static IReadOnlyDictionary<int, double> ByYear(int firstYear, double[] values) => new ReadOnlyDictionary<int, double>(
        new SortedList<int, double>(values.Index().Where(item => !double.IsNaN(item.Item)).ToDictionary(item => firstYear + item.Index, item => item.Item)));

    internal ArimaFit WithRunnersUp(ArimaFit[] others) => new(likelihood, estimate, others);

    internal SeriesProjection Project(int years) => Project(estimate, years);

    /// <summary>One replicate of the parametric bootstrap: this series, with the estimates from one that standard normal <paramref name="shocks"/> make.</summary>
    internal ArimaFit Resampled(double[] shocks, double deviation)
    {
        double[] values = likelihood.Values, noise = new ArimaFilter(estimate.Ar, estimate.Ma, Model.D, values).Colour(shocks, 0);
        double[] simulated = [.. values.Select((value, t) => double.IsNaN(value) ? value : likelihood.Regression(estimate.Beta, t) + deviation * noise[t])];
        return new(likelihood, Model.Estimate(simulated, likelihood.FirstYear).estimate, []);
    }

    private SeriesProjection Project(ArimaEstimate at, int years) =>
        new(at.Ar, at.Ma, Model.D, likelihood.Values, t => likelihood.Regression(at.Beta, t), years);

    /// <summary>The two groups of estimates are uncorrelated in large samples, so their variances add.</summary>
    private void AddParameterError(double[] variances, double[] mean)
    {
        void Add(Matrix<double> covariance, Func<int, double[]> slope)
        {
            var slopes = CreateMatrix.DenseOfColumnArrays(Enumerable.Range(0, covariance.RowCount).Select(slope));
            for (int h = 0; h < variances.Length; h++)
            {
                variances[h] += slopes.Row(h) * covariance * slopes.Row(h);
            }
        }

        double[] Slope(ArimaEstimate moved, double step) => [.. Project(moved, mean.Length).Mean.Zip(mean, (after, before) => (after - before) / step)];
        if (estimate.Gram is { } gram)
        {
            double step = Math.Sqrt(Variance);
            Add(gram.Inverse() * Variance, j => Slope(estimate with { Beta = [.. estimate.Beta.Select((value, i) => i == j ? value + step : value)] }, step));
        }

        if (ArmaTerms > 0)
        {
            const double Step = 1e-7;
            Add(armaCovariance.Value ?? throw new InvalidOperationException(
                    $"The coefficients of {Model} have no standard errors here. Take a lower order, or use Simulate with parameterError."),
                j => Slope(ArimaLikelihood.Shifted(estimate, j, Step) is var (ar, ma) ? estimate with { Ar = ar, Ma = ma } : estimate, Step));
        }
    }

    private ReadOnlyDictionary<string, SeriesCoefficient> ListCoefficients()
    {
        var all = new OrderedDictionary<string, SeriesCoefficient>();
        foreach ((int i, double value) in estimate.Ar.Concat(estimate.Ma).Index())
        {
            string name = i < Model.P ? Invariant($"ar{i + 1}") : Invariant($"ma{i + 1 - Model.P}");
            all[name] = new(value, armaCovariance.Value is { } covariance ? Math.Sqrt(covariance[i, i]) : null);
        }

        Matrix<double>? inverse = estimate.Gram?.Inverse();
        foreach ((int j, double value) in estimate.Beta.Index())
        {
            all[likelihood.Regressors[j].Name] = new(value, Math.Sqrt(Variance * inverse![j, j]));
        }

        return new(all);
    }
}

/// <summary>One coefficient of an <see cref="ArimaFit"/>.</summary>
/// <param name="Estimate">Its maximum-likelihood value.</param>
/// <param name="StandardError">Null where the likelihood has no proper peak, as at the edge of stationarity.</param>
public readonly record struct SeriesCoefficient(double Estimate, double? StandardError)
{
    /// <summary>The estimate, with its standard error in brackets.</summary>
    public override string ToString() => Invariant($"{Estimate:G6} ({StandardError ?? (object)"unknown":G3})");
}
