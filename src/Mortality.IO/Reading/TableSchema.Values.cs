using System.Text.RegularExpressions;

namespace Mortality.IO;

/// <summary>The columns of numbers, and what runs across the top.</summary>
internal sealed partial class TableSchema
{
    private const string MapIt = "Name the columns with ReadOptions.Columns.";

    /// <summary>Words that mark a column as one cause's deaths when nothing else does.</summary>
    [GeneratedRegex(
        "cancer|neoplas|tumou?r|circulat|cardi|heart|stroke|vascular|respir|external|accident|injur|suicide|infect|diabet|dementia|digest|covid"
        + "|disease|cause|^others?$")]
    private static partial Regex CauseName();

    [GeneratedRegex(@"(?<![a-z])(?:days|weeks|months)(?![a-z])")]
    private static partial Regex ShortUnit();

    private static bool LooksLikeCause(string name) => CauseName().IsMatch(Words.Plain(name)) || Icd10Set.OfCause(name) is not null;

    private List<ValueColumn> FindValues(ReadOptions options, Quantity wanted, NoteList notes)
    {
        var values = new List<ValueColumn>();
        var loose = new List<ValueColumn>();
        foreach (int i in Columns.Where(i => names[i].Role is Role.Value or Role.Unknown && table.Header[i] != ""))
        {
            ValueColumn column = Place(i);
            bool certain = column.Cause is null || column.Rank == HeaderRow.Mapped;
            if (certain || (IsNumeric(i) && !Words.Key(table.Header[i]).StartsWith("initial", StringComparison.Ordinal)))
            {
                (certain ? values : loose).Add(column);
            }
            else if (column.Quantity == Quantity.Exposure && IsNumeric(i))
            {
                notes.Add(
                    $"The column {Words.Quote(table.Header[i])} is not a central exposure, which is the initial exposure less about half the deaths.",
                    1);
            }
        }

        NameTheCorner(values);
        KeepCauseNamesWhole(loose);
        if (options.Columns.CauseColumns.Count > 0)
        {
            loose.RemoveAll(column => column.Quantity != Quantity.Exposure);
        }

        values.AddRange(FromLoose([.. loose.Where(column => !keys.ContainsValue(column.Index))], values, options, wanted, notes));
        return Settle(values, wanted);
    }

