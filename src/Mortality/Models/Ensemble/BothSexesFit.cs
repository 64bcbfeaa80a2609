using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>The ensembles of women and of men, with forecasts and paths that do not cross.</summary>
/// <remarks>
/// At each age, the sex with the higher all-cause rate in the first forecast year keeps it. Each sex follows its own
/// ensemble until the gap in log rates has halved; from there both bend so that the gap nears 0 and never reaches it.
/// Path i of <see cref="Female"/> and path i of <see cref="Male"/>, with the same seed, are one future.
/// </remarks>
public sealed class BothSexesFit
{
    /// <summary>The part of the opening gap below which the forecasts bend.</summary>
    private const double FreePart = 0.5;

    /// <summary>The least part of the opening gap that is kept, so that rounding cannot close it.</summary>
    private const double LeastPart = 1e-4;

    private readonly EnsembleFit women, men;

    /// <summary>For each age, the log of the men's rate over the women's in the first forecast year.</summary>
    private readonly double[] openingGaps;

    internal BothSexesFit(EnsembleFit women, EnsembleFit men)
    {
        this.women = women;
        this.men = men;
        MortalityRates female = women.Forecast(1), male = men.Forecast(1);
        openingGaps = [.. female.Ages.Select((_, a) => Math.Log(Total(male, a) / Total(female, a)))];
        Female = new OneSex(this, women, pair => pair.Female);
        Male = new OneSex(this, men, pair => pair.Male);
    }

    /// <summary>The women's fit, for tables, values and charts.</summary>
    public IFittedModel Female { get; }

    /// <summary>The men's fit.</summary>
    public IFittedModel Male { get; }

    /// <summary>The central forecasts for the <paramref name="years"/> that follow the data.</summary>
    public (MortalityRates Female, MortalityRates Male) Forecast(int years) =>
        KeptApart(women.Forecast(years), men.Forecast(years));

    /// <summary>Random futures of both sexes, whose errors in all-cause rates have a correlation of 0.85.</summary>
    /// <remarks>Paths are made as they are read. Path i depends on <paramref name="seed"/> and i alone.</remarks>
    public IEnumerable<(MortalityRates Female, MortalityRates Male)> Simulate(int years, int paths, int seed)
    {
        var seeds = new RandomStream(seed, stream: -1);
        IEnumerable<MortalityRates> female = women.Calibrated.Simulate(years, paths, seeds.Next(), sharedSeed: seed);
        IEnumerable<MortalityRates> male = men.Calibrated.Simulate(years, paths, seeds.Next(), sharedSeed: seed);
        return female.Zip(male, KeptApart);
    }

    /// <summary>Each sex's weights and notes.</summary>
    public override string ToString() => $"Women. {women}\n\nMen. {men}";

    internal static void Check(MortalityData female, MortalityData male)
    {
        ArgumentNullException.ThrowIfNull(female);
        ArgumentNullException.ThrowIfNull(male);
        if (female.Info.Sex == Sex.Male || male.Info.Sex == Sex.Female)
        {
            string mistake = female.Info.Sex == Sex.Male ? "women is that of men" : "men is that of women";
            throw new ArgumentException(
                $"The data given for {mistake}. Give the women's first and the men's second.", nameof(female));
        }

        if (!female.Ages.Equals(male.Ages) || female.Years.Last != male.Years.Last)
        {
            throw new ArgumentException(
                $"The women's data has {female.Layout} and the men's {male.Layout}. " +
                "Give both the same ages and last year, with SelectAges, GroupAges or SelectYears.",
                nameof(male));
        }
    }

    private static double Total(MortalityRates rates, int place) => rates.Layout.SumCauses(rates.RateCells, place);

    private (MortalityRates Female, MortalityRates Male) KeptApart(MortalityRates female, MortalityRates male)
    {
        double[] femaleCells = [.. female.RateCells], maleCells = [.. male.RateCells];
        for (int place = 0; place < female.Layout.PlaneSize; place++)
        {
            double opening = openingGaps[place % openingGaps.Length];
            double femaleRate = Total(female, place), maleRate = Total(male, place);
            double gap = Math.Log(maleRate / femaleRate);
            double part = gap / opening;
            if (double.IsFinite(part) && part < FreePart)
            {
                // The exponential meets the free gap with the same value and slope. The sexes move equally far.
                double kept = opening * Math.Max(FreePart * Math.Exp(part / FreePart - 1), LeastPart);
                double move = Math.Exp((kept - gap) / 2);
                Reconciliation.Scale(female.Layout, femaleCells, place, femaleRate / move);
                Reconciliation.Scale(male.Layout, maleCells, place, maleRate * move);
            }
        }

        return (female.Derive(female.Layout, femaleCells), male.Derive(male.Layout, maleCells));
    }

    private sealed class OneSex(
        BothSexesFit both, EnsembleFit own,
            Func<(MortalityRates Female, MortalityRates Male), MortalityRates> pick) : IFittedModel
    {
        public string Name => own.Name;

        public MortalityRates FittedRates => own.FittedRates;

        public IReadOnlyList<FitNote> Notes => own.Notes;

        public MortalityRates Forecast(int years) => pick(both.Forecast(years));

        public IEnumerable<MortalityRates> Simulate(int years, int paths, int seed) =>
            both.Simulate(years, paths, seed).Select(pick);

        public override string ToString() => own.ToString();
    }
}
