using Mortality.Exposure;
using Mortality.Numerics;

namespace Mortality.Graduation;

/// <summary>
/// Credibility among groups, such as schemes or products, whose own scatter shows how far each should be believed.
/// </summary>
/// <remarks>
/// For ratios r_i with expected deaths w_i, Z_i = w_i / (w_i + within / between), and each ratio is shrunk towards
/// their Z-weighted mean. An estimate of <c>between</c> below 0 is taken as 0, and every group then has the pooled
/// ratio.
/// </remarks>
public sealed record BuhlmannStraub
{
    /// <summary>
    /// Whether the variance within a group is that of Poisson deaths. By default it is estimated from each group's
    /// years.
    /// </summary>
    /// <remarks>It suits a single year, or years too few to show their own scatter.</remarks>
    public bool Poisson { get; init; }

    /// <summary>Weighs groups that were each compared with the same standard, year by year.</summary>
    /// <exception cref="ArgumentException">
    /// There are too few groups, years or deaths. The message names a simpler method.
    /// </exception>
    public GroupCredibility<TKey> Fit<TKey>(IReadOnlyDictionary<TKey, ActualToExpected> groups)
        where TKey : notnull
    {
        ArgumentNullException.ThrowIfNull(groups);
        static (double, double)[] ByYear(ActualToExpected comparison) =>
            [
                .. comparison
                    .Covered.GroupBy(cell => cell.Year)
                    .Select(year => (year.Sum(cell => cell.Deaths), year.Sum(cell => cell.Exposure * cell.Rate))),
            ];

        // By amounts each group is counted in its own units, in which its deaths have a Poisson variance.
        return Fit([
            .. groups.Select(pair => new Group<TKey>(
                pair.Key,
                ByYear(pair.Value),
                pair.Value.Expected > 0 ? pair.Value.AmountUnit : 1,
                pair.Value.Warnings)),
        ]);
    }

    /// <summary>The same from the numbers of deaths, with one row for each group and year.</summary>
    /// <inheritdoc cref="Fit{TKey}(IReadOnlyDictionary{TKey, ActualToExpected})"/>
    public GroupCredibility<TKey> Fit<TKey>(IEnumerable<(TKey Group, double Actual, double Expected)> years)
        where TKey : notnull
    {
        ArgumentNullException.ThrowIfNull(years);
        static (double, double) Checked((TKey Group, double Actual, double Expected) year) => (
            Require.NonNegative(year.Actual, Invariant($"An actual number of deaths of {year.Group}")),
            Require.NonNegative(year.Expected, Invariant($"An expected number of deaths of {year.Group}")));
        return Fit([
            .. years
                .GroupBy(year => year.Group, Checked)
                .Select(group => new Group<TKey>(group.Key, [.. group], 1, [])),
        ]);
    }

    private GroupCredibility<TKey> Fit<TKey>(Group<TKey>[] groups)
        where TKey : notnull
    {
        Check(groups);
        double weight = groups.Sum(group => group.Weight);
        double pooled = groups.Sum(group => group.Weight * group.Ratio) / weight;
        double within = Poisson ? pooled : WithinVariance(groups);

        // between = [sum w_i (r_i - r)² - (I - 1) within] / (w - sum w_i² / w)
        double scatter = groups.Sum(group => group.Weight * Math.Pow(group.Ratio - pooled, 2));
        double spread = weight - groups.Sum(group => group.Weight * group.Weight) / weight;
        double between = Math.Max(0, (scatter - (groups.Length - 1) * within) / spread);

        double Z(Group<TKey> group) => between > 0 ? group.Weight / (group.Weight + within / between) : 0;
        double sumOfZ = groups.Sum(Z);
        double collective = between > 0 ? groups.Sum(group => Z(group) * group.Ratio) / sumOfZ : pooled;
        double collectiveVariance = between > 0 ? between / sumOfZ : within / weight;

        CredibleRatio Credible(Group<TKey> group)
        {
            double z = Z(group);
            double squaredError = (1 - z) * between + (1 - z) * (1 - z) * collectiveVariance;

            // Few groups fix "between" poorly: its standard error is about sqrt(2 / (I - 1)) of between + within / mean
            // weight. That moves Z, and so the ratio, by dZ/d(between) = (1 - Z)² w / within for each unit (Prasad and
            // Rao's term).
            double errorOfBetween = Math.Sqrt(2.0 / (groups.Length - 1)) * (between + within * groups.Length / weight);
            double errorOfZ = Math.Min(Math.Max(z, 1 - z), errorOfBetween * (1 - z) * (1 - z) * group.Weight / within);
            squaredError += errorOfZ * errorOfZ * (between + within / group.Weight);
            return new(
                group.Ratio,
                z,
                collective + z * (group.Ratio - collective),
                Math.Sqrt(squaredError),
                group.Warnings);
        }

        return new(
            groups.Select(group => KeyValuePair.Create(group.Key, Credible(group))),
            within,
            between,
            collective);
    }

