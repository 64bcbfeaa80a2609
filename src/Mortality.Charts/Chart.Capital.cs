using Mortality.Valuation;
using OxyPlot;

namespace Mortality.Charts;

public static partial class Chart
{
    /// <summary>
    /// What a one-year capital is made of, by source and by cause, beside the standard formula, on one scale.
    /// </summary>
    /// <param name="parts">The parts, from <see cref="OneYearCapital.Parts"/>.</param>
    /// <param name="options">Size, title and caption.</param>
    /// <param name="currency">The unit of the amounts, such as "EUR", for the horizontal axis.</param>
    /// <remarks>Beyond the eight causes with the largest shares, the rest have one bar together.</remarks>
    public static string CapitalParts(CapitalParts parts, ChartOptions? options = null, string? currency = null)
    {
        const int MostCauses = 8;
        ArgumentNullException.ThrowIfNull(parts);
        var bars = new NamedBars();
        bars.Heading("By source");
        foreach (CapitalSource source in Enum.GetValues<CapitalSource>())
        {
            bars.Add(Valuation.CapitalParts.NameOf(source), parts.Contribution(source), Palette.Blue);
        }

        bars.Add("capital", parts.Total, Palette.Ink);

        StandardFormulaCapital standard = parts.StandardFormula;
        bars.Heading("Standard formula");
        bars.Add("mortality", standard.MortalityRisk, Palette.Vermilion);
        bars.Add("longevity", standard.LongevityRisk, Palette.Vermilion);
        bars.Add("catastrophe", standard.CatastropheRisk, Palette.Vermilion);
        bars.Add("diversification", -standard.Diversification, Palette.Vermilion);
        bars.Add("capital", standard.Total, Palette.Ink);

        if (parts.Causes.Count > 1)
        {
            string[] causes = [.. parts.Causes.OrderByDescending(cause => Math.Abs(parts.OfCause(cause)))];
            int shown = causes.Length > MostCauses + 1 ? MostCauses : causes.Length;
            OxyColor colour = Palette.Tint(0.55);
            bars.Heading("By cause");
            foreach (string cause in causes[..shown].OrderByDescending(parts.OfCause))
            {
                bars.Add(CauseTitle(cause), parts.OfCause(cause), colour);
            }

            if (shown < causes.Length)
            {
                bars.Add(Invariant($"{causes.Length - shown} more causes"), causes[shown..].Sum(parts.OfCause), colour);
            }
        }

        var figure = new Figure($"What the {Percent(parts.Level)} capital is made of", options);
        figure.Note(
            string.IsNullOrWhiteSpace(currency)
                ? "Amounts are in the unit of the policies."
                : $"Amounts are in {currency}.");
        figure.Note("The sources add up to the capital, and so do the causes. A bar to the left is a hedge.");
        figure.Warn(parts.Warnings);
        return figure.ToSvg([bars.Description], bars.Draw);
    }
}
