namespace Mortality.IO;

/// <summary>The ages from <paramref name="Start"/> up to exact age <paramref name="End"/>, which is <see cref="AgeLabel.Open"/> for an open group.</summary>
internal readonly record struct AgeSpan(int Start, int End)
{
    public static AgeSpan Of(AgeGroup group) => new(group.Start, group.End ?? AgeLabel.Open);

    public bool Contains(AgeSpan other) => Start <= other.Start && other.End <= End;

    public bool Overlaps(AgeSpan other) => Start < other.End && other.Start < End;

    public bool Straddles(int age) => Start < age && age < End;

    public override string ToString() => new AgeLabel(Start, End).ToString();
}

/// <summary>From a file's age labels, which may be bare, nested or gapped, to one grid.</summary>
internal static class AgeAxis
{
    /// <summary>From this age on, a bare last age is so usually open that no note says so.</summary>
    private const int UsuallyOpen = 85;

    /// <summary>The ages that each label covers, by the label's position.</summary>
    public static AgeSpan[] Resolve(Observations found, IEnumerable<int> usedLabels, bool lastIsOpen)
    {
        AgeLabel[] all = [.. found.Ages.Items.Select(age => age.Kind == LabelKind.Part ? age.Label : new(0, AgeLabel.Open))];
        bool IsLabelled(int age) => all.Any(label => label.End != AgeLabel.Open && label.Start <= age && age < (label.End ?? label.Start + 1));
        all = Array.ConvertAll(all, label => label.MayStartEarlier && !IsLabelled(label.Start - 1) ? new(label.Start - 1, label.End) : label);
        AgeLabel[] used =
            [.. usedLabels.Where(i => found.Ages[i].Kind != LabelKind.OpenClass).Select(i => all[i]).Distinct()];
        int[] starts = [.. used.Select(label => label.Start).Distinct().Order()];
        AgeLabel[] ranges = [.. used.Where(label => label.End - label.Start > 1 && label.End != AgeLabel.Open)];

        // In 0-5, 5-10, 10-15 each label ends where the next begins.
        bool shared = ranges.Any(label => starts.Contains(label.End!.Value - 1))
            && !used.Any(label => label.End is null && ranges.Any(range => range.Start <= label.Start && label.Start < range.End - 1))
            && ranges.All(
                label => (starts.Contains(label.End!.Value - 1) || label.Start == starts[^1])
                    && !ranges.Any(other => other != label && other.Start == label.Start))
            && (ranges.Length > 1 || used.Any(label => label.End == AgeLabel.Open && label.Start == ranges[0].End - 1));
        found.Notes.Add(
            $"The age groups of {found.Name} share their ends, so {ranges.FirstOrDefault()} was read as ending at that exact age.",
            shared ? ranges.Length : 0);
        bool infants = ranges.Any(label => label.Start == 1) && !used.Any(label => label is { Start: 0, End: null or 1 });
        return Array.ConvertAll(all, label => new AgeSpan(label.Start, label.End switch
        {
            null => used.Contains(label) ? BareEnd(found, label.Start, starts, used, lastIsOpen) : label.Start + 1,
            int end when end != AgeLabel.Open && end - label.Start > 1 && (shared || (infants && label is { Start: 0, End: 2 })) => end - 1,
            int end => end,
        }));
    }

    /// <summary>The groups that hold a value and are not sums of finer groups of the same year. No boundary of the grid can lie inside one.</summary>
    public static HashSet<AgeSpan> Indivisible(Observations found, Series series, Func<int, bool> wantedYear)
    {
        var whole = new HashSet<AgeSpan>();
        var checkedSets = new List<(AgeSpan[] Rows, AgeSpan[] Known)>();
        var subtotals = new HashSet<AgeSpan>();
        foreach ((int year, AgeSpan[] rows, AgeSpan[] known) in series.Groups.Where(group => wantedYear(group.Year)))
        {
            bool isNew = !checkedSets.Exists(
                earlier => earlier.Rows.SequenceEqual(rows) && earlier.Known.SequenceEqual(known));
            checkedSets.AddRange(isNew ? [(rows, known)] : []);
            bool infantsInside = false;
            foreach (AgeSpan span in isNew ? known.Where(span => !infantsInside || span != new AgeSpan(0, 1)) : [])
            {
                AgeSpan[] met = [.. known.Where(other => other.Overlaps(span) && !other.Contains(span))];
                if (met is [] or [{ Start: 0, End: 1 }] && (met is [] || !IsTiled(span, rows)))
                {
                    whole.Add(span);
                    subtotals.UnionWith(met);
                    infantsInside |= met is not [];
                }
                else if (IsTiled(span, rows))
                {
                    subtotals.Add(span);
                }
                else if (met.Where(other => span.Contains(other) || !IsTiled(other, rows)).ToArray() is [AgeSpan other, ..])
                {
                    throw found.RowError(
                        series.At(cell => cell == new Cell(year, span)),
                        $"the age groups {span} and {other} overlap, and neither is the sum of others. "
                            + "Correct one, or leave it out by mapping its label to an empty text with "
                            + "ReadOptions.Labels.");
                }
                else
                {
                    whole.Add(span);
                }
            }
        }

        found.Notes.Add(
            $"Age groups of {found.Name} that overlap others were not counted again: {Words.List(Ordered(subtotals).Select(span => span.ToString()))}.",
            subtotals.Count);
        return whole;
    }

