using System.Text.RegularExpressions;

namespace Mortality.IO;

/// <summary>A column of numbers, with whatever its name fixes. The row's keys give the rest.</summary>
internal sealed record ValueColumn(int Index, Quantity? Quantity, Sex? Sex, double? Scale, int Rank)
{
    public string? Age { get; init; }

    public string? Year { get; init; }

    public string? Cause { get; init; }

    public bool IsPlain => Age is null && Year is null && Cause is null;
}

/// <summary>The columns of numbers, and what runs across the top.</summary>
internal sealed partial class TableSchema
{
    private const string MapIt = "Name the columns with ReadOptions.Columns.";

    [GeneratedRegex(@"(?<![a-z])(?:days|weeks|months)(?![a-z])")]
    private static partial Regex ShortUnit();

    private List<ValueColumn> FindValues(ReadOptions options, Quantity wanted)
    {
        var values = new List<ValueColumn>();
        var loose = new List<ValueColumn>();
        foreach (int i in columns.Where(i => names[i].Role is Role.Value or Role.Unknown && i != CauseCode))
        {
            if ((table.Header[i] == "" && names[i].Rank != HeaderRow.Mapped)
                || (names[i].Rank != HeaderRow.Mapped && sample.IsFlags(i)))
            {
                continue;
            }

            ValueColumn column = Place(i);
            bool certain = column.Cause is null || column.Rank == HeaderRow.Mapped;
            if (certain
                || (sample.IsNumeric(i) && !Words.Key(table.Header[i]).StartsWith("initial", StringComparison.Ordinal)))
            {
                (certain ? values : loose).Add(column);
            }
            else if (column.Quantity == Quantity.Exposure && sample.IsNumeric(i))
            {
                notes.Add(
                    $"The column {Words.Quote(table.Header[i])} is not a central exposure, which is the initial exposure less about half the deaths.",
                    1);
            }
        }

        KeepCauseNamesWhole(loose);
        if (options.Columns.CauseColumns.Count > 0)
        {
            loose.RemoveAll(column => column.Quantity != Quantity.Exposure);
        }

        values.AddRange(
            FromLoose([.. loose.Where(column => !keys.ContainsValue(column.Index))], values, options, wanted));
        return Settle(values, wanted);
    }

    /// <summary>Reads the rest of a column's name as a year, an age or, failing those, a cause.</summary>
    private ValueColumn Place(int i)
    {
        HeaderName name = names[i];
        var column = new ValueColumn(i, name.Quantity, this[Role.Sex] is null ? name.Sex : null, name.Scale, name.Rank);
        if (name.Rank == HeaderRow.Mapped)
        {
            return column with { Cause = name.Rest == "" ? null : TableFile.Unguarded(NameOf(i)).ToString() };
        }

        bool ownSex = name.Sex is Sex.Female or Sex.Male && this[Role.Sex] is not null && name.Rest != "";
        foreach (string part in ownSex ? [NameOf(i)] : name.RestParts)
        {
            if (this[Role.Year] is null && column.Year is null
                && (AxisRow.IsYear(part) || Labels.ParseYears(part) is { First: >= 1000 }))
            {
                column = column with { Year = part };
            }
            else if (this[Role.Age] is null && column.Age is null && AgeText.IsLabel(part))
            {
                column = column with { Age = part };
            }
            else if (this[Role.Age] is null && AgeLabel.LooksLikeDate(part))
            {
                throw table.HeaderError(
                    i, $"the column is named {Words.Quote(table.Header[i])}. {AgeText.MangledAdvice}");
            }
            else if (!Labels.IsTotal(part) || name.RestParts.Length == 1)
            {
                column = column with { Cause = $"{column.Cause} {TableFile.Unguarded(part)}".Trim() };
            }
        }

        return column;
    }

