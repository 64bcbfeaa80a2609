using Mortality;
using Mortality.Valuation;

namespace Study;

/// <summary>The record of a capital figure: how the same book's would have fared in the data's last years.</summary>
/// <param name="options">The command line.</param>
/// <param name="fitYears">The most years in a fit.</param>
internal sealed class CapitalTrial(StudyOptions options, int fitYears)
{
    /// <summary>Fewer paths seldom reach the worst 0.5%.</summary>
    public const int Paths = 200;

    private const int FewestFitYears = 10;

    private const string LongerRecord =
        "The record of the ensemble and the additive model over many countries is in the manual, docs/capital.md.";

    private static readonly Column[] Columns =
    [
        new("book", "Book"),
        new("year", "Year", Column.Whole),
        new("loss", "Loss", Column.Count),
        new("capital", "Capital", Column.Count),
        new("lower", "Lower", Column.Count),
        new("upper", "Upper", Column.Count),
        new("outcome", "Outcome"),
    ];

    private readonly List<CapitalRecord> records = [];
    private readonly List<string> gaps = [];

    /// <summary>The record in a sentence or two, to follow the capital in its finding.</summary>
    public string Summary
    {
        get
        {
            if (records.Count == 0)
            {
                return $"It was not tried on this data. {LongerRecord}";
            }

            var record = CapitalRecord.Pool(records);
            var years = new YearRange(record.Years.Min(row => row.Year), record.Years.Max(row => row.Year));
            int[] bad = [.. record.Years.Where(row => row.IsExceeded).Select(row => row.Year).Distinct().Order()];
            string unit = records.Count > 1 ? "cases by year and sex" : record.Count == 1 ? "year" : "years";
            int inside = record.Years.Count(row => row.IsCovered);
            string which = bad.Length == 0 ? "" : $" ({string.Join(", ", bad)})";
            return Invariant($"Tried on {years}, such a figure was exceeded in {record.Exceedances} of {record.Count} ")
                + Invariant($"{unit}{which}, and the loss was inside its 90% interval in {inside}.");
        }
    }

    /// <summary>
    /// Tries one book. If the data does not allow it, the capital stands without a record of its own.
    /// </summary>
    public void Run(string book, MortalityData data, YieldCurve interest, Func<CapitalBacktest, CapitalRecord> run)
    {
        int tested = Math.Min(options.RecordYears, data.Years.Count - FewestFitYears);
        if (tested < 1)
        {
            gaps.Add(options.RecordYears == 0
                ? "The capital was not tried on past years, because --record-years is 0."
                : Invariant($"The capital was not tried on past years, which takes over {FewestFitYears} of data."));
            return;
        }

        try
        {
            records.Add(run(new CapitalBacktest
            {
                Years = new(data.Years.Last - tested + 1, data.Years.Last),
                FitYears = Math.Min(fitYears, data.Years.Count - tested),
                Level = CapitalSection.Level,
                Interest = interest,
            }));
        }
        catch (Exception refusal) when (Wording.IsRefusal(refusal))
        {
            gaps.Add($"The capital of the {book} could not be tried on past years. {Wording.Of(refusal)}");
        }
    }

    /// <param name="section">The capital's section.</param>
    /// <param name="differences">How the figures that were tried differ from the one reported.</param>
    public void AddTo(Section section, string differences)
    {
        section.Add(new Heading("The capital's record"));
        foreach (string gap in gaps.Distinct())
        {
            section.Add(new Paragraph(gap));
        }

        if (records.Count == 0)
        {
            section.Add(new Paragraph(LongerRecord));
            return;
        }

        var record = CapitalRecord.Pool(records);
        section.Add(new Paragraph(
            "For each year, the model was fitted to the years before it and the same book's capital was set. "
            + $"The loss is what that year's observed rates and a refit then cost. {differences} "
            + $"So few years can show that a 99.5% figure is too low, but not that it is right. {LongerRecord}"));
        object?[][] rows = [.. record.Years.Select(Row)];
        section.Add(new Table("capital-record", "Each year's loss, capital and 90% interval", Columns, rows)
        {
            Warnings = Finding.Texts(record.Warnings),
        });
        section.AddNotes("the record", record.Notes);
    }

    private static object?[] Row(CapitalYear row)
    {
        string outcome = row.IsExceeded ? "capital exceeded" : row.IsCovered ? "inside" : "outside";
        return [row.Book, row.Year, row.Loss, row.Capital, row.Lower, row.Upper, outcome];
    }
}
