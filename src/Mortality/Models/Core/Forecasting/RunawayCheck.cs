namespace Mortality.Models;

/// <summary>A model's distant future, for the <see cref="RunawayCheck"/>.</summary>
/// <param name="Axes">The ages, years and causes.</param>
/// <param name="Central">The central forecast. It may have overflowed.</param>
/// <param name="Upper">The upper end of each rate's 95% interval; null if the model has no quick way to it.</param>
internal sealed record Outlook(Layout Axes, double[] Central, double[]? Upper = null);

/// <summary>The one check, for every model, on forecasts that grow or shrink out of all proportion.</summary>
internal sealed class RunawayCheck
{
    /// <summary>The years ahead that a fit's notes cover.</summary>
    public const int WatchedYears = 50;

    /// <summary>The 97.5% point of the standard normal law, for the upper end of an <see cref="Outlook"/>.</summary>
    public const double UpperPoint = 1.96;

    /// <summary>Rates have run away once they add the first part of an age's all-cause rate. They bear on figures from the second.</summary>
    private const double RunawayRise = 0.5, FeltRise = 0.1;

    /// <summary>A smaller cause has run away once its deaths at all ages grow by this factor.</summary>
    private const double CauseGrowth = 10;

    /// <summary>The multiple of an age's all-cause rate that the upper end of one cause's interval may reach.</summary>
    private const double UpperMultiple = 10;

    /// <summary>From this age, a fall of the all-cause rate by this factor within the watched years is beyond any on record.</summary>
    private const int OldAge = 80, OldAgeFall = 4;

    /// <summary>The rise in life expectancy over the watched years that is faster than any lasting record.</summary>
    private const int RecordGain = 15;

    private const string Remedy = " Forecast fewer years, fit later years, or group it with other causes.";
    private const string JointRemedy = " Forecast fewer years, or fit other years or ages.";

    private readonly Outlook outlook;
    private readonly Layout axes;

    /// <summary>By age: the all-cause rate in the first year, and the latest exposure.</summary>
    private readonly double[] present, exposure;

    private RunawayCheck(Outlook outlook, MortalityData data)
    {
        this.outlook = outlook;
        axes = outlook.Axes;
        present = [.. axes.Ages.Select((_, x) => axes.SumCauses(outlook.Central, x))];
        exposure = data.LatestExposure(none: 0);
    }

    /// <summary>At most one warning for each cause, and one for all causes together.</summary>
    public static IEnumerable<FitNote> Warnings(Outlook outlook, MortalityData data)
    {
        var check = new RunawayCheck(outlook, data);
        FitNote?[] byCause = [.. outlook.Axes.Causes.Select((_, c) => check.OnRise(c) ?? check.OnGrowth(c))];
        FitNote? joint = byCause.Any(note => note?.Ages is not null) ? null : check.OnJointRise();
        FitNote? fall = check.OnOldAgeFall() ?? check.OnLongerLives();
        IEnumerable<FitNote> central = byCause.Concat([joint, fall]).OfType<FitNote>();
        IEnumerable<FitNote> onPaths = byCause.Select((note, c) => note is null ? check.OnUpperEnd(c) : null).OfType<FitNote>();
        return [.. central.Select(note => note with { IsOfRunaway = true }), .. onPaths];
    }

    /// <summary>The warnings on a central <paramref name="forecast"/>, which may refuse because it overflows.</summary>
    public static IEnumerable<FitNote> Warnings(Func<MortalityRates> forecast, MortalityData data)
    {
        try
        {
            MortalityRates rates = forecast();
            return Warnings(new Outlook(rates.Layout, rates.RateCells), data);
        }
        catch (InvalidOperationException overflow)
        {
            return [new(FitNoteKind.Warning, null, $"A longer forecast overflows. {overflow.Message}") { FirstYear = data.Years.Last + 1 }];
        }
    }

    private double Rate(int x, int t, int c) => outlook.Central[axes.At(x, t, c)];

    private double AllCauseRate(int x, int t) => axes.SumCauses(outlook.Central, axes.At(x, t));

    private FitNote? OnRise(int c) => OnAddition(axes.Causes[c], (x, t) => Rate(x, t, c) - Rate(x, 0, c), Remedy);

    private FitNote? OnJointRise() => OnAddition(null, (x, t) => AllCauseRate(x, t) - present[x], JointRemedy);

