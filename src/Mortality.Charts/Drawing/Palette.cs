using OxyPlot;

namespace Mortality.Charts;

/// <summary>How a line is drawn. Dashes are in multiples of the thickness.</summary>
internal sealed record Pen(OxyColor Colour, double Thickness = 1.8, double[]? Dashes = null);

/// <summary>Colours that stay apart under the common colour-vision deficiencies.</summary>
internal static class Palette
{
    public static readonly OxyColor Ink = OxyColor.Parse("#222222"), Muted = OxyColor.Parse("#595959"), Grey = OxyColor.Parse("#A6A6A6");
    public static readonly OxyColor Faint = OxyColor.Parse("#E6E6E6"), Blue = OxyColor.Parse("#0072B2"), Vermilion = OxyColor.Parse("#D55E00");

    /// <summary>Paul Tol's muted scheme, ordered so that neighbours differ in lightness.</summary>
    public static readonly OxyColor[] Fills = Parse("#332288 #88CCEE #117733 #DDCC77 #882255 #44AA99 #AA4499 #999933 #CC6677");

    /// <summary>ColorBrewer's blue to red.</summary>
    public static readonly OxyColor[] Diverging = Parse("#2166AC #67A9CF #D1E5F0 #F7F7F7 #FDDBC7 #EF8A62 #B2182B");

    /// <summary>Okabe and Ito's scheme, without the yellow that is lost on white.</summary>
    private static readonly OxyColor[] Lines = [Ink, Blue, Vermilion, .. Parse("#009E73 #CC79A7 #E69F00 #56B4E9")];

    private static readonly double[]?[] Dashes = [null, [4, 1.5], [1, 1.2], [5, 1.3, 1, 1.3]];

    /// <summary>One pen for each of <paramref name="count"/> lines, no two alike. More than can be told apart are refused.</summary>
    public static Pen[] Pens(int count, string name)
    {
        int most = Lines.Length * Dashes.Length;
        return count >= 1 && count <= most
            ? [.. Enumerable.Range(0, count).Select(i => new Pen(Lines[i % Lines.Length], Dashes: Dashes[i % Dashes.Length]))]
            : throw new ArgumentException(Invariant($"There are {count} lines to draw. Give from 1 to {most}, so that each can be told from the others."), name);
    }

    /// <summary>Blue mixed with white: 0 is white and 1 is <see cref="Blue"/>.</summary>
    public static OxyColor Tint(double strength) => OxyColor.Interpolate(OxyColors.White, Blue, strength);

    private static OxyColor[] Parse(string colours) => [.. colours.Split(' ').Select(OxyColor.Parse)];
}
