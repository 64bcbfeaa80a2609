using System.Text.RegularExpressions;

namespace Mortality.IO;

/// <summary>
/// What the values of an XTbML document are, by its words and by their size, since its ContentType can be wrong.
/// </summary>
internal sealed partial class XtbmlContent
{
    private const string ProjectionScaleCode = "22", Option = "StandardTableReadOptions.Content";
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    /// <summary>No yearly improvement is this large, nor any death probability before old age.</summary>
    private const double SmallestFactor = 0.3;

    /// <summary>Larger values are more likely rates per 1,000.</summary>
    private const double LargestFactor = 10;

    /// <summary>So many values of that size, with none smaller, are no table of the oldest ages.</summary>
    private const int ValuesOfProof = 40;

    private readonly XtbmlDocument document;
    private readonly StandardTableContent? given;
    private readonly double[] values;

    public XtbmlContent(XtbmlDocument document, IEnumerable<XtbmlPart> parts, StandardTableContent? given)
    {
        this.document = document;
        this.given = given ?? (IsOwn ? StandardTableContent.DeathProbabilities : null);
        values = [.. parts.SelectMany(part => part.Cells).Select(cell => cell.Value).OfType<double>().Order()];
        IsScale = this.given is null
            ? Field("contentcode") == ProjectionScaleCode || ScaleContent().IsMatch(Field("contenttype"))
            : this.given is StandardTableContent.Improvements or StandardTableContent.Changes;
        if (this.given is null && values.Length > 0)
        {
            RefuseOtherQuantities();
        }
    }

    public string Name => Field("tablename") is { Length: > 0 } name ? name : document.File.Name;

    public bool IsScale { get; }

    public IEnumerable<MortalityWarning> Warnings => IsOwn ? XtbmlComments.Warnings(Field("comments")) : [];

    /// <summary>Whether this library wrote the file, whose comments are then the table's notes and warnings.</summary>
    private bool IsOwn => Field("providername") == XtbmlWriter.Provider;

    private string Titles => $"{Name}. {Field("tabledescription")}";

    /// <summary>Whether a scale writes a fall in mortality as a negative number.</summary>
    public bool FallsAreNegative()
    {
        if (given is not null || values.Count(value => value < 0) <= values.Count(value => value > 0))
        {
            return given == StandardTableContent.Changes;
        }

        return NegativeIsFall().IsMatch($"{Titles}. {Field("comments")}") ? true : throw document.File.Error(
            "most of the scale's values are negative, which as improvements would make mortality rise. "
            + $"Set {Option} to Changes if a negative value is a fall, or to Improvements if it is a rise.");
    }

    /// <summary>Whether the values of a table with steps are for the whole step, and not for one year.</summary>
    public bool IsAbridged()
    {
        if (given is not null)
        {
            return given == StandardTableContent.AbridgedProbabilities;
        }

        if (Abridged().IsMatch(Titles))
        {
            return true;
        }

        // Insurers' tables give one-year probabilities at sample ages. Populations' tables are of either kind.
        return InsuredContent().IsMatch(Field("contenttype")) ? false : throw document.File.Error(
            $"the ages are several years apart. Set {Option} to AbridgedProbabilities if each value is for the whole "
            + "step, or to DeathProbabilities if it is for one year.");
    }

    public IEnumerable<string> Notes(string description)
    {
        if (IsOwn)
        {
            return XtbmlComments.Notes(Field("comments"));
        }

        var notes = new List<string>();
        string file = document.File.Name;
        if (!IsScale && !MortalityContent().IsMatch(Field("contenttype")))
        {
            notes.Add(
                $"The content type of {file} is {Words.Quote(Field("contenttype"))}; its values were read as death "
                + "probabilities.");
        }

        if (!IsScale && ShiftedBasis().Match($"{Name} {description}") is { Success: true } basis)
        {
            (string words, string sign) = basis.Groups["next"].Success ? ("next", "-") : ("last", "+");
            notes.Add(
                $"The table is by age {words} birthday: its age x is on average exact age x {sign} 0.5, "
                + "but is used as exact age x.");
        }

        if (document.File.CodePageAssumed)
        {
            notes.Add($"{file} is not Unicode and was read as Windows-1252.");
        }

        return notes;
    }

    /// <summary>Whether the titles suggest that an axis of years holds years of birth.</summary>
    public bool MentionsBirthYears() => BirthYears().IsMatch(Titles);

    [GeneratedRegex("projection scale|improvement", AnyCase)]
    private static partial Regex ScaleContent();

    [GeneratedRegex(@"mortality|\bCSO\b|\bCET\b|life", AnyCase)]
    private static partial Regex MortalityContent();

    [GeneratedRegex(@"insured|annuitant|group life|\bCSO\b|\bCET\b|disabled|healthy", AnyCase)]
    private static partial Regex InsuredContent();

    [GeneratedRegex(@"\bALB\b|age last birthday|(?<next>\bAXB\b|age next birthday)", AnyCase)]
    private static partial Regex ShiftedBasis();

    [GeneratedRegex(@"\bfactors?\b|\bscale\b|\bratios?\b|multipl|adjustment", AnyCase)]
    private static partial Regex FactorWords();

    [GeneratedRegex(@"^(?:projection |mortality improvement )?scale\b|improvement (?:scale|rates|factors)", AnyCase)]
    private static partial Regex ScaleName();

    [GeneratedRegex(@"\babridged|abr[ée]g[ée]e|abreviada|abgekürzte", AnyCase)]
    private static partial Regex Abridged();

    [GeneratedRegex(@"years? of birth|birth[ -]?(?:year|cohort)|\bborn\b", AnyCase)]
    private static partial Regex BirthYears();

    [GeneratedRegex(
        @"negative(?: \w+)?,? (?:reflect|indicat|represent|denot|mean|show)\w* (?:(?:an?|the|rates?|of|mortality) )*"
        + "(?:decrease|decline|reduction|fall|improvement)",
        AnyCase)]
    private static partial Regex NegativeIsFall();

    private string Field(string name) => document.Fields.GetValueOrDefault(name, "");

    private void RefuseOtherQuantities()
    {
        bool areLarge = values[values.Length / 2] > SmallestFactor;
        bool areMany = values.Length >= ValuesOfProof && values[^1] < LargestFactor;
        bool areFactors = IsScale ? areLarge
            : FactorWords().IsMatch(Field("contenttype"))
                || (values[0] > SmallestFactor && (FactorWords().IsMatch(Titles) || areMany));
        if (areFactors)
        {
            throw document.File.Error(
                Invariant($"{Words.Quote(Name)} holds factors, from {values[0]:G3} to {values[^1]:G3}, ")
                + "that multiply another table. "
                + $"They are not {(IsScale ? "yearly improvements" : "probabilities of death")}. "
                + $"Read the table that they apply to; if they are no factors, set {Option}.");
        }

        // A table of whole lives reaches large probabilities; a scale does not.
        if (!IsScale && ScaleName().IsMatch(Name) && values[^1] < SmallestFactor / 3)
        {
            throw document.File.Error(
                $"{Words.Quote(Name)} is named as an improvement scale, "
                + $"but its ContentType is {Words.Quote(Field("contenttype"))}. "
                + $"Say which it is with {Option}.");
        }
    }
}
