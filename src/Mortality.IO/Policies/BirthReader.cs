using Mortality.Exposure;

namespace Mortality.IO;

/// <summary>A row's date of birth, or an estimate of it from a whole age on another date.</summary>
internal sealed class BirthReader(TableFile table, int? birthColumn, int? ageColumn, int ageDateColumn, AgeDefinition definition)
{
    private const int OldestAge = 130;

    private readonly string? assumption = ageColumn is not int age ? null
        : $"Birth dates are estimated: {Words.Quote(table.Header[age])} is taken as age " + definition switch
        {
            AgeDefinition.LastBirthday => "last birthday, with the birthday six months before ",
            AgeDefinition.NearestBirthday => "nearest birthday, with the birthday on ",
            _ => "next birthday, with the birthday six months after ",
        } + $"{Words.Quote(table.Header[ageDateColumn])}.";

    /// <summary>The birth, and what was assumed if it is an estimate.</summary>
    public (DateOnly Birth, string? Assumption) Read()
    {
        if (birthColumn is int column && table.Date(column) is DateOnly birth)
        {
            return (birth, null);
        }

        if (ageColumn is not int ages || (birthColumn is not null && table[ages].IsEmpty))
        {
            throw table.Error(birthColumn!.Value, "Every life needs a date of birth or an age at issue.");
        }

        int youngest = definition == AgeDefinition.NextBirthday ? 1 : 0;
        int age = table.Number(ages) is double value && double.IsInteger(value) && value >= youngest && value <= OldestAge
            ? (int)value
            : throw table.Error(ages, Invariant($"It must be a whole age from {youngest} to {OldestAge}, or the row must have a date of birth."));
        return table.Date(ageDateColumn) is DateOnly date && date.Year > age + 1
            ? (date.AddMonths(-(int)(12 * definition.ForceAge(age))), assumption)
            : throw table.Error(ageDateColumn, Invariant($"It must be the date on which the life was aged {age}."));
    }
}
