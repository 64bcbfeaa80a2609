using Mortality.Valuation;
using static Mortality.IO.PortfolioField;

namespace Mortality.IO;

/// <summary>One pass through a portfolio file: which rows are policies in force, and on whose life.</summary>
internal sealed class PortfolioReader
{
    private const int OldestAge = LifeDates.OldestAge;

    private readonly PortfolioCells cells;
    private readonly TableFile table;
    private readonly ContractReader contracts;
    private readonly LifeReader lives;
    private readonly StatusWords statuses;
    private readonly (int Column, bool IsFlag)[] statusColumns;
    private readonly (int Column, string Text)[] wanted;
    private readonly int[] ageColumns;
    private readonly HashSet<string> ids = [];

    public PortfolioReader(PortfolioCells cells)
    {
        (this.cells, table, statuses) = (cells, cells.Table, new(cells.Options.Statuses));
        var rates = new PortfolioRates(cells);
        lives = new(cells, rates);
        contracts = new(cells, rates, lives);
        statusColumns = [.. cells.All(Status).Select(column => (column, PolicyHeader.FlagNames.Split(' ').Contains(Words.Key(table.Header[column]))))];
        ageColumns = cells.All(Age, Birth, IssueAge);
        var names = new RowHeader(table, null);
        wanted = [.. cells.Options.Where.Select(pair => (names.IndexOf(pair.Key), pair.Value?.Trim() ?? ""))];
    }

    public Portfolio Read()
    {
        List<Policy> policies = [];
        while (cells.Units.Read())
        {
            double? elapsed = null;
            if ((WhyNoPolicy() ?? WhyNotInForce(out elapsed)) is string reason)
            {
                cells.Note(reason);
            }
            else if (contracts.Read(elapsed) is LifeContract contract)
            {
                Life life = lives.First(elapsed);
                Life? spouse = contract.NeedsSpouse ? lives.Spouse(life, elapsed) : null;
                policies.Add(new(life, contract) { Spouse = spouse, Count = ReadCount(), Id = ReadId() });
            }
        }

        int[] used = [.. cells.All(Enum.GetValues<PortfolioField>()), .. wanted.Select(item => item.Column)];
        string[] unused = [.. table.Header.Where((name, column) => name != "" && !used.Contains(column))];
        var aboutUnused = new DataNote($"These columns were not used: {Words.List(unused)}.", unused.Length);
        DataNote[] notes = [.. cells.Notes, .. table.Notes, .. cells.Units.Notes, aboutUnused];
        return policies.Count > 0
            ? new(policies) { Notes = Array.FindAll(notes, note => note.Count > 0), ValuationDate = cells.Options.ValuationDate }
            : throw table.FileError($"there is no policy in force. {string.Join(' ', cells.Notes)}".TrimEnd());
    }

    private string? WhyNoPolicy()
    {
        // A row of totals has no age or no product, though a spreadsheet may have added up its ages.
        bool IsTotal(int column) => table[column] is [> '9', ..] && Labels.IsTotal(table[column]);
        bool IsVoid(int column) => table[column].IsEmpty || IsTotal(column);
        bool isNoPolicy = Array.TrueForAll(ageColumns, IsVoid) || (cells[Product] is int product ? IsVoid(product) : cells[Id] is int id && IsTotal(id));
        return isNoPolicy && Enumerable.Range(0, table.Header.Count).Any(column => column != cells[PortfolioField.Sex] && IsTotal(column))
            ? "Rows of totals were left out."
            : Array.TrueForAll(wanted, item => table.Text(item.Column).Equals(item.Text, StringComparison.OrdinalIgnoreCase))
                ? null
                : "Rows that do not match PortfolioReadOptions.Where were left out.";
    }

    /// <summary><paramref name="elapsed"/> is the years since issue, where the row tells them.</summary>
    private string? WhyNotInForce(out double? elapsed)
    {
        elapsed = null;
        bool hasLeft = Array.Exists(statusColumns, HasLeft);
        double? exit = hasLeft && cells.Options.ValuationDate is null ? null : cells.All(Exit).Min(column => cells.YearsTo(column));
        if (exit <= 0 || (hasLeft && exit is null))
        {
            return "Policies that have ended by death, lapse or another exit were left out.";
        }

        elapsed = cells.Years(Duration, OldestAge) ?? -cells.YearsTo(cells[IssueDate])
            ?? cells.Number(Age, OldestAge) - cells.Number(IssueAge, OldestAge);
        if (elapsed < 0)
        {
            return cells.Text(IssueDate) is null
                ? throw cells.Error(IssueAge, "It is above the age now. Correct one of them.")
                : "Policies issued after the valuation date were left out.";
        }

        if (exit is not null)
        {
            cells.Note("Policies with an exit after the valuation date are taken as in force.");
        }

        return null;
    }

    private bool HasLeft((int Column, bool IsFlag) source) => statuses.Meaning(table.Text(source.Column), source.IsFlag) switch
    {
        (null, false) => throw table.Error(source.Column, "Say in PortfolioReadOptions.Statuses whether that is in force, a death or another exit."),
        (var status, _) => status is PolicyStatus.Death or PolicyStatus.OtherExit,
    };

    private double ReadCount() => cells.Has(Count)
        ? cells.Number(Count, 1e12) ?? throw cells.Error(Count, "Every row needs its number of lives.")
        : 1;

    private string ReadId()
    {
        string? id = cells.Text(Id);
        if (id is not null && !ids.Add(id))
        {
            cells.Note("Rows that repeat a policy number are each taken as a separate life.");
        }

        return id ?? Invariant($"line {table.Line}");
    }
}
