namespace Mortality.Models;

/// <summary>The deaths of one or two populations, laid out for the additive model's estimators.</summary>
/// <remarks>
/// A stratum s is one age of one population. Causes k are reordered so that the reference cause is 0. Cells run by cause, then year t,
/// then stratum; one with no weight has deaths and exposure 0. The parameters theta are one block for each stratum,
/// (alpha, beta, u1, v1, u2, v2, ...), and then the cohort terms.
/// </remarks>
internal sealed class AdditivePanel
{
    private readonly bool[] excluded;

    public AdditivePanel(AdditiveModel model, MortalityData[] populations)
    {
        (Model, Years) = (model, populations[0].Years);
        excluded = [.. Years.Select(model.ExcludedYears.Contains)];
        RateTimes = [.. Years.Select(RateTime)];
        WeightTimes = [.. Years.Select(WeightTime)];
        Causes = ReferenceFirst(populations);
        (CauseCount, YearCount, StratumCount) = (Causes.Count, Years.Count, populations.Sum(data => data.Ages.Count));
        Populations = Arrange(populations);
        Size = StratumCount * BlockSize + Populations.Sum(population => population.Cohorts);
        (Deaths, Exposure) = (new double[Cell(StratumCount, 0)], new double[Cell(StratumCount, 0)]);
        CohortPlaces = new int[StratumCount * YearCount];
        (CauseDeaths, CauseExposure) = (ByCauseAndYear(), ByCauseAndYear());
        foreach (AdditivePopulation population in Populations)
        {
            Read(population);
        }

        ObservedYears = [.. CauseExposure.Select(exposure => Enumerable.Range(0, YearCount).Where(t => exposure[t] > 0).ToArray())];
        RequireEnoughYears();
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

    private CauseList ReferenceFirst(MortalityData[] populations)
    {
        double Total(MortalityData data, string cause)
        {
            ReadOnlySpan<double> plane = data.DeathPlane(data.Layout.Causes.IndexOf(cause));
            double sum = 0;
            for (int i = 0; i < plane.Length; i++)
            {
                sum += HasWeight(plane[i], data.ExposureCells[i]) && !excluded[i / data.Ages.Count] ? plane[i] : 0;
            }

            return sum;
        }

        string reference = populations[0].Causes.MaxBy(cause => populations.Sum(data => Total(data, cause)))!;
        return CauseList.Of(populations[0].Causes.OrderBy(cause => cause != reference));
    }

    private static bool HasWeight(double deaths, double exposure) => exposure > 0 && deaths >= 0;

    private List<AdditivePopulation> Arrange(MortalityData[] populations)
    {
        var arranged = new List<AdditivePopulation>();
        int stratum = 0, place = StratumCount * BlockSize;
        foreach (MortalityData data in populations)
        {
            int cohorts = Model.CohortTerm ? YearCount + data.Ages[^1].Start - data.Ages.Start : 0;
            string label = populations.Length == 1 ? "" : arranged.Count == 0 ? "female " : "male ";
            arranged.Add(new(data, label, [.. Causes.Select(data.Layout.Causes.IndexOf)], stratum, place, cohorts));
            (stratum, place) = (stratum + data.Ages.Count, place + cohorts);
        }

        return arranged;
    }

    private void Read(AdditivePopulation population)
    {
        MortalityData data = population.Data;
        int leftOut = 0;
        for (int t = 0; t < YearCount; t++)
        {
            for (int a = 0, s = population.FirstStratum; a < data.Ages.Count; a++, s++)
            {
                CohortPlaces[s * YearCount + t] = population.CohortPlace(Years[t] - data.Ages[a].Start);
                for (int k = 0; k < CauseCount && !excluded[t]; k++)
                {
                    double deaths = data.DeathCells[data.Layout.At(a, t, population.DataCause[k])], exposure = data.ExposureCells[data.Layout.At(a, t)];
                    if (!HasWeight(deaths, exposure))
                    {
                        leftOut++;
                        continue;
                    }

                    (Deaths[Cell(s, t) + k], Exposure[Cell(s, t) + k]) = (deaths, exposure);
                    CauseDeaths[k][t] += deaths;
                    CauseExposure[k][t] += exposure;
                    ObservedCells++;
                }
            }
        }

        if (leftOut > 0)
        {
            Notes.Add(new(FitNoteKind.LeftOut, null, Invariant($"{leftOut} {population.Label}cells are missing or have no exposure, and had no weight.")));
        }
    }

    private void RequireEnoughYears()
    {
        Notes.AddRange(FitNote.OnExcluded(Model.ExcludedYears, Years));
        int usable = ObservedYears.SelectMany(years => years).Distinct().Count();
        if (usable < 3)
        {
            throw new ArgumentException(Invariant($"The data for {Years} has {usable} usable years. The additive model needs three or more."));
        }

        if (!Deaths.Any(deaths => deaths > 0))
        {
            throw new ArgumentException($"The data has no deaths in the usable years of {Years}. Give more years or ages.");
        }
    }

    private bool[] ChooseFactors()
    {
        int[] idiosyncratic = [.. Model.IdiosyncraticCauses.Select(IndexOf)];
        bool[] hasFactor = [.. Causes.Select((_, k) => !idiosyncratic.Contains(k))];
        for (int k = 0; k < CauseCount; k++)
        {
            if (hasFactor[k] && (ObservedYears[k].Length < 3 || CauseDeaths[k].Sum() == 0))
            {
                hasFactor[k] = false;
                Notes.Add(new(FitNoteKind.Fallback, Causes[k], "It has no deaths, or under three usable years, so it has no factor."));
            }
        }

        return hasFactor;
    }
}