    /// <summary>Beside plain causes, "Female genital cancer" is not a column for one sex, nor is "Sudden infant death" the column of deaths.</summary>
    private void KeepCauseNamesWhole(List<ValueColumn> loose)
    {
        if (!loose.Exists(column => column is { Quantity: null, Sex: null } && LooksLikeCause(column.Cause!)))
        {
            return;
        }

        HashSet<string?> plain = new(loose.Where(column => column.Sex is null).Select(column => column.Cause), StringComparer.OrdinalIgnoreCase);
        for (int i = 0; i < loose.Count; i++)
        {
            if (!table.Header[loose[i].Index].Contains(TableLocation.TierBreak)
                && loose[i].Quantity is null or Quantity.Deaths
                && (loose[i].Sex is null || !plain.Contains(loose[i].Cause)))
            {
                loose[i] = loose[i] with { Quantity = null, Sex = null, Cause = TableFile.Unguarded(table.Header[loose[i].Index]).ToString() };
            }
        }
    }

    /// <summary>Columns with unknown words in their names are causes, or the one column of their quantity, or of no use.</summary>
    private IEnumerable<ValueColumn> FromLoose(
        List<ValueColumn> loose, List<ValueColumn> certain, ReadOptions options, Quantity wanted)
    {
        bool exposed = options.ExposurePath is not null || certain.Concat(loose).Any(column => column.Quantity == Quantity.Exposure);
        bool isTiered = loose.Exists(column => column.Age is not null || column.Year is not null);
        bool mayBeCauses = this[Role.Cause] is null && wanted != Quantity.Exposure
            && certain.TrueForAll(column => column.IsPlain || isTiered);
        foreach (IGrouping<Quantity?, ValueColumn> group in loose.GroupBy(column => column.Quantity))
        {
            ValueColumn[] rivals = [.. certain.Where(column => group.Key is null ? column.Quantity != Quantity.Exposure : column.Quantity == group.Key)];
            bool named = group.Any(column => LooksLikeCause(column.Cause!)), several = group.DistinctBy(column => column.Cause).Count() > 1;
            bool onlyTotals = rivals.All(column => column.Quantity is null
                && table.Header[column.Index].Split(TableLocation.TierBreak).Any(part => Labels.IsTotal(part)));
            bool others = group.Key is null && loose.Exists(column => column.Quantity is not (null or Quantity.Exposure));
            bool causes = mayBeCauses && !others && group.Key != Quantity.Exposure && !rivals.Any(column => column.Rank == HeaderRow.Mapped)
                && (onlyTotals ? named || (several && (exposed || group.Key is not null || wanted != Quantity.Deaths)) : named && several);
            bool alone = rivals.Length == 0
                && (group.Key is not null || (!several && !others && certain.Count == 0
                    && (exposed || isTiered || wanted == Quantity.Exposure)));
            if (causes)
            {
                NoteCauses(group, wanted, named);
            }

            foreach (ValueColumn column in group.Where(_ => causes || alone))
            {
                yield return causes ? column : Alone(column);
            }
        }
    }

    /// <summary>Rates side by side are as likely to be durations or countries, whose sum means nothing.</summary>
    private void NoteCauses(IGrouping<Quantity?, ValueColumn> group, Quantity wanted, bool named)
    {
        string list = Words.List(group.Select(column => table.Header[column.Index]));
        bool doubtful = !named && (group.Key ?? wanted) >= Quantity.Rate;
        if (doubtful && group.Key is null && wanted == Quantity.Probability)
        {
            throw table.FileError(
                $"the columns {list} name no causes, so they are not added into one life table. Map one to \"qx\" "
                + "with ReadOptions.Labels, or name them as CauseColumns in ReadOptions.Columns.");
        }

        string advice = doubtful ? " Their rates are added. If they are separate tables, keep one." : "";
        notes.Add($"Columns of {table.Name} were read as causes: {list}.{advice}", group.Count(), warns: doubtful);
    }

    /// <summary>
    /// The words that are passed over may matter, as in "Cancer deaths", "Population 1 January" and "exposure_days".
    /// </summary>
    private ValueColumn Alone(ValueColumn column)
    {
        string name = Words.Quote(table.Header[column.Index]);
        if (column.Quantity == Quantity.Exposure && ShortUnit().IsMatch(Words.Plain(column.Cause)))
        {
            throw table.HeaderError(column.Index, $"the column {name} is not in years. Convert the exposure to years lived, and rename it.");
        }

        notes.Add($"The column {name} of {table.Name} was read as {(column.Quantity is Quantity known ? Observations.NameOf(known) : "its values")}, "
            + "though part of its name was not understood.", Caption.DateIn(column.Cause!) is null ? 1 : 0);
        return column with { Cause = null };
    }

