namespace Mortality.Models;

/// <summary>The deaths of one or two populations, laid out for the additive model's estimators.</summary>
/// <remarks>
/// A stratum s is one age of one population. Causes k are reordered so that the reference cause is 0. Cells run by cause, then year t,
/// then stratum; one with no weight has deaths and exposure 0. The parameters theta are one block for each stratum,
/// (alpha, beta, u1, v1, u2, v2, ...), and then the cohort terms.
/// </remarks>
internal sealed class AdditivePanel
{
    /// <summary>A level and a trend take two years, and a variance a third.</summary>
    private const int FewestYears = 3;

    public AdditivePanel(AdditiveModel model, MortalityData[] populations)
    {
        model.Limits.CheckCauses(populations[0].Causes.Count);
        (Model, Years) = (model, populations[0].Years);
        TrainingData[] trainings = [.. populations
            .Select(data => new TrainingData(data, model.ExcludedYears, FewestYears))];
        RateTimes = [.. Years.Select(RateTime)];
        WeightTimes = [.. Years.Select(WeightTime)];
        Causes = ReferenceFirst(trainings);
        (CauseCount, YearCount, StratumCount) = (Causes.Count, Years.Count, populations.Sum(data => data.Ages.Count));
        Populations = Arrange(trainings);
        Size = StratumCount * BlockSize + Populations.Sum(population => population.Cohorts);
        (Deaths, Exposure) = (new double[Cell(StratumCount, 0)], new double[Cell(StratumCount, 0)]);
        CohortPlaces = new int[StratumCount * YearCount];
        (CauseDeaths, CauseExposure) = (ByCauseAndYear(), ByCauseAndYear());
        foreach (AdditivePopulation population in Populations)
        {
            Read(population);
        }

        ObservedYears = [.. CauseExposure.Select(exposure => Enumerable.Range(0, YearCount).Where(t => exposure[t] > 0).ToArray())];
        HasFactor = ChooseFactors();
    }

    public AdditiveModel Model { get; }

    public IReadOnlyList<AdditivePopulation> Populations { get; }

    public YearRange Years { get; }

    public CauseList Causes { get; }

    public int CauseCount { get; }

    public int YearCount { get; }

    public int StratumCount { get; }

    public int BlockSize => 2 * CauseCount;

    /// <summary>The length of theta.</summary>
    public int Size { get; }

    /// <summary>Each population's cohort terms lose three degrees of freedom to their constraints.</summary>
    public int FreeParameters => Size + HasFactor.Count(has => has) - (Model.CohortTerm ? 3 * Populations.Count : 0);

    public int ObservedCells { get; private set; }

    public double[] RateTimes { get; }

    public double[] WeightTimes { get; }

    public double[] Deaths { get; }

    public double[] Exposure { get; }

    /// <summary>By stratum and then year, the place in theta of the cohort term, or -1.</summary>
    public int[] CohortPlaces { get; }

    /// <summary>Deaths summed over the strata, by cause and year.</summary>
    public double[][] CauseDeaths { get; }

    /// <summary>The exposure behind <see cref="CauseDeaths"/>.</summary>
    public double[][] CauseExposure { get; }

    /// <summary>For each cause, the years in which some cell has weight.</summary>
    public int[][] ObservedYears { get; }

    public bool[] HasFactor { get; }

    public List<FitNote> Notes { get; } = [];

    public double RateTime(int year) => Model.Trend.At(year, Years.First);

    public double WeightTime(int year) => (Model.WeightTrend ?? Model.Trend).At(year, Years.First);

    /// <summary>The position k of a cause. A refusal lists the causes in the data's order.</summary>
    public int IndexOf(string cause) => Array.IndexOf(Populations[0].DataCause, Populations[0].Data.Layout.Causes.IndexOf(cause));

    /// <summary>The place of the first cause of a stratum and year.</summary>
    public int Cell(int s, int t) => (s * YearCount + t) * CauseCount;

