using Mortality.Aggregation;
using Mortality.Numerics;

namespace Mortality.Charts;

public static partial class Chart
{
    /// <summary>A loss distribution, with its mean, value at risk and expected shortfall marked and stated.</summary>
    /// <param name="loss">The distribution. However many points it has, they are gathered into at most 160 bars; the marks are exact.</param>
    /// <param name="options">Size, title and caption.</param>
    /// <param name="level">The level of the value at risk.</param>
    /// <param name="shortfallLevel">The level of the expected shortfall; <paramref name="level"/> by default.</param>
    /// <param name="currency">The unit of the amounts, such as "EUR", for the horizontal axis.</param>
    /// <remarks>The far tails are beyond the axis, and a note gives their probability.</remarks>
    public static string Loss(LossDistribution loss, ChartOptions? options = null, double level = 0.995, double? shortfallLevel = null, string? currency = null)
    {
        ArgumentNullException.ThrowIfNull(loss);
        return DrawLoss(new(loss), "total loss", options, level, shortfallLevel, currency);
    }

    /// <summary>As <see cref="Loss"/>, for a book that can gain as well as lose, such as a portfolio's one-year loss. A gain is negative.</summary>
    /// <inheritdoc cref="Loss"/>
    public static string NetLoss(NetLossDistribution loss, ChartOptions? options = null, double level = 0.995, double? shortfallLevel = null, string? currency = null)
    {
        ArgumentNullException.ThrowIfNull(loss);
        return DrawLoss(new(loss), "net loss", options, level, shortfallLevel, currency);
    }

    private static string DrawLoss(LossView loss, string what, ChartOptions? options, double level, double? shortfallLevel, string? currency)
    {
        double tailLevel = Require.Level(shortfallLevel ?? Require.Level(level), nameof(shortfallLevel));
        (string Name, double Amount, Pen Pen)[] marks =
        [
            ("mean", loss.Mean, new(Palette.Ink, 1.4, [1, 1.5])),
            ($"VaR {Percent(level)}", loss.ValueAtRisk(level), new(Palette.Vermilion)),
            ($"expected shortfall {Percent(tailLevel)}", loss.ExpectedShortfall(tailLevel), new(Palette.Ink, Dashes: [4, 1.5])),
        ];
        var bars = new LossBars(loss, Math.Min(1e-4, (1 - Math.Max(level, tailLevel)) / 20), [.. marks.Select(mark => mark.Amount)]);
        Panel panel = new Panel().Band(
            Steps(bars.Probabilities.Select((probability, i) => (bars.Start + i * bars.Width, bars.Start + (i + 1) * bars.Width, 100 * probability))), Palette.Tint(0.55));

        var figure = new Figure($"Distribution of the {what}", options);
        double top = panel.Y.High, precision = Math.Min(1, panel.X.Length / 1000);
        foreach ((string name, double amount, Pen pen) in marks)
        {
            figure.Legend.Add($"{name}: {Scale.Amount(amount, precision)}", pen);
            panel.Line([(amount, 0), (amount, top)], pen);
        }

        double outside = 1 - bars.Probabilities.Sum();
        figure.Note(Invariant($"Each bar is {bars.Width:#,0.############} wide{(bars.PointsPerBar == 1 ? " and is centred on its one possible loss" : "")}."));
        figure.Note(Invariant($"Losses beyond the ends of the axis have probability {100 * outside:G2}%."), outside > 1e-6);
        string unit = string.IsNullOrWhiteSpace(currency) ? "in the unit of the amounts" : currency;
        return figure.ToSvg(new PanelGrid($"{Capital(what)}, {unit}", "Probability of each bar, %", [panel]) { XKind = ScaleKind.Number });
    }
}
