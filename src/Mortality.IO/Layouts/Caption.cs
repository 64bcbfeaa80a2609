using System.Text.RegularExpressions;

namespace Mortality.IO;

/// <summary>
/// What the sheet's name, the lines above the header and the headings between blocks say about the rows.
/// </summary>
internal sealed partial class Caption
{
    /// <summary>A longer line between rows is a remark, and not the heading of a block.</summary>
    private const int LongestHeading = 40;

    private readonly HeaderRow header;
    private readonly Dictionary<Role, string> fixedLabels = [];
    private bool scalesExposure, namesNothing = true;

    public Caption(HeaderRow header, TableLocation location)
    {
        this.header = header;
        string sheet = location.SheetName ?? "";
        Sex = SexIn(sheet) ?? (sheet.Length > 1 ? Labels.SexOfWord(Words.Key(sheet)) : null);
        ReadTitle(location.Above);
        Quantity = Single(sheet) ?? Quantity;
        if (AxisRow.IsYear(sheet))
        {
            Fix(Role.Year, sheet);
        }
    }

    /// <summary>The lines above the header, without those that give a unit or a cause.</summary>
    public string Title { get; private set; } = "";

    public Quantity? Quantity { get; set; }

    public Sex? Sex { get; set; }

    /// <summary>Whether the year was only picked out of a sentence, so that the caller's year overrides it.</summary>
    public bool YearIsFromTitle { get; private set; }

    /// <summary>The multiple that the title states: "in thousands", or "per 100,000".</summary>
    public double? Scale { get; private set; }

    /// <summary>Whether the multiple is the base of a rate.</summary>
    public bool IsPerHead { get; private set; }

    public PopulationDate? Date { get; set; }

    /// <summary>
    /// Words of the title for something else than deaths, such as "life expectancy", if it names nothing more.
    /// </summary>
    public string? OtherMeasure { get; private set; }

    public bool SaysLifeTable => LifeTableWords().IsMatch(Words.Plain(Title));

    /// <summary>Whether the title names some months or weeks of the year, as in "January to June 2023".</summary>
    public bool SaysPartOfYear { get; private set; }

    /// <summary>Whether deaths that pool years are their yearly mean, and not their sum.</summary>
    public bool SaysAverage => AverageWords().IsMatch(Words.Plain(Title));

    /// <summary>Whether the years are those of birth.</summary>
    public bool SaysCohort => CohortWords().IsMatch(Words.Plain(Title));

    /// <summary>The last line of text before the rows that gave no sex, year or quantity.</summary>
    public string Heading { get; private set; } = "";

    /// <summary>Every line that is a name and a value.</summary>
    public Dictionary<string, string> Facts { get; } = [];

    /// <summary>The label that holds for every row, as the year does in "Year, 2019"; null if none does.</summary>
    public string? this[Role role] => fixedLabels.GetValueOrDefault(role);

    /// <summary>The one sex that a line names.</summary>
    public static Sex? SexIn(string line)
    {
        string plain = Words.Plain(line);
        Sex?[] sexes = [.. HeaderWords.Sex().Matches(plain)
            .Where(word => word.Length > 1 && (word.Value is not ("persons" or "both") || word.Value == plain))
            .Select(word => Labels.SexOfWord(Words.Key(word.Value)) ?? Mortality.Sex.Male).Distinct()];
        return sexes is [Sex only] ? only : null;
    }

    /// <summary>The one quantity that a text names. In "deaths per 1,000 population" the population is not a second.</summary>
    public static Quantity? Single(string text)
    {
        HashSet<Quantity> found = HeaderName.QuantitiesIn(text);
        if (found.Count > 1 && (HeaderName.ScaleIn(text) is not null || found.Contains(IO.Quantity.Rate))
            && PerHead().IsMatch(Words.Plain(text)))
        {
            return found.Contains(IO.Quantity.Probability) ? IO.Quantity.Probability : IO.Quantity.Rate;
        }

        return found.Count == 1 ? found.First() : null;
    }

    /// <summary>The day on which a text says that a population was counted.</summary>
    public static PopulationDate? DateIn(string text) => CountingDay().Match(Words.Plain(text).Replace('_', ' ')) switch
    {
        { Success: false } => null,
        { } day when day.Groups["start"].Success => PopulationDate.StartOfYear,
        { } day => day.Groups["end"].Success ? PopulationDate.EndOfYear : PopulationDate.MidYear,
    };

    public void Fix(Role role, string label)
    {
        fixedLabels[role] = label;
        YearIsFromTitle &= role != Role.Year;
    }

    /// <summary>The title's multiple, if it clearly belongs to a column of <paramref name="quantity"/>.</summary>
    /// <param name="quantity">What the column holds.</param>
    /// <param name="named">Whether the column's own name says so.</param>
    public double? ScaleOf(Quantity quantity, bool named)
    {
        bool itsOwn = quantity == Quantity || (namesNothing && !named)
            || (quantity == IO.Quantity.Exposure && scalesExposure);
        bool applies = quantity is IO.Quantity.Rate or IO.Quantity.Probability ? IsPerHead : !IsPerHead && itsOwn;
        return applies ? Scale : null;
    }

