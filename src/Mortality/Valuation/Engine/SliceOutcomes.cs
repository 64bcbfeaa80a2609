using Mortality.Numerics;

namespace Mortality.Valuation;

/// <summary>
/// Every way through one slice of a year: who dies in it, when, and of what. Each goes into a mixture.
/// </summary>
internal sealed class SliceOutcomes
{
    /// <summary>
    /// A life with less than this chance of reaching a slice from the start of its stretch adds nothing to any moment.
    /// </summary>
    private const double Unreached = 1e-15;

    private readonly Projector projector;
    private readonly Mixture mixture;

    /// <summary>The causes that riders cover, and then null for all others.</summary>
    private readonly string?[] causes;

    /// <summary>What has been paid in the slice, and the nodes of an integral, after no death, one and two.</summary>
    private readonly double[][] paid;
    private readonly List<(double Phase, double Weight)>[] nodes = [[], []];
    private readonly double[] total;

    /// <summary>The flows that can pay in the slice, with their amounts in this year.</summary>
    private readonly List<(Flow Flow, double Amount)> onDeath = [], continuous = [];
    private readonly SliceLife[] lives = new SliceLife[2];
    private Moments[] later = [];
    private int year, row;
    private double from, to, steepness;
    private bool integrates, isEarly;

    public SliceOutcomes(Projector projector, Mixture mixture)
    {
        this.projector = projector;
        this.mixture = mixture;
        FlowPlan plan = projector.Plan;
        IEnumerable<string> covered = plan.Flows.Select(flow => flow.Cause).OfType<string>();
        causes = [.. covered.Distinct(StringComparer.OrdinalIgnoreCase), null];
        paid = [new double[plan.PartCount], new double[plan.PartCount], new double[plan.PartCount]];
        total = new double[plan.PartCount];
    }

    /// <summary>Moves to a year, whose survival and interest are those of <paramref name="ratesRow"/>.</summary>
    public void BeginYear(int projectionYear, int ratesRow)
    {
        year = projectionYear;
        row = ratesRow;
    }

    /// <summary>Moves to a slice, given the moments in each state at its end.</summary>
    public void BeginSlice(double fromPhase, double toPhase, Moments[] atEnd)
    {
        (from, to, later) = (fromPhase, toPhase, atEnd);
        double middle = (from + to) / 2;
        isEarly = middle < projector.Plan.Deferment - year;
        integrates = false;
        onDeath.Clear();
        continuous.Clear();
        foreach (Flow flow in projector.Plan.Flows)
        {
            if (!flow.HasDates && flow.From - year <= middle && middle < flow.To - year)
            {
                (flow.Trigger == Trigger.OnDeath ? onDeath : continuous).Add((flow, flow.Size * flow.Levels.In(year)));
                integrates |= flow.Trigger == Trigger.Continuous || Slicing.NeedsIntegral(flow);
            }
        }

        lives[0] = Enter(projector.First);
        lives[1] = projector.Spouse is LifeTrack spouse ? Enter(spouse) : default;
        steepness = 1 + Math.Abs(lives[0].Stretch.Decay[row]) + Math.Abs(lives[1].Stretch?.Decay[row] ?? 0);
    }

    /// <summary>Adds all outcomes from a state at the start of the slice.</summary>
    public void Enumerate(LifeState state) =>
        Continue(new(state, state.HasAlive(spouse: false), state.HasAlive(spouse: true), from, Chance: 1, Deaths: 0));

    private SliceLife Enter(LifeTrack track)
    {
        Stretch stretch = track.At(from);
        double before = stretch.Dying(row, from);
        double alive = 1 - before > Unreached ? 1 - before : 1;
        return new(stretch, alive, (stretch.Dying(row, to) - before) / alive);
    }

    private void Continue(Branch branch)
    {
        double survival = (branch.FirstAlive ? 1 - lives[0].Dying : 1) * (branch.SpouseAlive ? 1 - lives[1].Dying : 1);
        PayWhileIn(branch.State, branch.Phase, to, paid[branch.Deaths], total);
        mixture.Add(branch.Chance * survival, total, later[(int)branch.State]);

        // Where the time of death does not matter, two deaths are counted once: the first life's, then the spouse's.
        if (branch.FirstAlive && (integrates || branch.Deaths == 0))
        {
            Die(branch, spouse: false);
        }

        if (branch.SpouseAlive)
        {
            Die(branch, spouse: true);
        }
    }

    /// <summary>Follows one life's death at any time in what is left of the slice.</summary>
    private void Die(Branch branch, bool spouse)
    {
        SliceLife life = lives[spouse ? 1 : 0];
        if (!integrates)
        {
            DieAt(branch, spouse, (from + to) / 2, life.Dying);
            return;
        }

        Slicing.Nodes(branch.Phase, to, steepness, nodes[branch.Deaths]);
        foreach ((double phase, double weight) in nodes[branch.Deaths])
        {
            DieAt(branch, spouse, phase, weight * life.Stretch.Density(row, phase) / life.Alive);
        }
    }

    private void DieAt(Branch branch, bool spouse, double phase, double dying)
    {
        LifeState next = branch.State.After(spouse, isEarly, projector.Plan.Lives);
        int deaths = branch.Deaths + 1;
        double otherShare = 1;
        foreach (string? cause in causes)
        {
            double share = cause is null ? otherShare : lives[spouse ? 1 : 0].Stretch.Cohort.Shares(cause)[row];
            otherShare -= share;
            PayWhileIn(branch.State, branch.Phase, phase, paid[deaths - 1], paid[deaths]);
            PayOnDeath(branch.State, next, phase, cause, paid[deaths]);
            double chance = branch.Chance * dying * share;
            Continue(new(next, branch.FirstAlive && spouse, branch.SpouseAlive && !spouse, phase, chance, deaths));
        }
    }

    /// <summary>Adds to what was paid before the continuous payments between two phases.</summary>
    private void PayWhileIn(LifeState state, double start, double end, double[] before, double[] after)
    {
        before.CopyTo(after, 0);
        if (continuous.Count == 0)
        {
            return;
        }

        double force = projector.Interest.Force[row];
        double value = force == 0
            ? end - start
            : Math.Exp(-force * start) * -Accurate.ExpM1(-force * (end - start)) / force;
        foreach ((Flow flow, double amount) in continuous)
        {
            after[flow.Part] += amount * flow.States.In(state) * value;
        }
    }

    private void PayOnDeath(LifeState state, LifeState next, double phase, string? cause, double[] sums)
    {
        foreach ((Flow flow, double amount) in onDeath)
        {
            double weight = flow.States.In(state) - flow.States.In(next);
            if (weight != 0 && (flow.Cause is null || flow.Cause.Equals(cause, StringComparison.OrdinalIgnoreCase)))
            {
                double balance = flow.Loan?.Balance(new(year), phase, flow.To)[0] ?? 1;
                sums[flow.Part] += weight * amount * balance * projector.Interest.In(row, flow.PaidAt(phase));
            }
        }
    }

    /// <summary>
    /// The way so far. A life can be alive when the contract is over, and its fate still counts in the chance.
    /// </summary>
    private readonly record struct Branch(
        LifeState State, bool FirstAlive, bool SpouseAlive, double Phase, double Chance, int Deaths);

    /// <param name="Stretch">The stretch that holds the slice.</param>
    /// <param name="Alive">The chance of reaching the slice from the start of the stretch.</param>
    /// <param name="Dying">The chance of then dying in the slice.</param>
    private readonly record struct SliceLife(Stretch Stretch, double Alive, double Dying);
}
