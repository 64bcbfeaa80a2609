using Mortality.Numerics;

namespace Mortality.CompetingRisks;

/// <summary>A probability estimated from deaths, with its large-sample standard error.</summary>
/// <param name="Value">The estimate.</param>
/// <param name="StandardError">It is 0 where the estimate is 0 or 1, which says nothing of the uncertainty there.</param>
public readonly record struct ChiangProbability(double Value, double StandardError)
{
    /// <summary>The estimate, and its standard error in brackets.</summary>
    public override string ToString() => Invariant($"{Value:F6} ({StandardError:F6})");
}

/// <summary>Chiang's crude, net and partial crude probabilities of death in each age group of one year, with standard errors.</summary>
/// <remarks>
/// The causes are independent and keep constant shares within a group. The deaths are multinomial among N = D / q lives,
/// and the errors follow by the delta method. An age names the group that holds it. See Valter (2019), sections 1.1 and 1.2.
/// </remarks>
public sealed class ChiangTable
{
    private readonly LifeTable table;
    private readonly double[] deaths;
    private readonly int year;

    internal ChiangTable(MortalityData data, int year, LifeTableConvention? convention) =>
        (table, deaths, this.year) = (data.Rates.PeriodTable(year, convention), [.. data.Ages.Select(group => data.Deaths(group.Start, year))], year);

    /// <summary>The age groups.</summary>
    public AgeGrid Ages => table.Ages;

    /// <summary>The causes.</summary>
    public IReadOnlyList<string> Causes => table.Causes;

    /// <summary>Where a probability departs from the convention, and why; then the text of each warning.</summary>
    public IReadOnlyList<string> Notes => table.Notes;

    /// <summary>The data's warnings that bear on the year.</summary>
    public IReadOnlyList<MortalityWarning> Warnings => table.Warnings;

    /// <summary>q: the probability of dying of any cause.</summary>
    public ChiangProbability AllCauses(int age) => Estimate(age, Causes, []);

    /// <summary>Q: the probability of dying of <paramref name="cause"/> while all causes act.</summary>
    public ChiangProbability Crude(int age, string cause) => Estimate(age, [cause], []);

    /// <summary>The probability of dying of <paramref name="cause"/> if it were the only one: 1 - p^(Q / q).</summary>
    public ChiangProbability Net(int age, string cause) => Estimate(age, [cause], Others([cause]));

    /// <summary>The probability of dying at all once the causes <paramref name="removed"/> are gone.</summary>
    public ChiangProbability NetWithout(int age, params IReadOnlyList<string> removed) => Estimate(age, Others(removed), removed);

    /// <summary>The probability of dying of <paramref name="cause"/> once the causes <paramref name="removed"/> are gone.</summary>
    public ChiangProbability PartialCrude(int age, string cause, params IReadOnlyList<string> removed) =>
        Others(removed).Contains(Causes[table.CauseList.IndexOf(cause)])
            ? Estimate(age, [cause], removed)
            : throw new ArgumentException($"\"{cause}\" is among the causes removed. Ask for one that remains.", nameof(cause));

    /// <summary>The three probabilities of every cause and group.</summary>
    public override string ToString()
    {
        var text = new TextTable(
            Invariant($"Death probabilities in {year}, with standard errors ({table.Convention})"), "age", "cause", "crude", "net", "without it");
        foreach ((AgeGroup group, string cause) in Ages.SelectMany(group => Causes.Select(cause => (group, cause))))
        {
            text.Add(group, cause, Crude(group.Start, cause), Net(group.Start, cause), Causes.Count > 1 ? NetWithout(group.Start, cause) : "-");
        }

        return text.ToString([.. table.OwnNotes, .. Warnings.Lines()]);
    }

    private string[] Others(IReadOnlyList<string> causes)
    {
        ArgumentNullException.ThrowIfNull(causes);
        int[] named = [.. causes.Select(table.CauseList.IndexOf)];
        return [.. Causes.Where((_, c) => !named.Contains(c))];
    }

    /// <summary>Every one of the probabilities is (a / b) (1 - p^b), with a the share of the causes asked for and b that of the causes left.</summary>
    private ChiangProbability Estimate(int age, IReadOnlyList<string> asked, IReadOnlyList<string> removed)
    {
        string[] left = Others(removed);
        if (left.Length == 0)
        {
            throw new ArgumentException($"Every cause would be removed ({table.CauseList}), so nobody could die. Keep at least one.", nameof(removed));
        }

        int group = Ages.IndexOf(age);
        double Share(IEnumerable<string> causes) => causes.Sum(cause => table.Share(group, table.CauseList.IndexOf(cause)));
        double a = Share(asked), b = Share(left), gone = Share(Others(left)), hazard = table.Steps[group].Hazard;
        if (a == 0)
        {
            return new(0, 0);
        }

        // Three estimates are uncorrelated: the hazard, b, and a / b. Their variances are each a multiple of 1 / deaths.
        double part = a / b, dead = -Accurate.ExpM1(-b * hazard), alive = Math.Exp(-b * hazard);
        double ofExponent = alive == 0 ? 0 : Math.Pow(2 * b * Math.Sinh(hazard / 2) * alive, 2) + Math.Pow(hazard * alive, 2) * b * gone;
        return new(part * dead, Math.Sqrt((part * part * ofExponent + dead * dead * part * Math.Max(1 - part, 0) / b) / deaths[group]));
    }
}
