using OxyPlot;

namespace Mortality.Charts;

public static partial class Chart
{
    /// <summary>Death rates by age on a log scale: one panel for each cause, all on the same scale, and one line for each year.</summary>
    /// <param name="rates">Observed, fitted or forecast rates.</param>
    /// <param name="options">Size, title and caption.</param>
    /// <param name="years">Up to 28 years; the first and the last by default.</param>
    /// <param name="causes">The causes to draw, in order; by default every cause, after a panel for their total.</param>
    /// <remarks>A group is drawn at its middle age. Rates that are 0 or missing are gaps, and a note counts them.</remarks>
    public static string RatesByAge(MortalityRates rates, ChartOptions? options = null, IEnumerable<int>? years = null, IEnumerable<string>? causes = null)
    {
        ArgumentNullException.ThrowIfNull(rates);
        int[] shown = [.. (years ?? [rates.Years.First, rates.Years.Last]).Distinct()];
        Pen[] pens = [.. Enumerable.Reverse(Palette.Pens(shown.Length, nameof(years)))];
        string[] chosen = Choose(rates.Causes, causes);
        string when = shown is [var one, var other] ? Invariant($"{one} and {other}") : Runs(shown);
        var figure = new Figure($"Death rates by age{(rates.Causes.Count > 1 ? " and cause" : "")}, {when}", options);
        foreach ((int year, Pen pen) in shown.Zip(pens))
        {
            figure.Legend.Add(Invariant($"{year}"), pen);
        }

        Panel Draw(string title, Func<int, int, double> rate) => shown.Zip(pens).Aggregate(new Panel(title).StartingAt(rates.Ages.Start), (panel, line) =>
            panel.Line(ByAge(rates.Ages, age => rate(age, line.First) is > 0 and var m ? Math.Log10(m) + 5 : double.NaN), line.Second));
        double Rate(int age, int year, string cause) => rates.HasRate(age, year, cause) ? rates.Rate(age, year, cause) : double.NaN;

        List<Panel> panels = [.. chosen.Select(cause => Draw(CauseTitle(cause), (age, year) => Rate(age, year, cause)))];
        if (causes is null && chosen.Length > 1)
        {
            panels.Insert(0, Draw("all causes", (age, year) => chosen.Sum(cause => Rate(age, year, cause))));
        }

        figure.Warn(rates.Warnings.Where(warning => shown.Any(year => warning.BearsOnYears(year, year))));
        double[] cells = [.. from cause in chosen from year in shown from ages in rates.Ages select Rate(ages.Start, year, cause)];
        int zeros = cells.Count(rate => rate == 0), missing = cells.Count(double.IsNaN);
        figure.Note(Invariant($"Rates of 0 have no place on a log scale and are left as gaps: {zeros:N0} of {cells.Length:N0}."), zeros > 0);
        figure.Note(Invariant($"Missing rates are left as gaps: {missing:N0} of {cells.Length:N0}."), missing > 0);
        return figure.ToSvg(new PanelGrid(AgeLabel, "Deaths per 100,000 person-years (log scale)", panels) { YKind = ScaleKind.Log, SharedY = true });
    }

    /// <summary>A life table's deaths by age, stacked by cause. Heights are per year of age, so areas are probabilities whatever the widths of the groups.</summary>
    /// <param name="table">A period or cohort table.</param>
    /// <param name="options">Size, title and caption.</param>
    /// <param name="causes">Up to nine causes to colour, from the bottom; the nine largest by default. The others share one grey layer, and a note lists them.</param>
    /// <remarks>An open group is drawn twice as wide as its life expectancy, which keeps its area and its mean age at death.</remarks>
    public static string DeathDensity(LifeTable table, ChartOptions? options = null, IEnumerable<string>? causes = null)
    {
        ArgumentNullException.ThrowIfNull(table);
        double Share(string cause) => table.Ages.Sum(group => table.DeathDensity(group.Start, cause));
        string Named(string cause) => Invariant($"{CauseTitle(cause)} ({100 * Share(cause):0.0}%)");

        string[] ranked = [.. table.Causes.OrderByDescending(Share)];
        string[] chosen = Choose(table.Causes, causes ?? ranked.Take(Palette.Fills.Length)), rest = [.. ranked.Except(chosen)];
        if (chosen.Length > Palette.Fills.Length)
        {
            throw new ArgumentException(Invariant($"There are {chosen.Length} causes to colour. Name at most {Palette.Fills.Length}, or group them."), nameof(causes));
        }

        List<(string Name, string[] Causes, OxyColor Fill)> layers = [.. chosen.Select((cause, i) => (Named(cause), new[] { cause }, Palette.Fills[i]))];
        if (rest.Length > 0)
        {
            layers.Add((rest is [var only] ? Named(only) : Invariant($"{rest.Length} more causes ({100 * rest.Sum(Share):0.0}%)"), rest, OxyColor.Parse("#CCCCCC")));
        }

        var figure = new Figure(table.Causes.Count > 1 ? "Deaths by age and cause" : "Deaths by age", options);
        figure.Warn(table.Warnings);
        layers.ForEach(layer => figure.Legend.Add(layer.Name, layer.Fill));
        AgeGroup last = table.Ages[^1];
        double end = last.End ?? (table.IsComplete ? last.Start + 2 * table.LifeExpectancy(last.Start) : DrawnEnd(table.Ages, last));

        // Each layer is drawn from the axis, the tallest first, so that no seam shows between them.
        var panel = new Panel();
        for (int top = layers.Count; top > 0; top--)
        {
            string[] below = [.. layers.Take(top).SelectMany(layer => layer.Causes)];
            panel.Band(Steps(table.Ages.Select(group => ((double)group.Start, group.End ?? end,
                100 * below.Sum(cause => table.DeathDensity(group.Start, cause)) / ((group.End ?? end) - group.Start)))), layers[top - 1].Fill);
        }

        figure.Note(Invariant($"Each area, and each figure in the key, is a share of the lives aged {table.Ages.Start}."));
        figure.Note(Invariant($"The open group {last} is spread over {end - last.Start:0.#} years, twice its life expectancy."), last.IsOpen && table.IsComplete);
        figure.Note(Invariant($"{100 * (1 - ranked.Sum(Share)):0.0}% outlive the table and are not shown."), !table.IsComplete);
        figure.Note($"In grey: {string.Join(", ", rest.Select(Named))}.", rest.Length > 1);
        return figure.ToSvg(new PanelGrid("Age at death, years", "Deaths per year of age, % of lives", [panel]));
    }

    /// <summary>The outline of adjoining bars that stand on the axis.</summary>
    private static IEnumerable<(double X, double Low, double High)> Steps(IEnumerable<(double From, double To, double Height)> bars) =>
        bars.SelectMany(bar => new[] { (bar.From, 0.0, bar.Height), (bar.To, 0.0, bar.Height) });
}
