namespace Mortality.Models;

/// <summary>A step of one cause that its trend does not explain. This is the library's one rule for a break.</summary>
/// <param name="Cause">The cause's position.</param>
/// <param name="Step">The two years, and their deaths.</param>
/// <param name="Size">The log change beyond the trend.</param>
/// <param name="IsUnusual">Whether it is far enough beyond the cause's other steps to be kept out of a trend.</param>
/// <param name="IsBreak">Whether it is also large and clear enough to be reported to the user.</param>
internal readonly record struct Jump(int Cause, YearlySteps.Step Step, double Size, bool IsUnusual, bool IsBreak)
{
    /// <summary>A step is unusual beyond this many robust standard deviations.</summary>
    public const double Threshold = 3.5;

    /// <summary>The steps that it takes to know what is usual.</summary>
    public const int FewestSteps = 5;

    /// <summary>The standard deviations added for a small break, and again for undivided deaths, which have no coding to change.</summary>
    private const double FurtherProof = 1;

    /// <summary>A break changes the level by at least the first factor, up or down, and is small below the second.</summary>
    private const double LeastFactor = 1.1, SmallFactor = 1.2;

    /// <summary>The standard deviations that suffice when two causes change by more than a small factor in the same year.</summary>
    private const double SuspectThreshold = 3;

    /// <summary>The least yearly standard deviation that is assumed for a cause.</summary>
    private const double LeastNoise = 0.008;

    /// <summary>The reach, in years of age, of the kernel that smooths a jump over ages.</summary>
    private const double AgeBandwidth = 8;

    /// <summary>The prior standard deviation of one age's departure from its cause's jump, as a part of that jump.</summary>
    private const double AgeDeparture = 0.5;

    /// <summary>The jumps of every cause, earliest first within a cause.</summary>
    public static IEnumerable<Jump> In(CauseSurface[] causes)
    {
        double threshold = causes.Length > 1 ? Threshold : Threshold + FurtherProof;
        (Jump Jump, bool IsSuspect)[] all = [.. causes.SelectMany((cause, c) => Judge(YearlySteps.Of(cause), c, threshold))];

        // A new revision moves deaths between causes, so suspects of the same year bear each other out.
        ILookup<int, Jump> suspects = all.Where(item => item.IsSuspect).ToLookup(item => item.Jump.Step.To, item => item.Jump);
        return all
            .Select(item => item.IsSuspect && suspects[item.Jump.Step.To].Count() > 1 ? item.Jump with { IsBreak = true } : item.Jump)
            .Where(jump => jump.IsUnusual || jump.IsBreak);
    }

    /// <summary>The jump of a cause into the year at position <paramref name="year"/>, however small; null if no step crosses into it.</summary>
    /// <remarks>Its size is shrunk by James and Stein's factor, 1 - noise^2 / size^2, so that what noise explains is left alone.</remarks>
    public static Jump? At(CauseSurface cause, int c, int year)
    {
        var series = YearlySteps.Of(cause);
        int i = Array.FindIndex(series.Steps, step => step.From < year && year <= step.To);
        if (i < 0)
        {
            return null;
        }

        (double size, double noise) = series.Surprises(LeastNoise)[i];
        double shrunk = Math.Abs(size) > noise ? size * (1 - noise * noise / (size * size)) : 0;
        return new(c, series.Steps[i], shrunk, IsUnusual: false, IsBreak: true);
    }

    public LevelShift ToShift(Layout layout) => new(layout.Causes[Cause], layout.Years[Step.To], Math.Exp(Size));

    /// <summary>The factor at each age: the cause's, moved towards what the ages nearby did as far as their deaths prove it.</summary>
    /// <param name="data">The data in which the jump was found, with the cells that did not count marked as missing.</param>
    public double[] FactorsByAge(MortalityData data)
    {
        Layout layout = data.Layout;
        var ages = new AgeScale(layout.Ages);
        var weights = new double[ages.Count];
        var departures = new double[ages.Count];
        for (int a = 0; a < ages.Count; a++)
        {
            double found = data.DeathCells[layout.At(a, Step.To, Cause)] + 0.5;
            double rate = data.Rates.RateCells[layout.At(a, Step.From, Cause)] * Math.Exp(Step.Change);
            double expected = rate * data.ExposureCells[layout.At(a, Step.To)] + 0.5;
            if (!double.IsNaN(found + expected))
            {
                // The variance of log(found / expected) is that of two Poisson counts and of one ordinary year.
                weights[a] = 1 / (1 / found + 1 / expected + YearlySteps.TypicalVolatility * YearlySteps.TypicalVolatility);
                departures[a] = weights[a] * Math.Log(found / expected);
            }
        }

        double size = Size;
        double priorWeight = 1 / Math.Pow(AgeDeparture * size, 2);
        double[] nearDepartures = ages.SumNear(departures, AgeBandwidth);
        double[] nearWeights = ages.SumNear(weights, AgeBandwidth);
        return [.. nearDepartures.Zip(nearWeights, (sum, weight) => Math.Exp(size + sum / (weight + priorWeight)))];
    }

    private static IEnumerable<(Jump Jump, bool IsSuspect)> Judge(YearlySteps series, int cause, double threshold) =>
        series.Steps.Zip(series.Surprises(LeastNoise), (step, surprise) =>
        {
            double deviations = Math.Abs(surprise.Size) / surprise.Noise;
            bool isUnusual = series.Steps.Length >= FewestSteps && deviations > threshold;
            double factor = Math.Exp(Math.Abs(surprise.Size));
            bool isClear = factor > LeastFactor && deviations > threshold + (factor < SmallFactor ? FurtherProof : 0);
            bool isSuspect = factor > SmallFactor && deviations > SuspectThreshold;
            return (new Jump(cause, step, surprise.Size, isUnusual, isClear || step.IsTenfold), isSuspect);
        });
}
