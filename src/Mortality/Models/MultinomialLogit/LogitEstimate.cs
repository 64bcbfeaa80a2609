using System.Numerics.Tensors;
using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>What either estimator found, and everything that inference and forecasts need from it.</summary>
internal sealed class LogitEstimate
{
    /// <summary>Pearson's statistic is not believed above this multiple of the deviance.</summary>
    private const double PearsonLimit = 10;

    private readonly BlockCholesky observedInformation;

    private LogitEstimate(MultinomialLogitModel model, LogitCounts counts, CancellationToken cancellationToken)
    {
        (Model, Counts, Used) = (model, counts, [.. counts.Observed]);
        if (IsLeastSquares && model.ZeroCells == LogitZeroCells.LeaveOut)
        {
            Used = Array.ConvertAll(counts.Deaths, deaths => deaths > 0);
        }

        observedInformation = new(Design, Used);
        (Observations, ParameterCount) = (Used.AsSpan().Count(true), observedInformation.Rank);
        if (Observations <= ParameterCount)
        {
            throw new ArgumentException(Invariant(
                $"The {Observations} usable cell(s) of {Design.Layout.Years} leave {model.Formula} no degrees of freedom. Give more years, or use fewer terms."));
        }

        Information = IsLeastSquares ? observedInformation : LogitSeparation.Remove(counts, Used, observedInformation, cancellationToken);
        DegreesOfFreedom = Used.AsSpan().Count(true) - Information.Rank;
        Residuals = new double[Design.Cells];
    }

    public MultinomialLogitModel Model { get; }

    public LogitCounts Counts { get; }

    public LogitDesign Design => Counts.Design;

    public bool IsLeastSquares => Model.Estimator == LogitEstimator.LeastSquares;

    /// <summary>The cells that determine the coefficients.</summary>
    public bool[] Used { get; }

    /// <summary>The cells in the likelihood, separated ones included.</summary>
    public int Observations { get; }

    /// <summary>The coefficients that are not aliased, separated ones included.</summary>
    public int ParameterCount { get; }

    /// <summary>The residual degrees of freedom, among the <see cref="Used"/> cells.</summary>
    public int DegreesOfFreedom { get; }

    public BlockCholesky Information { get; }

    /// <summary>One for each column; 0 where it is aliased or separated.</summary>
    public double[] Coefficients { get; private set; } = [];

    /// <summary>The fitted log-odds of every cell; minus infinity where the probability is 0.</summary>
    public double[] LogOdds { get; private set; } = [];

    /// <summary>Observed less fitted log-odds for least squares, and (deaths - mean) / sqrt(mean) for maximum likelihood.</summary>
    public double[] Residuals { get; }

    /// <summary>The maximised likelihood; null for least squares.</summary>
    public LogitLikelihood? Likelihood { get; private set; }

    public int Iterations { get; private set; }

    public double Deviance { get; private set; }

    /// <summary>The residual mean square, or Pearson's statistic over its degrees of freedom.</summary>
    public double Dispersion { get; private set; }

    /// <summary>Whether deaths in cells fitted with almost none swamped Pearson's statistic, so that the deviance took its place.</summary>
    public bool PearsonFailed { get; private set; }

    /// <summary>Whether variances are multiplied by the estimated <see cref="Dispersion"/>.</summary>
    public bool IsScaled => IsLeastSquares || (Model.AllowOverdispersion && Dispersion > 1);

    public double VarianceScale => IsScaled ? Dispersion : 1;

    public static LogitEstimate Find(
        MultinomialLogitModel model, LogitCounts counts, List<FitNote> notes, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        var estimate = new LogitEstimate(model, counts, cancellationToken);
        bool[] determined = estimate.DeterminedCells();
        if (estimate.IsLeastSquares)
        {
            estimate.Regress();
        }
        else
        {
            estimate.Maximise(progress, cancellationToken);
        }

        estimate.MarkImpossibleCells(determined);
        notes.AddRange(LogitNotes.OnEstimate(estimate));
        return estimate;
    }

    public LogitCoefficientStatus Status(int column) =>
        !Information.IsAliased(column) ? LogitCoefficientStatus.Estimated
        : observedInformation.IsAliased(column) ? LogitCoefficientStatus.Aliased : LogitCoefficientStatus.Separated;

    public bool IsSeparated(int cell) => !IsLeastSquares && Counts.Observed[cell] && !Used[cell];

    /// <summary>The log-odds that least squares regresses on.</summary>
    public double ObservedLogOdds(int cell) => Math.Log((Counts.Deaths[cell] > 0 ? Counts.Deaths[cell] : 0.5) / Counts.Survivors[Design.Row(cell)]);

