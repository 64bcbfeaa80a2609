namespace Mortality.Charts;

/// <summary>A loss distribution gathered into a few bars. Each holds the same number of lattice points, so that none stands out by aliasing.</summary>
internal sealed class LossBars
{
    private const int MostBars = 160;

    /// <summary>Covers the <paramref name="marks"/> and all but about <paramref name="tail"/> of the probability on each side.</summary>
    public LossBars(LossView loss, double tail, double[] marks)
    {
        (Extent range, double origin, double spacing) = Survey(loss, tail);
        range = marks.Aggregate(range, (extent, mark) => extent.With(mark));
        double first = Math.Floor((range.Low - origin) / spacing + 1e-6), points = Math.Ceiling((range.High - origin) / spacing - 1e-6) - first + 1;
        double each = points <= MostBars ? 1 : Scale.RoundStep(points / MostBars);
        (Start, Width, PointsPerBar) = (origin + (first - 0.5) * spacing, each * spacing, each);

        var heights = new double[(int)Math.Ceiling(points / each)];
        foreach ((double amount, double probability) in loss.Probabilities)
        {
            double bar = Math.Floor((amount - Start) / Width);
            if (bar >= 0 && bar < heights.Length)
            {
                heights[(int)bar] += probability;
            }
        }

        Probabilities = heights;
    }

    /// <summary>The left edge of the first bar, half way between two lattice points.</summary>
    public double Start { get; }

    public double Width { get; }

    public double PointsPerBar { get; }

    public IReadOnlyList<double> Probabilities { get; }

    /// <summary>The losses between the tails, one of them, and the coarsest lattice that holds them all.</summary>
    private static (Extent Range, double Origin, double Spacing) Survey(LossView loss, double tail)
    {
        Extent range = Extent.Empty;
        double below = 0;
        long units = 0;
        foreach ((double amount, double probability) in loss.Probabilities.TakeWhile(_ => below < 1 - tail))
        {
            below += probability;
            if (below >= tail)
            {
                range = range.With(amount);
                for (long other = (long)Math.Round((amount - range.Low) / loss.LossUnit); other != 0;)
                {
                    (units, other) = (other, units % other);
                }
            }
        }

        return (range, range.Length >= 0 ? range.Low : loss.Mean, Math.Max(1, units) * loss.LossUnit);
    }
}
