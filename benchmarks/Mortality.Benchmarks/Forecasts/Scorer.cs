using Mortality.Models;
using Mortality.Validation;

namespace Mortality.Benchmarks.Forecasts;

/// <summary>Scores one model on one population from every origin.</summary>
/// <remarks>It uses only the API of the first release, so that the same code scores that release.</remarks>
internal sealed class Scorer(IMortalityModel model, Population population)
{
    private const int Paths = 99;
    private const int LargeCell = 200;
    private const int PensionAge = 65;
    private const int OldestPensioner = 85;
    private const int PaymentYears = 45;
    private const double Interest = 0.02;

    private readonly Dictionary<int, IFittedModel> fits = [];

    public IEnumerable<Measurement> All() => [.. Cells(), .. LifeExpectancies(), .. Revisions(), .. Pandemic()];

    /// <summary>The errors in deaths by cause, age and year over the ten years after each origin.</summary>
    public IEnumerable<Measurement> Cells(int paths = Paths) => population.IsByCause
        ? population.Origins(fewestYearsFitted: 10).SelectMany(origin => Cells(origin, "", paths))
        : [];

    /// <summary>The same from the last origin alone.</summary>
    public IEnumerable<Measurement> LastTenYears() => Cells(population.Data.Years.Last - 10, "", Paths);

    /// <summary>The same for ten years that end in or after the pandemic, where the data has them.</summary>
    private IEnumerable<Measurement> Pandemic() =>
        population.IsByCause && population.Whole.Years.Last > Population.LastCalmYear
            ? Cells(population.Whole.Years.Last - 10, "pandemic ", Paths)
            : [];

    private IEnumerable<Measurement> Cells(int origin, string prefix, int paths)
    {
        ModelScores scores = Run(new Fitted(FitAt(origin), rates => rates), population.Whole, origin, 10, paths);
        (string Name, double? Value)[] measures =
        [
            ("misallocated", scores.Overall.Misallocated),
            ("misallocated in year 10", scores.AtHorizon(10).Misallocated),
            ("bias", scores.Overall.Bias),
            ("bias in year 10", scores.AtHorizon(10).Bias),
            ("coverage", scores.Overall.Coverage),
            ("coverage in year 1", scores.AtHorizon(1).Coverage),
            ("coverage in year 10", scores.AtHorizon(10).Coverage),
            ("interval score", scores.Overall.IntervalScore),
        ];
        return measures
            .Where(measure => measure.Value.HasValue)
            .Select(measure => Measured(origin, prefix + measure.Name, measure.Value!.Value));
    }

    /// <summary>Forecast less observed period life expectancy at 65, and whether its interval held it.</summary>
    public IEnumerable<Measurement> LifeExpectancies()
    {
        int oldest = population.Data.Ages[^1].Start;
        MortalityData pensioners = population.Data.SelectAges(PensionAge, oldest).GroupCauses(CauseGrouping.AllCauses);
        foreach (int origin in population.Origins(fewestYearsFitted: population.IsByCause ? 10 : 20))
        {
            var fit = new Fitted(
                FitAt(origin), rates => rates.SelectAges(PensionAge, oldest).GroupCauses(CauseGrouping.AllCauses));
            int horizon = Math.Min(30, (pensioners.Years.Last - origin) / 10 * 10);
            ModelScores scores = Run(fit, pensioners, origin, horizon, Paths);
            for (int ahead = 10; ahead <= horizon; ahead += 10)
            {
                if (scores.AtHorizon(ahead).LifeExpectancyCoverage is double covered)
                {
                    double forecast = scores.Runs[0].Forecast!.PeriodTable(origin + ahead).LifeExpectancy(PensionAge);
                    double observed = pensioners.Rates.PeriodTable(origin + ahead).LifeExpectancy(PensionAge);
                    yield return Measured(origin, Invariant($"e65 error {ahead}"), forecast - observed);
                    yield return Measured(origin, Invariant($"e65 coverage {ahead}"), covered);
                }
            }
        }
    }

    /// <summary>
    /// The relative change in the provisions of the same pensioners at the same date when the fit gains one year:
    /// over the last 10 years by cause, and the last 30 for all causes.
    /// </summary>
    private IEnumerable<Measurement> Revisions()
    {
        YearRange years = population.Data.Years;
        int first = Math.Max(years.Last - (population.IsByCause ? 10 : 30), years.First + 14);
        for (int origin = first; origin < years.Last; origin++)
        {
            double before = Provisions(FitAt(origin).Forecast(PaymentYears + 1), origin + 2);
            double after = Provisions(FitAt(origin + 1).Forecast(PaymentYears), origin + 2);
            yield return Measured(origin, "revision", after / before - 1);
        }
    }

    /// <summary>
    /// The value at the start of <paramref name="year"/> of 1 a year in arrears to ages 65, 70, ..., 85.
    /// </summary>
    private static double Provisions(MortalityRates rates, int year)
    {
        double value = 0;
        for (int age = PensionAge; age <= OldestPensioner; age += 5)
        {
            double payment = 1;
            for (int t = 0; age + t < PensionAge + PaymentYears; t++)
            {
                int group = rates.Ages[rates.Ages.IndexOf(age + t)].Start;
                payment *= Math.Exp(-rates.Rate(group, year + t)) / (1 + Interest);
                value += payment;
            }
        }

        return value;
    }

    private static ModelScores Run(Fitted fit, MortalityData data, int origin, int horizon, int paths)
    {
        // The fit is already made, so the window serves only the backtest's own rival, which is not used.
        var backtest = new Backtest
        {
            Origins = [origin],
            Window = 1,
            Horizon = horizon,
            Paths = paths,
            CoverageMinimumDeaths = LargeCell,
        };
        return backtest.Run(data, [fit]).Models[0];
    }

    private IFittedModel FitAt(int origin)
    {
        if (!fits.TryGetValue(origin, out IFittedModel? fit))
        {
            fit = fits[origin] = model.Fit(population.UpTo(origin));
        }

        return fit;
    }

    private Measurement Measured(int origin, string measure, double value) =>
        new(population.Country, population.Sex, population.IsByCause, origin, measure, value);

    /// <summary>A fit that is already made, as a model, with its rates seen through <paramref name="view"/>.</summary>
    private sealed class Fitted(IFittedModel fit, Func<MortalityRates, MortalityRates> view) : IMortalityModel,
        IFittedModel
    {
        public string Name => fit.Name;

        public MortalityRates FittedRates => view(fit.FittedRates);

        public IReadOnlyList<FitNote> Notes => fit.Notes;

        public IFittedModel Fit(MortalityData data, IProgress<double>? progress, CancellationToken cancellationToken) =>
            this;

        public MortalityRates Forecast(int years) => view(fit.Forecast(years));

        public IEnumerable<MortalityRates> Simulate(int years, int paths, int seed) =>
            fit.Simulate(years, paths, seed).Select(view);
    }
}
