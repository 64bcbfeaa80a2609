namespace Mortality.Valuation;

/// <summary>One life's yearly probabilities and discount factors, and the backward recursions for the moments of its payments.</summary>
/// <remarks>
/// Every value is conditional on being alive, so ages that few reach keep their digits. Once the open group and the ultimate forward rate are reached,
/// each year is like the next, and a payment for life is the fixed point of the recursion: nothing is cut off.
/// </remarks>
internal sealed class Cohort
{
    private readonly double[] survival, deaths, causeDeaths;
    private readonly YieldCurve interest;

    public Cohort(LifeTable table, YieldCurve interest)
    {
        (Table, this.interest) = (table, interest);
        int age = table.Ages.Start, causes = table.Causes.Count;
        AgeGrid finest = (table.Detail ?? table).Ages;
        int years = (finest.End ?? finest[^1].Start + 1) - age;
        (survival, deaths, causeDeaths) = (new double[years], new double[years], new double[years * causes]);
        for (int k = 0; k < years; k++)
        {
            (survival[k], deaths[k]) = (table.Survival(age + k, age + k + 1), table.DeathProbability(age + k, age + k + 1));
            int group = table.Ages.IndexOf(age + k);
            for (int c = 0; c < causes; c++)
            {
                causeDeaths[c * years + k] = table.Detail is null
                    ? deaths[k] * table.Share(group, c)
                    : table.DeathProbability(age + k, age + k + 1, table.Causes[c]);
            }
        }
    }

    public LifeTable Table { get; }

    /// <summary>The first year that is like all later ones, for a table with an open group.</summary>
    private int Settled => Math.Max(survival.Length - 1, interest.Length);

    /// <summary>The probability of dying of a cause in the first year.</summary>
    public double FirstYearDeaths(string cause) => Deaths(cause)[0];

    /// <summary>The value of a flow at the start of a year, for a life that is then alive, before any payment in advance.</summary>
    public double Mean(Flow flow, int time)
    {
        ReadOnlySpan<double> covered = Deaths(flow.Cause);
        int last = Math.Max(time, flow.Horizon ?? Math.Max(Settled, flow.From));
        double value = flow.To is null ? Step(flow, covered, last, 0) / Gap(last, power: 1) : flow.Pays(FlowKind.InAdvance, last);
        for (int year = last - 1; year >= time; year--)
        {
            value = Step(flow, covered, year, value);
        }

        return value;
    }

    /// <summary>The covariance of two present values. By Hattendorff's theorem it is a sum over years, in which no large terms cancel.</summary>
    public double Covariance((Flow Flow, double Amount)[] first, (Flow Flow, double Amount)[] second)
    {
        Flow[] flows = [.. first.Concat(second).Select(item => item.Flow)];
        bool forLife = Array.Exists(flows, flow => flow.To is null);
        int last = forLife ? Math.Max(Settled, flows.Max(flow => flow.To ?? flow.From)) : flows.Max(flow => flow.Horizon) ?? 0;
        double sum = forLife ? Math.Pow(interest.YearFactor(last), 2) * YearCovariance(first, second, last) / Gap(last, power: 2) : 0;
        for (int year = last - 1; year >= 0; year--)
        {
            sum = Math.Pow(interest.YearFactor(year), 2) * (YearCovariance(first, second, year) + survival[Row(year)] * sum);
        }

        return sum;
    }

    /// <summary>What a flow pays at the end of a year for a death from one cause in it.</summary>
    public static double OnDeath(Flow flow, int year, string cause) =>
        flow.Cause is null || flow.Cause.Equals(cause, StringComparison.OrdinalIgnoreCase) ? flow.Pays(FlowKind.OnDeath, year) : 0;

    /// <summary>What a flow pays and is still worth at the end of a year, for a life that survives it.</summary>
    public double OnSurvival(Flow flow, int year) => flow.Pays(FlowKind.InArrears, year) + Mean(flow, year + 1);

    private int Row(int year) => Math.Min(year, survival.Length - 1);

    private ReadOnlySpan<double> Deaths(string? cause) =>
        cause is null ? deaths : causeDeaths.AsSpan(Table.CauseList.IndexOf(cause) * deaths.Length, deaths.Length);

    private double Step(Flow flow, ReadOnlySpan<double> covered, int year, double next) => flow.Pays(FlowKind.InAdvance, year) + interest.YearFactor(year)
        * (covered[Row(year)] * flow.Pays(FlowKind.OnDeath, year) + survival[Row(year)] * (flow.Pays(FlowKind.InArrears, year) + next));

    /// <summary>1 - p v^power in a settled year, which must be positive for that moment to exist.</summary>
    private double Gap(int year, int power)
    {
        double v = Math.Pow(interest.YearFactor(year), power), gap = 1 - v + v * deaths[^1];
        return gap > 0 ? gap : throw new ArgumentException(
            Invariant($"The {(power == 1 ? "value" : "variance")} of a contract for life is infinite: in the open age group {deaths[^1]:G3} of the lives die each ")
            + Invariant($"year, and interest is {1 / interest.YearFactor(year) - 1:G3}. Use CloseWithKannisto or a higher rate, or give the contract a term."));
    }

    private double YearCovariance((Flow Flow, double Amount)[] first, (Flow Flow, double Amount)[] second, int year)
    {
        double[] chances = [.. Table.Causes.Select(cause => Deaths(cause)[Row(year)]), survival[Row(year)]];
        double[] Deviations((Flow Flow, double Amount)[] items)
        {
            double alive = items.Sum(item => item.Amount * OnSurvival(item.Flow, year));
            double[] atRisk = [.. Table.Causes.Select(cause => items.Sum(item => item.Amount * OnDeath(item.Flow, year, cause)) - alive), 0];
            double mean = atRisk.Zip(chances, (amount, chance) => amount * chance).Sum();
            return Array.ConvertAll(atRisk, amount => amount - mean);
        }

        return chances.Zip(Deviations(first), Deviations(second)).Sum(outcome => outcome.First * outcome.Second * outcome.Third);
    }
}
