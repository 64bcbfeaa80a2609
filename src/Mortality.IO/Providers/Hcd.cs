namespace Mortality.IO;

/// <summary>The Human Cause-of-Death Database: a column for each age, numbered causes, and 0 for them all.</summary>
internal sealed class Hcd(TableFile table) : Provider(table)
{
    private const double RatesPer = 1e6;

    /// <summary>Ill-defined deaths are redistributed, which can leave a cell below zero by a part of a death.</summary>
    private const double LowestResidue = -1;

    private long residues;

    public override string Name => "Human Cause-of-Death Database";

    public override bool CausesAreExclusive => true;

    public static Provider? Recognise(TableFile table, ReadOptions _) => Has(table, "agf") ? new Hcd(table) : null;

    /// <summary>The number may follow the initial of its list: short, intermediate or long.</summary>
    public override CauseLabel Cause(string name, string? code) =>
        new(name) { IsTotal = NumberText.Whole(name.TrimStart('S', 'I', 'L')) == 0, IsUncoded = true };

    public override double? ScaleOf(Quantity quantity) => quantity == Quantity.Rate ? RatesPer : null;

    public override bool TakesAsZero(double value, Quantity quantity)
    {
        // A rate per million has the same residue, of a size that only the exposure could tell.
        bool residue = quantity == Quantity.Deaths ? value > LowestResidue : quantity == Quantity.Rate && value > -1e-4;
        residues += residue ? 1 : 0;
        return residue;
    }

    public override void Finish(Observations found) =>
        found.Notes.Add(
            $"Small negative values in {found.Name}, a residue of redistributing deaths, were read as 0.",
            residues);

    protected override string? PlainName(string key, int column) => key == "agf" ? HeaderRow.Ignored : null;
}
