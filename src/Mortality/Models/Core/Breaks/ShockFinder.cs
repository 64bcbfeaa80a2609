namespace Mortality.Models;

/// <summary>Finds the years in which all deaths jump and then fall back, or have had no time to.</summary>
internal static class ShockFinder
{
    /// <summary>The least yearly standard deviation that is assumed for all deaths together.</summary>
    private const double LeastNoise = 0.015;

    /// <summary>A shock is over once its excess falls below this part of its peak.</summary>
    private const double Recovered = 0.4;

    /// <summary>The least part of all deaths that a surge in single causes must add to count as a shock.</summary>
    private const double LeastSurge = 0.025;

    /// <summary>The most years of a shock that ends within the data, and of one that has not ended.</summary>
    private const int LongestShock = 6, LongestOpenShock = 3;

    /// <summary>A rise of this many standard deviations is too small to leave out, and too large to pass over.</summary>
    private const double SuspectRise = 2.5;

    /// <summary>The positions of the years.</summary>
    public static List<int> Years(CauseSurface[] causes)
    {
        var shocks = new List<int>();
        var total = YearlySteps.Of(causes);
        if (total.Steps.Length < Jump.FewestSteps)
        {
            return shocks;
        }

        (double Size, double Noise)[] surprises = total.Surprises(LeastNoise);

        // The search by cause takes most of the time, and a calm history has no need of it.
        var jumpsByYear = new Lazy<ILookup<int, Jump>>(() =>
            (causes.Length > 1 ? Jump.In(causes) : []).Where(jump => jump.IsUnusual).ToLookup(jump => jump.Step.To));
        for (int i = 0; i < surprises.Length; i++)
        {
            YearlySteps.Step step = total.Steps[i];
            (double size, double noise) = surprises[i];
            if (size > Jump.Threshold * noise
                || (size > LeastSurge && IsSurge(jumpsByYear.Value[step.To], step.After, size)))
            {
                int length = Length([.. surprises.Skip(i).Take(LongestShock + 1).Select(surprise => surprise.Size)]);
                shocks.AddRange(total.Steps.Skip(i).Take(length).Select(later => later.To));
                i += length;
            }
        }

        return shocks;
    }

    /// <summary>
    /// A late rise in all deaths that has not been undone: its year's position, and the log excess left at the end.
    /// </summary>
    /// <param name="calm">The causes without their shocks, so that this is a rise too small or too long for one.</param>
    public static (int Year, double Excess)? LingeringRise(CauseSurface[] calm)
    {
        var total = YearlySteps.Of(calm);
        if (total.Steps.Length < Jump.FewestSteps)
        {
            return null;
        }

        (double Size, double Noise)[] surprises = total.Surprises(LeastNoise);
        for (int i = Math.Max(0, surprises.Length - LongestShock); i < surprises.Length; i++)
        {
            (double size, double noise) = surprises[i];
            double excess = surprises.Skip(i).Sum(surprise => surprise.Size);
            if (size > SuspectRise * noise && excess > Recovered * size)
            {
                return (total.Steps[i].To, excess);
            }
        }

        return null;
    }

    /// <summary>Whether causes jumped up and the total rose with them. A change of coding takes from one cause what it gives to another.</summary>
    private static bool IsSurge(IEnumerable<Jump> jumps, double deaths, double totalSurprise)
    {
        double[] excess = [.. jumps.Select(jump => jump.Step.After * (1 - Math.Exp(-jump.Size)) / deaths)];
        double gained = excess.Where(part => part > 0).Sum();
        double lost = -excess.Where(part => part < 0).Sum();
        return gained > LeastSurge && lost < gained / 2 && totalSurprise > gained / 2;
    }

    /// <summary>The years until the surprises, the first of them a rise, are undone; 0 if the rise lasts.</summary>
    private static int Length(double[] surprises)
    {
        double excess = 0;
        double peak = 0;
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
}
