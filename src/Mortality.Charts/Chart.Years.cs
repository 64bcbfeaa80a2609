namespace Mortality.Charts;

public static partial class Chart
{
    /// <summary>Period life expectancy by year, one line for each named set of rates: a comparison of scenarios or models.</summary>
    /// <param name="age">The exact age.</param>
    /// <param name="lines">Up to 28 sets of rates, which may cover different years. The first is drawn in solid black, which suits the observed rates.</param>
    /// <param name="options">Size, title and caption.</param>
    /// <param name="convention">Constant force by default.</param>
    /// <remarks>A year with a missing rate, or with no deaths in the open group, is a gap, and a note names it.</remarks>
    /// <exception cref="InvalidOperationException">The last age group is closed, so there is no life expectancy.</exception>
    public static string LifeExpectancy(
        int age, IEnumerable<(string Name, MortalityRates Rates)> lines, ChartOptions? options = null, LifeTableConvention? convention = null)
    {
        ArgumentNullException.ThrowIfNull(lines);
        (string Name, MortalityRates Rates)[] all = [.. lines];
        var figure = new Figure(ExpectancyTitle(age), options);
        var panel = new Panel();
        foreach (((string name, MortalityRates rates), Pen pen) in all.Zip(Palette.Pens(all.Length, nameof(lines))))
        {
            if (name is null || rates is null)
            {
                throw new ArgumentException($"The line \"{name}\" has a null name or null rates. Give both for every line.", nameof(lines));
            }

            figure.Legend.Add(name, pen);
            panel.Line(ByYear(PeriodTables(figure, name, rates, age, convention), table => table.LifeExpectancy(age)), pen);
        }

        return figure.ToSvg(new PanelGrid(YearLabel, ExpectancyLabel(age), [panel]));
    }

    /// <summary>The probability of dying of each cause in the end, on each year's period table: one panel for each cause, each on its own scale from 0.</summary>
    /// <param name="observed">The past rates.</param>
    /// <param name="forecast">Rates with the same causes, drawn dashed; null for the past alone.</param>
    /// <param name="options">Size, title and caption.</param>
    /// <param name="age">The exact age of the life; by default the youngest that both sets of rates cover.</param>
    /// <param name="causes">The causes to draw, in order; all by default.</param>
    /// <param name="convention">Constant force by default.</param>
    /// <remarks>A year with a missing rate, or with no deaths in the open group, is a gap, and a note names it.</remarks>
    /// <exception cref="InvalidOperationException">The last age group is closed, so there is no lifetime probability.</exception>
    public static string LifetimeProbability(
        MortalityRates observed, MortalityRates? forecast = null, ChartOptions? options = null,
        int? age = null, IEnumerable<string>? causes = null, LifeTableConvention? convention = null)
    {
        ArgumentNullException.ThrowIfNull(observed);
        int from = age ?? Math.Max(observed.Ages.Start, forecast?.Ages.Start ?? 0);
        string[] chosen = Choose(observed.Causes, causes);
        var figure = new Figure($"Lifetime probability of dying of each cause, from {AgeName(from)}", options);
        Panel[] panels = [.. chosen.Select(cause => new Panel(CauseTitle(cause)).Reaching(0))];
        (string Name, MortalityRates Rates)[] lines = forecast is null ? [("observed", observed)] : [("observed", observed), ("forecast", forecast)];
        foreach (((string name, MortalityRates rates), Pen pen) in lines.Zip(Palette.Pens(lines.Length, nameof(forecast))))
        {
            figure.Legend.Add(name, pen);
            (int Year, LifeTable? Table)[] tables = PeriodTables(figure, name, rates, from, convention);
            foreach ((string cause, Panel panel) in chosen.Zip(panels))
            {
                panel.Line(ByYear(tables, table => 100 * table.LifetimeProbability(cause, from)), pen);
            }
        }

        figure.Note("Each panel has its own vertical scale.", panels.Length > 1);
        return figure.ToSvg(new PanelGrid(YearLabel, "Lifetime probability, %", panels));
    }

    private static string AgeName(int age) => age == 0 ? "birth" : Invariant($"age {age}");

    private static string ExpectancyTitle(int age) => $"Period life expectancy at {AgeName(age)}";

    private static string ExpectancyLabel(int age) => $"Life expectancy at {AgeName(age)}, years";

    private static IEnumerable<(double X, double Y)> ByYear((int Year, LifeTable? Table)[] tables, Func<LifeTable, double> value) =>
        tables.Select(row => ((double)row.Year, row.Table is null ? double.NaN : value(row.Table)));

    /// <summary>Each year's table, or null where the year has none that reaches the end of life. The figure gets a note of those years, and the warnings from that age on.</summary>
    private static (int Year, LifeTable? Table)[] PeriodTables(
        Figure figure, string name, MortalityRates rates, int age, LifeTableConvention? convention)
    {
        figure.Warn(rates.Warnings.Where(warning => warning.BearsOnAges(age, null)));
        (int Year, LifeTable? Table)[] tables =
            [.. rates.Years.Select(year => (year, rates.Ages.All(group => rates.HasRate(group.Start, year)) ? rates.PeriodTable(year, convention) : null))];
        int[] missing = [.. tables.Where(row => row.Table is null).Select(row => row.Year)];
        int[] endless = [.. tables.Where(row => rates.Ages.IsOpen && row.Table is { IsComplete: false }).Select(row => row.Year)];
        figure.Note($"Gaps in {name}: rates are missing in {Runs(missing)}.", missing.Length > 0);
        figure.Note($"Gaps in {name}: nobody dies at {rates.Ages[^1]} in {Runs(endless)}.", endless.Length > 0);
        return [.. tables.Select(row => (row.Year, endless.Contains(row.Year) ? null : row.Table))];
    }
}