    /// <summary>The finest grid over <paramref name="spans"/> that cuts none of <paramref name="indivisible"/>.</summary>
    public static AgeGrid Grid(IReadOnlyCollection<AgeSpan> spans, IReadOnlyCollection<AgeSpan> indivisible)
    {
        int[] bounds = [.. spans.SelectMany(span => new[] { span.Start, span.End }).Distinct().Order()];
        int[] starts = [.. bounds[..^1].Where((age, i) => i == 0 || !indivisible.Any(span => span.Straddles(age)))];
        return bounds[^1] == AgeLabel.Open ? AgeGrid.Open(starts) : AgeGrid.Closed(starts, bounds[^1]);
    }

    /// <summary>Youngest first, and of two that start together, the wider.</summary>
    public static AgeSpan[] Ordered(IEnumerable<AgeSpan> spans) => [.. spans.Distinct().OrderBy(span => span.Start).ThenByDescending(span => span.End)];

    /// <summary>
    /// The sum over adjoining <paramref name="parts"/>, youngest first, that make up <paramref name="whole"/>; else
    /// NaN.
    /// </summary>
    public static double Tile(AgeSpan whole, IEnumerable<(AgeSpan Span, double Value)> parts)
    {
        var reached = new Dictionary<int, double> { [whole.Start] = 0 };
        foreach ((AgeSpan part, double value) in parts)
        {
            if (value >= 0 && reached.TryGetValue(part.Start, out double sum))
            {
                reached.TryAdd(part.End, sum + value);
            }
        }

        return reached.GetValueOrDefault(whole.End, double.NaN);
    }

    private static bool IsTiled(AgeSpan span, AgeSpan[] rows) =>
        Tile(span, rows.Where(row => row != span && span.Contains(row)).Select(row => (row, 0.0))) == 0;

    /// <summary>A bare age runs to the next, unless it is one of a run of single ages.</summary>
    private static int BareEnd(Observations found, int start, int[] starts, AgeLabel[] used, bool lastIsOpen)
    {
        int i = Array.IndexOf(starts, start), before = i > 0 ? start - starts[i - 1] : 1;
        if (i == starts.Length - 1)
        {
            bool inside = used.Any(label => label.Start <= start && label.End > start && label.End != AgeLabel.Open);
            found.Notes.Warn(
                Invariant($"The last age of {found.Name}, {start}, was read as {start}+. If it is not open, set ReadOptions.LastAgeIsOpen to false."),
                lastIsOpen && !inside && start < UsuallyOpen ? 1 : 0,
                new(start, AgeLabel.Open));
            return inside ? start + 1 : lastIsOpen || start == AgeGrid.OldestAge ? AgeLabel.Open : Math.Min(start + before, AgeGrid.OldestAge);
        }

        int[] steps = [.. starts.Zip(starts[1..], (one, next) => next - one)];
        bool amongSingles = 2 * steps.Count(step => step == 1) >= steps.Length && steps.AsSpan(i).Contains(1);
        bool beforeRange = before == 1 && used.Any(label => label.Start == starts[i + 1] && label.End - label.Start > 1 && label.End != AgeLabel.Open)
            && start != 1;
        if (!amongSingles && i > 0 && i + 1 < steps.Length && steps[i] > before && steps[i + 1] == before)
        {
            found.Notes.Warn(
                Invariant(
                    $"Age {start} in {found.Name} was read as {start}-{starts[i + 1] - 1}, wider than its neighbours. Check that no group is absent."),
                1,
                new(start, starts[i + 1]));
        }

        return amongSingles || beforeRange ? start + 1 : starts[i + 1];
    }
}