    private static void Check<TKey>(Group<TKey>[] groups)
    {
        if (Array.Find(groups, group => group.Weight == 0) is { } empty)
        {
            throw new ArgumentException(Invariant($"No deaths are expected in the group {empty.Key}. Leave it out."));
        }

        double deaths = groups.Sum(group => group.Weight * group.Ratio);
        if (groups.Length < 2 || deaths < 2 * Observations.DeathsPerParameter)
        {
            throw new ArgumentException(
                Invariant(
                    $"Bühlmann-Straub needs two groups or more and {2 * Observations.DeathsPerParameter} deaths. ")
                + Invariant($"There are {groups.Length}, with {deaths:G6}. Use LimitedFluctuation."));
        }
    }

    /// <summary>sum w_it (r_it - r_i)² / sum (n_i - 1), over the years that expect deaths.</summary>
    private static double WithinVariance<TKey>(Group<TKey>[] groups)
    {
        int degrees = groups.Sum(group => group.Years.Count(year => year.Expected > 0) - 1);
        double squares = groups.Sum(group => group.Years.Where(year => year.Expected > 0)
            .Sum(year => year.Expected / group.Unit * Math.Pow(year.Actual / year.Expected - group.Ratio, 2)));
        return degrees > 0 && squares > 0
            ? squares / degrees
            : throw new ArgumentException(
                "No group has two years whose ratios differ, so the variance within groups is unknown. "
                + "Set Poisson = true.");
    }

    private sealed record Group<TKey>(
        TKey Key,
        (double Actual, double Expected)[] Years,
        double Unit,
        IReadOnlyList<MortalityWarning> Warnings)
    {
        public double Weight { get; } = Years.Sum(year => year.Expected) / Unit;

        public double Ratio { get; } = Years.Sum(year => year.Actual) / Years.Sum(year => year.Expected);
    }
}

/// <summary>The credible ratio of each group, by <see cref="BuhlmannStraub"/>.</summary>
/// <typeparam name="TKey">What names a group.</typeparam>
public sealed class GroupCredibility<TKey>
    where TKey : notnull
{
    internal GroupCredibility(
        IEnumerable<KeyValuePair<TKey, CredibleRatio>> groups,
        double within,
        double between,
        double collective)
    {
        Groups = new OrderedDictionary<TKey, CredibleRatio>(groups).AsReadOnly<TKey, CredibleRatio>();
        WithinVariance = within;
        BetweenVariance = between;
        Collective = collective;
    }

    /// <summary>Each group's ratio, credibility and error, in the order given.</summary>
    public IReadOnlyDictionary<TKey, CredibleRatio> Groups { get; }

    /// <summary>
    /// The variance of a group's ratio for one expected death. Poisson deaths give about the ratio itself.
    /// </summary>
    public double WithinVariance { get; }

    /// <summary>The variance of the groups' true ratios.</summary>
    public double BetweenVariance { get; }

    /// <summary>The ratio that all are shrunk towards, and the estimate for a group with no experience.</summary>
    public double Collective { get; }

    /// <summary>Every group with its observed ratio, credibility, credible ratio and error.</summary>
    public override string ToString()
    {
        string title = Invariant($"Bühlmann-Straub: collective ratio {Collective:G6}, ")
            + Invariant($"variance {BetweenVariance:G3} between and {WithinVariance:G3} within");
        var table = new TextTable(title, "group", "observed", "credibility", "credible", "standard error");
        foreach ((TKey key, CredibleRatio ratio) in Groups)
        {
            table.Add(key, ratio.Observed, ratio.Credibility, ratio.Value, ratio.StandardError);
        }

        string[] notes =
            BetweenVariance > 0 ? [] : ["The groups differ by no more than chance, so each has the pooled ratio."];
        return table.ToString([.. notes, .. Groups.Values.SelectMany(ratio => ratio.Warnings).Once().Lines()]);
    }
}
