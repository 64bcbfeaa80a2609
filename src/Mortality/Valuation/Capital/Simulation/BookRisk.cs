using Mortality.Numerics;

namespace Mortality.Valuation;

/// <summary>The lives of one sex and whole age, whose chances of death move together.</summary>
internal sealed class AgeClass(Sex? sex, int age, int causes)
{
    public Sex? Sex => sex;

    public int Age => age;

    public double Lives { get; set; }

    /// <summary>By cause, the sum of chance times sum at risk: what doubling that cause's chance would cost.</summary>
    public double[] Strain { get; } = new double[causes];

    /// <summary>By cause, the sum of chance times the square of the sum at risk.</summary>
    public double[] Variance { get; } = new double[causes];

    /// <summary>What it would cost if a pandemic took every life that would otherwise survive the year.</summary>
    public double PandemicStrain { get; set; }
}

/// <summary>A book's sums at risk next year, on its opening basis, gathered so that a path costs little.</summary>
internal sealed class BookRisk
{
    private readonly ValuationBasis opening;
    private readonly Pandemic? pandemic;
    private readonly List<AgeClass> classes = [];
    private readonly Dictionary<(Sex?, int), int> places = [];

    /// <summary>The place of each cause in the men's rates.</summary>
    private readonly int[] menOrder;

    /// <summary>By class: the chance of each cause, their sum, and the rate that an average pandemic adds.</summary>
    private readonly double[][] chances;
    private readonly double[] totals, extraRates;

    public BookRisk(Portfolio portfolio, ValuationBasis basis, Pandemic? pandemic)
    {
        opening = basis;
        this.pandemic = pandemic;
        Causes = basis.RatesOf(Sex.Female).Layout.Causes;
        var lives = new List<Lives>();
        foreach (GroupYear year in portfolio.NextYear(basis.MapRates((rates, _) => InOrder(rates))))
        {
            Add(year, lives);
        }

        menOrder = [.. Causes.Select(basis.RatesOf(Sex.Male).Layout.Causes.IndexOf)];
        Deaths = new(lives, classes.Count);
        chances = [.. classes.Select(group => Chances(basis, group, level: 1))];
        totals = Array.ConvertAll(chances, byCause => byCause.Sum());
        extraRates = [.. classes
            .Select(group => pandemic?.ExtraRate(group.Age, Rates(basis, group, out _).Sum()) ?? 0)];
    }

    /// <summary>The causes of the basis.</summary>
    public CauseList Causes { get; }

    public IReadOnlyList<AgeClass> Classes => classes;

    public RandomDeaths Deaths { get; }

    /// <summary>For each class, its chance of death on <paramref name="basis"/> over that on the opening one.</summary>
    public double[] Ratios(ValuationBasis basis) =>
        [.. classes.Select((group, i) => totals[i] > 0 ? Chances(basis, group, level: 1).Sum() / totals[i] : 1)];

    /// <summary>
    /// The expected loss from next year's rates on <paramref name="basis"/>, with its <paramref name="level"/> taken
    /// out.
    /// </summary>
    public double LossFromRates(ValuationBasis basis, double level)
    {
        double loss = 0;
        foreach ((AgeClass group, double[] before) in classes.Zip(chances))
        {
            double[] after = Chances(basis, group, level);
            for (int c = 0; c < before.Length; c++)
            {
                loss += before[c] > 0 ? group.Strain[c] * (after[c] / before[c] - 1) : 0;
            }
        }

        return loss;
    }

    /// <summary>
    /// The expected loss from a pandemic, which takes the part 1 - exp(-extra rate) of the year's survivors.
    /// </summary>
    /// <param name="severity">Its size over the average.</param>
    /// <param name="ratios">The <see cref="Ratios"/> of the year without it; null for the opening basis.</param>
    public double PandemicLoss(double severity, double[]? ratios = null)
    {
        double loss = 0;
        for (int i = 0; i < classes.Count; i++)
        {
            double survivors = totals[i] < 1 ? (1 - totals[i] * (ratios?[i] ?? 1)) / (1 - totals[i]) : 0;
            loss += classes[i].PandemicStrain * survivors * Taken(severity, i);
        }

        return loss;
    }

    /// <summary>What <see cref="Ratios"/> become in a pandemic.</summary>
    public double[] InPandemic(double severity, double[] ratios) =>
        [.. ratios.Select((ratio, i) => totals[i] > 0 ? ratio + (1 / totals[i] - ratio) * Taken(severity, i) : ratio)];

