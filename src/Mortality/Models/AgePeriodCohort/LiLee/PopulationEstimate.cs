using System.Numerics.Tensors;

namespace Mortality.Models;

/// <summary>The second stage of Li-Lee for one population: a_i and b_i k_i of each cause, given the common term.</summary>
internal sealed class PopulationEstimate
{
    public PopulationEstimate(LiLeeModel model, string name, MortalityData data, TrainingData training, CauseTrend[] common, List<FitNote> commonNotes)
    {
        Name = name;
        Data = data;
        Training = training;
        Notes = [.. commonNotes.Select(note => note with { Text = $"{note.Text} (In the common term.)" })];
        Causes = [.. training.Surfaces.Select(surface =>
        {
            int c = Array.FindIndex(common, trend => trend.Surface.Layout.Causes.Has(surface.Cause));
            return Estimate(model, surface, common[c], c);
        })];
    }

    public string Name { get; }

    public MortalityData Data { get; }

    public TrainingData Training { get; }

    public OwnTerm[] Causes { get; }

    public List<FitNote> Notes { get; }

    private OwnTerm Estimate(LiLeeModel model, CauseSurface surface, CauseTrend common, int position)
    {
        BilinearTerms shared = common.Terms with { A = new double[surface.Ages] };
        CauseSurface relative = surface.RelativeTo(shared.Rates());
        CauseRegime regime = CauseRegime.Of(surface, model.Series);
        BilinearTerms own = model.Estimate(relative, regime, Notes);

        // b_i can sum to nearly 0, so it takes unit length.
        double length = TensorPrimitives.Norm<double>(own.B[0]);
        double[] b = Array.ConvertAll(own.B[0], value => value / length);
        double[] k = Array.ConvertAll(own.K[0], value => value * length);
        var autoregression = Autoregression.Of(k, regime.Years);
        if (!autoregression.Reverts)
        {
            string text = Invariant($"The own index of \"{Name}\" has an AR(1) slope of {autoregression.Slope:G4}, so it does not return to a mean. ") +
                "It is held at its last value, and its paths drift apart from the other populations'. Fit other years, or fit it alone.";
            Notes.Add(new(FitNoteKind.Warning, surface.Cause, text) { FirstYear = surface.Layout.Years.Last + 1 });
        }

        var index = PeriodIndex.Reverting(k, regime.Years, autoregression);
        var factor = new AgePeriodFactor($"{surface.Cause}, {Name}", 2, surface.Layout, b, k, index, null);
        var terms = new BilinearTerms(own.A, [shared.B[0], b], [shared.K[0], k]);
        double[] rates = terms.Rates();

        // Forecasts start in the last year that both indices know.
        int last = common.Surface.KnownYears[^1];
        double Start(int x)
        {
            int place = surface.Layout.At(x, last);
            double rate = model.JumpOff == JumpOff.Observed ? surface.PositiveRate(place, rates[place]) : rates[place];
            return Math.Log(rate) + b[x] * (index.JumpOff - k[last]);
        }

        return new(position, own.A, factor, autoregression, rates, new([.. Enumerable.Range(0, surface.Ages).Select(Start)], terms.B));
    }
}

/// <summary>One cause of one population.</summary>
/// <param name="Common">The position of its common term.</param>
/// <param name="A">The level of each age.</param>
/// <param name="Factor">b_i k_i.</param>
/// <param name="Autoregression">The series of k_i.</param>
/// <param name="Rates">The fitted rates.</param>
/// <param name="Forecaster">It takes the changes in K and in k_i.</param>
internal sealed record OwnTerm(int Common, double[] A, AgePeriodFactor Factor, Autoregression Autoregression, double[] Rates, CauseForecaster Forecaster);