    public Span<double> Block(double[] theta, int s) => theta.AsSpan(s * BlockSize, BlockSize);

    public double[][] ByCauseAndYear() => [.. Causes.Select(_ => new double[YearCount])];

    public AdditivePopulation PopulationOf(int s) => Populations.Last(population => population.FirstStratum <= s);

    /// <summary>A stratum as messages name it: age 85-89, or male age 85-89.</summary>
    public string Describe(int s)
    {
        AdditivePopulation population = PopulationOf(s);
        return $"{population.Label}age {population.Data.Ages[s - population.FirstStratum]}";
    }

    /// <summary>The name of a place in theta.</summary>
    public string NameOf(int place)
    {
        (int s, int slot) = Math.DivRem(place, BlockSize);
        if (s < StratumCount)
        {
            return slot < 2 ? $"{(slot == 0 ? "alpha" : "beta")}, {Describe(s)}" : $"{(slot % 2 == 0 ? "u" : "v")}, {Describe(s)}, {Causes[slot / 2]}";
        }

        AdditivePopulation population = Populations.Last(item => item.FirstCohortPlace <= place);
        return Invariant($"gamma, {population.Label}born {population.FirstBirthYear + place - population.FirstCohortPlace}");
    }

    private static CauseList ReferenceFirst(TrainingData[] populations)
    {
        double Total(string cause) =>
            populations.Sum(training => training.Surfaces[training.Layout.Causes.IndexOf(cause)].TotalDeaths);
        CauseList causes = populations[0].Layout.Causes;
        string reference = causes.MaxBy(Total)!;
        return CauseList.Of(causes.OrderBy(cause => cause != reference));
    }

    private List<AdditivePopulation> Arrange(TrainingData[] populations)
    {
        var arranged = new List<AdditivePopulation>();
        int stratum = 0;
        int place = StratumCount * BlockSize;
        foreach (TrainingData training in populations)
        {
            AgeGrid ages = training.Layout.Ages;
            int cohorts = Model.CohortTerm ? YearCount + ages[^1].Start - ages.Start : 0;
            string label = populations.Length == 1 ? "" : arranged.Count == 0 ? "female " : "male ";
            arranged.Add(
                new(training, label, [.. Causes.Select(training.Layout.Causes.IndexOf)], stratum, place, cohorts));
            stratum += ages.Count;
            place += cohorts;
        }

        return arranged;
    }

    private void Read(AdditivePopulation population)
    {
        AgeGrid ages = population.Data.Ages;
        CauseSurface[] causes = [.. population.DataCause.Select(c => population.Training.Surfaces[c])];
        ObservedCells += causes.Sum(cause => cause.Cells);
        for (int t = 0, place = 0; t < YearCount; t++)
        {
            for (int a = 0, s = population.FirstStratum; a < ages.Count; a++, s++, place++)
            {
                CohortPlaces[s * YearCount + t] = population.CohortPlace(Years[t] - ages[a].Start);
                for (int k = 0; k < CauseCount; k++)
                {
                    Deaths[Cell(s, t) + k] = causes[k].Deaths[place];
                    Exposure[Cell(s, t) + k] = causes[k].Exposure[place];
                    CauseDeaths[k][t] += causes[k].Deaths[place];
                    CauseExposure[k][t] += causes[k].Exposure[place];
                }
            }
        }
    }

    private bool[] ChooseFactors()
    {
        int[] idiosyncratic = [.. Model.IdiosyncraticCauses.Select(IndexOf)];
        bool[] hasFactor = [.. Causes.Select((_, k) => !idiosyncratic.Contains(k))];
        for (int k = 0; k < CauseCount; k++)
        {
            if (hasFactor[k] && (ObservedYears[k].Length < FewestYears || CauseDeaths[k].Sum() == 0))
            {
                hasFactor[k] = false;
                Notes.Add(new(FitNoteKind.Fallback, Causes[k], "It has no deaths, or under three usable years, so it has no factor."));
            }
        }

        return hasFactor;
    }
}
