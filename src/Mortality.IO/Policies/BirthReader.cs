using Mortality.Exposure;

namespace Mortality.IO;

/// <summary>A row's date of birth, or an estimate of it from an age on another date.</summary>
/// <param name="births">The column of births, if any.</param>
/// <param name="ages">The column of ages at issue, if any.</param>
/// <param name="ageDates">The dates on which the lives had those ages.</param>
internal sealed class BirthReader(TimeColumn? births, TimeColumn? ages, TimeColumn ageDates)
{
    private readonly string? aboutBirths = births?.Assumption;

    private readonly string? aboutAges = ages is null ? null
        : $"Birth dates are estimated: {ages.Name} is taken as " + (ages.IsWhole, ages.Definition) switch
        {
            (false, _) => $"the exact age in {ages.Unit.ToString().ToLowerInvariant()} on ",
            (_, AgeDefinition.LastBirthday) => "age last birthday, with the birthday six months before ",
            (_, AgeDefinition.NearestBirthday) => "age nearest birthday, with the birthday on ",
            _ => "age next birthday, with the birthday six months after ",
        } + $"{ageDates.Name}.";

    /// <summary>The birth, and what was assumed if it is an estimate.</summary>
    public (DateOnly Birth, string? Assumption) Read()
    {
        TableFile table = ageDates.Table;
        if (births?.Read(default) is DateOnly birth)
        {
            return (birth, aboutBirths);
        }

        if (ages?.ExactAge() is not double age)
        {
            throw table.Error((births ?? ages)!.Index, "Every life needs a date of birth or an age at issue.");
        }

        return ageDates.Read(default) is DateOnly date && date.Year > age + 2
            ? (ages.BirthOf(age, date), aboutAges)
            : throw table.Error(
                ageDates.Index, $"It must be the date on which the life was aged {table.Text(ages.Index)}.");
    }
}