    /// <summary>The expected loss from an average pandemic on one life's year, for all the lives of a policy.</summary>
    public double PandemicLoss(GroupYear year, int member) =>
        PandemicStrain(year, member) * Taken(1, places[KeyOf(year)]);

    /// <summary>
    /// The book's lives over the population's exposure, averaged over its age groups by their random deaths' variance.
    /// </summary>
    public double ShareOfPopulation(MortalityData data, int year)
    {
        double weighted = 0;
        foreach (IGrouping<int, AgeClass> group
            in classes.GroupBy(lives => RateChanges.NearestGroup(data.Ages, lives.Age)))
        {
            double share = group.Sum(lives => lives.Lives) / data.Exposure(data.Ages[group.Key].Start, year);
            weighted += share * group.Sum(lives => lives.Variance.Sum());
        }

        double variance = classes.Sum(lives => lives.Variance.Sum());
        return variance > 0 ? weighted / variance : 1;
    }

    private MortalityRates InOrder(MortalityRates rates) => rates.Layout.Causes.SameNamesAs(Causes)
        ? RateChanges.InOrderOf(Causes, rates)
        : throw new ArgumentException(
            $"The women's rates have the causes {Causes}, and the men's {rates.Layout.Causes}. Give both the same.");

    private double Taken(double severity, int i) => -Accurate.ExpM1(-severity * extraRates[i]);

    private (Sex? Sex, int Age) KeyOf(GroupYear year) =>
        (opening.IsBySex ? year.Life.Sex : null, (int)year.Life.RatedAge);

    private double PandemicStrain(GroupYear year, int member)
    {
        double[] atRisk = pandemic?.Cause is string cause && Causes.Has(cause)
            ? year.AtRisk[Causes.IndexOf(cause)]
            : year.AtRiskWithoutRiders;
        return year.Group.Lives(member) * (1 - year.Deaths.Sum()) * year.Group.PerLife(member, atRisk);
    }

    private void Add(GroupYear year, List<Lives> book)
    {
        (Sex? sex, int age) = KeyOf(year);
        if (places.TryAdd((sex, age), classes.Count))
        {
            classes.Add(new(sex, age, Causes.Count));
        }

        int place = places[(sex, age)];
        AgeClass group = classes[place];
        var claims = new Dictionary<double, double>();
        for (int member = 0; member < year.Group.Size; member++)
        {
            double count = year.Group.Lives(member);
            group.Lives += count;
            group.PandemicStrain += pandemic is null ? 0 : PandemicStrain(year, member);
            claims.Clear();
            for (int c = 0; c < year.Deaths.Length; c++)
            {
                double amount = year.Group.PerLife(member, year.AtRisk[c]);
                double chance = year.Deaths[c];
                group.Strain[c] += count * chance * amount;
                group.Variance[c] += count * chance * amount * amount;
                if (count * chance > 0 && amount != 0)
                {
                    claims[amount] = claims.GetValueOrDefault(amount) + chance;
                }
            }

            if (claims.Count > 0)
            {
                book.Add(new(place, count, [.. claims.Select(claim => (claim.Value, claim.Key))]));
            }
        }
    }

    /// <summary>A class's rate for each cause in the valuation year.</summary>
    private double[] Rates(ValuationBasis basis, AgeClass group, out RateForm form)
    {
        MortalityRates rates = basis.RatesOf(group.Sex);
        int place = rates.Layout.At(RateChanges.NearestGroup(rates.Ages, group.Age), rates.Years.IndexOf(basis.Year));
        form = rates.FormAt(place);
        var byCause = new double[rates.Causes.Count];
        for (int c = 0; c < byCause.Length; c++)
        {
            byCause[c] = rates.RateCells[place + rates.Layout.PlaneSize * (group.Sex == Sex.Male ? menOrder[c] : c)];
        }

        return byCause;
    }

    /// <summary>
    /// q(c) = (1 - exp(-m)) m(c) / m. Only ratios of these are used, which loadings and conventions hardly change.
    /// </summary>
    private double[] Chances(ValuationBasis basis, AgeClass group, double level)
    {
        double[] rates = Rates(basis, group, out RateForm form);
        double total = rates.Sum();
        double dying = form == RateForm.CertainDeath ? 1 : -Accurate.ExpM1(-total / level);
        return Array.ConvertAll(rates, rate => total > 0 ? dying * rate / total : 0);
    }
}