    /// <summary>Drops rivals and what the caller has no use for, and works out what a column named Total adds up.</summary>
    private List<ValueColumn> Settle(List<ValueColumn> values, Quantity wanted)
    {
        Quantity unnamed = wanted == Quantity.Exposure ? wanted : Quantity.Deaths;
        bool Has(Quantity quantity) => values.Exists(column => column.Quantity == quantity);
        bool mappedRate = values.Exists(column => column is { Quantity: Quantity.Rate, Rank: HeaderRow.Mapped });

        // Beside a rate, a column named Number holds the deaths.
        int number = values.FindIndex(
            column => column.Quantity is null && Words.Key(table.Header[column.Index]) is "number" or "count");
        if (number >= 0 && Has(Quantity.Rate) && !Has(Quantity.Deaths) && wanted == Quantity.Deaths)
        {
            values[number] = values[number] with { Quantity = Quantity.Deaths };
            notes.Add(
                $"The column {Words.Quote(NameOf(values[number].Index))} of {table.Name} was read as the deaths.",
                1);
        }

        Predicate<Quantity> needless = Selection.Needless(Has, mappedRate ? null : wanted);
        values.RemoveAll(column => column.Quantity is Quantity quantity && needless(quantity));
        if (values.Exists(column => column.IsPlain && column.Quantity is not null && (column.Quantity == unnamed || column.Quantity >= Quantity.Rate)))
        {
            values.RemoveAll(column => column is { Quantity: null, Sex: null, IsPlain: true });
        }

        var settled = new List<ValueColumn>();
        bool bySex = values.Exists(column => column.Sex is Sex.Female or Sex.Male && column.Rank != HeaderRow.Mapped);
        Quantity?[] across = [.. values.Where(column => !column.IsPlain).Select(column => column.Quantity).Distinct()];
        foreach (ValueColumn given in values)
        {
            ValueColumn column = given is { Quantity: null, IsPlain: true } && across is [Quantity only]
                ? given with { Quantity = only }
                : given;

            // A column that lacks the age, year or cause that others have is their total.
            List<ValueColumn> fellows =
                values.FindAll(other => (other.Quantity ?? unnamed) == (column.Quantity ?? unnamed));
            settled.Add(column with
            {
                Sex = column.Sex ?? (bySex && column.Rank != HeaderRow.Mapped ? Sex.Both : null),
                Age = column.Age ?? (values.Exists(other => other.Age is not null) ? "total" : null),
                Year = column.Year ?? (values.Exists(other => other.Year is not null) ? "total" : null),
                Cause = column.Cause
                    ?? (fellows.Exists(other => other.Cause is not null) ? MortalityData.AllCauses : null),
            });
        }

        return WithoutRivals(settled);
    }

    private List<ValueColumn> WithoutRivals(List<ValueColumn> values)
    {
        Dictionary<int, int> best = values.GroupBy(column => (int?)column.Quantity ?? -1)
            .ToDictionary(group => group.Key, group => group.Min(column => column.Rank));
        values.RemoveAll(column => column.Rank > best[(int?)column.Quantity ?? -1] && column.Cause != MortalityData.AllCauses);
        if (values.GroupBy(column => column with { Index = 0, Scale = null })
            .FirstOrDefault(group =>
                group.Count() > 1 && group.Key.Age != "total")?.ToArray() is [var one, var two, ..])
        {
            throw table.HeaderError(
                two.Index,
                $"{Words.Quote(table.Header[one.Index])} and {Words.Quote(table.Header[two.Index])} seem to hold the same thing. {MapIt}");
        }

        return values.Count > 0
            ? values
            : throw table.FileError($"no column of deaths, exposure or rates was recognised among {Words.List(table.Header)}. {MapIt}");
    }
}
