namespace Mortality.IO;

/// <summary>What the numbers of one column are, on rows with one measure and unit.</summary>
/// <param name="Quantity">What they measure.</param>
/// <param name="Scale">What counts are multiplied by, and rates divided by.</param>
internal sealed record Meaning(Quantity Quantity, double Scale)
{
    /// <summary>
    /// The measure or unit for which the numbers are of no use, as a message names it; null if they are read.
    /// </summary>
    public string? Useless { get; init; }

    /// <summary>Whether only the call says what the numbers are.</summary>
    public bool IsGuess { get; init; }

    /// <summary>Whether an exposure is a count of people.</summary>
    public bool IsPopulation { get; init; }

    public bool IsRatio => Quantity is Quantity.Rate or Quantity.Probability;

    /// <summary>
    /// Weighs what is said of a column, from the nearest: its name, the row, the caller, the title, the call.
    /// </summary>
    /// <param name="column">The column.</param>
    /// <param name="measure">The row's measure and its label, if it has one.</param>
    /// <param name="unit">The unit that applies to the column.</param>
    /// <param name="scan">The table's caption, provider and request.</param>
    public static Meaning Of(
        ValueColumn column, (HeaderName Name, string Label)? measure, UnitLabel unit, TableScan scan)
    {
        (Caption caption, ReadOptions options) = (scan.Caption, scan.Request.Options);
        if (measure is ({ Quantity: null }, string label))
        {
            return Without($"the measure {Words.Quote(label)}");
        }

        Quantity? stated = column.Quantity ?? measure?.Name.Quantity;
        Quantity? told = stated ?? Of(options.Content);
        // A column named only "Rate", with no ages, is whatever rate the title says, such as a standardised one.
        bool bareRate = stated == Quantity.Rate && options.Content is null && !scan.Found.HasAges;
        if ((told is null || bareRate) && caption is { OtherMeasure: string other, Quantity: null })
        {
            return Without($"the measure {Words.Quote(other)}");
        }

        Quantity? titled = caption.Quantity == Quantity.Exposure && scan.Found.HasExposureColumn
            ? null
            : caption.Quantity;
        Quantity quantity = told ?? titled ?? Guess(scan);
        bool guessed = (told ?? titled) is null;
        switch (unit.Kind)
        {
            case UnitKind.Rate or UnitKind.Probability when guessed
                || (quantity == Quantity.Deaths && (stated ?? told) == stated):
                guessed = false;
                quantity = unit.Kind == UnitKind.Rate ? Quantity.Rate : Quantity.Probability;
                break;
            case UnitKind.Count when told is null && quantity is Quantity.Rate or Quantity.Probability:
                guessed = true;
                quantity = Quantity.Deaths;
                break;
            case UnitKind.Percent when !guessed && quantity is Quantity.Rate or Quantity.Probability:
                unit = unit with { Scale = 100 };
                break;
            case UnitKind.Years when quantity > Quantity.Probability
                || (quantity == Quantity.Exposure && stated is not null):
            case UnitKind.Rate or UnitKind.Probability when quantity > Quantity.Exposure:
                break;
            case UnitKind.Rate or UnitKind.Probability or UnitKind.Percent or UnitKind.Years:
                return Without($"the unit {Words.Quote(unit.Text)}");
        }

        double? scale = column.Scale ?? unit.Scale ?? measure?.Name.Scale
            ?? caption.ScaleOf(quantity, named: stated is not null) ?? scan.Provider.ScaleOf(quantity);
        bool isRatio = quantity is Quantity.Rate or Quantity.Probability;
        int rank = column.Quantity is null ? measure?.Name.Rank ?? 1 : column.Rank;
        return new(quantity, quantity > Quantity.Probability ? 1 : (isRatio ? options.RatesPer : null) ?? scale ?? 1)
        {
            IsGuess = guessed,
            IsPopulation = quantity == Quantity.Exposure && rank != 0,
        };
    }

    public static Quantity? Of(FileContent? content) => content switch
    {
        FileContent.Deaths => Quantity.Deaths,
        FileContent.Exposure => Quantity.Exposure,
        FileContent.Rates => Quantity.Rate,
        FileContent.Probabilities => Quantity.Probability,
        FileContent.Survivors => Quantity.Survivors,
        _ => null,
    };

    private static Meaning Without(string reason) => new(default, 1) { Useless = reason };

    /// <summary>The one number for each age in a life table is most often q.</summary>
    private static Quantity Guess(TableScan scan) =>
        scan.Request.IsForExposure ? Quantity.Exposure
        : scan.Caption.SaysLifeTable ? Quantity.Probability
        : scan.Request.Options.ExposurePath is null ? scan.Request.Wanted
        : Quantity.Deaths;
}
