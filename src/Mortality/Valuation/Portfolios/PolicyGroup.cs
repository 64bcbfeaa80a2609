using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Mortality.Valuation;

/// <summary>Policies that differ only in their amounts and counts. One valuation of each part serves them all.</summary>
/// <remarks>
/// The groups of a book share a few long arrays, since a book of exact ages has as many groups as policies.
/// </remarks>
internal sealed class PolicyGroup
{
    private static readonly IEqualityComparer<LifeContract> SameShape =
        EqualityComparer<LifeContract>.Create((a, b) => a!.HasShapeOf(b!), contract => contract.ShapeHash());

    private readonly Cells cells;
    private int firstMember, firstRow;

    private PolicyGroup(Policy first, FlowPlan plan, int number, int firstUnit, Cells cells)
    {
        First = first;
        Life = first.Life;
        Spouse = plan.HasSpouse ? first.Spouse : null;
        Plan = plan;
        Number = number;
        FirstUnit = firstUnit;
        this.cells = cells;
    }

    public Policy First { get; }

    public Life Life { get; }

    /// <summary>The second life; null for a contract on one.</summary>
    public Life? Spouse { get; }

    public FlowPlan Plan { get; }

    /// <summary>The group's position in the portfolio's groups.</summary>
    public int Number { get; }

    /// <summary>The parts of all groups before this one.</summary>
    public int FirstUnit { get; }

    public int PartCount => Plan.PartCount;

    public int Size { get; private set; }

    /// <summary>For each part, the sum over the members of count times amount.</summary>
    public ReadOnlySpan<double> Totals => In(cells.Totals);

    /// <summary>Groups the policies, in the order in which each group first appears.</summary>
    public static PolicyGroup[] Of(Policy[] policies)
    {
        var cells = new Cells();
        var groupOf = new int[policies.Length];
        List<PolicyGroup> groups = Assign(policies, groupOf, cells);

        int members = 0, rows = 0, units = 0;
        foreach (PolicyGroup group in groups)
        {
            (group.firstMember, group.firstRow) = (members, rows);
            members += group.Size;
            rows = checked(rows + group.Size * (group.PartCount + 1));
            units += group.PartCount;
            group.Size = 0;
        }

        (cells.Members, cells.Rows, cells.Totals) = (new int[members], new double[rows], new double[units]);
        for (int i = 0; i < policies.Length; i++)
        {
            groups[groupOf[i]].Add(i, policies[i]);
        }

        return [.. groups];
    }

    /// <summary>Now and then reads the next few groups' lives together, so that the waits for memory overlap.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static double FetchAhead(PolicyGroup[] groups, int number)
    {
        const int Together = 32;
        double ages = 0;
        for (int i = number; number % Together == 0 && i < Math.Min(number + Together, groups.Length); i++)
        {
            ages += groups[i].Life.RatedAge + (groups[i].Spouse?.RatedAge ?? 0);
        }

        return ages;
    }

    /// <summary>This group's cells of an array that has one for each part of each group.</summary>
    public Span<double> In(double[] units) => units.AsSpan(FirstUnit, PartCount);

    /// <summary>A member's position in the portfolio.</summary>
    public int IndexOf(int member) => cells.Members[firstMember + member];

    public double Lives(int member) => cells.Rows[firstRow + member * (PartCount + 1)];

    /// <summary>A member's amount of each part.</summary>
    public ReadOnlySpan<double> Amounts(int member) =>
        cells.Rows.AsSpan(firstRow + member * (PartCount + 1) + 1, PartCount);

    /// <summary>A quantity for one life of a member, given that quantity for 1 of each part.</summary>
    public double PerLife(int member, ReadOnlySpan<double> perPart)
    {
        ReadOnlySpan<double> amounts = Amounts(member);
        double sum = 0;
        for (int part = 0; part < amounts.Length; part++)
        {
            sum += amounts[part] * perPart[part];
        }

        return sum;
    }

    /// <summary>Finds each policy's group, and counts the members.</summary>
    private static List<PolicyGroup> Assign(Policy[] policies, int[] groupOf, Cells cells)
    {
        var plans = new Dictionary<LifeContract, FlowPlan>(SameShape);
        var known = new Dictionary<Policy, PolicyGroup>(new SameGroup());
        List<PolicyGroup> groups = [];
        int units = 0;
        for (int i = 0; i < policies.Length; i++)
        {
            Policy policy = Checked(policies, i);

            // Two lives at fractional ages hardly ever recur, and looking for them would cost more than valuing them.
            bool isRare = policy.Contract.NeedsSpouse && !double.IsInteger(policy.Life.Age);
            PolicyGroup? alone = null;
            ref PolicyGroup? group = ref isRare
                ? ref alone
                : ref CollectionsMarshal.GetValueRefOrAddDefault(known, policy, out _);
            if (group is null)
            {
                LifeContract contract = policy.Contract;
                FlowPlan plan = groups is [.., PolicyGroup previous] && previous.First.Contract.HasShapeOf(contract)
                    ? previous.Plan
                    : CollectionsMarshal.GetValueRefOrAddDefault(plans, contract, out _) ??= new(contract);
                group = new(policy, plan, groups.Count, units, cells);
                groups.Add(group);
                units += plan.PartCount;
            }

            group.Size++;
            groupOf[i] = group.Number;
        }

        return groups;
    }

    private static Policy Checked(Policy[] policies, int i) => policies[i] switch
    {
        null => throw new ArgumentException(Invariant($"The policy at position {i} is null."), nameof(policies)),
        { Spouse: null, Contract.NeedsSpouse: true } policy => throw new ArgumentException(
            Invariant($"The policy at position {i} ({policy}) depends on a second life. ")
            + "Set its Spouse, or give it a contract on one life.",
            nameof(policies)),
        Policy policy => policy,
    };

    private void Add(int index, Policy policy)
    {
        Span<double> row = cells.Rows.AsSpan(firstRow + Size * (PartCount + 1), PartCount + 1);
        Span<double> totals = In(cells.Totals);
        cells.Members[firstMember + Size] = index;
        Size++;
        row[0] = policy.Count;
        for (int part = 0; part < totals.Length; part++)
        {
            row[1 + part] = policy.Contract.AmountOf(part);
            totals[part] += policy.Count * row[1 + part];
        }
    }

    private sealed class Cells
    {
        /// <summary>The position in the portfolio of each member, group by group.</summary>
        public int[] Members { get; set; } = [];

        /// <summary>For each member, its count and then the amount of each part.</summary>
        public double[] Rows { get; set; } = [];

        public double[] Totals { get; set; } = [];
    }

    private sealed class SameGroup : IEqualityComparer<Policy>
    {
        public bool Equals(Policy? x, Policy? y) =>
            x!.Life == y!.Life && x.Contract.HasShapeOf(y.Contract)
                && (!x.Contract.NeedsSpouse || x.Spouse == y.Spouse);

        public int GetHashCode(Policy policy) =>
            policy.Contract.ShapeHash()
            ^ (Hash(policy.Life) + (policy.Contract.NeedsSpouse ? Math.PI * Hash(policy.Spouse!) : 0)).GetHashCode();

        /// <summary>One number in which lives that differ hardly ever agree.</summary>
        private static double Hash(Life life) => life.Age + 211 * (int)(life.Sex ?? Sex.Both)
            + 1009 * life.AgeRating + 1_000_003 * life.Loading + 40_009 * (life.YearsSinceSelection ?? 0);
    }
}
