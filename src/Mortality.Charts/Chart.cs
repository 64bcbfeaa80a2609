using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Mortality.Charts;

/// <summary>Charts as SVG text.</summary>
public static class Chart
{
    private static readonly string[] Colours = ["#000000", "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"];

    /// <summary>Period life expectancy at <paramref name="age"/> by year, one line for each named set of rates.</summary>
    public static string LifeExpectancy(int age, IEnumerable<(string Name, MortalityRates Rates)> lines)
    {
        ArgumentNullException.ThrowIfNull(lines);
        var plot = new PlotModel { Background = OxyColors.White, DefaultColors = [.. Colours.Select(OxyColor.Parse)] };
        plot.Axes.Add(new LinearAxis { Position = AxisPosition.Bottom, Title = "Year", StringFormat = "0" });
        plot.Axes.Add(new LinearAxis { Position = AxisPosition.Left, Title = Invariant($"Life expectancy at {age}, years") });
        plot.Legends.Add(new Legend { LegendPosition = LegendPosition.BottomRight });
        foreach ((string name, MortalityRates rates) in lines)
        {
            var series = new LineSeries { Title = name };
            series.Points.AddRange(rates.Years.Select(year => new DataPoint(year, rates.PeriodTable(year).LifeExpectancy(age))));
            plot.Series.Add(series);
        }

        return SvgExporter.ExportToString(plot, 760, 400, isDocument: false);
    }
}