    private void Regress()
    {
        double[] response = [.. Enumerable.Range(0, Design.Cells).Select(cell => Used[cell] ? ObservedLogOdds(cell) : 0)];
        Coefficients = new double[Design.Columns.Length];
        response.CopyTo(Residuals, 0);

        // The second pass regresses the residuals, and so wins back the digits that the normal equations lose.
        for (int pass = 0; pass < 2; pass++)
        {
            TensorPrimitives.Add<double>(Coefficients, Information.Solve(Design.Score(Residuals)), Coefficients);
            LogOdds = Design.Predict(Coefficients);
            for (int cell = 0; cell < response.Length; cell++)
            {
                Residuals[cell] = Used[cell] ? response[cell] - LogOdds[cell] : 0;
            }
        }

        Deviance = TensorPrimitives.SumOfSquares<double>(Residuals);
        Dispersion = Deviance / DegreesOfFreedom;
    }

    private void Maximise(IProgress<double>? progress, CancellationToken cancellationToken)
    {
        Likelihood = new(Design, Counts.Deaths, Counts.Survivors, Used, Information);
        Iterations = Likelihood.Maximise(iteration => progress?.Report(iteration / (iteration + 4.0)), cancellationToken);
        (Coefficients, LogOdds, Deviance) = (Likelihood.Coefficients, Design.Predict(Likelihood.Coefficients), Likelihood.Deviance);

        static double Pearson(double count, double mean) => count == mean ? 0 : (count - mean) / Math.Sqrt(mean);
        for (int cell = 0; cell < Residuals.Length; cell++)
        {
            Residuals[cell] = Pearson(Counts.Deaths[cell], Likelihood.Expected[cell]);
        }

        double statistic = TensorPrimitives.SumOfSquares<double>(Residuals)
            + Counts.Survivors.Zip(Likelihood.ExpectedSurvivors, Pearson).Sum(residual => residual * residual);
        PearsonFailed = DegreesOfFreedom > 0 && !(statistic <= PearsonLimit * Math.Max(Deviance, DegreesOfFreedom));
        Dispersion = DegreesOfFreedom > 0 ? (PearsonFailed ? Deviance : statistic) / DegreesOfFreedom : 1;
    }

    /// <summary>Whether the used cells determine each cell's log-odds: they then recover it from arbitrary coefficients.</summary>
    private bool[] DeterminedCells()
    {
        if (Information.Rank == Design.Columns.Length)
        {
            return [.. Enumerable.Repeat(true, Design.Cells)];
        }

        var random = new RandomStream(seed: 0);
        double[] probe = Design.Predict([.. Design.Columns.Select(_ => 1 + random.NextDouble())]), weights = Array.ConvertAll(Used, used => used ? 1.0 : 0);
        Information.Factor(weights, null);
        TensorPrimitives.Multiply<double>(weights, probe, weights);
        return [.. Design.Predict(Information.Solve(Design.Score(weights))).Zip(probe, (found, wanted) => Math.Abs(found - wanted) < 1e-5)];
    }

    /// <summary>Gives a probability of 0 to separated cells, to their unobserved neighbours, and to a series that nothing else settles.</summary>
    /// <remarks>A series that was never observed, and that the terms do not reach, takes the rate of the nearest ages.</remarks>
    private void MarkImpossibleCells(bool[] determined)
    {
        var guessed = new double[]?[Design.Ages];
        for (int cell = 0; cell < LogOdds.Length; cell++)
        {
            if (determined[cell] && !IsSeparated(cell))
            {
                continue;
            }

            int nearest = Counts.NearestObserved(cell), series = cell / Design.Years;
            if (nearest < 0)
            {
                (int a, int c) = Math.DivRem(series, Design.Causes);
                LogOdds[cell] = (guessed[a] ??= GuessedLogOdds(a))[c];
            }
            else if (IsSeparated(nearest) || !Used.AsSpan(series * Design.Years, Design.Years).Contains(true))
            {
                LogOdds[cell] = double.NegativeInfinity;
            }
        }
    }

    private double[] GuessedLogOdds(int a)
    {
        double[] rates = Counts.NearbyRates(a);
        double oddsPerRate = Counts.OddsPerGuessedRate(a, rates.Sum());
        return double.IsFinite(oddsPerRate)
            ? Array.ConvertAll(rates, rate => Math.Log(rate * oddsPerRate))
            : throw new ArgumentException(
                $"No year has known deaths and exposure for age {Design.Layout.Ages[a]}, \"{Design.Layout.Causes[TensorPrimitives.IndexOfMax<double>(rates)]}\", "
                + $"and neither {Model.Formula} nor the nearest ages give its level. Select other ages, or group the ages or causes.");
    }
}
