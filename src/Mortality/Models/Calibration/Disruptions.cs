namespace Mortality.Models;

/// <summary>Finds the years that say nothing about the trend: passing shocks to all deaths, and lasting shifts in one cause.</summary>
internal static class Disruptions
{
    /// <summary>A step is a disruption beyond this many robust standard deviations.</summary>
    private const double Threshold = 3.5;

    /// <summary>Undivided deaths have no coding to change, so a shift in them needs more proof.</summary>
    private const double UndividedThreshold = 4.5;

    private const double LeastTotalNoise = 0.015, LeastCauseNoise = 0.008;

    /// <summary>A shock is over once its excess falls below this part of its peak.</summary>
    private const double Recovered = 0.4;

    /// <summary>The least part of all deaths that a surge in single causes must add to count as a shock.</summary>
    private const double LeastSurge = 0.025;

    private const int FewestSteps = 5, LongestShock = 6, LongestOpenShock = 3;

    /// <summary>The positions of the years in which all deaths jump and then fall back, or have had no time to.</summary>
    public static List<int> Shocks(MortalityData data)
    {
        var shocks = new List<int>();
        YearlySteps total = YearlySteps.Of(data, null);
        if (total.Steps.Length < FewestSteps)
        {
            return shocks;
        }

        (double Size, double Noise)[] surprises = total.Surprises(LeastTotalNoise);
        ILookup<int, Jump> jumps = (data.Causes.Count > 1 ? Jumps(data) : []).ToLookup(jump => jump.Step.To);
        for (int i = 0; i < surprises.Length; i++)
        {
            YearlySteps.Step step = total.Steps[i];
            if (surprises[i].Size > Threshold * surprises[i].Noise || IsSurge(jumps[step.To], step.After, surprises[i].Size))
            {
                int length = ShockLength([.. surprises.Skip(i).Take(LongestShock + 1).Select(surprise => surprise.Size)]);
                shocks.AddRange(total.Steps.Skip(i).Take(length).Select(later => later.To));
                i += length;
            }
        }

        return shocks;
    }

    /// <summary>The steps of single causes that are far beyond the usual, earliest first within a cause.</summary>
    public static IEnumerable<Jump> Jumps(MortalityData data)
    {
        double threshold = data.Causes.Count > 1 ? Threshold : UndividedThreshold;
        return Enumerable.Range(0, data.Causes.Count)
            .Select(c => (c, series: YearlySteps.Of(data, c)))
            .Where(cause => cause.series.Steps.Length >= FewestSteps)
            .SelectMany(cause => cause.series.Surprises(LeastCauseNoise)
                .Zip(cause.series.Steps)
                .Where(pair => Math.Abs(pair.First.Size) > threshold * pair.First.Noise)
                .Select(pair => new Jump(cause.c, pair.Second, pair.First.Size)));
    }

    /// <summary>Whether causes jumped up and the total rose with them. A change of coding takes from one cause what it gives to another.</summary>
    private static bool IsSurge(IEnumerable<Jump> jumps, double deaths, double totalSurprise)
    {
        double[] excess = [.. jumps.Select(jump => jump.Step.After * (1 - Math.Exp(-jump.Size)) / deaths)];
        double gained = excess.Where(part => part > 0).Sum(), lost = -excess.Where(part => part < 0).Sum();
        return gained > LeastSurge && lost < gained / 2 && totalSurprise > Math.Max(LeastSurge, gained / 2);
    }

    /// <summary>The years until the surprises, the first of them a rise, are undone; 0 if the rise lasts.</summary>
    private static int ShockLength(double[] surprises)
    {
        double excess = 0, peak = 0;
        for (int i = 0; i < surprises.Length; i++)
        {
            excess += surprises[i];
            peak = Math.Max(peak, excess);
            if (excess < Recovered * peak)
            {
                return i;
            }
        }

        return surprises.Length <= LongestOpenShock ? surprises.Length : 0;
    }

    /// <summary>A step of one cause, and the part of its log change that the trend does not explain.</summary>
    public readonly record struct Jump(int Cause, YearlySteps.Step Step, double Size);
}
