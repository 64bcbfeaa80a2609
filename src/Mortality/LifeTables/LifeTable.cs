using Mortality.Numerics;

namespace Mortality;

/// <summary>A life table with one or more causes of death, read at any exact age, whole or fractional.</summary>
/// <remarks>
/// The radix is 1 at the first age. Within a group, each cause keeps a constant share of the force of mortality,
/// unless <see cref="Notes"/> says otherwise.
/// A table that ends while some are still alive gives survival up to its end, and refuses whole-of-life quantities.
/// </remarks>
public sealed partial class LifeTable
{
    private readonly AgeStep[] steps;
    private readonly double[] shares;

    /// <param name="ages">The groups.</param>
    /// <param name="causes">The causes.</param>
    /// <param name="steps">All-cause survival across each group.</param>
    /// <param name="shares">Each cause's share of a group's deaths, at cause * groups + group. All 0 where nobody dies.</param>
    /// <param name="convention">The convention that the steps came from.</param>
    /// <param name="notes">Departures from that convention.</param>
    internal LifeTable(AgeGrid ages, CauseList causes, AgeStep[] steps, double[] shares, LifeTableConvention convention, IEnumerable<string> notes) =>
        (Ages, CauseList, this.steps, this.shares, Convention, OwnNotes) = (ages, causes, steps, shares, convention, ValueList.Of(notes));

    /// <summary>The age groups.</summary>
    public AgeGrid Ages { get; }

    /// <summary>The causes of death. A single-decrement table has the one cause <see cref="MortalityData.AllCauses"/>.</summary>
    public IReadOnlyList<string> Causes => CauseList;

    /// <summary>How deaths fall within each group.</summary>
    public LifeTableConvention Convention { get; }

    /// <summary>Where the table departs from its convention or rests on a further assumption, and why; then the text of each warning.</summary>
    public IReadOnlyList<string> Notes =>
        field ??= Warnings.Count == 0 ? OwnNotes : ValueList.Of(OwnNotes.Union(Warnings.Select(warning => warning.ToString())));

    /// <summary>The warnings of the rates that the table met, each with the ages at which it met them.</summary>
    public IReadOnlyList<MortalityWarning> Warnings => WarningSource?.List ?? WarningList.None;

    /// <summary>Whether everyone has died by the end of the table, so that whole-of-life quantities exist.</summary>
    public bool IsComplete => EndsEveryLifeFrom(0);

    /// <summary>The warnings, without finding them; null if there are none.</summary>
    internal LazyWarnings? WarningSource { get; init; }

    /// <summary>The notes without the warnings, for a table that is made from this one.</summary>
    internal IReadOnlyList<string> OwnNotes { get; }

    internal CauseList CauseList { get; }

    internal ReadOnlySpan<AgeStep> Steps => steps;

    /// <summary>The same lives on finer ages, where the force within a group follows no convention. It answers for ages inside a group.</summary>
    internal LifeTable? Detail { get; init; }

    /// <summary>The central death rate m of the group that holds <paramref name="age"/>.</summary>
    public double Rate(double age) => steps[Ages.IndexOf(age)].Rate;

    /// <summary>One cause's central death rate in the group that holds <paramref name="age"/>.</summary>
    public double Rate(double age, string cause) => Rate(age) * Share(Ages.IndexOf(age), CauseList.IndexOf(cause));

    /// <summary>l(x): the part of those alive at the first age who reach exact <paramref name="age"/>.</summary>
    public double Survivors(double age) => Survival(Ages.Start, age);

    /// <summary>The probability that a life of exact age <paramref name="from"/> reaches exact age <paramref name="to"/>.</summary>
    /// <remarks>With q = 0.4, from x + 0.25 to x + 0.75 it is 7/9 under uniform deaths and 0.7746 under a constant force.</remarks>
    public double Survival(double from, double to) => Math.Exp(-Walk(from, to, null).Hazard);