    private FitNote? OnAddition(string? cause, Func<int, int, double> added, string remedy)
    {
        // Written as "not below", so that a rate which has overflowed counts. A rise of under one death a year does not.
        bool Adds(int x, int t, double multiple) => !(added(x, t) <= multiple * present[x]) && !(added(x, t) * exposure[x] < 1);
        if (First((x, t) => Adds(x, t, RunawayRise)) is not (int age, int year))
        {
            return null;
        }

        string text = Invariant($"On its trend, mortality at age {axes.Ages[age]} rises by over {100 * RunawayRise}% by {axes.Years[year]}.") + remedy;
        return Warning(cause, text, (x, t) => Adds(x, t, FeltRise));
    }

    private FitNote? OnGrowth(int c)
    {
        double[] deaths = [.. axes.Years.Select((_, t) => exposure.Select((lived, x) => lived * Rate(x, t, c)).Sum())];
        int year = Array.FindIndex(deaths, count => count > CauseGrowth * (deaths[0] + 1));
        if (year < 0)
        {
            return null;
        }

        string text = Invariant($"On its trend, its deaths on the latest exposure grow over {CauseGrowth} times by {axes.Years[year]}.");
        return new(FitNoteKind.Warning, axes.Causes[c], text + Remedy) { FirstYear = axes.Years[year] };
    }

    private FitNote? OnOldAgeFall()
    {
        bool HasFallen(int x, int t, double factor) => axes.Ages[x].Start >= OldAge && AllCauseRate(x, t) * factor < present[x];
        if (First((x, t) => t < WatchedYears && HasFallen(x, t, OldAgeFall)) is not (int age, int year))
        {
            return null;
        }

        string text = Invariant($"On its trend, mortality at age {axes.Ages[age]} falls by a factor of {OldAgeFall} by {axes.Years[year]}.");
        return Warning(null, text + JointRemedy, (x, t) => HasFallen(x, t, Math.Sqrt(OldAgeFall)));
    }

    private FitNote? OnLongerLives()
    {
        double opening = YearsLived(0);
        int FirstGainOf(double years) => Enumerable.Range(0, Math.Min(WatchedYears, axes.Years.Count))
            .FirstOrDefault(t => YearsLived(t) - opening > years, -1);
        int year = FirstGainOf(RecordGain);
        if (year < 0)
        {
            return null;
        }

        string text = Invariant($"On its trend, life expectancy at {axes.Ages[0].Start} ") +
            Invariant($"rises by over {RecordGain} years by {axes.Years[year]}.") + JointRemedy;
        return new(FitNoteKind.Warning, null, text) { FirstYear = axes.Years[FirstGainOf(RecordGain / 2.0)] };
    }

    /// <summary>The years lived within the ages, by a year's rates. NaN if they make no life table.</summary>
    private double YearsLived(int t)
    {
        double alive = 1, lived = 0;
        for (int x = 0; x < axes.Ages.Count; x++)
        {
            // Under a constant force m, l(x + n) = l(x) exp(-n m), and L(x) = d(x) / m.
            double rate = AllCauseRate(x, t);
            double surviving = alive * Math.Exp(-axes.Ages[x].Width * rate);
            lived += (alive - surviving) / rate;
            alive = surviving;
        }

        return lived;
    }

    private FitNote? OnUpperEnd(int c)
    {
        if (outlook.Upper is not double[] upper)
        {
            return null;
        }

        bool Passes(int x, int t, double multiple) => !(upper[axes.At(x, t, c)] <= multiple * present[x]);
        if (First((x, t) => Passes(x, t, UpperMultiple)) is not (int age, int year))
        {
            return null;
        }

        string text = Invariant($"In one simulated path in 40, its rate at age {axes.Ages[age]} passes {UpperMultiple} times ") +
            Invariant($"the present all-cause rate there by {axes.Years[year]}.") + Remedy;
        return Warning(axes.Causes[c], text, (x, t) => Passes(x, t, 1 + RunawayRise)) with { IsOnPathsOnly = true };
    }

    /// <summary>A warning that bears on the ages where a cell <paramref name="isFelt"/>, from the first year that one is.</summary>
    private FitNote Warning(string? cause, string text, Func<int, int, bool> isFelt) => new(FitNoteKind.Warning, cause, text)
    {
        Ages = NearbyAges.Span(axes.Ages, x => Enumerable.Range(0, axes.Years.Count).Any(t => isFelt(x, t))),
        FirstYear = axes.Years[First(isFelt)!.Value.T],
    };

    /// <summary>The positions of the earliest and then youngest cell that meets a condition.</summary>
    private (int X, int T)? First(Func<int, int, bool> condition)
    {
        for (int t = 0; t < axes.Years.Count; t++)
        {
            for (int x = 0; x < axes.Ages.Count; x++)
            {
                if (condition(x, t))
                {
                    return (x, t);
                }
            }
        }

        return null;
    }
}
