using Mortality.Exposure;
using Mortality.Numerics;
using Mortality.Valuation;

namespace Mortality.IO;

/// <summary>What a portfolio file does not say about itself.</summary>
public sealed record PortfolioReadOptions : TableReadOptions
{
    /// <summary>The names of columns that are not recognised, or that are not the ones wanted.</summary>
    public PortfolioColumns Columns { get; init => field = value ?? throw new ArgumentNullException(nameof(Columns)); } = new();

    /// <summary>
    /// The date on which ages and remaining terms are counted. Needed only where they come from dates.
    /// </summary>
    public DateOnly? ValuationDate { get; init; }

    /// <summary>
    /// Keeps ages, terms and the dates of premiums exact. By default they are rounded to the nearest year.
    /// </summary>
    public bool ExactAges { get; init; }

    /// <summary>
    /// Takes each life as underwritten at issue, so that a select basis gives it the rates of its duration.
    /// </summary>
    public bool SelectedAtIssue { get; init; }

    /// <summary>
    /// What an annuity or premium beside a frequency such as monthly is for. A header such as "annual premium"
    /// overrules it.
    /// </summary>
    public AmountPeriod? AmountsAre
    {
        get;
        init => field = value is AmountPeriod period ? Require.Defined(period, nameof(AmountsAre)) : null;
    }

    /// <summary>How often an annuity is paid where its row does not say. Yearly by default.</summary>
    public PaymentFrequency? Frequency
    {
        get;
        init => field = value is PaymentFrequency frequency ? Require.Defined(frequency, nameof(Frequency)) : null;
    }

    /// <summary>
    /// The frequency behind each code, in any letter case. They add to the usual words, and overrule them.
    /// </summary>
    public IReadOnlyDictionary<string, PaymentFrequency> Frequencies
    {
        get;
        init => field = Codes(value, nameof(Frequencies));
    } = SettingMap<PaymentFrequency>.None;

    /// <summary>When a death benefit is paid where its row does not say. At the end of the year by default.</summary>
    public DeathBenefitTiming DeathTiming { get; init => field = Require.Defined(value, nameof(DeathTiming)); }

    /// <summary>
    /// Whether rates and shares with no percent sign are percentages. Needed only when their names and sizes leave
    /// doubt.
    /// </summary>
    public bool? RatesInPercent { get; init; }

    /// <summary>
    /// Columns to pass over although their names are recognised, such as a "guarantee" that holds something else.
    /// </summary>
    public IReadOnlyList<string> IgnoredColumns
    {
        get;
        init => field = ValueList.Of(value ?? throw new ArgumentNullException(nameof(IgnoredColumns)));
    } = ValueList.Of<string>([]);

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

    /// <summary>
    /// When annuities are paid, unless a column or the product's name says "due", "in advance" or "in arrears". In
    /// advance by default.
    /// </summary>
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

/// <summary>What the amount of an annuity or a premium in a portfolio file is for.</summary>
public enum AmountPeriod
{
    /// <summary>A whole year: 12,000 paid monthly is 1,000 a month.</summary>
    PerYear,

    /// <summary>One payment: 1,000 paid monthly is 12,000 a year.</summary>
    PerPayment,
}