    /// <summary>The probability that a life of exact age <paramref name="from"/> dies before exact age <paramref name="to"/>.</summary>
    public double DeathProbability(double from, double to) => -Accurate.ExpM1(-Walk(from, to, null).Hazard);

    /// <summary>The crude probability that a life of exact age <paramref name="from"/> dies of <paramref name="cause"/> before exact age <paramref name="to"/>.</summary>
    public double DeathProbability(double from, double to, string cause) => Walk(from, to, CauseList.IndexOf(cause)).CauseDeaths;

    /// <summary>d(x): the part of those alive at the first age who die in the group that holds <paramref name="age"/>.</summary>
    /// <remarks>Over the groups of a complete table it adds up to 1.</remarks>
    public double DeathDensity(double age)
    {
        int i = Ages.IndexOf(age);
        return Survivors(Ages[i].Start) * steps[i].DeathProbability;
    }

    /// <summary>The part of those alive at the first age who die of <paramref name="cause"/> in the group that holds <paramref name="age"/>.</summary>
    public double DeathDensity(double age, string cause) => DeathDensity(age) * Share(Ages.IndexOf(age), CauseList.IndexOf(cause));

    /// <summary>L(x): years lived in the group that holds <paramref name="age"/>, for each life at the first age.</summary>
    /// <remarks>In a group of n years where nobody dies it is n l(x).</remarks>
    public double YearsLived(double age)
    {
        AgeGroup group = Ages[Ages.IndexOf(age)];
        return Survivors(group.Start) * TemporaryLifeExpectancy(group.Start, group.Start + group.Width);
    }

    /// <summary>Complete expectation of life at exact <paramref name="age"/>, e(x) = T(x) / l(x), in years.</summary>
    /// <remarks>In an open group with central rate 0.5 it is 2.</remarks>
    /// <exception cref="InvalidOperationException">The table is not complete.</exception>
    public double LifeExpectancy(double age) => TemporaryLifeExpectancy(age, double.PositiveInfinity);

    /// <summary>The years that a life of exact age <paramref name="from"/> can expect to live before exact age <paramref name="to"/>.</summary>
    public double TemporaryLifeExpectancy(double from, double to) => Walk(from, to, null).Years;

    /// <summary>The expected number of whole years that a life of exact <paramref name="age"/> will complete.</summary>
    /// <exception cref="InvalidOperationException">The table is not complete.</exception>
    public double CurtateLifeExpectancy(double age)
    {
        CheckSpan(age, double.PositiveInfinity);
        if (Detail is not null)
        {
            return Detail.CurtateLifeExpectancy(age);
        }

        double sum = 0, alive = 1, last = Ages.End ?? Ages[^1].Start;
        for (int k = 0; age + k < last; k++)
        {
            alive *= Survival(age + k, age + k + 1);
            sum += alive;
        }

        return Ages.IsOpen ? sum + alive / Accurate.ExpM1(steps[^1].Rate) : sum;
    }

    /// <summary>The probability that a life at the table's first age dies of <paramref name="cause"/> in the end.</summary>
    public double LifetimeProbability(string cause) => LifetimeProbability(cause, Ages.Start);

    /// <summary>The probability that a life of exact <paramref name="age"/> dies of <paramref name="cause"/> in the end.</summary>
    /// <exception cref="InvalidOperationException">The table is not complete.</exception>
    public double LifetimeProbability(string cause, double age) => DeathProbability(age, double.PositiveInfinity, cause);

    /// <summary>The warnings that bear on a life between exact ages <paramref name="from"/> and <paramref name="to"/>.</summary>
    /// <remarks>From 40 to 55 they are those of the ages 40 to 54. For a life expectancy, leave <paramref name="to"/> out.</remarks>
    public IReadOnlyList<MortalityWarning> WarningsBetween(double from, double to = double.PositiveInfinity)
    {
        int? last = to > AgeGrid.OldestAge ? null : (int)Math.Ceiling(to) - 1;
        return Warnings.Count == 0 || from == to ? WarningList.None : Warnings.BearingOn((int)Require.NonNegative(from), last);
    }