    /// <summary>Takes in the lines above a header. What they do not say stays as it was.</summary>
    public void ReadTitle(IEnumerable<string[]> above)
    {
        var lines = new List<string>();
        foreach (string[] cells in above.Select(row => Array.FindAll(row, cell => cell != "")))
        {
            if (!ReadFact(cells))
            {
                lines.Add(string.Join(' ', cells));
                ReadLine(lines[^1]);
            }
        }

        string title = string.Join(' ', lines);
        string plain = Words.Plain(title);
        Title = Title == "" ? title : Title;
        Date = DateIn(string.Join(' ', lines.Where(line => !Imprint().IsMatch(Words.Plain(line))))) ?? Date;
        SaysPartOfYear |= lines.Exists(line => Seasons.IsPartOfYear(line) && !Imprint().IsMatch(Words.Plain(line)));
        if (Single(title) is Quantity quantity)
        {
            Quantity = quantity;
            Scale = null;
        }

        if (HeaderName.ScaleIn(title) is double scale)
        {
            Scale = scale;
            IsPerHead = PerHead().IsMatch(plain);
            scalesExposure = ScaledExposure().IsMatch(plain);
        }

        namesNothing &= HeaderName.QuantitiesIn(title).Count == 0;
        OtherMeasure = namesNothing && HeaderWords.OtherMeasure().Match(plain) is { Success: true } other
            ? other.Value
            : OtherMeasure;
        string[] years = [.. lines.Select(line => Words.Plain(line)).Where(line => !Imprint().IsMatch(line))
            .SelectMany(line => YearInText().Matches(line)).Select(match => match.Value).DistinctBy(Labels.ParseYears)];
        if (years is [string year] && AxisRow.IsYear(year) && !lines.Exists(AxisRow.IsYear)
            && !Facts.Keys.Any(name => header.Name(name).Role == Role.Year))
        {
            fixedLabels[Role.Year] = year;
            YearIsFromTitle = true;
        }
    }

    /// <summary>Takes in lines between rows that no header follows.</summary>
    public void ReadHeadings(IEnumerable<StoredRow> lines)
    {
        foreach (StoredRow line in lines)
        {
            string text = string.Join(' ', line.Filled);
            if (text.Length <= LongestHeading || line.Filled.Length == 2)
            {
                ReadTitle([line.Filled]);
            }
            else
            {
                Heading = text;
            }
        }
    }

    [GeneratedRegex(@"(?<!and )(?:population|exposure)s?(?: is| are)?[ ,(]+(?:in )?(?:thousands|millions|'000)")]
    private static partial Regex ScaledExposure();

    [GeneratedRegex(
        @"\b(?:(?:average|mean) (?:annual|yearly)|(?:annual|yearly) (?:average|mean)s?(?: of)?) (?:number of )?deaths"
        + @"|deaths\W+(?:(?:annual|yearly|\w+.year) (?:average|mean)|per (?:year|annum))")]
    private static partial Regex AverageWords();

    [GeneratedRegex(@"^(?!.*\bperiod\b).*\b(?:cohorts?|years? of birth|birth years?)\b")]
    private static partial Regex CohortWords();

    [GeneratedRegex(@"\b(?:per|je|pour|por) ")]
    private static partial Regex PerHead();

    [GeneratedRegex(@"\blife.?tables?\b|sterbetafel|tables? de mortalite|tablas? de mortalidad|tavol[ae] di mortalita")]
    private static partial Regex LifeTableWords();

    [GeneratedRegex(
        @"(?<start>(?<![0-9])0?1(?:st|er|\.)? ?(?:de )?(?:jan|enero|gennaio)|january 1(?:st)?\b"
        + @"|^0?1[./]0?1[./][0-9]{4}$|^[0-9]{4}-01-01|(?:start|beginning) of (?:the )?year|jahresanfang)"
        + @"|(?<end>\b31(?:st|\.)? ?(?:de )?(?:de[cz]|dic)|december 31|\b31[./]12\b|-12-31|^12/31/|end of (?:the )?year"
        + @"|year.end|jahresende)|mid.?year|(?:average|mean) population|\b1(?:st)? ?july|july 1\b|\b30(?:th)? june")]
    private static partial Regex CountingDay();

    /// <summary>A line on the publication, whose dates are not those of the data.</summary>
    [GeneratedRegex(
        @"releas|publi|updat|extract|modified|revis|source|quelle|\bstand\b|standard|copyright|©|edition|version|icd")]
    private static partial Regex Imprint();

    [GeneratedRegex(
        @"(?<![0-9./-])(?:1[89]|20)[0-9]{2}(?: ?(?:-|/|to|bis) ?(?:[0-9]{4}|[0-9]{2}))?(?![0-9-]|[./][0-9])")]
    private static partial Regex YearInText();

    private bool ReadFact(string[] cells)
    {
        cells = cells is [string one] ? one.Split(':', 2, StringSplitOptions.TrimEntries) : cells;
        if (cells is not [string name, [_, ..] value])
        {
            return false;
        }

        // In "Deaths by cause: 2019" the words before the colon are a title, and no name.
        bool classification = Words.Plain(name).Contains("icd", StringComparison.Ordinal) && !AxisRow.IsYear(value);
        Role role = classification ? Role.Cause : header.Name(name).Role;
        Facts[name] = value;
        switch (role)
        {
            case Role.Sex when (SexIn(value) ?? Labels.ParseSex(Labels.WithoutFootnote(value))) is Sex sex:
                Sex = sex;
                return true;
            case Role.Year when AxisRow.IsYear(value):
            case Role.Age when AgeText.IsLabel(value):
            case Role.Measure when LifeTableNames.Measure(value) is { Quantity: not null } or { Role: Role.Derived }:
            case Role.Unit or Role.Cause:
                Fix(role, value);
                return true;
            default:
                return role == Role.Population;
        }
    }

    private void ReadLine(string line)
    {
        Sex? sex = SexIn(line)
            ?? (Sex is not null && line.Length > 1 && !Words.HasDigit(line) ? Labels.ParseSex(line) : null);
        Sex = sex ?? Sex;
        if (AxisRow.IsYear(line))
        {
            Fix(Role.Year, line);
        }
        else if (sex is null && header.Name(line) is not { Role: Role.Value, Rest: "" })
        {
            Heading = line;
        }
    }
}
