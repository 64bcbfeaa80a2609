using Mortality.Exposure;
using Mortality.Numerics;
using Mortality.Valuation;

namespace Mortality.IO;

/// <summary>What a portfolio file does not say about itself.</summary>
public sealed record PortfolioReadOptions : TableReadOptions
{
    /// <summary>The names of columns that are not recognised, or that are not the ones wanted.</summary>
    public PortfolioColumns Columns { get; init => field = value ?? throw new ArgumentNullException(nameof(Columns)); } = new();

    /// <summary>The date on which ages and remaining terms are counted, to the nearest year. Needed only where they come from dates.</summary>
    public DateOnly? ValuationDate { get; init; }

    /// <inheritdoc cref="PolicyReadOptions.DateOrder"/>
    public DateOrder? DateOrder { get; init => field = value is DateOrder order ? Require.Defined(order, nameof(DateOrder)) : null; }

    /// <inheritdoc cref="PolicyReadOptions.IssueAgeDefinition"/>
    public AgeDefinition IssueAgeDefinition { get; init => field = Require.Defined(value, nameof(IssueAgeDefinition)); }

    /// <summary>The kind of contract behind each product name or code, in any letter case. They add to the usual words, and overrule them.</summary>
    public IReadOnlyDictionary<string, ContractKind> Products
    {
        get;
        init => field = Codes(value, nameof(Products));
    } = SettingMap<ContractKind>.None;

    /// <summary>The kind of every contract in the file. If it is set, no column of products is read.</summary>
    public ContractKind? Kind { get; init => field = value is ContractKind kind ? Require.Defined(kind, nameof(Kind)) : null; }

    /// <summary>When annuities are paid, unless the product's name says "due", "in advance" or "in arrears". In advance by default.</summary>
    public AnnuityTiming AnnuityTiming { get; init => field = Require.Defined(value, nameof(AnnuityTiming)); }

    /// <summary>The cause that a rider covers where its row names none, such as "external".</summary>
    public string? RiderCause { get; init; }

    /// <inheritdoc cref="PolicyReadOptions.Statuses"/>
    public IReadOnlyDictionary<string, PolicyStatus> Statuses
    {
        get;
        init => field = Codes(value, nameof(Statuses));
    } = SettingMap<PolicyStatus>.None;

    /// <summary>Keeps only the rows that have this text, in any letter case, in each of these columns: ["smoker"] = "no".</summary>
    public IReadOnlyDictionary<string, string> Where
    {
        get;
        init => field = new SettingMap<string>((value ?? throw new ArgumentNullException(nameof(Where))).ToDictionary());
    } = SettingMap<string>.None;

    /// <summary>A checked copy that is looked up in any letter case.</summary>
    internal static SettingMap<T> Codes<T>(IReadOnlyDictionary<string, T> codes, string name)
        where T : struct, Enum =>
        new((codes ?? throw new ArgumentNullException(name))
            .ToDictionary(pair => pair.Key.Trim(), pair => Require.Defined(pair.Value, name), StringComparer.OrdinalIgnoreCase));
}
