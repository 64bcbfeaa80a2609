namespace Mortality.Models;

/// <summary>One population of a <see cref="LiLeeFit"/>.</summary>
public sealed class LiLeePopulationFit : IFittedModel
{
    private readonly PopulationEstimate estimate;
    private readonly FactorFuture future;

    internal LiLeePopulationFit(LiLeeModel model, PopulationEstimate estimate, AgePeriodFactor[] all)
    {
        this.estimate = estimate;
        int[] positions = [.. estimate.Causes.SelectMany(cause => new[] { cause.Common, Array.IndexOf(all, cause.Factor) })];
        FutureCells own = CauseForecaster.Together([.. estimate.Causes.Select(cause => cause.Forecaster)]);
        double[] Future(Layout axes, double[][] changes) => own(axes, [.. positions.Select(position => changes[position])]);
        IEnumerable<FitNote> onJumpOff = model.JumpOff == JumpOff.Fitted ? JumpOffCheck.Warnings(estimate.Training, Rates()) : [];
        future = new(Name, estimate.Data, estimate.Training, new(Rates, all, [], Future, estimate.Notes.Concat(onJumpOff)), model.Series.Interventions);
    }

    /// <inheritdoc/>
    public string Name => "Li-Lee";

    /// <summary>The name that the population was given.</summary>
    public string Population => estimate.Name;

    /// <inheritdoc/>
    public MortalityRates FittedRates => future.FittedRates;

    /// <inheritdoc cref="LeeCarterFit.Notes"/>
    public IReadOnlyList<FitNote> Notes => future.Report.Notes;

    /// <summary>The population's own b k for each cause.</summary>
    public IReadOnlyList<AgePeriodFactor> Factors => field ??= [.. estimate.Causes.Select(cause => cause.Factor)];

    /// <inheritdoc cref="IFactorFit.Residuals"/>
    public CellResiduals Residuals => field ??= new(estimate.Training.Layout, estimate.Training.Surfaces, Rates());

    /// <inheritdoc cref="LeeCarterParameters.Deviance"/>
    public double Deviance => estimate.Training.Surfaces.Zip(estimate.Causes, (surface, cause) => surface.Deviance(cause.Rates)).Sum();

    /// <summary>Whether the <see cref="Slope"/> of every cause lies inside (-1, 1).</summary>
    public bool IsCoherent => estimate.Causes.All(cause => cause.Autoregression.Reverts);

    /// <summary>The log rate of an age where both indices are 0.</summary>
    public double A(int age, string cause) => Of(cause).A[estimate.Training.Layout.Ages.IndexOf(age)];

    /// <summary>The part of its own index's departure from its mean that lasts into the next year.</summary>
    public double Slope(string cause) => Of(cause).Autoregression.Slope;

    /// <summary>The rates at the mean of the indices.</summary>
    public MortalityRates Forecast(int years) => future.Forecast(years);

    /// <inheritdoc/>
    public IEnumerable<MortalityRates> Simulate(int years, int paths, int seed) => future.Simulate(years, paths, seed);

    /// <summary>The series of each own index, and the notes.</summary>
    public override string ToString() => string.Join('\n', [
        $"{Name}, {Population}: {estimate.Data.Layout}",
        .. Factors.Select(factor => $"{factor.Name}: {factor.Index}"),
        .. Notes.Select(note => note.ToString())]);

    private OwnTerm Of(string cause) => estimate.Causes[estimate.Training.Layout.Causes.IndexOf(cause)];

    private double[] Rates() => [.. estimate.Causes.SelectMany(cause => cause.Rates)];
}
