namespace Mortality.IO;

/// <summary>Keys whose columns have no name, or one that is not known, found from what they hold.</summary>
internal sealed partial class TableSchema
{
    private IEnumerable<int> Unclaimed => columns.Where(i =>
        names[i].Role == Role.Unknown && i != CauseCode && !names[i].RestParts.Any(IsAxisLabel)
            && sample.Cells(i).Any());

    private static bool IsAxisLabel(string text) => AxisRow.IsYear(text) || AgeText.IsLabel(text);

    private void FindKeysByContent()
    {
        bool yearsAcross = this[Role.Year] is null && RunsAcross(AxisRow.IsYear);
        bool agesAcross = this[Role.Age] is null && RunsAcross(AxisRow.IsAge);
        Claim(Role.Sex, i => !columns.Any(other => names[other].Sex is not null) && HoldsSexes(i));
        Claim(Role.Age, i => !agesAcross && sample.Mostly(i, AxisRow.IsAgeGroup) && !sample.Mostly(i, IsIcd));
        Claim(Role.Year, i => !yearsAcross && IsInStub(i) && sample.Mostly(i, AxisRow.IsYear)
            && (table.Header[i] == "" || agesAcross || !sample.IsNumeric(i)));

        // Bare numbers in a blank corner may be the row numbers that R and pandas write, unless the table lacks ages.
        bool needsAges = yearsAcross
            || columns.Any(i => names[i].Quantity >= Quantity.Probability || names[i].Sex is not null);
        Claim(Role.Age, i => !agesAcross && IsInStub(i) && sample.Mostly(i, AxisRow.IsAge)
            && ((table.Header[i] == "" && needsAges && sample.Rows.Count > 0 && !IsRowNumber(i, yearsAcross))
                || sample.Cells(i).Any(
                    cell => AxisRow.IsAgeGroup(cell) && AgeText.Parse(cell)!.Value.End == AgeLabel.Open)));
        Claim(Role.Measure, i => !sample.IsNumeric(i) && !columns.Any(other => names[other].Quantity is not null)
            && sample.Cells(i).Distinct().All(cell => IsMeasure(cell) && LifeTableNames.Measure(cell).Rest == "")
            && sample.Cells(i).Any(cell => LifeTableNames.Measure(cell).Quantity is not null));
        FindCauses();
    }

    private static bool IsIcd(string cell) => Icd10Set.Parse(cell) is not null && cell[0] != 'Y' && cell[0] != 'X';

    private void Claim(Role role, Func<int, bool> holds)
    {
        if (this[role] is null && Unclaimed.Where(holds).Cast<int?>().LastOrDefault() is int column)
        {
            keys[role] = column;
            names[column] = new(role);
            notes.Add(
                Invariant($"Column {column + 1} of {table.Name} was read as the {role.ToString().ToLowerInvariant()}, ")
                    + $"because it holds {Words.List(sample.Cells(column).Distinct().Take(3))}.",
                1);
        }
    }

    /// <summary>Whether no column of values stands before this one.</summary>
    private bool IsInStub(int column) =>
        !columns.Any(i => i < column && (names[i].Role == Role.Value || names[i].RestParts.Any(IsAxisLabel)));

    /// <summary>Row numbers run on through the rows of several years or sexes, where ages would start again.</summary>
    private bool IsRowNumber(int column, bool yearsAcross) =>
        sample.Distinct(column) == sample.Rows.Count
        && ((!yearsAcross && this[Role.Year] is not null) || keys.Values.Any(key => sample.Distinct(key) > 1));

    /// <summary>
    /// A column of "Male" would otherwise be read for whichever sex was asked for. A lone M may be monthly.
    /// </summary>
    private bool HoldsSexes(int column)
    {
        string[] words = [.. sample.Cells(column).Distinct()];
        return words.All(word => !Words.HasDigit(word) && (Labels.ParseSex(word) is not null || Labels.IsUnknown(word)))
            && (words.Any(word => word.Length > 1 && Labels.ParseSex(word) is Sex.Female or Sex.Male)
                || (words.Contains("F") && words.Contains("M")));
    }

    private void FindCauses()
    {
        int[] texts = [.. Unclaimed.Where(i => !sample.IsNumeric(i) && !sample.IsFlags(i) && IsInStub(i))];
        int code = texts.FirstOrDefault(i => sample.Distinct(i) > 1 && sample.Mostly(i, IsCauseCode), -1);
        if (this[Role.Cause] is int known)
        {
            // Beside a column of codes, its neighbour with as many labels holds their names.
            int name = texts.FirstOrDefault(i => i == known + 1 && sample.Distinct(i) >= sample.Distinct(known), -1);
            if (CauseCode is null && names[known].Rank > 0 && name >= 0 && sample.Distinct(known) > 1
                && sample.Mostly(known, IsCauseCode))
            {
                CauseCode = known;
                keys[Role.Cause] = name;
            }

            CauseCode ??= code >= 0 ? code : null;
        }
        else if (code >= 0)
        {
            int name = texts.FirstOrDefault(
                i => Math.Abs(i - code) == 1 && 2 * sample.Distinct(i) > sample.Distinct(code), -1);
            Claim(Role.Cause, i => i == (name >= 0 ? name : code));
            CauseCode = name >= 0 ? code : null;
        }
        else
        {
            Claim(Role.Cause, i => texts.Contains(i) && (table.Header[i] == "" || sample.Distinct(i) > 1)
                && (table.Header[i] == "" ? 8 : 3) * sample.Cells(i).Distinct()
                    .Count(LooksLikeCause) >= sample.Distinct(i)
                && sample.Cells(i).Any(
                    cell => LooksLikeCause(cell) && !Words.Key(cell).StartsWith("other", StringComparison.Ordinal)));
        }
    }

    private static bool IsCauseCode(string cell) =>
        Icd10Set.Parse(cell) is not null || IcdChapters.CodesOf(cell) is not null;
}
