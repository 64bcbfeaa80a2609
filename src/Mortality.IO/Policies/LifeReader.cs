using Mortality.Valuation;
using static Mortality.IO.PortfolioField;

namespace Mortality.IO;

/// <summary>The one or two lives in a portfolio file's current row.</summary>
internal sealed class LifeReader
{
    private const int OldestAge = LifeDates.OldestAge;

    private readonly PortfolioCells cells;
    private readonly PortfolioRates rates;
    private readonly TableFile table;
    private readonly BirthReader? births;

    public LifeReader(PortfolioCells cells, PortfolioRates rates)
    {
        this.cells = cells;
        this.rates = rates;
        table = cells.Table;
        TimeColumn? born = cells[Birth] is int birth ? new(table, birth, TimeKind.Date) : null;
        TimeColumn? aged = cells.Has(IssueDate) && cells[IssueAge] is int age
            ? new(table, age, TimeKind.Age) { IsWhole = true, Definition = cells.Options.IssueAgeDefinition }
            : null;
        births = born is null && aged is null
            ? null
            : new(born, aged, new(table, cells[IssueDate] ?? 0, TimeKind.Date));
    }

    /// <summary><paramref name="elapsed"/> is the years since issue, if they are known.</summary>
    public Life First(double? elapsed) =>
        Underwritten(new(Rounded(AgeNow(elapsed)), SexIn(PortfolioField.Sex)), Loading, AgeRating, elapsed);

    /// <summary>The exact age of the first life, with no note.</summary>
    public double ExactAge(double? elapsed) => AgeNow(elapsed, noted: false);

    public Life Spouse(Life first, double? elapsed)
    {
        double? age = cells.Number(SpouseAge, OldestAge);
        if (age is null && cells[SpouseBirth] is int column && table.Date(column) is DateOnly birth)
        {
            age = AgeFrom(birth, column);
        }

        if (age is null)
        {
            throw table.RowError(
                $"{cells.PolicyName} depends on a second life, but the row gives no spouse. "
                + "Give the spouse's age or date of birth "
                + "(PortfolioColumns.SpouseAge or SpouseBirth), or leave out the reversion or joint cover.");
        }

        Sex? sex = SexIn(SpouseSex);
        if (sex is null && first.Sex is Sex.Female or Sex.Male)
        {
            sex = first.Sex == Sex.Male ? Sex.Female : Sex.Male;
            cells.Note(
                "A spouse whose sex is not given is taken to be of the other sex. See PortfolioColumns.SpouseSex.");
        }

        return Underwritten(new(Rounded(age.Value), sex), SpouseLoading, SpouseAgeRating, elapsed);
    }

    private Sex? SexIn(PortfolioField field) => cells[field] is int column ? table.SexAt(column) : null;

    private double Rounded(double age)
    {
        if (!cells.Options.ExactAges && !double.IsInteger(age))
        {
            cells.Note("Ages are rounded to the nearest birthday.");
        }

        return cells.Rounded(age);
    }

    private Life Underwritten(Life life, PortfolioField loading, PortfolioField rating, double? elapsed)
    {
        if (rates.One(loading) is double extra and not 0)
        {
            cells.Note("Loadings are taken as extra mortality: 50% gives 150% of the basis.");
            life = life with { Loading = extra };
        }

        if (cells[rating] is int column && table.Number(column) is double years)
        {
            life = life.Age + years is >= 0 and <= OldestAge
                ? life with { AgeRating = years }
                : throw cells.Contradiction(
                    rating, Invariant($"It gives a rated age of {life.Age + years:G4}. Correct it."));
        }

        double? selected = cells.Number(YearsSinceSelection, OldestAge)
            ?? (cells.Options.SelectedAtIssue ? elapsed : null);
        return selected is double since
            ? life with { YearsSinceSelection = cells.Rounded(Math.Min(since, life.Age)) }
            : life;
    }

    private double AgeNow(double? elapsed, bool noted = true)
    {
        double? age = cells.Number(Age, OldestAge);
        bool birthIsBetter = cells.Options is { ExactAges: true, ValuationDate: not null } && cells.IsFilled(Birth);
        if (births is not null && (age is null || birthIsBetter))
        {
            (DateOnly birth, string? assumption) = births.Read();
            age = AgeFrom(birth, (assumption is null ? cells[Birth] : cells[IssueAge])!.Value);
            if (assumption is not null && noted)
            {
                cells.Note(assumption);
            }
        }

        int Column() => cells.All(Age, Birth, IssueAge)[0];
        double exact = age ?? cells.Number(IssueAge, OldestAge) + elapsed
            ?? throw table.Error(Column(), "Every policy needs an age.");
        return exact <= OldestAge
            ? exact
            : throw table.Error(Column(), Invariant($"It gives an age of {exact} now. Correct it."));
    }

    private double AgeFrom(DateOnly birth, int column) =>
        0 - cells.YearsTo(birth, column) is >= 0 and <= OldestAge and var years
            ? years
            : throw table.Error(column, Invariant(
                $"It gives a birth on {birth:O}, and so no age from 0 to {OldestAge} on the valuation date."));
}
