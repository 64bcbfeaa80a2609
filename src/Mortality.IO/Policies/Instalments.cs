using System.Text.RegularExpressions;
using Mortality.Valuation;
using static Mortality.IO.PortfolioField;

namespace Mortality.IO;

/// <summary>How often a row's annuity and premium are paid, and what its amounts come to in a year.</summary>
internal sealed partial class Instalments(PortfolioCells cells)
{
    private readonly Dictionary<string, PaymentFrequency?> seen = [];

    /// <summary>For each column, the period that its name or unit states.</summary>
    private readonly Period[] periods =
        [.. cells.Table.Header.Select((_, column) => PeriodIn(cells.Units.Stated(column)))];

    private enum Period
    {
        Unstated,
        Year,
        HalfYear,
        Quarter,
        Month,
        Payment,
    }

    /// <summary>Whether the row's premium was a single one.</summary>
    public bool IsSinglePremium =>
        cells.Text(PremiumField) is ['s' or 'S', ..] text && !cells.Options.Frequencies.ContainsKey(text)
        && Words.Key(text) is "single" or "singlepremium";

    private PortfolioField PremiumField => cells.Has(PremiumFrequency) ? PremiumFrequency : Frequency;

    /// <summary>Payments in a year; null if they are continuous.</summary>
    public static int? PerYear(PaymentFrequency frequency) => frequency switch
    {
        PaymentFrequency.Yearly => 1,
        PaymentFrequency.HalfYearly => 2,
        PaymentFrequency.Quarterly => 4,
        PaymentFrequency.Monthly => 12,
        _ => null,
    };

    public bool IsForPartOfAYear(int column) => periods[column] is not (Period.Unstated or Period.Year);

    /// <summary>The frequency of the annuity in a column, and the factor that makes its amount yearly.</summary>
    public (PaymentFrequency Frequency, int Factor) OfAnnuity(int column) =>
        Read(column, Frequency, cells.Options.Frequency, isNamed: cells.Options.Columns.Amount is not null);

    /// <summary>The frequency of the premium, and the factor that makes it yearly.</summary>
    public (PaymentFrequency Frequency, int Factor) OfPremium() =>
        Read(cells[Premium]!.Value, PremiumField, null, isNamed: cells.Options.Columns.Premium is not null);

    private static Period PeriodIn(string name) =>
        Enum.GetValues<Period>().FirstOrDefault(each => PeriodWords().Match(name).Groups[each.ToString()].Success);

    [GeneratedRegex(
        @"(?<HalfYear>(?:semi|half).?(?:annual|year))|(?<Year>annual|yearly|per.?(?:year|annum)|/y|(?<![a-z])p\.? ?a\.?$)"
        + "|(?<Month>monthly|per.?month|/m)|(?<Quarter>quarterly)|(?<Payment>instal|modal)")]
    private static partial Regex PeriodWords();

    private (PaymentFrequency Frequency, int Factor) Read(
        int column, PortfolioField source, PaymentFrequency? byDefault, bool isNamed)
    {
        PaymentFrequency? stated = cells.Text(source) is string text ? Meaning(text, source) : null;
        PaymentFrequency? implied = periods[column] switch
        {
            Period.HalfYear => PaymentFrequency.HalfYearly,
            Period.Quarter => PaymentFrequency.Quarterly,
            Period.Month => PaymentFrequency.Monthly,
            _ => null,
        };
        PaymentFrequency frequency = stated ?? byDefault ?? implied ?? PaymentFrequency.Yearly;
        if (implied is not null)
        {
            return (frequency, PerYear(implied.Value)!.Value);
        }

        // A column that the caller named, or one with no frequency beside it, holds yearly amounts.
        bool isInDoubt = !isNamed && stated is not null && PerYear(frequency) > 1;
        AmountPeriod? period = periods[column] switch
        {
            Period.Year => AmountPeriod.PerYear,
            Period.Payment => (stated ?? byDefault) is not null ? AmountPeriod.PerPayment
                : throw cells.Table.Error(column, "It is one instalment, but the row has no frequency. Give one."),
            _ => cells.Options.AmountsAre ?? (isInDoubt ? null : AmountPeriod.PerYear),
        };
        if (period is null)
        {
            throw cells.Table.Error(
                column,
                $"{Words.Quote(cells.Table.Header[cells[source]!.Value])} is {Words.Quote(cells.Text(source))}, "
                + "so this may be one instalment. Set PortfolioReadOptions.AmountsAre to PerYear or PerPayment.");
        }

        int? factor = period == AmountPeriod.PerYear ? 1 : PerYear(frequency);
        return (frequency, factor ?? throw cells.Table.Error(
            column,
            "A continuous stream has no instalments. Give yearly amounts, "
            + "and set PortfolioReadOptions.AmountsAre to PerYear."));
    }

    private PaymentFrequency? Meaning(string text, PortfolioField source)
    {
        if (seen.TryGetValue(text, out PaymentFrequency? known))
        {
            return known;
        }

        string key = NumberText.Parse(text, '.') is double number ? Invariant($"{number}") : Words.Key(text);
        return seen[text] = cells.Options.Frequencies.TryGetValue(text, out PaymentFrequency given) ? given : key switch
        {
            "1" or "a" or "y" or "annual" or "annually" or "yearly" or "year" or "annuel" or "jahrlich" =>
                PaymentFrequency.Yearly,
            "2" or "h" or "hy" or "halfyearly" or "semiannual" or "semiannually" or "semestriel" or "halbjahrlich" =>
                PaymentFrequency.HalfYearly,
            "4" or "q" or "quarterly" or "quarter" or "trimestriel" or "vierteljahrlich" => PaymentFrequency.Quarterly,
            "12" or "m" or "monthly" or "month" or "mthly" or "mensuel" or "monatlich" => PaymentFrequency.Monthly,
            "continuous" or "continuously" => PaymentFrequency.Continuous,
            _ when NumberText.IsMissing(text) => null,
            _ => throw cells.Error(
                source,
                "It must be yearly, half-yearly, quarterly, monthly or continuous, "
                + "or be given in PortfolioReadOptions.Frequencies."),
        };
    }
}
