using System.Globalization;

namespace Mortality.IO;

internal sealed partial class TableFile
{
    /// <summary>What stands between the numbers of a list in one cell.</summary>
    public static readonly char[] ListMarks = ['|', ';'];

    private char? currency;

    /// <summary>A number that may have a currency sign before or after it, the same throughout the file; null if the cell is empty or marked as missing.</summary>
    public double? Money(int column)
    {
        ReadOnlySpan<char> text = this[column], number = WithoutCurrency(text);
        if (number.Length == text.Length)
        {
            SettleMark(column, text);
            return Number(column);
        }

        char sign = IsCurrency(text[0]) ? text[0] : text[^1];
        if ((currency ??= sign) != sign)
        {
            throw Error(column, $"Earlier amounts are in {currency}. Convert them all to one currency.");
        }

        return BesideSign(column, number);
    }

    /// <summary>A number that may have a percent sign after it, as it is written: 2.5% is 2.5.</summary>
    public (double? Value, bool HasSign) Percentage(int column) =>
        this[column] is [_, .., '%'] text ? (BesideSign(column, WithoutPercent(text)), true) : (Number(column), false);

    /// <summary>The numbers of a list such as 10%|5%, or the cell's one number.</summary>
    public (double Value, bool HasSign)[] Percentages(int column)
    {
        if (!this[column].ContainsAny(ListMarks) && this[column] is not [.., '%'])
        {
            return [(Money(column)!.Value, false)];
        }

        return [.. Text(column).Split(ListMarks, StringSplitOptions.TrimEntries)
            .Select(item => (BesideSign(column, WithoutPercent(WithoutCurrency(item))), item.EndsWith('%')))];
    }

    private static ReadOnlySpan<char> WithoutPercent(ReadOnlySpan<char> text) =>
        text is [.., '%'] ? text[..^1].TrimEnd() : text;

    private static bool IsCurrency(char c) => char.GetUnicodeCategory(c) == UnicodeCategory.CurrencySymbol;

    private static ReadOnlySpan<char> WithoutCurrency(ReadOnlySpan<char> text) =>
        text.IsEmpty ? text : IsCurrency(text[0]) ? text[1..].TrimStart() : IsCurrency(text[^1]) ? text[..^1].TrimEnd() : text;

    private double BesideSign(int column, ReadOnlySpan<char> number)
    {
        SettleMark(column, number);
        return Number(column, number) ?? throw Error(
            column, "It must be a number, with the same decimal mark as the file's others.");
    }

    /// <summary>Numbers beside a sign, such as 2.5%, also show what 1,000 means.</summary>
    private void SettleMark(int column, ReadOnlySpan<char> number)
    {
        numberColumns[column] = true;
        if (decimalMark is null && Kind(column) == CellKind.Text && number.ContainsAny('.', ',')
            && NumberText.Parse(number, '.') != NumberText.Parse(number, ','))
        {
            decimalMark = NumberText.MarkShownBy(number)
                ?? LookAhead(numberColumns, cell => NumberText.MarkShownBy(WithoutPercent(WithoutCurrency(cell))));
        }
    }
}
