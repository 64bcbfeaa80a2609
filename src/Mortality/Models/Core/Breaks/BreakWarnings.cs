using Mortality.TimeSeries;

namespace Mortality.Models;

/// <summary>The warnings of a model that reads the breaks and shocks in its data as trend.</summary>
internal static class BreakWarnings
{
    /// <summary>A cause matters at the ages where it has this part of the deaths.</summary>
    private const double LeastShare = 0.01;

    /// <summary>One warning for each cause that breaks, and one for a shock or a rise that the data ends in.</summary>
    /// <param name="training">The data.</param>
    /// <param name="told">The events that the model allows for.</param>
    public static IEnumerable<FitNote> On(TrainingData training, IReadOnlyList<Intervention> told)
    {
        Layout layout = training.Layout;
        IEnumerable<Jump> untold = training.Disruptions.Jumps.Where(jump => jump.IsBreak && !IsTold(jump.Step, layout.Years, told));
        foreach (IGrouping<int, Jump> jumps in untold.GroupBy(jump => jump.Cause))
        {
            IEnumerable<LevelShift> shifts = jumps.Select(jump => jump.ToShift(layout));
            string where = string.Join(", ", shifts.Select(shift => Invariant($"in {shift.Year} (times {shift.Factor:G3})")));
            string otherwise = jumps.Last().Step.To == training.KnownYears[^1]
                ? "if the last year was exceptional, put it in ExcludedYears."
                : "otherwise fit the years since.";
            yield return Of(training, jumps.Key, $"Its level breaks {where}, which can bias its forecast. If the coding changed, use BridgeBreaks; {otherwise}");
        }

        if (training.Disruptions.OpenShock is (string cause, int year) && !told.Any(item => item.Affects(year)))
        {
            string text = $"{DeathsJump(layout, year)}, and the forecast takes the jump as lasting. " +
                "If it is a passing shock, put its years in ExcludedYears.";
            yield return new(FitNoteKind.Warning, cause, text) { FirstYear = layout.Years.Last + 1 };
        }

        if (OnLingeringRise(training, told) is FitNote lingering)
        {
            yield return lingering;
        }
    }

    /// <summary>The opening words of a warning about the shock that begins in a year.</summary>
    public static string DeathsJump(Layout layout, int year) =>
        Invariant($"All deaths jump in {year}") + (layout.Causes.Count > 1 ? ", most in this cause" : "");

    /// <summary>The warning of a late rise that may be a pandemic's, but was not taken for a shock; null if none.</summary>
    public static FitNote? OnLingeringRise(TrainingData training, IReadOnlyList<Intervention> told)
    {
        if (training.Disruptions.LingeringRise is not (int year, double excess) || told.Any(item => item.Affects(year)))
        {
            return null;
        }

        string text = Invariant($"All deaths rise in {year}, and end the data {100 * excess:F0}% above their trend. ") +
            "The forecast takes that as lasting. If it will pass, as a pandemic does, put its years in ExcludedYears.";
        return new(FitNoteKind.Warning, null, text) { FirstYear = training.Layout.Years.Last + 1 };
    }

    /// <summary>A warning that bears on the forecast, at the ages where the cause at position <paramref name="c"/> matters.</summary>
    public static FitNote Of(TrainingData training, int c, string text)
    {
        CauseSurface cause = training.Surfaces[c];
        bool Matters(int x) => cause.DeathsByAge[x] > LeastShare * training.Surfaces.Sum(surface => surface.DeathsByAge[x]);
        return new(FitNoteKind.Warning, cause.Cause, text)
        {
            Ages = NearbyAges.Span(training.Layout.Ages, Matters),
            FirstYear = training.Layout.Years.Last + 1,
        };
    }

    /// <summary>Whether an intervention sets the two years of a step apart.</summary>
    public static bool IsTold(YearlySteps.Step step, YearRange years, IReadOnlyList<Intervention> told) =>
        told.Any(item => item.Affects(years[step.From]) != item.Affects(years[step.To]));
}
