using Mortality.Valuation;

namespace Study;

/// <summary>The order of the report, and which of its parts can be worked out side by side.</summary>
internal static class Analysis
{
    public static Report Run(StudyInputs inputs, Action<string> progress)
    {
        var report = new Report([.. inputs.Populations.Select(population => population.Source.Info)], progress);

        // The insurer's own figures come first in the report, though they are worked out last.
        Section provisions = report.Begin("Provisions"), capital = report.Begin("Capital");
        Section[] experience =
            [.. inputs.Populations.Select(population => report.Begin("Experience and basis", population))];
        PopulationStudy[] studies =
            [.. inputs.Populations.Select(population => new PopulationStudy(report, inputs, population))];
        Section assumptions = report.Begin("Assumptions");
        RunSection.Add(report.Begin("Run record"), inputs);

        Concurrently.Run(studies.SelectMany(study => study.FirstJobs()));
        List<Action> jobs = [.. studies.SelectMany(study => study.JobsOnForecasts())];
        if (inputs.HasInsurer)
        {
            Basis[] bases = [.. studies.Select(study => new Basis(inputs, study.Population, study.Forecasts.Chosen))];
            foreach ((Basis one, Section section) in bases.Zip(experience))
            {
                jobs.Add(() => ExperienceSection.Add(section, inputs, one));
            }

            if (inputs.Portfolio is not null)
            {
                ValuationBasis basis = ProvisionSection.Add(provisions, inputs, bases);
                string cause = bases[0].Rates.Causes is [string only] ? only : studies[0].Cause;
                jobs.Add(() => ProvisionSection.AddScenarios(provisions, inputs, basis, cause));
                Forecasts[] forecasts = [.. studies.Select(study => study.Forecasts)];
                jobs.Add(() => CapitalSection.Add(capital, inputs, basis, bases, forecasts));
            }
        }

        Concurrently.Run(jobs);
        assumptions.Add(new Bullets([.. report.Assumptions]));
        return report;
    }

    /// <summary>The sections on one population.</summary>
    private sealed class PopulationStudy
    {
        private readonly StudyInputs inputs;
        private readonly Section data, models, backtest, diagnostics, scenarios, illustration;

        public PopulationStudy(Report report, StudyInputs inputs, Population population)
        {
            this.inputs = inputs;
            Population = population;
            data = report.Begin("Data", population);
            models = report.Begin("Models and backtest", population);
            backtest = report.Begin("Models and backtest", population);
            diagnostics = report.Begin("Models and backtest", population);
            scenarios = report.Begin("Scenarios", population);
            illustration = report.Begin(inputs.Portfolio is null ? "Capital" : "An illustrative term book", population);
            Forecasts = new(population, inputs.Options);

            // The largest cause that is a disease and not a remainder.
            string[] ranking = DataSection.Add(data, population);
            Cause =
                ranking.FirstOrDefault(name => !name.Contains("other", StringComparison.OrdinalIgnoreCase), ranking[0]);
        }

        public Population Population { get; }

        public Forecasts Forecasts { get; }

        public string Cause { get; }

        public Action[] FirstJobs() =>
        [
            () => Forecasts.Fit(models),
            () => BacktestSection.Add(backtest, Population.Data, inputs.Options),
            () => IllustrationSection.Add(illustration, inputs, Population, Cause),
        ];

        public Action[] JobsOnForecasts()
        {
            if (Forecasts.Fits.Count == 0)
            {
                backtest.Clear();
                illustration.Clear();
                models.Find("No model could be fitted, so there are no forecasts, scenarios or capital figures.");
                return [() => DataSection.AddCharts(data, Population)];
            }

            return
            [
                () => ModelSection.Add(models, Population, Forecasts, data),
                () => DataSection.AddCharts(data, Population),
                () => ModelSection.AddDiagnostics(diagnostics, Forecasts),
                () => ScenarioSection.Add(scenarios, inputs, Population, Forecasts, Cause),
            ];
        }
    }
}