    /// <summary>Reads the rest of a column's name as a year, an age or, failing those, a cause.</summary>
    private ValueColumn Place(int i)
    {
        HeaderName name = names[i];
        bool ownSex = name.Sex is not null && this[Role.Sex] is not null && name.Rank != HeaderRow.Mapped;
        var column = new ValueColumn(i, name.Quantity, this[Role.Sex] is null ? name.Sex : null, name.Scale, name.Rank);
        string rest = ownSex && name.Sex != Sex.Both && name.Rest != "" ? table.Header[i] : name.Rest;
        if (rest == "" || name.Rank == HeaderRow.Mapped)
        {
            return column with { Cause = rest == "" ? null : TableFile.Unguarded(table.Header[i]).ToString() };
        }

        if (this[Role.Year] is null && Labels.ParseYears(rest) is { First: >= 1000 })
        {
            return column with { Year = rest };
        }

        if (this[Role.Age] is null && (AgeLabel.Parse(rest) is not null || AgeAxis.IsTotal(rest) || AgeAxis.IsUnknown(rest)))
        {
            return column with { Age = rest };
        }

        return this[Role.Age] is null && AgeLabel.LooksLikeDate(rest)
            ? throw table.HeaderError(i, $"the column is named {Words.Quote(table.Header[i])}. {AgeAxis.MangledAdvice}")
            : column with { Cause = TableFile.Unguarded(rest).ToString() };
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
            if (loose[i].Quantity is null or Quantity.Deaths && (loose[i].Sex is null || !plain.Contains(loose[i].Cause)))
            {
                loose[i] = loose[i] with { Quantity = null, Sex = null, Cause = TableFile.Unguarded(table.Header[loose[i].Index]).ToString() };
            }
        }
    }

    /// <summary>A matrix often leaves its corner blank: with years across the top the rows are ages, and the other way round.</summary>
    private void NameTheCorner(List<ValueColumn> values)
    {
        Role? rows = values.Exists(value => value.Year is not null) ? Role.Age : values.Exists(value => value.Age is not null) ? Role.Year : null;
        int corner = values.Count == 0 ? -1 : values.Min(value => value.Index) - 1;
        if (rows is Role role && corner >= 0 && table.Header[corner] == "" && Cells(corner).Any())
        {
            keys.TryAdd(role, corner);
        }
    }

    /// <summary>Columns with unknown words in their names are causes, or the one column of their quantity, or of no use.</summary>
    private IEnumerable<ValueColumn> FromLoose(List<ValueColumn> loose, List<ValueColumn> certain, ReadOptions options, Quantity wanted, NoteList notes)
    {
        bool exposed = options.ExposurePath is not null || certain.Concat(loose).Any(column => column.Quantity == Quantity.Exposure);
        bool mayBeCauses = this[Role.Cause] is null && wanted != Quantity.Exposure && certain.TrueForAll(column => column.IsPlain);
        foreach (IGrouping<Quantity?, ValueColumn> group in loose.GroupBy(column => column.Quantity))
        {
            ValueColumn[] rivals = [.. certain.Where(column => group.Key is null ? column.Quantity != Quantity.Exposure : column.Quantity == group.Key)];
            bool named = group.Any(column => LooksLikeCause(column.Cause!)), several = group.DistinctBy(column => column.Cause).Count() > 1;
            bool onlyTotals = rivals.All(column => column.Quantity is null && column.Sex is null && Labels.IsTotal(table.Header[column.Index]));
            bool others = group.Key is null && loose.Exists(column => column.Quantity is not (null or Quantity.Exposure));
            bool causes = mayBeCauses && !others && group.Key != Quantity.Exposure && !rivals.Any(column => column.Rank == HeaderRow.Mapped)
                && (onlyTotals ? named || (several && (exposed || group.Key is not null || wanted != Quantity.Deaths)) : named && several);
            bool alone = rivals.Length == 0
                && (group.Key is not null || (!several && !others && certain.Count == 0 && (exposed || wanted == Quantity.Exposure)));
            if (causes)
            {
                notes.Add(
                    $"Columns of {table.Name} were read as causes: {Words.List(group.Select(column => table.Header[column.Index]))}.",
                    group.Count());
            }

            foreach (ValueColumn column in group.Where(_ => causes || alone))
            {
                yield return causes ? column : Alone(column, notes);
            }
        }
    }

    /// <summary>The words that are passed over may matter, as in "Cancer deaths", "Population 1 January" and "exposure_days".</summary>
    private ValueColumn Alone(ValueColumn column, NoteList notes)
    {
        string name = Words.Quote(table.Header[column.Index]);
        if (column.Quantity == Quantity.Exposure && ShortUnit().IsMatch(Words.Plain(column.Cause)))
        {
            throw table.HeaderError(column.Index, $"the column {name} is not in years. Convert the exposure to years lived, and rename it.");
        }

        notes.Add($"The column {name} of {table.Name} was read as {(column.Quantity is Quantity known ? Observations.NameOf(known) : "its values")}, "
            + "though part of its name was not understood.", 1);
        return column with { Cause = null };
    }

    /// <summary>Drops rivals and what the caller has no use for, and works out what a column named Total adds up.</summary>
    private List<ValueColumn> Settle(List<ValueColumn> values, Quantity wanted)
    {
        Quantity unnamed = wanted == Quantity.Exposure ? wanted : Quantity.Deaths;
        bool Has(Quantity quantity) => values.Exists(column => column.Quantity == quantity);
        bool counts = Has(Quantity.Deaths)
            && (wanted == Quantity.Deaths || Has(Quantity.Exposure) || !values.Exists(column => column.Quantity >= Quantity.Rate))
            && !(wanted == Quantity.Probability && Has(wanted)) && !values.Exists(column => column is { Quantity: Quantity.Rate, Rank: HeaderRow.Mapped });
        values.RemoveAll(column => column.Quantity is Quantity quantity && (wanted == Quantity.Exposure ? quantity > Quantity.Exposure
            : counts ? quantity >= Quantity.Rate : quantity == Quantity.Deaths));
        if (values.Exists(column => column.IsPlain && column.Quantity is not null && (column.Quantity == unnamed || column.Quantity >= Quantity.Rate)))
        {
            values.RemoveAll(column => column is { Quantity: null, Sex: null, IsPlain: true });
        }

        var settled = new List<ValueColumn>();
        bool bySex = values.Exists(column => column.Sex is Sex.Female or Sex.Male && column.Rank != HeaderRow.Mapped);
        Quantity? across = values.Where(column => !column.IsPlain).Select(column => column.Quantity).Distinct().ToArray() is [Quantity only] ? only : null;
        foreach (ValueColumn column in values.Select(column => column is { Quantity: null, IsPlain: true } ? column with { Quantity = across } : column))
        {
            ValueColumn? finer = column.IsPlain
                ? values.Find(other => !other.IsPlain && (other.Quantity ?? unnamed) == (column.Quantity ?? unnamed))
                : null;
            settled.Add(column with
            {
                Sex = column.Sex ?? (bySex && column.Rank != HeaderRow.Mapped ? Sex.Both : null),
                Age = finer?.Age is null ? column.Age : "total",
                Year = finer?.Year is null ? column.Year : "total",
                Cause = finer?.Cause is null ? column.Cause : MortalityData.AllCauses,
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
            .FirstOrDefault(group => group.Count() > 1)?.ToArray() is [var one, var two, ..])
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
