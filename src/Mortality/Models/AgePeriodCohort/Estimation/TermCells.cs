namespace Mortality.Models;

/// <summary>One cell that counts. Its deaths and size are multiplied by its weight.</summary>
/// <param name="X">The position of its age within the band.</param>
/// <param name="T">The position of its year.</param>
/// <param name="Knot">The knot at or before its year of birth.</param>
/// <param name="Fraction">The part of the way to the next knot.</param>
/// <param name="Deaths">The deaths D.</param>
/// <param name="Size">The central exposure E, or under a logit link the lives E + D / 2.</param>
internal readonly record struct TermCell(int X, int T, int Knot, double Fraction, double Deaths, double Size);

/// <summary>The cells of one cause that the terms are fitted to: those of a band of ages, less the thin cohorts.</summary>
internal sealed class TermCells
{
    public TermCells(AgePeriodCohortModel model, CauseSurface surface, Range band)
    {
        Layout layout = surface.Layout;
        (FirstAge, int count) = band.GetOffsetAndLength(surface.Ages);
        Grid = new(layout.Ages.Select(layout.Ages[FirstAge].Start, layout.Ages[FirstAge + count - 1].Start), layout.Years);
        Terms = model.TermsAt(Grid.Ages.AsReadOnly());
        EndsOpen = layout.Ages[FirstAge + count - 1].IsOpen;
        Surface = surface;
        Link = model.Link;

        List<TermCell> cells = Read();
        int seen = cells.Count;
        RemoveThinCohorts(cells, model.ThinCells(Terms.Any(term => term.Axis == TermAxis.Cohort)));
        Cells = [.. cells];
        ThinCohortCells = seen - cells.Count;
        Years = [.. cells.Select(cell => cell.T).Distinct()];
        Knots = [.. CellsByKnot(cells).Index().Where(knot => knot.Item > 0).Select(knot => knot.Index)];
    }

    public CauseSurface Surface { get; }

    public ModelLink Link { get; }

    /// <summary>The position of the band's first age in the surface.</summary>
    public int FirstAge { get; }

    /// <summary>Whether the band's last group is open.</summary>
    public bool EndsOpen { get; }

    public CohortGrid Grid { get; }

    public ModelTerm[] Terms { get; }

    /// <summary>By year and then age.</summary>
    public TermCell[] Cells { get; }

    /// <summary>The number of cells that were left out because their cohort is thin.</summary>
    public int ThinCohortCells { get; }

    /// <summary>The positions of the years that have a cell.</summary>
    public int[] Years { get; }

    /// <summary>The knots that have a cell.</summary>
    public int[] Knots { get; }

    /// <summary>A cell's place in the surface.</summary>
    public int Place(TermCell cell) => Surface.Layout.At(FirstAge + cell.X, cell.T);

    private List<TermCell> Read()
    {
        var cells = new List<TermCell>(Grid.Ages.Length * Surface.Years);
        foreach (int t in Surface.KnownYears)
        {
            int year = Surface.Layout.Years[t];
            for (int x = 0, place = Surface.Layout.At(FirstAge, t); x < Grid.Ages.Length; x++, place++)
            {
                if (Surface.Exposure[place] > 0)
                {
                    (int knot, double fraction) = Grid.Locate(year - Grid.Ages[x]);
                    cells.Add(new(x, t, knot, fraction, Surface.Deaths[place], Size(place)));
                }
            }
        }

        return cells;
    }

    private double Size(int place)
    {
        double deaths = Surface.Deaths[place];
        double exposure = Surface.Exposure[place];
        if (Link == ModelLink.Log)
        {
            return exposure;
        }

        double lives = exposure + deaths / 2;
        return deaths <= lives ? lives : throw new ArgumentException(
            Invariant($"The rate for {Surface.Layout.Describe(place)} is {deaths / exposure:G4}, so more died than the E + D / 2 lives of the logit link. ") +
            "Use the log link, or leave out the oldest ages with SelectAges.");
    }

    /// <summary>A cell between two knots counts for each in proportion to its nearness.</summary>
    private double[] CellsByKnot(List<TermCell> cells)
    {
        var counts = new double[Grid.Knots + 1];
        foreach (TermCell cell in cells)
        {
            counts[cell.Knot] += 1 - cell.Fraction;
            counts[cell.Knot + 1] += cell.Fraction;
        }

        return counts;
    }

    private void RemoveThinCohorts(List<TermCell> cells, int thinCells)
    {
        const double Rounding = 1e-9;
        double[] counts = CellsByKnot(cells);
        bool IsThin(int knot) => counts[knot] <= thinCells + Rounding;
        if (thinCells > 0)
        {
            cells.RemoveAll(cell => IsThin(cell.Knot) || (cell.Fraction > 0 && IsThin(cell.Knot + 1)));
        }
    }
}