    /// <summary>The same table with those of <paramref name="warnings"/> that bear on its ages, beside its own.</summary>
    public LifeTable WithWarnings(params IEnumerable<MortalityWarning> warnings) => new(Ages, CauseList, steps, shares, Convention, OwnNotes)
    {
        Detail = Detail?.WithWarnings(warnings),
        WarningSource = LazyWarnings.Join(WarningSource, LazyWarnings.Of(WarningList.Checked(warnings).BearingOn(Ages))),
    };

    /// <summary>The usual columns, on a radix of 100,000.</summary>
    public override string ToString()
    {
        var table = new TextTable($"Life table ({Convention})", "age", "m", "q", "l", "d", "e");
        for (int i = 0; i < steps.Length; i++)
        {
            int age = Ages[i].Start;
            table.Add(
                Ages[i],
                Invariant($"{steps[i].Rate:F6}"),
                Invariant($"{steps[i].DeathProbability:F6}"),
                Invariant($"{1e5 * Survivors(age):N0}"),
                Invariant($"{1e5 * DeathDensity(age):N0}"),
                EndsEveryLifeFrom(i) ? Invariant($"{LifeExpectancy(age):F2}") : "-");
        }

        return table.ToString([.. OwnNotes, .. Warnings.Lines()]);
    }

    /// <summary>A cause's share of the deaths in a group, both by position.</summary>
    internal double Share(int group, int cause) => shares[cause * steps.Length + group];

    /// <summary>Follows one life between two ages. Nothing is divided by l(x), so ages that hardly anyone reaches keep their digits.</summary>
    private (double Hazard, double Years, double CauseDeaths) Walk(double from, double to, int? cause)
    {
        CheckSpan(from, to);
        if (Detail is not null)
        {
            return Detail.Walk(from, to, cause);
        }

        double hazard = 0, years = 0, deaths = 0;
        for (int i = from == to ? steps.Length : Ages.IndexOf(from); i < steps.Length && Ages[i].Start < to; i++)
        {
            double enter = Math.Max(from - Ages[i].Start, 0), leave = Math.Min(to - Ages[i].Start, steps[i].Width);
            double alive = Math.Exp(-hazard), step = steps[i].HazardBetween(enter, leave);
            years += alive * steps[i].YearsLived(enter, leave);
            deaths -= cause is int c ? alive * Accurate.ExpM1(-step) * Share(i, c) : 0;
            hazard += step;
        }

        return (hazard, years, deaths);
    }

    /// <summary>Whether the group at a position, or a later one, has no survivors.</summary>
    private bool EndsEveryLifeFrom(int group) => Array.FindLastIndex(steps, step => double.IsInfinity(step.Hazard)) >= group;

    private void CheckSpan(double from, double to)
    {
        if (!Ages.Covers(from) && !(from == Ages.End && to == from))
        {
            throw new ArgumentOutOfRangeException(nameof(from), Invariant($"No age {from}. The table has ages {Ages}."));
        }

        if (!(to >= from))
        {
            throw new ArgumentOutOfRangeException(nameof(to), Invariant($"Age {to} is asked for from age {from}. The second age must not be below the first."));
        }

        if ((to > Ages.End || double.IsInfinity(to)) && !EndsEveryLifeFrom(Ages.IndexOf(from)))
        {
            throw new InvalidOperationException(Ages.IsOpen
                ? $"Nobody dies in the open group {Ages[^1]}, so life would never end. "
                    + "Use PoolOldestAges on the data, or CloseWithKannisto on the data or the rates."
                : Invariant($"The table ends at age {Ages.End} with lives remaining. Stay within it, as TemporaryLifeExpectancy does, or extend it: ")
                    + "use Close on a standard table or CloseWithKannisto on rates, and give a cohort more years or holdLastYear.");
        }
    }
}
