using Mortality.CompetingRisks;
using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>Period life expectancy at one age and in one year under one copula, with and without a scenario.</summary>
/// <param name="Age">The exact age.</param>
/// <param name="Copula">The dependence assumed.</param>
/// <param name="Year">The calendar year.</param>
/// <param name="Central">Life expectancy in years without the scenario.</param>
/// <param name="Shocked">Life expectancy in years with it.</param>
public sealed record DependenceSweepRow(int Age, Copula Copula, int Year, double Central, double Shocked)
{
    /// <summary>What the scenario adds, in months.</summary>
    public double GainInMonths => 12 * (Shocked - Central);
}

/// <summary>How a scenario's effect on life expectancy depends on the copula. See <see cref="LiLuModel.Sweep"/>.</summary>
public sealed class DependenceSweep
{
    private DependenceSweep(Scenario scenario, IEnumerable<DependenceSweepRow> rows, IEnumerable<FitNote> notes, List<MortalityWarning> warnings)
    {
        Scenario = scenario;
        Rows = [.. rows];
        Notes = ValueList.Of(notes);
        Warnings = warnings.Once();
    }

    /// <summary>The scenario.</summary>
    public Scenario Scenario { get; }

    /// <summary>One row for each age, copula and year, in that order.</summary>
    public IReadOnlyList<DependenceSweepRow> Rows { get; }

    /// <summary>The notes of the fits. One that not all of them share names its copula.</summary>
    public IReadOnlyList<FitNote> Notes { get; }

    /// <summary>The warnings of the data, the fits and the scenario that bear on the ages and years of the rows.</summary>
    public IReadOnlyList<MortalityWarning> Warnings { get; }

    /// <summary>The table of Ulcinaite and Tomas: three lines for each age and copula, and a column for each year.</summary>
    public override string ToString()
    {
        var table = new TextTable(
            $"Period life expectancy: {Scenario}", ["age", "dependence", "case", .. Rows.Select(row => Invariant($"{row.Year}")).Distinct()]);
        foreach (DependenceSweepRow[] line in Rows.Chunk(Rows.DistinctBy(row => row.Year).Count()))
        {
            table.Add([line[0].Age, line[0].Copula, "central", .. line.Select(row => Invariant($"{row.Central:F2}"))]);
            table.Add(["", "", "shocked", .. line.Select(row => Invariant($"{row.Shocked:F2}"))]);
            table.Add(["", "", "gain, months", .. line.Select(row => Invariant($"{row.GainInMonths:0.0;-0.0;0.0}"))]);
        }

        return table.ToString([.. Warnings.Lines(), .. Notes.Where(note => note.Kind != FitNoteKind.Warning).Select(note => note.ToString())]);
    }

    internal static DependenceSweep Run(
        LiLuModel[] models, MortalityData data, Scenario scenario, int[] years, int[] ages, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        if (models.Length == 0 || ages.Length == 0 || !years.Any(year => year > data.Years.Last))
        {
            throw new ArgumentException(Invariant($"A sweep needs at least one copula, one age and one year after {data.Years.Last}."));
        }

        Array.ForEach(ages, age => data.Ages.IndexOf(age));
        var rows = new List<DependenceSweepRow>();
        var notes = new List<IReadOnlyList<FitNote>>();
        var warnings = new List<MortalityWarning>();
        foreach (LiLuModel model in models)
        {
            LiLuFit fit = model.Fit(data, null, cancellationToken);
            int horizon = years.Max() - data.Years.Last;
            MortalityRates central = data.Rates.FollowedBy(fit.Forecast(horizon)), shocked = data.Rates.FollowedBy(fit.Forecast(horizon, scenario));
            rows.AddRange(ages.SelectMany(age => years.Select(year => new DependenceSweepRow(
                age, model.Copula, year, central.PeriodTable(year).LifeExpectancy(age), shocked.PeriodTable(year).LifeExpectancy(age)))));
            warnings.AddRange(years.SelectMany(year => shocked.Warnings.BearingOn(ages.Min(), null, new(year, year))));
            notes.Add(fit.Notes);
            progress?.Report((double)notes.Count / models.Length);
        }

        return new(scenario, rows.OrderBy(row => Array.IndexOf(ages, row.Age)), notes.SelectMany((ofFit, i) => ofFit.Select(note =>
            notes.TrueForAll(other => other.Contains(note)) ? note : note with { Text = $"{note.Text} ({models[i].Copula})" })).Distinct(), warnings);
    }
}
