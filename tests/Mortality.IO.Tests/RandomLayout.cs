using System.Globalization;

namespace Mortality.IO.Tests;

/// <summary>
/// Lays one set of deaths out at random: each of its four axes goes down the side, across the top or into blocks.
/// </summary>
internal sealed class RandomLayout
{
    public static readonly int[] Ages = [0, 1, 5, 45, 85], Years = [2017, 2018, 2019];
    public static readonly string[] Causes = ["Neoplasms", "Heart disease", "External causes"];

    private const int Year = 0, Age = 1, Sex = 2, Cause = 3;

    private static readonly string[][] AxisNames =
    [
        ["Year", "YEAR", "Jahr", "Calendar year"], ["Age", "Age group", "Alter"], ["Sex", "Gender", "Geschlecht"],
        ["Cause", "Cause of death"],
    ];

    private static readonly string[][] AgeStyles =
    [
        ["<1", "1-4", "5-44", "45-84", "85+"],
        ["Under 1 year", "1 to 4 years", "5 to 44 years", "45 to 84 years", "85 years and over"],
        ["unter 1 Jahr", "1 bis unter 5 Jahre", "5 bis unter 45 Jahre", "45 bis unter 85 Jahre", "85 Jahre und mehr"],
        ["Y_LT1", "Y1-4", "Y5-44", "Y45-84", "Y_GE85"],
    ];

    private static readonly string[][] SexStyles = [["Females", "Males"], ["Women", "Men"], ["weiblich", "männlich"]];

    private readonly Random random;
    private readonly string[][] labels;
    private readonly string[] names;
    private readonly List<int> side = [], top = [];
    private readonly int? below, beside;
    private readonly bool spansOnce, fillsDown, namesKeys, hasFlags, hasUnits, repeatsHeader;

    public RandomLayout(int seed)
    {
        random = new(seed);
        names = [.. AxisNames.Select(Pick)];
        labels =
        [
            [.. Years.Select(year => Invariant($"{year}"))],
            [.. Pick(AgeStyles), .. Toss() ? [Pick(["Total", "All ages"])] : Array.Empty<string>()],
            Pick(SexStyles),
            [.. Causes, .. Toss() ? [Pick(["All causes", "ALL  CAUSES"])] : Array.Empty<string>()],
        ];
        int[] order = [Year, Age, Sex, Cause];
        random.Shuffle(order);
        foreach (int axis in order)
        {
            int place = random.Next(7);
            if (place == 0 && below is null && axis != Age)
            {
                below = axis;
            }
            else if (place == 1 && beside is null && axis == Sex)
            {
                beside = axis;
            }
            else
            {
                (place < 4 && side.Count > 0 ? top : side).Add(axis);
            }
        }

        (spansOnce, fillsDown, hasFlags, hasUnits, repeatsHeader) =
            (Toss(), Toss(), random.Next(4) == 0, random.Next(4) == 0, Toss());
        namesKeys = top.Count == 0 || beside is not null || Toss();
    }

    /// <summary>Deaths that no cause's are the sum of two others'.</summary>
    public static int Deaths(int year, int age, int sex, int cause) =>
        150 + (((year + 3) * (age + 7) * (sex + 11) * (cause + 13) * 7919) % 2903);

    /// <param name="grouped">Whether thousands are set apart by spaces.</param>
    public List<string[]> Rows(bool grouped)
    {
        List<string[]> rows = [["Deaths by age and sex"], .. Toss()
            ? [["Unit", "Number"]]
            : Array.Empty<string[]>(), []];
        foreach (int[] block in Combinations(below is int axis ? [axis] : [], new int[4]))
        {
            bool first = below is null || block[below.Value] == 0;
            string[][] heading = below is null ? [] : [[labels[below.Value][block[below.Value]]]];
            rows.AddRange(repeatsHeader ? [.. heading, .. Join(block, Header)] : first
                ? [.. Join(block, Header), .. heading]
                : heading);
            rows.AddRange(Join(block, cell => Body(cell, grouped)));
        }

        return [.. rows, [], ["Source: invented"]];
    }

    private static IEnumerable<T> One<T>(T item, bool wanted) => wanted ? [item] : [];

    private T Pick<T>(T[] items) => items[random.Next(items.Length)];

    private bool Toss() => random.Next(2) == 0;

    private IEnumerable<int[]> Combinations(IEnumerable<int> axes, int[] start) => axes.Aggregate(
        (IEnumerable<int[]>)[start],
        (cells, axis) => cells.SelectMany(
            cell => labels[axis].Select((_, i) => cell.Select((at, k) => k == axis ? i : at).ToArray())));

    /// <summary>The rows of the blocks that stand side by side, with a blank column between them.</summary>
    private List<string[]> Join(int[] block, Func<int[], IEnumerable<string[]>> rows) =>
        Combinations(beside is int axis ? [axis] : [], block).Select(cell => rows(cell).ToList())
            .Aggregate((left, right) => [.. left.Zip(right, (one, two) => (string[])[.. one, "", .. two])]);

    private string[] Row(IEnumerable<string> stub, IEnumerable<string> values, string flag = "") =>
        [.. stub, .. values.SelectMany(value => One(flag, hasFlags).Prepend(value))];

    private IEnumerable<string[]> Header(int[] block)
    {
        int[][] columns = [.. Combinations(top, block)];
        IEnumerable<string> blanks = side.Select(_ => "");
        IEnumerable<string> keys = namesKeys ? side.Select(axis => names[axis]) : blanks;
        if (beside is int sex)
        {
            yield return Row(blanks.Skip(1).Prepend(labels[sex][block[sex]]), columns.Select(_ => ""));
        }

        foreach ((int depth, int axis) in top.Index())
        {
            bool Repeats(int i) =>
                spansOnce && i > 0 && top.Take(depth + 1).All(upper => columns[i][upper] == columns[i - 1][upper]);
            yield return Row(depth == top.Count - 1
                ? keys
                : blanks, columns.Select((cell, i) => Repeats(i) ? "" : labels[axis][cell[axis]]));
        }

        foreach (string[] row in One(Row(keys, ["Deaths"]), top.Count == 0)
            .Concat(One(Row(blanks, columns.Select(_ => "Number")), hasUnits)))
        {
            yield return row;
        }
    }

    private IEnumerable<string[]> Body(int[] block, bool grouped)
    {
        int[] last = null;
        foreach (int[] cell in Combinations(side, block))
        {
            bool Repeats(int depth) =>
                fillsDown && last is not null && side.Take(depth + 1).All(axis => cell[axis] == last[axis]);
            string Text(int[] at) =>
                Value(at).ToString(grouped ? "#,0" : "0", CultureInfo.InvariantCulture).Replace(',', ' ');
            yield return Row(
                side.Select((axis, depth) => Repeats(depth) ? "" : labels[axis][cell[axis]]),
                Combinations(top, cell).Select(Text),
                Pick(["", "p", "e"]));
            last = cell;
        }
    }

    private static int Value(int[] at) =>
        at[Age] == Ages.Length ? Enumerable.Range(0, Ages.Length).Sum(age => Value([at[Year], age, at[Sex], at[Cause]]))
        : at[Cause] == Causes.Length
            ? Enumerable.Range(0, Causes.Length).Sum(cause => Deaths(at[Year], at[Age], at[Sex], cause))
        : Deaths(at[Year], at[Age], at[Sex], at[Cause]);
}
