using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Mortality.Charts.Tests;

/// <summary>Reads a chart as a person would: its words, and the values of its marks against the labels on its axes.</summary>
internal sealed partial class Picture(string svg)
{
    public const string Black = "#222222", Blue = "#0072B2", Vermilion = "#D55E00";

    public XElement Root { get; } = XElement.Parse(svg);

    public string[] Texts => [.. Elements("text").Select(text => text.Value)];

    public string Words => string.Join(' ', Texts);

    public string[] XLabels => [.. Ticks("middle").Select(tick => tick.Value)];

    public string[] YLabels => [.. Ticks("end").Select(tick => tick.Value)];

    public static double Number(string text) => double.Parse(text, NumberStyles.Any, CultureInfo.InvariantCulture);

    public static double Number(XElement element, string attribute) => Number((string)element.Attribute(attribute));

    /// <summary>The area of a polygon, by the shoelace formula.</summary>
    public static double Area((double X, double Y)[] outline) =>
        Math.Abs(outline.Zip([.. outline[1..], outline[0]], (a, b) => a.X * b.Y - b.X * a.Y).Sum()) / 2;

    public static (double X, double Y)[] Pixels(XElement path) =>
        [.. Pair().Matches((string)path.Attribute("d")).Select(pair => (Number(pair.Groups[1].Value), Number(pair.Groups[2].Value)))];

    public IEnumerable<XElement> Elements(string name) => Root.Elements().Where(element => element.Name.LocalName == name);

    /// <summary>The points of each path of one colour in a chart of one panel, in the axes' units; logarithms on a log axis.</summary>
    public (double X, double Y)[][] Marks(string paint, string colour, bool log = false)
    {
        (double Pixel, double Value)[] x = [.. Ticks("middle").Select(tick => (Number(tick, "x"), Number(tick.Value)))];
        (double Pixel, double Value)[] y = [.. Ticks("end").Select(tick => (Number(tick, "y") - 0.35 * 11, log ? Math.Log10(Number(tick.Value)) : Number(tick.Value)))];
        static double Read((double Pixel, double Value)[] ticks, double pixel) =>
            ticks[0].Value + (pixel - ticks[0].Pixel) * (ticks[^1].Value - ticks[0].Value) / (ticks[^1].Pixel - ticks[0].Pixel);

        // The legend's samples come before the grid lines.
        return [.. Elements("path").SkipWhile(path => (string)path.Attribute("stroke") != "#E6E6E6").Where(path => (string)path.Attribute(paint) == colour)
            .Select(path => Pixels(path).Select(point => (Read(x, point.X), Read(y, point.Y))).ToArray())];
    }

    /// <summary>Checks what every chart promises: it scales, has a title, needs nothing outside itself, and stays inside its frame.</summary>
    public Picture ShouldBeSound()
    {
        double width = Number(Root, "width"), height = Number(Root, "height");
        Root.Name.Should().Be(XName.Get("svg", "http://www.w3.org/2000/svg"));
        ((string)Root.Attribute("viewBox")).Should().Be(Invariant($"0 0 {width} {height}"));
        Root.Elements().First().Should().Match<XElement>(first => first.Name.LocalName == "title" && first.Value.Length > 0);
        Root.Descendants().Select(element => element.Name.LocalName).Distinct().Should().BeSubsetOf(["title", "desc", "rect", "path", "text"]);
        Root.DescendantsAndSelf().Attributes().Select(attribute => attribute.Name.LocalName).Distinct().Should().NotContain(["id", "href", "class"]);
        svg.Should().StartWith("<svg ").And.NotContainAny("NaN", "Infinity", "\u221E");
        Elements("path").Where(path => path.Attribute("transform") is null).SelectMany(Pixels)
            .Concat(Elements("text").Select(text => (X: Number(text, "x"), Y: Number(text, "y"))))
            .Where(point => point.X < 0 || point.X > width || point.Y < 0 || point.Y > height).Should().BeEmpty();
        return this;
    }

    [GeneratedRegex(@"(-?[\d.]+)[, ](-?[\d.]+)")]
    private static partial Regex Pair();

    private IEnumerable<XElement> Ticks(string anchor) =>
        Elements("text").Where(text => (string)text.Attribute("text-anchor") == anchor && (string)text.Attribute("font-size") == "11");
}
