namespace Mortality.IO;

/// <summary>IHME's Global Burden of Disease results, whose quantity is a measure times a metric.</summary>
internal sealed class Ihme(TableFile table) : Provider(table)
{
    private const double RatesPer = 1e5;

    public override string Name => "IHME Global Burden of Disease";

    /// <summary>Ages at which a cause cannot occur have no row.</summary>
    public override bool AbsentIsZero => true;

    public override CauseFamilies Families => IhmeCauses.Families;

    public static Provider? Recognise(TableFile table, ReadOptions _)
    {
        if (Has(table, "val measureid metricid") && !Has(table, "measurename"))
        {
            throw table.FileError(
                "the measures, ages and causes are given only by their numbers. "
                    + "Download the results with their names.");
        }

        return Has(table, "val measure metric") || Has(table, "val measurename metricname") ? new Ihme(table) : null;
    }

    public override double? ScaleOf(Quantity quantity) => quantity == Quantity.Rate ? RatesPer : null;

    public override void Finish(Observations found)
    {
        found.MayLackCauses = true;
        found.Notes.Add(
            $"The causes of {found.Name} nest and have no codes, so only known parts and exact sums are left out. "
                + "Check that no cause kept lies inside another, and choose with ReadOptions.Causes if one does.",
            found.Causes.Items.Count(cause => !CauseAxis.IsTotal(cause)) > 1
                && found.Options.Causes.Count == 0 ? 1 : 0);
    }

    /// <summary>
    /// Deaths by risk factor overlap, as those of separate populations do not, but one must be chosen just the same.
    /// </summary>
    protected override string? PlainName(string key, int column) => key is "rei" or "reiname" ? "region" : null;
}
