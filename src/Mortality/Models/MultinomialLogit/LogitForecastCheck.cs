namespace Mortality.Models;

/// <summary>Looks for rates that explode, so that the fit can warn of them. Causes are judged by their deaths on the latest exposure.</summary>
internal sealed class LogitForecastCheck
{
    private const int Horizon = 50;

    /// <summary>The multiples that pass without a warning: of a cause's highest deaths, an age's highest rate, and the forecast in a high path.</summary>
    private const double CauseGrowth = 4, AgeGrowth = 2, PathGrowth = 25;

    private readonly LogitDesign design;
    private readonly MortalityRates fitted;
    private readonly LogitForecaster forecaster;
    private readonly double[] observed, exposure, distant;
    private readonly int lastYear;

    public LogitForecastCheck(LogitCounts counts, MortalityRates fitted, LogitForecaster forecaster)
    {
        (design, this.fitted, this.forecaster, lastYear) = (counts.Design, fitted, forecaster, counts.LastYear);
        (distant, observed) = (forecaster.RatesAfter(Horizon), new double[design.Cells]);
        exposure = [.. counts.Exposure.Chunk(design.Years).Select(years => years.LastOrDefault(lived => lived > 0))];
        for (int cell = 0; cell < observed.Length; cell++)
        {
            observed[cell] = counts.NearestObserved(cell) is >= 0 and var source ? counts.Deaths[source] / counts.Exposure[design.Row(source)] : 0;
        }
    }

    public IEnumerable<FitNote> Warnings() => [.. Enumerable.Range(0, design.Causes).SelectMany(OnCause), .. OnAges(), .. OnPaths()];

    private IEnumerable<FitNote> OnCause(int c)
    {
        Layout layout = design.Layout;
        double[] history = [.. Enumerable.Range(0, lastYear + 1).Select(t => Deaths(observed, design.Cell(0, t, c), design.Causes * design.Years))];
        double past = Enumerable.Range(0, design.Years).Max(t => Deaths(fitted.RateCells, layout.At(0, t, c), 1));
        double future = Deaths(distant, c, design.Causes), highest = history.Max();
        if (Math.Max(past, future) > CauseGrowth * (highest + 1))
        {
            string source = future >= past ? Invariant($"The forecast {Horizon} years ahead gives") : "The fitted rates of one year give";
            yield return new(FitNoteKind.Warning, layout.Causes[c], Invariant($"{source} {Math.Max(past, future):N0} deaths on the latest exposure; ")
                + Invariant($"the highest observed rates give {highest:N0}. Check the terms and the extrapolation."));
        }

        if (history is [.., var before, var last] && last > 2 * before + 100)
        {
            yield return new(FitNoteKind.Warning, layout.Causes[c], Invariant($"Deaths leap from {before:N0} to {last:N0} in {layout.Years[lastYear]}, ")
                + "and forecasts take the leap as lasting. If it is not, put that year in ExcludedYears.");
        }
    }

    private IEnumerable<FitNote> OnAges()
    {
        double Highest(int a) => Enumerable.Range(0, design.Years).Max(t => Enumerable.Range(0, design.Causes).Sum(c => observed[design.Cell(a, t, c)]));
        double Distant(int a) => distant.Skip(a * design.Causes).Take(design.Causes).Sum();
        string[] soaring = [.. design.Layout.Ages.Where((_, a) => Distant(a) > AgeGrowth * (Highest(a) + 1 / exposure[a])).Select(group => group.ToString())];
        if (soaring.Length > 0)
        {
            yield return new(FitNoteKind.Warning, null, Invariant(
                $"{Horizon} years ahead, the all-cause rate is over {AgeGrowth} times the highest observed at age {LogitNotes.Some(soaring)}."));
        }
    }

    private IEnumerable<FitNote> OnPaths()
    {
        string[] wild = [.. design.Layout.Causes.Where((_, c) =>
            Enumerable.Range(0, design.Ages).Any(a => forecaster.UpperSpread(a * design.Causes + c, Horizon) > Math.Log(PathGrowth)))];
        if (wild.Length > 0)
        {
            yield return new(FitNoteKind.Warning, null, Invariant($"{Horizon} years ahead, one simulated path in 40 has odds over {PathGrowth} times ")
                + $"the forecast's at some ages of: {string.Join(", ", wild)}. Simulate fewer years, or steady and damp the trends.");
        }
    }

    /// <summary>The deaths that one rate for each age gives, where the rates lie <paramref name="stride"/> apart.</summary>
    private double Deaths(double[] rates, int first, int stride)
    {
        double sum = 0;
        for (int a = 0; a < exposure.Length; a++)
        {
            sum += rates[first + a * stride] * exposure[a];
        }

        return sum;
    }
}
