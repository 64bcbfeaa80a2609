using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>What in a history says nothing about the trend: passing shocks to all deaths, and lasting breaks in one cause.</summary>
/// <remarks>
/// Each year's change in age-standardised deaths is compared with the changes around it. A break is a change of 20% or more that lies
/// over 3.5 robust standard deviations from them (3 if another cause does so in the same year), one of 10% that lies over 4.5, or any
/// tenfold change. Undivided deaths need one standard deviation more. The finder cannot tell a change of coding from a real one, and
/// misses one that is spread over years.
/// </remarks>
/// <example><c>Disruptions.Find(data).Breaks</c></example>
public sealed class Disruptions
{
    private readonly Layout layout;

    private Disruptions(MortalityData data, IReadOnlyList<int> excludedYears)
    {
        layout = data.Layout;
        CauseSurface[] given = CauseSurface.All(data, excludedYears);
        ShockYears = ValueList.Of(ShockFinder.Years(given).Select(t => data.Years[t]));
        CauseSurface[] calm = ShockYears.Count == 0 ? given : CauseSurface.All(data, [.. excludedYears, .. ShockYears]);
        Jumps = [.. Jump.In(calm)];
        Breaks = ValueList.Of(Jumps.Where(jump => jump.IsBreak).Select(jump => jump.ToShift(layout)));

        int lastKnown = given.SelectMany(cause => cause.KnownYears).DefaultIfEmpty().Max();
        if (ShockYears.Contains(data.Years[lastKnown]))
        {
            int lastCalm = calm.SelectMany(cause => cause.KnownYears).Max();
            YearlySteps.Step[] onsets = [.. given.Select(cause => YearlySteps.Of(cause).Steps.FirstOrDefault(step => step.To > lastCalm))];
            int largest = Enumerable.Range(0, given.Length).MaxBy(c => onsets[c].After - onsets[c].Before);
            OpenShock = (data.Causes[largest], ShockYears.First(year => year > data.Years[lastCalm]));
        }
        else if (ShockFinder.LingeringRise(calm) is (int t, double excess))
        {
            LingeringRise = (data.Years[t], Math.Exp(excess) - 1);
        }
    }

    /// <summary>The years in which all deaths jump and then fall back, as in a pandemic or a war.</summary>
    /// <remarks>A rise in the last three years has had no time to fall back, and counts as a shock.</remarks>
    public IReadOnlyList<int> ShockYears { get; }

    /// <summary>The breaks between the other years, by cause and then year.</summary>
    public IReadOnlyList<LevelShift> Breaks { get; }

    /// <summary>The breaks, and the smaller jumps that are only unusual.</summary>
    internal Jump[] Jumps { get; }

    /// <summary>The first year of a shock that the data ends in, and the cause that gained most deaths then; null if there is none.</summary>
    internal (string Cause, int Year)? OpenShock { get; }

    /// <summary>A late rise that is no shock: its year, and the part by which deaths still exceed their trend.</summary>
    internal (int Year, double Excess)? LingeringRise { get; }

    /// <summary>Finds the shocks and breaks in <paramref name="data"/>, with no model.</summary>
    /// <param name="data">Deaths and exposure. Missing cells are passed over.</param>
    /// <param name="excludedYears">Years to pass over too.</param>
    public static Disruptions Find(MortalityData data, IEnumerable<int>? excludedYears = null)
    {
        ArgumentNullException.ThrowIfNull(data);
        return new(data, [.. excludedYears ?? []]);
    }

    /// <summary>The breaks by year, and the shock years.</summary>
    public override string ToString()
    {
        var table = new TextTable($"Breaks: {layout}", "cause", "year", "factor");
        foreach (LevelShift shift in Breaks.OrderBy(shift => shift.Year))
        {
            table.Add(shift.Cause, shift.Year, Invariant($"{shift.Factor:G3}"));
        }

        return table.ToString([ShockYears.Count > 0 ? $"Shock years: {string.Join(", ", ShockYears)}." : "No shock years."]);
    }
}
